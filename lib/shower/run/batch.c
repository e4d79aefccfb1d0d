/* Runs a batch in passes. In each, every open system makes one attempt at its stage. */
#include "shower/run/batch.h"

#include "shower/history.h"
#include "shower/ordering.h"

enum {
    MOST_RETRIES = 200 /* a system that fits one time in ten is given up once in 10^9 */,
    RETRIES_AROUND = 20 /* after which an emission is taken not to fit into a Born shower */
};

static bool can_radiate(const mecs_model *model, const hard_system *state) {
    if (state->incoming > 0 || state->is_spectator || state->is_remnant || state->count < 2)
        return state->incoming > 0;
    for (const parton *p = state->partons; p < state->partons + state->count; p++)
        if (species_of(model, p->id, p->colour)->count[TIMELIKE] > 0)
            return true;
    return false;
}

static mecs_status check_incoming(const context *run, radiating_system *system) {
    const ordering *o = run->model->ordering;
    if (o->evolutions[SPACELIKE] == NULL)
        return FAIL(run->error, MECS_ERROR_UNSUPPORTED,
                    "the %s shower is for final states only: incoming partons need the angular or "
                    "the nll one",
                    o->name);
    const hard_system *state = system->state;
    for (uint32_t i = 0; i < state->incoming; i++)
        TRY(mecs_view_beam(run->model, system->event->hard->record->info.beam_id,
                           state->partons[i].beam, state->incoming == 2, state->partons[i].id,
                           &system->view[i], run->error));
    return MECS_OK;
}

static mecs_status open_system(batch *b, const context *run, event_state *event,
                               const hard_system *state) {
    const mecs_event_info *info = &event->hard->record->info;
    radiating_system *system = &b->systems.at[b->systems.count];
    system->state = state;
    system->event = event;
    system->limit2 = state->limit2 > 0                       ? state->limit2
                     : info->scale > 0 && state->takes_scale ? square(info->scale)
                                                             : HUGE_VAL;
    system->stream = (mecs_stream){event->number, event->streams++, 0};
    system->index = (uint32_t)b->systems.count++;
    system->products = state->count - state->incoming;
    system->retries = 0;
    system->first_entry = system->last_entry = system->hard_entry = NONE;
    system->stage = can_radiate(run->model, state) ? BORN : INERT;
    system->born = NULL;
    system->provided = NULL;
    system->hard.channel = system->placed.channel = NULL;
    system->hard.hardness2 = system->hardest.hardness2 = 0;
    system->waiting = NULL;
    system->others_limit2 = HUGE_VAL;
    system->hardest_other2 = 0;
    system->is_outdated = system->is_rotated = false;
    system->mother = 0;
    if (system->stage == BORN)
        b->open.at[b->open.count++] = system;
    return state->incoming > 0 ? check_incoming(run, system) : MECS_OK;
}

mecs_status mecs_open_batch(batch *b, const context *run, const hard_batch *hard, uint64_t place) {
    const size_t systems = hard->systems.count, weights = 1 + run->model->is.variation_count;
    b->events.count = b->weights.count = b->systems.count = b->open.count = b->states.count =
        b->partons.count = 0;
    TRY(ROOM(run, b->events, hard->events.count));
    TRY(ROOM(run, b->weights, hard->events.count * weights));
    TRY(ROOM(run, b->systems, systems));
    TRY(ROOM(run, b->open, systems));
    /* A system takes at most one hard emission. */
    TRY(ROOM(run, b->states, systems));
    TRY(ROOM(run, b->partons, hard->partons.count + systems));
    if (run->history != NULL)
        run->history->entries.count = 0;
    for (const hard_event *e = hard->events.at; e < hard->events.at + hard->events.count; e++) {
        event_state *event = &b->events.at[b->events.count++];
        *event = (event_state){e, number_of(e->record, place++), b->weights.at + b->weights.count,
                               0, e->last_tag};
        for (size_t i = 0; i < weights; i++)
            b->weights.at[b->weights.count++] = 1;
        for (uint32_t i = 0; i < e->count; i++)
            TRY(open_system(b, run, event, &hard->systems.at[e->first + i]));
    }
    return MECS_OK;
}

static bool can_keep_hardest(const mecs_model *model, const radiating_system *system) {
    return system->stage == BORN && system->hardest.hardness2 > 0 && system->hardest.y[0] > 0 &&
           model->ordering->first_order->trial != NULL;
}

static void keep_hardest(radiating_system *system) {
    system->placed = system->hardest;
    system->hard = (branching){0};
    system->stage = AROUND;
}

/* A hard shower fits less often than a soft one. So that this does not favour soft ones, a Born
 * shower keeps its hardest emission, and only the rest is drawn again. */
static mecs_status retry(const context *run, radiating_system *system) {
    if (system->stage == GIVEN_UP)
        return FAIL(run->error, MECS_ERROR_EVENT,
                    "its momenta cannot be balanced, even without radiation");
    run->counts[MECS_COUNT_RETRIES]++;
    if (system->stage == EMIT) {
        system->hard = (branching){0};
        system->stage = BORN;
    } else if (++system->retries == MOST_RETRIES) {
        run->counts[MECS_COUNT_GIVEN_UP]++;
        if (system->stage != AFTER_HARD)
            system->hard = (branching){0};
        system->stage = GIVEN_UP;
    } else if (system->stage == AROUND && system->retries % RETRIES_AROUND == 0) {
        system->placed.channel = NULL;
        system->stage = system->hard.channel != NULL ? EMIT : BORN;
    } else if (can_keep_hardest(run->model, system)) {
        keep_hardest(system);
    }
    return MECS_OK;
}

