/* A host's density, evaluated with its callbacks checked. */
#ifndef DENSITY_VALUES_H
#define DENSITY_VALUES_H

#include "base/error.h"

#include <mecs/density.h>

#include <stdbool.h>

struct mecs_density {
    mecs_density_config is;
    mecs_allocator allocator;
    bool has_z;
};

/* All values are finite, or the call fails. */
mecs_status mecs_density_values(const mecs_density *density, size_t count, const double *t,
                                const double *z, double *f, mecs_error *error);

mecs_status mecs_density_limits(const mecs_density *density, size_t count, const double *t,
                                double *z_min, double *z_max, mecs_error *error);

/* Checks what a callback returned, and the values that it gave at x. */
mecs_status mecs_check_values(int code, const char *name, size_t count, const double *x,
                              const double *values, mecs_error *error);

#endif
