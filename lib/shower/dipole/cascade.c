/* The dipole cascade of Gustafson and Pettersson. Every end holds a trial. In each system only the
 * hardest is weighed, against its dipole as that now is. So no work is spent on an emission that a
 * harder one would undo. The hard correction's emission is built as a pair of jets. */
#include "shower/dipole/dipole.h"
#include "shower/ordering.h"

/* A colourless parton has an end only if it has a channel for it. */
static bool has_end(const species *of, int side) {
    return side == CHARGE_SIDE ? of->has_partners[MECS_CHARGE_PARTNERS]
                               : of->colour != SINGLET || of->has_partners[MECS_COLOUR_PARTNERS];
}

static mecs_status start_cascade(cascade *c, radiating_system *system) {
    const context *run = c->jets.run;
    const hard_system *state = system->state;
    TRY(ROOM(run, c->partons, state->count));
    const uint32_t first = (uint32_t)c->partons.count;
    for (uint32_t i = 0; i < state->count; i++) {
        const parton *given = &state->partons[i];
        cascade_parton *p = &c->partons.at[c->partons.count++];
        p->is = *given;
        p->species = species_of(run->model, given->id, given->colour);
        p->next = i + 1 < state->count ? first + i + 1 : NONE;
        p->entry = NONE;
        for (int side = 0; side < SIDES; side++) {
            const uint32_t partner = !has_end(p->species, side) ? NONE
                                     : side == CHARGE_SIDE      ? mecs_charge_partner(state, i)
                                                                : given->partner[side];
            const uint32_t other = spectator_of(state, i, partner);
            p->spectator[side] = other != NONE ? first + other : NONE;
            p->to_source[side] = partner == THE_SOURCE;
            p->end[side] = NONE;
        }
    }
    c->systems.at[system->index] = (cascade_system){first, no_contest, false};
    forget_attempt(run, system);
    return mecs_start_ends(c, system, system->stage == AFTER_HARD ? HUGE_VAL : system->limit2);
}

/* A daughter inherits the spectator with the tag, and a new tag joins the two. Without a tag, a
 * parton that goes on keeps its spectator, and a new one faces its sister. */
static void relink(cascade_parton *all, const cascade_parton *parent, const uint32_t daughters[2]) {
    for (int d = 0; d < 2; d++) {
        cascade_parton *p = &all[daughters[d]];
        const int32_t *tags = p->is.colour;
        for (int side = 0; side < 2; side++) {
            const bool inherited = tags[side] != 0 && tags[side] == parent->is.colour[side];
            const uint32_t other = p->spectator[side] = inherited         ? parent->spectator[side]
                                                        : tags[side] != 0 ? daughters[1 - d]
                                                                          : NONE;
            p->to_source[side] = inherited & parent->to_source[side];
            if (inherited && other != NONE && !p->to_source[side])
                all[other].spectator[1 - side] = daughters[d];
        }
        p->to_source[CHARGE_SIDE] = false;
        const bool goes_on = d == 0 && p->is.id == parent->is.id;
        if (p->species->colour == SINGLET && has_end(p->species, 0))
            p->spectator[0] = goes_on ? parent->spectator[0] : daughters[1 - d];
        p->spectator[CHARGE_SIDE] = !has_end(p->species, CHARGE_SIDE) ? NONE
                                    : goes_on ? parent->spectator[CHARGE_SIDE]
                                              : daughters[1 - d];
    }
}

static void become_daughter(cascade_parton *p, const channel *via, int d) {
    p->is = (parton){.mass2 = via->mass2[d], .particle = -1, .id = via->id[d]};
    p->species = via->species[d];
}

