/* Top pairs at tree level, with and without one more parton, as a provider.
 *
 * Every momentum here goes out, so that of an incoming parton has a negative energy. The amplitudes
 * are taken in the top's rest frame, where u-bar picks the upper part of a spinor. */
#include "process/spinors.h"
#include "qcd/constants.h"

#include <mecs/provider.h>

#define COLOURS 3.

/* With this alpha_s, g = 1. */
#define ALPHA_S (1 / (4 * PI))

/* Their weight has a short tail, which this exceeds in a few events of 10^5. */
#define TOP_ENHANCEMENT 0.5

/* With tau_i = 2 p_i.p_t / s and rho = 4 m^2 / s, averaged over spins and colours. */
static double born(const vec4 p[4], bool from_gluons) {
    const double s = 2 * dot(p[0], p[1]), first = 2 * dot(p[0], p[2]) / s,
                 second = 2 * dot(p[1], p[2]) / s, rho = 4 * dot(p[2], p[2]) / s,
                 both = first * second, squares = square(first) + square(second);
    return from_gluons ? (1 / (6 * both) - 3. / 8) * (squares + rho - square(rho) / (4 * both))
                       : 4. / 9 * (squares + rho / 2);
}

/* The antitop, and three light partons. */
typedef struct beside_top {
    double mass;
    vec4 antitop, k[3];
} beside_top;

/* The line from the antitop after it has emitted this much. */
INLINE spinor heavy_line(const beside_top *at, vec4 emitted, spinor s) {
    return propagated(times(-1, sum(at->antitop, emitted)), at->mass,
                      dot(emitted, sum(emitted, times(2, at->antitop))), s);
}

/* Three gluons. A[c] and A[3 + c] have gluon c between the other two, in either order. The sum over
 * colours is
 *   (N^2 - 1) [N^2 sum |A|^2 - sum |A with one gluon as a photon|^2
 *              + (N^2 + 1) / N^2 |A with all as photons|^2] / 8. */
static double sum_colours(vec4 a[3][3]) {
    double ordered = 0, one_photon = 0;
    vec4 photons = {0, 0, 0, 0};
    for (int first = 0; first < 3; first++)
        for (int step = 1; step < 3; step++) {
            const int second = (first + step) % 3, third = 3 - first - second;
            const vec4 anywhere = sum(sum(a[first][second], a[first][third]), a[third][first]);
            ordered += overlap(a[first][second], a[first][second]);
            one_photon += overlap(anywhere, anywhere);
            photons = sum(photons, a[first][second]);
        }
    const double n2 = square(COLOURS);
    return (n2 - 1) / 8 * (n2 * ordered - one_photon + (n2 + 1) / n2 * overlap(photons, photons));
}

/* The currents and the lines from the antitop with one gluon and with two, by their polarisations.
 */
typedef struct currents {
    vec4 one[3][2], two[3][3][2][2];
    spinor line[3][2], longer_line[3][3][2][2];
} currents;

INLINE void join_two(const beside_top *at, spinor v, int a, int b, currents *c) {
    const vec4 both = sum(at->k[a], at->k[b]);
    const double propagator = -1 / (2 * dot(at->k[a], at->k[b]));
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++) {
            const vec4 current = c->two[a][b][i][j] =
                times(propagator, three_gluons(c->one[a][i], at->k[a], c->one[b][j], at->k[b]));
            c->longer_line[a][b][i][j] = heavy_line(
                at, both, plus_spinor(slashed(c->one[a][i], c->line[b][j]), slashed(current, v)));
        }
}

