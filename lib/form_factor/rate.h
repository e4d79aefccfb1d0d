/* The density integrated over z, as an integrand in s: ln t over a wide positive range, else t. */
#ifndef FORM_FACTOR_RATE_H
#define FORM_FACTOR_RATE_H

#include "base/quadrature.h"
#include "density/values.h"

typedef struct rate {
    const mecs_density *density;
    mecs_error *error;
    double tolerance; /* of the integral over z */
    double t;         /* where z is being integrated */
    double t_low, t_high;
    uint64_t evaluations;
    bool logarithmic;
} rate;

rate mecs_rate_between(const mecs_density *density, double t_low, double t_high, double tolerance,
                       mecs_error *error);

/* The `evaluate` of an integrand whose context is a rate. */
mecs_status mecs_rate_values(void *context, size_t count, const double *s, double *f,
                             double *noise);

#endif
