/* What the files of the dipole cascade share. In a dipole of mass W, one end branches and the other
 * is its spectator. a = 1 - x_own and b = 1 - x_spectator, so a W^2 is twice the product of the
 * emitted parton with the spectator, and b W^2 is the parent's q^2 - m^2. */
#ifndef SHOWER_DIPOLE_DIPOLE_H
#define SHOWER_DIPOLE_DIPOLE_H

#include "base/fours.h"
#include "shower/candidates.h"
#include "shower/first_order.h"
#include "shower/jets/jets.h"
#include "shower/model/kinematics.h"

enum {
    /* In the `kind` of a class. */
    TO_SOURCE = FIRST_OWN_BIT,   /* its ends radiate over the whole plane */
    IS_PLAIN = 2 * FIRST_OWN_BIT /* they do not, and no matrix element replaces their density */
};

/* What the density of a dipole needs of each of its two partons. */
typedef struct dipole_pole {
    vec4 p;
    double mass2;
    double kind; /* 0; or 1 for an octet, and 2 if that is the gluon */
} dipole_pole;

typedef struct cascade_parton {
    dipole_pole at;
    const species *species;
    const parton *from; /* of the hard event, or NULL */
    int32_t id, colour[2];
    /* The other end of its colour line and of its anticolour line, as a place in the cascade's
     * list. No parton has the place 0, which stands for none. */
    uint32_t partner[2];
    uint32_t end[SIDES]; /* its leg on each side, or NONE */
    uint32_t next;       /* of its system */
    uint32_t entry;      /* its latest in the history */
    /* In a system that `has_one_way_ends`: on each side, a spectator that need not face it; or 0.
     * On a colour line, that stands for the particle that decays. */
    uint32_t one_way[SIDES];
} cascade_parton;

/* The leg of the cascade. */
typedef struct dipole_end {
    leg is;
    waiting_trial trial;
    double largest_w2; /* for which that holds, or its having none; 0 until it has drawn */
    uint32_t parton, spectator;
    uint8_t side;
    uint8_t kind; /* of its class */
} dipole_end;

/* What the density needs of a channel. A flag is 0 or 1. */
typedef struct dipole_channel {
    double mass2[2], least_t, keeps, twins, emits_gluon;
} dipole_channel;

typedef struct cascade_system {
    uint32_t first_parton;
    contest contest;
    bool has_one_way_ends; /* it may have an end whose spectator does not face it */
} cascade_system;

/* The squared masses of a trial, in its dipole as that now is. */
typedef struct dipole_masses {
    double w2, own, spectator, daughters[2];
} dipole_masses;

typedef FOUR(dipole_masses) four_dipoles;

typedef struct cascade {
    jets jets;
    leg_pool ends;
    ARRAY(cascade_parton) partons;
    ARRAY(cascade_system) systems;  /* in the order of the batch's */
    ARRAY(dipole_channel) channels; /* in the order of the model's */
    system_list running;
    candidate_list candidates;
    /* For each trial of a block. The share is the emitted parton's, of its parent's light-cone
     * part. */
    four_dipoles masses[BLOCK / VECTOR];
    double share[BLOCK];
    draws draws;
} cascade;

INLINE dipole_end *end_at(const cascade *c, uint32_t index) {
    return (dipole_end *)(void *)c->ends.at + index;
}

/* A colourless parton has an end only if it has a channel for it. */
INLINE bool has_end(const species *of, int side) {
    return side == CHARGE_SIDE ? of->has_partners[MECS_CHARGE_PARTNERS]
                               : of->colour != SINGLET || of->has_partners[MECS_COLOUR_PARTNERS];
}

INLINE void set_particle(cascade_parton *p, const species *of, int32_t id, double mass2) {
    p->at.mass2 = mass2;
    p->at.kind = (of->colour == OCTET) + (id == GLUON);
    p->species = of;
    p->from = NULL;
    p->id = id;
}

/* The `kind` of an end's class. */
INLINE uint8_t kind_of_end(const cascade_parton *p, int side, bool is_born_line) {
    const uint8_t plain = is_born_line ? 0 : IS_PLAIN;
    if (side == CHARGE_SIDE)
        return 1 << MECS_COLOUR_PARTNERS | plain;
    return 1 << MECS_CHARGE_PARTNERS |
           (p->partner[side] == 0 && p->colour[side] != 0 ? TO_SOURCE : plain);
}

/* W^2, or 0 if that is lost in the rounding. */
INLINE double dipole_mass2(vec4 own, vec4 spectator) {
    const vec4 p = sum(own, spectator);
    const double w2 = dot(p, p);
    return w2 > least_mass_share * square(p.e) ? w2 : 0;
}

INLINE size_t ends_to_review(const cascade *c, const radiating_system *system) {
    return (size_t)SIDES *
           (c->systems.at[system->index].has_one_way_ends ? system->products + 3 : 3);
}

/* The first emission settles the competition with the hard correction, since it is the hardest.
 * It `is_described` if its channel has a role. Returns whether the system has left the cascade for
 * the hard emission. */
INLINE bool yields(const mecs_model *model, radiating_system *system, bool is_described, double t) {
    if (system->hard.channel == NULL || system->stage != BORN || system->hardest.hardness2 > 0)
        return false;
    if (mecs_hard_emission_wins(model, system, t)) {
        take_hard(system);
        return true;
    }
    if (is_described)
        system->hard = (branching){0};
    return false;
}

/* cascade.c */

extern const evolution mecs_dipole_evolution;

/* branch.c: the `advance` of the evolution. */

mecs_status mecs_advance_cascade(void *self, trials *t);

/* ends.c */

/* Gives the ends of a system's partons their first trials, below t. */
mecs_status mecs_start_ends(cascade *c, radiating_system *system, double t);

/* After a branching at t on this side has moved these partons: the ends whose trials no longer suit
 * their dipoles draw again. There must be room for as many branchings as `ends_to_review` says. */
mecs_status mecs_review_ends(cascade *c, radiating_system *system, const uint32_t moved[3],
                             int side, double t);

/* Makes the trials of those ends their candidates. */
mecs_status mecs_offer_ends(cascade *c);

/* density.c: the `weigh`, `range` and `bound` of the evolution. */

dipole_channel mecs_dipole_channel(const channel *c);
mecs_status mecs_weigh_dipoles(void *self, trials *t);
void mecs_dipole_range(const mecs_model *model, const leg_class *of, const double t[2],
                       double y[2]);
void mecs_dipole_bound(const mecs_model *model, const leg_class *of, const channel *c,
                       const points_at_t *at, trial_bounds *bounds);

/* recoil.c */

/* The momenta of the two daughters, and then of the spectator. */
typedef struct radiated_four {
    FOUR(vec4) p[3];
} radiated_four;

/* Finds the momenta after these trials, which have been accepted. */
mecs_status mecs_radiate(cascade *c, const trials *t, const uint8_t *which, size_t count,
                         radiated_four *made);

/* first_order.c */

extern const first_order_map mecs_dipole_first_order;

#endif
