/* The overestimate that is built for a host's density. It has bands in t, and each band has steps
 * in z. Both are as narrow as the density needs. Its coordinates are the logits of the places
 * within the ranges, so that singular ends are resolved and no limit of z cuts through a step. */
#ifndef VETO_STAIRCASE_H
#define VETO_STAIRCASE_H

#include "density/axis.h"
#include "density/values.h"
#include "veto/profile.h"
#include "veto/veto.h"

typedef struct band {
    double low, high;    /* in the logit of t */
    size_t first, count; /* of its steps, which are a profile in the logit of z */
    double stepped;      /* the area of those */
    double floor;        /* an area that is spread evenly over z, on top of them */
    double above;        /* the volume of all higher bands */
} band;

typedef struct staircase {
    axis t;
    bool has_z;
    ARRAY(band) bands; /* from the top down */
    profile steps;
    ARRAY(double) areas; /* of a band, up to the end of each step */
    double volume;
} staircase;

/* Fills a zeroed staircase, which must be freed even if this fails. */
mecs_status mecs_build_staircase(staircase *s, const mecs_allocator *allocator,
                                 const mecs_density *density, mecs_error *error);

void mecs_free_staircase(staircase *s, const mecs_allocator *allocator);

/* For the builder. The bands may come in any order, and are then finished once. */
mecs_status mecs_add_band(staircase *s, const mecs_allocator *allocator, double low, double high,
                          const profile *steps, double factor, mecs_error *error);
mecs_status mecs_finish_staircase(staircase *s, mecs_error *error);

/* The floor of a band with this area of steps, in a staircase of this volume. */
double mecs_floor_of(double low, double high, double stepped, double volume);

/* Proposes the next trial of each lane, or one anywhere. `from` is a t, and `s` and `y` are logits.
 */
void mecs_climb_down(const staircase *s, proposals *p, size_t lanes, bool anywhere);

#endif
