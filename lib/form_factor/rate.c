#include "form_factor/rate.h"

static void add_estimate(estimate *total, estimate part) {
    total->value += part.value;
    total->error += part.error;
    total->noise += part.noise;
    total->magnitude += part.magnitude;
}

static mecs_status integrate_over_z(rate *r, double t, double low, double high, estimate *total) {
    const mecs_density_config *is = &r->density->is;
    const integrand f = {mecs_density_along_z,
                         &(density_at_t){r->density, t, &r->evaluations, r->error}};
    while (low < high) {
        const double next = next_break(is->z_breaks, is->z_break_count, low, high);
        estimate part;
        TRY(mecs_integrate(&f, low, next, r->tolerance, &part));
        add_estimate(total, part);
        low = next;
    }
    return MECS_OK;
}

mecs_status mecs_rate_values(void *context, size_t count, const double *t, double *f,
                             double *noise) {
    rate *r = context;
    double z_min[QUADRATURE_POINTS], z_max[QUADRATURE_POINTS];
    TRY(mecs_density_limits(r->density, count, t, z_min, z_max, r->error));
    if (!r->density->has_z) {
        r->evaluations += count;
        return mecs_density_values(r->density, count, t, z_min, f, r->error);
    }
    for (size_t i = 0; i < count; i++) {
        estimate inner = {0};
        TRY(integrate_over_z(r, t[i], z_min[i], z_max[i], &inner));
        f[i] = inner.value;
        noise[i] = inner.error + inner.noise;
    }
    return MECS_OK;
}

/* The rate as a function of t, or of ln t, strictly within a range. */
typedef struct rate_within {
    rate *rate;
    axis t;
    bool logarithmic;
} rate_within;

static mecs_status values_within(void *context, size_t count, const double *s, double *f,
                                 double *noise) {
    const rate_within *r = context;
    const double low = nextafter(r->t.low, r->t.high), high = nextafter(r->t.high, r->t.low);
    double t[QUADRATURE_POINTS] = {0};
    for (size_t i = 0; i < count; i++)
        t[i] = clamp(r->logarithmic ? exp(s[i]) : s[i], low, high);
    TRY(mecs_rate_values(r->rate, count, t, f, noise));
    for (size_t i = 0; i < count && r->logarithmic; i++) {
        f[i] *= t[i];
        noise[i] *= t[i];
    }
    return MECS_OK;
}

static mecs_status add_part(rate_within *r, double low, double high, double tolerance,
                            estimate *total) {
    estimate part;
    TRY(mecs_integrate(&(integrand){values_within, r}, r->logarithmic ? log(low) : low,
                       r->logarithmic ? log(high) : high, tolerance, &part));
    add_estimate(total, part);
    return MECS_OK;
}

/* The logarithm rounds t, which hides a singularity at an end from the fit there. So if it fails,
 * the ends are done in t itself. */
static mecs_status integrate_between_breaks(rate *r, axis t, double tolerance, estimate *total) {
    rate_within within = {r, t, t.logarithmic};
    TRY(add_part(&within, t.low, t.high, tolerance, total));
    if (!t.logarithmic || total->error + total->noise <= 2 * tolerance * total->magnitude)
        return MECS_OK;
    const double edges[4] = {t.low, 2 * t.low, t.high / 2, t.high};
    *total = (estimate){0};
    for (int i = 0; i < 3; i++) {
        within.logarithmic = i == 1;
        TRY(add_part(&within, edges[i], edges[i + 1], tolerance, total));
    }
    return MECS_OK;
}

mecs_status mecs_integrate_rate(rate *r, double t_low, double t_high, double tolerance,
                                estimate *total) {
    const mecs_density_config *is = &r->density->is;
    *total = (estimate){0};
    while (t_low < t_high) {
        const double next = next_break(is->t_breaks, is->t_break_count, t_low, t_high);
        estimate part = {0};
        TRY(integrate_between_breaks(r, axis_of_t(t_low, next), tolerance, &part));
        add_estimate(total, part);
        t_low = next;
    }
    return MECS_OK;
}
