#include "landscape.h"

#include "harness.h"

static const double resolution = 0.0025, bend = 0.3;

static bool is_logarithmic(const landscape *l) {
    return l->t_min > 0 && l->t_max > 4 * l->t_min;
}

double place_in_t(const landscape *l, double t) {
    return is_logarithmic(l) ? log(t / l->t_min) / log(l->t_max / l->t_min)
                             : (t - l->t_min) / (l->t_max - l->t_min);
}

double place_in_z(const landscape *l, double t, double z) {
    const double u = l->moving_limits ? place_in_t(l, t) : 0;
    return (z + u) / (1 + 2 * u);
}

static double middle_of(const feature *f, double u) {
    return f->from + (f->to - f->from) * u +
           (f->kind == HORN ? bend * u * (u - 1) * (f->from - 0.5) : 0);
}

/* The range of v in which a feature with sharp edges has its height. */
static void edges_of(const feature *f, double u, double v[2]) {
    const double along = (u - f->a) / (f->b - f->a);
    const double half = f->kind == STRIP ? f->width / 2
                        : along < 0 || along > 1
                            ? 0
                            : f->width / 2 * (f->kind == HORN ? along * along : along);
    v[0] = f->kind == BELOW_LINE ? 0 : middle_of(f, u) - half;
    v[1] = middle_of(f, u) + (f->kind == BELOW_LINE ? 0 : half);
    if (f->kind == BOX) {
        v[0] = f->from;
        v[1] = f->from + (u > f->a && u < f->a + f->width ? f->width : 0);
    }
}

static double shape_in_u(const feature *f, double u) {
    const double x = (u - f->a) / f->width;
    return f->kind == GAUSSIAN_IN_U     ? exp(-x * x / 2)
           : f->kind == LORENTZIAN_IN_U ? 1 / (1 + x * x)
                                        : x > 0 && (x < 1 || f->kind == STEP_IN_U);
}

static double value(void *user, double t, double z) {
    landscape *l = user;
    const double u = place_in_t(l, t), v = l->has_z ? place_in_z(l, t, z) : 0;
    double total = l->background * (1 + u * v), edges[2];
    for (const feature *f = l->features; f < l->features + l->count; f++) {
        const double x = (v - middle_of(f, u)) / f->width;
        edges_of(f, u, edges);
        total += f->height * (f->kind < ONE_VARIABLE_KINDS ? shape_in_u(f, u)
                              : f->kind == RIDGE           ? exp(-x * x / 2)
                                                           : v > edges[0] && v < edges[1]);
    }
    l->evaluations++;
    return total / (is_logarithmic(l) ? t * log(l->t_max / l->t_min) : l->t_max - l->t_min) /
           (l->moving_limits ? 1 + 2 * u : 1);
}

static int limits(void *user, size_t count, const double *t, double *low, double *high) {
    for (size_t i = 0; i < count; i++) {
        low[i] = -place_in_t(user, t[i]);
        high[i] = 1 - low[i];
    }
    return 0;
}

mecs_density *density_of_landscape(landscape *l) {
    const mecs_density_config config = {.size = sizeof config,
                                        .user = l,
                                        .point = value,
                                        .t_min = l->t_min,
                                        .t_max = l->t_max,
                                        .z_max = l->has_z && !l->moving_limits,
                                        .limits = l->moving_limits ? limits : NULL};
    mecs_density *density = NULL;
    OK(mecs_density_create(&config, &density, &error));
    return density;
}

static double gaussian_between(double low, double high, double sigma) {
    return sigma * sqrt(PI / 2) * (erf(high / sigma / sqrt(2)) - erf(low / sigma / sqrt(2)));
}

double landscape_below(const landscape *l, double u, double v) {
    double total = l->background * (l->has_z ? v + u * v * v / 2 : 1), edges[2];
    for (const feature *f = l->features; f < l->features + l->count; f++) {
        edges_of(f, u, edges);
        total += f->height * (f->kind < ONE_VARIABLE_KINDS ? shape_in_u(f, u) * (l->has_z ? v : 1)
                              : f->kind == RIDGE           ? gaussian_between(-middle_of(f, u),
                                                                              v - middle_of(f, u), f->width)
                                                           : fmax(fmin(v, edges[1]) - edges[0], 0));
    }
    return total;
}

/* A ridge lies at least ten sigma from the limits. */
static double area_of(const feature *f) {
    switch (f->kind) {
    case GAUSSIAN_IN_U:
        return gaussian_between(-f->a, 1 - f->a, f->width);
    case LORENTZIAN_IN_U:
        return f->width * (atan((1 - f->a) / f->width) + atan(f->a / f->width));
    case STEP_IN_U:
        return 1 - f->a;
    case RIDGE:
        return f->width * sqrt(2 * PI);
    case BELOW_LINE:
        return (f->from + f->to) / 2;
    case WEDGE:
    case HORN:
        return f->width * fabs(f->b - f->a) / (f->kind == HORN ? 3 : 2);
    default:
        return f->width * (f->kind == BOX ? f->width : 1);
    }
}

double landscape_integral(const landscape *l) {
    double total = l->background * (l->has_z ? 1.25 : 1);
    for (const feature *f = l->features; f < l->features + l->count; f++)
        total += f->height * area_of(f);
    return total;
}

landscape random_landscape(uint64_t number, bool has_z) {
    static const double ranges[][2] = {{1, 1e8}, {0, 1}, {1, 2}, {-3, 5}, {1e-4, 1}};
    double u[4 + 7 * MOST_FEATURES];
    OK(mecs_random_draw(&(mecs_random){.seed = has_z}, &(mecs_stream){.event = number},
                        sizeof u / sizeof *u, u, &error));
    const double *range = ranges[(int)(5 * u[0])];
    landscape l = {range[0],
                   range[1],
                   has_z,
                   has_z && u[1] < 0.3,
                   u[2] < 0.4 ? 0 : u[2] * u[2],
                   1 + (size_t)(MOST_FEATURES * u[3]),
                   {{0}},
                   0};
    for (size_t i = 0; i < l.count; i++) {
        const double *r = u + 4 + 7 * i;
        feature *f = &l.features[i];
        /* Those of two variables come up twice as often. */
        const int kind =
            (int)(r[0] * (has_z ? 2 * FEATURE_KINDS - ONE_VARIABLE_KINDS : ONE_VARIABLE_KINDS));
        f->kind =
            (feature_kind)(kind < FEATURE_KINDS ? kind : kind - FEATURE_KINDS + ONE_VARIABLE_KINDS);
        const bool is_peak = f->kind <= LORENTZIAN_IN_U || f->kind == RIDGE;
        f->width = resolution * pow(16, r[1]) * (is_peak ? 0.25 : 1);
        f->a = 0.95 * r[2];
        f->b = fmod(f->a + 0.05 + 0.9 * r[3], 1);
        f->from = 0.15 + 0.7 * r[4];
        f->to = 0.15 + 0.7 * r[5];
        /* Most hold about one emission, and some very little. */
        f->height = (r[6] < 0.2 ? pow(1e-6, 5 * r[6]) : r[6]) / area_of(f);
    }
    return l;
}
