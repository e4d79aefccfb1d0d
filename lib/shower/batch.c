/* Runs a batch in passes. In each, every open subsystem makes one attempt at its stage. */
#include "correction/rules.h"
#include "shower/born_class.h"
#include "shower/correct.h"
#include "shower/steps.h"

/* Gaussian, with the model's root mean square. */
static mecs_status draw_intrinsic_kt(mecs_shower *s, subsystem *system) {
    const bool wanted = s->model->is.intrinsic_kt > 0 && is_evolving(system);
    double u[4] = {0};
    if (wanted)
        TRY(mecs_draw_four(&s->is.random, &system->stream, u, s->error));
    for (size_t i = 0; i < system->incoming; i++) {
        member *m = &members_of(s, system)[i];
        leg *l = &s->legs.at[m->leg];
        const double size = wanted ? s->model->is.intrinsic_kt * sqrt(-fast_log(u[2 * i])) : 0;
        fast_sincos(u[2 * i + 1], &l->kx, &l->ky);
        m->kt[0] = l->kx *= size;
        m->kt[1] = l->ky *= size;
    }
    return MECS_OK;
}

static mecs_status start_jets(mecs_shower *s, uint32_t index) {
    subsystem *system = &s->systems.at[index];
    const bool corrected =
        system->process != NULL && (system->stage == BORN || system->stage == EMIT);
    TRY(make_room(s, system->count + 1));
    for (uint32_t i = 0; i < system->count; i++) {
        member *m = &members_of(s, system)[i];
        m->leg = (uint32_t)s->legs.count;
        leg *l = leg_of_member(s, index, m);
        if (corrected && i < 2) {
            l->line = (int8_t)i;
            l->enhancement =
                line_enhancement(s, system, (int)i, system->born_class->enhancement[i]);
        }
        if (is_evolving(system))
            TRY((i < system->incoming ? &mecs_backward_rule : timelike_rule(s->model))
                    ->start(s, system, m, l));
    }
    if (system->incoming > 0)
        TRY(draw_intrinsic_kt(s, system));
    if (system->stage != EMIT)
        return MECS_OK;
    leg *line = &s->legs.at[members_of(s, system)[system->hard_line].leg], *emitted = NULL;
    return split_leg(s, line, &system->hard,
                     system->hard_line < (int)system->incoming ? IS_SPACELIKE : KEEPS_DOT_PRODUCT,
                     &emitted);
}

static mecs_status evolve_jets(mecs_shower *s) {
    s->branchings.count = 0;
    for (size_t i = 0; i < s->open.count; i++) {
        subsystem *system = &s->systems.at[s->open.at[i]];
        if (system->stage == AT_REST)
            continue;
        forget_attempt(s, system);
        TRY(start_jets(s, s->open.at[i]));
    }
    TRY(mecs_evolve(s, &mecs_backward_rule, SPACELIKE));
    for (size_t i = 0; i < s->open.count && s->model->is.pdf != NULL; i++) {
        const subsystem *system = &s->systems.at[s->open.at[i]];
        if (is_evolving(system))
            TRY(mecs_convert_heavy_quarks(s, system));
        for (uint32_t k = 0; k < system->incoming; k++) {
            leg *l = &s->legs.at[members_of(s, system)[k].leg];
            l->minus = square(l->kx) + square(l->ky);
        }
    }
    return mecs_evolve(s, timelike_rule(s->model), TIMELIKE);
}

static mecs_status retry(mecs_shower *s, subsystem *system) {
    if (system->stage == SILENT)
        return FAIL(s->error, MECS_ERROR_EVENT,
                    "its momenta cannot be balanced, even without radiation");
    s->counts[MECS_COUNT_RETRIES]++;
    if (system->stage == EMIT) {
        system->hard = (choice){0};
        system->stage = BORN;
    } else if (++system->retries == MOST_RETRIES) {
        s->counts[MECS_COUNT_GIVEN_UP]++;
        system->hard = system->stage == BORN ? (choice){0} : system->hard;
        system->stage = SILENT;
    }
    return MECS_OK;
}

/* Moves a subsystem on to its next stage. */
static mecs_status conclude(mecs_shower *s, subsystem *system) {
    if (system->stage == BORN && system->hard.channel != NULL &&
        hard_correction_wins(s->model->is.hard, system->hard.hardness2,
                             system->hardest.hardness2)) {
        system->stage = EMIT;
        return MECS_OK;
    }
    if (!mecs_recoil(s, system))
        return retry(s, system);
    mecs_orient(s, system);
    if (system->stage != EMIT) {
        if (system->stage == BORN && system->hard.channel != NULL)
            system->hard = (choice){0};
        system->stage = SHOWERED;
        return MECS_OK;
    }
    TRY(mecs_adopt_legs(s, system));
    s->counts[MECS_COUNT_HARD_TAKEN]++;
    system->limit2 = system->hard.hardness2;
    system->hard_note = system->last_note;
    system->hardest.hardness2 = 0;
    system->stage = AFTER;
    return MECS_OK;
}

static mecs_status run_pass(mecs_shower *s) {
    if (s->model->is.ordering == MECS_DIPOLE)
        TRY(mecs_cascade(s));
    TRY(evolve_jets(s));
    TRY(mecs_draw_orientations(s));
    mecs_build_jets(s);
    size_t still_open = 0;
    for (size_t i = 0; i < s->open.count; i++) {
        subsystem *system = &s->systems.at[s->open.at[i]];
        if (system->stage != AT_REST)
            TRY(conclude(s, system));
        s->open.at[still_open] = s->open.at[i];
        still_open += system->stage != SHOWERED && system->stage != AT_REST;
    }
    s->open.count = still_open;
    return MECS_OK;
}

mecs_status mecs_run_batch(mecs_shower *s, size_t count, mecs_event *const *hard) {
    s->systems.count = s->members.count = s->legs.count = s->notes.count = s->open.count =
        s->branchings.count = 0;
    for (evolution way = TIMELIKE; way <= SPACELIKE; way++)
        s->queues[way].legs.count = s->queues[way].head = 0;
    for (size_t i = 0; i < count * s->weight_count; i++)
        s->weights[i] = 1;
    for (uint32_t i = 0; i < count; i++)
        TRY(mecs_prepare_event(s, i, hard[i]));
    TRY(mecs_draw_hard(s));
    while (s->open.count > 0)
        TRY(run_pass(s));
    return MECS_OK;
}
