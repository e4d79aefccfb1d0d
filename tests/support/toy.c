#include "toy.h"

#include "harness.h"

static int value(void *user, size_t count, const double *t, const double *z, double *f) {
    const toy *is = user;
    for (size_t i = 0; i < count; i++)
        f[i] = is->strength * (1 + is->slope * z[i]) / t[i];
    return 0;
}

static int overestimate(void *user, size_t count, const double *t, const double *z, double *g) {
    return value(&(toy){.strength = ((const toy *)user)->height}, count, t, z, g);
}

static int integral(void *user, size_t count, const double *t, double *g) {
    for (size_t i = 0; i < count; i++)
        g[i] = ((const toy *)user)->height * log(t[i]);
    return 0;
}

static int inverse(void *user, size_t count, const double *g, double *t) {
    const toy *is = user;
    for (size_t i = 0; i < count; i++)
        t[i] = exp(g[i] / is->height) * (1 + is->inverse_flaw);
    return 0;
}

static int draw_z(void *user, size_t count, const double *t, const double *u, double *z) {
    (void)t;
    for (size_t i = 0; i < count; i++)
        z[i] = u[i] * (1 + ((const toy *)user)->draw_flaw * (1 - u[i]));
    return 0;
}

mecs_density *toy_density(toy *is) {
    mecs_density_config config = {
        .size = sizeof config, .user = is, .value = value, .t_min = 0.01, .t_max = 1, .z_max = 1};
    if (is->height > 0) {
        config.overestimate = overestimate;
        config.integral = integral;
        config.inverse = inverse;
        config.draw_z = draw_z;
    }
    mecs_density *density = NULL;
    OK(mecs_density_create(&config, &density, &error));
    return density;
}
