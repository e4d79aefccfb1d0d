/* The momentum maps of the NLL shower, and their inverses. They know nothing of a shower.
 *
 * An emitter p becomes the daughters i and j, and a set of particles with the total K takes the
 * recoil. Daughter i stays in the plane of p and K. Light-cone parts are taken in the rest frame of
 * K, with p along +z. i has z times the plus part of p, or 1 / z times if it comes in. Then
 *
 *   N = K + (p_i - p),   K' = N + p_j    if the emitter belongs to the set;
 *   N = K - (p_i - p),   K' = N - p_j    if it goes out beside the set;
 *   N = K + (p_i - p),   K' = N - p_j    if it comes in.
 *
 * K'^2 = K^2 and the virtuality fix j, up to its azimuth. The set then moves by the Lorentz
 * transformation between K and K' that keeps the +z direction. The colour partner takes no recoil.
 */
#ifndef SHOWER_MAPS_MAPS_H
#define SHOWER_MAPS_MAPS_H

#include "base/lorentz.h"

typedef enum map_kind {
    WITHIN,   /* the set, with its new daughters, goes back from K' to K */
    BESIDE,   /* the set goes from K to K' */
    INCOMING, /* likewise */
    /* As WITHIN, in a scattering. K is at rest in the Breit frame, and the move keeps the direction
     * of the beam, which is that frame's +z. So it keeps q. */
    STRUCK
} map_kind;

/* An emitter, by its light-cone parts. */
typedef struct map_start {
    double plus, minus, mass2;
    double set[2]; /* those of K. For the incoming parton of a scattering, K is all that goes out */
    map_kind kind;
} map_start;

/* Its daughters in the same frame, before anything moves. Only j has a p_T. */
typedef struct map_point {
    double first[2], second[2], pt2;
    double set_minus; /* of N */
    double jacobian;  /* of the phase space, per d(virtuality) dz; 0 outside it */
} map_point;

/* A vector is p_plus `plus` + p_minus `minus` + p_x `x` + p_y `y`. */
typedef struct map_axes {
    vec4 plus, minus, x, y;
} map_axes;

/* p_T gains `shift` times p_minus, and then p_minus is multiplied by `stretch`. */
typedef struct map_move {
    vec4 plus, minus, shift;
    double stretch;
} map_move;

typedef struct map_result {
    vec4 daughters[2];
    vec4 set;      /* its new total */
    map_move move; /* of its other particles */
} map_result;

/* A momentum over its energy, and likewise its m^2. */
typedef struct heading {
    vec4 v;
    double mass2;
} heading;

INLINE heading heading_of(vec4 p, double mass2) {
    const double per_energy = 1 / p.e;
    return (heading){times(per_energy, p), mass2 * square(per_energy)};
}

/* a.b, without the loss of digits at a small angle. */
INLINE double gap(const heading *a, const heading *b) {
    const vec4 d = difference(a->v, b->v);
    return (dot3(d, d) + (a->mass2 + b->mass2)) / 2;
}

INLINE double fine_dot(vec4 a, double a_mass2, vec4 b, double b_mass2) {
    return gap(&(heading){times(b.e, a), a_mass2 * square(b.e)},
               &(heading){times(a.e, b), b_mass2 * square(a.e)}) /
           (a.e * b.e);
}

INLINE double sign_of_map(map_kind kind) {
    return 1 - 2 * (kind == BESIDE);
}

/* `rest` has this mass, and is at rest in the frame of the light-cone parts. */
INLINE map_start start_of_map(map_kind kind, vec4 p, double mass2, vec4 rest, double mass) {
    const double energy = dot(p, rest) / mass;
    const double plus = energy + root(square(energy) - mass2);
    return (map_start){plus, mass2 / plus, mass2, {mass, mass}, kind};
}

/* Finds j from 2 p_j.N and 2 p_j.p_i, which are two linear equations for its light-cone parts. The
 * Jacobian is left as the area between p_i and N. `gives` says that K' = N - p_j. */
INLINE map_point solve_for_second(const double first[2], const double n[2], double with_set,
                                  double with_first, double mass2, bool gives) {
    const double area = first[0] * n[1] - first[1] * n[0], per_area = 1 / area;
    const double plus = (with_set * first[0] - with_first * n[0]) * per_area,
                 minus = (with_first * n[1] - with_set * first[1]) * per_area,
                 pt2 = plus * minus - mass2;
    const bool fits = (area > 0) & (plus > 0) & (pt2 > 0) & (!gives | (minus < n[1]));
    return (map_point){{first[0], first[1]}, {plus, minus}, pt2, n[1], fits ? area : 0};
}

