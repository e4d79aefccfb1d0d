/* The NLL shower at first order. Its t is its hardness. With o = t / (1 - z), in units of Q^2:
 *
 *   line                    y_own          y_other
 *   decay                   o              2 p_j.Q - o
 *   annihilation            o              (1 - z) / z - o
 *   scattering, incoming    z o            1 - z
 *   scattering, outgoing    o / (1 + o)    1 - z / (1 - o)
 *
 * Both lines reach a gluon's point, and each has the share y_other / (y_own + y_other). The
 * outgoing line of a scattering reaches only x_p > 1/2, so its share fades there. */
#include "shower/nll/nll.h"

/* A point beyond the edge of phase space is moved to just within it. */
static const double within_edge = 1 - 1e-6;
/* The share of a gluon that is not the softest of three. Its matrix element is 0, but a point with
 * no share would be closed to an uncorrected shower too. */
static const double next_to_none = 1e-12;
/* With incoming partons, the ratio to the kernel has long settled at this t. */
static const double highest_scanned = 256;

INLINE double share_of(const born_line *on, double own, double other) {
    return on->converts || on->alone ? 1 : other / (own + other);
}

/* What a decay's z fixes: 2 p_j.Q, the Jacobian over o, and the range of o. */
typedef struct decay_slice {
    double emitted, area, range[2];
} decay_slice;

/* The line has the light-cone parts (plus, rho / plus), and the other one the rest of (1, 1). */
static decay_slice slice_of(const born_line *on, double z, double z_bar) {
    const double plus = (1 - mass_gap(on) + parent_momentum(on, 0)) / 2, minus = on->rho / plus;
    const double gain[2] = {-z_bar * plus, minus * z_bar / z},
                 emitted = -(gain[0] + gain[1] + gain[0] * gain[1]);
    return (decay_slice){
        emitted,
        plus * (1 - minus) - minus * (1 - plus) / square(z),
        {emitted * minus / (z + minus * z_bar), emitted * z * plus / (1 - plus + z * plus)}};
}

static plane_point in_decay(const born_line *on, double offshell, double z, double z_bar) {
    const decay_slice slice = slice_of(on, z, z_bar);
    const double emitted = slice.emitted, area = slice.area;
    plane_point p = {offshell, emitted - offshell, offshell * larger(area, 0), 0};
    p.share = area > 0 && p.other > 0 ? share_of(on, p.own, p.other) : 0;
    p.share *= on->octet && !on->converts && z < larger(p.own, p.other) ? next_to_none : 1;
    return p;
}

static plane_point in_scattering(const born_line *on, double offshell, double z, double z_bar) {
    if (on->line == 1)
        return (plane_point){offshell / (1 + offshell), (z_bar - offshell) / (1 - offshell),
                             offshell / (square(1 + offshell) * (1 - offshell)),
                             larger(1 - offshell / z_bar, 0)};
    const double own = z * offshell,
                 share = on->converts ? 1 : z_bar / (own * larger(z - z_bar, 0) + z_bar);
    return (plane_point){own, z_bar, own, own < 1 ? share : 0};
}

static plane_point point(const born_line *on, double t, double z, double z_bar) {
    const double offshell = t / z_bar, other = z_bar / z - offshell;
    return on->topology == MECS_DECAY ? in_decay(on, offshell, z, z_bar)
           : on->topology == MECS_SCATTERING
               ? in_scattering(on, offshell, z, z_bar)
               : (plane_point){offshell, other, offshell / square(z),
                               other > 0 ? share_of(on, offshell, other) : 0};
}

static double start(const born_line *on) {
    return is_incoming(on) ? highest_scanned : 1;
}

/* The range of t in phase space. It is empty if the second is not the larger. */
static void range_of_t(const born_line *on, double z, double z_bar, double t[2]) {
    if (on->topology != MECS_DECAY) {
        t[0] = 0;
        t[1] = z_bar * (on->topology == MECS_ANNIHILATION ? z_bar / z
                        : on->line == 0                   ? 1 / z
                                                          : z_bar);
        return;
    }
    const decay_slice slice = slice_of(on, z, z_bar);
    for (int k = 0; k < 2; k++)
        t[k] = slice.area > 0 ? z_bar * slice.range[k] : 0;
}

/* A hat is built from points beyond the edges too. Those have no share, and a Jacobian that fades.
 */
static plane_point hard_point(const born_line *on, double t, double z, double z_bar) {
    double range[2];
    range_of_t(on, z, z_bar, range);
    if (!(within_edge * range[1] > range[0]))
        return (plane_point){z_bar, z_bar, 0, 0};
    const double inside = clamp(t, range[0], within_edge * range[1]);
    plane_point p = point(on, inside, z, z_bar);
    p.jacobian *= p.share * square(smaller(inside / t, t / inside));
    p.share = p.share > 0 && t == inside;
    return p;
}

static double hardest(mecs_topology topology, const double x[2]) {
    const double z = topology == MECS_ANNIHILATION ? x[0] * x[1] : x[0], least = 1e-30;
    return topology == MECS_DECAY
               ? 1
               : larger((topology == MECS_ANNIHILATION ? 1 - z : 1) * (1 - z) / z, least);
}

static line_kinematics kinematics(const born_line *on, double t, double z, double z_bar) {
    const plane_point p = point(on, t, z, z_bar);
    return (line_kinematics){t / z_bar, is_incoming(on) ? z_bar
                                        : on->topology == MECS_DECAY
                                            ? emitted_share(on, p.own, p.other)
                                            : p.other};
}

static unsigned near_decay(const born_line *on, double t, double z, double z_bar, double slack,
                           plane_point *p) {
    (void)p;
    double range[2];
    range_of_t(on, z, z_bar, range);
    return (t < slack * range[1] ? LIGHT_ENOUGH : 0) | (slack * t > range[0] ? OUTSIDE_CONE : 0);
}

static double scale2(const born_line *on, double t, double own, double other) {
    return !is_incoming(on)
               ? t
               : t * (on->topology == MECS_SCATTERING ? 1 - own : other / (own + other));
}

static const hardness_variables hardness = {hard_point, hardest, kinematics,
                                            near_decay, false,   true};

const first_order_map mecs_nll_first_order = {.point = point,
                                              .start = start,
                                              .hardness = &hardness,
                                              .scale2 = scale2,
                                              .scale_drop = 1 - LEAST_SCALE};
