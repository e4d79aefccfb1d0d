/* Bounds a density along one line, from the values that a first look or a survey has taken there.
 */
#ifndef VETO_LINE_BOUND_H
#define VETO_LINE_BOUND_H

#include "density/lattice.h"
#include "quadrature/panels.h"
#include "veto/profile.h"

/* The line, and how to take more values on it. */
typedef struct bounded_line {
    const mecs_allocator *allocator;
    integrand f;
    axis axis;
    double scale; /* a factor on every height */
    bool is_t;    /* its variable, of which the lower end need not be integrable */
    profile *scratch;
    mecs_error *error;
} bounded_line;

/* Each replaces the profile by a bound on |f| per unit of logit. */
mecs_status mecs_bound_lattice(const bounded_line *line, const lattice_line *values, size_t count,
                               profile *bound);
mecs_status mecs_bound_panels(const bounded_line *line, const panel_list *panels, profile *bound);

/* A walk from the outermost value toward an end, in growing steps, until the rest is negligible. */
typedef struct tail_walk {
    double y, height; /* of the last value */
    double step;      /* signed */
} tail_walk;

tail_walk mecs_start_tail(double y, double height, bool upper);

/* Sets the next x, or *more to false. `largest` is the greatest height so far. It fails if the
 * density does not fall off as far as doubles reach. */
mecs_status mecs_walk_tail(tail_walk *walk, const axis *along, bool is_t, double largest, double *x,
                           bool *more, mecs_error *error);

#endif
