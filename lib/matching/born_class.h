/* Born configurations that are near in Q^2 and in mass share their overestimates. Those are built
 * from the process's `bound`, at a few samples that span the class. */
#ifndef MATCHING_BORN_CLASS_H
#define MATCHING_BORN_CLASS_H

#include "matching/match.h"

typedef struct born_class {
    uint64_t key;
    mecs_born samples[9];
    size_t sample_count;
    double q2[2];
    double enhancement[2]; /* that each line needs, before parton densities */
} born_class;

/* Finds or builds the class of a match whose process and species are set. */
mecs_status mecs_classify_born(const context *run, cache *classes, match *of);

/* Sets density[i] to the size of the bound times the Jacobian, for up to BLOCK points. */
mecs_status mecs_ask_bound(const mecs_process *process, const mecs_born *sample,
                           const born_line *on, size_t count, const plane_point *at,
                           double *density, mecs_error *error);

#endif
