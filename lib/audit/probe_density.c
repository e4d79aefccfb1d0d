/* Probes a host's densities: one against its overestimate, and two against their `ratio`. */
#include "audit/findings.h"
#include "base/maths.h"
#include "density/values.h"
#include "veto/veto.h"

enum {
    STEPS = 256,
    POINTS = 256
};
static const double step = 1e-5; /* of a numerical derivative, relative to its range */
/* What is let pass, well above the errors of that derivative and of a host's own root finder. */
static const double derivative_tolerance = 1e-3, inverse_tolerance = 1e-6;
/* The odd points span this range in logit z, which comes within 10^-6 of each end. */
static const double logit_range = 28;

typedef struct row {
    double t[POINTS], share[POINTS], z[POINTS], f[POINTS], g[POINTS];
} row;

static mecs_status check(const audit *a, int code, const char *name, size_t count, const double *at,
                         const double *values) {
    return mecs_check_values(code, name, count, at, values, a->error);
}

/* Sets z and f, unless the density has no room at the row's t. */
static mecs_status fill_row(const audit *a, const mecs_density *d, row *r, bool *is_open) {
    double low = 0, high = 0;
    TRY(mecs_density_limits(d, 1, r->t, &low, &high, a->error));
    *is_open = !d->has_z || high > low;
    for (size_t i = 0; i < POINTS; i++)
        r->z[i] = low + (high - low) * r->share[i];
    return *is_open ? mecs_density_values(d, POINTS, r->t, r->z, r->f, a->error) : MECS_OK;
}

static mecs_status probe_height(audit *a, row *r) {
    const mecs_density *d = a->is.density;
    bool is_open = false;
    TRY(fill_row(a, d, r, &is_open));
    if (!is_open)
        return MECS_OK;
    TRY(check(a, d->is.overestimate(d->is.user, POINTS, r->t, r->z, r->g), "overestimate", POINTS,
              r->t, r->g));
    for (size_t i = 0; i < POINTS; i++) {
        const double ratio = r->f[i] == 0 ? 0 : fabs(r->f[i]) / larger(r->g[i], 0);
        a->enhancement = larger(a->enhancement, ratio);
        if (!is_probability(ratio))
            mecs_report(a, MECS_FAULT_EXCEEDED, ratio, ratio,
                        "the density over its overestimate is", "t, z", r->t[i], r->z[i]);
    }
    return MECS_OK;
}

/* The inverse must undo the integral G, and g dz / du must be dG / dt at every z that is drawn. */
static mecs_status probe_integral(audit *a, row *r, double scale) {
    const mecs_density_config *is = &a->is.density->is;
    const double t = r->t[0], around[3] = {t, t - step * scale, t + step * scale};
    double integral[3], back = 0, u[2][POINTS], z[2][POINTS];
    TRY(check(a, is->integral(is->user, 3, around, integral), "integral", 3, around, integral));
    TRY(check(a, is->inverse(is->user, 1, integral, &back), "inverse", 1, integral, &back));
    if (fabs(back - t) > inverse_tolerance * scale)
        mecs_report(a, MECS_FAULT_INVERSE, fabs(back - t) / scale, back / t,
                    "the inverse of the integral over t is", "t, z", t, 0);
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 0; i < POINTS; i++)
            z[k][i] = u[k][i] = ((double)i + 0.5) / POINTS + (k == 0 ? -step : step);
        if (a->is.density->has_z)
            TRY(check(a, is->draw_z(is->user, POINTS, r->t, u[k], z[k]), "draw_z", POINTS, r->t,
                      z[k]));
    }
    for (size_t i = 0; i < POINTS; i++)
        r->z[i] = a->is.density->has_z ? (z[0][i] + z[1][i]) / 2 : 0;
    TRY(check(a, is->overestimate(is->user, POINTS, r->t, r->z, r->g), "overestimate", POINTS, r->t,
              r->g));
    for (size_t i = 0; i < POINTS; i++) {
        const double drawn = (integral[2] - integral[1]) / (scale * fabs(z[1][i] - z[0][i])),
                     ratio = drawn / r->g[i];
        if (fabs(ratio - 1) > derivative_tolerance)
            mecs_report(a, MECS_FAULT_INVERSE, fabs(ratio - 1), ratio,
                        "what the integral and draw_z sample, over the overestimate, is", "t, z", t,
                        r->z[i]);
    }
    return MECS_OK;
}

