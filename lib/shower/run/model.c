/* The model's handle: its defaults, and its ordering. */
#include "base/traps.h"
#include "qcd/pdf.h"
#include "shower/ordering.h"

/* Fitted to ATLAS's Z p_T by bench/fit.c. */
static const double fitted_intrinsic_kt = 1.2;
/* The cutoff is fitted, and a fitted timelike coupling comes near 2 only there. For incoming
 * partons, the intrinsic k_T stands for all below 1 GeV, so their coupling stops about there. */
static const double ceiling = 2, initial_ceiling = 0.6;

mecs_status mecs_model_defaults(mecs_ordering which, mecs_model_config *config, mecs_error *error) {
    REQUIRE(config != NULL, error, "the mecs_model_config is NULL");
    REQUIRE(config->size > sizeof config->size && config->size <= LARGEST_STRUCT, error,
            "the size of the mecs_model_config is %zu: set it to the struct's sizeof",
            config->size);
    const ordering *fitted = mecs_find_ordering(which);
    REQUIRE(fitted != NULL, error, "%d is no ordering", (int)which);
    const mecs_model_config is = {.size = config->size,
                                  .alpha_s = fitted->alpha_s,
                                  .initial_alpha_s = fitted->initial_alpha_s,
                                  .scale_factor = 1,
                                  .cutoff = fitted->cutoff,
                                  .quark_masses = {CHARM_MASS, BOTTOM_MASS, TOP_MASS},
                                  .intrinsic_kt = fitted_intrinsic_kt,
                                  .headroom = 1,
                                  .ordering = which,
                                  .loops = 2,
                                  .cmw = 1,
                                  .alpha_s_ceiling = ceiling,
                                  .initial_alpha_s_ceiling = initial_ceiling};
    memset(config, 0, is.size);
    memcpy(config, &is, is.size < sizeof is ? is.size : sizeof is);
    return MECS_OK;
}

static mecs_status fill(mecs_model *model, mecs_error *error) {
    model->ordering = mecs_find_ordering(model->is.ordering);
    REQUIRE(model->ordering != NULL, error, "%d is no ordering", (int)model->is.ordering);
    if (model->is.alpha_s_ceiling == 0)
        model->is.alpha_s_ceiling = ceiling;
    if (model->is.initial_alpha_s_ceiling == 0)
        model->is.initial_alpha_s_ceiling = initial_ceiling;
    TRY(mecs_fill_model(model, error));
    REQUIRE(model->is.pdf != NULL || model->is.pdf2 == NULL, error, "`pdf2` needs `pdf` too");
    const mecs_pdf *const sets[PDF_SETS] = {model->is.pdf, model->is.pdf2};
    for (int k = 0; k < PDF_SETS; k++)
        if (sets[k] != NULL)
            model->sets[k] = (pdf_facts){sets[k]->grid.particle, sets[k]->grid.lacks};
    if (model->is.pdf == NULL || model->ordering->evolutions[SPACELIKE] == NULL)
        return MECS_OK;
    return mecs_pdf_tabulate(&model->pdf, &model->allocator, sets, model->cutoff2, error);
}

UNTRAPPED static mecs_status create(const mecs_model_config *config, mecs_model **model,
                                    mecs_error *error) {
    mecs_model_config is;
    TRY(mecs_copy_sized(&is, sizeof is, config, "mecs_model_config", error));
    const mecs_allocator allocator = mecs_choose_allocator(is.allocator);
    mecs_model *made = NULL;
    TRY(ALLOCATE(&allocator, made, 1, error));
    made->allocator = allocator;
    made->is = is;
    const mecs_status status = fill(made, error);
    if (status == MECS_OK)
        *model = made;
    else
        mecs_model_destroy(made);
    return status;
}

mecs_status mecs_model_create(const mecs_model_config *config, mecs_model **model,
                              mecs_error *error) {
    REQUIRE(model != NULL, error, "there is no place for the new model");
    *model = NULL;
    RETURN_UNTRAPPED(create(config, model, error));
}

void mecs_model_destroy(mecs_model *model) {
    if (model == NULL)
        return;
    mecs_coupling_destroy(model->owned[TIMELIKE]);
    mecs_coupling_destroy(model->owned[SPACELIKE]);
    mecs_release(&model->allocator, model->pdf.value);
    mecs_release(&model->allocator, model->species.at);
    mecs_release(&model->allocator, model->channels.at);
    mecs_release(&model->allocator, model);
}
