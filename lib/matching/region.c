#include "matching/region.h"

#include "qcd/coupling.h"
#include "veto/region_hat.h"

/* For a hat, each edge of the region is moved outward by this factor. That covers the masses
 * between a class's samples. */
static const double slack = 1.25;
/* The edge between the two lines hardly moves with the masses. A soft dead zone is a sliver along
 * it, so any slack there is paid in trials. */
static const double half_slack = 1.02;

/* A mass border needs 2 p.p > M^2 for each of the three pairs of partons. In units of Q^2, or in a
 * scattering of Q^2 / x_p, those are y0, y1, and for the two lines
 *   1 - y0 - y1 - rho0 - rho1 (decay),   1 - y0 (scattering),   1 + y0 + y1 (annihilation). */
unsigned mecs_border_conditions(const mecs_model *model, const born_line *on, const plane_point *p,
                                double q2, double hardness2) {
    const double border2 = square(model->is.border_value);
    if (model->is.border != MECS_BORDER_MASS)
        return model->is.border == MECS_BORDER_REGION ||
                       (model->is.border == MECS_BORDER_PT && hardness2 > border2)
                   ? BEYOND_BORDER
                   : 0;
    const double y0 = on->line == 0 ? p->own : p->other, y1 = on->line == 0 ? p->other : p->own;
    const double least = border2 / q2 * (on->topology == MECS_SCATTERING ? 1 - y1 : 1);
    const double lines = on->topology == MECS_DECAY        ? 1 - y0 - y1 - (on->rho + on->other_rho)
                         : on->topology == MECS_SCATTERING ? 1 - y0
                                                           : 1 + y0 + y1;
    return (unsigned)((y0 > least) | (y1 > least) << 1 | (lines > least) << 2);
}

/* What a point meets, as bits above the border's. */
enum {
    IN_DEAD_ZONE = 1 << 3,
    IN_OWN_HALF = 1 << 4, /* the emitted parton is nearer to this line than to the other */
    DECAY_SHIFT = 5,      /* of the conditions in first_order.h */
    IN_PHASE_SPACE = (LIGHT_ENOUGH | OUTSIDE_CONE) << DECAY_SHIFT
};

/* region = own half, and in phase space, and (in the dead zone or beyond the border). */
static bool is_in_region(unsigned met) {
    return (met & IN_OWN_HALF) != 0 && (met & IN_PHASE_SPACE) == IN_PHASE_SPACE &&
           ((met & IN_DEAD_ZONE) != 0 || (met & BEYOND_BORDER) == BEYOND_BORDER);
}

/* The loosened conditions that a point meets, for a class that reaches up to q2. Sets where to ask
 * for the bound. */
static unsigned conditions(const mecs_model *model, const born_line *on, double q2, double t,
                           double z, double z_bar, plane_point *p) {
    const first_order_map *map = first_order_of(model);
    *p = map->hardness->point(on, t, z, z_bar);
    const unsigned met =
        (in_dead_zone(map, on, t, z, z_bar) ? IN_DEAD_ZONE : 0) |
        (map->hardness->overlap || on->converts || on->alone || p->own < half_slack * p->other
             ? IN_OWN_HALF
             : 0) |
        mecs_border_conditions(model, on, p, slack * q2, t * q2);
    if (on->topology != MECS_DECAY)
        return met | IN_PHASE_SPACE;
    return met | map->hardness->near_decay(on, t, z, z_bar, slack, p) << DECAY_SHIFT;
}

/* One kind of emission from a class of Born configurations. */
typedef struct class_line {
    const context *run;
    const match *of;
    const channel *channel;
    born_line on;
} class_line;

static mecs_status probe(const void *line, size_t sample, const region_points *at, double *value,
                         unsigned *met) {
    const class_line *c = line;
    const born_class *class = c->of->class;
    plane_point points[BLOCK];
    const born_line on = with_masses(c->on, &class->samples[sample]);
    for (size_t i = 0; i < at->count; i++)
        met[i] =
            conditions(c->run->model, &on, class->q2[1], at->t, at->z[i], at->z_bar[i], &points[i]);
    return mecs_ask_bound(c->of->process, &class->samples[sample], &on, at->count, points, value,
                          c->run->error);
}

static mecs_status largest_coupling(const void *line, const double t[2], double *largest) {
    const class_line *c = line;
    const mecs_model *model = c->run->model;
    double mu2[BLOCK] = {0}, alpha[BLOCK], factor = 1;
    const mecs_coupling *coupling =
        coupling_of(model, c->channel, is_incoming(&c->on) ? SPACELIKE : TIMELIKE, &factor);
    const double least = is_incoming(&c->on) ? 1 - first_order_of(model)->scale_drop : 1;
    for (int k = 0; k < 2; k++)
        mu2[k] = coupling_scale2(model, factor, (k == 0 ? least : 1) * t[k] * c->of->class->q2[k]);
    TRY(mecs_coupling_lanes(coupling, 2, mu2, alpha, c->run->error));
    *largest = larger(fabs(alpha[0]), fabs(alpha[1]));
    return MECS_OK;
}

mecs_status mecs_build_hard_hat(const context *run, const match *of, int line, const channel *c,
                                double top, uint64_t key, const hat **made) {
    const double highest =
        of->process->topology == MECS_DECAY ? top : power_above(top, POWER_OF_256);
    /* Conversions to all flavours share a hat, so it reaches to the lowest cutoff of the line. */
    const double cutoff2 = smaller(run->model->cutoff2, of->species[line]->cutoff2);
    const class_line which = {run, of, c, born_line_of(of, line, c)};
    const region_density density = {.probe = probe,
                                    .is_enough = is_in_region,
                                    .coupling = largest_coupling,
                                    .context = &which,
                                    .members = of->class->sample_count,
                                    .log_t = {log(cutoff2 / of->class->q2[1]), log(highest)},
                                    .headroom = run->model->is.headroom};
    hat *h = NULL;
    TRY(mecs_region_hat(&run->allocator, density, &h, run->error));
    TRY(mecs_cache_keep(run->hats, &run->allocator, key, h, run->error));
    *made = h;
    return MECS_OK;
}
