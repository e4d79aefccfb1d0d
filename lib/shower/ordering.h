/* The contract that an ordering fulfils. An ordering owns its variables, its legs' state, its
 * kinematics and recoil, and its map to first order. Nothing else asks which one is running.
 *
 * A batch runs in passes (batch.c). In each, every open system makes one attempt at its stage:
 * `evolve` and `reconstruct` act on all of them, and `recoil` then on each. */
#ifndef SHOWER_ORDERING_H
#define SHOWER_ORDERING_H

#include "shower/first_order.h"
#include "shower/record.h"
#include "shower/veto_loop.h"

/* `self` is the ordering's own state, of `state_size` bytes, one for each shower. */
typedef struct ordering {
    const char *name;                        /* stands in messages */
    double alpha_s, initial_alpha_s, cutoff; /* its defaults, from bench/fit.c */
    size_t events_at_once; /* enough to fill a block of trials, and few enough for the cache */
    const evolution *evolutions[2]; /* by direction; no spacelike one means no incoming partons */
    const first_order_map *first_order;
    /* It has the maps of shower/maps, and so makes a provider's emission itself. Any other ordering
     * starts from the state that holds it. */
    bool has_the_maps;

    size_t state_size;
    /* Sets up a zeroed state. `release` must take it even if this fails. */
    mecs_status (*prepare)(void *self, const context *run, veto_loop *loop);
    void (*release)(void *self);
    /* Forgets the last batch, and makes room for one of this many systems. */
    mecs_status (*begin)(void *self, size_t systems);

    /* Showers each system that is evolving, and gives each at EMIT its `hard` emission. An ordering
     * that recoils at every branching leaves a system SHOWERED. If its first emission is its
     * hardest, it may also move one from BORN to EMIT, as mecs_hard_emission_wins says. */
    mecs_status (*evolve)(void *self, const system_list *open);
    /* Builds momenta, now that the matching has oriented each system's `hardest`. */
    void (*reconstruct)(void *self, const system_list *open);
    /* Restores the momentum of a system that is not yet SHOWERED. False asks for a new attempt. */
    bool (*recoil)(void *self, radiating_system *system);
    /* After EMIT: changes `after`, a copy of the system's state, to the state with the emission.
     * Its partons go to `partons`, without their partners. */
    void (*adopt)(void *self, radiating_system *system, hard_system *after, parton *partons);
    /* Writes the partons of a SHOWERED system: `products` outgoing ones, and those that come in. */
    void (*write)(const void *self, const radiating_system *system, record *to);
} ordering;

/* A provider weighs a shower's own first emission if it can, and otherwise gives a hard one. */
INLINE bool uses_providers(const mecs_model *model) {
    return model->ordering->has_the_maps ? model->is.soft != MECS_SOFT_NONE
                                         : model->is.hard != MECS_HARD_NONE;
}

/* NULL for a number that names none. */
const ordering *mecs_find_ordering(mecs_ordering which);

#endif
