/* A branching of a Born line in light-cone variables: z is the share of daughter 0, and
 * kappa = q~^2 / Q^2. The hardness is p_T = z (1 - z) q~, or (1 - z) q~ for an incoming line. */
#ifndef SHOWER_JETS_LIGHT_CONE_H
#define SHOWER_JETS_LIGHT_CONE_H

#include "shower/first_order.h"

/* For any kappa, so it covers the whole plane. */
plane_point mecs_light_cone_point(const born_line *on, double kappa, double z, double z_bar);

/* And its inverse. */
line_trial mecs_light_cone_trial(const born_line *on, double own, double other);

/* t = p_T^2 / Q^2, and the same z. But both lines of a scattering take z = z_p, since the incoming
 * line's own variables are singular where x_p and 1 - z_p near 1. */
extern const hardness_variables mecs_light_cone_hardness;

/* The light-cone 1 - z of a point of those. For the incoming line of a scattering it is
 * z_p (1 - x_p), with x_p = z_p (1 - z_p) / (z_p (1 - z_p) + t). */
INLINE double light_cone_share(const born_line *on, double t, double z, double z_bar) {
    return on->topology == MECS_SCATTERING && on->line == 0 ? z * t / (z * z_bar + t) : z_bar;
}

/* And this is its kappa. */
INLINE double kappa_of(const born_line *on, double t, double z, double z_bar) {
    return t / square(is_incoming(on) ? light_cone_share(on, t, z, z_bar) : z * z_bar);
}

#endif
