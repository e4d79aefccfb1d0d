#include "shower/trials.h"

#include "qcd/coupling.h"
#include "shower/model/kinematics.h"

VECTORISED static void coupling_scales(const mecs_model *model, double factor, size_t count,
                                       const double *restrict pt2, double *restrict mu2) {
    const double least = model->cutoff2;
    for (size_t k = 0; k < whole_vectors(count); k++)
        mu2[k] = scaled_pt2(factor, pt2[k], least);
}

mecs_status mecs_trial_couplings(const context *run, const trials *t, direction way,
                                 const variation *varied, kernel_calls *scratch, double *alpha) {
    const mecs_model *model = run->model;
    const double factor = model->is.scale_factor * (varied != NULL ? varied->is.scale_factor : 1);
    coupling_scales(model, factor, t->count, t->scale2, scratch->mu2);
    return mecs_coupling_lanes(model->strong[way], t->count, scratch->mu2, alpha, run->error);
}

/* A counting sort. Trials outside phase space come last, and no kernel sees them. */
static void sort_trials(const trials *t, size_t kernels, kernel_calls *calls) {
    uint8_t group[BLOCK];
    memset(calls->end, 0, sizeof calls->end);
    for (size_t k = 0; k < t->count; k++) {
        const size_t kernel = t->channel[k]->kernel;
        group[k] = (uint8_t)(t->weight[k] != 0 ? kernel : kernels);
        calls->end[group[k] + 1]++;
    }
    for (size_t g = 1; g <= kernels; g++)
        calls->end[g] = (uint8_t)(calls->end[g] + calls->end[g - 1]);
    for (size_t k = 0; k < t->count; k++) {
        const size_t i = calls->end[group[k]]++;
        const bool swapped = t->channel[k]->swapped;
        calls->trial[i] = (uint8_t)k;
        (swapped ? calls->z_bar : calls->z)[i] = t->z[k];
        (swapped ? calls->z : calls->z_bar)[i] = t->z_bar[k];
        calls->pt2[i] = t->pt2[k];
        calls->mass_term[i] = t->mass_term[k];
        calls->value[i] = 0;
    }
}

/* No scale factor acts on a kernel's own coupling. */
static mecs_status own_coupling(const context *run, const mecs_coupling *coupling, const trials *t,
                                const uint8_t *which, size_t count, double *mu2, double *alpha) {
    double values[BLOCK];
    for (size_t i = 0; i < count; i++)
        mu2[i] = coupling_scale2(run->model, 1, t->scale2[which[i]]);
    TRY(mecs_coupling_lanes(coupling, count, mu2, values, run->error));
    for (size_t i = 0; i < count; i++)
        alpha[which[i]] = values[i];
    return MECS_OK;
}

mecs_status mecs_own_couplings(const context *run, const trials *t, kernel_calls *scratch,
                               double *alpha) {
    for (size_t k = 0; k < t->count; k++)
        if (t->channel[k]->role == EMITS_PHOTON) {
            const mecs_coupling *own = run->model->kernels[t->channel[k]->kernel].coupling;
            if (own != NULL)
                TRY(own_coupling(run, own, t, &(uint8_t){(uint8_t)k}, 1, scratch->mu2, alpha));
        }
    return MECS_OK;
}

mecs_status mecs_trial_kernels(const context *run, const trials *t, const variation *varied,
                               kernel_calls *scratch, double *alpha, double *value) {
    const mecs_model *model = run->model;
    sort_trials(t, model->kernel_count, scratch);
    for (size_t g = 0, first = 0; g < model->kernel_count; first = scratch->end[g++]) {
        const mecs_splittings at = {scratch->end[g] - first,    scratch->z + first,
                                    scratch->z_bar + first,     scratch->pt2 + first,
                                    scratch->mass_term + first, scratch->emitted_term + first};
        if (at.count == 0)
            continue;
        const mecs_kernel *kernel = &model->kernels[g];
        for (size_t i = first; i < scratch->end[g] && model->has_massive_kernel; i++) {
            const size_t k = scratch->trial[i];
            const double mass2 = emitted_mass2(t->channel[k]);
            scratch->emitted_term[i] = mass2 > 0 ? mass2 / t->offshell[k] : 0;
        }
        const bool replaced = varied != NULL && varied->kernel == g;
        const mecs_kernel_fn function = replaced ? varied->is.value : kernel->value;
        TRY(callback_status(
            function(replaced ? varied->is.user : kernel->user, &at, scratch->value + first),
            "kernel", run->error));
        if (kernel->coupling != NULL)
            TRY(own_coupling(run, kernel->coupling, t, scratch->trial + first, at.count,
                             scratch->mu2, alpha));
    }
    for (size_t i = 0; i < t->count; i++) {
        const size_t k = scratch->trial[i];
        value[k] = scratch->value[i] * t->channel[k]->factor;
        if (!isfinite(value[k]))
            return FAIL(run->error, MECS_ERROR_CALLBACK, "the kernel of %d is %g at t = %g, z = %g",
                        t->leg[k]->id, value[k], t->t[k], t->z[k]);
    }
    return MECS_OK;
}
