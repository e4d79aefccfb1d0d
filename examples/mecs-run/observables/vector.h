/* Four-vectors for the observables. */
#ifndef MECS_RUN_VECTOR_H
#define MECS_RUN_VECTOR_H

#include <mecs/event.h>

#include <math.h>

typedef struct vector {
    double x, y, z, e;
} vector;

static inline vector vector_of(const mecs_particle *p) {
    return (vector){p->p[0], p->p[1], p->p[2], p->p[3]};
}

/* a + f b. */
static inline vector plus(vector a, double f, vector b) {
    return (vector){a.x + f * b.x, a.y + f * b.y, a.z + f * b.z, a.e + f * b.e};
}

static inline double space_product(vector a, vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline double product(vector a, vector b) {
    return a.e * b.e - space_product(a, b);
}

static inline double length_of(vector a) {
    return sqrt(space_product(a, a));
}

static inline double pt_of(vector a) {
    return sqrt(a.x * a.x + a.y * a.y);
}

/* p as seen in the rest frame of `total`. */
static inline vector at_rest(vector p, vector total) {
    const double mass = sqrt(product(total, total)), energy = product(p, total) / mass;
    vector seen = plus(p, -(p.e + energy) / (total.e + mass), total);
    seen.e = energy;
    return seen;
}

#endif
