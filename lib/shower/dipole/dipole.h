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

typedef struct cascade_parton {
    parton is;
    const species *species;
    uint32_t spectator[SIDES], end[SIDES]; /* by side: places in the cascade's list, and legs */
    uint32_t next;                         /* of its system */
    uint32_t entry;                        /* its latest in the history */
    bool to_source[SIDES]; /* its partner is the particle that decays, and not its spectator */
} cascade_parton;

/* The leg of the cascade. */
typedef struct dipole_end {
    leg is;
    waiting_trial trial;
    double largest_w2; /* for which that holds, or its having none; 0 until it has drawn */
    uint32_t parton;
    uint8_t side;
} dipole_end;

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
    ARRAY(cascade_system) systems; /* in the order of the batch's */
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

INLINE const cascade_parton *spectator_of_end(const cascade *c, const dipole_end *end) {
    return &c->partons.at[c->partons.at[end->parton].spectator[end->side]];
}

INLINE bool is_to_source(const cascade *c, const dipole_end *end) {
    return c->partons.at[end->parton].to_source[end->side];
}

INLINE void drop_trial(dipole_end *end) {
    end->is.candidate = NONE;
    end->largest_w2 = 0;
}

/* The Born lines last until the first emission that a matrix element describes. */
INLINE void check_born_line(const cascade *c, dipole_end *end) {
    if (end->is.line >= 0 &&
        (end->is.system->hardest.hardness2 > 0 || c->partons.at[end->parton].is.particle < 0)) {
        end->is.line = -1;
        end->is.enhancement = c->jets.run->model->enhancement;
    }
}

/* W^2, or 0 if that is lost in the rounding. */
INLINE double dipole_mass2(const cascade_parton *own, const cascade_parton *spectator) {
    packed two[2];
    memcpy(&two[0], &own->is.p, sizeof *two);
    memcpy(&two[1], &spectator->is.p, sizeof *two);
    const packed squares = (two[0] + two[1]) * (two[0] + two[1]);
    const double w2 = (squares[3] - squares[2]) - (squares[0] + squares[1]);
    return w2 > least_mass_share * squares[3] ? w2 : 0;
}

INLINE size_t ends_to_review(const cascade *c, const radiating_system *system) {
    return (size_t)SIDES *
           (c->systems.at[system->index].has_one_way_ends ? system->products + 3 : 3);
}

/* cascade.c */

extern const evolution mecs_dipole_evolution;

/* ends.c */

/* Gives the ends of a system's partons their first trials, below t. */
mecs_status mecs_start_ends(cascade *c, radiating_system *system, double t);

/* After a branching at t has moved these partons: the ends whose trials no longer suit their
 * dipoles draw again. There must be room for as many branchings as `ends_to_review` says. */
mecs_status mecs_review_ends(cascade *c, radiating_system *system, const uint32_t moved[3],
                             double t);

/* Makes the trials of those ends their candidates. */
mecs_status mecs_offer_ends(cascade *c);

/* density.c: the `weigh`, `range` and `bound` of the evolution. */

mecs_status mecs_weigh_dipoles(void *self, trials *t);
void mecs_dipole_range(const mecs_model *model, const leg_class *of, const double t[2],
                       double y[2]);
void mecs_dipole_bound(const mecs_model *model, const leg_class *of, const channel *c,
                       const points_at_t *at, trial_bounds *bounds);

/* recoil.c */

typedef struct radiated {
    vec4 daughters[2], spectator;
} radiated;

typedef FOUR(radiated) radiated_four;

/* Finds the momenta after these trials, which have been accepted. */
mecs_status mecs_radiate(cascade *c, const trials *t, const uint8_t *which, size_t count,
                         radiated_four *made);

/* first_order.c */

extern const first_order_map mecs_dipole_first_order;

#endif
