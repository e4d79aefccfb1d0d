/* Strips between two edges that are too thin for a survey to be sure of. Once one is seen, it is
 * followed in t: into its tip, and the other way until it is wide. */
#ifndef DENSITY_TRACKS_H
#define DENSITY_TRACKS_H

#include "base/memory.h"
#include "density/axis.h"
#include "density/values.h"

/* A strip is thin below this share of the range of z, which is three times the resolution. */
#define THIN_SHARE 0.0075
/* A tip is followed until it is this share of the range. */
#define THINNEST_SHARE 1e-12

typedef struct track_point {
    double t;
    double low, high; /* its edges in z */
    double height;    /* the largest |f| at those and between them */
} track_point;

/* Its points have rising t. */
typedef struct track {
    size_t first, count;
} track;

typedef struct track_list {
    ARRAY(track) tracks;
    ARRAY(track_point) points;
    double unseen; /* a bound on the integral over tips that were too thin to follow */
    uint64_t evaluations;
} track_list;

/* The strip at t, between two of a track's points, or straight on a little beyond its ends. Returns
 * false if t is further off. */
bool mecs_track_at(const track_list *all, const track *one, const axis *along, double t,
                   track_point *at);

/* Follows the strip that `seed` lies on, unless a track holds it. Widens `changed` to the range of
 * t in which a new track has something to say. */
mecs_status mecs_follow_strip(track_list *all, const mecs_density *density, const axis *along,
                              track_point seed, double changed[2], mecs_error *error);

#endif
