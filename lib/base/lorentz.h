/* Four-vectors (x, y, z, E) and Lorentz transformations. Light-cone parts are E + z and E - z. */
#ifndef BASE_LORENTZ_H
#define BASE_LORENTZ_H

#include "base/maths.h"

typedef struct vec4 {
    double x, y, z, e;
} vec4;

/* Four components that the compiler keeps together in registers. */
typedef double packed __attribute__((vector_size(sizeof(vec4))));

/* A linear map, by the images of the four unit vectors. */
typedef struct lorentz {
    vec4 x, y, z, e;
} lorentz;

/* A squared mass below this share of E^2 is lost in the rounding. */
static const double least_mass_share = 1e-12;

INLINE vec4 vec4_of(const double p[4]) {
    return (vec4){p[0], p[1], p[2], p[3]};
}

INLINE void vec4_store(vec4 v, double p[4]) {
    p[0] = v.x;
    p[1] = v.y;
    p[2] = v.z;
    p[3] = v.e;
}

INLINE vec4 light_cone(double plus, double minus, double kx, double ky) {
    return (vec4){kx, ky, (plus - minus) / 2, (plus + minus) / 2};
}

INLINE vec4 sum(vec4 a, vec4 b) {
    return (vec4){a.x + b.x, a.y + b.y, a.z + b.z, a.e + b.e};
}

INLINE vec4 difference(vec4 a, vec4 b) {
    return (vec4){a.x - b.x, a.y - b.y, a.z - b.z, a.e - b.e};
}

INLINE vec4 times(double f, vec4 a) {
    return (vec4){f * a.x, f * a.y, f * a.z, f * a.e};
}

INLINE double dot3(vec4 a, vec4 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE vec4 cross(vec4 a, vec4 b) {
    return (vec4){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x, 0};
}

INLINE double dot(vec4 a, vec4 b) {
    return a.e * b.e - dot3(a, b);
}

INLINE vec4 on_shell(vec4 p, double mass2) {
    return (vec4){p.x, p.y, p.z, sqrt(dot3(p, p) + mass2)};
}

INLINE vec4 apply(const lorentz *l, vec4 v) {
    return sum(sum(times(v.x, l->x), times(v.y, l->y)), sum(times(v.z, l->z), times(v.e, l->e)));
}

/* a after b. */
INLINE void compose(lorentz *result, const lorentz *a, const lorentz *b) {
    const vec4 images[4] = {b->x, b->y, b->z, b->e};
    packed axes[4], made[4];
    memcpy(axes, a, sizeof axes);
    for (int k = 0; k < 4; k++)
        made[k] = (images[k].x * axes[0] + images[k].y * axes[1]) +
                  (images[k].z * axes[2] + images[k].e * axes[3]);
    memcpy(result, made, sizeof made);
}

INLINE lorentz identity(void) {
    return (lorentz){{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
}

INLINE lorentz inverse(const lorentz *l) {
    return (lorentz){{l->x.x, l->y.x, l->z.x, -l->e.x},
                     {l->x.y, l->y.y, l->z.y, -l->e.y},
                     {l->x.z, l->y.z, l->z.z, -l->e.z},
                     {-l->x.e, -l->y.e, -l->z.e, l->e.e}};
}

/* The components of v in the frame l: what the inverse of l makes of it. */
INLINE vec4 seen_from(const lorentz *l, vec4 v) {
    return (vec4){-dot(l->x, v), -dot(l->y, v), -dot(l->z, v), dot(l->e, v)};
}

/* The pure boost that takes a mass at rest to the momentum p. */
INLINE lorentz boost_to(vec4 p, double mass) {
    const vec4 u = times(1 / mass, p);
    const double f = 1 / (1 + u.e);
    return (lorentz){{1 + f * u.x * u.x, f * u.x * u.y, f * u.x * u.z, u.x},
                     {f * u.y * u.x, 1 + f * u.y * u.y, f * u.y * u.z, u.y},
                     {f * u.z * u.x, f * u.z * u.y, 1 + f * u.z * u.z, u.z},
                     u};
}

/* The boost along z that multiplies every plus part by f. */
INLINE lorentz boost_along_z(double f) {
    return (lorentz){
        {1, 0, 0, 0}, {0, 1, 0, 0}, light_cone(f, -1 / f, 0, 0), light_cone(f, 1 / f, 0, 0)};
}

/* A rotation that takes +z to the unit vector n, and is smooth within each hemisphere. */
INLINE lorentz rotation_to(vec4 n) {
    const double sign = copysign(1, n.z), a = -1 / (sign + n.z), b = n.x * n.y * a;
    return (lorentz){{1 + sign * n.x * n.x * a, sign * b, -sign * n.x, 0},
                     {b, sign + n.y * n.y * a, -n.y, 0},
                     {n.x, n.y, n.z, 0},
                     {0, 0, 0, 1}};
}

/* The rotation about the unit vector n by the angle of this cosine and sine. */
INLINE lorentz rotation_about(vec4 n, double c, double s) {
    const vec4 m = times(1 - c, n);
    return (lorentz){{c + m.x * n.x, m.x * n.y + s * n.z, m.x * n.z - s * n.y, 0},
                     {m.y * n.x - s * n.z, c + m.y * n.y, m.y * n.z + s * n.x, 0},
                     {m.z * n.x + s * n.y, m.z * n.y - s * n.x, c + m.z * n.z, 0},
                     {0, 0, 0, 1}};
}

/* The part of v across the unit vectors e (timelike) and z (spacelike). */
INLINE vec4 across(vec4 v, vec4 e, vec4 z) {
    return sum(difference(v, times(dot(v, e), e)), times(dot(v, z), z));
}

/* The frame with these time and z axes, whose x axis points toward `hint` if that is defined. */
INLINE lorentz frame_of(vec4 e, vec4 z, vec4 hint) {
    const vec4 tries[] = {hint, {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}};
    /* The hint may be anything above the rounding. Of the unit vectors, one has at least this. */
    const double above_rounding = 1e-12 * square(hint.e), well_across = 0.1;
    vec4 x = across(hint, e, z);
    for (int i = 1; i < 4 && !(-dot(x, x) > (i == 1 ? above_rounding : well_across)); i++)
        x = across(tries[i], e, z);
    x = across(x, e, z);
    x = times(1 / sqrt(-dot(x, x)), x);
    const vec4 zx = cross(z, x);
    vec4 y = sum(difference(times(e.e, zx), times(z.e, cross(e, x))), times(x.e, cross(e, z)));
    y.e = dot3(e, zx);
    return (lorentz){x, y, z, e};
}

/* The unit vector along p, or +z for none. */
INLINE vec4 direction_of(vec4 p) {
    const double size = sqrt(dot3(p, p));
    return size > 0 ? times(1 / size, (vec4){p.x, p.y, p.z, 0}) : (vec4){0, 0, 1, 0};
}

#endif
