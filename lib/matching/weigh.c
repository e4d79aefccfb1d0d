/* Weighs the matrix element against the shower, for a block of trials. A corrected trial gets the
 * density ME * Jacobian * share, so that the veto keeps it with the chance ME / (n PS). Seymour,
 * hep-ph/9410414, section 4.
 *
 * The lists here are shortened with no branch: each item is stored, and counted if it stays. */
#include "correction/rules.h"
#include "matching/callbacks.h"
#include "matching/region.h"

/* The trials on Born lines that a correction or a border bears on. */
typedef struct mapped_trials {
    first_order_points points;
    uint8_t trial[BLOCK];
    double factor[BLOCK]; /* on the matrix element */
} mapped_trials;

/* A border bears on each trial that is the hardest so far, whatever the soft mode. */
static size_t select_trials(const mecs_model *model, bool hard, trials *t, uint8_t *trial) {
    const mecs_soft_mode mode = hard || has_border(model) ? MECS_SOFT_HARDEST : model->is.soft;
    const size_t all = t->count;
    size_t harder = 0, count = 0;
    memset(t->corrected, 0, sizeof t->corrected);
    for (size_t k = 0; k < all; k++) {
        trial[harder] = (uint8_t)k;
        harder += t->hardness2[k] > t->leg[k]->hardest2;
    }
    for (size_t i = 0; i < harder; i++) {
        const uint8_t k = trial[count] = trial[i];
        count += (t->leg[k]->line >= 0) & (t->weight[k] != 0) & (t->channel[k]->role != NO_ROLE) &
                 soft_correction_applies(mode, t->hardness2[k], t->leg[k]->hardest2);
    }
    return count;
}

/* Finds each selected trial's first-order point, and closes those that are not its line's. */
INLINE void map_trials(const mecs_model *model, bool hard, trials *t, size_t selected,
                       mapped_trials *m) {
    const first_order_map *map = first_order_of(model);
    size_t n = 0;
    for (size_t i = 0; i < selected; i++) {
        const size_t k = m->trial[i];
        const match *of = match_of(t->leg[k]->system);
        const born_line on = born_line_of(of, t->leg[k]->line, t->channel[k]);
        const plane_point p = hard ? map->hardness->point(&on, t->t[k], t->z[k], t->z_bar[k])
                                   : map->point(&on, t->t[k] / of->born.q2, t->z[k], t->z_bar[k]);
        m->trial[n] = (uint8_t)k;
        m->points.born[n] = &of->born;
        m->points.channel[n] = channel_of(&on);
        t->y[on.line][k] = m->points.y[on.line][n] = p.own;
        t->y[1 - on.line][k] = m->points.y[1 - on.line][n] = p.other;
        m->factor[n] = p.jacobian * p.share;
        const bool inside = (m->factor[n] > 0) & (p.other > 0);
        t->weight[k] = only_if(inside, t->weight[k]);
        n += inside;
    }
    m->points.count = n;
}

/* The two regions are complementary: closes the trials that lie in the other one. Leaves in the
 * list those that the matrix element is for. */
static mecs_status divide_plane(const context *run, bool hard, trials *t, mapped_trials *m) {
    const mecs_model *model = run->model;
    const bool bordered = has_border(model),
               asks = bordered && model->is.border == MECS_BORDER_REGION;
    double inside[BLOCK];
    if (asks)
        TRY(mecs_call_processes(run, &m->points, HOSTS_REGION, inside));
    size_t n = 0;
    for (size_t i = 0; i < m->points.count; i++) {
        const size_t k = m->trial[i];
        const radiating_system *system = t->leg[k]->system;
        const born_line on = born_line_of(match_of(system), t->leg[k]->line, t->channel[k]);
        const plane_point p = {.own = t->y[on.line][k], .other = t->y[1 - on.line][k]};
        const bool beyond = bordered && system->waiting == NULL && system->stage == BORN &&
                            (asks ? inside[i] != 0
                                  : mecs_border_conditions(model, &on, &p, system->born->q2,
                                                           t->hardness2[k]) == BEYOND_BORDER);
        const bool ours =
            hard ? beyond || in_dead_zone(first_order_of(model), &on, t->t[k], t->z[k], t->z_bar[k])
                 : !beyond;
        t->weight[k] *= ours;
        m->trial[n] = (uint8_t)k;
        m->factor[n] = m->factor[i];
        m->points.born[n] = m->points.born[i];
        m->points.channel[n] = m->points.channel[i];
        m->points.y[0][n] = m->points.y[0][i];
        m->points.y[1][n] = m->points.y[1][i];
        n += ours &
             (hard | soft_correction_applies(model->is.soft, t->hardness2[k], t->leg[k]->hardest2));
    }
    m->points.count = n;
    return MECS_OK;
}

