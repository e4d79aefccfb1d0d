/* A profile is a step function of one variable y, which bounds a density along a line. */
#ifndef VETO_PROFILE_H
#define VETO_PROFILE_H

#include "base/maths.h"
#include "base/memory.h"

/* A sample at y, or a step that ends at y. */
typedef struct stair {
    double y, height;
} stair;

/* Its y rise. The first step comes from minus infinity and has no height, nor has all that follows
 * the last. Zeroed, it is 0 everywhere. */
typedef ARRAY(stair) profile;

/* Turns samples into steps, each as high as the higher of its two ends. */
void mecs_step_between_samples(profile *p);

/* Raises a profile to another wherever that is higher. */
mecs_status mecs_raise_profile(const mecs_allocator *allocator, profile *p, const stair *other,
                               size_t count, profile *scratch, mecs_error *error);

double mecs_profile_area(const profile *p);

/* Joins neighbouring steps wherever that adds little area. */
void mecs_thin_profile(profile *p);

/* The area by which `other` stands above factor * p + floor w (1 - w), where y = logit w. */
double mecs_profile_excess(const profile *p, double factor, double floor, const profile *other);

#endif
