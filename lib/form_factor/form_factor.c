#include "base/maths.h"
#include "base/traps.h"
#include "form_factor/rate.h"

#include <mecs/form_factor.h>

#include <float.h>

/* The logarithm rounds t, which hides a singularity at an end from the fit there. So if it fails,
 * the ends are done in t itself. */
static mecs_status integrate_in_t(rate *r, double tolerance, estimate *total) {
    const integrand f = {mecs_rate_values, r};
    if (!r->logarithmic)
        return mecs_integrate(&f, r->t_low, r->t_high, tolerance, total);
    TRY(mecs_integrate(&f, log(r->t_low), log(r->t_high), tolerance, total));
    if (total->error + total->noise <= 2 * tolerance * total->magnitude)
        return MECS_OK;
    const double edges[4] = {r->t_low, 2 * r->t_low, r->t_high / 2, r->t_high};
    *total = (estimate){0};
    for (int i = 0; i < 3; i++) {
        estimate part;
        r->logarithmic = i == 1;
        TRY(mecs_integrate(&f, i == 1 ? log(edges[1]) : edges[i],
                           i == 1 ? log(edges[2]) : edges[i + 1], tolerance, &part));
        *total = (estimate){total->value + part.value, total->error + part.error,
                            total->noise + part.noise, total->magnitude + part.magnitude, false};
    }
    return MECS_OK;
}

UNTRAPPED static mecs_status integrate(const mecs_density *density, double t_low, double t_high,
                                       double tolerance, mecs_integral *result, mecs_error *error) {
    REQUIRE(density != NULL && result != NULL, error, "mecs_form_factor was given a NULL");
    REQUIRE(density->is.t_min <= t_low && t_low <= t_high && t_high <= density->is.t_max, error,
            "the scales %g and %g must lie in order between t_min = %g and t_max = %g", t_low,
            t_high, density->is.t_min, density->is.t_max);
    REQUIRE(tolerance >= 1e-13 && tolerance <= 0.1, error,
            "the tolerance %g must lie between 1e-13 and 0.1", tolerance);
    rate r = mecs_rate_between(density, t_low, t_high, tolerance / 4, error);
    estimate total = {0};
    if (t_low < t_high)
        TRY(integrate_in_t(&r, tolerance / 2, &total));
    const double uncertainty = total.error + total.noise, delta = exp(-total.value);
    *result = (mecs_integral){.emissions = total.value,
                              .emissions_error = uncertainty,
                              .form_factor = delta,
                              .form_factor_error = delta * (expm1(uncertainty) + DBL_EPSILON),
                              .first_emissions = -expm1(-total.value),
                              .evaluations = r.evaluations};
    if (!(uncertainty <= tolerance * total.magnitude && isfinite(total.value)))
        return FAIL(
            error, MECS_ERROR_ACCURACY,
            "the integral is %g with an error of %g, beyond the tolerance %g; it may diverge",
            total.value, uncertainty, tolerance);
    return MECS_OK;
}

mecs_status mecs_form_factor(const mecs_density *density, double t_low, double t_high,
                             double tolerance, mecs_integral *result, mecs_error *error) {
    RETURN_UNTRAPPED(integrate(density, t_low, t_high, tolerance, result, error));
}
