/* Makes a new starting state of a system and the first emission that a provider has given it. */
#include "matching/provider/first.h"

#include "shower/history.h"
#include "shower/hook.h"

/* Gives the emitter and the emitted parton their codes, masses and tags. */
static void make_daughters(const radiating_system *system, parton *own, parton *emitted) {
    const branching *b = &system->hard;
    const channel *c = b->channel;
    const int32_t tags[2] = {own->colour[0], own->colour[1]};
    *emitted = (parton){.mass2 = c->mass2[1], .particle = -1, .id = c->id[1]};
    split_colour(system->event, b, tags, own->colour, emitted->colour);
    if (c->keeps)
        return;
    own->id = c->id[0];
    own->mass2 = c->mass2[0];
    if (direction_of_parton(system, b->line) == TIMELIKE)
        own->particle = -1;
}

static mecs_status count_emission(const context *run, radiating_system *system) {
    const branching *b = &system->hard;
    const parton *p = &system->state->partons[b->line];
    const leg l = {.stream = system->stream,
                   .system = system,
                   .id = p->id,
                   .origin = (int16_t)(p->particle + 1)};
    uint32_t entry = NONE;
    const bool comes_in = direction_of_parton(system, b->line) == SPACELIKE;
    if (run->history != NULL)
        TRY(mecs_add_to_history(run, &l, b, comes_in ? MECS_SPACELIKE : MECS_TIMELIKE, &entry));
    return count_branching(run, system);
}

mecs_status mecs_adopt_provided(const context *run, radiating_system *system, hard_system *after,
                                parton *partons) {
    const listing *listed = &system->provided->listed;
    const shape *born = &listed->shape;
    const hard_system *old = system->state;
    const branching *b = &system->hard;
    const bool swapped = is_swapped(b, direction_of_parton(system, b->line));
    uint32_t place = 0;
    while (listed->parton[place] != b->line)
        place++;
    parton *own = &partons[b->line], *emitted = &partons[after->count++];
    memcpy(partons, old->partons, old->count * sizeof *partons);
    make_daughters(system, own, emitted);
    const emitter from = mecs_emitter(born, &listed->event, place);
    const map_point at = point_of_map(&from.start, (double[]){own->mass2, emitted->mass2},
                                      b->offshell, b->z, b->z_bar);
    point real;
    const map_move move = mecs_emit(born, &listed->event, &from, &at, b->azimuth, &real);
    for (uint32_t i = old->incoming; i < old->count; i++)
        partons[i].p = moved_by(&move, partons[i].p);
    for (uint32_t i = 0; i < born->count; i++)
        if (listed->parton[i] >= 0)
            partons[listed->parton[i]].p = real.p[i];
    (swapped ? own : emitted)->p = real.p[born->count];
    (swapped ? emitted : own)->p = real.p[place];
    for (uint32_t i = 0; i < old->incoming; i++) {
        partons[i].x *= partons[i].p.e / old->partons[i].p.e;
        partons[i].logit = pdf_logit(partons[i].x);
    }
    const double first = 2 * partons[0].p.e, second = 2 * partons[1].p.e;
    const lorentz to_rest = boost_along_z(mecs_bring_to_rest(after, first, second));
    lorentz moved = identity();
    move_axes(&move, &moved);
    compose(&moved, &to_rest, &moved);
    for (parton *p = partons; p < partons + after->count; p++) {
        p->p = apply(&to_rest, p->p);
        if (p->decay != 0)
            carry_decay(system + p->decay, seen_from(&moved, p->p), p->p, &moved);
    }
    return count_emission(run, system);
}
