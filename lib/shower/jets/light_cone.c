#include "shower/jets/light_cone.h"

/* y_own = z (1 - z) kappa. The emitted parton has x = y_own + y_other, which is its plus part and
 * its minus part p_T^2 / plus together. Without masses, y_other = (1 - z) (1 - y_own). */
static plane_point decay(const born_line *on, double kappa, double z, double z_bar) {
    const double own = z * z_bar * kappa, lambda = parent_momentum(on, own);
    const double plus = (1 + own - mass_gap(on) + lambda) / 2;
    const double gluon = z_bar * plus + larger(z * own - z_bar * on->rho, 0) / plus;
    return (plane_point){own, gluon - own, own < 1 + mass_gap(on) ? lambda * own : 0, 0};
}

/* The outgoing line of a scattering: z = z_p, and kappa = (1 - x_p) / (x_p z_p (1 - z_p)). */
static plane_point scattered(double kappa, double z, double z_bar) {
    const double odds = z * z_bar * kappa, x = 1 / (1 + odds);
    return (plane_point){odds * x, z_bar, odds * x * x, 0};
}

/* The incoming one: 1 - z = z_p (1 - x_p), and kappa = (1 - z_p) / (z_p x_p (1 - x_p)). */
static plane_point struck(double kappa, double z, double z_bar) {
    const double w = kappa * z_bar, x = 2 * z / (1 + w + sqrt(square(1 - w) + 4 * w * z_bar));
    const double own = w * x, other = own < 0.5 ? z_bar / (1 - own) : 1 - x;
    return (plane_point){own, other, x * own / (own * other + x * (1 - own)), 0};
}

/* -t = (1 - z) kappa, and s = (1 - t) / z, for Mandelstam's s and t over Q^2. */
static plane_point annihilating(double kappa, double z, double z_bar) {
    const double own = z_bar * kappa, s = (1 + own) / z;
    return (plane_point){own, z_bar * s, own * s / z, 0};
}

plane_point mecs_light_cone_point(const born_line *on, double kappa, double z, double z_bar) {
    plane_point p = on->topology == MECS_DECAY          ? decay(on, kappa, z, z_bar)
                    : on->topology == MECS_ANNIHILATION ? annihilating(kappa, z, z_bar)
                    : on->line == 0                     ? struck(kappa, z, z_bar)
                                                        : scattered(kappa, z, z_bar);
    p.share = nearer_share(on, &p);
    return p;
}

line_trial mecs_light_cone_trial(const born_line *on, double own, double other) {
    if (on->topology == MECS_DECAY) {
        const double z_bar = emitted_share(on, own, other);
        return (line_trial){own / (z_bar * (1 - z_bar)), z_bar};
    }
    if (on->topology == MECS_ANNIHILATION)
        return (line_trial){own * (1 + own + other) / other, other / (1 + own + other)};
    return (line_trial){own / ((1 - own) * other * (1 - other)),
                        on->line == 0 ? (1 - own) * other : other};
}

static plane_point hard_point(const born_line *on, double t, double z, double z_bar) {
    if (on->topology != MECS_SCATTERING || on->line != 0)
        return mecs_light_cone_point(on, kappa_of(on, t, z, z_bar), z, z_bar);
    const plane_point outgoing = scattered(t / square(z * z_bar), z, z_bar);
    plane_point p = {outgoing.other, outgoing.own, outgoing.jacobian, 0};
    p.share = nearer_share(on, &p);
    return p;
}

/* p_T^2 / Q^2 is below 1/4 in a decay, 1 / 4x in a scattering and 1 / x^2 in an annihilation. */
static double hardest(mecs_topology topology, const double x[2]) {
    return topology == MECS_ANNIHILATION ? 1 / square(x[1]) : 0.25 / x[1];
}

/* q^2 - m^2 = p_T^2 / (z (1 - z)). */
static line_kinematics hard_kinematics(const born_line *on, double t, double z, double z_bar) {
    return (line_kinematics){t / (z * z_bar), light_cone_share(on, t, z, z_bar)};
}

/* The Jacobian falls to 0 at the largest y, so a point pulled inside bounds the density there. */
static unsigned near_decay(const born_line *on, double t, double z, double z_bar, double slack,
                           plane_point *p) {
    const double pulled_to = 0.8, own = p->own, most = largest_y(on);
    if (own > pulled_to * most)
        *p = hard_point(on, t * pulled_to * most / own, z, z_bar);
    p->own = smaller(p->own, most);
    keep_off_pole(p);
    return (own < slack * most ? LIGHT_ENOUGH : 0) |
           (slack * own > z_bar / z * on->rho ? OUTSIDE_CONE : 0);
}

const hardness_variables mecs_light_cone_hardness = {hard_point, hardest, hard_kinematics,
                                                     near_decay, true,    false};
