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

/* Draws the hard correction's emission for every open subsystem. */
mecs_status mecs_draw_hard(mecs_shower *s);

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
    packed plus, minus, x, y;
} jet;

INLINE void set_jet(jet *j, const member *m, const lorentz *frame) {
    const lorentz turn = rotation_to(m->axis);
    packed axes[4];
    memcpy(axes, frame, sizeof axes);
    const packed along = turn.z.x * axes[0] + turn.z.y * axes[1] + turn.z.z * axes[2];
    j->plus = m->scale / 2 * (axes[3] + along);
    j->minus = 0.5 / m->scale * (axes[3] - along);
    j->x = turn.x.x * axes[0] + turn.x.y * axes[1] + turn.x.z * axes[2];
    j->y = turn.y.x * axes[0] + turn.y.y * axes[1] + turn.y.z * axes[2];
}

INLINE void store_momentum(const jet *j, const leg *l, double p[4]) {
    const double minus = (l->mass2 + square(l->kx) + square(l->ky)) / l->plus;
    const packed whole = (l->plus * j->plus + minus * j->minus) + (l->kx * j->x + l->ky * j->y);
    memcpy(p, &whole, sizeof whole);
}

/* The momentum of one leg of a member's jet. */
INLINE vec4 momentum_of(const member *m, const lorentz *frame, const leg *l) {
    jet j;
    double p[4];
    set_jet(&j, m, frame);
    store_momentum(&j, l, p);
    return vec4_of(p);
}

#endif
