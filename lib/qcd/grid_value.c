/* The value of a grid, as LHAPDF 6 gives it. Within it, that is cubic Hermite in ln x and in ln
 * Q^2, with slopes from the mean of the adjacent secants, one-sided at a subgrid's edges. A subgrid
 * with two knots in Q is linear in both. */
#include "base/maths.h"
#include "qcd/grid.h"

/* Where two values are above this, they are continued as a power, and otherwise in a line. */
static const double least_for_power = 1e-3;
/* Below the lowest Q^2, the anomalous dimension comes from this step, if the value is not tiny. */
static const double step_in_q2 = 0.01, least_for_slope = 1e-5, steepest_slope = -2.5;
static const double forced_floor = 1e-10; /* of ForcePositive: 2 */
static const double huge = 1e100;         /* no continued value is larger */

/* The interpolant is linear in four knots' values. Sets the knots and their weights. */
INLINE void hermite(const double *knots, size_t count, double at, bool is_linear, size_t index[4],
                    double weight[4]) {
    at = clamp(at, knots[0], knots[count - 1]);
    size_t i = 0;
    for (size_t left = count - 1; left > 1; left -= left / 2)
        i += knots[i + left / 2] <= at ? left / 2 : 0;
    const double step = knots[i + 1] - knots[i], t = (at - knots[i]) / step;
    const double rise = t * t * (3 - 2 * t), left = t * square(1 - t), right = t * t * (t - 1);
    const bool first = i == 0 || is_linear, last = i + 2 == count || is_linear;
    const double before = first ? 0 : left / 2 * step / (knots[i] - knots[i - 1]);
    const double after = last ? 0 : right / 2 * step / (knots[i + 2] - knots[i + 1]);
    const double inner = rise + (first ? left : left / 2) + (last ? right : right / 2);
    index[0] = first ? i : i - 1;
    index[1] = i;
    index[2] = i + 1;
    index[3] = last ? i + 1 : i + 2;
    weight[0] = -before;
    weight[1] = 1 - inner + before;
    weight[2] = inner - after;
    weight[3] = after;
}

VECTORISED static void interpolate_grid(const grid *g, double log_x, double log_q2,
                                        double *restrict xf) {
    const subgrid *part = &g->parts.at[g->parts.count - 1];
    while (part != g->parts.at && q_knots(g, part)[0] > log_q2)
        part--;
    const double *rows = q_knots(g, part) + part->q_count;
    const bool is_linear = g->is_linear || part->q_count == 2;
    size_t ix[4], iq[4];
    double wx[4], wq[4], weight[4][4];
    const double *row[4][4];
    hermite(x_knots(g, part), part->x_count, log_x, is_linear, ix, wx);
    hermite(q_knots(g, part), part->q_count, log_q2, is_linear, iq, wq);
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            row[a][b] = rows + (ix[a] * part->q_count + iq[b]) * MECS_FLAVOURS;
            weight[a][b] = wx[a] * wq[b];
        }
    for (int f = 0; f < MECS_FLAVOURS; f++) {
        double total = 0;
        for (int a = 0; a < 4; a++)
            for (int b = 0; b < 4; b++)
                total += weight[a][b] * row[a][b][f];
        xf[f] = total;
    }
}

/* Moves the row at the edge by this many times the step to the inner one. */
static void continue_row(double *edge, const double *inner, double steps) {
    for (int f = 0; f < MECS_FLAVOURS; f++)
        edge[f] = clamp(edge[f] > least_for_power && inner[f] > least_for_power
                            ? edge[f] * exp(steps * log(inner[f] / edge[f]))
                            : edge[f] + steps * (inner[f] - edge[f]),
                        -huge, huge);
}

static void up_to_any_q(const grid *g, double log_x, double log_q2, double *xf) {
    const subgrid *top = &g->parts.at[g->parts.count - 1];
    const double *last = q_knots(g, top) + top->q_count - 1;
    double inner[MECS_FLAVOURS];
    interpolate_grid(g, log_x, log_q2, xf);
    if (!(log_q2 > *last))
        return;
    interpolate_grid(g, log_x, last[-1], inner);
    continue_row(xf, inner, (log_q2 - *last) / (last[-1] - *last));
}

static void down_to_any_x(const grid *g, double log_x, double log_q2, double *xf) {
    const double *first = x_knots(g, g->parts.at);
    double inner[MECS_FLAVOURS];
    up_to_any_q(g, log_x, log_q2, xf);
    if (!(log_x < first[0]))
        return;
    up_to_any_q(g, first[1], log_q2, inner);
    continue_row(xf, inner, (log_x - first[0]) / (first[1] - first[0]));
}

/* With r = Q^2 / Q_min^2 below 1, the value at Q_min is multiplied by r^(slope r + 1 - r). */
static void anywhere(const grid *g, double log_x, double log_q2, double *xf) {
    const double lowest = q_knots(g, g->parts.at)[0];
    double above[MECS_FLAVOURS];
    down_to_any_x(g, log_x, larger(log_q2, lowest), xf);
    if (!(log_q2 < lowest))
        return;
    down_to_any_x(g, log_x, lowest + log1p(step_in_q2), above);
    const double r = exp(log_q2 - lowest);
    for (int f = 0; f < MECS_FLAVOURS; f++) {
        const double slope =
            fabs(xf[f]) < least_for_slope
                ? 1
                : larger((above[f] - xf[f]) / (xf[f] * step_in_q2), steepest_slope);
        xf[f] *= pow(r, slope * r + 1 - r);
    }
}

void mecs_grid_value(const grid *g, double x, double q2, double *xf) {
    (g->is_continued ? anywhere : interpolate_grid)(g, log(x), log(q2), xf);
    for (int f = 0; f < MECS_FLAVOURS && g->force_positive != 0; f++)
        if ((g->lacks >> f & 1) == 0)
            xf[f] = larger(xf[f], g->force_positive == 2 ? forced_floor : 0);
}
