/* Colour coherence for jets: a parton radiates within the cone that reaches its colour partner. */
#ifndef SHOWER_JETS_COHERENCE_H
#define SHOWER_JETS_COHERENCE_H

#include "shower/jets/jets.h"

/* The cones of two outgoing partners of joint mass W meet, for a soft gluon, at
 * q~^2 = (W^2 + m_own^2 - m_other^2 + sqrt(lambda(W^2, m_own^2, m_other^2))) / 2. */
INLINE double outgoing_cone(double w2, double own2, double other2) {
    return (w2 + own2 - other2 + root(kallen(w2, own2, other2))) / 2;
}

/* Take a parton whose partner is the coloured particle that decays to it, with P = E + |p| in that
 * one's frame. The radiation of both, over that of a cone with no end, is for a soft gluon
 *   1 / (1 + q~^2 / S)^2,   S = P^2 - m^2.
 * So the parton radiates for both. Beyond q~^2 = m^2 + 16 S lies a mere 0.2% of an e-fold. */
INLINE double source_cone(double plus, double mass2) {
    return square(plus) - mass2;
}

INLINE double source_start(double plus, double mass2) {
    const double cones = 16;
    return mass2 + cones * source_cone(plus, mass2);
}

INLINE double plus_part(const parton *p) {
    return p->p.e + sqrt(dot3(p->p, p->p));
}

/* The q~^2 of parton i's cone toward the partner j, or 0 for none. If either partner is incoming,
 * it is 2 p.p'. */
INLINE double cone_of(const hard_system *state, uint32_t i, uint32_t j) {
    const parton *own = &state->partons[i];
    if (j == NONE)
        return 0;
    if (j == THE_SOURCE)
        return source_start(plus_part(own), own->mass2);
    if (j == THE_REST) {
        const double w2 = square(state->mass);
        return outgoing_cone(w2, own->mass2,
                             larger(w2 - 2 * state->mass * own->p.e + own->mass2, 0));
    }
    const parton *other = &state->partons[j];
    const double twice_dot = larger(2 * dot(own->p, other->p), 0);
    return i >= state->incoming && j >= state->incoming
               ? outgoing_cone(twice_dot + own->mass2 + other->mass2, own->mass2, other->mass2)
               : twice_dot;
}

/* Coherence limits the angle of a soft gluon, but a pair of quarks has no soft pole. At second
 * order, a gluon that was emitted with some p_T can split up to a mass of about that p_T, while the
 * angle would end at half of it. That matters where the pair has a mass to reach. So such a
 * branching is free of the angle, and takes its place in the order by its mass. */
INLINE bool is_free_pair(bool is_emitted, const channel *c) {
    return SELDOM(c->is_heavy_pair + is_emitted == 2); /* with &&, GCC branches on a coin toss */
}

/* The least q^2 of those, or HUGE_VAL. */
INLINE double lightest_pair2(const species *of) {
    double least = HUGE_VAL;
    for (const channel *c = of->channels[TIMELIKE];
         c < of->channels[TIMELIKE] + of->count[TIMELIKE]; c++)
        least = c->is_heavy_pair ? smaller(4 * larger(c->mass2[1], c->cutoff2), least) : least;
    return least;
}

enum {
    EMITTED = FIRST_OWN_BIT /* in the `kind` of a class */
};

/* Takes the limits on the two sides of a parton's leg, in any measure of angle, and returns the
 * wider. */
INLINE double wider_side(jet_leg *l, const parton *p, const double limits[2]) {
    const bool is_octet = colour_of_tags(p->colour) == OCTET;
    l->side = limits[1] > limits[0];
    l->one_sided = is_octet ? smaller(limits[0], limits[1]) : HUGE_VAL;
    l->one_kind = HUGE_VAL;
    l->source_cone = 0;
    l->to_source = (uint8_t)((p->partner[0] == THE_SOURCE) | (p->partner[1] == THE_SOURCE) << 1);
    l->has_cones = (is_octet & (limits[0] != limits[1])) | (l->to_source != 0);
    return larger(limits[0], limits[1]);
}

/* The same for its limits toward colour partners and toward a charge partner. */
INLINE double wider_kind(jet_leg *l, const species *of, double colour, double charge) {
    const double limits[2] = {of->has_partners[MECS_COLOUR_PARTNERS] ? colour : 0, charge};
    l->wider_kind = limits[1] > limits[0];
    l->one_kind = limits[!l->wider_kind];
    l->has_cones = true;
    return limits[l->wider_kind];
}

/* The functions below are for a leg that `has_cones`. A side `to_source` radiates the share
 * `falling`. This is the rate on one side of an octet, over the full one. */
INLINE double side_share(const jet_leg *l, int side, double angle, double falling) {
    return (l->to_source >> side & 1) != 0 ? falling : !(angle > l->one_sided);
}

/* The share of its full rate at this angle. An octet has two colour partners, and beyond the nearer
 * one it radiates half. */
INLINE double share_at(const jet_leg *l, const channel *c, double angle, double falling) {
    if (angle > l->one_kind && c->partners != l->wider_kind)
        return 0;
    if (c->partners != MECS_COLOUR_PARTNERS)
        return 1;
    const double open = angle > l->one_sided ? 0.5 : 1;
    if (l->to_source == 0)
        return open;
    if (colour_of_tags(l->is.colour) != OCTET || angle > l->one_sided)
        return open * falling;
    return (side_share(l, 0, angle, falling) + side_share(l, 1, angle, falling)) / 2;
}

/* Sets the side of a branching, in proportion to those rates. The drawn side and azimuth are one
 * uniform number. */
INLINE void choose_side(const jet_leg *l, double angle, double falling, branching *b) {
    if (l->to_source != 0) {
        const double first = side_share(l, 0, angle, falling),
                     second = side_share(l, 1, angle, falling);
        const double u = (b->side + b->azimuth) / 2 * (first + second);
        b->side = u >= first;
        b->azimuth = b->side ? (u - first) / second : u / first;
    }
    if (angle > l->one_sided)
        b->side = l->side;
}

#endif
