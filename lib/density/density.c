#include "density/values.h"

#include "base/memory.h"

#include <math.h>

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

mecs_status mecs_density_create(const mecs_density_config *config, mecs_density **density,
                                mecs_error *error) {
    REQUIRE(density != NULL, error, "there is no place for the new density");
    *density = NULL;
    mecs_density made;
    TRY(mecs_copy_sized(&made.is, sizeof made.is, config, "mecs_density_config", error));
    TRY(check_config(&made.is, &made.has_z, error));
    made.allocator = mecs_choose_allocator(made.is.allocator);
    TRY(ALLOCATE(&made.allocator, *density, 1, error));
    **density = made;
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

mecs_status mecs_density_values(const mecs_density *density, size_t count, const double *t,
                                const double *z, double *f, mecs_error *error) {
    const mecs_density_config *is = &density->is;
    if (is->value == NULL)
        for (size_t i = 0; i < count; i++)
            f[i] = is->point(is->user, t[i], z[i]);
    else if (count > 0)
        TRY(callback_status(is->value(is->user, count, t, z, f), "density", error));
    for (size_t i = 0; i < count; i++)
        if (!isfinite(f[i]))
            return FAIL(error, MECS_ERROR_CALLBACK, "the density is %g at t = %g, z = %g", f[i],
                        t[i], z[i]);
    return MECS_OK;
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
