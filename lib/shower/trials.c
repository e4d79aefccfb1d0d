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

/* Calls the kernel for one list, and sets its trials' values. */
static mecs_status call_kernel(const context *run, const trials *t, const variation *varied,
                               size_t list, kernel_calls *restrict scratch, double *alpha,
                               double *restrict value) {
    const size_t index = list / 2, count = scratch->count[list];
    const mecs_kernel *kernel = &run->model->kernels[index];
    const uint8_t *which = scratch->trial[list];
    for (size_t i = 0; i < count; i++) {
        const size_t k = which[i];
        scratch->z[i] = t->z[k];
        scratch->z_bar[i] = t->z_bar[k];
        scratch->pt2[i] = t->pt2[k];
        scratch->mass_term[i] = t->mass_term[k];
        scratch->value[i] = 0;
    }
    for (size_t i = 0; i < count && run->model->has_massive_kernel; i++) {
        const double mass2 = emitted_mass2(t->channel[which[i]]);
        scratch->emitted_term[i] = mass2 > 0 ? mass2 / t->offshell[which[i]] : 0;
    }
    const bool swapped = list % 2 != 0, replaced = varied != NULL && varied->kernel == index;
    const mecs_splittings at = {count,
                                swapped ? scratch->z_bar : scratch->z,
                                swapped ? scratch->z : scratch->z_bar,
                                scratch->pt2,
                                scratch->mass_term,
                                scratch->emitted_term};
    const mecs_kernel_fn function = replaced ? varied->is.value : kernel->value;
    TRY(callback_status(function(replaced ? varied->is.user : kernel->user, &at, scratch->value),
                        "kernel", run->error));
    for (size_t i = 0; i < count; i++) {
        const size_t k = which[i];
        value[k] = scratch->value[i] * t->channel[k]->factor;
        if (!isfinite(value[k]))
            return FAIL(run->error, MECS_ERROR_CALLBACK, "the kernel of %d is %g at t = %g, z = %g",
                        t->leg[k]->id, value[k], t->t[k], t->z[k]);
    }
    return kernel->coupling != NULL
               ? own_coupling(run, kernel->coupling, t, which, count, scratch->mu2, alpha)
               : MECS_OK;
}

/* Trials outside phase space go to the last list, and no kernel sees them. */
mecs_status mecs_trial_kernels(const context *run, const trials *t, const variation *varied,
                               kernel_calls *scratch, double *alpha, double *value) {
    const size_t lists = 2 * run->model->kernel_count, count = t->count;
    for (size_t list = 0; list <= lists; list++)
        scratch->count[list] = 0;
    for (size_t k = 0; k < count; k++) {
        const size_t own = t->channel[k]->kernel_list,
                     list = bits_of(t->weight[k]) << 1 != 0 ? own : lists;
        scratch->trial[list][scratch->count[list]++] = (uint8_t)k;
        value[k] = 0;
    }
    for (size_t list = 0; list < lists; list++)
        if (scratch->count[list] > 0)
            TRY(call_kernel(run, t, varied, list, scratch, alpha, value));
    return MECS_OK;
}
