#include "shower/backward/densities.h"

#include <stdlib.h>

enum {
    MOST_FORCED_TRIES = 100 /* after which the last is taken; it is only the remnant's share */
};

/* For each interval between two nodes: the largest that the parent's density is beyond x / z, over
 * the least that the leg's own is. When x moves up by a node, x / z moves by a node or more. */
VECTORISED static void largest_ratios(const pdf_table *pdf, const backward_class *of,
                                      uint32_t parent, pdf_place q, const points_at_t *at,
                                      double *restrict ratio) {
    const float *own = pdf->value + of->node +
                       pdf_row_start(pdf, pdf_column(of->is.species->id, of->view), q.index),
                *top = pdf->envelope + pdf_row_start(pdf, parent, q.index);
    double least[NODES_A_CLASS + 1], envelope[PDF_NODES + NODES_A_CLASS], x = 0, x_bar = 0;
    for (size_t i = 0; i <= NODES_A_CLASS; i++)
        least[i] = own[i] + q.fraction * (own[PDF_NODES + i] - own[i]);
    for (size_t i = 0; i < NODES_A_CLASS; i++)
        least[i] = smaller(least[i], least[i + 1]);
    for (size_t i = 0; i < PDF_NODES; i++)
        envelope[i] = top[i] + q.fraction * (top[PDF_NODES + i] - top[i]);
    for (size_t i = PDF_NODES; i < PDF_NODES + NODES_A_CLASS; i++)
        envelope[i] = envelope[PDF_NODES - 1];
    from_logit(lowest_logit(of), &x, &x_bar);
    for (size_t i = 0; i < at->count; i++)
        ratio[i] = pdf_node_steps(pdf_logit(x / at->z[i]));
    for (size_t i = 0; i < at->count; i++) {
        const pdf_place place = pdf_place_of(ratio[i]);
        const double *near = envelope + place.index;
        ratio[i] = -HUGE_VAL;
        for (size_t k = 0; k < NODES_A_CLASS; k++)
            ratio[i] =
                larger(near[k] + place.fraction * (near[k + 1] - near[k]) - least[k], ratio[i]);
    }
    for (size_t i = 0; i < at->count; i++)
        ratio[i] = fast_exp(ratio[i]);
}

bool mecs_bound_densities(const pdf_table *pdf, const backward_class *of, const channel *c,
                          const points_at_t *at, double *ratio) {
    const pdf_place q = pdf_row_of(pdf, fast_log(at->t));
    const uint32_t parent = pdf_column(c->id[0], of->view);
    largest_ratios(pdf, of, parent, q, at, ratio);
    return c->keeps || q.index >= pdf->threshold[parent];
}

const channel *mecs_forced_channel(const mecs_model *model, const leg *l) {
    if (l->id == GLUON || abs(l->id) < CHARM)
        return NULL;
    const species *of = species_of(model, l->id, l->colour);
    for (uint32_t c = 0; c < of->count[SPACELIKE]; c++)
        if (of->channels[SPACELIKE][c].role == CONVERTS)
            return &of->channels[SPACELIKE][c];
    return NULL;
}

/* The density is (z^2 + (1 - z)^2) F_g(x / z). */
mecs_status mecs_draw_forced(const context *run, const leg *l, pdf_view view, double x,
                             branching *b) {
    const double least_room = 1e-9; /* for 1 - z, where x has reached 1 */
    const pdf_table *pdf = &run->model->pdf;
    const pdf_place q = pdf_row_of(pdf, log(b->t));
    const uint32_t gluon = pdf_column(GLUON, view);
    const double most = pdf_read(pdf, pdf->envelope, gluon, pdf_node_of(pdf_logit(x)), q);
    for (int tries = 0; tries < MOST_FORCED_TRIES; tries++) {
        double u[4];
        TRY(mecs_draw_four(&run->random, &l->system->stream, u, run->error));
        b->z_bar = u[0] * larger(1 - x, least_room);
        b->z = 1 - b->z_bar;
        b->azimuth = u[1];
        const double log_gluon =
            pdf_read(pdf, pdf->value, gluon, pdf_node_of(pdf_logit(x / b->z)), q);
        if (u[2] < (1 - 2 * b->z * b->z_bar) * exp(log_gluon - most))
            break;
    }
    return MECS_OK;
}
