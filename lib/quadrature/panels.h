/* Resolves a function of one variable that may hold peaks, steps and kinks. It is covered by
 * panels, on each of which a polynomial follows it. A panel has nodes on its ends, so no step can
 * hide beside a cut. */
#ifndef QUADRATURE_PANELS_H
#define QUADRATURE_PANELS_H

#include "base/memory.h"
#include "quadrature/chebyshev.h"
#include "quadrature/quadrature.h"

/* Beside an end of the range or a break, f may be singular. A sliver there is left open: it has no
 * nodes of its own, and quadrature/quadrature.h integrates it. */
typedef enum panel_kind {
    CLOSED,
    OPEN,
    OPEN_AND_REFINED
} panel_kind;

typedef struct panel {
    span span;
    double f[SPAN_NODES]; /* if it is closed */
    estimate estimate;
    panel_kind kind;
    bool starts_at_edge; /* f jumps, or starts to differ from 0, just below it */
} panel;

typedef ARRAY(panel) panel_list;

typedef struct rough_line {
    integrand f;
    double a, b;
    bool logarithmic;     /* the first panels are even in ln x */
    size_t panels;        /* at first. No two nodes lie more than a tenth of one apart */
    const double *breaks; /* rising. f is not evaluated on them */
    size_t break_count;
    const double *hints; /* rising. Each becomes a node */
    size_t hint_count;
    double least_magnitude;
    double tolerance; /* relative to the integral of |f|, or to that if it is larger */
    /* `f` may widen this empty range, to say that its earlier values there no longer hold. */
    double stale[2];
} rough_line;

/* Replaces the panels, in rising order, and reports the error that it has reached. `total` is
 * kept up to date from the first sweep on. */
mecs_status mecs_resolve(const mecs_allocator *allocator, rough_line *line, panel_list *panels,
                         estimate *total, mecs_error *error);

#endif
