/* The density of the dipole cascade, with t = W^2 a b and z = 1 - a. An end emits into its own
 * half, b < a, with dP = alpha(t) / 2 pi * C (x_own^n + x_spectator^n) / (a b) da db, where n is 3
 * for a gluon and otherwise 2. Its kernel gives the pole, and the weight the rest. */
#include "shower/dipole/dipole.h"

/* Within phase space the weight stays above this, since a correction may take its place there. */
static const double least_weight = 1e-12;

INLINE double power_of(double x, bool gluon) {
    return x * x * (gluon ? x : 1);
}

/* 1 / ((1 - z) P(z)) of the built-in kernels. An octet's soft pole is shared between two dipoles.
 */
INLINE double per_shape(const channel *c, bool octet, double z, double z_bar) {
    return c->twins ? z / (4 * square(1 - z * z_bar)) : (octet ? 0.5 : 1) / (1 + z * z);
}

/* C is C_A / 2 in every dipole but that of two triplets. */
INLINE double colour_ratio(const channel *c, bool octet, bool spectator_is_octet) {
    return !octet && spectator_is_octet && c->id[1] == GLUON ? C_A / (2 * C_F) : 1;
}

/* With mu = m^2 / W^2, masses take 2 mu_own (1 + a / b) + 2 mu_spectator (1 + b / a) from the
 * numerator, which makes the dead cones. The Born phase space divides it by sqrt(lambda). */
static double emission_weight(const dipole_end *l, const channel *c, double z, double a, double b) {
    const bool octet = colour_of_tags(l->is.colour) == OCTET;
    const double own = l->is.mass2 / l->w2, other = l->spectator_mass2 / l->w2;
    const double cones = 2 * (own * (1 + a / b) + other * (1 + b / a));
    const double top =
        power_of(z, c->twins) + power_of(1 - b, l->spectator_is_gluon && c->id[1] == GLUON) - cones;
    return larger(top / root(kallen(1, own, other)), least_weight) * per_shape(c, octet, z, a) *
           colour_ratio(c, octet, l->spectator_is_octet);
}

/* An end whose partner is the particle that decays radiates for both, over the whole plane. That
 * particle is taken to be at rest with the dipole, as it is in a decay to two. With x = a + b, the
 * density is [(1 + mu_own - mu_spectator) (1 + z^2) / (b x) - 2 mu_own / b^2 - 2 / x^2] /
 * sqrt(lambda), where z is the light-cone share. It is held below that of an end without masses. */
static double source_weight(const dipole_end *l, const channel *c, double z, double a, double b,
                            double share) {
    const double own = l->is.mass2 / l->w2, other = l->spectator_mass2 / l->w2, x = a + b;
    const double top =
        a / x *
        ((1 + own - other) * (1 + power_of(1 - share, c->twins)) - 2 * (own * x / b + b / x));
    return clamp(top / root(kallen(1, own, other)), least_weight, 1 + power_of(z, c->twins)) *
           per_shape(c, colour_of_tags(l->is.colour) == OCTET, z, a);
}

/* g -> q qbar has (a^2 + (1 - a - b)^2) / b, over the whole plane, and half in each dipole. */
static double conversion_weight(const dipole_end *l, double z, double a, double b) {
    return (colour_of_tags(l->is.colour) == OCTET ? 0.5 : 1) * (a * a + square(z - b)) /
           (a * a + z * z);
}

mecs_status mecs_weigh_dipoles(void *self, trials *t) {
    (void)self;
    for (size_t k = 0; k < t->count; k++) {
        const dipole_end *l = (const dipole_end *)t->leg[k];
        const channel *c = t->channel[k];
        const double a = t->z_bar[k], offshell = t->t[k] / a, b = offshell / l->w2;
        const double share = dipole_share(c, l->is.mass2, l->spectator_mass2, l->w2, a, b);
        t->scale2[k] = t->hardness2[k] = t->pt2[k] = t->t[k];
        t->offshell[k] = offshell;
        t->mass_term[k] = c->keeps ? 0 : heaviest_mass2(c, l->is.mass2) / offshell;
        const bool fits = dipole_fits(c, l->is.mass2, l->spectator_mass2, l->w2, offshell, share);
        const bool open = fits && t->t[k] > c->cutoff2 + emitted_mass2(c) &&
                          (b < a || !c->keeps || l->to_source) && allows(&l->is, c, t->t[k]);
        t->weight[k] = !open          ? 0
                       : !c->keeps    ? conversion_weight(l, t->z[k], a, b)
                       : l->to_source ? source_weight(l, c, t->z[k], a, b, share)
                                      : emission_weight(l, c, t->z[k], a, b);
    }
    return MECS_OK;
}

/* a + b < 1 means z (1 - z) > t / W^2. */
void mecs_dipole_range(const mecs_model *model, const leg_class *of, const double t[2],
                       double y[2]) {
    (void)model;
    central_range(t[0] / of->reach, y);
}

void mecs_dipole_bound(const mecs_model *model, const leg_class *of, const channel *c,
                       const points_at_t *at, trial_bounds *bounds) {
    (void)model;
    const bool octet = of->species->colour == OCTET;
    for (size_t i = 0; i < at->count; i++) {
        const double z = at->z[i], a = at->z_bar[i];
        const double weight =
            (power_of(z, c->twins) + 1) * per_shape(c, octet, z, a) * colour_ratio(c, octet, true);
        bounds[i] =
            c->keeps
                ? (trial_bounds){at->t, weight, 0,
                                 (of->kind & WHOLE_PLANE) != 0 || square(a) * of->reach > at->t, 1}
                : (trial_bounds){at->t, octet ? 0.5 : 1, largest_mass_term(c, at->t, a),
                                 at->t / a > threshold2(c), 1};
    }
}
