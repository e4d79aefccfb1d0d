/* The emission density dP = f(t, z) dt dz: the notion that the four modules share.
 *
 * It is inclusive: its integral is the mean number of emissions, and may exceed 1. t is any
 * ordering variable, and larger t comes first.
 */
#ifndef MECS_DENSITY_H
#define MECS_DENSITY_H

#include <mecs/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Sets f[i] from t[i] and z[i], for i below `count`. */
typedef int (*mecs_density_fn)(void *user, size_t count, const double *t, const double *z,
                               double *f);

/* The one-point form of mecs_density_fn. It reports failure by returning a NaN. */
typedef double (*mecs_point_fn)(void *user, double t, double z);

/* Sets the range of z at each t. A range with z_max <= z_min is empty. */
typedef int (*mecs_limits_fn)(void *user, size_t count, const double *t, double *z_min,
                              double *z_max);

/* Sets y[i] from x[i]. */
typedef int (*mecs_map_fn)(void *user, size_t count, const double *x, double *y);

typedef struct mecs_density_config {
    size_t size;
    const mecs_allocator *allocator;
    void *user;            /* for all the callbacks below */
    mecs_density_fn value; /* give this, */
    mecs_point_fn point;   /* or this */
    double t_min, t_max;
    /* The range of z, fixed or from `limits`. With both 0 and no `limits` the density has one
     * variable, dP = f(t) dt, and z is passed as 0. */
    double z_min, z_max;
    mecs_limits_fn limits;
    /* An overestimate g >= f, for sampling. Give all four (`draw_z` only with two variables), or
     * none, and a sampler builds one from the values of f. g may reach beyond the range of z. */
    mecs_density_fn overestimate; /* g(t, z) */
    mecs_map_fn integral;         /* G(t): a primitive in t of g integrated over z */
    mecs_map_fn inverse;          /* t(G) */
    mecs_density_fn draw_z;       /* z(t, u): the z below which lies the share u of g at t */
    /* mecs surveys f for peaks, windows, steps and edges. It finds those that are at least 0.25% of
     * the range wide, in z and in t; in ln t if t spans more than a factor 4. Name the edges or the
     * centre of anything finer here, in any order. f may be singular on a break. */
    const double *t_breaks;
    size_t t_break_count;
    const double *z_breaks;
    size_t z_break_count;
    /* Not 0: f is smooth between its limits and breaks, so it needs no survey. That saves most of
     * the evaluations, and a narrow feature may then be missed in silence. */
    int32_t smooth;
} mecs_density_config;

typedef struct mecs_density mecs_density;

/* Checks a description of a density and makes an immutable handle of it. */
MECS_API mecs_status mecs_density_create(const mecs_density_config *config, mecs_density **density,
                                         mecs_error *error);

/* Frees a density. */
MECS_API void mecs_density_destroy(mecs_density *density);

#ifdef __cplusplus
}
#endif

#endif
