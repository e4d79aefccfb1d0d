/* The hat has s = ln t and y = logit z, in which a splitting function is nearly flat. */
#include "veto/splitting_hat.h"

/* Covers a smooth factor that peaks between two corners. */
static const double margin = 1.03;
/* Corners lie this far inside a row in ln t, since a parton density jumps at a row's edge. */
static const double inset = 1e-9;

static double largest(const double *at_corners, size_t cell) {
    return largest_corner(at_corners, at_corners + EDGE_CORNERS, cell);
}

/* The piece has its channel and its range, and `at` has its t. */
static mecs_status fill_piece(const splitting_density *d, row_corners *at, piece_heights *piece) {
    const double first = piece->y[0], step = (piece->y[1] - first) / HAT_CELLS;
    splitting_factors f;
    for (int i = 0; i < EDGE_CORNERS; i++)
        from_logit(first + step * i, &at->z[i], &at->z_bar[i]);
    memcpy(at->z + EDGE_CORNERS, at->z, EDGE_CORNERS * sizeof *at->z);
    memcpy(at->z_bar + EDGE_CORNERS, at->z_bar, EDGE_CORNERS * sizeof *at->z);
    TRY(d->factors(d->context, piece->channel, at, &f));
    if (f.constant == 0)
        return MECS_OK;
    for (size_t i = 0; i < ROW_CORNERS; i++) /* dz = z (1 - z) dy */
        f.kernel[i] = f.kernel[i] * at->z[i] * at->z_bar[i];
    const double constant = margin * d->headroom * f.constant / (2 * PI);
    for (size_t i = 0; i < HAT_CELLS; i++)
        piece->heights[i] = constant * largest(f.open, i) * largest(f.coupling, i) *
                            largest(f.kernel, i) * largest(f.weight, i);
    return MECS_OK;
}

static mecs_status fill_row(void *context, const double s[2], piece_heights *pieces) {
    const splitting_density *d = context;
    row_corners at = {.t = {exp(s[0] + inset), exp(s[1] - inset)}};
    for (uint32_t c = 0; c < d->channels; c++) {
        double y[2];
        d->range(d->context, c, at.t, y);
        for (uint32_t k = 0; k < d->pieces && y[1] > y[0]; k++, pieces++) {
            pieces->channel = c;
            for (uint32_t edge = 0; edge < 2; edge++)
                pieces->y[edge] = y[0] + (y[1] - y[0]) * (k + edge) / d->pieces;
            TRY(fill_piece(d, &at, pieces));
        }
    }
    return MECS_OK;
}

mecs_status mecs_splitting_hat(const mecs_allocator *allocator, splitting_density density,
                               hat **made, mecs_error *error) {
    const uint32_t rows = 1 + (uint32_t)(log(density.t[1] / density.t[0]) / density.row_step);
    const hat_shape shape = {log(density.t[0]), density.row_step, 0, rows,
                             density.channels * density.pieces};
    return mecs_hat_create(allocator, shape, fill_row, &density, made, error);
}
