/* A single-server queue, which gives the figures of the program ssq2 in Leemis and Park's
 * Discrete-Event Simulation: A First Course. */
#include <stdio.h>

#include "variated.h"

#define JOBS 10000
#define BOOK "\"generator\": \"lehmer\", \"seed\": 123456789"

/* The book takes an interarrival time and a service time from one stream, in turn. So the two sources here
 * start one uniform apart, and each skips the other's. In a new model, give each its own "stream_name". */
static double every_other(variated *source) {
    double value = variated_next(source);
    variated_next(source);
    return value;
}

int main(void) {
    variated *gaps = variated_open(
        "{\"distribution\": {\"name\": \"exponential\", \"mean\": 2}, " BOOK "}", NULL);
    variated *services = variated_open(
        "{\"distribution\": {\"name\": \"uniform\", \"min\": 1, \"max\": 2}, " BOOK ", \"offset\": 1}", NULL);

    double arrival = 0, departure = 0, delays = 0, busy = 0;
    for (int job = 0; job < JOBS; job++) {
        arrival += every_other(gaps);
        double delay = departure > arrival ? departure - arrival : 0;
        double service = every_other(services);
        departure = arrival + delay + service;
        delays += delay;
        busy += service;
    }

    printf("mean interarrival %.9f\n", arrival / JOBS);
    printf("mean wait         %.9f\n", (delays + busy) / JOBS);
    printf("mean delay        %.9f\n", delays / JOBS);
    printf("mean service      %.9f\n", busy / JOBS);
    printf("utilization       %.9f\n", busy / departure);

    variated_close(gaps);
    variated_close(services);
    return 0;
}
