/* Finds where a function jumps, or where it starts to differ from 0. */
#ifndef QUADRATURE_EDGE_H
#define QUADRATURE_EDGE_H

#include "base/maths.h"
#include "quadrature/quadrature.h"

typedef struct bracket {
    double x[2], f[2]; /* with x[0] < x[1] */
} bracket;

/* Narrows a bracket onto an edge, to the last bit, if it holds one. `slope` is that of the function
 * beside the edge, and a jump must be larger than `noise`. */
mecs_status mecs_find_edge(const integrand *f, bracket *b, double slope, double noise, bool *found);

INLINE mecs_status evaluate_one(const integrand *f, double x, double *value) {
    double noise = 0;
    return f->evaluate(f->context, 1, &x, value, &noise);
}

#endif
