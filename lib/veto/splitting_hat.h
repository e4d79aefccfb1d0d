/* The hat of competing splitting densities, each of the form
 *   dP = constant * coupling / 2 pi * kernel * weight * dz dt / t.
 * The caller gives the factors at the corners of the cells, and the hat takes the largest of each.
 */
#ifndef VETO_SPLITTING_HAT_H
#define VETO_SPLITTING_HAT_H

#include "veto/hat.h"

enum {
    EDGE_CORNERS = HAT_CELLS + 1,
    ROW_CORNERS = 2 * EDGE_CORNERS
};

/* The corners of one piece's cells: those along its lower edge in t, and then along its upper one.
 */
typedef struct row_corners {
    double t[2], z[ROW_CORNERS], z_bar[ROW_CORNERS];
} row_corners;

/* Upper bounds on the sizes of the factors at those corners. */
typedef struct splitting_factors {
    double constant;          /* 0 closes the whole piece, and the rest may then be unset */
    double open[ROW_CORNERS]; /* 1 within phase space, and 0 outside */
    double coupling[BLOCK], kernel[ROW_CORNERS], weight[ROW_CORNERS];
} splitting_factors;

typedef struct splitting_density {
    /* Sets a channel's range of y = logit z for the row between t[0] and t[1]. */
    void (*range)(const void *context, uint32_t which, const double t[2], double y[2]);
    mecs_status (*factors)(const void *context, uint32_t which, const row_corners *at,
                           splitting_factors *bounds);
    const void *context;
    double t[2];
    double row_step;           /* in ln t */
    double headroom;           /* a further factor on every cell */
    uint32_t channels, pieces; /* the second: of each channel */
} splitting_density;

mecs_status mecs_splitting_hat(const mecs_allocator *allocator, splitting_density density,
                               hat **made, mecs_error *error);

#endif
