#include "quadrature/panels.h"

#include "quadrature/edge.h"

#include <float.h>
#include <stdlib.h>

enum {
    TAIL_TERMS = 4, /* wherever a step lies, these hold at least half of the error that it makes */
    LEAST_PANELS = 3, /* between two breaks */
    MOST_PANELS = 20000
};
/* The panel beside each sliver is this share of a first panel. It is no round number, so that no
 * cut falls on one, where a formula may be 0 / 0. */
static const double end_share = 0.1234;
/* A sliver is this share of that panel, or wider where the tanh-sinh rule needs room for its fit.
 */
static const double sliver_share = 4e-5, room_to_fit = 2e-10, widest_sliver = 1. / 16;
/* One Gauss-Kronrod rule can miss most of a singularity, so its error counts this many times. */
static const double open_doubt = 10;
/* A panel is not split if its error is within this factor of its noise, or if it is this many
 * roundings wide. */
static const double near_noise = 4, narrowest = 256;
static const double roundings = 8; /* in a panel's sums */
/* Each sweep splits the panels whose error is above this share of the worst. */
static const double sweep_share = 1. / 16;

typedef struct resolver {
    const mecs_allocator *allocator;
    rough_line *line;
    panel_list *panels;
    mecs_error *error;
} resolver;

/* Rounding x moves f by its variation times the rounding, which counts as noise. */
static mecs_status fit_closed(const integrand *f, panel *p) {
    double x[SPAN_NODES], jacobian[SPAN_NODES], noise[SPAN_NODES] = {0};
    double value[SPAN_NODES], size[SPAN_NODES], tail = 0, moved = 0;
    mecs_span_nodes(&p->span, x, jacobian);
    TRY(f->evaluate(f->context, SPAN_NODES, x, p->f, noise));
    for (int j = 0; j < SPAN_NODES; j++) {
        value[j] = p->f[j] * jacobian[j];
        size[j] = fabs(value[j]);
        noise[j] *= jacobian[j];
        moved += j > 0 ? fabs((p->f[j] - p->f[j - 1]) * x[j]) : 0;
    }
    for (int k = SPAN_NODES - TAIL_TERMS; k < SPAN_NODES; k++)
        tail += fabs(mecs_chebyshev_term(value, k));
    const double magnitude = mecs_chebyshev_integral(size);
    p->estimate = (estimate){.value = mecs_chebyshev_integral(value),
                             .error = 2 * tail,
                             .noise = mecs_chebyshev_integral(noise) +
                                      DBL_EPSILON * (roundings * magnitude + moved / 2),
                             .magnitude = magnitude};
    return MECS_OK;
}

typedef struct sliver {
    const integrand *f;
    double low, high; /* the first and the last double inside */
} sliver;

static mecs_status within_sliver(void *context, size_t count, const double *x, double *f,
                                 double *noise) {
    const sliver *s = context;
    double inside[QUADRATURE_POINTS];
    for (size_t i = 0; i < count; i++)
        inside[i] = clamp(x[i], s->low, s->high);
    return s->f->evaluate(s->f->context, count, inside, f, noise);
}

/* With a tolerance of 0 it takes one rule, and doubts it. */
static mecs_status fit_open(const integrand *f, panel *p, double tolerance) {
    const double a = p->span.a, b = p->span.b;
    const integrand inside = {within_sliver, &(sliver){f, nextafter(a, b), nextafter(b, a)}};
    p->kind = tolerance > 0 ? OPEN_AND_REFINED : OPEN;
    if (tolerance > 0)
        return mecs_integrate(&inside, a, b, tolerance, &p->estimate);
    TRY(mecs_gauss_kronrod(&inside, a, b, &p->estimate));
    p->estimate.error *= open_doubt;
    return MECS_OK;
}

static mecs_status fit(const integrand *f, panel *p) {
    return p->kind == CLOSED ? fit_closed(f, p) : fit_open(f, p, 0);
}

static mecs_status add_panel(const resolver *r, span s, panel_kind kind, bool starts_at_edge) {
    if (!(s.b > s.a))
        return MECS_OK;
    TRY(RESERVE(r->allocator, *r->panels, r->panels->count + 1, r->error));
    panel *p = &r->panels->at[r->panels->count++];
    *p = (panel){.span = s, .kind = kind, .starts_at_edge = starts_at_edge};
    return fit(&r->line->f, p);
}