/* `offshell` is q^2 - m^2 of the parent, and N = K + sign (p_i - p). */
INLINE map_point outgoing_point(const map_start *s, double sign, const double mass2[2],
                                double offshell, double z, double z_bar) {
    const double per_plus = 1 / (s->plus * z), first[2] = {s->plus * z, mass2[0] * per_plus};
    const double gain[2] = {-sign * z_bar * s->plus,
                            sign * (mass2[0] - s->mass2 + z_bar * s->mass2) * per_plus};
    const double n[2] = {s->set[0] + gain[0], s->set[1] + gain[1]};
    map_point at =
        solve_for_second(first, n, -sign * (gain[0] * n[1] + gain[1] * s->set[0] + mass2[1]),
                         offshell + s->mass2 - mass2[0] - mass2[1], mass2[1], sign < 0);
    at.jacobian /= z * (s->plus * s->set[1] - s->minus * s->set[0]);
    return at;
}

/* `offshell` is -q^2 of the line that goes on inward. */
INLINE map_point incoming_point(const map_start *s, double mass2, double offshell, double z,
                                double z_bar) {
    const double first[2] = {s->plus / z, 0}, n[2] = {s->set[0] + z_bar * first[0], s->set[1]};
    map_point at =
        solve_for_second(first, n, z_bar * first[0] * n[1] + mass2, offshell + mass2, mass2, true);
    at.jacobian /= first[0] * n[1];
    return at;
}

/* The coupling of an incoming emitter is taken at the emission's p_T^2, but at no less than this
 * share of t = (1 - z) |q^2 - m^2|. */
#define LEAST_SCALE 0.25

INLINE double incoming_scale2(const map_point *at, double emitted_mass2, double t) {
    return clamp(at->pt2 + emitted_mass2, LEAST_SCALE * t, t);
}

/* `mass2` has those of i and j. */
INLINE map_point point_of_map(const map_start *s, const double mass2[2], double offshell, double z,
                              double z_bar) {
    return s->kind == INCOMING ? incoming_point(s, mass2[1], offshell, z, z_bar)
                               : outgoing_point(s, sign_of_map(s->kind), mass2, offshell, z, z_bar);
}

INLINE vec4 along_axes(vec4 plus, vec4 minus, const double parts[2]) {
    return sum(times(parts[0], plus), times(parts[1], minus));
}

INLINE vec4 moved_by(const map_move *m, vec4 p) {
    const double plus = 2 * dot(p, m->minus), minus = 2 * dot(p, m->plus);
    const double shifted = plus - 2 * dot(m->shift, p) - dot(m->shift, m->shift) * minus;
    return sum(sum(p, times(minus, m->shift)), sum(times(shifted / m->stretch - plus, m->plus),
                                                   times((m->stretch - 1) * minus, m->minus)));
}

/* Follows a transformation by a move. */
INLINE void move_axes(const map_move *m, lorentz *l) {
    *l = (lorentz){moved_by(m, l->x), moved_by(m, l->y), moved_by(m, l->z), moved_by(m, l->e)};
}

/* The move between two vectors of one mass that keeps the lightlike direction n. */
map_move mecs_move_between(vec4 n, vec4 from, vec4 to);

/* A spatial unit vector across `plus` stays one when a multiple of that is added. */
INLINE map_axes axes_of_map(const map_start *s, vec4 p, vec4 rest, double mass) {
    const vec4 time = times(1 / mass, rest),
               plus = times(1 / (s->plus - s->minus), difference(p, times(s->minus, time)));
    const lorentz turn = rotation_to(times(1 / plus.e, plus));
    return (map_axes){plus, difference(time, plus),
                      sum(turn.x, times(2 * dot3(turn.x, time), plus)),
                      sum(turn.y, times(2 * dot3(turn.y, time), plus))};
}

/* The unit vector across the axes that is opposite to an azimuth. */
INLINE vec4 against_azimuth(const map_axes *axes, double cosine, double sine) {
    return sum(times(-cosine, axes->x), times(-sine, axes->y));
}

/* The momenta of a point, with j's p_T along the unit vector `across`. With `postponed`, a set that
 * holds the emitter stays at K', and the move is not set. */
void mecs_map_forward(const map_start *s, const map_axes *axes, const map_point *at, vec4 across,
                      vec4 set, bool postponed, map_result *out);

/* The one state from which two daughters can have come. */
typedef struct map_origin {
    vec4 p, set;
    map_move move; /* of the set's other particles, back to that state */
    double offshell, z;
} map_origin;

/* `mass2` has the masses of the emitter, i and j. Returns false if there is no such state. */
bool mecs_map_inverse(map_kind kind, const vec4 daughters[2], const double mass2[3], vec4 set,
                      map_origin *out);

#endif
