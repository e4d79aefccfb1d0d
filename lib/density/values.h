/* A host's density, evaluated with its callbacks checked. */
#ifndef DENSITY_VALUES_H
#define DENSITY_VALUES_H

#include "base/error.h"

#include <mecs/density.h>

#include <math.h>
#include <stdbool.h>

struct mecs_density {
    mecs_density_config is;
    mecs_allocator allocator;
    bool has_z;
    double breaks[]; /* rising, those of t and then of z; `is` points here */
};

/* Whether some double lies strictly between two limits. */
static inline bool has_inside(double low, double high) {
    return nextafter(low, HUGE_VAL) < high;
}

/* Compares two doubles, for qsort. */
int mecs_rising(const void *first, const void *second);

/* The two halves of mecs_density_values: the callback, and the check that all are finite. */
mecs_status mecs_call_density(const mecs_density *density, size_t count, const double *t,
                              const double *z, double *f, mecs_error *error);
mecs_status mecs_check_density(size_t count, const double *t, const double *z, const double *f,
                               mecs_error *error);

/* All values are finite, or the call fails. */
mecs_status mecs_density_values(const mecs_density *density, size_t count, const double *t,
                                const double *z, double *f, mecs_error *error);

mecs_status mecs_density_limits(const mecs_density *density, size_t count, const double *t,
                                double *z_min, double *z_max, mecs_error *error);

/* A density at one t. */
typedef struct density_at_t {
    const mecs_density *density;
    double t;
    uint64_t *evaluations;
    mecs_error *error;
} density_at_t;

/* The `evaluate` of an integrand in z whose context is a density_at_t. */
mecs_status mecs_density_along_z(void *context, size_t count, const double *z, double *f,
                                 double *noise);

/* Checks what a callback returned, and the values that it gave at x. */
mecs_status mecs_check_values(int code, const char *name, size_t count, const double *x,
                              const double *values, mecs_error *error);

#endif
