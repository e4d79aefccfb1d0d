/* A grid of parton densities, as in LHAPDF6: subgrids that meet at thresholds in Q. */
#ifndef QCD_GRID_H
#define QCD_GRID_H

#include "base/memory.h"

#include <mecs/pdf.h>

#include <stdbool.h>

typedef struct subgrid {
    size_t x_count, q_count;
    size_t first; /* in `numbers`: ln x, then ln Q^2, then a row for each (x, Q), Q fastest */
} subgrid;

typedef struct grid {
    ARRAY(subgrid) parts;
    ARRAY(double) numbers;
    int32_t particle;       /* that it describes, or 0 */
    int32_t force_positive; /* as in LHAPDF: 0, 1 or 2 */
    unsigned lacks;         /* a bit for each place in a row whose flavour it does not list */
    bool is_continued;      /* beyond its edges; or else frozen there */
    bool is_linear;
} grid;

static inline const double *x_knots(const grid *g, const subgrid *part) {
    return g->numbers.at + part->first;
}

static inline const double *q_knots(const grid *g, const subgrid *part) {
    return x_knots(g, part) + part->x_count;
}

/* Sets one row of xf. */
void mecs_grid_value(const grid *g, double x, double q2, double *xf);

/* These two fill an empty grid, which the caller frees even after a failure. `info` is the
 * set's description, or NULL. */
mecs_status mecs_grid_read(grid *g, const mecs_allocator *allocator, const mecs_source *info,
                           const mecs_source *source, mecs_error *error);
mecs_status mecs_grid_evolve_proton(grid *g, const mecs_allocator *allocator,
                                    const mecs_coupling *coupling, mecs_error *error);

#endif
