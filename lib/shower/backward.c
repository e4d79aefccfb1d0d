/* Backward evolution, in angular order. t = q~^2 and the hardness is (1 - z) q~. The density has
 * the factor F_parent(x / z, t) / F(x, t), with F = x f. The incoming line goes on from q~, and
 * the emitted parton starts at (1 - z) q~. */
#include "shower/rule.h"

#include <stdlib.h>

enum {
    NODES_A_CLASS = 4,
    MOST_FORCED_TRIES = 100
};
static const double top_step = 4; /* of the classes in ln t */

static void weigh(const mecs_shower *s, block *b) {
    pdf_ratios *pdf = &b->pdf;
    for (size_t k = 0; k < b->count; k++) {
        const leg *l = b->leg[k];
        pdf->x[k] = l->x / b->z[k];
        pdf->old_logit[k] = l->logit;
        pdf->log_q2[k] = b->proposals.s[k];
        pdf->column[k] = pdf_column(b->channel[k]->id[0], l->conjugate);
        pdf->old_column[k] = pdf_column(l->id, l->conjugate);
    }
    mecs_pdf_ratios(&s->model->pdf, b->count, pdf);
    for (size_t k = 0; k < b->count; k++) {
        const leg *l = b->leg[k];
        const double pt2 = square(b->z_bar[k]) * b->t[k];
        b->scale2[k] = b->hardness2[k] = b->pt2[k] = pt2;
        b->mass_term[k] = b->offshell[k] = 0;
        b->extra[k] = pdf->logit[k];
        b->weight[k] = ((pt2 > s->model->cutoff2) & allows(l, b->channel[k], pt2)) *
                       share_at(l, b->t[k]) * pdf->ratio[k];
    }
}

static mecs_status enter(mecs_shower *s, leg *l, const species *of) {
    if (!(l->t > s->model->cutoff2) || of->count[SPACELIKE] == 0)
        return MECS_OK;
    const uint32_t group = pdf_node_of(l->logit).index / NODES_A_CLASS;
    const uint64_t key = cache_key(
        SPACELIKE_HAT, ((uint64_t)of->index << 16 | group << 8 | l->top) << 1 | l->conjugate);
    l->channels = of->channels[SPACELIKE];
    l->hat = cache_find(&s->cache, key);
    if (l->hat == NULL) {
        const double low = s->model->cutoff2;
        const hat_class class = {
            of, {low, low * exp(top_step * l->top)}, 0, group * NODES_A_CLASS, l->conjugate};
        TRY(mecs_build_hat(s, &mecs_backward_rule, &class, key, &l->hat));
    }
    enqueue(s, SPACELIKE, l);
    return MECS_OK;
}

static mecs_status step_back(mecs_shower *s, leg *l, const choice *c) {
    leg *emitted = NULL;
    TRY(split_leg(s, l, c, IS_SPACELIKE, &emitted));
    l->x /= c->z;
    l->logit = c->extra;
    emitted->t = c->hardness2;
    return mecs_enter_angular(s, emitted, c->channel->species[1]);
}

static mecs_status accept(mecs_shower *s, leg *l, choice *c) {
    c->side = side_at(l, c->t, c->side);
    TRY(step_back(s, l, c));
    return enter(s, l, c->channel->species[0]);
}

static mecs_status start(mecs_shower *s, const subsystem *system, const member *m, leg *l) {
    (void)system;
    l->t = wider_side(l, m->start);
    l->x = m->x;
    l->logit = m->logit;
    l->top = (uint8_t)(1 + fast_log(larger(l->t / s->model->cutoff2, 1)) / top_step);
    return enter(s, l, m->species);
}

