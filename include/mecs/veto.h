/* The veto sampler: draws the next emission from one density, or from competing ones. */
#ifndef MECS_VETO_H
#define MECS_VETO_H

#include <mecs/density.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What happens where a density is negative, or above its overestimate. */
typedef enum mecs_veto_mode {
    MECS_VETO_STRICT = 0,  /* MECS_ERROR_EXCEEDED; all weights are 1 */
    MECS_VETO_WEIGHTED = 1 /* an exact weight, on an acceptance or a rejection alike */
} mecs_veto_mode;

typedef struct mecs_emission {
    double t;
    double z;
    double weight;
    int32_t channel; /* which density emitted, or MECS_NO_EMISSION */
} mecs_emission;

#define MECS_NO_EMISSION (-1)

/* What a handle has done since it was made. Ask for one with its _count function, which gives 0
 * for a counter that does not apply to it. */
typedef enum mecs_counter {
    MECS_COUNT_TRIALS = 0,     /* draws from an overestimate, the last one of each line included */
    MECS_COUNT_EMISSIONS = 1,  /* trials that were accepted */
    MECS_COUNT_REWEIGHTED = 2, /* trials with a negative density or an exceeded overestimate */
    MECS_COUNT_SOFT_TRIED = 3, /* trials that the soft correction weighed */
    MECS_COUNT_SOFT_KEPT = 4,  /* those of them that it kept */
    MECS_COUNT_HARD_DRAWN = 5, /* emissions drawn in the matrix element's region */
    MECS_COUNT_HARD_TAKEN = 6, /* those of them that won over the shower */
    MECS_COUNT_EVENTS = 7,     /* events showered */
    MECS_COUNT_CORRECTED = 8,  /* those of them with a recognised process in each coloured system */
    MECS_COUNT_RETRIES = 9,    /* showers drawn again because their momenta did not fit */
    MECS_COUNT_GIVEN_UP = 10,  /* systems left without radiation after 200 such retries */
    MECS_COUNT_REPEATED = 11,  /* events with the number, and so the showers, of the one before */
    /* Systems with coloured particles, and those of them whose process was recognised. */
    MECS_COUNT_PRODUCTIONS = 12,
    MECS_COUNT_PRODUCTIONS_CORRECTED = 13,
    MECS_COUNT_DECAYS = 14,
    MECS_COUNT_DECAYS_CORRECTED = 15,
    MECS_COUNT_PROVIDED = 16,       /* systems that a provider corrected */
    MECS_COUNT_PROVIDER_POINTS = 17 /* at which providers were asked for |M|^2 */
} mecs_counter;

typedef struct mecs_sampler_config {
    size_t size;
    const mecs_allocator *allocator;
    const mecs_density *const *channels; /* 1 to 1024 densities that compete */
    size_t channel_count;
    double enhancement; /* n >= 1: trials come from n times each overestimate; 0 means 1 */
    mecs_random random;
    mecs_veto_mode veto;
} mecs_sampler_config;

typedef struct mecs_sampler mecs_sampler;

/* Makes a sampler, and builds an overestimate for each channel that brings none. */
MECS_API mecs_status mecs_sampler_create(const mecs_sampler_config *config, mecs_sampler **sampler,
                                         mecs_error *error);

/* Frees a sampler. */
MECS_API void mecs_sampler_destroy(mecs_sampler *sampler);

/* For each of `count` lines, draws the first emission below emissions[i].t from streams[i], and
 * replaces emissions[i] by it. With none, the channel is MECS_NO_EMISSION and t is the lowest
 * t_min. `weight` is that of this step alone. Call again with the result to go on downward.
 * After a failure, the streams and emissions are unspecified. */
MECS_API mecs_status mecs_sampler_next(mecs_sampler *sampler, size_t count, mecs_stream *streams,
                                       mecs_emission *emissions, mecs_error *error);

/* Reads a counter. */
MECS_API uint64_t mecs_sampler_count(const mecs_sampler *sampler, mecs_counter counter);

#ifdef __cplusplus
}
#endif

#endif
