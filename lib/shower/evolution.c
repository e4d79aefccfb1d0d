/* Gives veto/ the factors of an evolution's density, from which it builds a hat. */
#include "shower/evolution.h"

#include "qcd/coupling.h"
#include "shower/model/kinematics.h"
#include "veto/splitting_hat.h"

typedef struct evolving_class {
    const context *run;
    const evolution *evolution;
    const leg_class *of;
    direction way;
} evolving_class;

static void range_of_class(const void *class, uint32_t which, const double t[2], double y[2]) {
    const evolving_class *c = class;
    c->evolution->range(c->run->model, c->of, t, y);
    if (c->of->species->channels[c->way][which].twins && c->evolution->harder_twin_leads)
        y[0] = larger(y[0], 0);
}

/* Raises the bound to the kernel at these points, where that has the sign of the massless one. */
static mecs_status raise_to_kernel(const mecs_kernel *kernel, const mecs_splittings *at,
                                   const double *massless, double *values, double *bound,
                                   mecs_error *error) {
    TRY(callback_status(kernel->value(kernel->user, at, values), "kernel", error));
    for (size_t i = 0; i < at->count; i++) {
        if (!isfinite(values[i]))
            return FAIL(error, MECS_ERROR_CALLBACK, "the kernel %d -> %d %d is %g at z = %g",
                        kernel->parent, kernel->daughters[0], kernel->daughters[1], values[i],
                        at->z[i]);
        bound[i] = larger(massless[i] < 0 ? -values[i] : values[i], bound[i]);
    }
    return MECS_OK;
}

/* A kernel is linear in its mass terms, so their extremes bound it. `at` is without masses. */
static mecs_status bound_kernel(const mecs_kernel *kernel, const channel *via, mecs_splittings at,
                                const double *mass_term, double *bound, mecs_error *error) {
    const double *no_mass = at.mass_term;
    double massless[ROW_CORNERS], massive[ROW_CORNERS];
    memset(bound, 0, ROW_CORNERS * sizeof *bound);
    for (int corner = 0; corner < (emitted_mass2(via) > 0 ? 4 : 2); corner++) {
        at.mass_term = corner % 2 == 0 ? no_mass : mass_term;
        at.emitted_mass_term = corner < 2 ? no_mass : via->swapped ? at.z : at.z_bar;
        TRY(raise_to_kernel(kernel, &at, massless, corner == 0 ? massless : massive, bound, error));
    }
    return MECS_OK;
}

static mecs_status factors_of_class(const void *class, uint32_t which, const row_corners *at,
                                    splitting_factors *f) {
    const evolving_class *c = class;
    const mecs_model *model = c->run->model;
    const channel *via = &c->of->species->channels[c->way][which];
    const mecs_kernel *kernel = &model->kernels[via->kernel];
    double scale_factor = 1;
    const mecs_coupling *coupling = coupling_of(model, via, c->way, &scale_factor);
    trial_bounds bounds[ROW_CORNERS];
    double mu2[BLOCK] = {0}, pt2[ROW_CORNERS], mass_term[ROW_CORNERS];
    bool open = false;
    for (size_t edge = 0; edge < 2; edge++)
        c->evolution->bound(model, c->of, via,
                            &(points_at_t){at->t[edge], EDGE_CORNERS, at->z, at->z_bar},
                            bounds + edge * EDGE_CORNERS);
    for (size_t i = 0; i < ROW_CORNERS; i++) {
        mu2[i] = coupling_scale2(model, scale_factor, bounds[i].scale2);
        pt2[i] = larger(bounds[i].scale2, via->cutoff2);
        mass_term[i] = bounds[i].mass_term;
        f->weight[i] = bounds[i].weight / bounds[i].falling;
        f->open[i] = bounds[i].open;
        open |= bounds[i].open;
    }
    open &= (c->of->kind >> via->partners & 1) == 0;
    f->constant = open ? fabs(via->factor) : 0;
    if (!open)
        return MECS_OK;
    TRY(mecs_coupling_lanes(coupling, ROW_CORNERS, mu2, f->coupling, c->run->error));
    for (size_t i = 0; i < ROW_CORNERS; i++)
        f->coupling[i] = fabs(f->coupling[i]) * bounds[i].falling;
    return bound_kernel(kernel, via, splittings_of(via, ROW_CORNERS, at->z, at->z_bar, pt2),
                        mass_term, f->kernel, c->run->error);
}

mecs_status mecs_build_hat(const context *run, const evolution *e, const leg_class *of,
                           uint64_t key, const hat **made) {
    const evolving_class class = {run, e, of, e->kind == MECS_SPACELIKE ? SPACELIKE : TIMELIKE};
    const splitting_density density = {.range = range_of_class,
                                       .factors = factors_of_class,
                                       .context = &class,
                                       .t = {of->t[0], of->t[1]},
                                       /* A parton density must have its extremes on the corners. */
                                       .row_step =
                                           e->has_fine_hats ? PDF_ROW_STEP / 2 : PDF_ROW_STEP,
                                       .headroom = run->model->is.headroom,
                                       .channels = of->species->count[class.way],
                                       .pieces = e->has_fine_hats ? 2 : 1};
    hat *h = NULL;
    TRY(mecs_splitting_hat(&run->allocator, density, &h, run->error));
    TRY(mecs_cache_keep(run->hats, &run->allocator, key, h, run->error));
    *made = h;
    return MECS_OK;
}
