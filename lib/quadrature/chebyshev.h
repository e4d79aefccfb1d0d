/* Polynomials through the 17 extrema of a Chebyshev polynomial, which include both ends. */
#ifndef QUADRATURE_CHEBYSHEV_H
#define QUADRATURE_CHEBYSHEV_H

#include "base/maths.h"

enum {
    DEGREE = 16,
    SPAN_NODES = DEGREE + 1
};

/* A range of x, as a function of c from -1 to 1. A curved one is even in ln |x - origin|. */
typedef struct span {
    double a, b;
    double origin;
    bool curved;
} span;

/* x at c, and dx / dc. The ends are exact. */
double mecs_span_point(const span *s, double c, double *jacobian);

/* c at x. */
double mecs_span_place(const span *s, double x);

/* x and dx / dc at the nodes, from a to b. */
void mecs_span_nodes(const span *s, double x[SPAN_NODES], double jacobian[SPAN_NODES]);

/* The integral over c of the polynomial with these values at the nodes: Clenshaw and Curtis's rule.
 */
double mecs_chebyshev_integral(const double values[SPAN_NODES]);

/* Its coefficient of T_k. */
double mecs_chebyshev_term(const double values[SPAN_NODES], int k);

#endif
