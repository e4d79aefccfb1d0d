/* The dipole cascade of Gustafson and Pettersson. Every end draws its next branching. In each
 * system the hardest happens, and the ends whose dipoles it has changed draw again from there. The
 * hard correction's emission is built as a pair of jets. */
#include "shower/candidates.h"
#include "shower/dipole/dipole.h"
#include "shower/jets/jets.h"
#include "shower/ordering.h"

/* A dipole whose W^2 is below this share of its E^2 has lost its mass in the rounding. */
static const double least_dipole_share = 1e-12;

typedef struct cascade_parton {
    parton is;
    const species *species;
    uint32_t spectator[SIDES], end[SIDES]; /* by side: places in the cascade's list, and legs */
    uint32_t next;                         /* of its system */
    uint32_t entry;                        /* its latest in the history */
} cascade_parton;

typedef struct cascade_system {
    uint32_t first_parton, heap;
} cascade_system;

typedef struct cascade {
    jets jets;
    leg_pool ends;
    cache hats;
    ARRAY(cascade_parton) partons;
    ARRAY(cascade_system) systems; /* in the order of the batch's */
    candidate_list candidates;
} cascade;

static mecs_status accept(void *self, leg *l, branching *b) {
    cascade *c = self;
    return offer_candidate(c->jets.run, &c->candidates, &c->systems.at[l->system->index].heap, l,
                           b);
}

static const evolution of_ends = {.weigh = mecs_weigh_dipoles,
                                  .accept = accept,
                                  .range = mecs_dipole_range,
                                  .bound = mecs_dipole_bound,
                                  .kind = MECS_TIMELIKE};

/* Drops an end's candidate, and queues it to draw another below t. */
static mecs_status redraw(cascade *c, radiating_system *system, uint32_t index, int side,
                          double t) {
    const context *run = c->jets.run;
    cascade_parton *p = &c->partons.at[index];
    if (p->end[side] == NONE && p->spectator[side] != NONE)
        p->end[side] = leg_of_parton(&c->ends, run->model, system, &p->is)->index;
    if (p->end[side] == NONE)
        return MECS_OK;
    dipole_end *end = leg_at(&c->ends, p->end[side]);
    end->is.candidate = NONE;
    if (p->spectator[side] == NONE)
        return MECS_OK;
    const cascade_parton *spectator = &c->partons.at[p->spectator[side]];
    const vec4 total = sum(p->is.p, spectator->is.p);
    leg *l = &end->is;
    const int place = (int)(index - c->systems.at[system->index].first_parton);
    l->line = -1;
    l->enhancement = run->model->enhancement;
    /* The Born lines last until the first emission that a matrix element describes. */
    if (system->hardest.hardness2 == 0 && system->stage == BORN && system->born != NULL &&
        p->is.particle >= 0 && place < born_lines(system->state))
        make_born_line(l, place);
    l->id = p->is.id;
    l->mass2 = p->is.mass2;
    l->origin = (int16_t)(p->is.particle + 1);
    l->colour[0] = p->is.colour[0];
    l->colour[1] = p->is.colour[1];
    end->side = (uint8_t)side;
    end->parton = index;
    end->w2 = dot(total, total);
    end->spectator_mass2 = spectator->is.mass2;
    end->spectator_is_gluon = spectator->is.id == GLUON;
    end->spectator_is_octet = spectator->species->colour == OCTET;
    end->to_source = side != CHARGE_SIDE && p->is.colour[side] != 0 &&
                     spectator->is.colour[1 - side] != p->is.colour[side];
    if (!(end->w2 > least_dipole_share * square(total.e)))
        return MECS_OK;
    l->t = smaller(t, end->w2 / 4);
    return queue_within_reach(
        run, &of_ends, &c->hats, &c->ends, l, p->species, p->species->cutoff2, end->w2,
        1U << (side == CHARGE_SIDE ? MECS_COLOUR_PARTNERS : MECS_CHARGE_PARTNERS) |
            (end->to_source ? WHOLE_PLANE : 0));
}

/* A colourless parton has an end only if it has a channel for it. */
static bool has_end(const species *of, int side) {
    return side == CHARGE_SIDE ? of->has_partners[MECS_CHARGE_PARTNERS]
                               : of->colour != SINGLET || of->has_partners[MECS_COLOUR_PARTNERS];
}

static mecs_status start_cascade(cascade *c, radiating_system *system) {
    const context *run = c->jets.run;
    const hard_system *state = system->state;
    TRY(ROOM(run, c->partons, state->count));
    TRY(make_room(&c->ends, run, SIDES * (size_t)state->count));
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
            p->end[side] = NONE;
        }
    }
    c->systems.at[system->index] = (cascade_system){first, NONE};
    forget_attempt(run, system);
    for (uint32_t i = 0; i < state->count; i++)
        for (int side = 0; side < SIDES; side++)
            TRY(redraw(c, system, first + i, side,
                       system->stage == AFTER_HARD ? HUGE_VAL : system->limit2));
    return MECS_OK;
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
            if (inherited && other != NONE && all[other].is.colour[1 - side] == tags[side])
                all[other].spectator[1 - side] = daughters[d];
        }
        const bool goes_on = d == 0 && p->is.id == parent->is.id;
        if (p->species->colour == SINGLET && has_end(p->species, 0))
            p->spectator[0] = goes_on ? parent->spectator[0] : daughters[1 - d];
        p->spectator[CHARGE_SIDE] = !has_end(p->species, CHARGE_SIDE) ? NONE
                                    : goes_on ? parent->spectator[CHARGE_SIDE]
                                              : daughters[1 - d];
    }
}

