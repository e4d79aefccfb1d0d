/* Each step foresees the strip's middle from the last two points, and looks for an edge on each
 * side of it. A step that misses is halved, and one that hits is doubled. */
#include "density/tracks.h"

#include "quadrature/edge.h"

enum {
    LEAST_POINTS = 3, /* a shorter track is dropped */
    MOST_TRACKS = 2000,
    MOST_POINTS = 1000000
};
/* Steps, as shares of the range of t. The first is small, since it knows no slope. */
static const double first_step = 1e-7, least_step = 1e-10, largest_step = 2e-3;
/* A step hits if the foreseen middle is within this share of the width from the true one. Between
 * the points, a straight line then stays inside the strip. */
static const double aim = 0.25;
/* A track points on for this share of the range of t, so that the strip is found again where
 * another edge has crossed it. The slope is taken over at least `baseline`. */
static const double beyond_ends = 0.02, baseline = 1e-6;

static double middle_of(const track_point *p) {
    return (p->low + p->high) / 2;
}

/* The signed distance from one t to another, as a share of the range. */
static double apart(const axis *along, double from, double to) {
    return (from < to ? axis_distance(along, from, to) : -axis_distance(along, to, from)) /
           along->range;
}

static double moved_by(const axis *along, double t, double share) {
    return along->logarithmic ? t * exp(share * along->range) : t + share * along->range;
}

static track_point on_line(const axis *along, const track_point *a, const track_point *b,
                           double t) {
    const double share = apart(along, a->t, t) / apart(along, a->t, b->t);
    return (track_point){t, a->low + share * (b->low - a->low),
                         a->high + share * (b->high - a->high), larger(a->height, b->height)};
}

bool mecs_track_at(const track_list *all, const track *one, const axis *along, double t,
                   track_point *at) {
    const track_point *p = all->points.at + one->first;
    size_t low = 0, high = one->count - 1;
    if (apart(along, t, p[low].t) > beyond_ends || apart(along, p[high].t, t) > beyond_ends)
        return false;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(p[middle].t < t ? &low : &high) = middle;
    }
    while (t < p->t && high + 1 < one->count && apart(along, p[low].t, p[high].t) < baseline)
        high++;
    while (t > p[high].t && low > 0 && apart(along, p[low].t, p[high].t) < baseline)
        low--;
    *at = on_line(along, &p[low], &p[high], t);
    return true;
}

typedef struct follower {
    track_list *all;
    const mecs_density *density;
    const axis *along;
    mecs_error *error;
} follower;

/* Looks for the strip where it is foreseen, and sets where it is. */
static mecs_status look(const follower *f, track_point *p, double *z_range, bool *found) {
    const double nearby = 1e-3; /* of the width, for the slope outside the strip */
    const double middle = middle_of(p), width = p->high - p->low;
    density_at_t line = {f->density, p->t, &f->all->evaluations, f->error};
    const integrand along_z = {mecs_density_along_z, &line};
    const double z[5] = {middle - width, middle - width * (1 - nearby), middle,
                         middle + width * (1 - nearby), middle + width};
    double low = 0, high = 0, value[5], noise[5] = {0};
    TRY(mecs_density_limits(f->density, 1, &p->t, &low, &high, f->error));
    *z_range = high - low;
    *found = width > 0 && z[0] > low && z[4] < high;
    if (!*found)
        return MECS_OK;
    TRY(mecs_density_along_z(&line, 5, z, value, noise));
    bracket edges[2] = {{{z[0], z[2]}, {value[0], value[2]}}, {{z[2], z[4]}, {value[2], value[4]}}};
    TRY(mecs_find_edge(&along_z, &edges[0], (value[1] - value[0]) / (nearby * width), 0, found));
    if (*found)
        TRY(mecs_find_edge(&along_z, &edges[1], (value[4] - value[3]) / (nearby * width), 0,
                           found));
    *p = (track_point){p->t, edges[0].x[0], edges[1].x[1], fabs(value[2])};
    for (int i = 0; i < 4; i++)
        p->height = larger(fabs(edges[i / 2].f[i % 2]), p->height);
    *found = *found && fabs(middle_of(p) - middle) < aim * (p->high - p->low);
    return MECS_OK;
}

