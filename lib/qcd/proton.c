/* The built-in proton: the Les Houches benchmark input at Q^2 = 2, evolved at leading order with
 * four flavours up to m_b = 4.5 and five above. The evolution is exact in the moments
 * f(N) = integral of x^(N - 1) f(x), which are inverted along a ray into the left half-plane. */
#include "base/maths.h"
#include "qcd/constants.h"
#include "qcd/grid.h"

#include <complex.h>

enum {
    X_KNOTS = 140,
    NODES = 220,
    LOW_KNOTS = 10,
    HIGH_KNOTS = 32
};
enum {
    VALENCE_D,
    VALENCE_U,
    SUM_D,
    SUM_U,
    SUM_S,
    SUM_C,
    SUM_B,
    GLUONS,
    PARTS
};

static const double start_q2 = 2, start_alpha = 0.35, bottom_q2 = 4.5 * 4.5, top_q2 = 1e10;

typedef struct workspace {
    double complex n[NODES], harmonic[NODES];
    double complex moments[NODES][PARTS];
    double complex inversion[X_KNOTS][NODES];
    double x[X_KNOTS];
} workspace;

/* The moment of x f = x^a (1 - x)^b. */
static double complex moment(double complex n, double a, int b) {
    double complex value = 1 / (n - 1 + a);
    for (int k = 1; k <= b; k++)
        value *= k / (n - 1 + a + k);
    return value;
}

/* x u_v = 5.1072 x^0.8 (1 - x)^3, x d_v = 3.06432 x^0.8 (1 - x)^4, x g = 1.7 x^-0.1 (1 - x)^5,
 * x dbar = 0.1939875 x^-0.1 (1 - x)^6, ubar = (1 - x) dbar, and s = sbar = 0.2 (ubar + dbar). */
static void set_input(double complex n, double complex *m) {
    const double complex d_bar = 0.1939875 * moment(n, -0.1, 6),
                         u_bar = 0.1939875 * moment(n, -0.1, 7);
    m[VALENCE_U] = 5.1072 * moment(n, 0.8, 3);
    m[VALENCE_D] = 3.06432 * moment(n, 0.8, 4);
    m[SUM_U] = m[VALENCE_U] + 2 * u_bar;
    m[SUM_D] = m[VALENCE_D] + 2 * d_bar;
    m[SUM_S] = 0.4 * (u_bar + d_bar);
    m[GLUONS] = 1.7 * moment(n, -0.1, 5);
}

/* S_1(N), by recurrence up to where its asymptotic series holds. */
static double complex harmonic_sum(double complex n) {
    const double euler = 0.57721566490153286, far_right = 12, far_up = 20; /* good to 1e-11 */
    double complex total = euler;
    for (; creal(n) < far_right && fabs(cimag(n)) < far_up; n += 1)
        total -= 1 / (n + 1);
    const double complex w = 1 / (n * n);
    return total + clog(n) + 0.5 / n - w * (1. / 12 - w * (1. / 120 - w / 252));
}

/* Evolves by tau, the integral of alpha / 2 pi over ln Q^2. */
static void evolve(double complex n, double complex s1, int nf, double tau, double complex *m) {
    const double complex common = (n * n + n + 2) / (n * (n + 1));
    const double complex qq = C_F * (1.5 + 1 / (n * (n + 1)) - 2 * s1);
    const double complex qg = 2 * nf * T_R * common / (n + 2), gq = C_F * common / (n - 1);
    const double complex gg = 2 * C_A * (1 / (n * (n - 1)) + 1 / ((n + 1) * (n + 2)) - s1) +
                              11. / 6 * C_A - 2. / 3 * nf * T_R;
    const double complex gap = (qq - gg) / 2, d = csqrt(gap * gap + qg * gq);
    const double complex both = cexp(tau * (qq + gg) / 2), non_singlet = cexp(tau * qq);
    const double complex even = both * ccosh(tau * d), odd = both * csinh(tau * d) / d;
    double complex singlet = 0;
    for (int q = 0; q < nf; q++)
        singlet += m[SUM_D + q];
    const double complex evolved = even * singlet + odd * (gap * singlet + qg * m[GLUONS]);
    m[GLUONS] = even * m[GLUONS] + odd * (gq * singlet - gap * m[GLUONS]);
    for (int q = 0; q < nf; q++)
        m[SUM_D + q] = non_singlet * (m[SUM_D + q] - singlet / nf) + evolved / nf;
    m[VALENCE_D] *= non_singlet;
    m[VALENCE_U] *= non_singlet;
}

/* The contour is a hyperbola around the poles, N = c + i sinh v - (cosh v - 1), on which the
 * trapezoidal rule converges exponentially. */