/* The gluons a, b and d follow each other from the top. */
INLINE vec4 ordered_amplitude(const beside_top *at, const currents *c, spinor v, double propagator,
                              int a, int b, const int spin[3]) {
    const int d = 3 - a - b;
    const vec4 ea = c->one[a][spin[a]], eb = c->one[b][spin[b]], ed = c->one[d][spin[d]],
               ab = c->two[a][b][spin[a]][spin[b]], bd = c->two[b][d][spin[b]][spin[d]];
    const vec4 contact =
        difference(sum(times(dot(eb, ed), ea), times(dot(ea, eb), ed)), times(2 * dot(ea, ed), eb));
    const vec4 all = sum(sum(three_gluons(ab, sum(at->k[a], at->k[b]), ed, at->k[d]),
                             three_gluons(ea, at->k[a], bd, sum(at->k[b], at->k[d]))),
                         contact);
    return sum(sum(slashed(ea, c->longer_line[b][d][spin[b]][spin[d]]).upper,
                   slashed(ab, c->line[d][spin[d]]).upper),
               slashed(times(propagator, all), v).upper);
}

/* Summed over all spins and colours. */
VECTORISED static double with_gluons(const beside_top *at) {
    const spinor v = v_spinor(at->antitop, at->mass);
    const double propagator = -1 / (2 * at->mass * (at->mass + at->antitop.e));
    currents c;
    for (int a = 0; a < 3; a++) {
        polarise(at->k[a], c.one[a]);
        for (int i = 0; i < 2; i++)
            c.line[a][i] = heavy_line(at, at->k[a], slashed(c.one[a][i], v));
    }
    for (int a = 0; a < 3; a++)
        for (int step = 1; step < 3; step++)
            join_two(at, v, a, (a + step) % 3, &c);
    double total = 0;
    for (int spins = 0; spins < 8; spins++) {
        const int spin[3] = {spins & 1, spins >> 1 & 1, spins >> 2};
        vec4 amplitudes[3][3];
        for (int a = 0; a < 3; a++)
            for (int step = 1; step < 3; step++)
                amplitudes[a][(a + step) % 3] =
                    ordered_amplitude(at, &c, v, propagator, a, (a + step) % 3, spin);
        total += sum_colours(amplitudes);
    }
    return 2 * (2 * at->mass) * total;
}

/* A fermion line, with a gluon's index open: as it is, and with a real gluon emitted next to its
 * quark or its antiquark. */
typedef struct open_line {
    vec4 plain[4], near[2][4];
} open_line;

static const vec4 units[4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};

/* A fermion that comes in has the other kind of spinor. */
INLINE spinor spinor_of(vec4 p, double mass, bool is_quark_end) {
    const vec4 real = p.e > 0 ? p : times(-1, p);
    return (p.e > 0) == is_quark_end ? u_spinor(real, mass) : v_spinor(real, mass);
}

static open_line line_of(vec4 quark, vec4 antiquark, double mass, vec4 k, vec4 e) {
    const spinor u = spinor_of(quark, mass, true), v = spinor_of(antiquark, mass, false),
                 after_u = propagated(sum(quark, k), mass, 2 * dot(quark, k), slashed(e, u)),
                 after_v = propagated(times(-1, sum(antiquark, k)), mass, 2 * dot(antiquark, k),
                                      slashed(e, v));
    open_line made;
    for (int mu = 0; mu < 4; mu++) {
        const spinor open = slashed(units[mu], v);
        made.plain[mu] = bracket(u, open);
        made.near[0][mu] = bracket(after_u, open);
        made.near[1][mu] = bracket(u, slashed(units[mu], after_v));
    }
    return made;
}

/* One part of each quaternion makes a four-vector. */
INLINE vec4 current_of(const vec4 line[4], int part) {
    double c[4][4];
    memcpy(c, line, sizeof c);
    return (vec4){-c[0][part], -c[1][part], -c[2][part], c[3][part]};
}

/* A quark k[0], an antiquark k[1] and a gluon k[2]. The gluon lies between the top and the
 * antiquark in A1, and between the quark and the antitop in A2. B1 and B2 are its emissions as a
 * photon from either line, and B1 + B2 = A1 + A2. The sum over colours is
 *   (N^2 - 1) [N (A1^2 + A2^2) + (B1^2 + B2^2 - 2 (A1 + A2)^2) / N] / 8. */
