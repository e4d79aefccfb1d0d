/* A grid of parton densities, as in LHAPDF6: subgrids that meet at thresholds in Q. */
#ifndef QCD_GRID_H
#define QCD_GRID_H

#include "base/memory.h"

#include <mecs/pdf.h>

typedef struct subgrid {
    size_t x_count, q_count;
    size_t first; /* in `numbers`: ln x, then ln Q^2, then a row for each (x, Q), Q fastest */
} subgrid;

typedef struct grid {
    ARRAY(subgrid) parts;
    ARRAY(double) numbers;
} grid;

/* These two fill an empty grid, which the caller frees even after a failure. */
mecs_status mecs_grid_read(grid *g, const mecs_allocator *allocator, const mecs_source *source,
                           mecs_error *error);
mecs_status mecs_grid_evolve_proton(grid *g, const mecs_allocator *allocator,
                                    const mecs_coupling *coupling, mecs_error *error);

#endif
