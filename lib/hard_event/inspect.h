/* Checks the particles of a hard event, and finds what each belongs to. */
#ifndef HARD_EVENT_INSPECT_H
#define HARD_EVENT_INSPECT_H

#include "hard_event/hard_event.h"

/* An owner is a resonance's place, or one of these. */
enum {
    PRODUCTION = -1,
    NOBODY = -2
};

/* Checks each particle's own momentum. Sets the bit i % 64 of *lines if particle i has the status
 * of a resonance, but only documents a diagram. */
mecs_status mecs_check_momenta(const mecs_event *record, uint64_t *lines, mecs_error *error);

/* Checks the rest. Sets the event's incoming particles and last tag, and the owner of each of its
 * particles. */
mecs_status mecs_inspect_event(hard_event *event, int32_t *owner, mecs_error *error);

INLINE bool is_coloured(const mecs_particle *p) {
    return (p->colour[0] | p->colour[1]) != 0;
}

/* Momenta that are off by less than this are repaired. Real files print as few as five digits, and
 * give light quarks masses of an MeV or so that their momenta do not have. */
INLINE double tolerance_at(double energy) {
    const double relative = 1e-4, absolute = 1e-3;
    return relative * energy + absolute;
}

/* |p^2 - m^2| <= (E + tolerance)^2 - E^2. */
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

/* Files for some showers give a gluon, a d, a u or an s a nominal mass, which is no physical one.
 */
INLINE double mass2_of_outgoing(const mecs_particle *p) {
    const double heaviest_nominal = 1;
    return p->id == GLUON || (p->id > -CHARM && p->id < CHARM && p->mass < heaviest_nominal)
               ? 0
               : mass2_of_particle(p);
}

/* A photon or another boson may come in from a beam that it has deflected. Files give its mass as
 * negative, or as 0. */
INLINE bool is_spacelike_boson(const mecs_particle *p) {
    return !is_lepton(p->id) && p->status == MECS_INCOMING && p->mass <= 0 && !is_coloured(p) &&
           dot(vec4_of(p->p), vec4_of(p->p)) < -least_mass_share * square(p->p[3]);
}

INLINE vec4 repaired(const mecs_particle *p) {
    return is_spacelike_boson(p) ? vec4_of(p->p) : on_shell(vec4_of(p->p), mass2_of_particle(p));
}

#endif