/* Sets t and the shares of the k-th row. Even and odd points resolve the middle and the ends. */
static double place_row(const mecs_density_config *is, int k, row *r) {
    const double place = (k + 0.5) / STEPS;
    const double t = is->t_min > 0 ? is->t_min * pow(is->t_max / is->t_min, place)
                                   : is->t_min + (is->t_max - is->t_min) * place;
    for (int i = 0; i < POINTS; i++) {
        const double even = (i + 2 * stagger(k)) / (POINTS + 1);
        r->t[i] = t;
        r->share[i] = i % 2 == 0 ? even : 1 / (1 + exp(logit_range * (0.5 - even)));
    }
    return t;
}

mecs_status mecs_probe_density(audit *a) {
    const mecs_density_config *is = &a->is.density->is;
    REQUIRE(is->overestimate != NULL, a->error,
            "the density has no overestimate of its own to audit");
    row r;
    for (int k = 0; k < STEPS; k++) {
        const double t = place_row(is, k, &r), width = is->t_max - is->t_min;
        TRY(probe_height(a, &r));
        TRY(probe_integral(a, &r, is->t_min > 0 ? smaller(t, width) : width));
    }
    return MECS_OK;
}

/* Sets g to the matrix element at the row's points, and to 0 outside its own limits. */
static mecs_status ask_matrix_element(const audit *a, row *r) {
    const mecs_density *d = a->is.matrix_element;
    double low = 0, high = 0;
    memset(r->g, 0, sizeof r->g);
    if (r->t[0] < d->is.t_min || r->t[0] > d->is.t_max)
        return MECS_OK;
    TRY(mecs_density_limits(d, 1, r->t, &low, &high, a->error));
    for (size_t i = 0; i < POINTS; i++)
        if (!d->has_z || (r->z[i] > low && r->z[i] < high))
            TRY(mecs_density_values(d, 1, &r->t[i], &r->z[i], &r->g[i], a->error));
    return MECS_OK;
}

static mecs_status ask_ratio(const audit *a, const mecs_correction_config *is, const row *r,
                             size_t i, double *ratio) {
    mecs_trial trial = {.t = r->t[i], .z = r->z[i], .hardness = r->t[i], .line = a->is.line};
    if (a->is.hardness != NULL)
        TRY(check(a, a->is.hardness(a->is.user, 1, &trial.t, &trial.z, &trial.hardness), "hardness",
                  1, &trial.t, &trial.hardness));
    return check(a, is->ratio(is->user, 1, &trial, ratio), "ratio", 1, &trial.t, ratio);
}

static mecs_status probe_ratios(audit *a, const mecs_correction_config *is, row *r) {
    bool is_open = false;
    TRY(fill_row(a, a->is.shower, r, &is_open));
    if (!is_open)
        return MECS_OK;
    TRY(ask_matrix_element(a, r));
    for (size_t i = 0; i < POINTS; i++) {
        if (r->f[i] == 0)
            continue;
        double given = 0;
        TRY(ask_ratio(a, is, r, i, &given));
        const double right = r->g[i] / r->f[i], off = fabs(given - right), t = r->t[i], z = r->z[i];
        a->enhancement = larger(given, a->enhancement);
        if (off > TOLERANCE * fabs(right) + ROUNDING)
            mecs_report(a, MECS_FAULT_RATIO, off, given / right,
                        "`ratio`, over the matrix element over the shower, is", "t, z", t, z);
        if (is->veto == MECS_VETO_WEIGHTED)
            continue;
        if (given < 0)
            mecs_report(a, MECS_FAULT_NEGATIVE, -given, given, "`ratio` is", "t, z", t, z);
        const double excess = given / larger(is->enhancement, 1);
        if (given > 0 && !is_probability(excess))
            mecs_report(a, MECS_FAULT_EXCEEDED, excess, excess, "`ratio` over the enhancement is",
                        "t, z", t, z);
    }
    return MECS_OK;
}

mecs_status mecs_probe_ratio(audit *a) {
    mecs_correction_config is;
    TRY(mecs_copy_sized(&is, sizeof is, a->is.correction, "mecs_correction_config", a->error));
    REQUIRE(is.ratio != NULL && a->is.shower != NULL && a->is.matrix_element != NULL, a->error,
            "the audit of a correction needs its `ratio`, and `shower` and `matrix_element`");
    REQUIRE(a->is.shower->has_z == a->is.matrix_element->has_z, a->error,
            "`shower` and `matrix_element` must have the same variables");
    row r;
    for (int k = 0; k < STEPS; k++) {
        place_row(&a->is.shower->is, k, &r);
        TRY(probe_ratios(a, &is, &r));
    }
    return MECS_OK;
}
