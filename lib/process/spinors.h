/* Dirac spinors as pairs of quaternions. With gamma^0 = diag(1, -1) and gamma^k = i_k off the
 * diagonal, every Feynman rule of QCD is real. One such spinor holds both spin states, so an
 * amplitude is one quaternion A for each fermion line, and its sum over spins is 2 |A|^2.
 *
 * A quaternion is a vec4 whose `e` is its real part. */
#ifndef PROCESS_SPINORS_H
#define PROCESS_SPINORS_H

#include "base/lorentz.h"

typedef struct spinor {
    vec4 upper, lower;
} spinor;

/* The Euclidean product of two quaternions. */
INLINE double overlap(vec4 a, vec4 b) {
    return a.e * b.e + dot3(a, b);
}

/* The space part of v, as a quaternion, times q. */
INLINE vec4 space_times(vec4 v, vec4 q) {
    return (vec4){q.e * v.x + (v.y * q.z - v.z * q.y), q.e * v.y + (v.z * q.x - v.x * q.z),
                  q.e * v.z + (v.x * q.y - v.y * q.x), -dot3(v, q)};
}

INLINE spinor plus_spinor(spinor a, spinor b) {
    return (spinor){sum(a.upper, b.upper), sum(a.lower, b.lower)};
}

INLINE spinor slashed(vec4 v, spinor s) {
    return (spinor){difference(times(v.e, s.upper), space_times(v, s.lower)),
                    difference(times(-v.e, s.lower), space_times(v, s.upper))};
}

/* (p-slash + m) s / (p^2 - m^2). The denominator is given, since it is found best from products. */
INLINE spinor propagated(vec4 p, double mass, double denominator, spinor s) {
    const spinor t = slashed(p, s);
    return (spinor){times(1 / denominator, sum(t.upper, times(mass, s.upper))),
                    times(1 / denominator, sum(t.lower, times(mass, s.lower)))};
}

INLINE spinor u_spinor(vec4 p, double mass) {
    const double a = sqrt(p.e + mass);
    return (spinor){{0, 0, 0, a}, times(-1 / a, (vec4){p.x, p.y, p.z, 0})};
}

INLINE spinor v_spinor(vec4 p, double mass) {
    const double a = sqrt(p.e + mass);
    return (spinor){times(1 / a, (vec4){p.x, p.y, p.z, 0}), {0, 0, 0, a}};
}

/* a-bar b. */
INLINE vec4 bracket(spinor a, spinor b) {
    return difference(difference(times(a.upper.e, b.upper), space_times(a.upper, b.upper)),
                      difference(times(a.lower.e, b.lower), space_times(a.lower, b.lower)));
}

/* Two real polarisations of a gluon. They have no time part. */
INLINE void polarise(vec4 k, vec4 e[2]) {
    const lorentz axes = rotation_to(times(1 / k.e, k));
    e[0] = axes.x;
    e[1] = axes.y;
}

/* The colour-ordered three-gluon vertex on two conserved currents a and b, whose momenta p and q go
 * out. */
INLINE vec4 three_gluons(vec4 a, vec4 p, vec4 b, vec4 q) {
    return sum(times(dot(a, b), difference(p, q)),
               difference(times(2 * dot(q, a), b), times(2 * dot(p, b), a)));
}

#endif
