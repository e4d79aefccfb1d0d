/* Deep inelastic scattering. With the leptons l, l' and the quarks p, p', the square of a helicity
 * amplitude is (l.p)^2 + (l'.p')^2 for equal helicities, and (l'.p)^2 + (l.p')^2 for opposite ones.
 * In the Breit frame, a parton of light-cone share z and squared p_T = H Q^2 has
 *   l'.p' ~ z + (1 - y) H / z - S cos(phi),   l.p' ~ (1 - y) z + H / z - S cos(phi),
 * where S = 2 sqrt((1 - y) H). Boson-gluon fusion crosses p to the emitted antiquark. */
#include "process/builtin.h"
#include "process/electroweak.h"

enum {
    SAME,
    OPPOSITE,
    Y_BAR
};

/* c0 + c1 cos(phi) + c2 cos(2 phi), where c1 lacks the factor S. */
typedef struct harmonics {
    double c0, c1, c2;
} harmonics;

/* Adds weight (level - sign S cos(phi))^2. */
INLINE void add_square(harmonics *h, double weight, double level, double sign, double s2) {
    h->c0 += weight * (level * level + s2 / 2);
    h->c1 -= weight * 2 * sign * level;
    h->c2 += weight * s2 / 2;
}

/* The numerator of the matrix element. `same` and `opposite` are normalised to the Born one. */
INLINE harmonics numerator(const double *parameters, bool fusion, double y0, double y1,
                           double *s2) {
    const double same = parameters[SAME], opposite = parameters[OPPOSITE], b = parameters[Y_BAR];
    const double x = 1 - y1, z = 1 - y0, over_z = y1 * y0 / x, over_z_bar = y1 * z / x;
    harmonics h = {fusion ? 0 : 1 / (x * x), 0, 0};
    *s2 = 4 * b * over_z * z;
    add_square(&h, same, z + b * over_z, 1, *s2);
    add_square(&h, opposite, b * z + over_z, 1, *s2);
    if (fusion) {
        add_square(&h, same, b * y0 + over_z_bar, -1, *s2);
        add_square(&h, opposite, y0 + b * over_z_bar, -1, *s2);
    }
    return h;
}

/* Compton: C_F x_p^2 c0 / (y0 y1). Fusion: T_R x_p^2 c0 / y0. */
INLINE double matrix_element(const double *parameters, bool fusion, double y0, double y1) {
    double s2 = 0;
    const double top = square(1 - y1) * numerator(parameters, fusion, y0, y1, &s2).c0;
    return fusion ? T_R * top / y0 : C_F * top / (y0 * y1);
}

static int recognise(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    size_t count = 0;
    const mecs_particle *particles = mecs_event_particles(born->event, &count);
    int32_t in = 0, out = 0;
    for (size_t i = 0; i < count; i++)
        if (is_lepton(particles[i].id))
            *(particles[i].status == MECS_INCOMING ? &in : &out) = particles[i].id;
    const int32_t quark = born->id[0];
    if (!is_quark(quark) || !is_quark(born->id[1]) || !is_parton(born->id[1]) ||
        (in == out) != (quark == born->id[1]))
        return 0;
    const exchange e = mecs_exchange(in == out ? MECS_PHOTON_AND_Z : MECS_W, in, quark, -born->q2);
    const double same = ((in > 0) == (quark > 0) ? e.same : e.opposite) / (e.same + e.opposite);
    /* Opposite helicities alone have no Born term at y = 1, so y is held off it. */
    const double least = 0.01, floor2 = same < least ? (least - same) / (1 - same) : 0;
    const double b = sqrt(clamp(square(1 - born->inelasticity), floor2, 1));
    const double norm = 1 / (same + (1 - same) * b * b);
    born->parameters[SAME] = same * norm;
    born->parameters[OPPOSITE] = (1 - same) * norm;
    born->parameters[Y_BAR] = b;
    born->enhancement = larger(1, norm * larger(b, same * b * b + 1 - same));
    *recognised = 1;
    return 0;
}

static int value(void *user, const mecs_points *at, double *me) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        me[i] = matrix_element(at->born[i]->parameters, at->channel != MECS_EMIT_GLUON, at->y[0][i],
                               at->y[1][i]);
    return 0;
}

/* The photon at y = 0. Each term of any other is at most `enhancement` times its own. */
static int bound(void *user, const mecs_points *at, double *me) {
    (void)user;
    const double photon[3] = {[SAME] = 0.5, [OPPOSITE] = 0.5, [Y_BAR] = 1};
    for (size_t i = 0; i < at->count; i++)
        me[i] = matrix_element(photon, at->channel != MECS_EMIT_GLUON, at->y[0][i], at->y[1][i]);
    return 0;
}

static int angles(void *user, const mecs_points *at, double *coefficients) {
    (void)user;
    for (size_t i = 0; i < at->count; i++) {
        double s2 = 0;
        const harmonics h = numerator(at->born[i]->parameters, at->channel != MECS_EMIT_GLUON,
                                      at->y[0][i], at->y[1][i], &s2);
        coefficients[2 * i] = sqrt(s2) * h.c1 / h.c0;
        coefficients[2 * i + 1] = h.c2 / h.c0;
    }
    return 0;
}

const mecs_process mecs_dis[2] = IN_BOTH_SIZES(recognise, value, bound, angles, MECS_SCATTERING, 0);
