/* Built against a release's headers. It copies a built-in kernel and process into memory that ends
 * in rubbish, and varies a kernel that it names by its address. */
#include <mecs/mecs.h>

#include <stdio.h>
#include <string.h>

int main(void) {
    struct {
        mecs_kernel kernel;
        char after_kernel[256];
        mecs_process process;
        char after_process[256];
    } own;
    memset(&own, 0xff, sizeof own);
    own.kernel = *mecs_qcd_kernel(MECS_GLUON_TO_GLUONS);
    own.process = *mecs_builtin_process(MECS_EE_TO_QUARKS);
    const mecs_kernel *kernel = &own.kernel, *varied = mecs_qcd_kernel(MECS_GLUON_TO_QUARKS);
    const mecs_process *process = &own.process;
    const mecs_variation variation = {.size = sizeof variation,
                                      .kernel = varied,
                                      .value = varied->value},
                         *variations = &variation;
    mecs_model_config config = {.size = sizeof config};
    mecs_model *model = NULL;
    mecs_error error;
    mecs_status status = mecs_model_defaults(MECS_ANGULAR, &config, &error);
    config.kernels = &kernel;
    config.processes = &process;
    config.variations = &variations;
    config.kernel_count = config.process_count = config.variation_count = 1;
    if (status == MECS_OK)
        status = mecs_model_create(&config, &model, &error);
    if (status != MECS_OK)
        (void)fprintf(stderr, "%s\n", error.message);
    mecs_model_destroy(model);
    return status != MECS_OK;
}
