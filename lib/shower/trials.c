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

static mecs_status check_kernel(const context *run, const trials *t, const kernel_list *list,
                                const double *value) {
    for (const uint8_t *k = list->trial; k < list->trial + list->count; k++)
        if (!isfinite(value[*k]))
            return FAIL(run->error, MECS_ERROR_CALLBACK, "the kernel of %d is %g at t = %g, z = %g",
                        t->leg[*k]->id, value[*k], t->t[*k], t->z[*k]);
    return MECS_OK;
}

/* Calls the kernel for one list, and sets its trials' values. */
INLINE mecs_status call_kernel(const context *run, const trials *t, const variation *varied,
                               size_t which, kernel_calls *restrict scratch, double *alpha,
                               double *restrict value) {
    const kernel_list *list = &scratch->lists[which];
    const size_t index = which / 2, count = list->count;
    const mecs_kernel *kernel = &run->model->kernels[index];
    for (size_t i = 0; i < count && run->model->has_massive_kernel; i++) {
        const double mass2 = emitted_mass2(t->channel[list->trial[i]]);
        scratch->emitted_term[i] = mass2 > 0 ? mass2 / t->offshell[list->trial[i]] : 0;
    }
    const bool swapped = which % 2 != 0, replaced = varied != NULL && varied->kernel == index;
    const mecs_splittings at = {count,
                                swapped ? list->z_bar : list->z,
                                swapped ? list->z : list->z_bar,
                                list->pt2,
                                list->mass_term,
                                scratch->emitted_term};
    const mecs_kernel_fn function = replaced ? varied->is.value : kernel->value;
    memset(scratch->value, 0, count * sizeof *scratch->value);
    TRY(callback_status(function(replaced ? varied->is.user : kernel->user, &at, scratch->value),
                        "kernel", run->error));
    double total = 0; /* one test of it finds any value that is not finite */
    for (size_t i = 0; i < count; i++) {
        const size_t k = list->trial[i];
        total += value[k] = scratch->value[i] * t->channel[k]->factor;
    }
    if (SELDOM(!isfinite(total)))
        TRY(check_kernel(run, t, list, value));
    return kernel->coupling != NULL
               ? own_coupling(run, kernel->coupling, t, list->trial, count, scratch->mu2, alpha)
               : MECS_OK;
}

/* Trials outside phase space go to the last list, and no kernel sees them. */
mecs_status mecs_trial_kernels(const context *run, const trials *t, const variation *varied,
                               kernel_calls *scratch, double *alpha, double *value) {
    const size_t closed = kernel_lists(run->model) - 1, count = t->count;
    kernel_list *lists = scratch->lists;
    for (size_t which = 0; which <= closed; which++)
        lists[which].count = 0;
    for (size_t k = 0; k < count; k++) {
        const size_t is_open = bits_of(t->weight[k]) << 1 != 0;
        kernel_list *list = &lists[closed - ((closed - t->channel[k]->kernel_list) & -is_open)];
        const size_t i = list->count++;
        list->z[i] = t->z[k];
        list->z_bar[i] = t->z_bar[k];
        list->pt2[i] = t->pt2[k];
        list->mass_term[i] = t->mass_term[k];
        list->trial[i] = (uint8_t)k;
        value[k] = 0;
    }
    for (size_t which = 0; which < closed; which++)
        if (lists[which].count > 0)
            TRY(call_kernel(run, t, varied, which, scratch, alpha, value));
    return MECS_OK;
}
