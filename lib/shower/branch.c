#include "shower/branch.h"

mecs_branching mecs_describe_branching(const mecs_shower *s, const leg *l, const choice *c,
                                       mecs_branching_kind kind) {
    const subsystem *system = system_of(s, l);
    const int32_t goes_on = c->channel->keeps ? l->id : c->channel->id[0];
    const bool backward =
        kind == MECS_SPACELIKE || (kind == MECS_HARD && l->line < (int)system->incoming);
    return (mecs_branching){.event = l->stream.event,
                            .t = kind == MECS_HARD ? c->hardness2 : c->t,
                            .z = c->z,
                            .pt = sqrt(c->hardness2),
                            .y = {c->y[0], c->y[1]},
                            .id = backward ? goes_on : l->id,
                            .daughters = {backward ? l->id : goes_on, c->channel->id[1]},
                            .line = l->origin,
                            .kind = kind};
}

uint32_t mecs_note_branching(mecs_shower *s, const leg *l, const choice *c,
                             mecs_branching_kind kind, uint32_t previous) {
    subsystem *system = system_of(s, l);
    if (!s->is.history)
        return NONE;
    const uint32_t index = (uint32_t)s->notes.count++;
    const mecs_branching is =
        mecs_describe_branching(s, l, c, system->stage == EMIT ? MECS_HARD : kind);
    s->notes.at[index] = (note){is, NONE, previous != NONE ? previous : system->hard_note, 0};
    *(system->last_note == NONE ? &system->first_note : &s->notes.at[system->last_note].next) =
        index;
    system->last_note = index;
    return index;
}

mecs_status mecs_make_room(mecs_shower *s, size_t more) {
    const size_t room = more + (size_t)4 * BLOCK;
    TRY(ROOM(s, legs, room));
    TRY(ROOM(s, branchings, room));
    TRY(ROOM(s, notes, s->is.history ? room : 0));
    TRY(ROOM(s, queues[TIMELIKE].legs, 2 * room));
    TRY(ROOM(s, queues[SPACELIKE].legs, room));
    s->room = room;
    return MECS_OK;
}
