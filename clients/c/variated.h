/* A client of the variated service for C99 and C++, on libcurl 7.66 or later. Link with -lcurl.
 *
 *     variated_study *study = variated_study_open("clinic", 0, NULL);
 *     variated_replication *run = variated_replication_open(study, "second_nurse", 3, 0);
 *     double minutes = variated_next(variated_input(run, "treatment"));
 *     variated_replication_close(run);
 *     variated_study_close(study);
 *
 * The values are those of one long draw, whatever the block size and however often a request is repeated.
 * The next block travels while this one is used; no thread is started. Threads may share a study. A replication
 * with its inputs, or a plain source, belongs to one thread at a time. After a fork, each process goes on by itself.
 *
 * This file is the interface, and needs the folder variated/ beside it. Names ending in _ are private.
 *
 * SPDX-License-Identifier: MIT
 */
#ifndef VARIATED_H
#define VARIATED_H

#include <stddef.h>

/* A field left at zero takes its default. Wherever options are taken, NULL gives all the defaults. */
typedef struct variated_options {
    const char *url;     /* $VARIATED_URL, or else http://127.0.0.1:8000 */
    const char *key;     /* $VARIATED_KEY, or else none */
    int block;           /* The most values in one request: 1,048,576 */
    int attempts;        /* At each request, with growing pauses between them: 7 */
    int timeout_seconds; /* How long an attempt may wait without receiving anything: 120 */
    /* By default an error is printed and ends the program. If this returns instead, the call gives NULL, 0 or
     * NaN, and so does that source from then on. */
    void (*on_error)(const char *message, void *context);
    void (*on_warning)(const char *message, void *context); /* By default it is printed */
    void *context;
} variated_options;

/* ---- Sources of values ---- */

typedef struct variated variated;

/* `recipe` is the JSON of a plain recipe for variates, arrivals, a trace or vectors. */
static inline variated *variated_open(const char *recipe, const variated_options *options);
static inline void variated_close(variated *source);

/* INFINITY once arrivals have ended. */
static inline double variated_next(variated *source);
/* The next value of a categorical source, as its label in UTF-8. Valid while the source is. */
static inline const char *variated_next_label(variated *source);
/* A value for each column. Valid until the next such call. */
static inline const double *variated_next_row(variated *source);
/* How many values a row has. */
static inline size_t variated_width(variated *source);
/* The label of a value of a categorical column. Columns are numbered from 0. */
static inline const char *variated_label(variated *source, size_t column, double value);
/* The full recipe of the values taken so far, with their seed and count. Valid until the next such call. */
static inline const char *variated_recipe(variated *source);

/* ---- Studies ---- */

typedef struct variated_study variated_study;
typedef struct variated_replication variated_replication;

/* Version 0 is the latest. Versions that are pushed later do not change it. */
static inline variated_study *variated_study_open(const char *name, int version, const variated_options *options);
static inline int variated_study_version(const variated_study *study);
static inline void variated_study_close(variated_study *study);

/* `scenario` may be NULL. Replications are numbered from 0. An antithetic one uses 1 - u for each u. */
static inline variated_replication *variated_replication_open(const variated_study *study, const char *scenario,
                                                              long long number, int antithetic);
/* The same source each time, so that it goes on where it was. It is closed with its replication. */
static inline variated *variated_input(variated_replication *replication, const char *name);
static inline void variated_replication_close(variated_replication *replication);

/* ---- A parameter for each variate ---- */

typedef struct variated_list {
    const char *parameter;
    const double *values;
} variated_list;

/* Draws `count` variates into `values`, and gives 1. Each list has `count` values of a parameter that the recipe
 * leaves out. */
static inline int variated_varying(const char *recipe, const variated_list *lists, size_t list_count,
                                   double *values, size_t count, const variated_options *options);

#include "variated/source.h"
#include "variated/study.h"
#include "variated/varying.h"

#endif
