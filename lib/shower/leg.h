/* A leg is what the veto loop evolves: a parton, or the end of a dipole. An ordering keeps its legs
 * in a pool of its own, as structs that start with a `leg` and go on with its own state. */
#ifndef SHOWER_LEG_H
#define SHOWER_LEG_H

#include "shower/system.h"
#include "veto/hat.h"

enum {
    MOST_PARTONS = 100000 /* from one system */
};

/* A parton's partners are on its side 0 for the colour, 1 for the anticolour, and this one. */
enum {
    CHARGE_SIDE = 2,
    SIDES
};

/* What a proposal reads comes first, and what the record takes comes last. */
typedef struct leg {
    mecs_stream stream;
    const hat *hat;
    const channel *channels; /* in the order of the hat's */
    double t;                /* the next trial lies below this */
    double enhancement;      /* on the hat */
    radiating_system *system;
    double limit2;      /* of the hardness */
    double hardest2;    /* so far, on the line of a hard particle; infinite off those */
    uint32_t index;     /* in its pool */
    uint32_t candidate; /* its next branching, if legs compete; or NONE */
    int16_t origin;     /* the hard particle whose line it is on, from 1; or 0 */
    int8_t line;        /* the Born line that it is, while a matrix element corrects it; or -1 */
    bool is_resonance, after_hard;
    bool awaits; /* its system's `placed` emission */
    int32_t id, colour[2];
    double mass2;
} leg;

/* The legs that wait for their next trial, first in, first out. */
typedef struct queue {
    ARRAY(uint32_t) legs;
    size_t head;
} queue;

/* Zeroed but for `size`, it is empty. Making room may move the legs. */
typedef struct leg_pool {
    size_t size; /* of one leg, with its ordering's state */
    char *at;
    size_t count, capacity;
    size_t room;     /* for at least this many more branchings */
    queue queues[2]; /* by direction */
} leg_pool;

mecs_status mecs_grow_pool(leg_pool *pool, const context *run, size_t more);
void mecs_free_pool(leg_pool *pool, const mecs_allocator *allocator);

INLINE void empty_pool(leg_pool *pool) {
    pool->count = 0;
    for (direction way = TIMELIKE; way <= SPACELIKE; way++)
        pool->queues[way].legs.count = pool->queues[way].head = 0;
}

/* Makes room for this many more branchings, each with a new leg and two places in a queue. */
INLINE mecs_status make_room(leg_pool *pool, const context *run, size_t more) {
    if (pool->room < more)
        TRY(mecs_grow_pool(pool, run, more));
    pool->room -= more;
    return MECS_OK;
}

INLINE void *leg_at(const leg_pool *pool, uint32_t index) {
    return pool->at + index * pool->size;
}

INLINE void enqueue(leg_pool *pool, direction way, const leg *l) {
    queue *q = &pool->queues[way];
    q->legs.at[q->legs.count++] = l->index;
}

/* A leg with no scale and no colour yet. There must be room. */
INLINE leg *new_leg(leg_pool *pool, const mecs_model *model, radiating_system *system, int32_t id,
                    double mass2) {
    leg *l = leg_at(pool, (uint32_t)pool->count);
    l->index = (uint32_t)pool->count++;
    l->stream = new_stream(system);
    l->t = 0;
    l->hardest2 = HUGE_VAL;
    l->enhancement = model->enhancement;
    l->system = system;
    l->mass2 = mass2;
    l->limit2 = limit2_of(system);
    l->id = id;
    l->origin = 0;
    l->line = -1;
    l->is_resonance = false;
    l->after_hard = system->stage != BORN;
    l->awaits = false;
    return l;
}

