/* Leans. A jet's momenta are kept against the direction opposite to it, in its system's frame. But
 * the cones of two partners add up to their dipole's radiation only if each takes its z and p_T
 * against the other's direction. The lean b is the k_T / minus of that direction, in the jet's own
 * parts. A branching is drawn as though there were none, and is then moved by the Lorentz
 * transformation that keeps its parent and takes the one direction to the other. */
#ifndef SHOWER_JETS_LEAN_H
#define SHOWER_JETS_LEAN_H

#include "shower/system.h"

typedef struct lean {
    double x, y;
} lean;

/* A daughter's light-cone share of its parent, and its p_T against that. */
typedef struct daughter {
    double share, kx, ky;
} daughter;

/* The lightlike direction that is opposite to p in the rest frame of both is
 *   n = p' - p m'^2 / (p.p' + sqrt((p.p')^2 - m^2 m'^2)). */
INLINE lean lean_toward(const parton *own, const parton *partner) {
    const double product = dot(own->p, partner->p),
                 sum = product + root(square(product) - own->mass2 * partner->mass2);
    if (!(sum > 0))
        return (lean){0, 0};
    const lorentz axes = rotation_to(direction_of(own->p));
    const vec4 n = difference(partner->p, times(partner->mass2 / sum, own->p));
    const double plus = own->p.e + dot3(own->p, axes.z), scale = plus * (n.e - dot3(n, axes.z));
    return scale > 0 ? (lean){dot3(n, axes.x) / scale, dot3(n, axes.y) / scale} : (lean){0, 0};
}

/* The same direction, in the parts of a later parent that has this plus and k_T in its jet. */
INLINE lean lean_of_parent(lean b, double plus, double kx, double ky) {
    const double b2 = square(b.x) + square(b.y), x = b.x * plus - kx * b2, y = b.y * plus - ky * b2,
                 size2 = square(x) + square(y);
    return size2 > 0 ? (lean){x * b2 / size2, y * b2 / size2} : (lean){0, 0};
}

/* A timelike parent of mass q: a rotation in its rest frame, by tan(angle / 2) = q |b|. */
INLINE daughter lean_outgoing(lean b, double q2, daughter d, double mass2) {
    const double minus = (mass2 + square(d.kx) + square(d.ky)) / d.share,
                 along = b.x * d.kx + b.y * d.ky;
    const double b2 = square(b.x) + square(b.y), norm = 1 + q2 * b2,
                 shift = (minus - d.share * q2 - 2 * q2 * along) / norm;
    return (daughter){(d.share + 2 * along + b2 * minus) / norm, d.kx + b.x * shift,
                      d.ky + b.y * shift};
}

/* An incoming parent is lightlike: the emitted parton keeps its minus part, and gains b minus in
 * k_T. Here `share` is its plus part over that of the parton that goes on inward. */
INLINE daughter lean_incoming(lean b, daughter d) {
    const double minus = (square(d.kx) + square(d.ky)) / d.share;
    const double kx = d.kx + b.x * minus, ky = d.ky + b.y * minus;
    return minus > 0 ? (daughter){(square(kx) + square(ky)) / minus, kx, ky} : d;
}

#endif
