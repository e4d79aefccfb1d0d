#include "veto/line_bound.h"

#include "quadrature/edge.h"

#include <stdlib.h>

/* A tail is dropped once it is below the first share of the largest height. One that is still above
 * the second where doubles end is not integrable, unless the range is too narrow to tell. */
static const double negligible = 1e-10, undecayed = 1e-3, telling_logit = 20;
static const double first_tail_step = 0.5, farthest_logit = 690;
/* Between two lines, a curved edge may bulge. So the high side of each edge is widened by this
 * share of the range, but by no more than half the distance to the next edge, or this much in
 * logit. */
static const double bulge = 0.002, widest_bulge = 0.5;

tail_walk mecs_start_tail(double y, double height, bool upper) {
    return (tail_walk){y, height, upper ? first_tail_step : -first_tail_step};
}

mecs_status mecs_walk_tail(tail_walk *walk, const axis *along, bool is_t, double largest, double *x,
                           bool *more, mecs_error *error) {
    double jacobian = 0;
    *more = walk->height > negligible * largest;
    if (!*more)
        return MECS_OK;
    *x = axis_at_logit(along, clamp(walk->y + walk->step, -farthest_logit, farthest_logit),
                       &jacobian);
    const double y = axis_logit(along, *x, &jacobian);
    *more = (y - walk->y) / walk->step > negligible && isfinite(y);
    if (*more) {
        walk->y = y;
        walk->step *= 2;
    } else if (walk->height > undecayed * largest && fabs(walk->y) > telling_logit &&
               !(is_t && walk->step < 0)) {
        return FAIL(error, MECS_ERROR_ACCURACY,
                    "the density cannot be integrated up to %s = %g: move that limit, or give an "
                    "overestimate",
                    is_t ? "t" : "z", walk->step < 0 ? along->low : along->high);
    }
    return MECS_OK;
}

static mecs_status add_sample(const bounded_line *line, profile *samples, double x, double f) {
    double jacobian = 0;
    const double y = axis_logit(&line->axis, x, &jacobian);
    TRY(RESERVE(line->allocator, *samples, samples->count + 1, line->error));
    if (isfinite(y) && isfinite(f))
        samples->at[samples->count++] = (stair){y, fabs(f) * jacobian * line->scale};
    return MECS_OK;
}

static void reverse(profile *p) {
    for (size_t i = 0, k = p->count - 1; i < k; i++, k--) {
        const stair swapped = p->at[i];
        p->at[i] = p->at[k];
        p->at[k] = swapped;
    }
}

/* Appends the samples of one tail, and one more step for all that rounds to the last. */
static mecs_status add_tail(const bounded_line *line, profile *samples, bool upper,
                            double largest) {
    const stair last = samples->at[samples->count - 1];
    tail_walk walk = mecs_start_tail(last.y, last.height, upper);
    for (;;) {
        double x = 0, f = 0;
        bool more = false;
        TRY(mecs_walk_tail(&walk, &line->axis, line->is_t, largest, &x, &more, line->error));
        if (!more)
            break;
        TRY(evaluate_one(&line->f, x, &f));
        TRY(add_sample(line, samples, x, f));
        walk.height = samples->at[samples->count - 1].height;
        largest = larger(walk.height, largest);
    }
    TRY(RESERVE(line->allocator, *samples, samples->count + 1, line->error));
    samples->at[samples->count++] = (stair){walk.y + (upper ? 1 : -1), walk.height};
    return MECS_OK;
}

static mecs_status finish(const bounded_line *line, profile *samples) {
    double largest = 0;
    for (size_t i = 0; i < samples->count; i++)
        largest = larger(samples->at[i].height, largest);
    for (int upper = 0; upper < 2 && samples->count > 0; upper++) {
        reverse(samples);
        TRY(add_tail(line, samples, upper, largest));
    }
    mecs_step_between_samples(samples);
    return MECS_OK;
}

mecs_status mecs_bound_lattice(const bounded_line *line, const lattice_line *values, size_t count,
                               profile *bound) {
    const axis *a = &line->axis;
    bound->count = 0;
    for (size_t i = 0; i < count && a->range > 0; i++)
        TRY(add_sample(line, bound, values->x[i],
                       values->value[i] / (a->logarithmic ? a->range * values->x[i] : a->range)));
    return finish(line, bound);
}

static mecs_status widen_edges(const bounded_line *line, const panel_list *panels, profile *bound) {
    double last = -HUGE_VAL;
    for (size_t i = 1; i < panels->count; i++) {
        const panel *p = &panels->at[i];
        if (!p->starts_at_edge)
            continue;
        size_t next = i + 1;
        while (next < panels->count && !panels->at[next].starts_at_edge)
            next++;
        const double x = p->span.a,
                     nearest = smaller(x - last, next < panels->count ? panels->at[next].span.a - x
                                                                      : HUGE_VAL);
        double jacobian = 0;
        const double y = axis_logit(&line->axis, x, &jacobian);
        const double reach =
            smaller(smaller(bulge * line->axis.range, nearest / 2) / jacobian, widest_bulge);
        const double height = larger(fabs(p->f[0]), fabs(p[-1].f[DEGREE])) * jacobian * line->scale;
        TRY(mecs_raise_profile(line->allocator, bound,
                               (stair[]){{y - reach, 0}, {y + reach, height}}, 2, line->scratch,
                               line->error));
        last = x;
    }
    return MECS_OK;
}

/* Two slivers meet at a break. Each is sampled toward it, since f may jump or be singular there. */
static mecs_status approach_break(const bounded_line *line, profile *samples, const span *below,
                                  const span *above) {
    enum {
        STEPS = 12 /* each 16 times nearer */
    };
    const double at = above->a;
    for (int i = -STEPS; i <= STEPS; i++) {
        const double x =
            at + ldexp(i < 0 ? below->a - at : above->b - at, 4 * (abs(i) - STEPS - 1));
        double f = 0;
        if (i == 0 || x == at)
            continue;
        TRY(evaluate_one(&line->f, x, &f));
        TRY(add_sample(line, samples, x, f));
    }
    return MECS_OK;
}

mecs_status mecs_bound_panels(const bounded_line *line, const panel_list *panels, profile *bound) {
    bound->count = 0;
    for (size_t i = 0; i < panels->count; i++) {
        const panel *p = &panels->at[i];
        double x[SPAN_NODES], jacobian[SPAN_NODES];
        if (i > 0 && p->kind != CLOSED && p[-1].kind != CLOSED)
            TRY(approach_break(line, bound, &p[-1].span, &p->span));
        mecs_span_nodes(&p->span, x, jacobian);
        for (int j = 0; j < SPAN_NODES && p->kind == CLOSED && p->span.b > p->span.a; j++)
            TRY(add_sample(line, bound, x[j], p->f[j]));
    }
    TRY(finish(line, bound));
    return line->is_t ? MECS_OK : widen_edges(line, panels, bound);
}
