/* The hat has s = ln t and y = logit z. Each row is surveyed twice: coarsely, to find the ranges of
 * y that the region takes, and then within those. */
#include "veto/region_hat.h"

enum {
    PIECES = 2,
    COARSE_CELLS = BLOCK - 1
};
static const double row_step = 0.25;
/* The cells lean along (1 - z)^2 ~ t, which is one angle. So does the sliver that a dead zone is
 * for soft gluons. */
static const double y_slope = -0.5;
/* Covers a value that peaks between two corners, or between two members of the family. */
static const double margin = 1.25;
/* Tails below this share of a row's peak are left out. */
static const double negligible = 1e-9;
/* The coarse survey spans these y at t = 1. A pole at z = 0 or 1 is cut off near z^2 = t or
 * 1 - z = t, so the range widens as t falls. Beyond it, z (1 - z) makes the density negligible. */
static const double lowest_y = -19, highest_y = 15;

/* Sets the heights of `cells` cells, without the coupling. y has their range on the lower edge. */
static mecs_status survey(const region_density *d, const double t[2], const double y[2],
                          size_t cells, double *heights) {
    unsigned met[BLOCK] = {0};
    double most[BLOCK] = {0};
    for (int edge = 0; edge < 2; edge++) {
        const double first = y[0] + edge * y_slope * row_step, step = (y[1] - y[0]) / (double)cells;
        region_points at = {.t = t[edge], .count = cells + 1};
        for (int i = 0; i < (int)at.count; i++)
            from_logit(first + step * i, &at.z[i], &at.z_bar[i]);
        for (size_t member = 0; member < d->members; member++) {
            double value[BLOCK];
            unsigned conditions[BLOCK];
            TRY(d->probe(d->context, member, &at, value, conditions));
            for (size_t i = 0; i <= cells; i++) {
                met[i] |= conditions[i];
                most[i] = larger(most[i], value[i] * at.z[i] * at.z_bar[i]);
            }
        }
    }
    for (size_t i = 0; i < cells; i++)
        heights[i] = d->is_enough(met[i] | met[i + 1]) ? larger(most[i], most[i + 1]) : 0;
    return MECS_OK;
}

/* Sets the first cell of each piece, and the one after its last. The two lie on either side of the
 * widest gap, unless that leaves most of the range to one of them. They then meet in the middle. */
static void find_pieces(const double *coarse, double least, double cells[PIECES][2]) {
    size_t first = 0, end = 0, gap[2] = {0, 0};
    for (size_t i = 0; i < COARSE_CELLS; i++) {
        if (coarse[i] < least)
            continue;
        if (end == 0) {
            first = i;
        } else if (i - end > gap[1] - gap[0]) {
            gap[0] = end;
            gap[1] = i;
        }
        end = i + 1;
    }
    const bool parts = gap[1] > 0 && 4 * (gap[0] - first) <= 3 * (end - first) &&
                       4 * (end - gap[1]) <= 3 * (end - first);
    cells[0][0] = (double)first;
    cells[1][1] = (double)end;
    cells[0][1] = parts ? (double)gap[0] : (double)(first + end) / 2;
    cells[1][0] = parts ? (double)gap[1] : cells[0][1];
}

static mecs_status fill_row(void *context, const double s[2], piece_heights *pieces) {
    const region_density *d = context;
    const double t[2] = {exp(s[0]), exp(s[1])},
                 wide[2] = {lowest_y + smaller(s[0], 0) / 2, highest_y - smaller(s[0], 0)};
    double coarse[COARSE_CELLS], cells[PIECES][2], peak = 0, coupling = 0;
    TRY(survey(d, t, wide, COARSE_CELLS, coarse));
    for (size_t i = 0; i < COARSE_CELLS; i++)
        peak = larger(peak, coarse[i]);
    if (peak == 0)
        return MECS_OK;
    find_pieces(coarse, negligible * peak, cells);
    TRY(d->coupling(d->context, t, &coupling));
    for (size_t k = 0; k < PIECES; k++) {
        for (size_t edge = 0; edge < 2; edge++)
            pieces[k].y[edge] = wide[0] + (wide[1] - wide[0]) * cells[k][edge] / COARSE_CELLS;
        TRY(survey(d, t, pieces[k].y, HAT_CELLS, pieces[k].heights));
        for (size_t i = 0; i < HAT_CELLS; i++)
            pieces[k].heights[i] *= margin * d->headroom * coupling / (2 * PI);
    }
    return MECS_OK;
}

mecs_status mecs_region_hat(const mecs_allocator *allocator, region_density density, hat **made,
                            mecs_error *error) {
    const double *s = density.log_t;
    const hat_shape shape = {s[0], row_step, y_slope, 1 + (uint32_t)((s[1] - s[0]) / row_step),
                             PIECES};
    return mecs_hat_create(allocator, shape, fill_row, &density, made, error);
}
