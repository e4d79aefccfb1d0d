/* An evolution tells the veto loop what (t, z) mean for one kind of leg. It is the first part of
 * the contract in ordering.h. */
#ifndef SHOWER_EVOLUTION_H
#define SHOWER_EVOLUTION_H

#include "shower/trials.h"

/* The legs that one hat serves. An evolution may extend this struct, as it does a leg. */
typedef struct leg_class {
    const species *species;
    double t[2];  /* the range of the ordering variable */
    double reach; /* if timelike: the largest scale of the legs' surroundings */
    /* A bit for each mecs_partners whose channels they lack, and two that are the evolution's own.
     */
    unsigned kind;
    double least_mass2; /* of its legs */
} leg_class;

enum {
    FIRST_OWN_BIT = 1 << 2,
    KIND_BITS = 4
};

/* Some points at one t. */
typedef struct points_at_t {
    double t;
    size_t count;
    const double *z, *z_bar;
} points_at_t;

/* Bounds on what `weigh` would set at one point, for all the legs of a class. */
typedef struct trial_bounds {
    double scale2;    /* the least */
    double weight;    /* the largest */
    double mass_term; /* the largest */
    bool open;        /* whether any can branch there */
    /* A factor of `weight` that falls where the rest may rise, and so is bounded apart; or 1. */
    double falling;
} trial_bounds;

typedef mecs_status accept_fn(void *self, leg *l, branching *b);

/* `self` is the state of whoever runs the loop. */
typedef struct evolution {
    /* Sets the trials' columns from `scale2` on. It may draw more random numbers from a leg's
     * stream, for an azimuth say, and keep them in the leg. */
    mecs_status (*weigh)(void *self, trials *t);
    /* Acts on an accepted trial, and queues whatever goes on. There is room for one branching. */
    accept_fn *accept;
    /* For the hat: the range of logit z for t between two values, and the bounds within it. */
    void (*range)(const mecs_model *model, const leg_class *of, const double t[2], double y[2]);
    void (*bound)(const mecs_model *model, const leg_class *of, const channel *c,
                  const points_at_t *at, trial_bounds *bounds);
    mecs_branching_kind kind;
    bool harder_twin_leads; /* of two like daughters, daughter 0 has z > 1/2 */
    bool has_fine_hats;     /* twice as fine in t and in z, which pays if it has few classes */
    /* NULL, or what takes the place of advance_legs. It may do without `accept`, or inline it. */
    mecs_status (*advance)(void *self, trials *t);
} evolution;

/* Acts on a round's trials. After a veto, a leg goes on downward from the trial. */
INLINE mecs_status advance_legs(trials *t, leg_pool *pool, direction way, accept_fn *accept,
                                void *self) {
    const size_t count = t->count;
    size_t kept = 0;
    for (size_t k = 0; k < count; k++) {
        leg *l = t->leg[k];
        l->t = t->t[k];
        if (is_accepted(t, k)) {
            branching b = branching_of(t, k);
            kept += t->corrected[k];
            TRY(accept(self, l, &b));
        } else {
            enqueue(pool, way, l);
        }
    }
    t->kept = kept;
    return MECS_OK;
}

/* The first step of a round in which the accepted trials act afterward, all together: queues the
 * others' legs. Lists the accepted ones, and returns how many they are. Each trial is stored in
 * both lists and counted in one, which needs no branch. */
INLINE size_t requeue_vetoed(trials *t, leg_pool *pool, direction way, uint8_t *restrict accepted) {
    queue *q = &pool->queues[way];
    uint32_t *vetoed = q->legs.at + q->legs.count;
    const size_t all = t->count;
    size_t count = 0, kept = 0;
    for (size_t k = 0; k < all; k++) {
        t->leg[k]->t = t->t[k];
        vetoed[k - count] = t->leg[k]->index;
        accepted[count] = (uint8_t)k;
        kept += is_accepted(t, k) & t->corrected[k];
        count += is_accepted(t, k);
    }
    q->legs.count += all - count;
    t->kept = kept;
    return count;
}

/* Builds the hat of a class from its kernels, and keeps it under this key. */
mecs_status mecs_build_hat(const context *run, const evolution *e, const leg_class *of,
                           uint64_t key, const hat **made);

/* Queues a timelike leg that may branch between `lowest` and a quarter of its reach. */
INLINE mecs_status queue_within_reach(const context *run, const evolution *e, leg_pool *pool,
                                      leg *l, const species *of, double lowest, double reach,
                                      unsigned kind) {
    enum {
        SPECIES_BITS = 16
    };
    if (!(smaller(l->t, reach / 4) > lowest) || of->count[TIMELIKE] == 0)
        return MECS_OK;
    const uint64_t power = bits_of(reach) >> MANTISSA_BITS,
                   key =
                       hat_key(FORWARD_HAT, (power << SPECIES_BITS | of->like) << KIND_BITS | kind);
    l->channels = of->channels[TIMELIKE];
    l->hat = cache_find(run->hats, key);
    if (l->hat == NULL) {
        const double top = power_above(reach, MANTISSA_BITS);
        TRY(mecs_build_hat(run, e, &(leg_class){of, {lowest, top / 4}, top, kind, 0}, key,
                           &l->hat));
    }
    enqueue(pool, TIMELIKE, l);
    return MECS_OK;
}

#endif
