/* The dipole cascade at first order: y_own = b and y_other = a. Its t = y0 y1 is its hardness. */
#include "shower/dipole/dipole.h"

/* In the hard correction, one leg stands for both of a gluon's dipoles. */
static plane_point hard_point(const born_line *on, double t, double z, double z_bar) {
    (void)z;
    plane_point p = {t / z_bar, z_bar, t / z_bar, 0};
    p.share = nearer_share(on, &p);
    return p;
}

/* In the cascade, a gluon is the end of two. */
static plane_point point(const born_line *on, double t, double z, double z_bar) {
    plane_point p = hard_point(on, t, z, z_bar);
    p.share *= on->octet ? 0.5 : 1;
    return p;
}

static double start(const born_line *on) {
    const born_line other = other_line(on);
    return largest_y(on) * largest_y(&other);
}

/* y0 y1 < 1/4. */
static double hardest(mecs_topology topology, const double x[2]) {
    (void)topology, (void)x;
    return 0.25;
}

static line_kinematics kinematics(const born_line *on, double t, double z, double z_bar) {
    (void)z;
    return (line_kinematics){t / z_bar, emitted_share(on, t / z_bar, z_bar)};
}

/* Phase space needs y_own + y_other < 1, and y_own > rho y_other at least. */
static unsigned near_decay(const born_line *on, double t, double z, double z_bar, double slack,
                           plane_point *p) {
    (void)t;
    const double own = p->own;
    p->own = smaller(own, larger(z, z_bar));
    keep_off_pole(p);
    return (own < slack * largest_y(on) && own < slack * z ? LIGHT_ENOUGH : 0) |
           (slack * own > z_bar * on->rho ? OUTSIDE_CONE : 0);
}

static const hardness_variables hardness = {hard_point, hardest, kinematics,
                                            near_decay, false,   false};

const first_order_map mecs_dipole_first_order = {
    .point = point, .start = start, .hardness = &hardness};
