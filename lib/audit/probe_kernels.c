/* Probes a model's kernels against the hats that the angular-ordered shower builds from them. */
#include "audit/findings.h"
#include "qcd/coupling.h"
#include "shower/ordering.h"

enum {
    STEPS = 200
};
/* The probe reaches (10 TeV)^2, and at least this many times the squared cutoff. */
static const double highest_t = 1e8, least_range = 1e4;

static const evolution *forward(void) {
    return mecs_find_ordering(MECS_ANGULAR)->evolutions[TIMELIKE];
}

static mecs_status probe_row(audit *a, const mecs_model *model, const leg_class *of, const hat *h,
                             uint32_t index, int step) {
    const channel *c = &of->species->channels[TIMELIKE][index];
    const mecs_kernel *kernel = &model->kernels[c->kernel];
    const double t = of->t[0] * pow(of->t[1] / of->t[0], (step + 0.5) / STEPS);
    double window[2], y[BLOCK], z[BLOCK], z_bar[BLOCK], pt2[BLOCK], mu2[BLOCK], alpha[BLOCK],
        p[BLOCK];
    bool open[BLOCK];
    forward()->range(model, of, (double[2]){t, t}, window);
    window[0] = c->twins ? 0 : window[0];
    for (size_t i = 0; i < BLOCK; i++) {
        y[i] = window[0] + (window[1] - window[0]) * ((double)i + stagger(step)) / BLOCK;
        from_logit(y[i], &z[i], &z_bar[i]);
        trial_bounds o;
        forward()->bound(model, of, c, &(points_at_t){t, 1, &z[i], &z_bar[i]}, &o);
        pt2[i] = o.scale2;
        open[i] = o.open;
        mu2[i] =
            coupling_scale2(model, kernel->coupling != NULL ? 1 : model->is.scale_factor, o.scale2);
    }
    TRY(mecs_coupling_lanes(kernel->coupling != NULL ? kernel->coupling : model->strong[TIMELIKE],
                            BLOCK, mu2, alpha, a->error));
    const mecs_splittings at = splittings_of(c, BLOCK, z, z_bar, pt2);
    TRY(callback_status(kernel->value(kernel->user, &at, p), "kernel", a->error));
    for (size_t i = 0; i < BLOCK; i++) {
        const double density = fabs(alpha[i] * c->factor * p[i]) * z[i] * z_bar[i] / (2 * PI);
        const double ratio = density / hat_height(h, index, log(t), y[i]);
        if (open[i] && density != 0 && !(ratio <= 1))
            mecs_report(a, MECS_FAULT_EXCEEDED, isnan(ratio) ? HUGE_VAL : ratio, ratio,
                        "a kernel needs `headroom`: over its overestimate it is", "t, z", t,
                        at.z[i]);
    }
    return MECS_OK;
}

static mecs_status probe_species(audit *a, const context *run, const species *of, cache *hats) {
    const mecs_model *model = run->model;
    const leg_class class = {
        .species = of, .t = {16 * model->cutoff2, larger(highest_t, least_range * model->cutoff2)}};
    const hat *h = NULL;
    TRY(mecs_build_hat(run, forward(), &class, hats, of->index, &h));
    for (uint32_t c = 0; c < of->count[TIMELIKE]; c++)
        for (int step = 0; step < STEPS; step++)
            TRY(probe_row(a, model, &class, h, c, step));
    return MECS_OK;
}

mecs_status mecs_probe_kernels(audit *a, const context *run) {
    const species *all = run->model->species.at;
    cache hats = {0};
    mecs_status status = MECS_OK;
    for (size_t i = 0; i < run->model->species.count && status == MECS_OK; i++)
        if (all[i].like == i && all[i].count[TIMELIKE] > 0)
            status = probe_species(a, run, &all[i], &hats);
    mecs_cache_free(&hats, &run->allocator);
    return status;
}
