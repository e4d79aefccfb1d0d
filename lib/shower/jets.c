/* Momenta within jets: virtualities from the leaves up, then light-cone momenta from the root down.
 * An incoming line runs from the beam to the hard process, so the first pass gives its momenta. */
#include "shower/steps.h"

/* The parent's q^2 follows from its daughters' 2 p.p. Where that leaves no room for their masses,
 * they are collinear. */
INLINE void keep_dot_product(branching *b, leg *l, double emitted2) {
    const double both = b->z * b->z_bar, least = b->z_bar * l->q2 + b->z * emitted2;
    const double q2 = l->q2 + emitted2 + b->invariant;
    b->pt2 = both * q2 - least;
    l->q2 = b->pt2 > 0 ? q2 : least / both;
}

/* The parent keeps its mass, and the daughters their direction in its rest frame. */
INLINE void keep_mass(branching *b, leg *l, double emitted2) {
    const double q2 = b->invariant, lambda = larger(kallen(q2, l->q2, emitted2), 0),
                 cosine = clamp(b->cosine, -1, 1);
    b->z_bar = clamp((q2 - l->q2 + emitted2 - sqrt(lambda) * cosine) / (2 * q2), 1e-15, 1 - 1e-15);
    b->z = 1 - b->z_bar;
    b->pt2 = b->z * b->z_bar * q2 - b->z_bar * l->q2 - b->z * emitted2;
    l->q2 = q2;
}

/* Daughter 0 has p_T at the branching's azimuth, relative to the parent. */
INLINE void share_momentum(const branching *b, leg *l, leg *emitted) {
    double c = 0, s = 0;
    fast_sincos(b->turn, &c, &s);
    const double pt = root(b->pt2);
    emitted->plus = b->z_bar * l->plus;
    emitted->kx = b->z_bar * l->kx - pt * c;
    emitted->ky = b->z_bar * l->ky - pt * s;
    l->plus *= b->z;
    l->kx -= emitted->kx;
    l->ky -= emitted->ky;
}

void mecs_build_jets(mecs_shower *s) {
    leg *legs = s->legs.at;
    for (size_t i = s->branchings.count; i-- > 0;) {
        branching *b = &s->branchings.at[i];
        leg *l = &legs[b->leg], *emitted = &legs[b->emitted];
        if (b->kind == KEEPS_DOT_PRODUCT) {
            keep_dot_product(b, l, emitted->q2);
        } else if (b->kind == KEEPS_MASS) {
            keep_mass(b, l, emitted->q2);
        } else {
            share_momentum(b, l, emitted);
            l->minus -= (emitted->q2 + square(emitted->kx) + square(emitted->ky)) / emitted->plus;
        }
    }
    for (size_t i = 0; i < s->branchings.count; i++) {
        const branching *b = &s->branchings.at[i];
        if (b->kind != IS_SPACELIKE)
            share_momentum(b, &legs[b->leg], &legs[b->emitted]);
    }
}
