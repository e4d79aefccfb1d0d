/* Probes a density against the overestimate that its host gave. */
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

static mecs_status probe_height(audit *a, row *r) {
    const mecs_density *d = a->is.density;
    double low = 0, high = 0;
    TRY(mecs_density_limits(d, 1, r->t, &low, &high, a->error));
    if (d->has_z && !(high > low))
        return MECS_OK;
    for (size_t i = 0; i < POINTS; i++)
        r->z[i] = low + (high - low) * r->share[i];
    TRY(mecs_density_values(d, POINTS, r->t, r->z, r->f, a->error));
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

mecs_status mecs_probe_density(audit *a) {
    const mecs_density_config *is = &a->is.density->is;
    REQUIRE(is->overestimate != NULL, a->error,
            "the density has no overestimate of its own to audit");
    row r;
    for (int k = 0; k < STEPS; k++) {
        const double place = (k + 0.5) / STEPS, width = is->t_max - is->t_min;
        const double t = is->t_min > 0 ? is->t_min * pow(is->t_max / is->t_min, place)
                                       : is->t_min + width * place;
        for (int i = 0; i < POINTS; i++) {
            /* Even and odd points resolve the middle and the ends. Rows are staggered. */
            const double even = (i + 2 * stagger(k)) / (POINTS + 1);
            r.t[i] = t;
            r.share[i] = i % 2 == 0 ? even : 1 / (1 + exp(logit_range * (0.5 - even)));
        }
        TRY(probe_height(a, &r));
        TRY(probe_integral(a, &r, is->t_min > 0 ? smaller(t, width) : width));
    }
    return MECS_OK;
}
