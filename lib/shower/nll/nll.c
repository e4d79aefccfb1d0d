/* The NLL shower. Every leg draws its next branching. In each system the hardest happens, with a
 * recoil that no earlier emission feels, and the legs that it bears on draw again from there. Its
 * first emission is its hardest, so the hard correction's emission is simply made first. */
#include "shower/nll/nll.h"

#include "shower/history.h"

static uint32_t leg_for(const hard_system *state, uint32_t first, uint32_t i, uint32_t partner) {
    const uint32_t place = partner == THE_REST ? mecs_furthest_parton(state, i) : partner;
    return place == NONE || place == THE_SOURCE ? place : first + place;
}

/* A particle that is all that two beams made cannot radiate. */
static void start_leg(nll *s, radiating_system *system, uint32_t i) {
    const hard_system *state = system->state;
    const parton *p = &state->partons[i];
    nll_system *own = own_system(s, system);
    nll_leg *l = (nll_leg *)leg_of_parton(&s->legs, s->run->model, system, p);
    l->at.p = p->p;
    l->from = p;
    l->species = species_of(s->run->model, p->id, p->colour);
    l->entry = NONE;
    l->chain_end[0] = THE_REST; /* not yet known */
    l->kind = i < state->incoming ? INCOMING : state->incoming == 1 ? STRUCK : WITHIN;
    l->at.radiates = state->incoming != 2 || state->count != 3 || i != 2;
    complete_leg(l);
    const bool radiates = l->species->colour != SINGLET || l->species->count[TIMELIKE] > 0;
    for (int side = 0; side < 2; side++)
        l->partner[side] = radiates ? leg_for(state, own->first_leg, i, p->partner[side]) : NONE;
    l->partner[CHARGE_SIDE] = l->species->has_partners[MECS_CHARGE_PARTNERS] && i >= state->incoming
                                  ? leg_for(state, own->first_leg, i, mecs_charge_partner(state, i))
                                  : NONE;
    if (i >= state->incoming)
        append_leg(s, &own->members, l);
    own->has_decays |= p->decay != 0;
}

/* A parton that goes out of a scattering alone may have been given a mass, which its beam supplies.
 */
static void balance_scattering(const hard_system *state, nll_leg *in) {
    const double plus = in[1].is.mass2 / state->q_minus;
    in[1].at.p = light_cone(plus, state->q_minus, 0, 0);
    in[0].at.p = light_cone(plus - state->q_plus, 0, 0, 0);
}

/* A recognised system starts at the kinematic limit, and any other at its mass or its scale. */
static mecs_status start_system(nll *s, radiating_system *system) {
    const hard_system *state = system->state;
    nll_system *own = own_system(s, system);
    TRY(make_room(&s->legs, s->run, state->count));
    TRY(ROOM(s->run, s->unfaced, state->count));
    own->set = (pole){{0, 0, 0, state->mass}, square(state->mass), 0};
    own->drift2 = 0;
    own->first_leg = (uint32_t)s->legs.count;
    own->contest = no_contest;
    own->members.first = own->others.first = NONE;
    own->has_decays = own->is_displaced = false;
    forget_attempt(s->run, system);
    for (uint32_t i = 0; i < state->count; i++)
        start_leg(s, system, i);
    if (state->incoming == 1 && state->count == 2)
        balance_scattering(state, nll_leg_at(s, own->first_leg));
    if (own->has_decays)
        own->moved = identity();
    for (uint32_t i = own->first_leg; i < own->first_leg + state->count; i++)
        if (nll_leg_at(s, i)->chain_end[0] == THE_REST)
            mecs_label_chain(s, i);
    const bool may_come_first = system->provided != NULL && s->has_others;
    const double top = system->stage == EMIT && !may_come_first ? 0
                       : system->born != NULL                   ? HUGE_VAL
                                                                : square(state->mass);
    for (uint32_t i = 0; i < state->count; i++)
        draw_again(s, nll_leg_at(s, own->first_leg + i), top);
    return MECS_OK;
}

/* The hardest candidate of a system, or its hard emission if that wins. Returns false for none. */
static bool choose(nll *s, radiating_system *system, attempt *a) {
    nll_system *own = own_system(s, system);
    const nll_leg *next = next_candidate(&s->candidates, &s->legs, &own->contest);
    const double rival = next != NULL ? next->candidate.t : 0;
    if (system->stage <= EMIT && system->hard.channel != NULL &&
        (system->stage == EMIT ? system->hard.hardness2 > rival
                               : mecs_hard_emission_wins(s->run->model, system, rival))) {
        branching b = system->hard;
        b.t = b.hardness2;
        b.z_bar = b.t / b.offshell;
        b.z = 1 - b.z_bar;
        *a = (attempt){b, own->first_leg + (uint8_t)b.line, false};
        if (system->provided != NULL)
            a->is.line = -1;
        return true;
    }
    if (next != NULL)
        *a = (attempt){next->candidate, next->is.index, false};
    return next != NULL;
}

