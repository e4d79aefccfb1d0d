/* The matrix element for a block of trials. */
#include "shower/correct.h"

#include "correction/rules.h"

mecs_status mecs_ask_processes(const mecs_shower *s, const inquiry *points, question asked,
                               double *answers) {
    static const char *const names[] = {
        [ASK_VALUE] = "matrix-element", [ASK_ANGLES] = "angles", [ASK_REGION] = "region"};
    const size_t width = asked == ASK_ANGLES ? 2 : 1;
    uint8_t waiting[BLOCK], taken[BLOCK];
    for (size_t i = 0; i < points->count; i++)
        waiting[i] = (uint8_t)i;
    for (size_t left = points->count; left > 0;) {
        const mecs_process *process = points->system[waiting[0]]->process;
        const mecs_born *born[BLOCK];
        double y[2][BLOCK], values[2 * BLOCK];
        mecs_points at = {0, born, {y[0], y[1]}, points->channel[waiting[0]]};
        size_t kept = 0, count = 0;
        for (size_t j = 0; j < left; j++) {
            const uint8_t i = waiting[j];
            const bool same =
                (points->system[i]->process == process) & (points->channel[i] == at.channel);
            born[count] = &points->system[i]->born;
            y[0][count] = points->y[0][i];
            y[1][count] = points->y[1][i];
            taken[count] = waiting[kept] = i;
            count += same;
            kept += !same;
        }
        left = kept;
        at.count = count;
        const int code = asked == ASK_REGION
                             ? s->model->is.region(s->model->is.region_user, &at, values)
                             : (asked == ASK_VALUE ? process->value
                                                   : process->angles)(process->user, &at, values);
        TRY(callback_status(code, names[asked], s->error));
        for (size_t j = 0; j < count; j++)
            for (size_t w = 0; w < width; w++) {
                const double value = answers[taken[j] * width + w] = values[j * width + w];
                if (!isfinite(value))
                    return FAIL(s->error, MECS_ERROR_CALLBACK,
                                "the %s callback gave %g at y = (%g, %g)", names[asked], value,
                                y[0][j], y[1][j]);
            }
    }
    return MECS_OK;
}

double mecs_density_rise(const mecs_model *model, const subsystem *system, const member *m,
                         int32_t id) {
    const pdf_table *pdf = &model->pdf;
    const pdf_place x = pdf_node_of(m->logit), q = pdf_row_of(pdf, system->log_q2);
    return fast_exp(pdf_read(pdf, pdf->envelope, pdf_column(id, m->conjugate), x, q) -
                    pdf_read(pdf, pdf->value, pdf_column(m->id, m->conjugate), x, q));
}

/* The new x of an incoming line over its Born one. A boson keeps its mass and its rapidity. */
static double stretch(const subsystem *system, int line, double y0, double y1) {
    if (system->incoming == 1)
        return 1 / (1 - y1);
    return sqrt((1 + y0 + y1) * (line == 0 ? (1 + y1) / (1 + y0) : (1 + y0) / (1 + y1)));
}

/* Multiplies by one line's ratio of parton densities, at the x that the event ends with. A line in
 * backward evolution takes its own x and scale so far, and any other takes the Born x and Q. */
static void apply_densities(mecs_shower *s, const rule *r, const inquiry *points,
                            const uint8_t *trial, int line, double *values) {
    block *b = &s->block;
    uint8_t point[BLOCK];
    size_t count = 0;
    for (size_t i = 0; i < points->count; i++) {
        const subsystem *system = points->system[i];
        if (line >= (int)system->incoming)
            continue;
        const member *m = &members_of(s, system)[line];
        const leg *l = b->leg[trial[i]];
        const bool own = l->line == line, evolving = own && r->kind == MECS_SPACELIKE;
        b->pdf.x[count] =
            (evolving ? l->x : m->x) * stretch(system, line, points->y[0][i], points->y[1][i]);
        b->pdf.old_logit[count] = evolving ? l->logit : m->logit;
        b->pdf.log_q2[count] = evolving ? b->proposals.s[trial[i]] : system->log_q2;
        b->pdf.column[count] = pdf_column(own ? b->channel[trial[i]]->id[0] : m->id, m->conjugate);
        b->pdf.old_column[count] = pdf_column(m->id, m->conjugate);
        point[count++] = (uint8_t)i;
    }
    if (count > 0)
        mecs_pdf_ratios(&s->model->pdf, count, &b->pdf);
    for (size_t j = 0; j < count; j++)
        values[point[j]] *= b->pdf.ratio[j];
}

/* The trials on Born lines that a correction or a border bears on. */
typedef struct charted {
    inquiry points;
    uint8_t trial[BLOCK];
    double factor[BLOCK]; /* on the matrix element */
    bool dead[BLOCK];     /* in the dead zone */
    bool beyond[BLOCK];   /* the border */
} charted;

