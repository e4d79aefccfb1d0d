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
    bool dead[BLOCK];     /* in the dead zone */
    bool beyond[BLOCK];   /* the border */
} mapped_trials;

/* A border bears on each trial that is the hardest so far, whatever the soft mode. */
static size_t select_trials(const mecs_model *model, bool hard, trials *t, uint8_t *trial) {
    const mecs_soft_mode mode = hard || has_border(model) ? MECS_SOFT_HARDEST : model->is.soft;
    const size_t all = t->count;
    size_t harder = 0, count = 0;
    for (size_t k = 0; k < all; k++) {
        trial[harder] = (uint8_t)k;
        t->corrected[k] = false;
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
static void map_trials(const mecs_model *model, bool hard, trials *t, size_t selected,
                       mapped_trials *m) {
    const first_order_map *map = first_order_of(model);
    const bool bordered = has_border(model);
    size_t n = 0;
    for (size_t i = 0; i < selected; i++) {
        const size_t k = m->trial[i];
        const match *of = match_of(t->leg[k]->system);
        const born_line on = born_line_of(of, t->leg[k]->line, t->channel[k]);
        const plane_point p = hard ? map->hardness->point(&on, t->t[k], t->z[k], t->z_bar[k])
                                   : map->point(&on, t->t[k] / of->born.q2, t->z[k], t->z_bar[k]);
        m->trial[n] = (uint8_t)k;
        m->points.match[n] = of;
        m->points.channel[n] = channel_of(&on);
        t->y[on.line][k] = m->points.y[on.line][n] = p.own;
        t->y[1 - on.line][k] = m->points.y[1 - on.line][n] = p.other;
        m->factor[n] = p.jacobian * p.share;
        m->dead[n] = hard && in_dead_zone(map, &on, t->t[k], t->z[k], t->z_bar[k]);
        m->beyond[n] = bordered && mecs_border_conditions(model, &on, &p, of->born.q2,
                                                          t->hardness2[k]) == BEYOND_BORDER;
        const bool inside = (m->factor[n] > 0) & (p.other > 0);
        t->weight[k] *= inside;
        n += inside;
    }
    m->points.count = n;
}

/* The two regions are complementary: closes the trials that lie in the other one. Leaves in the
 * list those that the matrix element is for. */
static mecs_status divide_plane(const context *run, bool hard, trials *t, mapped_trials *m) {
    const mecs_model *model = run->model;
    if (has_border(model) && model->is.border == MECS_BORDER_REGION) {
        double inside[BLOCK];
        TRY(mecs_call_processes(run, &m->points, HOSTS_REGION, inside));
        for (size_t i = 0; i < m->points.count; i++)
            m->beyond[i] = inside[i] != 0;
    }
    size_t n = 0;
    for (size_t i = 0; i < m->points.count; i++) {
        const size_t k = m->trial[i];
        const bool beyond = m->beyond[i] & (t->leg[k]->system->waiting == NULL) &
                            (t->leg[k]->system->stage == BORN);
        const bool ours = (m->dead[i] | beyond) == hard;
        t->weight[k] *= ours;
        m->trial[n] = (uint8_t)k;
        m->factor[n] = m->factor[i];
        m->points.match[n] = m->points.match[i];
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
static double stretch(uint32_t incoming, int line, double y0, double y1) {
    if (incoming == 1)
        return 1 / (1 - y1);
    return sqrt((1 + y0 + y1) * (line == 0 ? (1 + y1) / (1 + y0) : (1 + y0) / (1 + y1)));
}

/* Multiplies by one line's F(x') / F(x), at the x' that the event ends with. A line in backward
 * evolution takes its own x and scale so far, and any other takes the Born x and Q. */
static void apply_densities(const pdf_table *table, pdf_ratios *pdf, bool backward, const trials *t,
                            const mapped_trials *m, int line, double *values) {
    uint8_t point[BLOCK];
    size_t count = 0;
    for (size_t i = 0; i < m->points.count; i++) {
        const size_t k = m->trial[i];
        const hard_system *state = t->leg[k]->system->state;
        if (line >= (int)state->incoming)
            continue;
        const parton *in = &state->partons[line];
        const bool own = t->leg[k]->line == line, evolving = own && backward;
        pdf->x[count] = (evolving ? t->x[k] : in->x) *
                        stretch(state->incoming, line, m->points.y[0][i], m->points.y[1][i]);
        pdf->old_logit[count] = evolving ? t->logit[k] : in->logit;
        pdf->log_q2[count] = evolving ? t->proposals.s[k] : m->points.match[i]->log_q2;
        pdf->column[count] =
            pdf_column(own ? t->channel[k]->id[0] : in->id, t->leg[k]->system->view[line]);
        pdf->old_column[count] = pdf_column(in->id, t->leg[k]->system->view[line]);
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
    map_trials(model, hard, t, selected, &mapped);
    if (hard || has_border(model))
        TRY(divide_plane(run, hard, t, &mapped));
    double values[BLOCK];
    TRY(mecs_call_processes(run, &mapped.points, MATRIX_ELEMENT, values));
    for (int line = 0; line < 2 && model->pdf.value != NULL; line++)
        apply_densities(&model->pdf, &m->pdf, kind == MECS_SPACELIKE, t, &mapped, line, values);
    for (size_t i = 0; i < mapped.points.count; i++) {
        const size_t k = mapped.trial[i];
        t->value[k] = values[i];
        t->weight[k] = mapped.factor[i] * (hard ? t->weight[k] : 1);
        t->corrected[k] = true;
    }
    run->counts[MECS_COUNT_SOFT_TRIED] += hard ? 0 : mapped.points.count;
    return MECS_OK;
}
