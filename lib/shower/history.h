/* The branchings of a batch as hosts see them, in one list for each system. */
#ifndef SHOWER_HISTORY_H
#define SHOWER_HISTORY_H

#include "shower/leg.h"

typedef struct history_entry {
    mecs_branching is;
    uint32_t next;     /* of its system */
    uint32_t previous; /* the one that made its leg */
    int32_t number;    /* in its event's history, once that is written; or -1 if it is forgotten */
} history_entry;

typedef struct history {
    ARRAY(history_entry) entries;
} history;

mecs_branching mecs_describe_branching(const leg *l, const branching *b, mecs_branching_kind kind);

/* Adds to the history that the context holds. *entry is the one that made the leg, or NONE, and is
 * set to the new one. */
mecs_status mecs_add_to_history(const context *run, const leg *l, const branching *b,
                                mecs_branching_kind kind, uint32_t *entry);

/* The same with a copy, so that the caller's `b` can stay in registers. */
INLINE mecs_status add_to_history(const context *run, const leg *l, const branching *b,
                                  mecs_branching_kind kind, uint32_t *entry) {
    const branching copy = *b;
    return mecs_add_to_history(run, l, &copy, kind, entry);
}

/* Removes the branchings on the line of a hard particle, and all that descend from them. */
void mecs_forget_line(history *h, radiating_system *system, int32_t origin);

size_t mecs_history_length(const history *h, const radiating_system *system);

/* Appends a system's branchings to an event's, which have room. */
void mecs_write_history(history *h, const radiating_system *system, mecs_event *out);

/* Clears what a system's last attempt at its stage has left. */
INLINE void forget_attempt(const context *run, radiating_system *system) {
    system->products = system->state->count - system->state->incoming;
    system->hardest.hardness2 = system->hardest_other2 = 0;
    system->is_outdated = false;
    system->first_entry = system->last_entry = system->hard_entry;
    if (system->hard_entry != NONE)
        run->history->entries.at[system->hard_entry].next = NONE;
}

#endif