static mecs_status add_point(const follower *f, track_point p) {
    track_list *all = f->all;
    if (all->points.count == MOST_POINTS || all->tracks.count == MOST_TRACKS)
        return FAIL(f->error, MECS_ERROR_LIMIT,
                    "near t = %g, z = %g the density has more thin strips than the limit of %d, or "
                    "%d points on them",
                    p.t, p.low, MOST_TRACKS, MOST_POINTS);
    TRY(RESERVE(&f->density->allocator, all->points, all->points.count + 1, f->error));
    all->points.at[all->points.count++] = p;
    return MECS_OK;
}

/* What is left of a tip goes on for no further than its edges take to meet, a few times over. */
static double left_in_tip(const track_point *before, const track_point *last, const axis *along) {
    const double width = last->high - last->low, narrowed = before->high - before->low - width;
    const double length =
        narrowed > 0 ? 4 * width / narrowed * fabs(last->t - before->t) : HUGE_VAL;
    return last->height * width * smaller(length, along->high - along->low);
}

/* Appends points on one side of the seed. */
static mecs_status follow(const follower *f, track_point last, double sign) {
    track_point before = last;
    for (double step = first_step; step > least_step;) {
        const double t = moved_by(f->along, last.t, sign * step);
        track_point next = before.t == last.t ? last : on_line(f->along, &before, &last, t);
        double z_range = 0;
        bool found = false;
        next.t = t;
        if (t > f->along->low && t < f->along->high && t != last.t)
            TRY(look(f, &next, &z_range, &found));
        step = found ? smaller(2 * step, largest_step) : step / 2;
        if (!found)
            continue;
        TRY(add_point(f, next));
        before = last;
        last = next;
        if (last.high - last.low > 2 * THIN_SHARE * z_range)
            break;
        if (last.high - last.low < THINNEST_SHARE * z_range &&
            last.high - last.low < before.high - before.low) {
            f->all->unseen += left_in_tip(&before, &last, f->along);
            break;
        }
    }
    return MECS_OK;
}

static bool is_known(const track_list *all, const axis *along, const track_point *seed) {
    for (size_t n = 0; n < all->tracks.count; n++) {
        const track *one = &all->tracks.at[n];
        const track_point *first = all->points.at + one->first;
        track_point at;
        if (seed->t >= first->t && seed->t <= first[one->count - 1].t &&
            mecs_track_at(all, one, along, seed->t, &at) && middle_of(&at) > seed->low &&
            middle_of(&at) < seed->high)
            return true;
    }
    return false;
}

mecs_status mecs_follow_strip(track_list *all, const mecs_density *density, const axis *along,
                              track_point seed, double changed[2], mecs_error *error) {
    const follower f = {all, density, along, error};
    const size_t first = all->points.count;
    if (is_known(all, along, &seed))
        return MECS_OK;
    TRY(add_point(&f, seed));
    TRY(follow(&f, seed, -1));
    for (size_t i = first, k = all->points.count - 1; i < k; i++, k--) {
        const track_point swapped = all->points.at[i];
        all->points.at[i] = all->points.at[k];
        all->points.at[k] = swapped;
    }
    TRY(follow(&f, seed, 1));
    if (all->points.count - first < LEAST_POINTS) {
        all->points.count = first;
        return MECS_OK;
    }
    TRY(RESERVE(&density->allocator, all->tracks, all->tracks.count + 1, error));
    all->tracks.at[all->tracks.count++] = (track){first, all->points.count - first};
    changed[0] = smaller(changed[0], moved_by(along, all->points.at[first].t, -beyond_ends));
    changed[1] =
        larger(changed[1], moved_by(along, all->points.at[all->points.count - 1].t, beyond_ends));
    return MECS_OK;
}
