/* Jets at a hadron collider. */
#ifndef MECS_RUN_JETS_H
#define MECS_RUN_JETS_H

#include "observables/vector.h"

/* Only `p` is given; the rest is room to work in. */
typedef struct jet {
    vector p;
    double y, phi, per_pt2;
    double distance2; /* in y and phi to the nearest other, or the radius squared if that is less */
    size_t nearest;
} jet;

/* Replaces the particles by their anti-k_T jets in the E scheme, with the hardest first. Returns
 * their number. */
size_t anti_kt(jet *all, size_t count, double radius);

#endif
