#include "reference.h"

#include <math.h>

enum {
    NODES = 1200,
    GLUON = 6
};

static double sq(double x) {
    return x * x;
}

double square_integral(plane_fn f, const void *user) {
    double sum = 0;
    for (int i = 0; i < NODES; i++) {
        const double u = 1 / (1 + exp(24 * (0.5 - (i + 0.5) / NODES))),
                     shift = fmod(0.618034 * i, 1);
        for (int j = 0; j < NODES; j++) { /* rows are staggered, so that edges average out */
            const double v = 1 / (1 + exp(24 * (0.5 - (j + shift) / NODES)));
            sum += f(user, u, v) * u * (1 - u) * v * (1 - v);
        }
    }
    return sum * sq(24. / NODES);
}

double coarse_integral(plane_fn f, const void *user) {
    const int nodes = 200;
    double sum = 0;
    for (int i = 0; i < nodes; i++)
        for (int j = 0; j < nodes; j++)
            sum += f(user, (i + 0.5) / nodes, (j + 0.5) / nodes);
    return sum / sq(nodes);
}

double ee_matrix_element(double y0, double y1) {
    return y0 + y1 < 1 ? C_F * (sq(1 - y0) + sq(1 - y1)) / (y0 * y1) : 0;
}

double ee_hardness(mecs_ordering ordering, double y0, double y1) {
    return ordering == MECS_DIPOLE ? sqrt(y0 * y1)
                                   : sqrt(y0 * y1 * fmax(1 - y0 - y1, 0)) / (1 - fmin(y0, y1));
}

double ee_kappa(double y0, double y1) {
    const double z = 1 - fmax(y0, y1) / (1 - fmin(y0, y1));
    return fmin(y0, y1) / (z * (1 - z));
}

typedef struct cut {
    mecs_ordering ordering;
    double hardness;
} cut;

static double above(const void *user, double y0, double y1) {
    const cut *c = user;
    return ee_hardness(c->ordering, y0, y1) > c->hardness ? ee_matrix_element(y0, y1) : 0;
}

double ee_rate_above(mecs_ordering ordering, double hardness) {
    return square_integral(above, &(cut){ordering, hardness});
}

static bool beyond_jet(double x1, double x2) {
    return x2 < 0.5 || 4 * (1 - x2) * x2 * x2 > x2 * x2 - (2 * x2 - 1) * sq(2 * x1 + x2 - 2);
}

int marchesini_webber_region(void *user, const mecs_points *at, double *inside) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        inside[i] = beyond_jet(1 - at->y[0][i], 1 - at->y[1][i]) &&
                    beyond_jet(1 - at->y[1][i], 1 - at->y[0][i]);
    return 0;
}

/* One line's density per d ln t dz over the plane, and its matrix element, in either ordering. */
double expected_drift(mecs_ordering ordering, double alpha_s, double hardness, double cutoff) {
    enum {
        ROWS = 600,
        COLUMNS = 4000
    };
    const double a = alpha_s / (2 * acos(-1)), dt = 8. / ROWS, dy = 44. / COLUMNS;
    const bool angular = ordering == MECS_ANGULAR;
    double earlier = 0, excess = 0, drift = 0;
    for (int i = 0; i < ROWS; i++) {
        const double t = exp(-(i + 0.5) * dt);
        for (int j = 0; j < COLUMNS; j++) {
            const double z_bar = 1 / (1 + exp((j + 0.5) * dy - 22)), z = 1 - z_bar;
            const double own = angular ? z * z_bar * t : t,
                         other = angular ? (1 - own) * z_bar : z_bar * (1 + t) - t;
            const double h = other > 0 && own + other < 1 ? ee_hardness(ordering, own, other) : 0;
            if (h < cutoff)
                continue;
            const double measure = a * dt * dy * z * z_bar,
                         ps = measure * C_F * (1 + z * z) / z_bar;
            const double me = measure * ee_matrix_element(own, other) *
                              (angular ? own * (1 - own) : t * (1 + t) * other / (own + other));
            excess += h > hardness ? ps - me : 0;
            drift += h > hardness ? (ps - me) * (1 - exp(-earlier)) : 0;
            earlier += h > hardness ? 0 : me;
        }
    }
    return drift / excess;
}

