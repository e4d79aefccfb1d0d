/* Node u from an end lies at w = (c / n) ln(1 + e^v), where n is the number of steps and
 *   v = u / c - exp(-(u + onset) / reach).
 * So the spacing is 1 / n inside. Toward the end it shrinks by a factor e every c nodes, and at
 * last doubly exponentially. The trapezoidal rule in u then has an error of about exp(-pi^2 c). */
#include "density/lattice.h"

#include <float.h>

static const double crowding = 3, onset = 38, reach = 6.5; /* c, and those two */

enum {
    ORDER = 8,         /* of the differences */
    FIT_SPACING = 4,   /* in nodes, between the points of the fit at an end */
    VIRTUAL_NODES = 28 /* beyond the last, down to w = 1e-270 */
};
/* A line is rough if a difference of that order is above the first share of its largest term. The
 * crowding itself gives a tenth of that. It is also rough if its even and its odd terms differ by
 * the second share, as any step or narrow peak makes them. */
static const double rough_difference = 0.05, rough_parity = 1e-7;
static const double roundings = 100; /* in a sum, with the error of the rule */
/* Within this share of the range from an end, a value is moved from its rounded place to its node.
 */
static const double near_end = 1e-4;
/* Within this share, a formula may lose all its digits, and a value that is not finite is no error.
 */
static const double at_end = 1e-9;

/* w and dw / du. */
static double place_of(size_t steps, double u, double *weight) {
    const double speedup = exp(-(u + onset) / reach), odds = exp(u / crowding - speedup);
    *weight = crowding / (double)steps * odds / (1 + odds) * (1 / crowding + speedup / reach);
    return crowding / (double)steps * log1p(odds);
}

void mecs_make_lattice(lattice *l, size_t steps) {
    l->steps = steps;
    l->count = steps + 2 * (size_t)END_NODES;
    for (size_t i = 0, mirror = l->count - 1; i < mirror; i++, mirror--) {
        l->w[i] = l->w_bar[mirror] = place_of(steps, (double)i + 0.5 - END_NODES, &l->weight[i]);
        l->w[mirror] = l->w_bar[i] = 1 - l->w[i];
        l->weight[mirror] = l->weight[i];
    }
}

void mecs_place_line(const lattice *l, axis along, lattice_line *line) {
    line->axis = along;
    for (size_t i = 0; i < l->count; i++)
        line->x[i] = axis_point(&along, l->w[i], l->w_bar[i], &line->value[i]);
}

/* One end of a line, with its nodes counted inward. */
typedef struct line_end {
    const lattice *lattice;
    const lattice_line *line;
    bool upper;
} line_end;

static size_t node_of(const line_end *e, size_t i) {
    return e->upper ? e->lattice->count - 1 - i : i;
}

/* The w from the end at which a node really lies. */
static double true_place(const line_end *e, size_t i) {
    const axis *a = &e->line->axis;
    const double x = e->line->x[node_of(e, i)];
    return (e->upper ? axis_distance(a, x, a->high) : axis_distance(a, a->low, x)) / a->range;
}

/* f ~ w^power between node i and one further in. */
static double power_at(const line_end *e, size_t i) {
    const double ratio =
                     e->line->value[node_of(e, i + FIT_SPACING)] / e->line->value[node_of(e, i)],
                 apart = true_place(e, i + FIT_SPACING) / true_place(e, i);
    return ratio > 0 && isfinite(ratio) && apart > 1 ? log(ratio) / log(apart) : 0;
}

/* The terms beyond the last node, for f = value (w / w_last)^power. */
static double beyond(const line_end *e, double power) {
    const double value = e->line->value[node_of(e, 0)], last = true_place(e, 0);
    double total = 0;
    for (int i = 1; i <= VIRTUAL_NODES && value != 0; i++) {
        double weight = 0;
        const double w = place_of(e->lattice->steps, 0.5 - END_NODES - i, &weight);
        const double term = weight * value * pow(w / last, power);
        total += term;
        if (fabs(term) < DBL_EPSILON * fabs(total))
            return total;
    }
    return value == 0 ? 0 : HUGE_VAL;
}

/* Corrects the terms near an end for the rounding of x, and adds those beyond it. */
static void close_end(const line_end *e, double *terms, lattice_sum *sum) {
    const double power = power_at(e, 0), tail = beyond(e, power);
    for (size_t i = 0; e->lattice->w[i] < near_end && power != 0; i++)
        terms[node_of(e, i)] *= pow(e->lattice->w[i] / true_place(e, i), power);
    sum->value += tail;
    sum->magnitude += fabs(tail);
    sum->doubt += 4 * fabs(tail - beyond(e, power_at(e, FIT_SPACING)));
}

