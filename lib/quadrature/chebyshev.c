#include "quadrature/chebyshev.h"

enum {
    HALF = DEGREE / 2
};

/* cos(pi j / 16), and the weights of the nodes there. */
static const double cosines[HALF + 1] = {1,
                                         0.9807852804032304,
                                         0.9238795325112867,
                                         0.8314696123025452,
                                         0.7071067811865476,
                                         0.5555702330196023,
                                         0.38268343236508984,
                                         0.19509032201612833,
                                         0};
static const double weights[HALF + 1] = {
    0.00392156862745098, 0.037368702837205614, 0.07548233154315184,
    0.10890555258189093, 0.13895646836823308,  0.1631726642817033,
    0.18147378423649335, 0.19251386461292563,  0.19641012582189052};

/* cos(pi j / 16) for any j >= 0. */
INLINE double cosine(int j) {
    const int turned = j % (2 * DEGREE), half = turned > DEGREE ? 2 * DEGREE - turned : turned;
    return half > HALF ? -cosines[DEGREE - half] : cosines[half];
}

/* ln((b - origin) / (a - origin)), to full precision for a narrow span too. */
static double log_ratio(const span *s) {
    const double growth = (s->b - s->a) / (s->a - s->origin);
    return fabs(growth) < 0.5 ? log1p(growth)
                              : log(fabs(s->b - s->origin)) - log(fabs(s->a - s->origin));
}

/* A point is taken from the nearer end. */
INLINE double point_at(const span *s, double range, double c, double *jacobian) {
    const double end = c < 0 ? s->a : s->b, step = range * (c < 0 ? c + 1 : c - 1) / 2;
    const double moved = s->curved ? (end - s->origin) * expm1(step) : step;
    *jacobian = range / 2 * (s->curved ? (end - s->origin) + moved : 1);
    return end + moved;
}

static double range_of(const span *s) {
    return s->curved ? log_ratio(s) : s->b - s->a;
}

double mecs_span_point(const span *s, double c, double *jacobian) {
    return point_at(s, range_of(s), c, jacobian);
}

double mecs_span_place(const span *s, double x) {
    return 2 * range_of(&(span){s->a, x, s->origin, s->curved}) / range_of(s) - 1;
}

void mecs_span_nodes(const span *s, double x[SPAN_NODES], double jacobian[SPAN_NODES]) {
    const double range = range_of(s);
    for (int j = 0; j < SPAN_NODES; j++)
        x[j] = point_at(s, range, -cosine(j), &jacobian[j]);
}

double mecs_chebyshev_integral(const double values[SPAN_NODES]) {
    double total = weights[HALF] * values[HALF];
    for (int j = 0; j < HALF; j++)
        total += weights[j] * (values[j] + values[DEGREE - j]);
    return total;
}

/* a_k = (2 / n) sum_j f_j T_k(c_j), with the end terms halved, and again for k = 0 and n. */
double mecs_chebyshev_term(const double values[SPAN_NODES], int k) {
    double total = 0;
    for (int j = 0; j < SPAN_NODES; j++)
        total += values[DEGREE - j] * cosine(k * j) * (j % DEGREE == 0 ? 0.5 : 1);
    return total * (k % DEGREE == 0 ? 1. : 2.) / DEGREE;
}
