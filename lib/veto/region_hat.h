/* The hat of a family of smooth densities within a region that has sharp edges:
 *   dP = coupling / 2 pi * value * dz dt / t. */
#ifndef VETO_REGION_HAT_H
#define VETO_REGION_HAT_H

#include "veto/hat.h"

/* Up to BLOCK points at one t. */
typedef struct region_points {
    double t;
    size_t count;
    double z[BLOCK], z_bar[BLOCK];
} region_points;

/* The region is described by conditions, one a bit. A cell belongs to it if its corners meet enough
 * conditions between them, so that a wedge narrower than a cell is not missed. */
typedef struct region_density {
    /* Sets a bound on one member's value at each point, and the conditions that the point meets. */
    mecs_status (*probe)(const void *context, size_t member, const region_points *at, double *value,
                         unsigned *met);
    bool (*is_enough)(unsigned met);
    /* Sets the largest coupling between t[0] and t[1]. */
    mecs_status (*coupling)(const void *context, const double t[2], double *largest);
    const void *context;
    size_t members;
    double log_t[2];
    double headroom; /* a further factor on every cell */
} region_density;

mecs_status mecs_region_hat(const mecs_allocator *allocator, region_density density, hat **made,
                            mecs_error *error);

#endif
