#include "shower/chart.h"

/* A gluon belongs to the line that it is nearer to. A conversion has only its own. */
static double nearer_share(const born_line *on, const plane_point *p) {
    return on->converts || p->own <= p->other;
}

/* Without masses, x_other = 1 - z (1 - z) kappa and x_own = 1 - x_other (1 - z). */
static plane_point decay(double rho, double kappa, double z, double z_bar) {
    const double own = z * z_bar * kappa, lambda = parent_momentum(rho, own);
    const double plus = (1 + own + lambda) / 2;
    const double gluon = z_bar * plus + larger(z * own - z_bar * rho, 0) / plus;
    return (plane_point){own, gluon - own, own < 1 ? lambda * own : 0, 0};
}

/* z = z_p, and kappa = (1 - x_p) / (x_p z_p (1 - z_p)). */
static plane_point scattered(double kappa, double z, double z_bar) {
    const double odds = z * z_bar * kappa, x = 1 / (1 + odds);
    return (plane_point){odds * x, z_bar, odds * x * x, 0};
}

/* 1 - z = z_p (1 - x_p), and kappa = (1 - z_p) / (z_p x_p (1 - x_p)). */
static plane_point struck(double kappa, double z, double z_bar) {
    const double w = kappa * z_bar, x = 2 * z / (1 + w + sqrt(square(1 - w) + 4 * w * z_bar));
    const double own = w * x, other = own < 0.5 ? z_bar / (1 - own) : 1 - x;
    return (plane_point){own, other, x * own / (own * other + x * (1 - own)), 0};
}

/* -t = (1 - z) kappa, and s = (1 - t) / z. */
static plane_point annihilating(double kappa, double z, double z_bar) {
    const double own = z_bar * kappa, s = (1 + own) / z;
    return (plane_point){own, z_bar * s, own * s / z, 0};
}

plane_point mecs_angular_chart(const born_line *on, double kappa, double z, double z_bar) {
    plane_point p = on->topology == MECS_DECAY          ? decay(on->rho, kappa, z, z_bar)
                    : on->topology == MECS_ANNIHILATION ? annihilating(kappa, z, z_bar)
                    : on->line == 0                     ? struck(kappa, z, z_bar)
                                                        : scattered(kappa, z, z_bar);
    p.share = nearer_share(on, &p);
    return p;
}

/* x_other = 1 - t and x_own = z (1 + t). Both lines cover the plane, and share it by its poles. */
plane_point mecs_virtuality_chart(const born_line *on, double t, double z, double z_bar) {
    (void)z;
    const double gluon = z_bar * (1 + t);
    return (plane_point){t, gluon - t, t * (1 + t), on->converts ? 1 : 1 - t / gluon};
}

/* t = y0 y1 and z = x_own. A gluon is the end of two dipoles. */
plane_point mecs_dipole_chart(const born_line *on, double t, double z, double z_bar) {
    (void)z;
    plane_point p = {t / z_bar, z_bar, t / z_bar, 0};
    p.share = nearer_share(on, &p) * (on->octet ? 0.5 : 1);
    return p;
}