/* The new x of an incoming line over its Born one. In a scattering it is 1 / x_p. A boson keeps its
 * mass and its rapidity, so it is sqrt(s (1 + y_other) / (1 + y_own)), with s = 1 + y0 + y1. */
INLINE double stretch(uint32_t incoming, double own, double other) {
    return incoming == 1 ? 1 / (1 - other) : sqrt((1 + own + other) * ((1 + other) / (1 + own)));
}

/* Multiplies by one line's F(x') / F(x), at the x' that the event ends with. A line in backward
 * evolution takes its own x and scale so far, and any other takes the Born x and Q. `is_own`
 * chooses between the line that branches and the other one. */
INLINE void apply_densities(const pdf_table *table, pdf_ratios *pdf, bool backward, const trials *t,
                            const mapped_trials *m, bool is_own, double *values) {
    const bool evolving = is_own && backward;
    uint8_t point[BLOCK];
    size_t count = 0;
    for (size_t i = 0; i < m->points.count; i++) {
        const size_t k = m->trial[i], line = (size_t)(t->leg[k]->line ^ !is_own);
        const radiating_system *system = t->leg[k]->system;
        const hard_system *state = system->state;
        if (line >= state->incoming)
            continue;
        const match *of = match_of(system);
        pdf->x[count] = (evolving ? t->x[k] : state->partons[line].x) *
                        stretch(state->incoming, m->points.y[line][i], m->points.y[1 - line][i]);
        pdf->old_logit[count] = evolving ? t->logit[k] : state->partons[line].logit;
        pdf->log_q2[count] = evolving ? t->proposals.s[k] : of->log_q2;
        pdf->old_column[count] = of->column[line];
        pdf->column[count] =
            is_own ? pdf_column(t->channel[k]->id[0], system->view[line]) : of->column[line];
        point[count++] = (uint8_t)i;
    }
    if (count > 0)
        mecs_pdf_ratios(table, count, pdf);
    for (size_t j = 0; j < count; j++)
        values[point[j]] *= pdf->ratio[j];
}

mecs_status mecs_correct_trials(matching *m, mecs_branching_kind kind, trials *t) {
    const context *run = m->run;
    const mecs_model *model = run->model;
    const bool hard = kind == MECS_HARD;
    if (hard && t->leg[0]->system->provided != NULL) { /* their weight is their whole density */
        for (size_t k = 0; k < t->count; k++) {
            t->value[k] = 1;
            t->corrected[k] = true;
        }
        return MECS_OK;
    }
    mapped_trials mapped;
    memset(mapped.trial, 0, sizeof mapped.trial);
    const size_t selected = select_trials(model, hard, t, mapped.trial);
    if (selected == 0)
        return MECS_OK;
    if (hard)
        map_trials(model, true, t, selected, &mapped);
    else
        map_trials(model, false, t, selected, &mapped);
    if (hard || has_border(model))
        TRY(divide_plane(run, hard, t, &mapped));
    double values[BLOCK];
    TRY(mecs_call_processes(run, &mapped.points, MATRIX_ELEMENT, values));
    if (model->pdf.value != NULL) {
        apply_densities(&model->pdf, &m->pdf, kind == MECS_SPACELIKE, t, &mapped, true, values);
        apply_densities(&model->pdf, &m->pdf, kind == MECS_SPACELIKE, t, &mapped, false, values);
    }
    for (size_t i = 0; i < mapped.points.count; i++) {
        const size_t k = mapped.trial[i];
        t->value[k] = values[i];
        t->weight[k] = mapped.factor[i] * (hard ? t->weight[k] : 1);
        t->corrected[k] = true;
    }
    run->counts[MECS_COUNT_SOFT_TRIED] += hard ? 0 : mapped.points.count;
    return MECS_OK;
}
