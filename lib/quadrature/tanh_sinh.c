/* With x = tanh(pi/2 sinh u), the trapezoidal rule in u converges doubly exponentially, whatever
 * integrable singularity lies at the ends.
 *
 * Doubles cannot come close to an end that is not 0: (1 - z)^(-1/2) has 1e-8 of its integral
 * within 1e-16 of z = 1. So f is fitted by a power of the distance there. The fit moves rounded
 * nodes to where they belong, and stands in for those that no double can reach. */
#include "base/maths.h"
#include "quadrature/quadrature.h"

#include <float.h>

enum {
    LEVELS = 6,
    FIT_POINTS = 3,
    NEAREST_QUARTERS = 10, /* the sum runs at least to u = 2.5, */
    FARTHEST = 6           /* and at most to here, where the distance is 10^-275 of the width */
};
/* f is fitted this near to an end at 0, where a power up to the fifth cannot overflow. */
static const double nearest_share = 1e-60;
/* A steeper power cannot be told from one whose integral diverges. */
static const double steepest_power = -0.999;
/* The sum stops where the rest is this share of the target, and this near to the end. */
static const double negligible = 1e-3, least_reach = 1e-12;
/* A range narrower than this, relative to its place, leaves no room for the fit. */
static const double finest_range = 1e-10;
static const double roundings = 40; /* in the sum of all levels */
/* From one level to the next, the change falls by the first once the digits double. If it falls by
 * less than the second, more levels will not help. */
static const double fast_fall = 1e-3, slow_fall = 0.03;

typedef struct end {
    double at, inward; /* its place, and +1 or -1 */
    double nearest;    /* f is not evaluated closer than this */
    double value;      /* f there */
    double power;      /* f ~ distance^power */
    double doubt;      /* the error of the integral up to `nearest` */
    double reach;      /* terms beyond this u are negligible */
} end;

static double power_between(const double *distance, const double *f) {
    return f[0] * f[1] > 0 ? log(f[1] / f[0]) / log(distance[1] / distance[0]) : 0;
}

static mecs_status fit_end(const integrand *f, double width, end *e) {
    double x[FIT_POINTS], distance[FIT_POINTS], value[FIT_POINTS], noise[FIT_POINTS] = {0};
    const double first = larger(4 * DBL_EPSILON * fabs(e->at), nearest_share * width);
    for (int i = 0; i < FIT_POINTS; i++) {
        x[i] = e->at + e->inward * ldexp(first, 4 * i);
        distance[i] = fabs(x[i] - e->at);
    }
    TRY(f->evaluate(f->context, FIT_POINTS, x, value, noise));
    e->nearest = distance[0];
    e->value = value[0];
    e->power = power_between(distance, value);
    const double other = power_between(distance + 1, value + 1);
    e->doubt = smaller(e->power, other) > steepest_power
                   ? 4 * fabs(value[0] * distance[0] * (1 / (1 + e->power) - 1 / (1 + other)))
                   : HUGE_VAL;
    return MECS_OK;
}

/* Adds the terms at u = first, first + step, ... on one side, without the factor of the step. */
static mecs_status add_terms(const integrand *f, double width, end *e, double first, double step,
                             estimate *sum) {
    double x[QUADRATURE_POINTS], value[QUADRATURE_POINTS], noise[QUADRATURE_POINTS] = {0};
    double distance[QUADRATURE_POINTS], weight[QUADRATURE_POINTS];
    size_t count = 0, reachable = 0;
    for (; first + step * (double)count <= e->reach; count++) {
        const double u = first + step * (double)count, small = exp(-PI * sinh(u));
        distance[count] = width * small / (1 + small);
        weight[count] = distance[count] * PI * cosh(u) / (1 + small) * (u == 0 ? 0.5 : 1);
        x[count] = e->at + e->inward * distance[count];
        reachable += distance[count] > e->nearest;
    }
    if (reachable > 0)
        TRY(f->evaluate(f->context, reachable, x, value, noise));
    for (size_t i = 0; i < count; i++) {
        const double term =
            weight[i] * (i < reachable ? value[i] * pow(distance[i] / fabs(x[i] - e->at), e->power)
                                       : e->value * pow(distance[i] / e->nearest, e->power));
        sum->value += term;
        sum->magnitude += fabs(term);
        sum->noise += weight[i] * noise[i];
    }
    return MECS_OK;
}

/* Goes out to where the rest of the fitted power is negligible, and adds what is left to doubt. */
static void choose_reach(end *e, double width, double target) {
    double rest = 0;
    for (int quarters = NEAREST_QUARTERS; quarters <= 4 * FARTHEST; quarters++) {
        e->reach = quarters / 4.;
        const double distance = width * exp(-PI * sinh(e->reach));
        rest = fabs(e->value) * pow(distance / e->nearest, e->power) * distance / (1 + e->power);
        if (rest < negligible * target && distance < least_reach * width)
            break;
    }
    e->doubt += 2 * rest;
}

mecs_status mecs_tanh_sinh(const integrand *f, double a, double b, double target,
                           estimate *result) {
    const double width = b - a;
    end ends[2] = {{.at = a, .inward = 1}, {.at = b, .inward = -1}};
    *result = (estimate){.error = HUGE_VAL};
    if (width < finest_range * larger(fabs(a), fabs(b)))
        return MECS_OK;
    for (int side = 0; side < 2; side++) {
        TRY(fit_end(f, width, &ends[side]));
        if (isinf(ends[side].doubt))
            return MECS_OK;
        choose_reach(&ends[side], width, target);
    }
    estimate sum = {0};
    double change = HUGE_VAL;
    for (int level = 0; level < LEVELS; level++) {
        const double step = ldexp(1, -level), last_change = change;
        for (int side = 0; side < 2; side++)
            TRY(add_terms(f, width, &ends[side], level == 0 ? 0 : step, level == 0 ? 1 : 2 * step,
                          &sum));
        change = fabs(step * sum.value - result->value);
        const double magnitude = step * sum.magnitude;
        const double noise = step * sum.noise + roundings * DBL_EPSILON * magnitude;
        /* The change is the error of the level before. It counts only once the digits multiply,
         * which they do not with a kink or a step inside. */
        const bool converging = level > 1 && magnitude > 0 && change < fast_fall * last_change;
        *result = (estimate){step * sum.value, converging ? change : HUGE_VAL,
                             noise + ends[0].doubt + ends[1].doubt, magnitude, false};
        if (result->error <= larger(target, result->noise))
            break;
        if (level > 3 && change > slow_fall * last_change)
            break;
    }
    return MECS_OK;
}