/* The leg on which a parton starts. */
INLINE leg *leg_of_parton(leg_pool *pool, const mecs_model *model, radiating_system *system,
                          const parton *p) {
    leg *l = new_leg(pool, model, system, p->id, p->mass2);
    l->hardest2 = 0;
    l->colour[0] = p->colour[0];
    l->colour[1] = p->colour[1];
    l->origin = (int16_t)(p->particle + 1);
    l->is_resonance = p->decay != 0;
    l->limit2 = p->limit2 > 0 ? p->limit2 : l->limit2;
    return l;
}

/* Puts a leg under the soft correction. */
INLINE void make_born_line(leg *l, int line) {
    l->line = (int8_t)line;
    l->enhancement = l->system->enhancement[line];
}

/* Whether a leg may take a trial that lies in phase space. The hard correction limits only what
 * competed with it: a photon does so only with a border. A resonance must live to decay. */
INLINE bool allows(const leg *l, const channel *c, double hardness2) {
    if (SELDOM(l->is_resonance) && !c->keeps)
        return false;
    if (SELDOM(c->role == NO_ROLE))
        return (hardness2 < l->limit2 || l->after_hard) && hardness2 < l->system->others_limit2;
    return hardness2 < l->limit2;
}

/* Of a pair, the daughter next to the partner in colour is the emitted one. Returns whether that is
 * the channel's first. */
INLINE bool is_swapped(const branching *b, direction way) {
    return is_pair(b->channel, way) && b->side == 0;
}

typedef uint32_t four_labels __attribute__((vector_size(4 * sizeof(uint32_t))));

/* Hands something that goes with a colour line to the daughters, as [daughter][side]. One has the
 * parent's, a new line has `fresh`, and a side with no line has 0. */
INLINE four_labels follow_flow(const branching *b, const uint32_t parent[2], four_labels fresh) {
    const colour_flow *flow = &b->channel->flow[b->side];
    four_labels kept, is_new;
    memcpy(&kept, flow->from_parent, sizeof kept);
    memcpy(&is_new, flow->is_new, sizeof is_new);
    uint64_t both = 0;
    memcpy(&both, parent, sizeof both);
    typedef uint64_t two_pairs __attribute__((vector_size(sizeof kept)));
    return (kept & (four_labels)(two_pairs){both, both}) | (is_new & fresh);
}

INLINE void store_labels(four_labels made, void *first, void *second) {
    memcpy(first, &made, sizeof made / 2);
    memcpy(second, (const char *)&made + sizeof made / 2, sizeof made / 2);
}

/* Shares out a parent's tags. `first` may be the parent's own. */
INLINE void split_colour(event_state *event, const branching *b, const int32_t parent[2],
                         int32_t first[2], int32_t second[2]) {
    const uint32_t tag = (uint32_t)++event->last_tag;
    store_labels(follow_flow(b, (const uint32_t *)parent, (four_labels){tag, tag, tag, tag}), first,
                 second);
}

/* Keeps the records of the hardest branching on a line and in its system. Returns whether this one
 * is now the system's. */
INLINE bool raise_hardest(leg *l, const branching *b) {
    radiating_system *system = l->system;
    if (SELDOM(b->channel->role == NO_ROLE)) {
        system->hardest_other2 = larger(b->hardness2, system->hardest_other2);
        return false;
    }
    /* Positive doubles rise with their bits, and GCC compares those with no branch. */
    const uint64_t own = bits_of(b->hardness2) & -(uint64_t)(l->origin != 0),
                   before = bits_of(l->hardest2), highest = bits_of(system->hardest.hardness2);
    l->hardest2 = from_bits(own > before ? own : before);
    if (own <= (before > highest ? before : highest))
        return false;
    keep_branching(&system->hardest, b);
    return true;
}

INLINE mecs_status count_branching(const context *run, radiating_system *system) {
    run->counts[MECS_COUNT_EMISSIONS]++;
    if (++system->products > MOST_PARTONS)
        return FAIL(run->error, MECS_ERROR_LIMIT,
                    "the shower has more than the limit of %d partons: raise the cutoff",
                    MOST_PARTONS);
    return MECS_OK;
}

#endif
