#include "shower/history.h"

mecs_branching mecs_describe_branching(const leg *l, const branching *b, mecs_branching_kind kind) {
    const int32_t goes_on = b->channel->keeps ? l->id : b->channel->id[0];
    const bool backward =
        kind == MECS_SPACELIKE ||
        (kind == MECS_HARD && direction_of_parton(l->system, l->line) == SPACELIKE);
    kind = b->is_hard ? MECS_HARD : kind;
    return (mecs_branching){.event = l->stream.event,
                            .t = kind == MECS_HARD ? b->hardness2 : b->t,
                            .z = b->z,
                            .pt = sqrt(b->hardness2),
                            .y = {b->y[0], b->y[1]},
                            .id = backward ? goes_on : l->id,
                            .daughters = {backward ? l->id : goes_on, b->channel->id[1]},
                            .line = l->origin,
                            .kind = kind};
}

mecs_status mecs_add_to_history(const context *run, const leg *l, const branching *b,
                                mecs_branching_kind kind, uint32_t *entry) {
    history *h = run->history;
    radiating_system *system = l->system;
    TRY(ROOM(run, h->entries, 1));
    const uint32_t index = (uint32_t)h->entries.count++;
    h->entries.at[index] = (history_entry){mecs_describe_branching(l, b, kind), NONE,
                                           *entry != NONE ? *entry : system->hard_entry, 0};
    if (system->last_entry == NONE)
        system->first_entry = index;
    else
        h->entries.at[system->last_entry].next = index;
    *entry = system->last_entry = index;
    return MECS_OK;
}

void mecs_forget_line(history *h, radiating_system *system, int32_t origin) {
    uint32_t *link = &system->first_entry;
    system->last_entry = NONE;
    while (*link != NONE) {
        history_entry *e = &h->entries.at[*link];
        if (e->previous != NONE ? h->entries.at[e->previous].number < 0 : e->is.line == origin) {
            e->number = -1;
            *link = e->next;
        } else {
            system->last_entry = *link;
            link = &e->next;
        }
    }
}

size_t mecs_history_length(const history *h, const radiating_system *system) {
    size_t length = 0;
    for (uint32_t i = system->first_entry; i != NONE; i = h->entries.at[i].next)
        length++;
    return length;
}

void mecs_write_history(history *h, const radiating_system *system, mecs_event *out) {
    for (uint32_t i = system->first_entry; i != NONE; i = h->entries.at[i].next) {
        history_entry *e = &h->entries.at[i];
        e->is.previous = e->previous != NONE ? h->entries.at[e->previous].number : 0;
        out->history.at[out->history.count++] = e->is;
        e->number = (int32_t)out->history.count;
    }
}
