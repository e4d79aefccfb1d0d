/* One variable of a density, through its place w from 0 to 1 in the range, and y = logit w. */
#ifndef DENSITY_AXIS_H
#define DENSITY_AXIS_H

#include "base/maths.h"

typedef struct axis {
    double low, high;
    bool logarithmic; /* w is even in ln x */
    double range;     /* in x or in ln x */
} axis;

INLINE axis linear_axis(double low, double high) {
    return (axis){low, high, false, high - low};
}

/* t is taken in its logarithm if it spans more than a factor 4. */
INLINE axis axis_of_t(double low, double high) {
    return low > 0 && high > 4 * low ? (axis){low, high, true, log(high) - log(low)}
                                     : linear_axis(low, high);
}

/* x at w, strictly within the range, and dx / dw. It is taken from the nearer end. */
INLINE double axis_point(const axis *a, double w, double w_bar, double *jacobian) {
    const double end = w < 0.5 ? a->low : a->high, step = (w < 0.5 ? w : -w_bar) * a->range;
    double x = !a->logarithmic  ? end + step
               : fabs(step) < 1 ? end + end * expm1(step)
                                : end * exp(step);
    if (!(x > a->low && x < a->high))
        x = w < 0.5 ? nextafter(a->low, a->high) : nextafter(a->high, a->low);
    *jacobian = a->logarithmic ? a->range * x : a->range;
    return x;
}

/* The distance between two points, in x or in ln x. */
INLINE double axis_distance(const axis *a, double from, double to) {
    return !a->logarithmic ? to - from
           : to < 2 * from ? log1p((to - from) / from)
                           : log(to) - log(from);
}

/* x at y, and dx / dy. */
INLINE double axis_at_logit(const axis *a, double y, double *jacobian) {
    double w = 0, w_bar = 0;
    from_logit(y, &w, &w_bar);
    const double x = axis_point(a, w, w_bar, jacobian);
    *jacobian *= w * w_bar;
    return x;
}

/* y at an x within the range, and dx / dy. At an end it is infinite. */
INLINE double axis_logit(const axis *a, double x, double *jacobian) {
    const double below = axis_distance(a, a->low, x), above = axis_distance(a, x, a->high);
    *jacobian = below * above / a->range * (a->logarithmic ? x : 1);
    return log(below / above);
}

#endif