/* Redraws the ends of the three partons that moved, and the ends that face them. */
static mecs_status redraw_around(cascade *c, radiating_system *system, const uint32_t moved[3],
                                 double t) {
    enum {
        MOST_ENDS = 3 * SIDES * 2
    };
    TRY(make_room(&c->ends, c->jets.run, MOST_ENDS));
    for (int i = 0; i < 3; i++)
        for (int side = 0; side < SIDES; side++) {
            const uint32_t other = c->partons.at[moved[i]].spectator[side];
            const int facing = side == CHARGE_SIDE ? side : 1 - side;
            if (other == NONE && c->partons.at[moved[i]].end[side] == NONE)
                continue;
            TRY(redraw(c, system, moved[i], side, t));
            if (other != NONE && other != moved[0] && other != moved[1] && other != moved[2] &&
                c->partons.at[other].spectator[facing] == moved[i])
                TRY(redraw(c, system, other, facing, t));
        }
    return MECS_OK;
}

static void become_daughter(cascade_parton *p, const channel *via, int d) {
    p->is = (parton){.mass2 = via->mass2[d], .particle = -1, .id = via->id[d]};
    p->species = via->species[d];
}

static mecs_status branch(cascade *c, dipole_end *end, branching b) {
    const context *run = c->jets.run;
    radiating_system *system = end->is.system;
    cascade_parton *all = c->partons.at, *own = &all[end->parton];
    const cascade_parton parent = *own;
    const uint32_t moved[3] = {end->parton, (uint32_t)c->partons.count, own->spectator[end->side]};
    const channel *via = b.channel;
    vec4 momenta[3];
    bool fits = false;
    TRY(mecs_radiate(run, &system->stream, &parent.is, &all[moved[2]].is, &b, end, momenta, &fits));
    if (!fits) /* its spectator has recoiled against another parton since */
        return redraw(c, system, end->parton, end->side, b.t);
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
    if (!via->keeps)
        become_daughter(own, via, 0);
    split_colour(system->event, &b, parent.is.colour, own->is.colour, emitted->is.colour);
    /* Of a quark pair, the one next to the spectator in colour counts as emitted. */
    const bool swapped =
        !via->keeps && via->mass2[0] == via->mass2[1] && own->is.colour[b.side] != 0;
    own->is.p = momenta[swapped];
    emitted->is.p = momenta[!swapped];
    all[moved[2]].is.p = momenta[2];
    relink(all, &parent, moved);
    return redraw_around(c, system, moved, b.t);
}

/* The first emission settles the competition with the hard correction, since it is the hardest. */
static mecs_status step(cascade *c, radiating_system *system) {
    const context *run = c->jets.run;
    TRY(make_room(&c->ends, run, 1));
    TRY(ROOM(run, c->partons, 1));
    const candidate *next =
        next_candidate(&c->candidates, &c->ends, &c->systems.at[system->index].heap);
    if (system->stage == BORN && system->hard.channel != NULL && system->hardest.hardness2 == 0) {
        if (mecs_hard_emission_wins(run->model, system, next != NULL ? next->is.t : 0)) {
            take_hard(system);
            return MECS_OK;
        }
        if (next != NULL && next->is.channel->role != NO_ROLE)
            system->hard = (branching){0};
    }
    if (next != NULL)
        return branch(c, leg_at(&c->ends, next->leg), next->is);
    system->stage = SHOWERED;
    return MECS_OK;
}

static mecs_status evolve(void *self, const system_list *open) {
    cascade *c = self;
    bool any = false;
    empty_pool(&c->ends);
    c->candidates.count = 0;
    for (size_t i = 0; i < open->count; i++)
        if (is_evolving(open->at[i])) {
            TRY(start_cascade(c, open->at[i]));
            any = true;
        }
    while (any) {
        TRY(mecs_evolve(c->jets.loop, &c->ends, TIMELIKE, &of_ends, c));
        any = false;
        for (size_t i = 0; i < open->count; i++)
            if (is_evolving(open->at[i])) {
                TRY(step(c, open->at[i]));
                any = true;
            }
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
    mecs_cache_free(&c->hats, allocator);
    mecs_release(allocator, c->partons.at);
    mecs_release(allocator, c->systems.at);
    mecs_release(allocator, c->candidates.at);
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
                                       .events_at_once = 32,
                                       .evolutions = {[TIMELIKE] = &of_ends},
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
