/* The hard correction. Each channel of each Born line is a leg that evolves in t = h^2 / Q^2, with
 * the matrix element as its density, within the dead zone or beyond the border.
 *
 * Exclusive: the hardest first emission of these legs, which carries the region's form factor.
 * Inclusive: the legs go on at N times the rate, and the k-th emission is taken, for a random k up
 * to N. Each is then taken with the chance 1 / N, which is dP with no integral to be known. */
#include "shower/born_class.h"
#include "shower/correct.h"
#include "shower/steps.h"

enum {
    INCLUSIVE_RATE = 512
};

static double rate_of(const subsystem *system) {
    return system->wanted > 0 ? INCLUSIVE_RATE : 1;
}

/* `extra` is the emitted parton's light-cone share. */
static void weigh(const mecs_shower *s, block *b) {
    const bool dipole = s->model->is.ordering == MECS_DIPOLE;
    const double cutoff2 = s->model->cutoff2;
    for (size_t k = 0; k < b->count; k++) {
        const leg *l = b->leg[k];
        const subsystem *system = system_of(s, l);
        const double own = b->t[k] / (dipole ? b->z_bar[k] : b->z[k] * b->z_bar[k]);
        const born_line on = born_line_of(system, l->line, b->channel[k]);
        const double share = dipole ? emitted_share(on.rho, own, b->z_bar[k])
                                    : angular_share(&on, b->t[k], b->z[k], b->z_bar[k]);
        b->scale2[k] = b->hardness2[k] = b->t[k] * system->born.q2;
        b->offshell[k] = own * system->born.q2;
        b->extra[k] = share;
        const double pt2 = true_pt2(b->channel[k], l->mass2, b->offshell[k], 1 - share, share);
        const bool fits = (pt2 > (dipole ? 0 : cutoff2)) & (share > 0) & (share < 1) &
                          ((own < 1) | (system->incoming > 0));
        b->weight[k] = ((b->hardness2[k] > cutoff2) & (fits | (l->line < (int)system->incoming))) *
                       rate_of(system);
    }
}

static mecs_status accept(mecs_shower *s, leg *l, choice *c) {
    subsystem *system = system_of(s, l);
    const bool inclusive = s->model->is.hard == MECS_HARD_INCLUSIVE;
    if (inclusive ? ++system->seen == system->wanted : c->hardness2 > system->hard.hardness2) {
        system->hard = *c;
        system->hard_line = l->line;
        system->hard.z_bar = c->extra;
        system->hard.z = 1 - c->extra;
    }
    if (system->seen > INCLUSIVE_RATE)
        return FAIL(s->error, MECS_ERROR_EXCEEDED,
                    "the inclusive region holds about 1 emission or more, which is the limit: move "
                    "the border, or use the exclusive correction");
    if (inclusive)
        enqueue(s, l->line < (int)system->incoming ? SPACELIKE : TIMELIKE, l);
    return MECS_OK;
}

static const rule hard_rule = {.weigh = weigh, .accept = accept, .kind = MECS_HARD};

static mecs_status start_line(mecs_shower *s, uint32_t index, int line) {
    const subsystem *system = &s->systems.at[index];
    const member *m = &members_of(s, system)[line];
    const evolution way = line < (int)system->incoming ? SPACELIKE : TIMELIKE;
    const double top = hardest_possible(system, members_of(s, system));
    if (!(top * system->born.q2 > s->model->cutoff2))
        return MECS_OK;
    TRY(make_room(s, m->species->count[way]));
    for (uint32_t i = 0; i < m->species->count[way]; i++) {
        const channel *c = &m->species->channels[way][i];
        if (c->role == NO_ROLE)
            continue;
        const born_line on = born_line_of(system, line, c);
        const double own = way == TIMELIKE ? 1
                           : c->keeps      ? m->rise
                                           : mecs_density_rise(s->model, system, m, c->id[0]);
        leg *l = leg_of_member(s, index, m);
        TRY(find_hard_hat(s, system, &on, top, &l->hat));
        l->channels = c;
        l->line = (int8_t)line;
        l->t = top;
        l->enhancement = line_enhancement(s, system, line, own) * rate_of(system);
        enqueue(s, way, l);
    }
    return MECS_OK;
}

mecs_status mecs_draw_hard(mecs_shower *s) {
    const mecs_model *model = s->model;
    if (model->is.hard == MECS_HARD_NONE ||
        (model->is.ordering != MECS_ANGULAR && !has_border(model)))
        return MECS_OK;
    for (size_t i = 0; i < s->open.count; i++) {
        subsystem *system = &s->systems.at[s->open.at[i]];
        if (system->process == NULL)
            continue;
        if (model->is.hard == MECS_HARD_INCLUSIVE) {
            double u[4];
            TRY(mecs_draw_four(&s->is.random, &system->stream, u, s->error));
            system->wanted = 1 + (uint32_t)(u[0] * INCLUSIVE_RATE);
        }
        for (int line = 0; line < 2; line++)
            TRY(start_line(s, s->open.at[i], line));
    }
    TRY(mecs_evolve(s, &hard_rule, SPACELIKE));
    TRY(mecs_evolve(s, &hard_rule, TIMELIKE));
    s->legs.count = 0;
    for (size_t i = 0; i < s->open.count; i++) {
        subsystem *system = &s->systems.at[s->open.at[i]];
        if (system->hard.channel == NULL)
            continue;
        s->counts[MECS_COUNT_HARD_DRAWN]++;
        /* No Born shower is needed where none could win. */
        if (model->is.hard == MECS_HARD_INCLUSIVE ||
            (model->is.border == MECS_BORDER_PT &&
             system->hard.hardness2 > square(model->is.border_value)))
            system->stage = EMIT;
    }
    return MECS_OK;
}
