/* Every leg draws a trial, and the hardest of a system is weighed. If that is vetoed, its leg draws
 * again. So a provider is asked about no point below the emission that is kept. */
#include "matching/provider/first.h"

#include "matching/match.h"
#include "shower/history.h"

static provided_leg *provided_leg_at(const first_emissions *f, uint32_t index) {
    return leg_at(&f->legs, index);
}

static mecs_status start_system(first_emissions *f, provided *of) {
    const context *run = f->weigher.reactions.run;
    const listing *listed = &of->listed;
    TRY(make_room(&f->legs, run, listed->shape.count));
    for (uint32_t i = 0; i < listed->shape.count; i++) {
        if (!radiates(&listed->shape, i))
            continue;
        const parton *p = &of->system->state->partons[listed->parton[i]];
        provided_leg *l = (provided_leg *)leg_of_parton(&f->legs, run->model, of->system, p);
        l->is.line = listed->parton[i];
        l->of = of;
        l->in_event = mecs_emitter(&listed->shape, &listed->event, i);
        if (listed->shape.part[i] == IN_BEAM) {
            l->x = p->x * listed->event.p[i].e / p->p.e;
            l->logit = pdf_logit(l->x);
        }
        TRY(mecs_start_provided_leg(f, l));
    }
    return MECS_OK;
}

/* A gluon radiates toward its partner k as p_i.p_k / (p_j.p_i + p_j.p_k). */
static uint8_t draw_side(const candidate_point *at, double u) {
    const provided *of = at->of;
    const shape *born = &of->listed.shape;
    const uint32_t i = (uint32_t)at->is.line;
    const parton *p = &of->system->state->partons[of->listed.parton[i]];
    const vec4 own = at->at.p[i], emitted = at->at.p[born->count];
    double weights[2] = {0, 0};
    if (!at->is.channel->keeps)
        return at->is.side;
    for (int side = 0; side < 2; side++) {
        uint32_t k = 0; /* the particle that decays, unless it is a parton */
        while (p->partner[side] < THE_REST && of->listed.parton[k] != (int)p->partner[side])
            k++;
        if (p->partner[side] != NONE)
            weights[side] = dot(own, at->at.p[k]) / dot(emitted, sum(own, at->at.p[k]));
    }
    return u * (weights[0] + weights[1]) > weights[0];
}

/* No bound holds for every matrix element, so an excess is always repaired by a weight. */
static mecs_status decide(first_emissions *f, candidate_point *at, provided_leg *l, size_t lane) {
    const context *run = f->weigher.reactions.run;
    radiating_system *system = l->is.system;
    const mecs_emission where = {.t = at->is.t, .z = at->is.z};
    const double ratio =
        at->weight > 0 ? at->weight * at->jacobian / mecs_trial_excess(l, &at->is) : 0;
    double repair = 1;
    bool accepted = false;
    TRY(veto(ratio, f->draws.u[0][lane], MECS_VETO_WEIGHTED, "the matrix element", &where,
             &accepted, &repair, &run->counts[MECS_COUNT_REWEIGHTED], run->error));
    for (size_t v = 0; v <= run->model->is.variation_count; v++)
        system->event->weights[v] *= repair;
    if (!accepted) {
        enqueue(&f->legs, direction_of_parton(system, l->is.line), &l->is);
        f->running.at[f->running.count++] = at->of;
        return MECS_OK;
    }
    run->counts[MECS_COUNT_HARD_DRAWN]++;
    system->hard = at->is;
    system->hard.side = draw_side(at, f->draws.u[1][lane]);
    system->hard.line = l->is.line;
    system->hard.is_hard = true;
    system->limit2 = at->is.t;
    system->stage = EMIT;
    return MECS_OK;
}