static double dis_density(const void *user, double xp, double zp) {
    const hadron_point *at = user;
    const double a = xp * (1 - xp), b = zp * (1 - zp), l = sq(at->y) / (1 + sq(1 - at->y));
    if (xp <= at->x[0] || at->q2 * (1 - xp) * b / xp < sq(at->least_pt))
        return 0;
    double born[MECS_FLAVOURS], xf[MECS_FLAVOURS];
    at->densities(at->x[0], born);
    at->densities(at->x[0] / xp, xf);
    const bool past_incoming = !at->dead_zone || 1 - zp > zp * a,
               past_outgoing = !at->dead_zone || 1 - xp > xp * b;
    const double compton = C_F * (1 + sq(1 - xp - zp) + (6 - 4 * l) * a * b) /
                           ((1 - xp) * (1 - zp)) * xf[GLUON + at->id[0]];
    const double fusion = T_R * (1 - 2 * a - 2 * b + (12 - 8 * l) * a * b) / (1 - zp) * xf[GLUON];
    return past_incoming *
           (compton * (at->channel != 2 && past_outgoing) + fusion * (at->channel != 1)) /
           born[GLUON + at->id[0]];
}

double dis_rate(const hadron_point *at) {
    return square_integral(dis_density, at);
}

/* Leg 0 changes its kind, or with half of the gluon emission stays. f is each x f over x. */
static double one_leg(const hadron_point *at, int leg, double s, double t, double u,
                      double f[2][MECS_FLAVOURS]) {
    const bool gluons = at->id[0] == 21;
    const double *own = f[leg], same = own[gluons ? GLUON : GLUON + at->id[leg]],
                 other = f[1 - leg][gluons ? GLUON : GLUON + at->id[1 - leg]];
    double quarks = -own[GLUON];
    for (int k = 0; k < MECS_FLAVOURS; k++)
        quarks += own[k];
    const double emission =
        gluons ? C_A * (1 + sq(s * s) + sq(t * t) + sq(u * u)) / (s * s * s * t * u)
               : C_F * (sq(1 - t) + sq(1 - u)) / (s * s * t * u);
    const double conversion = gluons
                                  ? C_F * (s * s + u * u) / (-s * s * t) * quarks
                                  : T_R * (s * s + t * t + 2 * u) / (-s * s * s * t) * own[GLUON];
    return (emission / 2 * same * (at->channel != 2) + conversion * (at->channel != 1)) * other;
}

static double annihilation_density(const void *user, double v0, double v1) {
    const hadron_point *at = user;
    const double t = -v0 / (1 - v0), u = -v1 / (1 - v1), s = 1 - t - u;
    const double x[2] = {at->x[0] * sqrt(s * (1 - u) / (1 - t)),
                         at->x[1] * sqrt(s * (1 - t) / (1 - u))};
    if (x[0] >= 1 || x[1] >= 1 || at->q2 * t * u / s < sq(at->least_pt))
        return 0;
    double f[2][MECS_FLAVOURS], born = 1;
    for (int leg = 0; leg < 2; leg++) {
        at->densities(at->x[leg], f[leg]);
        born *= f[leg][at->id[leg] == 21 ? GLUON : GLUON + at->id[leg]] / at->x[leg];
        at->densities(x[leg], f[leg]);
        for (int k = 0; k < MECS_FLAVOURS; k++)
            f[leg][k] /= x[leg];
    }
    return (one_leg(at, 0, s, t, u, f) + one_leg(at, 1, s, u, t, f)) /
           (born * sq((1 - v0) * (1 - v1)));
}

double annihilation_rate(const hadron_point *at) {
    return square_integral(annihilation_density, at);
}
