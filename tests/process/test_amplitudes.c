/* The massive matrix elements against traces of explicit Dirac matrices, at Q = 1. */
#include "check.h"
#include "reference.h"

#include <complex.h>

typedef struct matrix {
    double complex at[4][4];
} matrix;

typedef enum current {
    VECTOR_CURRENT,
    AXIAL_CURRENT,
    SCALAR_CURRENT,
    PSEUDOSCALAR_CURRENT
} current;

static matrix times(matrix a, matrix b) {
    matrix c = {{{0}}};
    for (int k = 0; k < 64; k++)
        c.at[k / 16][k / 4 % 4] += a.at[k / 16][k % 4] * b.at[k % 4][k / 4 % 4];
    return c;
}

/* p-slash + m, in the Weyl representation. */
static matrix slash(vector p, double m) {
    const double complex up = p.x - I * p.y, down = p.x + I * p.y;
    return (matrix){{{m, 0, p.e - p.z, -up},
                     {0, m, -down, p.e + p.z},
                     {p.e + p.z, up, m, 0},
                     {down, p.e - p.z, 0, m}}};
}

static vector unit(int mu) {
    return (vector){mu == 0, mu == 1, mu == 2, mu == 3};
}

/* Tr[left V right V-bar]. */
static double spin_sum(matrix left, matrix v, matrix right) {
    matrix dagger;
    for (int k = 0; k < 16; k++)
        dagger.at[k / 4][k % 4] = conj(v.at[k % 4][k / 4]);
    const matrix g0 = slash(unit(3), 0),
                 all = times(times(times(left, v), right), times(times(g0, dagger), g0));
    return creal(all.at[0][0] + all.at[1][1] + all.at[2][2] + all.at[3][3]);
}

/* The same with a gluon k, which leaves `left` or `right`. Each gives its propagator with it. */
static double with_gluon(matrix left, matrix left_line, matrix v, matrix right_line, matrix right) {
    double total = 0;
    for (int alpha = 0; alpha < 4; alpha++) {
        const matrix gluon = slash(unit(alpha), 0), second = times(times(v, right_line), gluon);
        matrix sum = times(times(gluon, left_line), v);
        for (int i = 0; i < 16; i++)
            sum.at[i / 4][i % 4] -= second.at[i / 4][i % 4];
        total += (alpha == 3 ? -1 : 1) * spin_sum(left, sum, right);
    }
    return total;
}

static matrix propagator(vector p, double m, double y) {
    return slash(plus(unit(4), 1 / y, p), m / y);
}

static matrix vertex(current kind, int mu) {
    const matrix gamma5 = {{{-1, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
    const matrix even = kind >= SCALAR_CURRENT ? slash(unit(4), 1) : slash(unit(mu), 0);
    return kind % 2 == 0 ? even : times(even, gamma5);
}

/* Two particles and the gluon, with particle 1 along -z. With y0 = y1 = 0 it is the Born state. */
static void set_momenta(const double m[2], double y0, double y1, vector p[3]) {
    const double gap = m[0] * m[0] - m[1] * m[1], e0 = (1 - y1 + gap) / 2, e1 = (1 - y0 - gap) / 2,
                 e2 = 1 - e0 - e1, size = sqrt(e1 * e1 - m[1] * m[1]);
    const double along = (size * size + e2 * e2 - e0 * e0 + m[0] * m[0]) / (2 * size);
    p[1] = (vector){0, 0, -size, e1};
    p[2] = (vector){sqrt(fmax(e2 * e2 - along * along, 0)), 0, along, e2};
    p[0] = plus(plus(unit(3), -1, p[1]), -1, p[2]);
}

static double from_traces(current kind, const double m[2], double y0, double y1) {
    vector p[3], born[3];
    double three = 0, two = 0;
    set_momenta(m, y0, y1, p);
    set_momenta(m, 0, 0, born);
    for (int mu = 0; mu < 3; mu++) {
        const matrix v = vertex(kind, mu);
        two += spin_sum(slash(born[0], m[0]), v, slash(born[1], -m[1]));
        three += with_gluon(slash(p[0], m[0]), propagator(plus(p[0], 1, p[2]), m[0], y0), v,
                            propagator(plus(p[1], 1, p[2]), -m[1], y1), slash(p[1], -m[1]));
    }
    return C_F * three / (4 * -born[1].z * two);
}

/* The left-handed current of a W along -z, for each of its spins. */
static matrix w_vertex(vector w, double mass, int spin) {
    const matrix left = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0}, {0}}};
    return times(slash(spin < 2 ? unit(spin) : (vector){0, 0, w.e / mass, w.z / mass}, 0), left);
}

