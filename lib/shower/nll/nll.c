/* The NLL shower. Every leg draws its next branching. In each system the hardest happens, with a
 * recoil that no earlier emission feels, and the legs that it bears on draw again from there. Its
 * first emission is its hardest, so the hard correction's emission is simply made first. */
#include "shower/nll/nll.h"

#include "shower/history.h"

static uint32_t leg_for(const hard_system *state, uint32_t first, uint32_t i, uint32_t partner) {
    const uint32_t place = partner == THE_REST ? mecs_furthest_parton(state, i) : partner;
    return place == NONE || place == THE_SOURCE ? place : first + place;
}

static void start_leg(nll *s, radiating_system *system, uint32_t i) {
    const hard_system *state = system->state;
    const parton *p = &state->partons[i];
    nll_system *own = own_system(s, system);
    nll_leg *l = (nll_leg *)leg_of_parton(&s->legs, s->run->model, system, p);
    l->p = p->p;
    l->from = p;
    l->species = species_of(s->run->model, p->id, p->colour);
    l->entry = NONE;
    l->chain_end[0] = THE_REST; /* not yet known */
    l->start.kind = i < state->incoming ? INCOMING : state->incoming == 1 ? STRUCK : WITHIN;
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
    in[1].p = light_cone(plus, state->q_minus, 0, 0);
    in[0].p = light_cone(plus - state->q_plus, 0, 0, 0);
}

/* A recognised system starts at the kinematic limit, and any other at its mass or its scale. */
static mecs_status start_system(nll *s, radiating_system *system) {
    const hard_system *state = system->state;
    nll_system *own = own_system(s, system);
    TRY(make_room(&s->legs, s->run, state->count));
    own->set = (vec4){0, 0, 0, state->mass};
    own->drift2 = 0;
    own->first_leg = (uint32_t)s->legs.count;
    own->heap = own->members.first = own->others.first = NONE;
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
    const double top = system->stage == EMIT  ? 0
                       : system->born != NULL ? HUGE_VAL
                                              : square(state->mass);
    for (uint32_t i = 0; i < state->count; i++)
        TRY(mecs_draw_again(s, nll_leg_at(s, own->first_leg + i), top));
    return MECS_OK;
}

/* One that does not fit the masses is dropped, and the system starts again without it. */
static mecs_status make_hard_emission(nll *s, radiating_system *system) {
    branching b = system->hard;
    bool done = false;
    b.t = b.hardness2;
    b.z_bar = b.t / b.offshell;
    b.z = 1 - b.z_bar;
    TRY(mecs_nll_branch(s, own_system(s, system)->first_leg + (b.line > 0), b, &done));
    s->run->counts[done ? MECS_COUNT_HARD_TAKEN : MECS_COUNT_RETRIES]++;
    system->stage = done ? AFTER_HARD : BORN;
    if (done)
        return MECS_OK;
    system->hard = (branching){0};
    return start_system(s, system);
}

static mecs_status step(nll *s, radiating_system *system) {
    const candidate *next = next_candidate(&s->candidates, &s->legs, &own_system(s, system)->heap);
    const bool competes = system->stage <= EMIT && system->hard.channel != NULL;
    if (competes && (system->stage == EMIT ||
                     mecs_hard_emission_wins(s->run->model, system, next != NULL ? next->is.t : 0)))
        return make_hard_emission(s, system);
    if (next == NULL)
        return mecs_nll_finish(s, system);
    bool done = false;
    TRY(mecs_nll_branch(s, next->leg, next->is, &done));
    if (done && competes && next->is.channel->role != NO_ROLE)
        system->hard = (branching){0};
    return done ? MECS_OK : mecs_draw_again(s, nll_leg_at(s, next->leg), next->is.t);
}

static mecs_status evolve(void *self, const system_list *open) {
    nll *s = self;
    const evolution *const *evolutions = s->run->model->ordering->evolutions;
    s->candidates.count = s->running.count = 0;
    TRY(ROOM(s->run, s->running, open->count));
    for (size_t i = 0; i < open->count; i++)
        TRY(start_system(s, s->running.at[s->running.count++] = open->at[i]));
    while (s->running.count > 0) {
        size_t left = 0;
        for (direction way = TIMELIKE; way <= SPACELIKE; way++)
            TRY(mecs_evolve(s->loop, &s->legs, way, evolutions[way], s));
        for (size_t i = 0; i < s->running.count; i++) {
            radiating_system *system = s->running.at[left] = s->running.at[i];
            TRY(step(s, system));
            left += system->stage != SHOWERED;
        }
        s->running.count = left;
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
    return MECS_OK;
}

static void release(void *self) {
    nll *s = self;
    const mecs_allocator *allocator = &s->run->allocator;
    mecs_free_pool(&s->legs, allocator);
    mecs_cache_free(&s->hats, allocator);
    mecs_release(allocator, s->candidates.at);
    mecs_release(allocator, s->systems.at);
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
                                    .state_size = sizeof(nll),
                                    .prepare = prepare,
                                    .release = release,
                                    .begin = begin,
                                    .evolve = evolve,
                                    .reconstruct = reconstruct,
                                    .write = mecs_nll_write};
