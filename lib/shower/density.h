/* The density of a block of trials, and the weights that go with deciding them. */
#ifndef SHOWER_DENSITY_H
#define SHOWER_DENSITY_H

#include "shower/rule.h"

/* Sets `alpha` and `value` from the couplings and the kernels, or from a variation of them. */
mecs_status mecs_trial_densities(mecs_shower *s, const rule *r, evolution way,
                                 const variation *varied, double *alpha, double *value);

/* Multiplies each event's variation weights for the decisions of a block. */
mecs_status mecs_vary_weights(mecs_shower *s, const rule *r, evolution way);

#endif
