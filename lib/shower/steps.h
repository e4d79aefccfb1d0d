/* The steps that take a batch from hard events to showered ones, in their order. */
#ifndef SHOWER_STEPS_H
#define SHOWER_STEPS_H

#include "shower/state.h"

/* Takes up to BATCH events through every step below but the assembly. */
mecs_status mecs_run_batch(mecs_shower *s, size_t count, mecs_event *const *hard);

/* Checks a hard event, and adds its subsystems. */
mecs_status mecs_prepare_event(mecs_shower *s, uint32_t slot_index, const mecs_event *hard);

/* Finds each member's colour partners and starting scales, and the process if there is one.
 * `source` is the particle that decays to the members, in their frame; or NULL. */
mecs_status mecs_find_partners(mecs_shower *s, subsystem *system, const member *source);
mecs_status mecs_recognise(mecs_shower *s, subsystem *system, int32_t source_id);

/* Runs the dipole cascade of each open subsystem that is to shower. */
mecs_status mecs_cascade(mecs_shower *s);

/* Draws the orientation of each corrected subsystem's hardest emission. */
mecs_status mecs_draw_orientations(mecs_shower *s);

/* Gives every leg its momentum along its jet, from the branchings. */
void mecs_build_jets(mecs_shower *s);

/* Sets each jet's axis and scale, and the subsystem's `inner`. False if the jets do not fit. */
bool mecs_recoil(mecs_shower *s, subsystem *system);

/* Turns a subsystem as drawn, after its recoil. */
void mecs_orient(mecs_shower *s, subsystem *system);

/* Makes the legs of a subsystem's jets its members. */
mecs_status mecs_adopt_legs(mecs_shower *s, subsystem *system);

/* The first makes room, and the second then cannot fail. */
mecs_status mecs_reserve_event(const mecs_shower *s, const slot *event, mecs_event *out);
void mecs_assemble_event(mecs_shower *s, const slot *event, mecs_event *out);

/* Scales the three-momenta of members at rest so that the energies add up to `mass`, for the
 * squared masses in their `scale`. Returns the factor, or a negative number if there is none. */
double mecs_rescaling(const member *members, size_t count, double mass);

/* The light-cone basis of a jet in some frame. */
typedef struct jet {
    vec4 plus, minus, x, y;
} jet;

INLINE jet jet_of(const member *m, const lorentz *frame) {
    const lorentz turn = rotation_to(m->axis);
    vec4 space[3] = {turn.x, turn.y, turn.z};
    for (int i = 0; i < 3; i++)
        space[i] = sum(sum(times(space[i].x, frame->x), times(space[i].y, frame->y)),
                       times(space[i].z, frame->z));
    return (jet){times(m->scale / 2, sum(frame->e, space[2])),
                 times(0.5 / m->scale, difference(frame->e, space[2])), space[0], space[1]};
}

INLINE vec4 momentum_of(const jet *j, const leg *l) {
    const double minus = (l->mass2 + square(l->kx) + square(l->ky)) / l->plus;
    return sum(sum(times(l->plus, j->plus), times(minus, j->minus)),
               sum(times(l->kx, j->x), times(l->ky, j->y)));
}

/* The boost along z that multiplies every plus part by f. */
INLINE lorentz boost_along_z(double f) {
    return null_rotation(1 / f, 0, 0);
}

#endif