static double with_quarks(const beside_top *at) {
    const vec4 top = {0, 0, 0, at->mass}, k = at->k[2], heavy = sum(top, at->antitop),
               light = sum(at->k[0], at->k[1]);
    const double per_heavy = 1 / dot(heavy, heavy), per_light = 1 / (2 * dot(at->k[0], at->k[1]));
    vec4 e[2];
    polarise(k, e);
    double total = 0;
    for (int spin = 0; spin < 2; spin++) {
        const open_line t = line_of(top, at->antitop, at->mass, k, e[spin]),
                        q = line_of(at->k[0], at->k[1], 0, k, e[spin]);
        for (int parts = 0; parts < 16; parts++) {
            const int i = parts / 4, j = parts % 4;
            const vec4 a = current_of(t.plain, i), b = current_of(q.plain, j);
            double from_top[2], from_quark[2];
            for (int end = 0; end < 2; end++) {
                from_top[end] = per_light * dot(current_of(t.near[end], i), b);
                from_quark[end] = per_heavy * dot(a, current_of(q.near[end], j));
            }
            const double between =
                per_heavy * per_light * dot(e[spin], three_gluons(a, heavy, b, light));
            const double a1 = from_top[0] + from_quark[1] + between,
                         a2 = from_top[1] + from_quark[0] - between;
            total += COLOURS * (square(a1) + square(a2)) +
                     (square(from_top[0] + from_top[1]) + square(from_quark[0] + from_quark[1]) -
                      2 * square(a1 + a2)) /
                         COLOURS;
        }
    }
    return (square(COLOURS) - 1) / 8 * 4 * total;
}

static double real(const vec4 p[5], const int32_t id[5]) {
    const int light[3] = {0, 1, 4};
    beside_top at = {.mass = sqrt(dot(p[2], p[2]))};
    const lorentz frame = boost_to(p[2], at.mass);
    double states = 4;
    at.antitop = seen_from(&frame, p[3]);
    for (int i = 0; i < 3; i++) {
        const int32_t out = i < 2 ? antiparticle(id[light[i]]) : id[light[i]];
        const int place = id[0] == GLUON ? i : out == GLUON ? 2 : out < 0;
        at.k[place] = times(i < 2 ? -1 : 1, on_shell(seen_from(&frame, p[light[i]]), 0));
        states *= i == 2 ? 1 : out == GLUON ? square(COLOURS) - 1 : COLOURS;
    }
    return (id[0] == GLUON ? with_gluons(&at) : with_quarks(&at)) / states;
}

static int value(void *user, const mecs_reaction *reaction, size_t count, const double *p,
                 double *values) {
    (void)user;
    for (size_t i = 0; i < count; i++) {
        vec4 point[5] = {{0, 0, 0, 0}};
        memcpy(point, p + 4 * reaction->count * i, reaction->count * sizeof *point);
        values[i] = reaction->count == 4 ? born(point, reaction->id[0] == GLUON)
                                         : real(point, reaction->id);
    }
    return 0;
}

/* g g, q qbar or q g come in. The top, the antitop and any other parton go out. */
static int offers(void *user, const mecs_reaction *reaction, int32_t *offered, double *mass) {
    (void)user, (void)mass;
    const int32_t *id = reaction->id;
    if (reaction->incoming != 2 || reaction->count < 4 || reaction->count > 5 ||
        !is_parton(id[0]) || id[2] != TOP || id[3] != -TOP)
        return 0;
    const bool annihilate = id[1] == antiparticle(id[0]);
    *offered = reaction->count == 4 ? annihilate
               : id[4] == GLUON     ? annihilate
                                    : id[4] == id[0] && id[1] == GLUON;
    return 0;
}

const mecs_provider *mecs_top_pair_provider(void) {
    static const mecs_provider top_pairs = {.size = sizeof top_pairs,
                                            .offers = offers,
                                            .value = value,
                                            .alpha_s = ALPHA_S,
                                            .enhancement = TOP_ENHANCEMENT};
    return &top_pairs;
}
