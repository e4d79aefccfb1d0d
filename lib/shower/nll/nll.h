/* What the files of the NLL shower share. Each parton is one leg, with t = (1 - z) |q^2 - m^2|.
 *
 * The set that recoils is all that goes out of a decay or a scattering. Between two beams it is the
 * hard process's own outgoing particles with what they radiate; the beams' radiation lies beside
 * it. */
#ifndef SHOWER_NLL_NLL_H
#define SHOWER_NLL_NLL_H

#include "base/fours.h"
#include "shower/backward/densities.h"
#include "shower/candidates.h"
#include "shower/maps/maps.h"
#include "shower/ordering.h"

/* Trials reach to this many times a leg's `reach`. Beyond lies 0.2% of one unit of rapidity. */
#define TAIL 128

enum {
    /* In the `kind` of a forward class: the steepness of its two sides. */
    MOST_WIDE_STEPS = 7,
    MOST_NARROW_STEPS = 2,
    WIDE_STEP = FIRST_OWN_BIT,
    NARROW_STEP = WIDE_STEP * (MOST_WIDE_STEPS + 1),
    STEP_BITS = 7,
    /* In that of a backward class. */
    IN_SCATTERING = FIRST_OWN_BIT,
    SHARES_COST = 2 * FIRST_OWN_BIT
};

typedef struct incoming_class {
    backward_class is;
    double lowest_y; /* of logit z. z > x, or with a shared cost z > x0 x1 */
} incoming_class;

/* One end of a dipole. */
typedef struct pole {
    vec4 p;
    double mass2;
    double radiates; /* 1; or 0 if it is at rest in the set, and its partner takes its share too */
} pole;

/* A partner in its leg's light-cone frame, over its energy. */
typedef struct partner_view {
    double plus, minus, pt2, radiates;
    double steepness; /* with which the weight falls beyond it */
} partner_view;

/* What its trials need of a leg. It radiates half toward each view; only an octet's differ. */
typedef struct faced_leg {
    double plus, minus, mass2, mass; /* the last is the set's */
    double excess;                   /* the most that its weight exceeds that of a fast leg */
    partner_view views[2];
} faced_leg;

/* And of a channel. A flag is 0 or 1. */
typedef struct channel_numbers {
    double mass2[2], cutoff2, least_pt2, keeps, is_gluon;
} channel_numbers;

typedef struct nll_leg {
    leg is;
    pole at;
    branching candidate;
    const species *species;
    const parton *from; /* of the hard event, or NULL */
    double tint;        /* the larger colour factor of its chain, over its own */
    double logit;       /* if it comes in: of its x */
    double depth2;      /* of its candidate: the e^2 in 1 / (1 - e cos(phi)) */
    uint32_t partner[SIDES];
    uint32_t chain_end[2]; /* the triplets that its colour and its anticolour lead to; or NONE */
    uint32_t next;         /* in its list */
    uint32_t entry;
    uint32_t lanes[2]; /* where it is `faced`, by mecs_partners */
    map_kind kind;
    uint8_t sides[2]; /* of its two views */
    bool branches;
    bool is_tinted; /* its chain has a rule for the colour factor; if not, `tint` is 1 */
} nll_leg;

typedef struct leg_list {
    uint32_t first, last;
} leg_list;

typedef struct nll_system {
    pole set;      /* its total. In a scattering, the vector at rest that stands for it */
    lorentz moved; /* all that it has been through, if it `has_decays` */
    double drift2; /* the square of its speed since all the legs last drew */
    uint32_t first_leg;
    contest contest;
    leg_list members, others;      /* outgoing: of the set, and beside it */
    bool has_decays, is_displaced; /* the second: a move of the set has been postponed */
} nll_system;

/* A branching that a leg is to make, if it passes its last veto and still fits. */
typedef struct attempt {
    branching is;
    uint32_t leg;
    bool done;
} attempt;

/* Where that puts the daughters. */
typedef struct placed_attempt {
    double plus, minus, set_plus; /* as in a map_start */
    map_point at;
    vec4 plus_axis, minus_axis, across; /* the last is the unit vector of j's p_T */
} placed_attempt;

typedef FOUR(placed_attempt) placed_attempts;
typedef FOUR(faced_leg) faced_legs;

typedef struct nll {
    const context *run;
    veto_loop *loop;
    leg_pool legs;
    pdf_ratios pdf;
    candidate_list candidates;
    ARRAY(nll_system) systems; /* in the order of the batch's */
    system_list running;
    ARRAY(attempt) attempts; /* of one step: at most one for a system */
    ARRAY(uint32_t) unfaced; /* the legs that must draw again */
    double colour[2];        /* of one end of a triplet and of a gluon, once `knows_colour` */
    double tints[2];         /* the larger of those over each; or 1 */
    bool knows_colour, has_charge_partners; /* the second: some kernel does */
    bool has_others;                        /* channels that no matrix element describes */
    ARRAY(channel_numbers) numbers;         /* of the model's channels */
    ARRAY(faced_legs) faced;                /* those of this step */
    /* For each trial of a block: the share of its first view, and the depth^2 of each. */
    double first_share[BLOCK], depth2[2][BLOCK];
    draws draws;
} nll;

