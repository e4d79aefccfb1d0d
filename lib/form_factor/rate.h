/* The plain integral of a smooth density: nested adaptive rules, between its breaks. */
#ifndef FORM_FACTOR_RATE_H
#define FORM_FACTOR_RATE_H

#include "density/axis.h"
#include "density/values.h"
#include "quadrature/quadrature.h"

/* The density integrated over z. */
typedef struct rate {
    const mecs_density *density;
    mecs_error *error;
    double tolerance; /* of the integral over z */
    uint64_t evaluations;
} rate;

/* The `evaluate` of an integrand in t whose context is a rate. */
mecs_status mecs_rate_values(void *context, size_t count, const double *t, double *f,
                             double *noise);

mecs_status mecs_integrate_rate(rate *r, double t_low, double t_high, double tolerance,
                                estimate *total);

/* The first of some rising breaks that lies between two values, or else `high`. */
INLINE double next_break(const double *breaks, size_t count, double low, double high) {
    for (size_t i = 0; i < count; i++)
        if (breaks[i] > low && breaks[i] < high)
            return breaks[i];
    return high;
}

#endif
