/* A running coupling alpha(mu^2): the built-in strong one, or a host's own. */
#ifndef MECS_COUPLING_H
#define MECS_COUPLING_H

#include <mecs/density.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mecs_coupling_config {
    size_t size;
    const mecs_allocator *allocator;
    /* A host's own coupling: alpha from mu^2. With it, the fields after `user` are unused. */
    mecs_map_fn value;
    void *user;
    double alpha;         /* alpha_s(M_Z) in the MS-bar scheme, above 0 and at most 1 */
    double thresholds[3]; /* the masses of c, b and t; all 0 for 1.5, 4.75 and 172.5 */
    int32_t loops;        /* 0, 1 or 2; with 0 the coupling is exactly `alpha` at every scale */
    int32_t cmw;          /* not 0: a running alpha is multiplied by 1 + K alpha / 2 pi */
    /* Not 0: a running alpha stops rising at this value, and so has no Landau pole. */
    double ceiling;
} mecs_coupling_config;

typedef struct mecs_coupling mecs_coupling;

/* Makes an immutable coupling. */
MECS_API mecs_status mecs_coupling_create(const mecs_coupling_config *config,
                                          mecs_coupling **coupling, mecs_error *error);

/* Frees a coupling. */
MECS_API void mecs_coupling_destroy(mecs_coupling *coupling);

/* Sets alpha[i] at mu2[i]. A scale at or under the Landau pole is MECS_ERROR_ARGUMENT. */
MECS_API mecs_status mecs_coupling_value(const mecs_coupling *coupling, size_t count,
                                         const double *mu2, double *alpha, mecs_error *error);

#ifdef __cplusplus
}
#endif

#endif
