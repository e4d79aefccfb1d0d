/* Checks the particles of a hard event, and finds what each belongs to. */
#ifndef SHOWER_INSPECT_H
#define SHOWER_INSPECT_H

#include "shower/state.h"

/* An owner is a resonance's index, or one of these. */
enum {
    PRODUCTION = -1,
    NOBODY = -2
};

/* Sets the slot's incoming particles and last tag, and each particle's owner in `s->owners`. */
mecs_status mecs_inspect_event(mecs_shower *s, slot *event);

/* Momenta that are off by less than this are repaired. */
INLINE double tolerance_at(double energy) {
    return 1e-4 * energy + 1e-3;
}

INLINE bool is_near_shell(const mecs_particle *p) {
    const vec4 v = vec4_of(p->p);
    const double energy = fabs(v.e), tolerance = tolerance_at(energy);
    return fabs(dot(v, v) - square(larger(p->mass, 0))) <= (2 * energy + tolerance) * tolerance;
}

/* A resonance far from its stated mass has that of its momentum. */
INLINE double mass2_of_particle(const mecs_particle *p) {
    if (p->status == MECS_RESONANCE && !is_near_shell(p))
        return dot(vec4_of(p->p), vec4_of(p->p));
    return square(larger(p->mass, 0));
}

INLINE vec4 repaired(const mecs_particle *p) {
    return on_shell(vec4_of(p->p), mass2_of_particle(p));
}

INLINE bool is_coloured(const mecs_particle *p) {
    return (p->colour[0] | p->colour[1]) != 0;
}

#endif
