/* The overestimate of one host's density: the host's own, or a staircase built from its values. */
#ifndef VETO_ENVELOPE_H
#define VETO_ENVELOPE_H

#include "veto/staircase.h"

typedef struct envelope {
    const mecs_density *density;
    staircase built; /* empty with the host's own */
} envelope;

/* The trials of a block, in the order of proposals.lane. */
typedef struct envelope_trials {
    proposals proposals;
    double t[BLOCK], z[BLOCK];
    double ratio[BLOCK]; /* f over the enhanced overestimate */
} envelope_trials;

/* Its staircase must be freed even if this fails. */
mecs_status mecs_envelope_build(const mecs_allocator *allocator, const mecs_density *density,
                                envelope *made, mecs_error *error);

/* Proposes and weighs a trial for each lane, whose draws, `enhancement` and `from` (as t) are
 * filled: the next one, or one anywhere in proportion to the overestimate. */
mecs_status mecs_envelope_trials(const envelope *e, size_t lanes, bool anywhere,
                                 envelope_trials *trials, mecs_error *error);

#endif
