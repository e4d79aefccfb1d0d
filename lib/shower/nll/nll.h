/* What the files of the NLL shower share. Each parton is one leg, with t = (1 - z) |q^2 - m^2|.
 *
 * The set that recoils is all that goes out of a decay or a scattering. Between two beams it is the
 * hard process's own outgoing particles with what they radiate; the beams' radiation lies beside
 * it. */
#ifndef SHOWER_NLL_NLL_H
#define SHOWER_NLL_NLL_H

#include "shower/backward/densities.h"
#include "shower/candidates.h"
#include "shower/nll/maps.h"
#include "shower/ordering.h"

enum {
    CHARGE_SIDE = 2, /* after those of the colour and the anticolour */
    SIDES
};

/* The coupling of an incoming leg is taken at the emission's p_T^2, but at no less than this share
 * of t. */
#define LEAST_SCALE 0.25

/* A partner in its leg's light-cone frame, over its energy. */
typedef struct partner_view {
    double plus, minus, pt2;
    double radiates; /* 1, or 0 if the leg takes its share too */
} partner_view;

typedef struct nll_leg {
    leg is;
    vec4 p;
    map_start start;
    partner_view views[SIDES];
    double
        reach; /* the t at which a soft gluon of its whole energy would pass its furthest partner */
    double excess; /* the most that its weight exceeds that of a fast leg */
    double tint;   /* the larger colour factor of its chain, over its own; or 0 for no such rule */
    double logit;  /* if it comes in: of its x */
    const species *species;
    const parton *from; /* of the hard event, or NULL */
    uint32_t partner[SIDES];
    uint32_t chain_end[2]; /* the triplets that its colour and its anticolour lead to; or NONE */
    uint32_t next;         /* in its list */
    uint32_t entry;
} nll_leg;

typedef struct leg_list {
    uint32_t first, last;
} leg_list;

typedef struct nll_system {
    vec4 set;      /* its total. In a scattering, the vector at rest that stands for it */
    lorentz moved; /* all that it has been through, if it `has_decays` */
    double drift2; /* the square of its speed since all the legs last drew */
    uint32_t first_leg, heap;
    leg_list members, others;      /* outgoing: of the set, and beside it */
    bool has_decays, is_displaced; /* the second: a move of the set has been postponed */
} nll_system;

typedef struct nll {
    const context *run;
    veto_loop *loop;
    leg_pool legs;
    cache hats;
    pdf_ratios pdf;
    candidate_list candidates;
    ARRAY(nll_system) systems; /* in the order of the batch's */
    system_list running;
    double colour[2]; /* of one end of a triplet and of a gluon, once `knows_colour` */
    bool knows_colour;
} nll;

INLINE nll_leg *nll_leg_at(const nll *s, uint32_t index) {
    return (nll_leg *)(void *)s->legs.at + index;
}

INLINE nll_system *own_system(const nll *s, const radiating_system *system) {
    return &s->systems.at[system->index];
}

/* The x of an incoming leg. */
INLINE double share_of_beam(const nll_leg *l) {
    return l->from->x * l->p.e / l->from->p.e;
}

/* Sets a leg's `start` from the momenta as they are. */
INLINE void place_in_set(const nll *s, nll_leg *l) {
    const hard_system *state = l->is.system->state;
    l->start = start_of_map(l->start.kind, l->p, l->is.mass2, own_system(s, l->is.system)->set,
                            state->mass);
    if (state->incoming == 1 && l->start.kind == INCOMING)
        l->start.set[0] = larger(l->start.plus + state->q_plus, 0);
}

INLINE void append_leg(const nll *s, leg_list *list, nll_leg *l) {
    *(list->first == NONE ? &list->first : &nll_leg_at(s, list->last)->next) = l->is.index;
    list->last = l->is.index;
    l->next = NONE;
}

/* density.c */

extern const evolution mecs_nll_forward, mecs_nll_backward;

/* Drops a leg's candidate, and queues it to draw another below t. There must be room. */
mecs_status mecs_draw_again(nll *s, nll_leg *l, double t);

/* The side that radiates, for a uniform u, and the depth e of its 1 / (1 - e cos(phi)). */
int mecs_choose_side(const nll_leg *l, const channel *c, const map_point *at, double u,
                     double *depth);

/* colour.c */

mecs_status mecs_find_colour_factors(nll *s);

/* Sets `chain_end` along the chain of this leg. */
void mecs_label_chain(const nll *s, uint32_t index);

/* Gives two daughters their partners, from their tags and those that their parent had. */
void mecs_link_daughters(const nll *s, nll_leg *const daughters[2], const int32_t tags[2],
                         bool keeps);

/* The momentum and the m^2 of a partner. */
vec4 mecs_partner_momentum(const nll *s, const nll_leg *l, uint32_t partner, double *mass2);

/* The share of the trials toward this side that the masses and the exact colour leave. */
double mecs_exact_share(const nll *s, const nll_leg *l, int side, const branching *b,
                        const vec4 daughters[2]);

/* branch.c */

/* Carries out a branching, and has the legs that it bears on draw again. Or else it sets *done to
 * false and changes nothing: the branching fails its last veto, or no longer fits. */
mecs_status mecs_nll_branch(nll *s, uint32_t index, branching b, bool *done);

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
