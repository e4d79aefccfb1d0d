/* The first emission of the systems that providers correct. It has the variables and the maps of
 * the NLL shower, whichever ordering goes on from it. */
#ifndef MATCHING_PROVIDER_FIRST_H
#define MATCHING_PROVIDER_FIRST_H

#include "matching/provider/weight.h"
#include "shower/evolution.h"

typedef struct provided_leg {
    leg is;
    branching next; /* its candidate */
    provided *of;
    emitter in_event;
    double x, logit; /* if it comes in */
    double reach;    /* the scale of its phase space */
    double excess;   /* the most of its Jacobian that its trials have */
} provided_leg;

typedef struct first_emissions {
    weigher weigher;
    ARRAY(provided) systems;
    ARRAY(provided *) running;
    leg_pool legs;
    candidate_list candidates;
    pdf_ratios pdf;
    draws draws;
    candidate_point points[BLOCK];
} first_emissions;

/* density.c */

extern const evolution mecs_provided_trials;

/* Queues a leg whose emitter is set. */
mecs_status mecs_start_provided_leg(first_emissions *f, provided_leg *l);

/* What the density of a leg's trials has beside alpha_s K / 2 pi and the ratio of densities. */
double mecs_trial_excess(const provided_leg *l, const branching *b);

/* first.c */

struct matching;

/* Makes them when they are first needed. */
mecs_status mecs_first_emissions_of(struct matching *m, first_emissions **f);
void mecs_free_first_emissions(first_emissions *f, const mecs_allocator *allocator);

#endif
