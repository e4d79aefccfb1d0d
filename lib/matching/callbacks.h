/* Calls the processes' callbacks for points of many systems at once. */
#ifndef MATCHING_CALLBACKS_H
#define MATCHING_CALLBACKS_H

#include "matching/match.h"

typedef struct first_order_points {
    size_t count;
    const mecs_born *born[BLOCK]; /* each that of a match */
    mecs_channel channel[BLOCK];
    double y[2][BLOCK];
} first_order_points;

typedef enum callback {
    MATRIX_ELEMENT,
    ANGLES, /* it gives two values for each point */
    HOSTS_REGION
} callback;

/* Makes one call for each process and channel among the points. */
mecs_status mecs_call_processes(const context *run, const first_order_points *points,
                                callback which, double *values);

#endif