INLINE nll_leg *nll_leg_at(const nll *s, uint32_t index) {
    return (nll_leg *)(void *)s->legs.at + index;
}

INLINE nll_system *own_system(const nll *s, const radiating_system *system) {
    return &s->systems.at[system->index];
}

/* The x of an incoming leg. */
INLINE double share_of_beam(const nll_leg *l) {
    return l->from->x * l->at.p.e / l->from->p.e;
}

INLINE bool comes_in(const nll_leg *l) {
    return l->kind == INCOMING;
}

/* Completes a leg whose species, tags, mass and kind are set. The tags of an incoming quark are
 * crossed.
 */
INLINE void complete_leg(nll_leg *l) {
    l->sides[0] = (l->is.colour[0] == 0) & (l->is.colour[1] != 0);
    l->sides[1] = l->is.colour[1] != 0;
    l->at.mass2 = l->is.mass2;
    l->branches =
        (l->species->count[comes_in(l) ? SPACELIKE : TIMELIKE] > 0) & (l->at.radiates > 0);
}

/* The lane of a leg in `faced`. It points to the leg's plus part. */
INLINE const double *faced_lane(const nll *s, const nll_leg *l, mecs_partners by) {
    return s->faced.at[l->lanes[by] / VECTOR].of[0] + l->lanes[by] % VECTOR;
}

/* The P M of an incoming leg: no t of its branchings lies above that times (1 - z) / z. */
INLINE double backward_reach(const nll_leg *l, double plus) {
    const radiating_system *system = l->is.system;
    const double mass = system->state->mass,
                 reach = plus * (system->state->incoming == 1 ? larger(plus, mass) : mass);
    return l->is.line >= 0 ? larger(reach, system->born->q2) : reach;
}

/* After a corrected emission, what two beams made is brought back to its Born rapidity. */
INLINE bool shares_cost(const mecs_model *model, const nll_leg *l) {
    return l->is.line >= 0 && l->is.system->state->incoming == 2 &&
           model->is.soft != MECS_SOFT_NONE;
}

/* The branching that a process's matrix element describes. */
INLINE bool is_first_order(const branching *b) {
    return b->line >= 0 && b->channel->role != NO_ROLE;
}

/* One that has its density from there, or from a provider. */
INLINE bool is_exact(const mecs_model *model, const branching *b) {
    return b->is_hard || (is_first_order(b) && model->is.soft != MECS_SOFT_NONE);
}

/* Or else one that has it from an eikonal. */
INLINE bool is_soft(const mecs_model *model, const branching *b) {
    return b->channel->keeps && !is_exact(model, b);
}

/* Another leg of the same system, or THE_SOURCE. */
INLINE const pole *pole_of(const nll *s, const nll_system *own, uint32_t index) {
    return index != THE_SOURCE ? &nll_leg_at(s, index)->at : &own->set;
}

/* Drops a leg's candidate. It will draw another below t. There must be room in `unfaced`. */
INLINE void draw_again(nll *s, nll_leg *l, double t) {
    l->is.candidate = NONE;
    l->is.t = l->is.after_hard && s->has_others ? t : smaller(t, l->is.limit2);
    s->unfaced.at[s->unfaced.count] = l->is.index;
    s->unfaced.count += l->branches;
}

INLINE void append_leg(const nll *s, leg_list *list, nll_leg *l) {
    *(list->first == NONE ? &list->first : &nll_leg_at(s, list->last)->next) = l->is.index;
    list->last = l->is.index;
    l->next = NONE;
}

/* density.c */

extern const evolution mecs_nll_forward, mecs_nll_backward;

/* facing.c */

/* Queues the legs that must draw again, with the momenta as they now are. */
mecs_status mecs_queue_unfaced(nll *s);

/* colour.c */

mecs_status mecs_find_colour_factors(nll *s);

/* Sets `chain_end` along the chain of this leg. */
void mecs_label_chain(const nll *s, uint32_t index);

/* Gives two daughters their partners. The first still has those of their parent. */
void mecs_link_daughters(const nll *s, nll_leg *const daughters[2], const branching *b);

/* attempt.c */

/* Places up to BLOCK attempts, and sets `done` if they pass their last veto. */
mecs_status mecs_try_branchings(nll *s, attempt *all, size_t count, placed_attempts *placed);

/* branch.c */

/* Carries out branchings, each in its own system, and has the legs that they bear on draw again.
 * One that is not `done` has changed nothing. */
mecs_status mecs_nll_branch(nll *s, attempt *all, size_t count);

void mecs_transform_outgoing(const nll *s, nll_system *own, const lorentz *by);

/* Brings a decay back to rest. */
void mecs_settle_set(const nll *s, const radiating_system *system);

/* finish.c */

/* Turns heavy quarks into gluons, and gives the final momenta. */
mecs_status mecs_nll_finish(nll *s, radiating_system *system);
void mecs_nll_write(const void *self, const radiating_system *system, record *to);

/* first_order.c */

extern const first_order_map mecs_nll_first_order;

#endif
