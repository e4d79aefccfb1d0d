#include "base/traps.h"
#include "density/lattice.h"
#include "form_factor/integral.h"

#include <mecs/form_factor.h>

#include <float.h>

/* In one variable the survey is cheap, and breaks say that the lattice will not do. Otherwise the
 * lattice's sum checks the plain integral: a feature that only one of them saw makes them differ.
 */
mecs_status mecs_try_plain_integral(const mecs_density *density, axis t, double tolerance,
                                    estimate *total, bool *stands, uint64_t *evaluations,
                                    mecs_error *error) {
    const mecs_density_config *is = &density->is;
    lattice_sum seen = {0};
    *stands = is->smooth != 0;
    if (!*stands) {
        if (!density->has_z || is->t_break_count + is->z_break_count > 0)
            return MECS_OK;
        lattice l;
        mecs_make_lattice(&l, FINE_STEPS);
        TRY(mecs_first_look(&l, density, t, NULL, NULL, &seen, evaluations, error));
        if (seen.is_rough || !(seen.doubt < tolerance * seen.magnitude || seen.magnitude == 0))
            return MECS_OK;
    }
    rate r = {density, error, tolerance / 4, 0};
    TRY(mecs_integrate_rate(&r, t.low, t.high, tolerance / 2, total));
    *evaluations += r.evaluations;
    if (*stands)
        return MECS_OK;
    const double apart = fabs(total->value - seen.value), claimed = total->error + total->noise;
    total->error += larger(apart + seen.doubt - claimed, 0);
    *stands =
        apart <= claimed + seen.doubt && mecs_check_accuracy(total, tolerance, NULL) == MECS_OK;
    return MECS_OK;
}

mecs_status mecs_check_accuracy(const estimate *total, double tolerance, mecs_error *error) {
    const double uncertainty = total->error + total->noise;
    if (uncertainty <= tolerance * total->magnitude && isfinite(total->value))
        return MECS_OK;
    return FAIL(error, MECS_ERROR_ACCURACY,
                "the integral is %g with an error of %g, beyond the tolerance %g; it may diverge",
                total->value, uncertainty, tolerance);
}

static mecs_status integrate(const mecs_density *density, axis t, double tolerance, estimate *total,
                             uint64_t *evaluations, mecs_error *error) {
    bool stands = false;
    TRY(mecs_try_plain_integral(density, t, tolerance, total, &stands, evaluations, error));
    if (stands)
        return MECS_OK;
    survey s;
    const mecs_status status = mecs_survey(&s, density, t, tolerance, error);
    *total = s.total;
    *evaluations += s.evaluations;
    mecs_free_survey(&s);
    return status;
}

UNTRAPPED static mecs_status form_factor(const mecs_density *density, double t_low, double t_high,
                                         double tolerance, mecs_integral *result,
                                         mecs_error *error) {
    REQUIRE(density != NULL && result != NULL, error, "mecs_form_factor was given a NULL");
    REQUIRE(density->is.t_min <= t_low && t_low <= t_high && t_high <= density->is.t_max, error,
            "the scales %g and %g must lie in order between t_min = %g and t_max = %g", t_low,
            t_high, density->is.t_min, density->is.t_max);
    REQUIRE(tolerance >= 1e-13 && tolerance <= 0.1, error,
            "the tolerance %g must lie between 1e-13 and 0.1", tolerance);
    estimate total = {0};
    uint64_t evaluations = 0;
    if (t_low < t_high)
        TRY(integrate(density, axis_of_t(t_low, t_high), tolerance, &total, &evaluations, error));
    const double uncertainty = total.error + total.noise, delta = exp(-total.value);
    *result = (mecs_integral){.emissions = total.value,
                              .emissions_error = uncertainty,
                              .form_factor = delta,
                              .form_factor_error = delta * (expm1(uncertainty) + DBL_EPSILON),
                              .first_emissions = -expm1(-total.value),
                              .evaluations = evaluations};
    return mecs_check_accuracy(&total, tolerance, error);
}

mecs_status mecs_form_factor(const mecs_density *density, double t_low, double t_high,
                             double tolerance, mecs_integral *result, mecs_error *error) {
    RETURN_UNTRAPPED(form_factor(density, t_low, t_high, tolerance, result, error));
}
