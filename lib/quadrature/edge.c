/* Bisection. Across a jump the change in f stays as the bracket shrinks. For a continuous function
 * it falls, and toward a singularity it grows. */
#include "quadrature/edge.h"

enum {
    MOST_HALVINGS = 64 /* an edge at 0 has no last bit */
};
/* The change may stray this far from its first value, as the slope beside it becomes known. */
static const double stray = 4;

/* The change in f, less what the slope accounts for. */
static double excess(const bracket *b, double slope) {
    return fabs(b->f[1] - b->f[0] - slope * (b->x[1] - b->x[0]));
}

mecs_status mecs_find_edge(const integrand *f, bracket *b, double slope, double noise,
                           bool *found) {
    const bool starts = (b->f[0] == 0) != (b->f[1] == 0);
    const double first = excess(b, slope);
    *found = starts || first > noise;
    for (int i = 0; i < MOST_HALVINGS && *found; i++) {
        const double x = b->x[0] + (b->x[1] - b->x[0]) / 2;
        double value = 0;
        if (!(x > b->x[0] && x < b->x[1]))
            break;
        TRY(evaluate_one(f, x, &value));
        const bracket halves[2] = {{{b->x[0], x}, {b->f[0], value}},
                                   {{x, b->x[1]}, {value, b->f[1]}}};
        const int kept = starts ? (value == 0) == (b->f[0] == 0)
                                : excess(&halves[1], slope) > excess(&halves[0], slope);
        const bracket *beside = &halves[1 - kept];
        slope = (beside->f[1] - beside->f[0]) / (beside->x[1] - beside->x[0]);
        *b = halves[kept];
        *found = starts || (excess(b, slope) > first / stray && excess(b, slope) < first * stray);
    }
    return MECS_OK;
}
