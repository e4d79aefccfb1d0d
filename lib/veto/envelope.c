#include "veto/envelope.h"

static const double host_rounding = 1e-9; /* in a host's integral and its inverse */

/* f at points whose z lies strictly within its limits, and 0 elsewhere. */
static mecs_status values_inside(const mecs_density *d, size_t count, const double *t,
                                 const double *z, const double *z_min, const double *z_max,
                                 double *f, mecs_error *error) {
    double t_in[BLOCK], z_in[BLOCK], f_in[BLOCK];
    size_t where[BLOCK], inside = 0;
    for (size_t i = 0; i < count; i++) {
        f[i] = 0;
        t_in[inside] = t[i];
        z_in[inside] = z[i];
        where[inside] = i;
        inside += !d->has_z || (z[i] > z_min[i] && z[i] < z_max[i]);
    }
    if (inside > 0)
        TRY(mecs_density_values(d, inside, t_in, z_in, f_in, error));
    for (size_t k = 0; k < inside; k++)
        f[where[k]] = f_in[k];
    return MECS_OK;
}

mecs_status mecs_envelope_build(const mecs_allocator *allocator, const mecs_density *density,
                                envelope *made, mecs_error *error) {
    *made = (envelope){.density = density};
    return density->is.overestimate != NULL
               ? MECS_OK
               : mecs_build_staircase(&made->built, allocator, density, error);
}

static mecs_status trials_from_staircase(const envelope *e, size_t lanes, bool anywhere,
                                         envelope_trials *trials, mecs_error *error) {
    const mecs_density *d = e->density;
    proposals *p = &trials->proposals;
    double z_min[BLOCK], z_max[BLOCK], jacobian = 0;
    mecs_climb_down(&e->built, p, lanes, anywhere);
    for (size_t k = 0; k < p->count; k++) {
        trials->t[k] = smaller(axis_at_logit(&e->built.t, p->s[k], &jacobian), p->from[p->lane[k]]);
        p->height[k] /= jacobian;
    }
    TRY(mecs_density_limits(d, p->count, trials->t, z_min, z_max, error));
    for (size_t k = 0; k < p->count; k++) {
        const axis z = linear_axis(z_min[k], z_max[k]);
        trials->z[k] = 0;
        if (d->has_z && z.range > 0) {
            trials->z[k] = axis_at_logit(&z, p->y[k], &jacobian);
            p->height[k] /= jacobian;
        }
    }
    TRY(values_inside(d, p->count, trials->t, trials->z, z_min, z_max, trials->ratio, error));
    for (size_t k = 0; k < p->count; k++)
        trials->ratio[k] /= p->height[k];
    return MECS_OK;
}

/* Sets the lanes that have a trial, and in `s` their values of the host's integral G. */
static mecs_status step_integral(const mecs_density_config *is, size_t lanes, bool anywhere,
                                 proposals *p, mecs_error *error) {
    double bottom = 0;
    TRY(mecs_check_values(is->integral(is->user, 1, &is->t_min, &bottom), "integral", 1, &is->t_min,
                          &bottom, error));
    TRY(mecs_check_values(is->integral(is->user, lanes, p->from, p->area), "integral", lanes,
                          p->from, p->area, error));
    p->count = 0;
    for (uint32_t i = 0; i < lanes; i++) {
        const double u = p->draws.u[0][i], top = p->area[i];
        if (top < bottom - host_rounding * fabs(bottom))
            return FAIL(error, MECS_ERROR_CALLBACK,
                        "the integral falls from %g at t_min to %g at t = %g, but must rise",
                        bottom, top, p->from[i]);
        const double g = anywhere ? bottom + u * (top - bottom) : top + log(u) / p->enhancement[i];
        if (g <= bottom)
            continue;
        p->s[p->count] = g;
        p->y[p->count] = p->draws.u[2][i];
        p->u[p->count] = p->draws.u[3][i];
        p->lane[p->count++] = i;
    }
    return MECS_OK;
}

static mecs_status trials_from_host(const mecs_density *d, size_t lanes, bool anywhere,
                                    envelope_trials *trials, mecs_error *error) {
    const mecs_density_config *is = &d->is;
    proposals *p = &trials->proposals;
    double *t = trials->t, *z = trials->z, z_min[BLOCK], z_max[BLOCK];
    TRY(step_integral(is, lanes, anywhere, p, error));
    const size_t n = p->count;
    if (n == 0)
        return MECS_OK;
    TRY(mecs_check_values(is->inverse(is->user, n, p->s, t), "inverse", n, p->s, t, error));
    for (size_t k = 0; k < n; k++) {
        const double from = p->from[p->lane[k]],
                     slack = host_rounding * (fabs(from) + fabs(is->t_min));
        if (t[k] > from + slack || t[k] < is->t_min - slack)
            return FAIL(error, MECS_ERROR_CALLBACK,
                        "the inverse gave t = %g, outside %g to %g: it disagrees with the integral",
                        t[k], is->t_min, from);
        t[k] = clamp(t[k], is->t_min, from);
        z[k] = 0;
    }
    if (d->has_z)
        TRY(mecs_check_values(is->draw_z(is->user, n, t, p->y, z), "draw_z", n, t, z, error));
    TRY(mecs_check_values(is->overestimate(is->user, n, t, z, p->height), "overestimate", n, t,
                          p->height, error));
    TRY(mecs_density_limits(d, n, t, z_min, z_max, error));
    TRY(values_inside(d, n, t, z, z_min, z_max, trials->ratio, error));
    for (size_t k = 0; k < n; k++) {
        if (p->height[k] <= 0)
            return FAIL(error, MECS_ERROR_CALLBACK,
                        "the overestimate is %g at t = %g, z = %g, but must be above 0",
                        p->height[k], t[k], z[k]);
        trials->ratio[k] /= p->height[k] * p->enhancement[p->lane[k]];
    }
    return MECS_OK;
}

mecs_status mecs_envelope_trials(const envelope *e, size_t lanes, bool anywhere,
                                 envelope_trials *trials, mecs_error *error) {
    return e->density->is.overestimate == NULL
               ? trials_from_staircase(e, lanes, anywhere, trials, error)
               : trials_from_host(e->density, lanes, anywhere, trials, error);
}
