/* What every branching does to the records: a new leg, colour, and the history. */
#ifndef SHOWER_BRANCH_H
#define SHOWER_BRANCH_H

#include "shower/state.h"

mecs_status mecs_make_room(mecs_shower *s, size_t more);

/* Makes room for this many more branchings, each with a leg, a note, and two places in a queue. */
INLINE mecs_status make_room(mecs_shower *s, size_t more) {
    if (s->room < more)
        TRY(mecs_make_room(s, more));
    s->room -= more;
    return MECS_OK;
}

INLINE void enqueue(mecs_shower *s, evolution way, const leg *l) {
    queue *q = &s->queues[way];
    q->legs.at[q->legs.count++] = l->index;
}

/* Clears what a subsystem's last attempt at its stage has left. */
INLINE void forget_attempt(mecs_shower *s, subsystem *system) {
    system->products = system->count - system->incoming;
    system->hardest.hardness2 = 0;
    system->first_note = system->last_note = system->hard_note;
    if (system->hard_note != NONE)
        s->notes.at[system->hard_note].next = NONE;
}

/* A leg with no scale and no jet yet. There must be room. */
INLINE leg *new_leg(mecs_shower *s, uint32_t system, int32_t id, double mass2) {
    const subsystem *of = &s->systems.at[system];
    leg *l = &s->legs.at[s->legs.count];
    l->index = (uint32_t)s->legs.count++;
    l->stream = new_stream(s, of);
    l->t = l->hardest2 = l->kx = l->ky = 0;
    l->enhancement = s->enhancement;
    l->mass2 = l->q2 = mass2;
    l->limit2 = of->limit2;
    l->one_sided = HUGE_VAL;
    l->plus = 1;
    l->system = system;
    l->next = l->last = NONE;
    l->id = id;
    l->origin = 0;
    l->line = -1;
    l->side = 0;
    l->is_resonance = false;
    l->after_hard = of->stage == AFTER;
    return l;
}

/* The leg on which a member starts. */
INLINE leg *leg_of_member(mecs_shower *s, uint32_t system, const member *m) {
    leg *l = new_leg(s, system, m->id, m->mass2);
    l->colour[0] = m->colour[0];
    l->colour[1] = m->colour[1];
    l->origin = (int16_t)(m->particle + 1);
    l->is_resonance = m->child != NONE;
    l->conjugate = m->conjugate;
    return l;
}

/* Shares out a parent's tags. `first` may be the parent's own. */
INLINE void split_colour(slot *event, const choice *c, const int32_t parent[2], int32_t first[2],
                         int32_t second[2]) {
    const int32_t tags[] = {[NO_TAG] = 0,
                            [PARENT_COLOUR] = parent[0],
                            [PARENT_ANTICOLOUR] = parent[1],
                            [NEW_TAG] = ++event->last_tag};
    for (int k = 0; k < 2; k++) {
        first[k] = tags[c->channel->tags[c->side][0][k]];
        second[k] = tags[c->channel->tags[c->side][1][k]];
    }
}

/* A branching as hosts see it. */
mecs_branching mecs_describe_branching(const mecs_shower *s, const leg *l, const choice *c,
                                       mecs_branching_kind kind);

/* Adds to the history, if one is kept, and returns the note or NONE. There must be room. */
uint32_t mecs_note_branching(mecs_shower *s, const leg *l, const choice *c,
                             mecs_branching_kind kind, uint32_t previous);

/* Counts a branching, and keeps the records of the hardest on its line and in its subsystem. */
INLINE mecs_status record_branching(mecs_shower *s, leg *l, const choice *c) {
    subsystem *system = system_of(s, l);
    s->counts[MECS_COUNT_EMISSIONS]++;
    if ((l->origin != 0) & (c->channel->role != NO_ROLE) & (c->hardness2 > l->hardest2)) {
        l->hardest2 = c->hardness2;
        if (c->hardness2 > system->hardest.hardness2) {
            system->hardest = *c;
            system->hardest_line = l->line;
            system->hardest_branching = (uint32_t)s->branchings.count;
        }
    }
    if (++system->products > MOST_PARTONS)
        return FAIL(s->error, MECS_ERROR_LIMIT,
                    "the shower has more than the limit of %d partons: raise the cutoff",
                    MOST_PARTONS);
    return MECS_OK;
}

/* Splits a leg in a jet, and sets the emitted one. There must be room. */
INLINE mecs_status split_leg(mecs_shower *s, leg *l, const choice *c, preserved kind,
                             leg **emitted) {
    const channel *via = c->channel;
    TRY(record_branching(s, l, c));
    leg *e = *emitted = new_leg(s, l->system, via->id[1], via->mass2[1]);
    if (s->is.history)
        l->last = e->last = mecs_note_branching(
            s, l, c, kind == IS_SPACELIKE ? MECS_SPACELIKE : MECS_TIMELIKE, l->last);
    split_colour(&s->slots[system_of(s, l)->slot], c, l->colour, l->colour, e->colour);
    const double q2 = l->mass2 + c->offshell;
    if (!via->keeps) {
        l->id = via->id[0];
        l->mass2 = l->q2 = via->mass2[0];
        l->one_sided = HUGE_VAL;
        l->enhancement = s->enhancement;
        l->origin = 0;
        l->line = -1;
    }
    e->next = l->next;
    l->next = e->index;
    s->branchings.at[s->branchings.count++] =
        (branching){.z = c->z,
                    .z_bar = c->z_bar,
                    .turn = c->turn,
                    .invariant = kind == KEEPS_MASS ? q2 : q2 - l->mass2 - e->mass2,
                    .pt2 = kind == KEEPS_MASS ? c->extra : c->hardness2,
                    .leg = l->index,
                    .emitted = l->next,
                    .kind = kind};
    return MECS_OK;
}

#endif
