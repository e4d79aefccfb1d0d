/* What every backward evolution needs of the parton densities. */
#ifndef SHOWER_BACKWARD_DENSITIES_H
#define SHOWER_BACKWARD_DENSITIES_H

#include "shower/evolution.h"

/* Legs share a hat if their x lie within this many nodes of the table of densities. Wider classes
 * mean fewer hats, and more trials. */
enum {
    NODES_A_CLASS = 8,
    GROUPS_OF_X = (PDF_NODES - 1) / NODES_A_CLASS
};

typedef struct backward_class {
    leg_class is;
    uint32_t node; /* the first of its range in x */
    pdf_view view;
} backward_class;

INLINE uint32_t group_of_x(double logit) {
    return pdf_node_of(logit).index / NODES_A_CLASS;
}

INLINE double lowest_logit(const backward_class *of) {
    return PDF_LOGIT_LOW + of->node * PDF_LOGIT_STEP;
}

/* Sets ratio[i] to a bound on F_parent(x / z) / F(x) at the scale t. Returns whether the parent
 * exists there. */
bool mecs_bound_densities(const pdf_table *pdf, const backward_class *of, const channel *c,
                          const points_at_t *at, double *ratio);

/* The channel by which an incoming c or b must come from a gluon in the end; NULL for any other. */
const channel *mecs_forced_channel(const mecs_model *model, const leg *l);

/* Draws z and the azimuth of such a branching, whose t is set, for a leg with this x. */
mecs_status mecs_draw_forced(const context *run, const leg *l, pdf_view view, double x,
                             branching *b);

#endif
