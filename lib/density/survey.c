#include "density/survey.h"

#include <stdlib.h>

/* First panels, for nodes at most 0.21% of the range apart. One variable can afford twice as many.
 */
enum {
    PANELS_OF_TWO = 47,
    PANELS_OF_ONE = 95
};
/* The shares of the tolerance. The errors along z are noise along t, so they must be far smaller.
 */
static const double t_share = 1. / 4, z_share = 1. / 32;
/* Along z it always aims at this or better, so that a loose tolerance still finds every edge. */
static const double loosest_slice = 1e-6;

/* The middle of each known strip becomes a node. */
static mecs_status gather_hints(survey *s, double t) {
    const track_list *all = &s->tracks;
    s->hints.count = 0;
    TRY(RESERVE(&s->density->allocator, s->hints, all->tracks.count + 1, s->error));
    for (size_t i = 0; i < all->tracks.count; i++) {
        track_point at;
        if (mecs_track_at(all, &all->tracks.at[i], &s->t, t, &at))
            s->hints.at[s->hints.count++] = (at.low + at.high) / 2;
    }
    qsort(s->hints.at, s->hints.count, sizeof *s->hints.at, mecs_rising);
    return MECS_OK;
}

/* Follows each thin strip of the slice. The rates that it bears on must then be taken again. */
static mecs_status follow_strips(survey *s, double t) {
    track_point strip = {t, -HUGE_VAL, 0, 0};
    for (size_t n = 0; n < s->slice.count; n++) {
        const panel *p = &s->slice.at[n];
        if (p->starts_at_edge) {
            strip.high = p->span.a;
            const double share = (strip.high - strip.low) / s->z.range;
            if (share < THIN_SHARE && share > THINNEST_SHARE)
                TRY(mecs_follow_strip(&s->tracks, s->density, &s->t, strip, s->along_t.stale,
                                      s->error));
            strip = (track_point){t, p->span.a, 0, 0};
        }
        for (int j = 0; j < SPAN_NODES && p->kind == CLOSED; j++)
            strip.height = larger(fabs(p->f[j]), strip.height);
    }
    return MECS_OK;
}

mecs_status mecs_survey_slice(survey *s, double t, estimate *rate) {
    const mecs_density_config *is = &s->density->is;
    double low = 0, high = 0;
    *rate = (estimate){0};
    s->slice.count = 0;
    TRY(mecs_density_limits(s->density, 1, &t, &low, &high, s->error));
    s->z = has_inside(low, high) ? linear_axis(low, high) : linear_axis(0, 0);
    if (s->z.range == 0)
        return MECS_OK;
    TRY(gather_hints(s, t));
    rough_line line = {
        .f = {mecs_density_along_z, &(density_at_t){s->density, t, &s->evaluations, s->error}},
        .a = low,
        .b = high,
        .panels = PANELS_OF_TWO,
        .breaks = is->z_breaks,
        .break_count = is->z_break_count,
        .hints = s->hints.at,
        .hint_count = s->hints.count,
        /* The mean rate. A slice far below it need not chase the rounding at its edges. */
        .least_magnitude = s->total.magnitude / (s->t.range * (s->t.logarithmic ? t : 1)),
        .tolerance = smaller(z_share * s->tolerance, loosest_slice)};
    TRY(mecs_resolve(&s->density->allocator, &line, &s->slice, rate, s->error));
    TRY(follow_strips(s, t));
    s->evaluations += s->tracks.evaluations;
    s->tracks.evaluations = 0;
    return MECS_OK;
}

mecs_status mecs_surveyed_rates(void *context, size_t count, const double *t, double *f,
                                double *noise) {
    survey *s = context;
    if (!s->density->has_z) {
        const double no_z[QUADRATURE_POINTS] = {0};
        s->evaluations += count;
        return mecs_density_values(s->density, count, t, no_z, f, s->error);
    }
    for (size_t i = 0; i < count; i++) {
        estimate rate;
        TRY(mecs_survey_slice(s, t[i], &rate));
        f[i] = rate.value;
        noise[i] = rate.error + rate.noise;
    }
    return MECS_OK;
}

mecs_status mecs_survey(survey *s, const mecs_density *density, axis t, double tolerance,
                        mecs_error *error) {
    *s = (survey){.density = density, .error = error, .t = t, .tolerance = tolerance};
    s->along_t = (rough_line){.f = {mecs_surveyed_rates, s},
                              .a = t.low,
                              .b = t.high,
                              .logarithmic = t.logarithmic,
                              .panels = density->has_z ? PANELS_OF_TWO : PANELS_OF_ONE,
                              .breaks = density->is.t_breaks,
                              .break_count = density->is.t_break_count,
                              .tolerance = t_share * tolerance};
    TRY(mecs_resolve(&density->allocator, &s->along_t, &s->rates, &s->total, error));
    s->total.error += s->tracks.unseen;
    return MECS_OK;
}

void mecs_free_survey(survey *s) {
    if (s->density == NULL)
        return;
    void *const blocks[] = {s->rates.at, s->slice.at, s->tracks.tracks.at, s->tracks.points.at,
                            s->hints.at};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mecs_release(&s->density->allocator, blocks[i]);
}
