/* The hard correction (Seymour, hep-ph/9410414, section 3). Each channel of each Born line is a leg
 * that evolves in t = hardness^2 / Q^2, with the matrix element as its density, within its region.
 *
 * Exclusive: the hardest first emission of these legs, which has the density ME * Delta.
 * Inclusive: the legs go on at N times the rate, and the k-th emission is taken, for a random k up
 * to N. Each is then taken with the chance 1 / N, which gives ME with no integral to be known. */
#include "correction/rules.h"
#include "matching/region.h"
#include "shower/model/kinematics.h"

enum {
    /* N. A region that holds 0.8 emissions gives more than N in under one event of 10^6. */
    INCLUSIVE_RATE = 512
};

static double rate_of(const mecs_model *model) {
    return model->is.hard == MECS_HARD_INCLUSIVE ? INCLUSIVE_RATE : 1;
}

/* The matching's own, writable view of a system's match. */
static match *own_match(matching *m, const radiating_system *system) {
    return m->matches.at + (match_of(system) - m->matches.at);
}

static mecs_status weigh(void *self, trials *t) {
    const mecs_model *model = ((const matching *)self)->run->model;
    const first_order_map *map = first_order_of(model);
    const hardness_variables *variables = map->hardness;
    const double rate = rate_of(model);
    for (size_t k = 0; k < t->count; k++) {
        const leg *l = t->leg[k];
        const match *of = match_of(l->system);
        const born_line on = born_line_of(of, l->line, t->channel[k]);
        const line_kinematics is = variables->kinematics(&on, t->t[k], t->z[k], t->z_bar[k]);
        t->scale2[k] = t->hardness2[k] = t->t[k] * of->born.q2;
        t->offshell[k] = is.offshell * of->born.q2;
        const double pt2 =
            true_pt2(t->channel[k], l->mass2, t->offshell[k], 1 - is.share, is.share);
        const double cutoff2 = t->channel[k]->cutoff2;
        const bool fits = (pt2 > (variables->cuts_true_pt ? t->channel[k]->least_pt2 : 0)) &
                          (is.share > 0) & (is.share < 1) &
                          ((is.offshell < 1 + mass_gap(&on)) | (on.topology != MECS_DECAY));
        t->weight[k] = ((t->hardness2[k] > cutoff2) & (fits | is_incoming(&on))) * rate;
        if (map->scale2 != NULL && t->weight[k] != 0) {
            const plane_point p = variables->point(&on, t->t[k], t->z[k], t->z_bar[k]);
            if (in_phase_space(&on, &p))
                t->scale2[k] = larger(map->scale2(&on, t->t[k], p.own, p.other),
                                      (1 - map->scale_drop) * t->t[k]) *
                               of->born.q2;
        }
    }
    return MECS_OK;
}

static const channel *channel_with(const species *of, uint8_t wanted) {
    for (uint32_t c = 0; c < of->count[TIMELIKE]; c++)
        if (of->channels[TIMELIKE][c].role == wanted)
            return &of->channels[TIMELIKE][c];
    return NULL;
}

/* Gives the hard emission the variables in which the shower would have made it. Where both lines
 * reach its point, each takes it with its share of the matrix element. The number that chooses is
 * then stretched, to serve as the azimuth again. */
static void place_hard(const first_order_map *map, const match *of, born_line on,
                       radiating_system *system) {
    branching *b = &system->placed;
    *b = system->hard;
    line_trial at = map->trial(&on, b->y[on.line], b->y[1 - on.line]);
    const double share = map->point(&on, at.t, 1 - at.z_bar, at.z_bar).share;
    if (share > 0 && b->azimuth >= share) {
        on = other_line(&on);
        at = map->trial(&on, b->y[on.line], b->y[1 - on.line]);
        b->channel = channel_with(of->species[on.line], b->channel->role);
        if (b->channel == NULL)
            return;
        b->line = (int8_t)on.line;
        b->offshell = b->y[on.line] * of->born.q2;
        b->azimuth = (b->azimuth - share) / (1 - share);
    } else if (share > 0) {
        b->azimuth /= share;
    }
    b->t = at.t * of->born.q2;
    b->z_bar = at.z_bar;
    b->z = 1 - at.z_bar;
}

