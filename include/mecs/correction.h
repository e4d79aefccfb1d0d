/* The correction hook: both matrix-element corrections, as calls from a host's own shower.
 *
 * For each Born event:
 * 1. mecs_correction_hard draws an emission in the region that the shower does not fill.
 * 2. Shower the Born state, with the lines that leave the Born process enhanced by
 *    `enhancement`. Pass each of their emissions through mecs_correction_soft.
 * 3. If mecs_correction_takes_hard says so, drop that shower. Take the emission of step 1, and
 *    shower the new state with nothing harder.
 */
#ifndef MECS_CORRECTION_H
#define MECS_CORRECTION_H

#include <mecs/veto.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mecs_soft_mode {
    MECS_SOFT_HARDEST = 0, /* correct every emission that is the hardest so far on its line */
    MECS_SOFT_FIRST = 1,   /* only the first: inconsistent, and kept to show its fault */
    MECS_SOFT_NONE = 2
} mecs_soft_mode;

typedef enum mecs_hard_mode {
    MECS_HARD_EXCLUSIVE = 0, /* with the region's form factor, competing in hardness */
    MECS_HARD_INCLUSIVE = 1, /* with probability dP: the density jumps at the border */
    MECS_HARD_NONE = 2
} mecs_hard_mode;

/* An emission that the host's shower has drawn on a line that leaves the Born process. */
typedef struct mecs_trial {
    double t, z;           /* the host's own variables; only its `ratio` reads them */
    double hardness;       /* above 0: its transverse momentum */
    double hardest_so_far; /* on this line, 0 at first; raised if the trial is kept */
    double weight;         /* set to the weight of this decision */
    int32_t line;          /* the host's own label */
    int32_t keep;          /* set to 1, or to 0: veto it, and go on downward from its t */
} mecs_trial;

/* Sets ratio[i] to matrix element over shower for trials[i], as though it were the first emission.
 * The shower's density here is the one without enhancement. */
typedef int (*mecs_ratio_fn)(void *user, size_t count, const mecs_trial *trials, double *ratio);

typedef struct mecs_correction_config {
    size_t size;
    const mecs_allocator *allocator;
    mecs_ratio_fn ratio; /* needed unless soft is MECS_SOFT_NONE */
    void *user;
    double enhancement; /* n >= 1, and no ratio above it; 0 means 1 */
    /* The matrix element in its own region, with t the hardness or the border's variable. Needed
     * unless hard is MECS_HARD_NONE. */
    const mecs_density *region;
    mecs_random random;
    mecs_soft_mode soft;
    mecs_hard_mode hard;
    mecs_veto_mode veto;
} mecs_correction_config;

typedef struct mecs_correction mecs_correction;

/* Makes a correction. An inclusive region whose integral exceeds 1 is MECS_ERROR_EXCEEDED. */
MECS_API mecs_status mecs_correction_create(const mecs_correction_config *config,
                                            mecs_correction **correction, mecs_error *error);

/* Frees a correction. */
MECS_API void mecs_correction_destroy(mecs_correction *correction);

/* Keeps or vetoes each of `count` trials, which lie on different lines. */
MECS_API mecs_status mecs_correction_soft(mecs_correction *correction, size_t count,
                                          mecs_stream *streams, mecs_trial *trials,
                                          mecs_error *error);

/* For each of `count` events, sets an emission in the region, or MECS_NO_EMISSION. Its weight
 * belongs to the event, whether or not the emission is taken. */
MECS_API mecs_status mecs_correction_hard(mecs_correction *correction, size_t count,
                                          mecs_stream *streams, mecs_emission *emissions,
                                          mecs_error *error);

/* Returns 1 if a drawn emission of this hardness replaces a shower whose hardest emission on any
 * Born line is `shower_hardness`, and 0 if the shower stands. */
MECS_API int mecs_correction_takes_hard(mecs_correction *correction, double hardness,
                                        double shower_hardness);

/* Reads a counter. */
MECS_API uint64_t mecs_correction_count(const mecs_correction *correction, mecs_counter counter);

#ifdef __cplusplus
}
#endif

#endif
