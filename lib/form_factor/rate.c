#include "form_factor/rate.h"

#include "base/maths.h"

/* Beyond this, an integral is taken not to converge. */
static const uint64_t most_evaluations = 200000000;

rate mecs_rate_between(const mecs_density *density, double t_low, double t_high, double tolerance,
                       mecs_error *error) {
    return (rate){.density = density,
                  .error = error,
                  .tolerance = tolerance,
                  .t_low = t_low,
                  .t_high = t_high,
                  .logarithmic = t_low > 0 && t_high > 4 * t_low};
}

static mecs_status along_z(void *context, size_t count, const double *z, double *f, double *noise) {
    rate *r = context;
    double t[QUADRATURE_POINTS];
    for (size_t i = 0; i < count; i++) {
        t[i] = r->t;
        noise[i] = 0;
    }
    r->evaluations += count;
    if (r->evaluations > most_evaluations)
        return FAIL(r->error, MECS_ERROR_LIMIT, "the integral has not converged in %g evaluations",
                    (double)most_evaluations);
    return mecs_density_values(r->density, count, t, z, f, r->error);
}

mecs_status mecs_rate_values(void *context, size_t count, const double *s, double *f,
                             double *noise) {
    rate *r = context;
    double t[QUADRATURE_POINTS] = {0}, z_min[QUADRATURE_POINTS], z_max[QUADRATURE_POINTS];
    const double low = nextafter(r->t_low, r->t_high), high = nextafter(r->t_high, r->t_low);
    for (size_t i = 0; i < count; i++)
        t[i] = clamp(r->logarithmic ? exp(s[i]) : s[i], low, high);
    TRY(mecs_density_limits(r->density, count, t, z_min, z_max, r->error));
    if (!r->density->has_z) {
        r->evaluations += count;
        TRY(mecs_density_values(r->density, count, t, z_min, f, r->error));
    }
    for (size_t i = 0; i < count; i++) {
        if (r->density->has_z) {
            estimate inner = {0};
            r->t = t[i];
            if (z_min[i] < z_max[i])
                TRY(mecs_integrate(&(integrand){along_z, r}, z_min[i], z_max[i], r->tolerance,
                                   &inner));
            f[i] = inner.value;
            noise[i] = inner.error + inner.noise;
        }
        f[i] *= r->logarithmic ? t[i] : 1;
        noise[i] *= r->logarithmic ? t[i] : 1;
    }
    return MECS_OK;
}
