/* The dipole cascade of Gustafson and Pettersson. Every end holds a trial. In each system only the
 * hardest is weighed, against its dipole as that now is. So no work is spent on an emission that a
 * harder one would undo. The hard correction's emission is built as a pair of jets. */
#include "shower/dipole/dipole.h"
#include "shower/ordering.h"

static mecs_status start_cascade(cascade *c, radiating_system *system) {
    const context *run = c->jets.run;
    const hard_system *state = system->state;
    TRY(ROOM(run, c->partons, state->count));
    const uint32_t first = (uint32_t)c->partons.count;
    for (uint32_t i = 0; i < state->count; i++) {
        const parton *given = &state->partons[i];
        cascade_parton *p = &c->partons.at[c->partons.count++];
        set_particle(p, species_of(run->model, given->id, given->colour), given->id, given->mass2);
        p->at.p = given->p;
        p->from = given;
        p->next = i + 1 < state->count ? first + i + 1 : NONE;
        p->entry = NONE;
        memcpy(p->colour, given->colour, sizeof p->colour);
        for (int side = 0; side < SIDES; side++) {
            const uint32_t partner = !has_end(p->species, side) ? NONE
                                     : side == CHARGE_SIDE      ? mecs_charge_partner(state, i)
                                                                : given->partner[side];
            const uint32_t other = spectator_of(state, i, partner);
            const bool is_mutual = side != CHARGE_SIDE && partner < state->count;
            if (side != CHARGE_SIDE)
                p->partner[side] = is_mutual ? first + other : 0;
            p->one_way[side] = !is_mutual && other != NONE ? first + other : 0;
            p->end[side] = NONE;
        }
    }
    c->systems.at[system->index] = (cascade_system){first, no_contest, false};
    forget_attempt(run, system);
    return mecs_start_ends(c, system, system->stage == AFTER_HARD ? HUGE_VAL : system->limit2);
}

const evolution mecs_dipole_evolution = {.weigh = mecs_weigh_dipoles,
                                         .range = mecs_dipole_range,
                                         .bound = mecs_dipole_bound,
                                         .kind = MECS_TIMELIKE,
                                         .advance = mecs_advance_cascade,
                                         .has_fine_hats = true};

/* Decides the hardest trial of each of these systems, or ends one that has none. */
static mecs_status step(cascade *c, radiating_system *const *systems, size_t count) {
    const context *run = c->jets.run;
    trials *t = &c->jets.loop->trials;
    size_t ends = 0;
    for (size_t i = 0; i < count; i++)
        ends += ends_to_review(c, systems[i]);
    TRY(make_room(&c->ends, run, ends));
    TRY(ROOM(run, c->partons, count));
    t->count = 0;
    for (size_t i = 0; i < count; i++) {
        radiating_system *system = systems[i];
        if (!is_evolving(system))
            continue;
        dipole_end *end =
            next_candidate(&c->candidates, &c->ends, &c->systems.at[system->index].contest);
        if (end != NULL) {
            take_up(t, &end->is, &end->trial);
            c->running.at[c->running.count++] = system;
        } else if (!yields(run->model, system, false, 0)) {
            system->stage = SHOWERED;
        }
    }
    return t->count > 0
               ? mecs_decide_trials(c->jets.loop, &c->ends, TIMELIKE, &mecs_dipole_evolution, c)
               : MECS_OK;
}

static mecs_status evolve(void *self, const system_list *open) {
    cascade *c = self;
    empty_pool(&c->ends);
    empty_candidates(&c->candidates);
    c->running.count = 0;
    TRY(ROOM(c->jets.run, c->running, open->count));
    for (size_t i = 0; i < open->count; i++)
        if (is_evolving(open->at[i]))
            TRY(start_cascade(c, c->running.at[c->running.count++] = open->at[i]));
    while (c->running.count > 0) {
        const size_t count = c->running.count;
        TRY(mecs_offer_ends(c));
        c->running.count = 0;
        for (size_t first = 0; first < count; first += BLOCK)
            TRY(step(c, c->running.at + first, block_of(count - first)));
    }
    for (size_t i = 0; i < open->count; i++)
        if (open->at[i]->stage == EMIT)
            TRY(start_jets(&c->jets, open->at[i]));
    return MECS_OK;
}

VECTORISED static void write_cascade(const void *self, const radiating_system *system, record *to) {
    const cascade *c = self;
    for (uint32_t i = c->systems.at[system->index].first_parton; i != NONE;
         i = c->partons.at[i].next) {
        const cascade_parton *p = &c->partons.at[i];
        vec4_store(apply(to->frame, p->at.p), write_final(to, p->id, p->colour, p->at.mass2)->p);
        if (p->from != NULL)
            write_origin(to, p->from, to->frame, p->at.p);
    }
}

static mecs_status prepare(void *self, const context *run, veto_loop *loop) {
    cascade *c = self;
    mecs_prepare_jets(&c->jets, run, loop, sizeof(jet_leg));
    c->ends.size = sizeof(dipole_end);
    TRY(ROOM(run, c->channels, run->model->channels.count));
    for (size_t i = 0; i < run->model->channels.count; i++)
        c->channels.at[i] = mecs_dipole_channel(&run->model->channels.at[i]);
    return MECS_OK;
}

static void release(void *self) {
    cascade *c = self;
    const mecs_allocator *allocator = &c->jets.run->allocator;
    mecs_release_jets(&c->jets);
    mecs_free_pool(&c->ends, allocator);
    mecs_release(allocator, c->partons.at);
    mecs_release(allocator, c->channels.at);
    mecs_release(allocator, c->systems.at);
    mecs_free_candidates(&c->candidates, allocator);
    mecs_release(allocator, (void *)c->running.at);
}

static mecs_status begin(void *self, size_t systems) {
    cascade *c = self;
    TRY(RESERVE(&c->jets.run->allocator, c->partons, 1U, c->jets.run->error));
    c->partons.count = 1; /* the place 0 is no parton's */
    TRY(ROOM(c->jets.run, c->systems, systems));
    return mecs_begin_jets(&c->jets, systems);
}

const ordering mecs_dipole_ordering = {.name = "dipole",
                                       .alpha_s = 0.1205,
                                       .initial_alpha_s = 0.125,
                                       .cutoff = 0.5,
                                       .events_at_once = 64,
                                       .evolutions = {[TIMELIKE] = &mecs_dipole_evolution},
                                       .first_order = &mecs_dipole_first_order,
                                       .state_size = sizeof(cascade),
                                       .prepare = prepare,
                                       .release = release,
                                       .begin = begin,
                                       .evolve = evolve,
                                       .reconstruct = mecs_reconstruct_jets,
                                       .recoil = mecs_recoil_decay,
                                       .adopt = mecs_adopt_jets,
                                       .write = write_cascade};
