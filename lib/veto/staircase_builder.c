/* Builds a staircase from bounds on lines of constant t. A band is as high as the lines on its two
 * edges. For a smooth density those are the lines of the lattice. For any other they are those of
 * its survey, and each band is checked along its middle. */
#include "density/survey.h"
#include "veto/line_bound.h"
#include "veto/staircase.h"

/* Covers a peak between the points that were looked at. */
static const double margin = 1.1;
/* Of the survey. Whatever stands above the floor is then resolved, and noise in f is not. */
static const double tolerance = 4e-5;
/* A band is halved at most this often. An excess that is still there must be below this share. */
enum {
    DEEPEST = 10
};
static const double negligible = 1e-9;

typedef struct row {
    double t, y; /* y is the logit of t */
    profile bound;
} row;

typedef struct builder {
    staircase *stairs;
    const mecs_allocator *allocator;
    const mecs_density *density;
    mecs_error *error;
    lattice lattice;
    survey survey; /* its density is NULL while the lattice will do */
    uint64_t evaluations;
    size_t rows;    /* so far */
    double largest; /* area of one */
    row first, last, next, middles[DEEPEST + 1];
    profile band, scratch;
} builder;

/* `values` are those of the lattice at t, or NULL to take new ones. */
static mecs_status take_row(builder *b, double t, const lattice_line *values, row *r) {
    density_at_t at = {b->density, t, &b->evaluations, b->error};
    bounded_line line = {
        b->allocator, {mecs_density_along_z, &at}, .scratch = &b->scratch, .error = b->error};
    r->t = t;
    r->y = axis_logit(&b->stairs->t, t, &line.scale);
    if (b->survey.density != NULL) {
        estimate rate;
        TRY(mecs_survey_slice(&b->survey, t, &rate));
        line.axis = b->survey.z;
        return mecs_bound_panels(&line, &b->survey.slice, &r->bound);
    }
    lattice_line fresh;
    if (values == NULL)
        TRY(mecs_evaluate_line(&b->lattice, b->density, t, &fresh, b->error));
    line.axis = (values != NULL ? values : &fresh)->axis;
    return mecs_bound_lattice(&line, values != NULL ? values : &fresh, b->lattice.count, &r->bound);
}

static mecs_status raise_band(builder *b, const stair *steps, size_t count) {
    return mecs_raise_profile(b->allocator, &b->band, steps, count, &b->scratch, b->error);
}

/* Widens a box of the band to hold a strip at one t, with half its width to spare on each side. */
static mecs_status hold_strip(const builder *b, track_point strip, stair box[2]) {
    double low = 0, high = 0, t_jacobian = 0, jacobian = 0;
    TRY(mecs_density_limits(b->density, 1, &strip.t, &low, &high, b->error));
    const axis z = linear_axis(low, high);
    const double spare = (strip.high - strip.low) / 2;
    if (!(strip.low - spare > low && strip.high + spare < high && spare > 0))
        return MECS_OK;
    axis_logit(&b->stairs->t, strip.t, &t_jacobian);
    box[0].y = smaller(axis_logit(&z, strip.low - spare, &jacobian), box[0].y);
    box[1].y = larger(axis_logit(&z, strip.high + spare, &jacobian), box[1].y);
    box[1].height = larger(strip.height * jacobian * t_jacobian, box[1].height);
    return MECS_OK;
}

/* A thin strip may move by more than its width within a band, so all that it sweeps is raised. One
 * that crosses the band and stays in its place is bounded more tightly by the rows. */
static mecs_status raise_along(builder *b, const track *one, double low, double high) {
    const double in_place = 1.01; /* what it sweeps, over its own width */
    const track_list *all = &b->survey.tracks;
    const track_point *first = all->points.at + one->first, *last = first + one->count - 1;
    stair box[2] = {{HUGE_VAL, 0}, {-HUGE_VAL, 0}};
    track_point edge;
    if (first->t > high || last->t < low)
        return MECS_OK;
    if (mecs_track_at(all, one, &b->stairs->t, larger(low, first->t), &edge))
        TRY(hold_strip(b, edge, box));
    const double at_first = box[1].y - box[0].y;
    if (mecs_track_at(all, one, &b->stairs->t, smaller(high, last->t), &edge))
        TRY(hold_strip(b, edge, box));
    for (const track_point *p = first; p <= last && p->t < high; p++)
        if (p->t > low)
            TRY(hold_strip(b, *p, box));
    const double swept = box[1].y - box[0].y;
    const bool stays = first->t <= low && last->t >= high && swept < in_place * at_first;
    return swept > 0 && !stays ? raise_band(b, box, 2) : MECS_OK;
}

