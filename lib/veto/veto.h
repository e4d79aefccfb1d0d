/* The two steps of the veto algorithm, for a block of lanes: propose a trial from an overestimate
 * g, and keep it with probability f / g. The sampler, the corrections and the showers share them.
 */
#ifndef VETO_VETO_H
#define VETO_VETO_H

#include "base/random.h"
#include "veto/hat.h"

#include <mecs/veto.h>

/* No line takes more trials than this, so every loop ends. */
enum {
    MOST_TRIALS = 10000000
};

typedef struct proposals {
    /* Given for each lane. */
    draws draws;
    const hat *hat[BLOCK];
    double from[BLOCK];        /* the s below which to look */
    double enhancement[BLOCK]; /* a factor on the hat */
    double area[BLOCK];        /* scratch */
    /* The lanes with a trial. The others fell below their hat. */
    size_t count;
    uint32_t lane[BLOCK];
    /* For each trial. */
    double s[BLOCK], y[BLOCK];
    double height[BLOCK]; /* enhanced */
    double u[BLOCK];      /* the random number for its veto */
    uint32_t channel[BLOCK];
} proposals;

/* Proposes the next trial of each lane, whose draws are filled. */
void mecs_propose(proposals *p, size_t lanes);

/* Whether f / g is a probability, up to rounding. A NaN is not. */
INLINE bool is_probability(double ratio) {
    const double rounding = 1e-12;
    return ratio >= 0 && ratio <= 1 + rounding;
}

/* The chance of acceptance for any ratio. It is the ratio itself if that is a probability. */
INLINE double veto_chance(double ratio) {
    return fabs(ratio) / (fabs(ratio) + fabs(1 - ratio));
}

/* The weight that makes a decision exact for this ratio, if it was taken with this chance. */
INLINE double veto_weight(double ratio, double chance, bool accepted) {
    return accepted ? ratio / chance : (1 - ratio) / (1 - chance);
}

/* Fails for a ratio that is no probability, unless the mode lets a weight repair it. */
mecs_status mecs_allow_weight(double ratio, mecs_veto_mode mode, const char *what, double t,
                              double z, mecs_error *error);

/* One veto: sets *accepted, and multiplies *weight. Counts a repair. */
INLINE mecs_status veto(double ratio, double u, mecs_veto_mode mode, const char *what,
                        const mecs_emission *at, bool *accepted, double *weight, uint64_t *repairs,
                        mecs_error *error) {
    *accepted = u < ratio;
    if (is_probability(ratio))
        return MECS_OK;
    TRY(mecs_allow_weight(ratio, mode, what, at->t, at->z, error));
    *accepted = u < veto_chance(ratio);
    *weight *= veto_weight(ratio, veto_chance(ratio), *accepted);
    ++*repairs;
    return MECS_OK;
}

enum {
    COUNTERS = MECS_COUNT_PROVIDER_POINTS + 1
};

INLINE uint64_t read_counter(const uint64_t counts[COUNTERS], mecs_counter counter) {
    return (unsigned)counter < COUNTERS ? counts[counter] : 0;
}

#endif
