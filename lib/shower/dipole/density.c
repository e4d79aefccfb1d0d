/* The density of the dipole cascade, with t = W^2 a b and z = 1 - a. An end emits into its own
 * half, b < a, with dP = alpha(t) / 2 pi * C (x_own^n + x_spectator^n) / (a b) da db, where n is 3
 * for a gluon and otherwise 2. Its kernel gives the pole, and the weight the rest. */
#include "shower/dipole/dipole.h"

/* Within phase space the weight stays above this, since a correction may take its place there. */
static const double least_weight = 1e-12;

INLINE double power_of(double x, bool gluon) {
    return x * x * (gluon ? x : 1);
}

/* 1 / ((1 - z) P(z)) of the built-in kernels. */
INLINE double per_shape(bool twins, double half, double z, double z_bar) {
    return (twins ? z : half) / (twins ? 4 * square(1 - z * z_bar) : 1 + z * z);
}

/* C is C_A / 2 in every dipole but that of two triplets. */
INLINE double colour_ratio(bool emits_gluon, bool octet, bool spectator_is_octet) {
    return (!octet & spectator_is_octet & emits_gluon) ? C_A / (2 * C_F) : 1;
}

/* An octet is the end of two dipoles. */
INLINE double half_for(bool octet) {
    return octet ? 0.5 : 1;
}

dipole_channel mecs_dipole_channel(const channel *c) {
    return (dipole_channel){{c->mass2[0], c->mass2[1]},
                            c->cutoff2 + emitted_mass2(c),
                            c->keeps,
                            c->twins,
                            c->id[1] == GLUON};
}

/* What a trial's density depends on, beside its masses. */
typedef struct dipole_flags {
    bool keeps, twins, to_source;
    bool cubes_spectator; /* its n is 3 */
    double half;
    double factor; /* of colour */
} dipole_flags;

/* A block of trials, by where their numbers lie. A flag is 0 or 1. */
typedef struct gathered_trials {
    const dipole_pole *own[BLOCK], *spectator[BLOCK];
    const dipole_channel *channel[BLOCK];
    double to_source[BLOCK], is_allowed[BLOCK];
} gathered_trials;

/* A point of a dipole, with mu = m^2 / W^2. */
typedef struct dipole_point {
    double z, a, b, own_mu, spectator_mu;
} dipole_point;

/* Masses take 2 mu_own (1 + a / b) + 2 mu_spectator (1 + b / a) from the numerator, which makes the
 * dead cones. */
INLINE double emission_numerator(const dipole_point *p, bool twins, bool cubes_spectator) {
    const double cones =
        2 * (p->a + p->b) * (p->own_mu * p->a + p->spectator_mu * p->b) / (p->a * p->b);
    return power_of(p->z, twins) + power_of(1 - p->b, cubes_spectator) - cones;
}

/* An end whose partner is the particle that decays radiates for both, over the whole plane. That
 * particle is taken to be at rest with the dipole, as it is in a decay to two. With x = a + b, the
 * density is (1 + mu_own - mu_spectator) (1 + z^2) / (b x) - 2 mu_own / b^2 - 2 / x^2, where z is
 * the light-cone share. */
INLINE double source_numerator(const dipole_point *p, bool twins, double share) {
    const double x = p->a + p->b, near = p->b / x;
    return p->a / x *
           ((1 + p->own_mu - p->spectator_mu) * (1 + power_of(1 - share, twins)) -
            2 * (p->own_mu / near + near));
}

/* g -> q qbar has (a^2 + (1 - a - b)^2) / b, over the whole plane. */
INLINE double conversion_weight(const dipole_point *p) {
    return (square(p->a) + square(p->z - p->b)) / (square(p->a) + square(p->z));
}

/* The Born phase space divides an emission's numerator by sqrt(lambda). Toward the source, it is
 * held below that of an end without masses. */
INLINE double weight_of(const dipole_flags *f, const dipole_point *p, double share) {
    const bool twins = f->twins, to_source = f->to_source;
    const double top = (to_source ? source_numerator(p, twins, share)
                                  : emission_numerator(p, twins, f->cubes_spectator)) /
                       root(kallen(1, p->own_mu, p->spectator_mu));
    const double most = to_source ? 1 + power_of(p->z, twins) : HUGE_VAL,
                 emission = clamp(top, least_weight, most) * per_shape(twins, f->half, p->z, p->a);
    return f->factor * (f->keeps ? emission : f->half * conversion_weight(p));
}

/* With lambda = sqrt(lambda(W^2, q^2, m_s^2)), and the product of the parent's and the spectator's
 * large light-cone parts, the emitted parton's share solves
 *   a W^2 = share lambda + (q^2 + m1^2 - m0^2) m_s^2 / product.
 * A trial fits if W > q + m_s, and the daughters have a real p_T. */
