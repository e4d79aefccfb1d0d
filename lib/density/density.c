#include "density/values.h"

#include "base/memory.h"
#include "quadrature/quadrature.h"

#include <stdlib.h>

enum {
    MOST_BREAKS = 1000
};
/* Beyond this, an integral is taken not to converge. */
static const uint64_t most_evaluations = 200000000;

int mecs_rising(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static mecs_status check_config(const mecs_density_config *c, bool *has_z, mecs_error *error) {
    REQUIRE((c->value == NULL) != (c->point == NULL), error,
            "a density needs exactly one of `value` and `point`");
    REQUIRE(isfinite(c->t_min) && isfinite(c->t_max) && c->t_min < c->t_max, error,
            "t_min = %g and t_max = %g must be finite, with t_min below t_max", c->t_min, c->t_max);
    REQUIRE(isfinite(c->z_min) && isfinite(c->z_max), error,
            "z_min = %g and z_max = %g must be finite", c->z_min, c->z_max);
    const bool fixed = c->z_min != 0 || c->z_max != 0;
    REQUIRE(!fixed || c->z_min < c->z_max, error, "z_min = %g must be below z_max = %g", c->z_min,
            c->z_max);
    REQUIRE(!fixed || c->limits == NULL, error, "give z_min and z_max, or `limits`, but not both");
    *has_z = fixed || c->limits != NULL;
    const bool any = c->overestimate || c->integral || c->inverse || c->draw_z;
    const bool all = c->overestimate && c->integral && c->inverse && (c->draw_z || !*has_z);
    REQUIRE(all || !any, error,
            "an overestimate needs all of `overestimate`, `integral`, `inverse` and `draw_z`");
    return MECS_OK;
}

static mecs_status check_breaks(const char *name, const double *breaks, size_t count,
                                mecs_error *error) {
    REQUIRE(count == 0 || breaks != NULL, error,
            "there are %zu breaks in %s, but their list is NULL", count, name);
    if (count > MOST_BREAKS)
        return FAIL(error, MECS_ERROR_LIMIT, "%zu breaks in %s are more than the limit of %d",
                    count, name, MOST_BREAKS);
    for (size_t i = 0; i < count; i++)
        REQUIRE(isfinite(breaks[i]), error, "a break in %s is %g, but must be finite", name,
                breaks[i]);
    return MECS_OK;
}

static const double *copy_breaks(double *to, const double *from, size_t count) {
    for (size_t i = 0; i < count; i++)
        to[i] = from[i];
    qsort(to, count, sizeof *to, mecs_rising);
    return to;
}

mecs_status mecs_density_create(const mecs_density_config *config, mecs_density **density,
                                mecs_error *error) {
    REQUIRE(density != NULL, error, "there is no place for the new density");
    *density = NULL;
    mecs_density_config is;
    bool has_z = false;
    TRY(mecs_copy_sized(&is, sizeof is, config, "mecs_density_config", error));
    TRY(check_config(&is, &has_z, error));
    TRY(check_breaks("t", is.t_breaks, is.t_break_count, error));
    TRY(check_breaks("z", is.z_breaks, is.z_break_count, error));
    REQUIRE(has_z || is.z_break_count == 0, error, "a density of t alone has no breaks in z");
    const mecs_allocator allocator = mecs_choose_allocator(is.allocator);
    mecs_density *made =
        mecs_allocate(&allocator, 1,
                      sizeof *made + (is.t_break_count + is.z_break_count) * sizeof(double), error);
    if (made == NULL)
        return MECS_ERROR_MEMORY;
    is.t_breaks = copy_breaks(made->breaks, is.t_breaks, is.t_break_count);
    is.z_breaks = copy_breaks(made->breaks + is.t_break_count, is.z_breaks, is.z_break_count);
    made->is = is;
    made->allocator = allocator;
    made->has_z = has_z;
    *density = made;
    return MECS_OK;
}

void mecs_density_destroy(mecs_density *density) {
    if (density != NULL)
        mecs_release(&density->allocator, density);
}

mecs_status mecs_check_values(int code, const char *name, size_t count, const double *x,
                              const double *values, mecs_error *error) {
    TRY(callback_status(code, name, error));
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return FAIL(error, MECS_ERROR_CALLBACK, "the %s callback gave %g at %g", name,
                        values[i], x[i]);
    return MECS_OK;
}

mecs_status mecs_call_density(const mecs_density *density, size_t count, const double *t,
                              const double *z, double *f, mecs_error *error) {
    const mecs_density_config *is = &density->is;
    if (is->value == NULL)
        for (size_t i = 0; i < count; i++)
            f[i] = is->point(is->user, t[i], z[i]);
    else if (count > 0)
        TRY(callback_status(is->value(is->user, count, t, z, f), "density", error));
    return MECS_OK;
}

mecs_status mecs_check_density(size_t count, const double *t, const double *z, const double *f,
                               mecs_error *error) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(f[i]))
            return FAIL(error, MECS_ERROR_CALLBACK, "the density is %g at t = %g, z = %g", f[i],
                        t[i], z[i]);
    return MECS_OK;
}

mecs_status mecs_density_values(const mecs_density *density, size_t count, const double *t,
                                const double *z, double *f, mecs_error *error) {
    TRY(mecs_call_density(density, count, t, z, f, error));
    return mecs_check_density(count, t, z, f, error);
}

mecs_status mecs_density_along_z(void *context, size_t count, const double *z, double *f,
                                 double *noise) {
    const density_at_t *line = context;
    double t[QUADRATURE_POINTS];
    for (size_t i = 0; i < count; i++) {
        t[i] = line->t;
        noise[i] = 0;
    }
    *line->evaluations += count;
    if (*line->evaluations > most_evaluations)
        return FAIL(line->error, MECS_ERROR_LIMIT,
                    "the density is not resolved after the limit of %g evaluations",
                    (double)most_evaluations);
    return mecs_density_values(line->density, count, t, z, f, line->error);
}

mecs_status mecs_density_limits(const mecs_density *density, size_t count, const double *t,
                                double *z_min, double *z_max, mecs_error *error) {
    const mecs_density_config *is = &density->is;
    for (size_t i = 0; i < count; i++) {
        z_min[i] = is->z_min;
        z_max[i] = is->z_max;
    }
    if (is->limits == NULL || count == 0)
        return MECS_OK;
    const int code = is->limits(is->user, count, t, z_min, z_max);
    TRY(mecs_check_values(code, "limits", count, t, z_min, error));
    return mecs_check_values(code, "limits", count, t, z_max, error);
}
