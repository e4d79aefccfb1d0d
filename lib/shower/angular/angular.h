/* What the files of the angular-ordered shower share. */
#ifndef SHOWER_ANGULAR_ANGULAR_H
#define SHOWER_ANGULAR_ANGULAR_H

#include "shower/backward/densities.h"
#include "shower/jets/coherence.h"

typedef struct angular_leg {
    jet_leg jet;
    /* Of an incoming leg. */
    double x, logit;
    double end_t, end_x;  /* where its Born line changed its kind, if end_t is not 0 */
    uint32_t column;      /* of its densities */
    uint32_t next_column; /* if its latest trial is accepted */
    double next_logit;    /* likewise */
    pdf_view view;
    bool is_ghost; /* it goes on from there as the Born line, and makes no partons */
} angular_leg;

/* The highest hat that the legs of a class have needed. One hat serves every lower scale, since
 * nothing but t bounds a branching. A higher one changes no draw. */
typedef struct hat_so_far {
    const hat *hat;         /* it belongs to the cache */
    double lowest, highest; /* t; 0 until a leg has needed the class */
} hat_so_far;

typedef struct angular {
    jets jets;
    hat_so_far *forward; /* by species, and by whether a leg `is_emitted` */
    hat_so_far (*backward)[PARTONS][GROUPS_OF_X]; /* by view, species and x; with densities only */
    double highest_backward;                      /* of those */
    uint64_t age;                                 /* of the cache, when both were filled */
    system_list racing;
    bool is_in_race; /* only those systems are evolving */
    pdf_ratios pdf;
    /* By system: after a hard emission in an annihilation, the colourless parton's plus over its
     * minus, which fixes its rapidity. */
    ARRAY(double) boson_ratios;
} angular;

extern const evolution mecs_forward_evolution, mecs_backward_evolution;

/* Finds or builds the hat for an outgoing leg, and for those with masses down to `mass2`. */
mecs_status mecs_find_forward_hat(angular *a, const jet_leg *l, const species *of, double mass2,
                                  hat_so_far *made);

/* Queues an incoming leg whose t is set, if it can branch. */
mecs_status mecs_start_backward(angular *a, angular_leg *l, const parton *in, pdf_view view,
                                const species *of);

/* A Born shower races the hard correction's emission, if there is one. Only its partons' own lines
 * can beat that, and only at high t. The rest is held back until they have, and so costs nothing in
 * a shower that is dropped. This runs the races of the `racing` systems, whose legs have been
 * queued with `is_in_race` set. It then queues the held legs of each shower that may stand. */
mecs_status mecs_run_races(angular *a);

INLINE bool is_racing(const radiating_system *system) {
    return system->stage == BORN && system->hard.channel != NULL;
}

INLINE bool has_lost(const angular *a, const radiating_system *system) {
    return is_racing(system) &&
           mecs_hard_emission_wins(a->jets.run->model, system, system->hardest.hardness2);
}

/* The hardness is at most q~ on an incoming line, and q~ / 4 on an outgoing one. */
INLINE bool may_win(const jet_leg *l, direction way) {
    return !l->is_emitted && l->is.t > (way == SPACELIKE ? 1 : 16) * l->is.system->hard.hardness2;
}

/* Queues a leg if it can branch and is not held. That is a coin toss, so it is always stored, and
 * counted if it goes on. */
INLINE void queue_or_hold(angular *a, direction way, jet_leg *l, bool can_branch) {
    queue *q = &a->jets.legs.queues[way];
    if (SELDOM(a->is_in_race) && !may_win(l, way)) {
        l->is_held = can_branch;
        return;
    }
    q->legs.at[q->legs.count] = l->is.index;
    q->legs.count += can_branch;
}

/* Queues an outgoing leg whose t is set, if it can branch. A heavy one has a hat that leaves out
 * the dead cone of its octave in m^2. */
INLINE mecs_status queue_forward(angular *a, jet_leg *l, const species *of) {
    hat_so_far heavy, *found = &a->forward[2 * of->like + l->is_emitted];
    if (SELDOM(l->is.t >= found->highest))
        TRY(mecs_find_forward_hat(a, l, of, 0, found));
    if (SELDOM(l->is.mass2 > found->lowest))
        TRY(mecs_find_forward_hat(a, l, of, power_above(l->is.mass2, MANTISSA_BITS) / 2,
                                  found = &heavy));
    l->is.hat = found->hat;
    l->is.channels = of->channels[TIMELIKE];
    l->lowest_t = found->lowest;
    queue_or_hold(a, TIMELIKE, l, l->is.t > found->lowest);
    return MECS_OK;
}

/* A Born line that has changed its kind would miss the matrix element's harder emissions. This
 * draws them on a ghost, once. If one is the hardest, its system's `hardest_vertex` is NONE. */
mecs_status mecs_evolve_ghosts(angular *a, const system_list *open);

/* Turns each c or b that would leave a beam into a gluon. */
mecs_status mecs_convert_heavy_quarks(angular *a, radiating_system *system);

/* The recoil of a system with incoming partons. False if the jets do not fit. */
bool mecs_recoil_with_beams(angular *a, radiating_system *system);

#endif