static double top_from_traces(const double m[2], double y0, double y1) {
    const matrix top = slash(unit(3), 1);
    vector p[3], born[3];
    double three = 0, two = 0;
    set_momenta(m, y0, y1, p);
    set_momenta(m, 0, 0, born);
    for (int spin = 0; spin < 3; spin++) {
        two += spin_sum(slash(born[0], m[0]), w_vertex(born[1], m[1], spin), top);
        three += with_gluon(slash(p[0], m[0]), propagator(plus(p[0], 1, p[2]), m[0], y0),
                            w_vertex(p[1], m[1], spin),
                            propagator(plus(unit(3), -1, p[2]), 1, y0 + y1), top);
    }
    return C_F * three / (4 * -born[1].z * two);
}

static double built_in(mecs_builtin process, const double m[2], double odd_share,
                       const double y[2]) {
    const mecs_born born = {.q2 = 1,
                            .mass2 = (m[0] * m[0] + m[1] * m[1]) / 2,
                            .id = {5, -5},
                            .parameters = {odd_share},
                            .line_mass2 = {m[0] * m[0], m[1] * m[1]}},
                    *list = &born;
    double value = 0;
    assert_int_equal(mecs_builtin_process(process)->value(
                         NULL, &(mecs_points){1, &list, {&y[0], &y[1]}, MECS_EMIT_GLUON}, &value),
                     0);
    return value;
}

static const double points[][2] = {{0.1, 0.15}, {0.02, 0.03}, {0.2, 0.12}};

TEST(vector_axial_and_scalar_currents_match) {
    const double masses[] = {0, 1.5 / Z_MASS, 4.75 / Z_MASS, 172.5 / 500};
    for (size_t i = 0; i < 3 * COUNT(masses) * COUNT(points); i++) {
        const current kind = (current)(i % 3);
        const double mass = masses[i / 3 % COUNT(masses)], m[2] = {mass, mass},
                     *y = points[i / 3 / COUNT(masses)];
        const double value =
            built_in(kind == SCALAR_CURRENT ? MECS_HIGGS_TO_QUARKS : MECS_EE_TO_QUARKS, m,
                     kind == AXIAL_CURRENT, y);
        assert_near(value / from_traces(kind, m, y[0], y[1]), 1, 1e-11);
    }
}

TEST(four_currents_and_the_top_match_with_unequal_masses) {
    const double masses[][2] = {{0, 0.3}, {0.03, 0.35}, {0.4, 0.1}, {0.25, 0.25}};
    for (size_t i = 0; i < COUNT(masses) * COUNT(points); i++) {
        const double *m = masses[i % COUNT(masses)], *y = points[i / COUNT(masses)];
        for (current kind = VECTOR_CURRENT; kind <= PSEUDOSCALAR_CURRENT; kind++) {
            const double value =
                built_in(kind >= SCALAR_CURRENT ? MECS_SCALAR_TO_QUARKS : MECS_VECTOR_TO_QUARKS, m,
                         kind % 2, y);
            assert_near(value / from_traces(kind, m, y[0], y[1]), 1, 1e-11);
        }
        assert_near(built_in(MECS_TOP_DECAY, m, 0, y) / top_from_traces(m, y[0], y[1]), 1, 1e-11);
    }
}

/* The mixture of a source is that of its Born traces. */
TEST(each_source_has_its_currents) {
    const double m[2] = {0.4, 0.2};
    const struct {
        int32_t source;
        current even;
        double couplings[2];
    } all[] = {{34, VECTOR_CURRENT, {1, 1}},     {-24, VECTOR_CURRENT, {1, 1}},
               {553, VECTOR_CURRENT, {1, 0}},    {35, SCALAR_CURRENT, {1, 0}},
               {36, SCALAR_CURRENT, {0, 1}},     {37, SCALAR_CURRENT, {1, 1}},
               {1000012, SCALAR_CURRENT, {1, 1}}};
    vector p[3];
    set_momenta(m, 0, 0, p);
    for (size_t i = 0; i < COUNT(all); i++) {
        double rates[2] = {0, 0};
        for (int k = 0; k < 6; k++)
            rates[k % 2] +=
                all[i].couplings[k % 2] * spin_sum(slash(p[0], m[0]),
                                                   vertex(all[i].even + (current)(k % 2), k / 2),
                                                   slash(p[1], -m[1]));
        mecs_born born = {
            .id = {6, -5}, .source = all[i].source, .line_mass2 = {m[0] * m[0], m[1] * m[1]}};
        int32_t recognised = 0;
        mecs_builtin_process(all[i].even == VECTOR_CURRENT ? MECS_VECTOR_TO_QUARKS
                                                           : MECS_SCALAR_TO_QUARKS)
            ->recognise(NULL, &born, &recognised);
        assert_true(recognised);
        assert_near(born.parameters[0], rates[1] / (rates[0] + rates[1]), 1e-12);
    }
}

RUN_TESTS(CASE(vector_axial_and_scalar_currents_match),
          CASE(four_currents_and_the_top_match_with_unequal_masses),
          CASE(each_source_has_its_currents))
