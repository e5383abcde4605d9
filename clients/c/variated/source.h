/* Values, labels and rows from a plain recipe or a study's input. A part of variated.h. */
#ifndef VARIATED_SOURCE_H
#define VARIATED_SOURCE_H

#include <math.h>

#include "description.h"

struct variated {
    const char *at, *stop; /* The next value, and where variated_next must attend to the transfer again */
    variated_link_ *link;  /* A plain recipe's own, or else its replication's */
    variated_blocks_ blocks;
    variated_description_ about;
    variated_text_ given; /* The recipe, or the input's name */
    variated_text_ told;  /* As variated_recipe last gave it */
    double *row;
    int failed;
    variated *sibling; /* The replication's next input */
};

/* Gives 0. `reason` is NULL if it is in the link already. */
static inline int variated_fail_(variated *v, const char *reason) {
    if (v->failed) return 0;
    v->failed = 1, v->stop = v->at;
    variated_report_(&v->link->options, reason ? reason : v->link->error);
    return 0;
}

static inline size_t variated_left_(const variated *v) {
    return v->at ? (size_t)(v->blocks.values.bytes + v->blocks.values.size - v->at) : 0;
}

static inline int variated_described_(variated *v) {
    return variated_describe_(&v->about, &v->blocks) ? 1 : variated_fail_(v, NULL);
}

/* Whether there is a row at `at`. If so, `stop` is beyond it unless a row has several values. */
static inline int variated_has_row_(variated *v) {
    if (v->failed) return 0;
    if (v->blocks.transfer.running) variated_pump_(v->link);
    if (!variated_left_(v) && variated_has_block_(&v->blocks)) {
        if (!variated_next_block_(&v->blocks)) return variated_fail_(v, NULL);
        v->at = v->stop = v->blocks.values.bytes;
        variated_warn_(v->link, &v->blocks.warning);
    }
    /* The transfer is attended to at each eighth of a block, and at least every 4,096 values. */
    size_t left = variated_left_(v), eighth = v->blocks.values.size / 64 + 1;
    size_t stride = 8 * (eighth < 4096 ? eighth : 4096);
    if (left && v->blocks.width == 1) v->stop = v->at + (left < stride ? left : stride);
    return left > 0;
}

static inline int variated_has_single_(variated *v) {
    int found = variated_has_row_(v);
    if (v->blocks.width > 1) return variated_fail_(v, "A row has several values. Use variated_next_row.");
    if (!found && !v->failed && variated_described_(v) && v->about.columns)
        return variated_fail_(v, "This input has no more rows.");
    return found;
}

static inline double variated_next(variated *source) {
    if (source->at == source->stop && !variated_has_single_(source))
        return source->failed ? (double)NAN : (double)INFINITY;
    source->at += 8;
    return variated_double_(source->at - 8);
}

static inline size_t variated_width(variated *source) {
    if (!source->blocks.width) variated_has_row_(source);
    return (size_t)source->blocks.width;
}

static inline const double *variated_next_row(variated *source) {
    /* The transfer is attended to every so many rows, rather than at each. */
    size_t left = source->failed ? 0 : variated_left_(source);
    if (left % (8 * 1024) == 0 && !variated_has_row_(source)) {
        variated_fail_(source, "This input has no more rows.");
        return NULL;
    }
    size_t width = (size_t)source->blocks.width;
    if (!source->row && !(source->row = (double *)calloc(width, sizeof(double)))) {
        variated_fail_(source, "Out of memory.");
        return NULL;
    }
    for (size_t column = 0; column < width; column++, source->at += 8)
        source->row[column] = variated_double_(source->at);
    source->stop = source->at;
    return source->row;
}

static inline const char *variated_label(variated *source, size_t column, double value) {
    if (source->failed || !variated_described_(source)) return NULL;
    const char *label = variated_find_label_(&source->about, column, value);
    if (!label) variated_fail_(source, "Only the values of a categorical input or column have labels.");
    return label;
}

static inline const char *variated_next_label(variated *source) {
    return variated_label(source, 0, variated_next(source));
}

static inline const char *variated_recipe(variated *source) {
    if (!variated_described_(source)) return NULL;
    size_t left = variated_left_(source);
    long long unused = left ? (long long)(left / 8) / source->blocks.width : 0;
    variated_recipe_of_(&source->about, source->blocks.received_rows - unused, &source->told);
    if (!source->told.spoilt) return source->told.bytes;
    variated_fail_(source, "Out of memory.");
    return NULL;
}

static inline void variated_free_(variated *v) {
    variated_blocks_close_(&v->blocks);
    variated_description_close_(&v->about);
    free(v->given.bytes), free(v->told.bytes), free(v->row), free(v);
}

static inline void variated_close(variated *source) {
    if (!source || source->blocks.version) return; /* An input is its replication's to close. */
    variated_link_ *link = source->link;
    variated_free_(source);
    variated_link_close_(link), free(link);
}

static inline int variated_start_(variated *v, const char *recipe) {
    variated_put_(&v->given, recipe ? recipe : "");
    variated_put_(&v->blocks.path, "/v1/inputs");
    v->blocks.transfer.body = variated_string_(&v->given);
    if (!variated_describe_(&v->about, &v->blocks)) return 0;
    /* This cursor carries the seed, if the server chose it. */
    variated_put_unquoted_(&v->blocks.cursor, variated_member_(v->about.json.bytes, "\"cursor\""));
    v->blocks.width = v->about.columns ? (long long)v->about.columns : 1;
    return 1;
}

static inline variated *variated_open(const char *recipe, const variated_options *options) {
    char error[VARIATED_ERROR_SIZE_] = "Out of memory.";
    variated *v = (variated *)calloc(1, sizeof *v);
    variated_link_ *link = (variated_link_ *)calloc(1, sizeof *link);
    if (v && link) {
        v->link = v->blocks.transfer.link = link;
        if (variated_link_open_(link, options) && variated_start_(v, recipe)) return v;
        strcpy(error, link->error);
        variated_close(v);
    } else {
        free(v), free(link);
    }
    variated_report_(options, error);
    return NULL;
}

#endif
