/* A colourless boson of spin 1 or 0 to two quarks of any masses r0 Q and r1 Q. With x = y0 + y1:
 *   ME = C_F [(2 (1 - r0^2 - r1^2 - x) + hard) / (y0 y1) - 2 r0^2 / y0^2 - 2 r1^2 / y1^2]
 *        / sqrt(lambda(1, r0^2, r1^2)).
 * Only `hard` depends on the current. An axial current is a vector with -r1 for r1, and so is a
 * pseudoscalar a scalar. A mixture takes each in its share of the Born rate. */
#include "base/lorentz.h"
#include "process/builtin.h"
#include "process/electroweak.h"
#include "process/sources.h"

enum {
    ODD_SHARE /* that of the axial or the pseudoscalar current */
};

/* The Born rate of a current, and the numerator of its `hard`. */
typedef struct current {
    double born, hard;
} current;

INLINE current current_of(bool spin_1, double r0, double r1, double y0, double y1) {
    const double sum2 = square(r0 + r1), gap2 = square(r0 - r1), x2 = square(y0 + y1);
    return spin_1 ? (current){(1 - gap2) * (2 + sum2), 2 * (y0 * y0 + y1 * y1) + gap2 * x2}
                  : (current){1 - sum2, x2};
}

/* `even` and `odd` are the squared couplings. */
static void set_share(mecs_born *born, bool spin_1, double even, double odd) {
    const double r0 = sqrt(born->line_mass2[0]), r1 = sqrt(born->line_mass2[1]);
    odd *= current_of(spin_1, r0, -r1, 0, 0).born;
    born->parameters[ODD_SHARE] = odd / (odd + even * current_of(spin_1, r0, r1, 0, 0).born);
}

static bool is_quark_pair(const mecs_born *born) {
    return is_quark(born->id[0]) && is_quark(born->id[1]);
}

/* Two photons or two gluons make no vector. */
static bool is_all_that_bosons_made(const mecs_born *born) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(born->event, &count);
    vec4 total = {0, 0, 0, 0};
    for (const mecs_particle *p = all; p < all + count; p++)
        if (p->status == MECS_INCOMING && (p->id == PHOTON || p->id == GLUON))
            total = sum(total, vec4_of(p->p));
    return is_born_q2(born, dot(total, total));
}

/* A photon or a vector meson is a pure vector. Any other neutral current is taken to couple as a Z
 * does, and one that changes the flavour as a W. With no boson listed, it must be one of those. */
static int recognise_vector(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    enum {
        FIRST_MESON = 100,
        FIRST_EXOTIC = 1000000
    };
    const int32_t *id = born->id, source = born->source;
    const bool neutral = id[0] == -id[1];
    *recognised =
        is_quark_pair(born) && mecs_boson_kind(source) == SPIN_1 &&
        (source != 0 || ((neutral || (id[0] + id[1]) % 2 != 0) && !is_all_that_bosons_made(born)));
    if (!*recognised)
        return 0;
    double vector = 1, axial = 1;
    if (source == PHOTON || (source > FIRST_MESON && source < FIRST_EXOTIC))
        axial = 0;
    else if (neutral)
        mecs_z_couplings(id[0] > 0 ? id[0] : id[1], &vector, &axial);
    set_share(born, true, vector, axial);
    return 0;
}

static int recognise_scalar(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    const boson_kind kind = mecs_boson_kind(born->source);
    *recognised = is_quark_pair(born) && kind != SPIN_1 && kind != OTHER_SPIN;
    if (*recognised)
        set_share(born, false, kind != PSEUDOSCALAR, kind != SCALAR);
    return 0;
}

/* The bound takes the larger `hard` of the two currents, and leaves out the dead cones. */
INLINE void quark_pair(const mecs_points *at, bool spin_1, bool is_bound, double *me) {
    for (size_t i = 0; i < at->count; i++) {
        const double *rho = at->born[i]->line_mass2, share = at->born[i]->parameters[ODD_SHARE];
        const double r0 = sqrt(rho[0]), r1 = sqrt(rho[1]), y0 = at->y[0][i], y1 = at->y[1][i];
        const current even = current_of(spin_1, r0, r1, y0, y1),
                      odd = current_of(spin_1, r0, -r1, y0, y1);
        const double hard = is_bound
                                ? larger(even.hard / even.born, odd.hard / odd.born)
                                : (1 - share) * even.hard / even.born + share * odd.hard / odd.born;
        const double cones = is_bound ? 0 : 2 * (rho[0] * y1 / y0 + rho[1] * y0 / y1);
        me[i] = C_F * larger(2 * (1 - rho[0] - rho[1] - y0 - y1) + hard - cones, 0) /
                (y0 * y1 * sqrt(kallen(1, rho[0], rho[1])));
    }
}

static int vector_value(void *user, const mecs_points *at, double *me) {
    (void)user;
    quark_pair(at, true, false, me);
    return 0;
}

static int vector_bound(void *user, const mecs_points *at, double *me) {
    (void)user;
    quark_pair(at, true, true, me);
    return 0;
}

static int scalar_value(void *user, const mecs_points *at, double *me) {
    (void)user;
    quark_pair(at, false, false, me);
    return 0;
}

static int scalar_bound(void *user, const mecs_points *at, double *me) {
    (void)user;
    quark_pair(at, false, true, me);
    return 0;
}

/* Kleiss's prescription: a quark keeps its direction in proportion to its squared momentum. */
static int angles(void *user, const mecs_points *at, double *chances) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        for (size_t line = 0; line < 2; line++) {
            const double *rho = at->born[i]->line_mass2;
            const double x = 1 - at->y[1 - line][i] + rho[line] - rho[1 - line];
            chances[2 * i + line] = larger(x * x - 4 * rho[line], 0);
        }
    return 0;
}

const mecs_process mecs_vector_to_quarks[2] = IN_BOTH_SIZES(
    recognise_vector, vector_value, vector_bound, angles, MECS_DECAY, MECS_UNEQUAL_MASSES);
const mecs_process mecs_scalar_to_quarks[2] = IN_BOTH_SIZES(
    recognise_scalar, scalar_value, scalar_bound, NULL, MECS_DECAY, MECS_UNEQUAL_MASSES);