/* A hard emission that does not fit the masses is dropped, and its system starts again. */
static mecs_status conclude(nll *s, const attempt *a) {
    nll_leg *l = nll_leg_at(s, a->leg);
    radiating_system *system = l->is.system;
    if (a->is.is_hard) {
        s->run->counts[a->done ? MECS_COUNT_HARD_TAKEN : MECS_COUNT_RETRIES]++;
        system->stage = a->done ? AFTER_HARD : BORN;
        if (a->done)
            return MECS_OK;
        system->hard = (branching){0};
        return start_system(s, system);
    }
    TRY(ROOM(s->run, s->unfaced, 1));
    if (!a->done)
        draw_again(s, l, a->is.t);
    else if (system->hard.channel != NULL && system->stage <= EMIT &&
             a->is.channel->role != NO_ROLE)
        system->hard = (branching){0};
    return MECS_OK;
}

/* Each system that is running makes one attempt, or ends. */
static mecs_status step(nll *s) {
    size_t count = 0;
    for (size_t i = 0; i < s->running.count; i++) {
        radiating_system *system = s->running.at[i];
        if (choose(s, system, &s->attempts.at[count]))
            s->running.at[count++] = system;
        else
            TRY(mecs_nll_finish(s, system));
    }
    s->running.count = count;
    TRY(mecs_nll_branch(s, s->attempts.at, count));
    for (size_t i = 0; i < count; i++)
        TRY(conclude(s, &s->attempts.at[i]));
    return MECS_OK;
}

static mecs_status evolve(void *self, const system_list *open) {
    nll *s = self;
    const evolution *const *evolutions = s->run->model->ordering->evolutions;
    empty_candidates(&s->candidates);
    s->running.count = s->unfaced.count = 0;
    TRY(ROOM(s->run, s->running, open->count));
    TRY(ROOM(s->run, s->attempts, open->count));
    for (size_t i = 0; i < open->count; i++)
        TRY(start_system(s, s->running.at[s->running.count++] = open->at[i]));
    while (s->running.count > 0) {
        TRY(mecs_queue_unfaced(s));
        for (direction way = TIMELIKE; way <= SPACELIKE; way++)
            TRY(mecs_evolve(s->loop, &s->legs, way, evolutions[way], s));
        TRY(step(s));
    }
    return MECS_OK;
}

static void reconstruct(void *self, const system_list *open) {
    (void)self, (void)open; /* the momenta are whole after each emission */
}

static mecs_status prepare(void *self, const context *run, veto_loop *loop) {
    nll *s = self;
    s->run = run;
    s->loop = loop;
    s->legs.size = sizeof(nll_leg);
    for (size_t k = 0; k < run->model->kernel_count; k++)
        s->has_charge_partners |= run->model->kernels[k].partners == MECS_CHARGE_PARTNERS;
    TRY(ROOM(run, s->numbers, run->model->channels.count));
    for (size_t i = 0; i < run->model->channels.count; i++) {
        const channel *c = &run->model->channels.at[i];
        s->has_others |= c->role == NO_ROLE;
        s->numbers.at[i] =
            (channel_numbers){{c->mass2[0], c->mass2[1]},
                              c->cutoff2,
                              c->keeps && c->mass2[1] == 0 ? -HUGE_VAL : c->least_pt2,
                              c->keeps,
                              c->keeps && c->twins};
    }
    return MECS_OK;
}

static void release(void *self) {
    nll *s = self;
    const mecs_allocator *allocator = &s->run->allocator;
    mecs_free_pool(&s->legs, allocator);
    mecs_free_candidates(&s->candidates, allocator);
    mecs_release(allocator, s->systems.at);
    mecs_release(allocator, s->attempts.at);
    mecs_release(allocator, s->unfaced.at);
    mecs_release(allocator, s->faced.at);
    mecs_release(allocator, s->numbers.at);
    mecs_release(allocator, (void *)s->running.at);
}

static mecs_status begin(void *self, size_t systems) {
    nll *s = self;
    empty_pool(&s->legs);
    TRY(mecs_find_colour_factors(s));
    return ROOM(s->run, s->systems, systems);
}

const ordering mecs_nll_ordering = {.name = "nll",
                                    .alpha_s = 0.116,
                                    .initial_alpha_s = 0.1125,
                                    .cutoff = 0.6,
                                    .events_at_once = 64,
                                    .evolutions = {&mecs_nll_forward, &mecs_nll_backward},
                                    .first_order = &mecs_nll_first_order,
                                    .has_the_maps = true,
                                    .state_size = sizeof(nll),
                                    .prepare = prepare,
                                    .release = release,
                                    .begin = begin,
                                    .evolve = evolve,
                                    .reconstruct = reconstruct,
                                    .write = mecs_nll_write};