/* Adds a closed panel, cut at each hint within it. */
static mecs_status add_hinted(const resolver *r, span s) {
    const double *hints = r->line->hints;
    for (size_t i = 0; i < r->line->hint_count; i++)
        if (hints[i] > s.a && hints[i] < s.b) {
            TRY(add_panel(r, (span){s.a, hints[i], s.origin, s.curved}, CLOSED, false));
            s.a = hints[i];
        }
    return add_panel(r, s, CLOSED, false);
}

/* The panel beside a sliver is curved about the end, which makes any power of the distance smooth.
 */
static mecs_status add_end(const resolver *r, double end, double inner) {
    const double zone = fabs(inner - end),
                 width = smaller(larger(sliver_share * zone, room_to_fit * fabs(end)),
                                 widest_sliver * zone);
    const double cut = end + copysign(width, inner - end);
    TRY(add_panel(r, (span){smaller(end, cut), larger(end, cut), 0, false}, OPEN, false));
    return add_hinted(r, (span){smaller(cut, inner), larger(cut, inner), end, cut != end});
}

/* Covers the range between two breaks with its share of the first panels. */
static mecs_status cover(const resolver *r, double a, double b) {
    const rough_line *line = r->line;
    const span whole = {line->a, line->b, 0, line->logarithmic}, part = {a, b, 0, whole.curved};
    const double share = (mecs_span_place(&whole, b) - mecs_span_place(&whole, a)) / 2;
    const size_t count = (size_t)larger(ceil(share * (double)line->panels), LEAST_PANELS) | 1;
    const double inner = 1 - 2 * end_share / (double)count;
    double jacobian = 0, low = mecs_span_point(&part, -inner, &jacobian);
    TRY(add_end(r, a, low));
    for (size_t i = 1; i <= count; i++) {
        const double high =
            mecs_span_point(&part, inner * (2 * (double)i / (double)count - 1), &jacobian);
        TRY(add_hinted(r, (span){low, high, 0, whole.curved}));
        low = high;
    }
    return add_end(r, b, low);
}

/* The two adjacent nodes between which f starts to differ from 0, or else changes most beyond the
 * gentler of the slopes beside them. */
static bracket likeliest_edge(const panel *p, double *slope) {
    double x[SPAN_NODES], jacobian[SPAN_NODES], slopes[DEGREE], most = -1;
    bracket best = {{0, 0}, {0, 0}};
    mecs_span_nodes(&p->span, x, jacobian);
    for (int j = 0; j < DEGREE; j++)
        slopes[j] = (p->f[j + 1] - p->f[j]) / (x[j + 1] - x[j]);
    for (int j = 0; j < DEGREE; j++) {
        const double before = slopes[j > 0 ? j - 1 : 1],
                     after = slopes[j + 1 < DEGREE ? j + 1 : j - 1];
        const double beside = fabs(before) < fabs(after) ? before : after;
        const double excess = (p->f[j] == 0) != (p->f[j + 1] == 0)
                                  ? HUGE_VAL
                                  : fabs(slopes[j] - beside) * (x[j + 1] - x[j]);
        if (excess > most) {
            most = excess;
            best = (bracket){{x[j], x[j + 1]}, {p->f[j], p->f[j + 1]}};
            *slope = beside;
        }
    }
    return best;
}

/* A jump lies somewhere within its bracket. The formula for f has also rounded its place, on the
 * scale of x and of the whole range. */
static double edge_doubt(const rough_line *line, const bracket *edge) {
    const double x = fabs(edge->x[1]),
                 range = line->logarithmic ? x * (log(line->b) - log(line->a)) : line->b - line->a;
    return (edge->x[1] - edge->x[0] + DBL_EPSILON * (x + range)) * fabs(edge->f[1] - edge->f[0]);
}

/* A small error that halving leaves in both halves is noise in f, as from single precision. It
 * still counts, and is not chased further. */
static void settle_noise(const estimate *whole, estimate *lower, estimate *upper) {
    const double small = 1e-5, left_in_each = 0.2;
    if (whole->error > small * whole->magnitude ||
        smaller(lower->error, upper->error) < left_in_each * whole->error)
        return;
    lower->noise += lower->error;
    upper->noise += upper->error;
    lower->error = upper->error = 0;
}

