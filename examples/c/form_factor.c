/* The form factor of a density, with its error, and some first emissions. */
#include <mecs/mecs.h>

#include <stdio.h>

static double density(void *user, double t, double z) {
    (void)user;
    return 0.025 * (1 + z * z) / (1 - z) / t;
}

int main(void) {
    const mecs_density_config config = {
        .size = sizeof config, .point = density, .t_min = 1, .t_max = 100, .z_max = 0.99};
    mecs_density *quark = NULL;
    mecs_integral result;
    mecs_error error;
    if (mecs_density_create(&config, &quark, &error) != MECS_OK ||
        mecs_form_factor(quark, 1, 100, 1e-10, &result, &error) != MECS_OK)
        return puts(error.message), 1;
    printf("Delta = %.12f +- %.0e\n", result.form_factor, result.form_factor_error);

    const mecs_density *channels[] = {quark};
    const mecs_sampler_config sampling = {
        .size = sizeof sampling, .channels = channels, .channel_count = 1};
    mecs_sampler *sampler = NULL;
    mecs_status status = mecs_sampler_create(&sampling, &sampler, &error);
    for (uint64_t event = 0; event < 5 && status == MECS_OK; event++) {
        mecs_stream stream = {.event = event};
        mecs_emission first = {.t = 100};
        status = mecs_sampler_next(sampler, 1, &stream, &first, &error);
        if (status == MECS_OK && first.channel != MECS_NO_EMISSION)
            printf("event %d emits at t = %.2f, z = %.3f\n", (int)event, first.t, first.z);
    }
    mecs_sampler_destroy(sampler);
    mecs_density_destroy(quark);
    return status == MECS_OK ? 0 : (puts(error.message), 1);
}