static mecs_status branch(cascade *c, dipole_end *end, branching b, const radiated *momenta) {
    const context *run = c->jets.run;
    radiating_system *system = end->is.system;
    cascade_parton *all = c->partons.at, *own = &all[end->parton];
    const cascade_parton parent = *own;
    const uint32_t moved[3] = {end->parton, (uint32_t)c->partons.count, own->spectator[end->side]};
    const channel *via = b.channel;
    b.side = end->side == 1;
    raise_hardest(&end->is, &b);
    TRY(count_branching(run, system));
    if (run->history != NULL)
        TRY(mecs_add_to_history(run, &end->is, &b, MECS_TIMELIKE, &own->entry));
    cascade_parton *emitted = &all[c->partons.count++];
    become_daughter(emitted, via, 1);
    emitted->end[0] = emitted->end[1] = emitted->end[CHARGE_SIDE] = NONE;
    emitted->entry = own->entry;
    emitted->next = own->next;
    own->next = moved[1];
    if (!via->keeps) {
        become_daughter(own, via, 0);
        c->systems.at[system->index].has_one_way_ends |= own->species->colour == SINGLET;
    }
    split_colour(system->event, &b, parent.is.colour, own->is.colour, emitted->is.colour);
    /* Of a quark pair, the one next to the spectator in colour counts as emitted. */
    const bool swapped =
        !via->keeps && via->mass2[0] == via->mass2[1] && own->is.colour[b.side] != 0;
    own->is.p = momenta->daughters[swapped];
    emitted->is.p = momenta->daughters[!swapped];
    all[moved[2]].is.p = momenta->spectator;
    relink(all, &parent, moved);
    drop_trial(end);
    if (SELDOM(!via->keeps || end->side == CHARGE_SIDE)) /* its other ends may have changed too */
        for (int side = 0; side < SIDES; side++)
            if (own->end[side] != NONE)
                drop_trial(end_at(c, own->end[side]));
    return mecs_review_ends(c, system, moved, b.t);
}

/* The first emission settles the competition with the hard correction, since it is the hardest.
 * Returns whether the system has left the cascade for the hard emission. */
static bool yields(const mecs_model *model, radiating_system *system, const channel *via,
                   double t) {
    if (system->hard.channel == NULL || system->stage != BORN || system->hardest.hardness2 > 0)
        return false;
    if (mecs_hard_emission_wins(model, system, t)) {
        take_hard(system);
        return true;
    }
    if (via != NULL && via->role != NO_ROLE)
        system->hard = (branching){0};
    return false;
}

static mecs_status advance(void *self, trials *t) {
    cascade *c = self;
    uint8_t lists[2][BLOCK] = {0}, *vetoed = lists[0], *accepted = lists[1];
    size_t counts[2] = {0, 0};
    radiated_four made[BLOCK / VECTOR];
    for (size_t k = 0; k < t->count; k++)
        lists[is_accepted(t, k)][counts[is_accepted(t, k)]++] = (uint8_t)k;
    for (size_t i = 0; i < counts[0]; i++) { /* its hat still suits its dipole */
        t->leg[vetoed[i]]->t = t->t[vetoed[i]];
        enqueue(&c->ends, TIMELIKE, t->leg[vetoed[i]]);
    }
    TRY(mecs_radiate(c, t, accepted, counts[1], made));
    t->kept = 0;
    for (size_t i = 0; i < counts[1]; i++) {
        const size_t k = accepted[i];
        radiated momenta;
        GET_LANE(made[i / VECTOR], i % VECTOR, &momenta);
        t->kept += t->corrected[k];
        if (!yields(c->jets.run->model, t->leg[k]->system, t->channel[k], t->t[k]))
            TRY(branch(c, (dipole_end *)t->leg[k], branching_of(t, k), &momenta));
    }
    return MECS_OK;
}

const evolution mecs_dipole_evolution = {.weigh = mecs_weigh_dipoles,
                                         .range = mecs_dipole_range,
                                         .bound = mecs_dipole_bound,
                                         .kind = MECS_TIMELIKE,
                                         .advance = advance,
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
        } else if (!yields(run->model, system, NULL, 0)) {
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
    c->candidates.count = c->running.count = 0;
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
         i = c->partons.at[i].next)
        write_parton(to, &c->partons.at[i].is);
}

static mecs_status prepare(void *self, const context *run, veto_loop *loop) {
    cascade *c = self;
    mecs_prepare_jets(&c->jets, run, loop, sizeof(jet_leg));
    c->ends.size = sizeof(dipole_end);
    return MECS_OK;
}

static void release(void *self) {
    cascade *c = self;
    const mecs_allocator *allocator = &c->jets.run->allocator;
    mecs_release_jets(&c->jets);
    mecs_free_pool(&c->ends, allocator);
    mecs_release(allocator, c->partons.at);
    mecs_release(allocator, c->systems.at);
    mecs_release(allocator, c->candidates.at);
    mecs_release(allocator, (void *)c->running.at);
}

static mecs_status begin(void *self, size_t systems) {
    cascade *c = self;
    c->partons.count = 0;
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
