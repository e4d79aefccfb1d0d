/* Densities with a background and some features, whose integrals are known in closed form. They are
 * written on the unit square (u, v), where u is the place of t in its range, and v that of z. */
#ifndef TESTS_SUPPORT_LANDSCAPE_H
#define TESTS_SUPPORT_LANDSCAPE_H

#include <mecs/density.h>

#include <stdbool.h>

typedef enum feature_kind {
    GAUSSIAN_IN_U, /* at u = a, with sigma = width */
    LORENTZIAN_IN_U,
    WINDOW_IN_U, /* from u = a */
    STEP_IN_U,   /* above u = a */
    ONE_VARIABLE_KINDS,
    RIDGE = ONE_VARIABLE_KINDS, /* a Gaussian in v about the line */
    STRIP,                      /* of constant width about the line */
    BELOW_LINE,
    WEDGE, /* about the line, from its tip at u = a to `width` at u = b */
    HORN,  /* the same about a bent line, and with a width that grows as the square */
    BOX,   /* from (a, from), `width` on each side */
    FEATURE_KINDS
} feature_kind;

/* Its line runs from v = from at u = 0 to v = to at u = 1. */
typedef struct feature {
    feature_kind kind;
    double height, width;
    double a, b, from, to;
} feature;

enum {
    MOST_FEATURES = 3
};

typedef struct landscape {
    double t_min, t_max;
    bool has_z, moving_limits; /* z runs from 0 to 1, or from -u to 1 + u */
    double background;         /* times 1 + u v */
    size_t count;
    feature features[MOST_FEATURES];
    uint64_t evaluations;
} landscape;

/* The same for the same number. No feature is finer than the stated resolution, but for the tips.
 */
landscape random_landscape(uint64_t number, bool has_z);

mecs_density *density_of_landscape(landscape *l);

double place_in_t(const landscape *l, double t);
double place_in_z(const landscape *l, double t, double z);

/* The whole integral, in closed form. */
double landscape_integral(const landscape *l);

/* The integral over v from 0 to this, at one u; in one variable, the density at u. */
double landscape_below(const landscape *l, double u, double v);

#endif