/* The new state is showered with nothing harder than its emission. */
static mecs_status take_hard_emission(batch *b, const context *run, void *self,
                                      radiating_system *system) {
    hard_system *after = &b->states.at[b->states.count++];
    parton *partons = b->partons.at + b->partons.count;
    *after = *system->state;
    if (system->provided != NULL)
        TRY(mecs_adopt_provided(run, system, after, partons));
    else
        run->model->ordering->adopt(self, system, after, partons);
    after->partons = partons;
    b->partons.count += after->count;
    run->counts[MECS_COUNT_HARD_TAKEN]++;
    system->state = after;
    system->limit2 = system->hard.hardness2;
    system->hard_entry = system->last_entry;
    system->hardest.hardness2 = 0;
    system->stage = AFTER_HARD;
    return mecs_find_partners(after, partons, run->error);
}

/* Moves a system on to its next stage. */
static mecs_status conclude(batch *b, const context *run, void *self, radiating_system *system) {
    const bool competes = system->stage == BORN && system->hard.channel != NULL;
    if (competes && mecs_hard_emission_wins(run->model, system, system->hardest.hardness2)) {
        take_hard(system);
        return MECS_OK;
    }
    if (system->is_outdated && can_keep_hardest(run->model, system)) {
        keep_hardest(system);
        return MECS_OK;
    }
    if (!run->model->ordering->recoil(self, system))
        return retry(run, system);
    if (system->stage == EMIT)
        return take_hard_emission(b, run, self, system);
    if (competes)
        system->hard = (branching){0};
    run->counts[MECS_COUNT_HARD_TAKEN] += system->stage == AROUND && system->hard.channel != NULL;
    system->stage = SHOWERED;
    return MECS_OK;
}

/* Beyond a low border, a soft gluon would come first and take energy from a harder photon. So a
 * system that can have such other branchings first showers with no border, while its hard emission
 * waits. */
static void make_hard_wait(const mecs_model *model, radiating_system *system) {
    for (int line = 0; line < born_lines(system->state) && system->hard.channel != NULL; line++) {
        const parton *p = &system->state->partons[line];
        const species *of = species_of(model, p->id, p->colour);
        const direction way = direction_of_parton(system, line);
        for (uint32_t c = 0; c < of->count[way] && system->waiting == NULL; c++)
            if (of->channels[way][c].role == NO_ROLE) {
                system->waiting = system->hard.channel;
                system->after_waiting = system->stage;
                system->hard.channel = NULL;
                system->stage = BORN;
            }
    }
}

/* That shower stands if one of them is the harder. If not, none may be so in the showers to come.
 * Returns whether it stands. */
static bool end_waiting(radiating_system *system) {
    const bool stands = system->hardest_other2 > system->hard.hardness2;
    if (stands) {
        system->hard = (branching){0};
    } else {
        system->hard.channel = system->waiting;
        system->stage = system->after_waiting;
        system->others_limit2 = system->hard.hardness2;
    }
    system->waiting = NULL;
    return stands;
}

static mecs_status run_pass(batch *b, veto_loop *loop, void *self) {
    const ordering *o = loop->run->model->ordering;
    TRY(o->evolve(self, &b->open));
    TRY(mecs_draw_orientations(loop->matching, &b->open));
    o->reconstruct(self, &b->open);
    size_t still_open = 0;
    for (size_t i = 0; i < b->open.count; i++) {
        radiating_system *system = b->open.at[i];
        if ((system->waiting == NULL || end_waiting(system)) && system->stage != SHOWERED)
            TRY(conclude(b, loop->run, self, system));
        b->open.at[still_open] = system;
        still_open += system->stage != SHOWERED; /* no branch, since it is a coin toss */
    }
    b->open.count = still_open;
    return MECS_OK;
}

mecs_status mecs_shower_batch(batch *b, veto_loop *loop, void *self) {
    const context *run = loop->run;
    TRY(mecs_draw_provided(loop->matching, loop, &b->open));
    TRY(mecs_recognise_systems(loop->matching, &b->open));
    TRY(mecs_draw_hard(loop->matching, loop, &b->open));
    for (size_t i = 0; i < b->open.count; i++) {
        radiating_system *system = b->open.at[i];
        if (system->born != NULL && has_border(run->model))
            make_hard_wait(run->model, system);
        if (system->provided != NULL && system->stage == EMIT &&
            !run->model->ordering->has_the_maps)
            TRY(take_hard_emission(b, run, self, system));
    }
    TRY(run->model->ordering->begin(self, b->systems.count));
    while (b->open.count > 0)
        TRY(run_pass(b, loop, self));
    return MECS_OK;
}

void mecs_free_batch(batch *b, const mecs_allocator *allocator) {
    void *const blocks[] = {b->events.at,       b->weights.at, b->systems.at,
                            (void *)b->open.at, b->states.at,  b->partons.at};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mecs_release(allocator, blocks[i]);
}
