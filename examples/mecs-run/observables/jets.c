/* Cacciari, Salam and Soyez's algorithm. The least distance is always that of a particle to its
 * nearest neighbour, or to the beam if none lies within the radius. */
#include "observables/jets.h"

#include <stdlib.h>

static const double pi = 3.14159265358979323846;

static void locate(jet *j) {
    const double tiny = 1e-200, large = j->p.e + fabs(j->p.z),
                 pt2 = j->p.x * j->p.x + j->p.y * j->p.y + tiny;
    j->y = copysign(log(large * large / (pt2 + fmax(product(j->p, j->p), 0))) / 2, j->p.z);
    j->phi = atan2(j->p.y, j->p.x);
    j->per_pt2 = 1 / pt2;
}

static double distance2(const jet *a, const jet *b) {
    const double y = a->y - b->y, phi = pi - fabs(pi - fabs(a->phi - b->phi));
    return y * y + phi * phi;
}

/* With no neighbour, a particle is its own nearest. */
static void find_nearest(jet *all, size_t count, size_t i, double radius) {
    all[i].distance2 = radius * radius;
    all[i].nearest = i;
    for (size_t k = 0; k < count; k++) {
        const double d = distance2(&all[i], &all[k]);
        if (d < all[i].distance2 && k != i) {
            all[i].distance2 = d;
            all[i].nearest = k;
        }
    }
}

static size_t next_to_join(const jet *all, size_t count) {
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        if (all[i].distance2 * all[i].per_pt2 < all[best].distance2 * all[best].per_pt2)
            best = i;
    return best;
}

static int harder_first(const void *a, const void *b) {
    const double first = ((const jet *)a)->per_pt2, second = ((const jet *)b)->per_pt2;
    return (first > second) - (first < second);
}

/* The particles that are left come first, and the jets gather at the end. */
size_t anti_kt(jet *all, size_t count, double radius) {
    size_t first_jet = count;
    for (size_t i = 0; i < count; i++)
        locate(&all[i]);
    for (size_t i = 0; i < count; i++)
        find_nearest(all, count, i, radius);
    for (size_t left = count; left > 0;) {
        const size_t i = next_to_join(all, left), other = all[i].nearest;
        const size_t kept = i < other ? i : other, gone = i + other - kept;
        const jet taken = all[gone];
        all[gone] = all[--left];
        if (kept == gone) {
            all[--first_jet] = taken;
        } else {
            all[kept].p = plus(all[kept].p, 1, taken.p);
            locate(&all[kept]);
        }
        for (size_t k = 0; k < left; k++)
            if (all[k].nearest == kept || all[k].nearest == gone ||
                (kept != gone && distance2(&all[k], &all[kept]) <= all[k].distance2))
                find_nearest(all, left, k, radius);
            else if (all[k].nearest == left)
                all[k].nearest = gone;
    }
    for (size_t i = first_jet; i < count; i++)
        all[i - first_jet] = all[i];
    if (count > 0)
        qsort(all, count - first_jet, sizeof *all, harder_first);
    return count - first_jet;
}