/* The system keeps the emission with its light-cone z. */
static mecs_status accept(void *self, leg *l, branching *b) {
    matching *m = self;
    const mecs_model *model = m->run->model;
    radiating_system *system = l->system;
    match *of = own_match(m, system);
    const bool inclusive = model->is.hard == MECS_HARD_INCLUSIVE;
    if (inclusive ? ++of->seen == of->wanted : b->hardness2 > system->hard.hardness2) {
        const born_line on = born_line_of(of, l->line, b->channel);
        system->hard = *b;
        system->hard.z_bar =
            first_order_of(model)->hardness->kinematics(&on, b->t, b->z, b->z_bar).share;
        system->hard.z = 1 - system->hard.z_bar;
        system->hard.is_hard = true;
        system->placed.channel = NULL;
        if (first_order_of(model)->trial != NULL &&
            !in_dead_zone(first_order_of(model), &on, b->t, b->z, b->z_bar))
            place_hard(first_order_of(model), of, on, system);
    }
    if (of->seen > INCLUSIVE_RATE)
        return FAIL(m->run->error, MECS_ERROR_EXCEEDED,
                    "the inclusive region holds about 1 emission or more, which is the limit: move "
                    "the border, or use the exclusive correction");
    if (inclusive)
        enqueue(&m->legs, direction_of_parton(system, l->line), l);
    return MECS_OK;
}

static const evolution in_hardness = {.weigh = weigh, .accept = accept, .kind = MECS_HARD};

static mecs_status start_line(matching *m, radiating_system *system, int line, double top) {
    const mecs_model *model = m->run->model;
    const match *of = match_of(system);
    const parton *p = &system->state->partons[line];
    const direction way = direction_of_parton(system, line);
    const channel *channels = of->species[line]->channels[way];
    const uint32_t count = of->species[line]->count[way];
    TRY(make_room(&m->legs, m->run, count));
    for (const channel *c = channels; c < channels + count; c++) {
        if (c->role == NO_ROLE || !(top * of->born.q2 > c->cutoff2))
            continue;
        const double rise = way == TIMELIKE || c->keeps
                                ? of->pdf_rise[line]
                                : pdf_rise(&model->pdf, of, (uint32_t)line, p,
                                           pdf_column(c->id[0], system->view[line]));
        leg *l = leg_of_parton(&m->legs, model, system, p);
        TRY(find_hard_hat(m->run, of, line, c, top, &l->hat));
        l->channels = c;
        l->line = (int8_t)line;
        l->t = top;
        l->enhancement = line_enhancement(model, of, line, rise) * rate_of(model);
        enqueue(&m->legs, way, l);
    }
    return MECS_OK;
}

static mecs_status start_system(matching *m, radiating_system *system) {
    const context *run = m->run;
    if (run->model->is.hard == MECS_HARD_INCLUSIVE) {
        double u[4];
        TRY(mecs_draw_four(&run->random, &system->stream, u, run->error));
        own_match(m, system)->wanted = 1 + (uint32_t)(u[0] * INCLUSIVE_RATE);
    }
    const double top = hardest_possible(run->model, system->state);
    for (int line = 0; line < match_of(system)->lines; line++)
        TRY(start_line(m, system, line, top));
    return MECS_OK;
}

bool mecs_hard_emission_wins(const mecs_model *model, const radiating_system *system,
                             double hardness2) {
    return hard_correction_wins(model->is.hard, system->hard.hardness2, hardness2);
}

mecs_status mecs_draw_hard(matching *m, veto_loop *loop, const system_list *open) {
    const mecs_model *model = m->run->model;
    if (model->is.hard == MECS_HARD_NONE ||
        (first_order_of(model)->in_dead_zone == NULL && !has_border(model)))
        return MECS_OK;
    empty_pool(&m->legs);
    for (size_t i = 0; i < open->count; i++)
        if (open->at[i]->born != NULL)
            TRY(start_system(m, open->at[i]));
    if (model->is.pdf != NULL)
        TRY(mecs_evolve(loop, &m->legs, SPACELIKE, &in_hardness, m));
    TRY(mecs_evolve(loop, &m->legs, TIMELIKE, &in_hardness, m));
    /* No Born shower is needed where even the hardest possible one would lose. */
    const double ceiling2 =
        model->is.border == MECS_BORDER_PT ? square(model->is.border_value) : HUGE_VAL;
    for (size_t i = 0; i < open->count; i++) {
        radiating_system *system = open->at[i];
        if (system->born == NULL || system->hard.channel == NULL)
            continue;
        m->run->counts[MECS_COUNT_HARD_DRAWN]++;
        if (mecs_hard_emission_wins(model, system, ceiling2))
            take_hard(system);
    }
    return MECS_OK;
}
