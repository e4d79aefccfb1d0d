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

INLINE void set_particle(cascade_parton *p, const species *of, int32_t id, double mass2) {
    p->at.mass2 = mass2;
    p->at.kind = (of->colour == OCTET) + (id == GLUON);
    p->species = of;
    p->from = NULL;
    p->id = id;
}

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

/* A daughter inherits the partner with the tag, and a new tag joins the two. Daughter 0 has been
 * the parent. The place 0 takes what is written for no partner. */
INLINE void link_colours(cascade_parton *all, const branching *b, uint32_t own, uint32_t emitted) {
    const four_labels made =
        follow_flow(b, all[own].partner, (four_labels){emitted, emitted, own, own});
    store_labels(made, all[own].partner, all[emitted].partner);
    all[made[2]].partner[1] = emitted;
    all[made[3]].partner[0] = emitted;
}

/* Likewise toward the particle that decays. Without a tag, a parton that goes on keeps its
 * spectator, and a new one faces its sister. Returns whether a daughter has such an end. */
static bool link_one_way(cascade_parton *all, const channel *via, uint8_t side,
                         const uint32_t daughters[2]) {
    uint32_t before[SIDES];
    bool any = false;
    memcpy(before, all[daughters[0]].one_way, sizeof before);
    store_labels(follow_flow(&(branching){.channel = via, .side = side}, before, (four_labels){0}),
                 all[daughters[0]].one_way, all[daughters[1]].one_way);
    for (int d = 0; d < 2; d++) {
        cascade_parton *p = &all[daughters[d]];
        const bool goes_on = d == 0 && via->keeps;
        if (p->species->colour == SINGLET && has_end(p->species, 0))
            p->one_way[0] = goes_on ? before[0] : daughters[1 - d];
        p->one_way[CHARGE_SIDE] = !has_end(p->species, CHARGE_SIDE) ? 0
                                  : goes_on                         ? before[CHARGE_SIDE]
                                                                    : daughters[1 - d];
        any |= (p->one_way[0] | p->one_way[CHARGE_SIDE]) != 0;
    }
    return any;
}

/* Makes an end draw again, for its parton as that now is. */
INLINE void renew_end(dipole_end *end, const cascade_parton *p) {
    end->is.candidate = NONE;
    end->largest_w2 = 0;
    end->kind = kind_of_end(p, end->side, end->is.line >= 0);
}

static void renew_all_ends(cascade *c, const cascade_parton *p) {
    for (int side = 0; side < SIDES; side++) {
        if (p->end[side] == NONE)
            continue;
        dipole_end *end = end_at(c, p->end[side]);
        end->is.id = p->id;
        if (p->from == NULL)
            end->is.origin = 0;
        renew_end(end, p);
    }
}

/* A Born line lasts until it changes its kind, or until the first emission that a matrix element
 * describes. Its trials hold beyond that. */
static void end_born_line(cascade *c, const cascade_parton *p) {
    for (int side = 0; side < SIDES; side++) {
        if (p->end[side] == NONE)
            continue;
        dipole_end *end = end_at(c, p->end[side]);
        end->is.line = -1;
        end->is.enhancement = c->jets.run->model->enhancement;
        end->kind = kind_of_end(p, side, false);
    }
}

/* Turns the parton moved[0] into the daughters, all but their momenta. */
INLINE void make_daughters(cascade *c, radiating_system *system, const branching *b,
                           const uint32_t moved[2]) {
    cascade_system *of = &c->systems.at[system->index];
    cascade_parton *own = &c->partons.at[moved[0]], *emitted = &c->partons.at[moved[1]];
    const channel *via = b->channel;
    set_particle(emitted, via->species[1], via->id[1], via->mass2[1]);
    emitted->end[0] = emitted->end[1] = emitted->end[CHARGE_SIDE] = NONE;
    memset(emitted->one_way, 0, sizeof emitted->one_way);
    emitted->entry = own->entry;
    emitted->next = own->next;
    own->next = moved[1];
    if (SELDOM(!via->keeps)) {
        set_particle(own, via->species[0], via->id[0], via->mass2[0]);
        end_born_line(c, own);
    }
    split_colour(system->event, b, own->colour, own->colour, emitted->colour);
    link_colours(c->partons.at, b, moved[0], moved[1]);
    if (SELDOM(of->has_one_way_ends || !via->keeps || via->id[1] != GLUON))
        of->has_one_way_ends |= link_one_way(c->partons.at, via, b->side, moved);
}

INLINE mecs_status branch(cascade *c, dipole_end *end, branching b, const radiated_four *momenta,
                          size_t lane) {
    const context *run = c->jets.run;
    radiating_system *system = end->is.system;
    cascade_parton *all = c->partons.at, *own = &all[end->parton];
    const uint32_t moved[3] = {end->parton, (uint32_t)c->partons.count++, end->spectator};
    const channel *via = b.channel;
    b.side = end->side == 1;
    if (system->hardest.hardness2 == 0 || SELDOM(via->role == NO_ROLE))
        if (raise_hardest(&end->is, &b) && system->born != NULL)
            for (int line = 0; line < born_lines(system->state); line++)
                end_born_line(c, all + c->systems.at[system->index].first_parton + line);
    TRY(count_branching(run, system));
    if (SELDOM(run->history != NULL))
        TRY(add_to_history(run, &end->is, &b, MECS_TIMELIKE, &own->entry));
    make_daughters(c, system, &b, moved);
    /* Of a quark pair, the one next to the spectator in colour counts as emitted. */
    const bool swapped =
        SELDOM(!via->keeps) && via->mass2[0] == via->mass2[1] && own->colour[b.side] != 0;
    GET_LANE(momenta->p[swapped], lane, &own->at.p);
    GET_LANE(momenta->p[!swapped], lane, &all[moved[1]].at.p);
    GET_LANE(momenta->p[2], lane, &all[moved[2]].at.p);
    if (SELDOM(!via->keeps || end->side == CHARGE_SIDE))
        renew_all_ends(c, own);
    else
        renew_end(end, own);
    return mecs_review_ends(c, system, moved, b.side, b.t);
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
    uint8_t accepted[BLOCK] = {0};
    radiated_four made[BLOCK / VECTOR];
    /* A vetoed end's hat still suits its dipole. */
    const size_t count = requeue_vetoed(t, &c->ends, TIMELIKE, accepted);
    TRY(mecs_radiate(c, t, accepted, count, made));
    for (size_t i = 0; i < count; i++) {
        const size_t k = accepted[i];
        if (!yields(c->jets.run->model, t->leg[k]->system, t->channel[k], t->t[k]))
            TRY(branch(c, (dipole_end *)t->leg[k], branching_of(t, k), &made[i / VECTOR],
                       i % VECTOR));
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
    c->partons.count = 0;
    TRY(ROOM(c->jets.run, c->partons, 1));
    c->partons.count = 1;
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
