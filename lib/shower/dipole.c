/* The density of the dipole cascade. A leg is one end of a dipole of mass W. With a = 1 - x_own and
 * b = 1 - x_spectator, t = W^2 a b and z = 1 - a. An end emits into its own half, b < a, with
 *   C (x_own^n + x_spectator^n) / (a b),
 * where n is 3 for a gluon and otherwise 2. Its kernel gives the pole, and the weight the rest. */
#include "shower/dipole.h"

INLINE double power_of(double x, bool gluon) {
    return x * x * (gluon ? x : 1);
}

/* One over a kernel's own shape. An octet's soft pole is shared between its two dipoles. */
INLINE double per_shape(const channel *c, bool octet, double z, double z_bar) {
    return c->twins ? z / (4 * square(1 - z * z_bar)) : (octet ? 0.5 : 1) / (1 + z * z);
}

/* C is C_A / 2 in every dipole but that of two triplets. */
INLINE double colour_ratio(const channel *c, bool octet, bool spectator_is_octet) {
    return !octet && spectator_is_octet && c->id[1] == GLUON ? C_A / (2 * C_F) : 1;
}

double mecs_dipole_share(const channel *c, double mass2, double spectator_mass2, double w2,
                         double a, double b) {
    const double q2 = mass2 + b * w2, lambda = root(kallen(w2, q2, spectator_mass2));
    const double product = (w2 - q2 - spectator_mass2 + lambda) / 2;
    return (a * w2 - (q2 + c->mass2[1] - first_mass2(c, mass2)) * spectator_mass2 / product) /
           lambda;
}

static double emission_weight(const leg *l, const channel *c, double z, double a, double b) {
    const bool octet = colour_of_tags(l->colour) == OCTET;
    const double own = l->mass2 / l->w2, other = l->spectator_mass2 / l->w2;
    const double cones = 2 * (own * (1 + a / b) + other * (1 + b / a));
    const double top =
        power_of(z, c->twins) + power_of(1 - b, l->spectator_is_gluon && c->id[1] == GLUON) - cones;
    /* It stays above 0 within phase space, where a correction may take its place. */
    return larger(top / root(kallen(1, own, other)), 1e-12) * per_shape(c, octet, z, a) *
           colour_ratio(c, octet, l->spectator_is_octet);
}

static double conversion_weight(const leg *l, double z, double a, double b) {
    return (colour_of_tags(l->colour) == OCTET ? 0.5 : 1) * (a * a + square(z - b)) /
           (a * a + z * z);
}

static void weigh(const mecs_shower *s, block *t) {
    (void)s;
    for (size_t k = 0; k < t->count; k++) {
        const leg *l = t->leg[k];
        const channel *c = t->channel[k];
        const double a = t->z_bar[k], offshell = t->t[k] / a, b = offshell / l->w2;
        const double share = mecs_dipole_share(c, l->mass2, l->spectator_mass2, l->w2, a, b);
        t->scale2[k] = t->hardness2[k] = t->pt2[k] = t->t[k];
        t->offshell[k] = offshell;
        t->extra[k] = b;
        t->mass_term[k] = c->keeps ? 0 : heaviest_mass2(c, l->mass2) / offshell;
        const bool fits = dipole_fits(c, l->mass2, l->spectator_mass2, l->w2, offshell, share);
        const bool open = fits && (b < a || !c->keeps) && allows(l, c, t->t[k]);
        t->weight[k] = !open      ? 0
                       : c->keeps ? emission_weight(l, c, t->z[k], a, b)
                                  : conversion_weight(l, t->z[k], a, b);
    }
}

static void window(const mecs_model *model, const hat_class *of, const double t[2], double y[2]) {
    (void)model;
    central_window(t[0] / of->reach, y);
}

static void bounds(const mecs_model *model, const hat_class *of, const channel *c, const nodes *at,
                   outline *o) {
    (void)model;
    const bool octet = of->species->colour == OCTET;
    for (size_t i = 0; i < at->count; i++) {
        const double z = at->z[i], a = at->z_bar[i];
        const double weight =
            (power_of(z, c->twins) + 1) * per_shape(c, octet, z, a) * colour_ratio(c, octet, true);
        o[i] = c->keeps ? (outline){at->t, weight, 0, square(a) * of->reach > at->t}
                        : (outline){at->t, octet ? 0.5 : 1, largest_mass_term(c, at->t, a),
                                    at->t / a > threshold2(c)};
    }
}

const rule mecs_dipole_rule = {
    weigh, mecs_offer_candidate, mecs_dipole_chart, window, bounds, NULL, MECS_TIMELIKE, false};
