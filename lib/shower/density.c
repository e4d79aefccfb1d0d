#include "shower/density.h"

#include "qcd/coupling.h"

VECTORISED static void coupling_scales(const mecs_model *model, double factor, size_t count,
                                       const double *restrict pt2, double *restrict mu2) {
    const double least = model->cutoff2;
    for (size_t k = 0; k < whole_vectors(count); k++)
        mu2[k] = scaled_pt2(factor, pt2[k], least);
}

enum {
    Z,
    Z_BAR,
    PT2,
    MASS_TERM,
    RESULT,
    SCALE
};

static void sort_trials(block *b, size_t kernels, sorted *order) {
    uint8_t group[BLOCK];
    memset(order->end, 0, sizeof order->end);

    for (size_t k = 0; k < b->count; k++) {
        const size_t kernel = b->channel[k]->kernel;
        group[k] = (uint8_t)(b->weight[k] != 0 ? kernel : kernels);
        order->end[group[k] + 1]++;
    }
    for (size_t g = 1; g <= kernels; g++)
        order->end[g] = (uint8_t)(order->end[g] + order->end[g - 1]);
    for (size_t k = 0; k < b->count; k++) {
        const size_t i = order->end[group[k]]++;
        const bool swapped = b->channel[k]->swapped;
        order->trial[i] = (uint8_t)k;
        b->work[swapped ? Z_BAR : Z][i] = b->z[k];
        b->work[swapped ? Z : Z_BAR][i] = b->z_bar[k];
        b->work[PT2][i] = b->pt2[k];
        b->work[MASS_TERM][i] = b->mass_term[k];
        b->work[RESULT][i] = 0;
    }
}

static mecs_status own_coupling(mecs_shower *s, const mecs_coupling *coupling,
                                const uint8_t *trials, size_t count, double *alpha) {
    double *mu2 = s->block.work[SCALE], values[BLOCK];
    for (size_t i = 0; i < count; i++)
        mu2[i] = coupling_scale2(s->model, 1, s->block.scale2[trials[i]]);
    TRY(mecs_coupling_lanes(coupling, count, mu2, values, s->error));
    for (size_t i = 0; i < count; i++)
        alpha[trials[i]] = values[i];
    return MECS_OK;
}

mecs_status mecs_trial_densities(mecs_shower *s, const rule *r, evolution way,
                                 const variation *varied, double *alpha, double *value) {
    const mecs_model *model = s->model;
    block *b = &s->block;
    const double factor = model->is.scale_factor * (varied != NULL ? varied->is.scale_factor : 1);
    coupling_scales(model, factor, b->count, b->scale2, b->work[SCALE]);
    TRY(mecs_coupling_lanes(model->strong[way], b->count, b->work[SCALE], alpha, s->error));
    if (r->kind == MECS_HARD) {
        memset(value, 0, b->count * sizeof *value);
        return MECS_OK;
    }
    sorted *order = &b->order;
    sort_trials(b, model->kernel_count, order);
    for (size_t g = 0, first = 0; g < model->kernel_count; first = order->end[g++]) {
        const mecs_splittings at = {order->end[g] - first, b->work[Z] + first,
                                    b->work[Z_BAR] + first, b->work[PT2] + first,
                                    b->work[MASS_TERM] + first};
        if (at.count == 0)
            continue;
        const mecs_kernel *kernel = &model->kernels[g];
        const bool replaced = varied != NULL && varied->kernel == g;
        const mecs_kernel_fn function = replaced ? varied->is.value : kernel->value;
        TRY(callback_status(
            function(replaced ? varied->is.user : kernel->user, &at, b->work[RESULT] + first),
            "kernel", s->error));
        if (kernel->coupling != NULL)
            TRY(own_coupling(s, kernel->coupling, order->trial + first, at.count, alpha));
    }
    for (size_t i = 0; i < b->count; i++) {
        const size_t k = order->trial[i];
        value[k] = b->work[RESULT][i] * b->channel[k]->factor;
        if (!isfinite(value[k]))
            return FAIL(s->error, MECS_ERROR_CALLBACK, "the kernel of %d is %g at t = %g, z = %g",
                        b->leg[k]->id, value[k], b->t[k], b->z[k]);
    }
    return MECS_OK;
}

/* The matrix element stands in for any kernel, so only the coupling varies a corrected trial. */
mecs_status mecs_vary_weights(mecs_shower *s, const rule *r, evolution way) {
    const block *b = &s->block;
    for (size_t v = 0; v < s->model->is.variation_count; v++) {
        double alpha[BLOCK], value[BLOCK];
        TRY(mecs_trial_densities(s, r, way, &s->model->variations[v], alpha, value));
        for (size_t k = 0; k < b->count; k++) {
            if (b->ratio[k] == 0)
                continue;
            const double ratio = b->ratio[k] * alpha[k] / b->alpha[k] *
                                 (b->corrected[k] ? 1 : value[k] / b->value[k]);
            TRY(mecs_allow_weight(ratio, MECS_VETO_WEIGHTED, "a variation", b->t[k], b->z[k],
                                  s->error));
            s->weights[system_of(s, b->leg[k])->slot * s->weight_count + 1 + v] *=
                veto_weight(ratio, b->chance[k], b->proposals.u[k] < b->chance[k]);
        }
    }
    return MECS_OK;
}