/* Overwrites the terms with their differences. The parity is taken with a window that falls
 * smoothly to 0 at the ends, since the tails are not in it. */
static bool is_rough(const lattice *l, double *terms, double magnitude) {
    double largest = 0, parity = 0, difference = 0;
    for (size_t i = 0; i < l->count; i++) {
        largest = larger(fabs(terms[i]), largest);
        parity += (i % 2 == 0 ? 4 : -4) * terms[i] * l->w[i] * l->w_bar[i];
    }
    for (size_t order = 1; order <= ORDER; order++)
        for (size_t i = 0; i + order < l->count; i++)
            terms[i] = terms[i + 1] - terms[i];
    for (size_t i = 0; i + ORDER < l->count; i++)
        difference = larger(fabs(terms[i]), difference);
    return !(difference <= rough_difference * largest && fabs(parity) <= rough_parity * magnitude);
}

lattice_sum mecs_sum_line(const lattice *l, const lattice_line *line) {
    double terms[MOST_NODES] = {0};
    lattice_sum sum = {0};
    for (size_t i = 0; i < l->count; i++)
        terms[i] = line->value[i] * l->weight[i];
    close_end(&(line_end){l, line, false}, terms, &sum);
    close_end(&(line_end){l, line, true}, terms, &sum);
    for (size_t i = 0; i < l->count; i++) {
        sum.value += terms[i];
        sum.magnitude += fabs(terms[i]);
        sum.moment += terms[i] * l->w[i];
    }
    sum.doubt += roundings * DBL_EPSILON * sum.magnitude;
    sum.is_rough = !isfinite(sum.magnitude) || is_rough(l, terms, sum.magnitude);
    return sum;
}

mecs_status mecs_evaluate_line(const lattice *l, const mecs_density *density, double t,
                               lattice_line *line, mecs_error *error) {
    double low = 0, high = 0, same_t[MOST_NODES], f[MOST_NODES];
    TRY(mecs_density_limits(density, 1, &t, &low, &high, error));
    if (!has_inside(low, high)) {
        *line = (lattice_line){.axis = linear_axis(0, 0)};
        return MECS_OK;
    }
    mecs_place_line(l, linear_axis(low, high), line);
    for (size_t i = 0; i < l->count; i++)
        same_t[i] = t;
    for (size_t first = 0; first < l->count; first += BLOCK)
        TRY(mecs_call_density(density, block_of(l->count - first), same_t + first, line->x + first,
                              f + first, error));
    for (size_t i = 0; i < l->count; i++)
        line->value[i] *= f[i];
    size_t skipped = 0;
    while (l->w[skipped] < at_end)
        skipped++;
    const double from_end = smaller(t - density->is.t_min, density->is.t_max - t);
    if (from_end < at_end * smaller(density->is.t_max - density->is.t_min, larger(fabs(t), 1)))
        return MECS_OK;
    return mecs_check_density(l->count - 2 * skipped, same_t, line->x + skipped, f + skipped,
                              error);
}

/* A line counts as rough only if it is not lost in the rounding of the whole. */
mecs_status mecs_first_look(const lattice *l, const mecs_density *density, axis t,
                            line_visitor visit, void *context, lattice_sum *total,
                            uint64_t *evaluations, mecs_error *error) {
    lattice_line along_z, rates, moments;
    double doubt = 0, magnitude = 0, rough = 0;
    mecs_place_line(l, t, &rates);
    moments = rates;
    for (size_t i = 0; i < l->count; i++) {
        TRY(mecs_evaluate_line(l, density, rates.x[i], &along_z, error));
        *evaluations += along_z.axis.range > 0 ? l->count : 0;
        const lattice_sum sum = mecs_sum_line(l, &along_z);
        const double weight = rates.value[i] * l->weight[i];
        if (!isfinite(sum.magnitude)) {
            *total = sum;
            return MECS_OK;
        }
        doubt += weight * sum.doubt;
        magnitude += weight * sum.magnitude;
        rough += sum.is_rough ? weight * sum.magnitude : 0;
        rates.value[i] *= sum.value;
        moments.value[i] *= sum.moment;
        if (visit != NULL)
            TRY(visit(context, rates.x[i], &along_z));
    }
    *total = mecs_sum_line(l, &rates);
    total->doubt += doubt;
    total->is_rough |=
        rough > roundings * DBL_EPSILON * magnitude || mecs_sum_line(l, &moments).is_rough;
    return MECS_OK;
}
