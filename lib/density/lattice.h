/* The first look at a density: its values on a lattice. The nodes are even across the range, and
 * crowd smoothly toward its ends. So their sum is a very accurate integral of a smooth density,
 * even one with singular ends, and anything else shows in their differences. */
#ifndef DENSITY_LATTICE_H
#define DENSITY_LATTICE_H

#include "density/axis.h"
#include "density/values.h"

enum {
    FINE_STEPS = 420,   /* across the range, which sets the resolution of 0.25% */
    COARSE_STEPS = 210, /* for a density that is declared smooth */
    END_NODES = 52,     /* beyond those at each end. The last is at 1e-13 of the range */
    MOST_NODES = FINE_STEPS + 2 * END_NODES
};

typedef struct lattice {
    size_t steps, count;
    double w[MOST_NODES], w_bar[MOST_NODES], weight[MOST_NODES];
} lattice;

/* A function at the nodes along one axis. */
typedef struct lattice_line {
    axis axis;
    double x[MOST_NODES];
    double value[MOST_NODES]; /* per dw */
} lattice_line;

typedef struct lattice_sum {
    double value, magnitude;
    double doubt;  /* from rounding, and from what lies beyond the last nodes */
    double moment; /* the integral of w times the function */
    bool is_rough;
} lattice_sum;

void mecs_make_lattice(lattice *l, size_t steps);

/* Sets the nodes of a line, and dx / dw as its values. */
void mecs_place_line(const lattice *l, axis along, lattice_line *line);

lattice_sum mecs_sum_line(const lattice *l, const lattice_line *line);

/* Evaluates a density of two variables along z at one t. An empty range of z gives zeros. Right at
 * an end, a value that is not finite is passed on. */
mecs_status mecs_evaluate_line(const lattice *l, const mecs_density *density, double t,
                               lattice_line *line, mecs_error *error);

/* Sees each line along z, in the order of rising t. */
typedef mecs_status (*line_visitor)(void *context, double t, const lattice_line *line);

/* Sums a density of two variables over the whole lattice. `visit` may be NULL. */
mecs_status mecs_first_look(const lattice *l, const mecs_density *density, axis t,
                            line_visitor visit, void *context, lattice_sum *total,
                            uint64_t *evaluations, mecs_error *error);

#endif