static mecs_status span_rows(builder *b, const row *one, const row *other) {
    const track_list *all = &b->survey.tracks;
    b->band.count = 0;
    TRY(raise_band(b, one->bound.at, one->bound.count));
    TRY(raise_band(b, other->bound.at, other->bound.count));
    for (size_t i = 0; i < all->tracks.count; i++)
        TRY(raise_along(b, &all->tracks.at[i], smaller(one->t, other->t),
                        larger(one->t, other->t)));
    return MECS_OK;
}

static mecs_status add_band(builder *b, const row *one, const row *other) {
    TRY(span_rows(b, one, other));
    mecs_thin_profile(&b->band);
    return mecs_add_band(b->stairs, b->allocator, smaller(one->y, other->y),
                         larger(one->y, other->y), &b->band, margin, b->error);
}

/* Half of the margin may be used up at the middle, since the halves then have all of it. */
static mecs_status add_checked_bands(builder *b, const row *one, const row *other, int depth) {
    const double low = smaller(one->y, other->y), high = larger(one->y, other->y),
                 volume = b->survey.total.magnitude;
    double jacobian = 0;
    const double t = axis_at_logit(&b->stairs->t, (low + high) / 2, &jacobian);
    if (b->survey.density == NULL ||
        !(t > smaller(one->t, other->t) && t < larger(one->t, other->t)))
        return add_band(b, one, other);
    row *middle = &b->middles[depth];
    TRY(take_row(b, t, NULL, middle));
    TRY(span_rows(b, one, other));
    const double excess = mecs_profile_excess(
        &b->band, (1 + margin) / 2, mecs_floor_of(low, high, mecs_profile_area(&b->band), volume),
        &middle->bound);
    if (excess > 0 && depth < DEEPEST) {
        TRY(add_checked_bands(b, one, middle, depth + 1));
        return add_checked_bands(b, middle, other, depth + 1);
    }
    if (excess * (high - low) > negligible * volume)
        return FAIL(b->error, MECS_ERROR_ACCURACY,
                    "near t = %g a narrow feature moves too fast within the range of z for a built "
                    "overestimate: give one of your own",
                    t);
    TRY(add_band(b, one, middle));
    return add_band(b, middle, other);
}

static void swap_rows(row *a, row *b) {
    const row held = *a;
    *a = *b;
    *b = held;
}

/* Adds the bands from the row `from` to a new one at t, which then takes its place. */
static mecs_status advance(builder *b, row *from, double t, const lattice_line *values) {
    TRY(take_row(b, t, values, &b->next));
    b->largest = larger(mecs_profile_area(&b->next.bound), b->largest);
    if (b->rows++ > 0)
        TRY(add_checked_bands(b, from, &b->next, 0));
    swap_rows(from, &b->next);
    return MECS_OK;
}

static mecs_status add_row(void *context, double t, const lattice_line *values) {
    builder *b = context;
    if (b->rows > 0 && !(t > b->last.t))
        return MECS_OK;
    TRY(advance(b, &b->last, t, values));
    if (b->rows > 1)
        return MECS_OK;
    b->first = (row){b->last.t, b->last.y, b->first.bound};
    b->first.bound.count = 0;
    return mecs_raise_profile(b->allocator, &b->first.bound, b->last.bound.at, b->last.bound.count,
                              &b->scratch, b->error);
}

static mecs_status add_tail(builder *b, row *end, bool upper) {
    tail_walk walk = mecs_start_tail(end->y, 0, upper);
    for (;;) {
        double t = 0;
        bool more = false;
        walk.height = mecs_profile_area(&end->bound);
        TRY(mecs_walk_tail(&walk, &b->stairs->t, true, b->largest, &t, &more, b->error));
        if (!more)
            return MECS_OK;
        TRY(advance(b, end, t, NULL));
    }
}