/* Splits a panel at an edge if it holds one, and otherwise in the middle. */
static mecs_status split(const resolver *r, size_t index) {
    panel *p = &r->panels->at[index];
    const span s = p->span;
    double slope = 0, jacobian = 0;
    bool found = false;
    bracket cut = likeliest_edge(p, &slope);
    TRY(mecs_find_edge(&r->line->f, &cut, slope, near_noise * p->estimate.noise / (s.b - s.a),
                       &found));
    if (!found)
        cut.x[0] = cut.x[1] = mecs_span_point(&s, 0, &jacobian);
    const estimate whole = p->estimate;
    p->span.b = cut.x[0];
    p->estimate = (estimate){0};
    if (p->span.b > s.a)
        TRY(fit_closed(&r->line->f, p));
    if (found)
        p->estimate.noise += edge_doubt(r->line, &cut);
    TRY(add_panel(r, (span){cut.x[1], s.b, s.origin, s.curved}, CLOSED, found));
    if (!found)
        settle_noise(&whole, &r->panels->at[index].estimate,
                     &r->panels->at[r->panels->count - 1].estimate);
    return MECS_OK;
}

static bool can_improve(const panel *p) {
    return p->kind != OPEN_AND_REFINED && p->estimate.error > near_noise * p->estimate.noise &&
           p->span.b - p->span.a > narrowest * DBL_EPSILON * fabs(p->span.a);
}

/* Adds up the panels. Sets the sum and the largest of the errors that can be improved. */
static estimate total_of(const panel_list *panels, double *open_error, double *worst) {
    estimate total = {0};
    double lost = 0; /* Kahan's correction, since there may be thousands of terms */
    *open_error = *worst = 0;
    for (size_t i = 0; i < panels->count; i++) {
        const panel *p = &panels->at[i];
        const double term = p->estimate.value - lost, sum = total.value + term;
        lost = (sum - total.value) - term;
        total.value = sum;
        total.error += p->estimate.error;
        total.noise += p->estimate.noise;
        total.magnitude += p->estimate.magnitude;
        if (can_improve(p)) {
            *open_error += p->estimate.error;
            *worst = larger(p->estimate.error, *worst);
        }
    }
    return total;
}

static mecs_status refresh(const resolver *r) {
    rough_line *line = r->line;
    while (line->stale[0] <= line->stale[1]) {
        const double low = line->stale[0], high = line->stale[1];
        line->stale[0] = HUGE_VAL;
        line->stale[1] = -HUGE_VAL;
        for (panel *p = r->panels->at; p < r->panels->at + r->panels->count; p++)
            if (p->span.b >= low && p->span.a <= high && p->span.b > p->span.a)
                TRY(fit(&line->f, p));
    }
    return MECS_OK;
}

/* A sliver aims at a quarter of the target, but at no worse than a thousandth of itself. */
static mecs_status sweep(const resolver *r, double least_error, double target) {
    const double loosest = 1e-3, tightest = DBL_EPSILON;
    for (size_t i = 0, count = r->panels->count; i < count; i++) {
        panel *p = &r->panels->at[i];
        if (!can_improve(p) || p->estimate.error < least_error)
            continue;
        if (p->kind == CLOSED)
            TRY(split(r, i));
        else
            TRY(fit_open(
                &r->line->f, p,
                clamp(target / (4 * open_doubt * p->estimate.magnitude), tightest, loosest)));
    }
    return MECS_OK;
}

static int by_place(const void *first, const void *second) {
    const span *a = &((const panel *)first)->span, *b = &((const panel *)second)->span;
    return a->a != b->a ? (a->a > b->a) - (a->a < b->a) : (a->b > b->b) - (a->b < b->b);
}

mecs_status mecs_resolve(const mecs_allocator *allocator, rough_line *line, panel_list *panels,
                         estimate *total, mecs_error *error) {
    const resolver r = {allocator, line, panels, error};
    double low = line->a;
    panels->count = 0;
    line->stale[0] = HUGE_VAL;
    line->stale[1] = -HUGE_VAL;
    for (size_t i = 0; i < line->break_count; i++)
        if (line->breaks[i] > low && line->breaks[i] < line->b) {
            TRY(cover(&r, low, line->breaks[i]));
            low = line->breaks[i];
        }
    TRY(cover(&r, low, line->b));
    for (const size_t most = panels->count + MOST_PANELS;;) {
        double open_error = 0, worst = 0;
        TRY(refresh(&r));
        *total = total_of(panels, &open_error, &worst);
        const double target = line->tolerance * larger(total->magnitude, line->least_magnitude);
        if (!(open_error > target) || panels->count > most)
            break;
        TRY(sweep(&r, sweep_share * worst, target));
    }
    qsort(panels->at, panels->count, sizeof *panels->at, by_place);
    return MECS_OK;
}