/* Weighs the hardest trial of each of these systems, and lists again those that go on. */
static mecs_status step(first_emissions *f, provided *const *systems, size_t count) {
    const context *run = f->weigher.reactions.run;
    uint32_t legs[BLOCK];
    size_t n = 0;
    for (size_t k = 0; k < count; k++) {
        const provided_leg *l = next_candidate(&f->candidates, &f->legs, &systems[k]->contest);
        if (l == NULL)
            continue;
        legs[n] = l->is.index;
        f->points[n].of = systems[k];
        f->points[n].is = l->next;
        f->points[n].is.line = (int8_t)l->in_event.place;
        draws_load(&f->draws, n++, &systems[k]->system->stream);
    }
    if (n == 0)
        return MECS_OK;
    TRY(mecs_draw_lanes(&run->random, n, &f->draws, run->error));
    TRY(mecs_weigh_points(&f->weigher, f->points, n));
    TRY(make_room(&f->legs, run, n));
    for (size_t k = 0; k < n; k++)
        TRY(decide(f, &f->points[k], provided_leg_at(f, legs[k]), k));
    return MECS_OK;
}

mecs_status mecs_first_emissions_of(matching *m, first_emissions **f) {
    if (m->first == NULL) {
        TRY(ALLOCATE(&m->run->allocator, m->first, 1, m->run->error));
        m->first->weigher.reactions.run = m->run;
        m->first->legs.size = sizeof(provided_leg);
    }
    *f = m->first;
    return MECS_OK;
}

void mecs_free_first_emissions(first_emissions *f, const mecs_allocator *allocator) {
    if (f == NULL)
        return;
    mecs_cache_free(&f->weigher.reactions.known, allocator);
    mecs_free_pool(&f->legs, allocator);
    mecs_free_candidates(&f->candidates, allocator);
    mecs_release(allocator, f->systems.at);
    mecs_release(allocator, (void *)f->running.at);
    mecs_release(allocator, f);
}

/* The built-in provider has only reactions of two partons to more than a singlet. */
INLINE bool may_be_provided(const mecs_model *model, const hard_system *state) {
    return model->is.provider_count > 0 || (state->incoming == 2 && state->count > 3);
}

/* A system starts as one with no emission above the cutoff. */
static mecs_status start_systems(first_emissions *f, radiating_system *const *open, size_t count) {
    const context *run = f->weigher.reactions.run;
    f->systems.count = f->running.count = 0;
    empty_candidates(&f->candidates);
    empty_pool(&f->legs);
    TRY(ROOM(run, f->systems, count));
    TRY(ROOM(run, f->running, count));
    for (size_t i = 0; i < count; i++) {
        provided *of = &f->systems.at[f->systems.count];
        if (!may_be_provided(run->model, open[i]->state))
            continue;
        TRY(mecs_provide(&f->weigher, open[i], of));
        if (of->born == NULL)
            continue;
        f->systems.count++;
        open[i]->provided = f->running.at[f->running.count++] = of;
        open[i]->stage = AFTER_HARD;
        open[i]->limit2 = run->model->cutoff2;
        run->counts[MECS_COUNT_PROVIDED]++;
        TRY(start_system(f, of));
    }
    return MECS_OK;
}

mecs_status mecs_draw_provided(matching *m, veto_loop *loop, const system_list *open) {
    const mecs_model *model = m->run->model;
    first_emissions *f = NULL;
    size_t first = 0;
    while (first < open->count && !may_be_provided(model, open->at[first]->state))
        first++;
    if (first == open->count || !uses_providers(model))
        return MECS_OK;
    TRY(mecs_first_emissions_of(m, &f));
    TRY(start_systems(f, open->at + first, open->count - first));
    while (f->running.count > 0) {
        const size_t count = f->running.count;
        for (direction way = TIMELIKE; way <= SPACELIKE; way++)
            TRY(mecs_evolve(loop, &f->legs, way, &mecs_provided_trials, f));
        f->running.count = 0;
        for (size_t done = 0; done < count; done += BLOCK)
            TRY(step(f, f->running.at + done, block_of(count - done)));
    }
    return MECS_OK;
}
