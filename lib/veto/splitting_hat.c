/* The hat has s = ln t and y = logit z, in which a splitting function is nearly flat. */
#include "veto/splitting_hat.h"

enum {
    CELLS = 1 << SPLITTING_CELL_BITS
};
/* Covers a smooth factor that peaks between two corners. */
static const double margin = 1.03;
/* Corners lie this far inside a row in ln t, since a parton density jumps at a row's edge. */
static const double inset = 1e-9;

static double largest(const double *at_corners, size_t cell) {
    return largest_corner(at_corners, at_corners + EDGE_CORNERS, cell);
}

static mecs_status fill_channel(const splitting_density *d, uint32_t which, const row_corners *at,
                                double *heights) {
    splitting_factors f;
    TRY(d->factors(d->context, which, at, &f));
    if (f.constant == 0)
        return MECS_OK;
    for (size_t i = 0; i < ROW_CORNERS; i++) /* dz = z (1 - z) dy */
        f.kernel[i] = f.kernel[i] * at->z[i] * at->z_bar[i];
    const double constant = margin * d->headroom * f.constant / (2 * PI);
    for (size_t i = f.upper_half ? CELLS / 2 : 0; i < CELLS; i++)
        heights[i] = constant * largest(f.open, i) * largest(f.coupling, i) * largest(f.kernel, i) *
                     largest(f.weight, i);
    return MECS_OK;
}

static mecs_status fill_row(void *context, const double s[2], double y[2], double *heights) {
    const splitting_density *d = context;
    row_corners at = {.t = {exp(s[0] + inset), exp(s[1] - inset)}};
    d->range(d->context, at.t, y);
    if (!(y[1] > y[0])) {
        y[0] = y[1] = 0;
        return MECS_OK;
    }
    for (size_t i = 0; i < EDGE_CORNERS; i++) {
        from_logit(y[0] + (y[1] - y[0]) * (double)i / CELLS, &at.z[i], &at.z_bar[i]);
        at.z[EDGE_CORNERS + i] = at.z[i];
        at.z_bar[EDGE_CORNERS + i] = at.z_bar[i];
    }
    for (uint32_t c = 0; c < d->channels; c++)
        TRY(fill_channel(d, c, &at, heights + (size_t)c * CELLS));
    return MECS_OK;
}

mecs_status mecs_splitting_hat(const mecs_allocator *allocator, splitting_density density,
                               hat **made, mecs_error *error) {
    const uint32_t rows = 1 + (uint32_t)(log(density.t[1] / density.t[0]) / density.row_step);
    const hat_shape shape = {log(density.t[0]), density.row_step, rows, density.channels,
                             SPLITTING_CELL_BITS};
    return mecs_hat_create(allocator, shape, fill_row, &density, made, error);
}
