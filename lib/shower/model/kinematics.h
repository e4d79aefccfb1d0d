/* One timelike branching, in terms that every ordering shares. The parent has the virtuality
 * q^2 = m^2 + offshell, and its daughters the light-cone shares z and 1 - z. */
#ifndef SHOWER_MODEL_KINEMATICS_H
#define SHOWER_MODEL_KINEMATICS_H

#include "shower/model/model.h"

/* m0^2, of the daughter that goes on. */
INLINE double first_mass2(const channel *c, double parent_mass2) {
    return SELDOM(!c->keeps) ? c->mass2[0] : parent_mass2;
}

/* p_T^2 = z (1 - z) q^2 - (1 - z) m0^2 - z m1^2, for daughters on their mass shells. */
INLINE double pt2_of_daughters(const double mass2[2], double q2, double z, double z_bar) {
    return z * z_bar * q2 - z_bar * mass2[0] - z * mass2[1];
}

INLINE double true_pt2(const channel *c, double parent_mass2, double offshell, double z,
                       double z_bar) {
    return pt2_of_daughters((double[]){first_mass2(c, parent_mass2), c->mass2[1]},
                            parent_mass2 + offshell, z, z_bar);
}

/* The m^2 of the kernel's mass term. */
INLINE double heaviest_mass2(const channel *c, double parent_mass2) {
    return SELDOM(!c->keeps) ? larger(larger(parent_mass2, c->mass2[0]), c->mass2[1])
                             : parent_mass2;
}

/* And that of its term for the emitted particle. p_T^2 > 0 holds that term below 1 - z. */
INLINE double emitted_mass2(const channel *c) {
    return c->keeps ? c->mass2[1] : 0;
}

/* (m0 + m1)^2: the least q^2 that the daughters need, beside a mass that is kept. */
INLINE double threshold2(const channel *c) {
    return square(sqrt(first_mass2(c, 0)) + sqrt(c->mass2[1]));
}

/* A bound on the kernel's mass term m^2 / offshell, for any mass that the channel keeps. p_T^2 > 0
 * holds it below 1 / (1 - z) if the parent keeps its mass, and below 1/4 for a new pair. */
INLINE double largest_mass_term(const channel *c, double offshell, double z_bar) {
    return c->keeps ? (c->twins ? 0 : 1 / z_bar) : smaller(heaviest_mass2(c, 0) / offshell, 0.25);
}

/* The range of logit z in which z (1 - z) exceeds `least`. */
INLINE void central_range(double least, double y[2]) {
    const double far = 0.5 + root(0.25 - least);
    y[1] = larger(log(far * far / least), 0);
    y[0] = -y[1];
}

#endif
