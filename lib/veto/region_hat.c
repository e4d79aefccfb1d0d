/* The hat has s = ln t and y = logit z. Each row is surveyed twice: coarsely, to find the range of
 * y that the region takes, and then within that range. */
#include "veto/region_hat.h"

enum {
    CELL_BITS = 6,
    CELLS = 1 << CELL_BITS,
    COARSE_CELLS = BLOCK - 1
};
static const double row_step = 0.25;
/* Covers a value that peaks between two corners, or between two members of the family. */
static const double margin = 1.25;
/* Tails below this share of a row's peak are left out. */
static const double negligible = 1e-9;
/* The coarse survey spans these y at t = 1. A pole at z = 0 or 1 is cut off near z^2 = t or
 * 1 - z = t, so the range widens as t falls. Beyond it, z (1 - z) makes the density negligible. */
static const double lowest_y = -19, highest_y = 15;

/* Sets the heights of `cells` cells between two values of t and of y, without the coupling. */
static mecs_status survey(const region_density *d, const double t[2], const double y[2],
                          size_t cells, double *heights) {
    unsigned met[BLOCK] = {0};
    double most[BLOCK] = {0};
    region_points at = {.count = cells + 1};
    for (size_t i = 0; i <= cells; i++)
        from_logit(y[0] + (y[1] - y[0]) * (double)i / (double)cells, &at.z[i], &at.z_bar[i]);
    for (size_t pass = 0; pass < 2 * d->members; pass++) {
        double value[BLOCK];
        unsigned conditions[BLOCK];
        at.t = t[pass % 2];
        TRY(d->probe(d->context, pass / 2, &at, value, conditions));
        for (size_t i = 0; i <= cells; i++) {
            met[i] |= conditions[i];
            most[i] = larger(most[i], value[i] * at.z[i] * at.z_bar[i]);
        }
    }
    for (size_t i = 0; i < cells; i++)
        heights[i] = d->is_enough(met[i] | met[i + 1]) ? larger(most[i], most[i + 1]) : 0;
    return MECS_OK;
}

static mecs_status fill_row(void *context, const double s[2], double y[2], double *heights) {
    const region_density *d = context;
    const double t[2] = {exp(s[0]), exp(s[1])},
                 wide[2] = {lowest_y + smaller(s[0], 0) / 2, highest_y - smaller(s[0], 0)};
    double coarse[COARSE_CELLS], peak = 0, coupling = 0;
    TRY(survey(d, t, wide, COARSE_CELLS, coarse));
    for (size_t i = 0; i < COARSE_CELLS; i++)
        peak = larger(peak, coarse[i]);
    if (peak == 0)
        return MECS_OK;
    size_t first = 0, end = COARSE_CELLS;
    while (coarse[first] < negligible * peak)
        first++;
    while (coarse[end - 1] < negligible * peak)
        end--;
    y[0] = wide[0] + (wide[1] - wide[0]) * (double)first / COARSE_CELLS;
    y[1] = wide[0] + (wide[1] - wide[0]) * (double)end / COARSE_CELLS;
    TRY(survey(d, t, y, CELLS, heights));
    TRY(d->coupling(d->context, t, &coupling));
    for (size_t i = 0; i < CELLS; i++)
        heights[i] *= margin * d->headroom * coupling / (2 * PI);
    return MECS_OK;
}

mecs_status mecs_region_hat(const mecs_allocator *allocator, region_density density, hat **made,
                            mecs_error *error) {
    const double *s = density.log_t;
    const hat_shape shape = {s[0], row_step, 1 + (uint32_t)((s[1] - s[0]) / row_step), 1,
                             CELL_BITS};
    return mecs_hat_create(allocator, shape, fill_row, &density, made, error);
}
