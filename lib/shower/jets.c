/* Momenta within jets: virtualities from the leaves up, then light-cone momenta from the root down.
 * An incoming line runs from the beam to the hard process, so the first pass gives its momenta. */
#include "shower/steps.h"

/* The parent's q^2 follows from its daughters' 2 p.p. Where that leaves no room for their masses,
 * they are collinear. */
INLINE void keep_dot_product(branching *b, leg *l, double emitted2) {
    const double both = b->z * b->z_bar, least = b->z_bar * l->q2 + b->z * emitted2;
    const double q2 = l->q2 + emitted2 + b->invariant;
    b->pt2 = both * q2 - least;
    l->q2 = larger(q2, least / both);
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
INLINE void share_momentum(const branching *b, double px, double py, leg *l, leg *emitted) {
    emitted->plus = b->z_bar * l->plus;
    emitted->kx = b->z_bar * l->kx - px;
    emitted->ky = b->z_bar * l->ky - py;
    l->plus *= b->z;
    l->kx -= emitted->kx;
    l->ky -= emitted->ky;
}

INLINE void transverse(double turn, double pt2, double *px, double *py) {
    double c = 0, s = 0;
    fast_sincos(turn, &c, &s);
    *px = root(pt2) * c;
    *py = root(pt2) * s;
}

VECTORISED static void spread_jets(mecs_shower *s, const branching *first, size_t count) {
    double *px = s->block.work[0], *py = s->block.work[1];
    for (size_t i = 0; i < count; i++) {
        px[i] = first[i].turn;
        py[i] = first[i].pt2;
    }
    for (size_t i = 0; i < whole_vectors(count); i++)
        transverse(px[i], py[i], &px[i], &py[i]);
    for (size_t i = 0; i < count; i++)
        if (first[i].kind != IS_SPACELIKE)
            share_momentum(&first[i], px[i], py[i], &s->legs.at[first[i].leg],
                           &s->legs.at[first[i].emitted]);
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
            double px = 0, py = 0;
            transverse(b->turn, b->pt2, &px, &py);
            share_momentum(b, px, py, l, emitted);
            l->minus -= (emitted->q2 + square(emitted->kx) + square(emitted->ky)) / emitted->plus;
        }
    }
    for (size_t i = 0; i < s->branchings.count; i += BLOCK)
        spread_jets(s, s->branchings.at + i, block_of(s->branchings.count - i));
}
