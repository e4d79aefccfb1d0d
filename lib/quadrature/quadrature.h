/* Adaptive integration in one variable, with integrable singularities at the ends. */
#ifndef QUADRATURE_QUADRATURE_H
#define QUADRATURE_QUADRATURE_H

#include "base/error.h"

#include <stdbool.h>

/* The most points that an integrand is asked for at once. */
enum {
    QUADRATURE_POINTS = 128
};

typedef struct integrand {
    /* Sets f[i], and noise[i] if f[i] has an error of its own. The noise starts as 0. */
    mecs_status (*evaluate)(void *context, size_t count, const double *x, double *f, double *noise);
    void *context;
} integrand;

typedef struct estimate {
    double value;
    double error;      /* of the rule */
    double noise;      /* from the integrand's own errors, and from rounding */
    double magnitude;  /* the integral of |f| */
    bool peaks_inside; /* |f| is largest well within the range, so that no end is singular */
} estimate;

/* Aims at an error of `tolerance` times the magnitude, and reports what it reached. */
mecs_status mecs_integrate(const integrand *f, double a, double b, double tolerance,
                           estimate *result);

/* The 21-point Gauss-Kronrod rule, once. */
mecs_status mecs_gauss_kronrod(const integrand *f, double a, double b, estimate *result);

/* The tanh-sinh rule, refined while it converges fast. Its error may be infinite. */
mecs_status mecs_tanh_sinh(const integrand *f, double a, double b, double target, estimate *result);

#endif
