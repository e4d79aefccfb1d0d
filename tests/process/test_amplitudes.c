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
    SCALAR_CURRENT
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

/* Tr[(p1 + m) V (p2 - m) V-bar]. */
static double spin_sum(matrix v, vector p1, vector p2, double m) {
    matrix dagger;
    for (int k = 0; k < 16; k++)
        dagger.at[k / 4][k % 4] = conj(v.at[k % 4][k / 4]);
    const matrix g0 = slash(unit(3), 0), all = times(times(times(slash(p1, m), v), slash(p2, -m)),
                                                     times(times(g0, dagger), g0));
    return creal(all.at[0][0] + all.at[1][1] + all.at[2][2] + all.at[3][3]);
}

static matrix vertex(current kind, int mu) {
    const matrix gamma5 = {{{-1, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
    return kind == SCALAR_CURRENT  ? slash(unit(4), 1)
           : kind == AXIAL_CURRENT ? times(slash(unit(mu), 0), gamma5)
                                   : slash(unit(mu), 0);
}

static double from_traces(current kind, double m, double y0, double y1) {
    const double e1 = (1 - y1) / 2, e2 = (1 - y0) / 2, e3 = 1 - e1 - e2,
                 size = sqrt(e1 * e1 - m * m), born = sqrt(0.25 - m * m);
    const double along = (e2 * e2 - m * m - size * size - e3 * e3) / (2 * size);
    const vector p1 = {0, 0, size, e1}, k = {sqrt(e3 * e3 - along * along), 0, along, e3},
                 p2 = plus(plus(unit(3), -1, p1), -1, k);
    double three = 0, two = 0;
    for (int mu = 0; mu < 3; mu++) {
        const matrix v = vertex(kind, mu);
        two += spin_sum(v, (vector){0, 0, born, 0.5}, (vector){0, 0, -born, 0.5}, m);
        for (int alpha = 0; alpha < 4; alpha++) {
            const matrix gluon = slash(unit(alpha), 0),
                         second = times(times(v, slash(plus(p2, 1, k), -m)), gluon);
            matrix sum = times(times(gluon, slash(plus(p1, 1, k), m)), v);
            for (int i = 0; i < 16; i++)
                sum.at[i / 4][i % 4] = sum.at[i / 4][i % 4] / y0 - second.at[i / 4][i % 4] / y1;
            three += (alpha == 3 ? -1 : 1) * spin_sum(sum, p1, p2, m);
        }
    }
    return C_F * three / (4 * born * two);
}

TEST(vector_axial_and_scalar_currents_match) {
    const double masses[] = {0, 1.5 / Z_MASS, 4.75 / Z_MASS, 172.5 / 500},
                 points[][2] = {{0.1, 0.15}, {0.02, 0.03}, {0.2, 0.12}};
    for (size_t i = 0; i < 3 * COUNT(masses) * COUNT(points); i++) {
        const current kind = (current)(i % 3);
        const double m = masses[i / 3 % COUNT(masses)], *y = points[i / 3 / COUNT(masses)];
        const mecs_born born = {.q2 = 1,
                                .mass2 = m * m,
                                .id = {5, -5},
                                .parameters = {kind == AXIAL_CURRENT}},
                        *list = &born;
        const mecs_process *process =
            mecs_builtin_process(kind == SCALAR_CURRENT ? MECS_HIGGS_TO_QUARKS : MECS_EE_TO_QUARKS);
        double value = 0;
        assert_int_equal(
            process->value(NULL, &(mecs_points){1, &list, {&y[0], &y[1]}, MECS_EMIT_GLUON}, &value),
            0);
        assert_near(value / from_traces(kind, m, y[0], y[1]), 1, 1e-11);
    }
}

RUN_TESTS(CASE(vector_axial_and_scalar_currents_match))
