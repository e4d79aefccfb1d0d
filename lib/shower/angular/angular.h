/* What the files of the angular-ordered shower share. */
#ifndef SHOWER_ANGULAR_ANGULAR_H
#define SHOWER_ANGULAR_ANGULAR_H

#include "shower/jets/coherence.h"

typedef struct angular_leg {
    jet_leg jet;
    /* Of an incoming leg. */
    double x, logit;
    double end_t, end_x; /* where its Born line changed its kind, if end_t is not 0 */
    uint64_t hat_key;
    uint8_t column; /* of its densities */
    uint8_t top;    /* the class of its first scale */
    pdf_view view;
    bool is_ghost; /* it goes on from there as the Born line, and makes no partons */
} angular_leg;

typedef struct forward_class {
    const hat *hat;         /* it belongs to the cache */
    double lowest, highest; /* t; 0 until a leg has needed the class */
} forward_class;

typedef struct angular {
    jets jets;
    forward_class *forward; /* by species, and by whether a leg `is_emitted` */
    cache hats;
    pdf_ratios pdf;
    /* By system: after a hard emission in an annihilation, the colourless parton's plus over its
     * minus, which fixes its rapidity. */
    ARRAY(double) boson_ratios;
} angular;

extern const evolution mecs_forward_evolution, mecs_backward_evolution;

/* Each queues a leg of this species whose t is set, if it can branch. */
mecs_status mecs_queue_forward(angular *a, jet_leg *l, const species *of);
mecs_status mecs_start_backward(angular *a, angular_leg *l, const parton *in, pdf_view view,
                                const species *of);

/* A Born shower races the hard correction's emission, if there is one. Only its partons' own lines
 * can beat that, and only at high t. The rest is held back until they have, and so costs nothing in
 * a shower that is dropped. The first is called before the legs are queued. The second is called
 * once none is left in a queue, and queues those that were held if the shower may stand. */
void mecs_start_race(const angular *a, const radiating_system *system);
mecs_status mecs_end_race(angular *a, const radiating_system *system);

INLINE bool is_racing(const radiating_system *system) {
    return system->stage == BORN && system->hard.channel != NULL;
}

INLINE bool has_lost(const angular *a, const radiating_system *system) {
    return is_racing(system) &&
           mecs_hard_emission_wins(a->jets.run->model, system, system->hardest.hardness2);
}

INLINE void pass_on_hold(const jet_leg *parent, jet_leg *emitted) {
    emitted->held_below = only_if(parent->held_below > 0, HUGE_VAL);
}

/* Queues a leg if it can branch and is not held. That is a coin toss, so it is always stored, and
 * counted if it goes on. */
INLINE void queue_or_hold(angular *a, direction way, jet_leg *l, bool can_branch) {
    queue *q = &a->jets.legs.queues[way];
    const bool is_free = l->is.t > l->held_below;
    l->is_held = can_branch & !is_free;
    q->legs.at[q->legs.count] = l->is.index;
    q->legs.count += can_branch & is_free;
}

/* A Born line that has changed its kind would miss the matrix element's harder emissions. This
 * draws them on a ghost, once. If one is the hardest, its system's `hardest_vertex` is NONE. */
mecs_status mecs_evolve_ghosts(angular *a, const system_list *open);

/* Turns each c or b that would leave a beam into a gluon. */
mecs_status mecs_convert_heavy_quarks(angular *a, radiating_system *system);

/* The recoil of a system with incoming partons. False if the jets do not fit. */
bool mecs_recoil_with_beams(angular *a, radiating_system *system);

#endif
