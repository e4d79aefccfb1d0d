#include "veto/staircase.h"

#include <stdlib.h>

/* No place is left without trials, so that a feature which the survey has missed may still be met
 * and reported. Each band gets this share of its own area, and of the whole volume. */
static const double floor_share = 0.01;
static const double largest_volume = 1e30;

void mecs_free_staircase(staircase *s, const mecs_allocator *allocator) {
    mecs_release(allocator, s->bands.at);
    mecs_release(allocator, s->steps.at);
    mecs_release(allocator, s->areas.at);
}

mecs_status mecs_add_band(staircase *s, const mecs_allocator *allocator, double low, double high,
                          const profile *steps, double factor, mecs_error *error) {
    if (!(high > low))
        return MECS_OK;
    TRY(RESERVE(allocator, s->bands, s->bands.count + 1, error));
    TRY(RESERVE(allocator, s->steps, s->steps.count + steps->count, error));
    TRY(RESERVE(allocator, s->areas, s->areas.count + steps->count, error));
    band made = {.low = low, .high = high, .first = s->steps.count, .count = steps->count};
    for (size_t i = 0; i < steps->count; i++) {
        const stair step = {steps->at[i].y, factor * steps->at[i].height};
        made.stepped += i > 0 ? step.height * (step.y - steps->at[i - 1].y) : 0;
        s->steps.at[s->steps.count++] = step;
        s->areas.at[s->areas.count++] = made.stepped;
    }
    s->bands.at[s->bands.count++] = made;
    return MECS_OK;
}

double mecs_floor_of(double low, double high, double stepped, double volume) {
    double w = 0, w_bar = 0;
    from_logit(clamp(0, low, high), &w, &w_bar);
    return floor_share * (stepped + (volume > 0 ? volume : 1) * w * w_bar);
}

static int from_the_top(const void *first, const void *second) {
    return mecs_rising(&((const band *)second)->low, &((const band *)first)->low);
}

mecs_status mecs_finish_staircase(staircase *s, mecs_error *error) {
    double stepped = 0;
    if (s->bands.count > 0)
        qsort(s->bands.at, s->bands.count, sizeof *s->bands.at, from_the_top);
    for (size_t i = 0; i < s->bands.count; i++)
        stepped += s->bands.at[i].stepped * (s->bands.at[i].high - s->bands.at[i].low);
    if (!(stepped < largest_volume))
        return FAIL(error, MECS_ERROR_LIMIT,
                    "a density with an integral of %g is too large to sample: the limit is %g",
                    stepped, largest_volume);
    for (size_t i = 0; i < s->bands.count; i++) {
        band *b = &s->bands.at[i];
        b->floor = mecs_floor_of(b->low, b->high, b->stepped, stepped);
        b->above = s->volume;
        s->volume += (b->stepped + b->floor) * (b->high - b->low);
    }
    return MECS_OK;
}

/* The last band that starts above this logit, and with less than this volume above it. */
static const band *find_band(const staircase *s, double logit, double volume) {
    const band *first = s->bands.at;
    for (size_t count = s->bands.count; count > 1; count -= count / 2) {
        const band *middle = first + count / 2;
        first = ((middle->high > logit) & (middle->above < volume)) ? middle : first;
    }
    return first;
}

static double volume_above(const staircase *s, double t) {
    double jacobian = 0;
    if (!(t < s->t.high))
        return 0;
    const double logit = axis_logit(&s->t, t, &jacobian);
    const band *b = find_band(s, logit, HUGE_VAL);
    return b->above + (b->stepped + b->floor) * (b->high - clamp(logit, b->low, b->high));
}

/* Draws the logit of z from two uniform numbers, and returns the height there. */
static double draw_in_band(const staircase *s, const band *b, double u, double v, double *y) {
    const double area = u * (b->stepped + b->floor);
    double height = 0, w = 0, w_bar = 0;
    if (area < b->stepped) {
        size_t i = b->first;
        for (size_t count = b->count; count > 1; count -= count / 2)
            i += s->areas.at[i + count / 2] <= area ? count / 2 : 0;
        const stair *before = &s->steps.at[i];
        *y = before->y + v * (before[1].y - before->y);
        height = before[1].height;
    } else {
        *y = log(v / (1 - v));
        for (size_t i = b->first + b->count; i-- > b->first && s->steps.at[i].y > *y;)
            height = s->steps.at[i].height;
    }
    from_logit(*y, &w, &w_bar);
    return height + b->floor * w * w_bar;
}

/* The chance of no trial is exp(-n volume), so the volume to go down by is -ln(u) / n. */
void mecs_climb_down(const staircase *s, proposals *p, size_t lanes, bool anywhere) {
    p->count = 0;
    for (uint32_t i = 0; i < lanes && s->bands.count > 0; i++) {
        const double u = p->draws.u[0][i];
        const double volume = anywhere
                                  ? u * s->volume
                                  : volume_above(s, p->from[i]) - fast_log(u) / p->enhancement[i];
        if (!(volume < s->volume))
            continue;
        const band *b = find_band(s, -HUGE_VAL, volume);
        const size_t k = p->count++;
        p->lane[k] = i;
        p->s[k] = larger(b->high - (volume - b->above) / (b->stepped + b->floor), b->low);
        p->height[k] = p->enhancement[i] *
                       (s->has_z ? draw_in_band(s, b, p->draws.u[1][i], p->draws.u[2][i], &p->y[k])
                                 : b->stepped + b->floor);
        p->u[k] = p->draws.u[3][i];
    }
}
