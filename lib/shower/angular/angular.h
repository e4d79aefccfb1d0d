/* What the files of the angular-ordered shower share. */
#ifndef SHOWER_ANGULAR_ANGULAR_H
#define SHOWER_ANGULAR_ANGULAR_H

#include "shower/jets/coherence.h"

typedef struct angular_leg {
    jet_leg jet;
    /* Of an incoming leg. */
    double x, logit;
    double end_t, end_x; /* where its Born line changed its kind, if end_t is not 0 */
    uint64_t hat_key;
    uint8_t column; /* of its densities */
    uint8_t top;    /* the class of its first scale */
    pdf_view view;
    bool is_ghost; /* it goes on from there as the Born line, and makes no partons */
} angular_leg;

typedef struct forward_class {
    const hat *hat;         /* it belongs to the cache */
    double lowest, highest; /* t; 0 until a leg has needed the class */
} forward_class;

typedef struct angular {
    jets jets;
    forward_class *forward; /* by species, and by whether a leg `is_emitted` */
    cache hats;
    pdf_ratios pdf;
    /* By system: after a hard emission in an annihilation, the colourless parton's plus over its
     * minus, which fixes its rapidity. */
    ARRAY(double) boson_ratios;
} angular;

extern const evolution mecs_forward_evolution, mecs_backward_evolution;

/* Each queues a leg of this species whose t is set, if it can branch. */
mecs_status mecs_queue_forward(angular *a, jet_leg *l, const species *of);
mecs_status mecs_start_backward(angular *a, angular_leg *l, const parton *in, pdf_view view,
                                const species *of);

/* A Born line that has changed its kind would miss the matrix element's harder emissions. This
 * draws them on a ghost. If one is the hardest, its system's `hardest_vertex` is NONE. */
mecs_status mecs_evolve_ghosts(angular *a, const system_list *open);

/* Turns each c or b that would leave a beam into a gluon. */
mecs_status mecs_convert_heavy_quarks(angular *a, radiating_system *system);

/* The recoil of a system with incoming partons. False if the jets do not fit. */
bool mecs_recoil_with_beams(angular *a, radiating_system *system);

#endif