/* Draws z for g -> Q Qbar at a fixed scale, from the kernel's shape times the gluon density. */
static mecs_status force_conversion(mecs_shower *s, subsystem *system, leg *l, const channel *via) {
    const pdf_table *pdf = &s->model->pdf;
    const double threshold =
        pdf->s_low + PDF_ROW_STEP * pdf->threshold[pdf_column(l->id, l->conjugate)];
    const double t = smaller(exp(threshold), l->t);
    const pdf_place q = pdf_row_of(pdf, log(t));
    const uint32_t gluon = pdf_column(GLUON, false);
    const double most = pdf_read(pdf, pdf->envelope, gluon, pdf_node_of(l->logit), q);
    choice c = {.channel = via, .t = t};
    for (int tries = 0; tries < MOST_FORCED_TRIES; tries++) {
        double u[4];
        TRY(mecs_draw_four(&s->is.random, &system->stream, u, s->error));
        c.z_bar = u[0] * larger(1 - l->x, 1e-9);
        c.z = 1 - c.z_bar;
        c.turn = u[1];
        c.extra = pdf_logit(l->x / c.z);
        if (u[2] < (1 - 2 * c.z * c.z_bar) *
                       exp(pdf_read(pdf, pdf->value, gluon, pdf_node_of(c.extra), q) - most))
            break;
    }
    c.hardness2 = smaller(square(c.z_bar) * t, l->limit2);
    l->origin = 0; /* it is no emission of the Born line */
    return step_back(s, l, &c);
}

mecs_status mecs_convert_heavy_quarks(mecs_shower *s, const subsystem *system) {
    for (uint32_t i = 0; i < system->incoming; i++) {
        TRY(make_room(s, 1));
        leg *l = &s->legs.at[members_of(s, system)[i].leg];
        if (l->id == GLUON || abs(l->id) < CHARM)
            continue;
        const species *of = find_species(s->model, l->id, colour_of_code(l->id));
        for (uint32_t c = 0; c < of->count[SPACELIKE] && l->id != GLUON; c++)
            if (of->channels[SPACELIKE][c].role == CONVERTS)
                TRY(force_conversion(s, system_of(s, l), l, &of->channels[SPACELIKE][c]));
    }
    return MECS_OK;
}

static double lowest_logit(const hat_class *of) {
    return PDF_LOGIT_LOW + of->node * PDF_LOGIT_STEP;
}

static void window(const mecs_model *model, const hat_class *of, const double t[2], double y[2]) {
    y[0] = lowest_logit(of);
    y[1] = log(sqrt(t[1]) / model->is.cutoff - 1);
}

/* The largest that the parent's density is beyond x / z, over the least that the leg's own is. */
static void bounds(const mecs_model *model, const hat_class *of, const channel *c, const nodes *at,
                   outline *o) {
    const pdf_table *pdf = &model->pdf;
    const pdf_place q = pdf_row_of(pdf, fast_log(at->t));
    const uint32_t own = pdf_column(of->species->id, of->conjugate),
                   parent = pdf_column(c->id[0], of->conjugate);
    double least = pdf_read(pdf, pdf->value, own, (pdf_place){of->node, 0}, q), x = 0, x_bar = 0;
    for (uint32_t i = 0; i < NODES_A_CLASS; i++)
        least = smaller(least, pdf_read(pdf, pdf->value, own, (pdf_place){of->node + i, 1}, q));
    from_logit(lowest_logit(of), &x, &x_bar);
    const bool exists = c->keeps || q.index >= pdf->threshold[parent];
    double ratio[BLOCK];
    for (size_t i = 0; i < at->count; i++)
        ratio[i] = pdf_logit(x / at->z[i]);
    for (size_t i = 0; i < at->count; i++)
        ratio[i] = pdf_read(pdf, pdf->envelope, parent, pdf_node_of(ratio[i]), q);
    for (size_t i = 0; i < at->count; i++)
        ratio[i] = fast_exp(ratio[i] - least);
    for (size_t i = 0; i < at->count; i++) {
        const double pt2 = square(at->z_bar[i]) * at->t;
        o[i] = (outline){pt2, ratio[i], 0, exists && pt2 > model->cutoff2};
    }
}

const rule mecs_backward_rule = {weigh,  accept, mecs_angular_chart, window,
                                 bounds, start,  MECS_SPACELIKE,     false};