static mecs_status add_surveyed_rows(builder *b) {
    staircase *s = b->stairs;
    s->bands.count = s->steps.count = s->areas.count = b->rows = 0;
    b->largest = 0;
    TRY(mecs_survey(&b->survey, b->density, s->t, tolerance, b->error));
    for (size_t i = 0; i < b->survey.rates.count; i++) {
        const panel *p = &b->survey.rates.at[i];
        double t[SPAN_NODES], jacobian[SPAN_NODES];
        mecs_span_nodes(&p->span, t, jacobian);
        for (int j = 0; j < SPAN_NODES && p->kind == CLOSED; j++)
            if (t[j] > s->t.low && t[j] < s->t.high)
                TRY(add_row(b, t[j], NULL));
    }
    return MECS_OK;
}

static mecs_status build_in_two_variables(builder *b, bool has_breaks) {
    const bool declared = b->density->is.smooth != 0;
    lattice_sum seen = {0};
    mecs_make_lattice(&b->lattice, declared ? COARSE_STEPS : FINE_STEPS);
    if (!has_breaks)
        TRY(mecs_first_look(&b->lattice, b->density, b->stairs->t, add_row, b, &seen,
                            &b->evaluations, b->error));
    if (has_breaks || !isfinite(seen.magnitude + seen.moment) || (seen.is_rough && !declared))
        TRY(add_surveyed_rows(b));
    TRY(add_tail(b, &b->first, false));
    return add_tail(b, &b->last, true);
}

/* Each step of the one line becomes a band. */
static mecs_status build_in_one_variable(builder *b, bool has_breaks) {
    const axis t = b->stairs->t;
    const bounded_line line = {
        b->allocator, {mecs_surveyed_rates, &b->survey}, t, 1, true, &b->scratch, b->error};
    if (has_breaks || b->density->is.smooth == 0) {
        TRY(mecs_survey(&b->survey, b->density, t, tolerance, b->error));
        TRY(mecs_bound_panels(&line, &b->survey.rates, &b->band));
    } else {
        lattice_line values;
        b->survey = (survey){.density = b->density, .error = b->error};
        mecs_make_lattice(&b->lattice, FINE_STEPS);
        mecs_place_line(&b->lattice, t, &values);
        for (size_t first = 0; first < b->lattice.count; first += BLOCK) {
            double f[BLOCK], noise[BLOCK];
            const size_t count = block_of(b->lattice.count - first);
            TRY(mecs_surveyed_rates(&b->survey, count, values.x + first, f, noise));
            for (size_t i = 0; i < count; i++)
                values.value[first + i] *= f[i];
        }
        TRY(mecs_bound_lattice(&line, &values, b->lattice.count, &b->band));
    }
    for (size_t i = 1; i < b->band.count; i++) {
        stair whole[2] = {{0, 0}, {1, b->band.at[i].height}};
        TRY(mecs_add_band(b->stairs, b->allocator, b->band.at[i - 1].y, b->band.at[i].y,
                          &(profile){whole, 2, 2}, margin, b->error));
    }
    return MECS_OK;
}

mecs_status mecs_build_staircase(staircase *s, const mecs_allocator *allocator,
                                 const mecs_density *density, mecs_error *error) {
    const bool has_breaks = density->is.t_break_count + density->is.z_break_count > 0;
    s->t = axis_of_t(density->is.t_min, density->is.t_max);
    s->has_z = density->has_z;
    builder b = {.stairs = s, .allocator = allocator, .density = density, .error = error};
    const mecs_status status = density->has_z ? build_in_two_variables(&b, has_breaks)
                                              : build_in_one_variable(&b, has_breaks);
    void *const blocks[] = {b.first.bound.at, b.last.bound.at, b.next.bound.at, b.band.at,
                            b.scratch.at};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mecs_release(allocator, blocks[i]);
    for (int depth = 0; depth <= DEEPEST; depth++)
        mecs_release(allocator, b.middles[depth].bound.at);
    mecs_free_survey(&b.survey);
    return status == MECS_OK ? mecs_finish_staircase(s, error) : status;
}