static size_t select_trials(mecs_shower *s, bool hard, uint8_t *trial) {
    block *b = &s->block;
    const mecs_soft_mode mode =
        hard || has_border(s->model) ? MECS_SOFT_HARDEST : s->model->is.soft;
    size_t count = 0;
    for (size_t k = 0; k < b->count; k++) {
        trial[count] = (uint8_t)k;
        b->corrected[k] = false;
        count += (b->leg[k]->line >= 0) & (b->weight[k] != 0) & (b->channel[k]->role != NO_ROLE) &
                 soft_correction_applies(mode, b->hardness2[k], b->leg[k]->hardest2);
    }
    return count;
}

static void chart_trials(mecs_shower *s, const rule *r, size_t selected, charted *c) {
    const mecs_model *model = s->model;
    block *b = &s->block;
    const bool hard = r->kind == MECS_HARD, bordered = has_border(model);
    size_t n = 0;
    for (size_t i = 0; i < selected; i++) {
        const size_t k = c->trial[i];
        const subsystem *system = system_of(s, b->leg[k]);
        const born_line on = born_line_of(system, b->leg[k]->line, b->channel[k]);
        const plane_point p = hard ? mecs_hard_chart(model, &on, b->t[k], b->z[k], b->z_bar[k])
                                   : r->chart(&on, b->t[k] / system->born.q2, b->z[k], b->z_bar[k]);
        c->trial[n] = (uint8_t)k;
        c->points.system[n] = system;
        c->points.channel[n] = channel_of(&on);
        b->y[on.line][k] = c->points.y[on.line][n] = p.own;
        b->y[1 - on.line][k] = c->points.y[1 - on.line][n] = p.other;
        c->factor[n] = p.jacobian * p.share;
        c->dead[n] = hard && in_dead_zone(model, &on, b->t[k], b->z[k], b->z_bar[k]);
        c->beyond[n] = bordered && mecs_border_conditions(model, &on, &p, system->born.q2,
                                                          b->hardness2[k]) == BEYOND_BORDER;
        const bool inside = (c->factor[n] > 0) & (p.other > 0);
        b->weight[k] *= inside;
        n += inside;
    }
    c->points.count = n;
}

/* Closes the trials of the other side, and leaves in the list those that the matrix element is for.
 */
static mecs_status divide_plane(mecs_shower *s, bool hard, charted *c) {
    block *b = &s->block;
    if (has_border(s->model) && s->model->is.border == MECS_BORDER_REGION) {
        double inside[BLOCK];
        TRY(mecs_ask_processes(s, &c->points, ASK_REGION, inside));
        for (size_t i = 0; i < c->points.count; i++)
            c->beyond[i] = inside[i] != 0;
    }
    size_t n = 0;
    for (size_t i = 0; i < c->points.count; i++) {
        const size_t k = c->trial[i];
        const bool ours = (c->dead[i] | c->beyond[i]) == hard;
        b->weight[k] *= ours;
        c->trial[n] = (uint8_t)k;
        c->factor[n] = c->factor[i];
        c->points.system[n] = c->points.system[i];
        c->points.channel[n] = c->points.channel[i];
        c->points.y[0][n] = c->points.y[0][i];
        c->points.y[1][n] = c->points.y[1][i];
        n += ours & (hard | soft_correction_applies(s->model->is.soft, b->hardness2[k],
                                                    b->leg[k]->hardest2));
    }
    c->points.count = n;
    return MECS_OK;
}

mecs_status mecs_correct_trials(mecs_shower *s, const rule *r) {
    block *b = &s->block;
    const bool hard = r->kind == MECS_HARD;
    charted c;
    memset(c.trial, 0, sizeof c.trial);

    const size_t selected = select_trials(s, hard, c.trial);
    if (selected == 0)
        return MECS_OK;
    chart_trials(s, r, selected, &c);
    if (hard || has_border(s->model))
        TRY(divide_plane(s, hard, &c));
    double values[BLOCK];
    TRY(mecs_ask_processes(s, &c.points, ASK_VALUE, values));
    for (int line = 0; line < 2 && s->model->pdf.value != NULL; line++)
        apply_densities(s, r, &c.points, c.trial, line, values);
    for (size_t i = 0; i < c.points.count; i++) {
        b->value[c.trial[i]] = values[i];
        b->weight[c.trial[i]] = c.factor[i] * (hard ? b->weight[c.trial[i]] : 1);
        b->corrected[c.trial[i]] = true;
    }
    s->counts[MECS_COUNT_SOFT_TRIED] += hard ? 0 : c.points.count;
    return MECS_OK;
}