INLINE double weigh_lane(const dipole_masses *m, const dipole_flags *f, bool is_allowed,
                         trials *restrict t, size_t k) {
    const double per_w2 = 1 / m->w2, offshell = t->t[k] / t->z_bar[k], q2 = m->own + offshell;
    const dipole_point p = {t->z[k], t->z_bar[k], offshell * per_w2, m->own * per_w2,
                            m->spectator * per_w2};
    const double lambda = sqrt(kallen(m->w2, q2, m->spectator)),
                 product = (m->w2 - q2 - m->spectator + lambda) / 2,
                 share = (p.a * m->w2 -
                          (q2 + m->daughters[1] - m->daughters[0]) * m->spectator / product) /
                         lambda;
    const bool keeps = f->keeps;
    const bool fits = (m->w2 > q2 + m->spectator) & (lambda > 0) & (share > 0) & (share < 1) &
                      (pt2_of_daughters(m->daughters, q2, 1 - share, share) > 0);
    const double largest_b = keeps ? p.a + (f->to_source ? 1 : 0) : 1;
    const bool open = fits & is_allowed & (p.b < largest_b);
    const double weight = weight_of(f, &p, share),
                 heaviest = larger(m->own, larger(m->daughters[0], m->daughters[1]));
    t->scale2[k] = t->hardness2[k] = t->pt2[k] = t->t[k];
    t->offshell[k] = offshell;
    t->mass_term[k] = keeps ? 0 : heaviest / offshell;
    t->weight[k] = open ? weight : 0;
    return share;
}

VECTORISED static void weigh_dipole_fours(cascade *restrict c, const gathered_trials *restrict g,
                                          trials *restrict t) {
    for (size_t first = 0, count = t->count; first < count; first += VECTOR) {
        FOUR(dipole_pole) owns, spectators;
        FOUR(dipole_channel) channels;
        GATHER(owns, g->own + first);
        GATHER(spectators, g->spectator + first);
        GATHER(channels, g->channel + first);
        for (size_t i = 0; i < VECTOR; i++) {
            const size_t k = first + i;
            dipole_pole own, spectator;
            dipole_channel via;
            GET_LANE(owns, i, &own);
            GET_LANE(spectators, i, &spectator);
            GET_LANE(channels, i, &via);
            const bool keeps = via.keeps != 0, to_source = g->to_source[k] != 0,
                       emits_gluon = via.emits_gluon != 0;
            const dipole_masses m = {dipole_mass2(own.p, spectator.p),
                                     own.mass2,
                                     spectator.mass2,
                                     {keeps ? own.mass2 : via.mass2[0], via.mass2[1]}};
            const dipole_flags f = {
                keeps,
                via.twins != 0,
                to_source,
                (spectator.kind > 1) & emits_gluon,
                half_for(own.kind > 0),
                colour_ratio(emits_gluon, own.kind > 0, (spectator.kind > 0) & keeps & !to_source)};
            PUT_LANE(c->masses[first / VECTOR], i, &m);
            c->share[k] =
                weigh_lane(&m, &f, (g->is_allowed[k] != 0) & (t->t[k] > via.least_t), t, k);
        }
    }
}

mecs_status mecs_weigh_dipoles(void *self, trials *t) {
    cascade *c = self;
    const cascade_parton *all = c->partons.at;
    const dipole_channel *channels = c->channels.at;
    const size_t count = t->count;
    gathered_trials g;
    for (size_t k = 0; k < count; k++) {
        const dipole_end *end = (const dipole_end *)t->leg[k];
        g.own[k] = &all[end->parton].at;
        g.spectator[k] = &all[end->spectator].at;
        g.channel[k] = &channels[t->channel[k]->index];
        g.to_source[k] = (end->kind & TO_SOURCE) != 0;
        g.is_allowed[k] = allows(&end->is, t->channel[k], t->t[k]);
    }
    PAD(g.own, count);
    PAD(g.spectator, count);
    PAD(g.channel, count);
    PAD(g.to_source, count);
    PAD(g.is_allowed, count);
    weigh_dipole_fours(c, &g, t);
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
        const double least_b = (of->kind & IS_PLAIN) != 0 ? at->t / (a * of->reach) : 0;
        const double weight = (power_of(z, c->twins) + square(larger(1 - least_b, 0))) *
                              per_shape(c->twins, half_for(octet), z, a) *
                              colour_ratio(c->id[1] == GLUON, octet, true);
        bounds[i] =
            c->keeps
                ? (trial_bounds){at->t, weight, 0,
                                 (of->kind & TO_SOURCE) != 0 || square(a) * of->reach > at->t, 1}
                : (trial_bounds){at->t, half_for(octet), largest_mass_term(c, at->t, a),
                                 at->t / a > threshold2(c), 1};
    }
}
