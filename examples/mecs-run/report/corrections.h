/* What a report of e+ e- -> q qbar can show of the corrections. */
#ifndef MECS_RUN_CORRECTIONS_H
#define MECS_RUN_CORRECTIONS_H

#include "analysis/histogram.h"

#include <mecs/mecs.h>

/* The histograms of massless q qbar g at first order, for one Born event. The coupling is the
 * model's, at the gluon's p_T. The caller frees the book. */
book first_order_book(const mecs_model_config *model, double energy);

/* Appends a figure of the hardest emission of some events, in their plane. */
void print_plane(buffer *out, const mecs_model *model, const mecs_generator *generator,
                 bool has_dead_zone);

#endif
