/* A built hat has s = ln t if t is positive, and otherwise t. Its y is the logit of z's place
 * between its limits, so that the ends are resolved and no limit cuts through a cell. */
#include "veto/envelope.h"

enum {
    ROWS = 128,
    CELL_BITS = 8,
    CELLS = 1 << CELL_BITS
};
static const double widest_y = 34; /* within 2e-15 of a limit, as near as a double gets to 1 */
/* Factors on a cell's largest value, for a peak between its points or at a cut within it. */
static const double margin = 1.05, cut_margin = 2;
static const double floor_share = 0.01;   /* of a row's mean height; it costs 1% more trials */
static const double host_rounding = 1e-9; /* in a host's integral and its inverse */

static double s_of(const mecs_density *d, double t) {
    return d->is.t_min > 0 ? log(t) : t;
}

static double t_of(const mecs_density *d, double s) {
    const double low = nextafter(d->is.t_min, d->is.t_max),
                 high = nextafter(d->is.t_max, d->is.t_min);
    return clamp(d->is.t_min > 0 ? exp(s) : s, low, high);
}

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

/* The density per ds dy. */
static mecs_status hat_density(const mecs_density *d, size_t count, const double *t,
                               const double *y, double *z, double *f, mecs_error *error) {
    double z_min[BLOCK], z_max[BLOCK], jacobian[BLOCK];
    TRY(mecs_density_limits(d, count, t, z_min, z_max, error));
    for (size_t i = 0; i < count; i++) {
        const double width = z_max[i] - z_min[i];
        double w = 0, w_bar = 0;
        from_logit(y[i], &w, &w_bar);
        z[i] = w < 0.5 ? z_min[i] + w * width : z_max[i] - w_bar * width;
        if (width > 0) /* rounding must not put it on a limit */
            z[i] = clamp(z[i], nextafter(z_min[i], z_max[i]), nextafter(z_max[i], z_min[i]));
        jacobian[i] = (d->has_z ? width * w * w_bar : 1) * (d->is.t_min > 0 ? t[i] : 1);
    }
    TRY(values_inside(d, count, t, z, z_min, z_max, f, error));
    for (size_t i = 0; i < count; i++)
        f[i] *= jacobian[i];
    return MECS_OK;
}

typedef struct builder {
    const mecs_density *density;
    mecs_error *error;
    double blind; /* the least mean height of a row */
    double sum;   /* of the mean heights so far */
} builder;

static mecs_status probe_edge(const builder *b, double s, size_t nodes, double *size) {
    for (size_t first = 0; first < nodes; first += BLOCK) {
        const size_t count = block_of(nodes - first);
        double t[BLOCK], y[BLOCK], z[BLOCK];
        for (size_t i = 0; i < count; i++) {
            t[i] = t_of(b->density, s);
            y[i] = widest_y * (2. * (double)(first + i) / CELLS - 1);
        }
        TRY(hat_density(b->density, count, t, y, z, size + first, b->error));
    }
    for (size_t i = 0; i < nodes; i++)
        size[i] = fabs(size[i]);
    return MECS_OK;
}

static mecs_status fill_row(void *context, const double s[2], double y[2], double *heights) {
    builder *b = context;
    const size_t cells = b->density->has_z ? CELLS : 1;
    double edge[3][CELLS + 1], mean = 0;
    for (int k = 0; k < 3; k++)
        TRY(probe_edge(b, s[0] + (s[1] - s[0]) * k / 2, cells + 1, edge[k]));
    y[0] = b->density->has_z ? -widest_y : 0;
    y[1] = b->density->has_z ? widest_y : 1;
    for (size_t i = 0; i < cells; i++) {
        const double top =
            larger(largest_corner(edge[0], edge[1], i), largest_corner(edge[1], edge[2], i));
        /* Where the density is cut off within the cell, it may peak at the cut. */
        const bool cut = edge[0][i] * edge[0][i + 1] == 0 || edge[2][i] * edge[2][i + 1] == 0;
        heights[i] = (cut ? cut_margin : margin) * top;
        mean += heights[i] / (double)cells;
    }
    b->sum += mean;
    /* No cell is left empty: a peak that the grid missed is then met, and reported. */
    for (size_t i = 0; i < cells; i++)
        heights[i] = larger(heights[i], floor_share * larger(mean, b->blind));
    return MECS_OK;
}

mecs_status mecs_envelope_build(const mecs_allocator *allocator, const mecs_density *density,
                                envelope *made, mecs_error *error) {
    *made = (envelope){density, NULL};
    if (density->is.overestimate != NULL)
        return MECS_OK;
    const double low = s_of(density, density->is.t_min), high = s_of(density, density->is.t_max);
    const hat_shape shape = {low, (high - low) / ROWS, ROWS, 1, density->has_z ? CELL_BITS : 0};
    builder b = {density, error, 0, 0};
    for (int r = 0; r < ROWS; r += 8) {
        double y[2], heights[CELLS];
        TRY(fill_row(&b, (double[2]){low + r * shape.s_step, low + (r + 1) * shape.s_step}, y,
                     heights));
    }
    b.blind = b.sum > 0 ? b.sum * 8 / ROWS : 1 / ((high - low) * widest_y);
    return mecs_hat_create(allocator, shape, fill_row, &b, &made->hat, error);
}

static mecs_status trials_from_hat(const envelope *e, size_t lanes, bool anywhere,
                                   envelope_trials *trials, mecs_error *error) {
    proposals *p = &trials->proposals;
    double start[BLOCK];
    for (size_t i = 0; i < lanes; i++) {
        p->hat[i] = e->hat;
        start[i] = p->from[i];
        p->from[i] = s_of(e->density, start[i]);
    }
    (anywhere ? mecs_propose_anywhere : mecs_propose)(p, lanes);
    for (size_t k = 0; k < p->count; k++)
        trials->t[k] = smaller(t_of(e->density, p->s[k]), start[p->lane[k]]);
    TRY(hat_density(e->density, p->count, trials->t, p->y, trials->z, trials->ratio, error));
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
    return e->hat != NULL ? trials_from_hat(e, lanes, anywhere, trials, error)
                          : trials_from_host(e->density, lanes, anywhere, trials, error);
}