static void set_contour(workspace *w) {
    const double step = 0.05, crossing = 2.7; /* c + 1, to the right of the last pole at N = 1.1 */
    const double lowest_logit = -18.5, logit_range = 24.5; /* of the knots: x from 1e-8 to 0.998 */
    const double negligible = -60;                         /* as an exponent */
    for (int i = 0; i < X_KNOTS; i++)
        w->x[i] =
            i + 1 == X_KNOTS ? 1 : 1 / (1 + exp(-lowest_logit - logit_range * i / (X_KNOTS - 2)));
    for (int k = 0; k < NODES; k++) {
        const double v = (k + 0.5) * step;
        const double complex slope = I * cosh(v) - sinh(v);
        w->n[k] = crossing - cosh(v) + I * sinh(v);
        w->harmonic[k] = harmonic_sum(w->n[k]);
        set_input(w->n[k], w->moments[k]);
        for (int i = 0; i + 1 < X_KNOTS; i++) {
            const double complex exponent = (1 - w->n[k]) * log(w->x[i]);
            w->inversion[i][k] =
                creal(exponent) > negligible ? step / PI * slope * cexp(exponent) : 0;
        }
    }
}

static void invert(const workspace *w, int i, double *row) {
    double f[PARTS] = {0};
    for (int k = 0; k < NODES && w->inversion[i][k] != 0; k++)
        for (int p = 0; p < PARTS; p++)
            f[p] += creal(w->inversion[i][k]) * cimag(w->moments[k][p]) +
                    cimag(w->inversion[i][k]) * creal(w->moments[k][p]);
    row[TOP] = f[GLUONS];
    for (int q = 1; q <= BOTTOM; q++) {
        const double valence = q <= 2 ? f[VALENCE_D + q - 1] : 0;
        row[TOP + q] = (f[SUM_D + q - 1] + valence) / 2;
        row[TOP - q] = (f[SUM_D + q - 1] - valence) / 2;
    }
}

/* tau between two values of ln Q^2. The benchmark's own coupling is 0.35 at the start, and runs at
 * one loop. */
static mecs_status evolution_time(const mecs_coupling *coupling, double from, double to,
                                  double *tau, mecs_error *error) {
    const double offsets[3] = {-sqrt(0.6), 0, sqrt(0.6)}, weights[3] = {5. / 18, 8. / 18, 5. / 18};
    *tau = 0;
    for (int k = 0; k < 3; k++) {
        const double q2 = exp((from + to + offsets[k] * (to - from)) / 2);
        double alpha = 1 / (1 / start_alpha + (25 * log(smaller(q2, bottom_q2) / start_q2) +
                                               23 * log(larger(q2, bottom_q2) / bottom_q2)) /
                                                  (12 * PI));
        if (coupling != NULL)
            TRY(mecs_coupling_value(coupling, 1, &q2, &alpha, error));
        *tau += weights[k] * (to - from) * alpha / (2 * PI);
    }
    return MECS_OK;
}

static mecs_status add_subgrid(grid *g, workspace *w, int nf, const mecs_coupling *coupling,
                               mecs_error *error) {
    const size_t knots = nf == 4 ? LOW_KNOTS : HIGH_KNOTS;
    const double low = log(nf == 4 ? start_q2 : bottom_q2),
                 high = log(nf == 4 ? bottom_q2 : top_q2);
    double *log_x = g->numbers.at + g->numbers.count, *log_q = log_x + X_KNOTS,
           *rows = log_q + knots;
    g->parts.at[g->parts.count++] = (subgrid){X_KNOTS, knots, g->numbers.count};
    g->numbers.count += X_KNOTS + knots * (1 + (size_t)X_KNOTS * MECS_FLAVOURS);
    for (int i = 0; i < X_KNOTS; i++)
        log_x[i] = log(w->x[i]);
    for (size_t j = 0; j < knots; j++) {
        const double shift = 3; /* even steps in ln ln Q^2 / Lambda^2 */
        log_q[j] =
            (low + shift) * pow((high + shift) / (low + shift), (double)j / (double)(knots - 1)) -
            shift;
        double tau = 0;
        if (j > 0)
            TRY(evolution_time(coupling, log_q[j - 1], log_q[j], &tau, error));
        for (int k = 0; k < NODES && j > 0; k++)
            evolve(w->n[k], w->harmonic[k], nf, tau, w->moments[k]);
        for (int i = 0; i < X_KNOTS; i++)
            invert(w, i, rows + ((size_t)i * knots + j) * MECS_FLAVOURS);
    }
    return MECS_OK;
}

mecs_status mecs_grid_evolve_proton(grid *g, const mecs_allocator *allocator,
                                    const mecs_coupling *coupling, mecs_error *error) {
    const size_t numbers =
        (size_t)2 * X_KNOTS + (LOW_KNOTS + HIGH_KNOTS) * (1 + (size_t)X_KNOTS * MECS_FLAVOURS);
    workspace *w = NULL;
    TRY(RESERVE(allocator, g->parts, 2, error));
    TRY(RESERVE(allocator, g->numbers, numbers, error));
    TRY(ALLOCATE(allocator, w, 1, error));
    set_contour(w);
    mecs_status status = add_subgrid(g, w, 4, coupling, error);
    if (status == MECS_OK)
        status = add_subgrid(g, w, 5, coupling, error);
    mecs_release(allocator, w);
    return status;
}
