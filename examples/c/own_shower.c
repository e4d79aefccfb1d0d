/* A host that keeps its own shower, and takes only the two corrections.
 *
 * Its shower is the two quark lines of e+ e- -> q qbar, in angular order, with Q = 1. It measures
 * the chance of an emission harder than 0.1, and fails unless that is 1 - exp(-first order). The
 * coupling is weak, so that the second order does not show. */
#include <mecs/correction.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    EVENTS = 1000000
};
static const double strength = 0.02 / (2 * 3.14159265358979) * 4 / 3; /* alpha_s C_F / 2 pi */
static const double cutoff = 0.01, hard_enough = 0.1;
static const mecs_random numbers = {.seed = 1};
static mecs_error error;

static void check(mecs_status status) {
    if (status != MECS_OK) {
        puts(error.message);
        exit(1);
    }
}

/* x0^2 + x1^2 for an emission at t = q~^2 and z. */
static double numerator(double t, double z) {
    const double other = 1 - z * (1 - z) * t, own = 1 - other * (1 - z);
    return own * own + other * other;
}

static int matrix_element_over_shower(void *user, size_t count, const mecs_trial *trials,
                                      double *ratio) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        ratio[i] = numerator(trials[i].t, trials[i].z) / (1 + trials[i].z * trials[i].z);
    return 0;
}

/* The matrix element per dh dz, for both lines, where h = z (1 - z) q~ is the hardness. The dead
 * zone is q~ > 1, within the line's own half of the plane. */
static double dead_zone(void *user, double h, double z) {
    (void)user;
    const double t = pow(h / (z * (1 - z)), 2), own = z * (1 - z) * t;
    return t > 1 && own < (1 - own) * (1 - z) ? 2 * strength * numerator(t, z) / (1 - z) * 2 / h
                                              : 0;
}

/* The host's own veto algorithm, for one line. Returns its hardest emission. */
static double shower_line(mecs_correction *correction, mecs_stream *stream) {
    const double rate =
        2 * strength * log(1 / cutoff); /* of 2 / (1 - z), for 1 - z above the cutoff */
    mecs_trial trial = {.t = 1};
    for (;;) {
        double u[3];
        check(mecs_random_draw(&numbers, stream, 3, u, &error));
        trial.t *= pow(u[0], 1 / rate);
        if (trial.t < 16 * cutoff * cutoff)
            return trial.hardest_so_far;
        trial.z = 1 - pow(cutoff, u[1]);
        trial.hardness = trial.z * (1 - trial.z) * sqrt(trial.t);
        if (trial.hardness < cutoff || 2 * u[2] > 1 + trial.z * trial.z)
            continue;
        check(mecs_correction_soft(correction, 1, stream, &trial, &error));
        if (trial.keep)
            trial.t *= trial.z * trial.z;
    }
}

/* The matrix element above `hard_enough`, by the midpoint rule in x0 and x1. */
static double first_order(void) {
    enum {
        N = 2000
    };
    double sum = 0;
    for (int i = 0; i < N; i++)
        for (int j = 0; i * i + j * j < N * (N - 2); j++) {
            const double y0 = pow((i + 0.5) / N, 2), y1 = pow((j + 0.5) / N, 2);
            const double h = sqrt(y0 * y1 * (1 - y0 - y1)) / (1 - fmin(y0, y1));
            sum += h > hard_enough ? (pow(1 - y0, 2) + pow(1 - y1, 2)) * 4 / ((i + 0.5) * (j + 0.5))
                                   : 0;
        }
    return strength * sum;
}

int main(void) {
    const mecs_density_config region = {.size = sizeof region,
                                        .point = dead_zone,
                                        .t_min = cutoff,
                                        .t_max = 0.31,
                                        .z_max = 1 - cutoff};
    mecs_density *density = NULL;
    check(mecs_density_create(&region, &density, &error));
    const mecs_correction_config config = {.size = sizeof config,
                                           .ratio = matrix_element_over_shower,
                                           .region = density,
                                           .random = numbers};
    mecs_correction *correction = NULL;
    check(mecs_correction_create(&config, &correction, &error));

    double hard_events = 0;
    for (uint64_t event = 0; event < EVENTS; event++) {
        mecs_stream stream = {.event = event};
        mecs_emission emission;
        check(mecs_correction_hard(correction, 1, &stream, &emission, &error));
        double hardest = shower_line(correction, &stream);
        hardest = fmax(hardest, shower_line(correction, &stream));
        if (emission.channel != MECS_NO_EMISSION &&
            mecs_correction_takes_hard(correction, emission.t, hardest))
            hardest = emission.t; /* a full host would now shower the three partons below it */
        hard_events += hardest > hard_enough;
    }
    mecs_correction_destroy(correction);
    mecs_density_destroy(density);

    const double found = hard_events / EVENTS, expected = 1 - exp(-first_order()),
                 sigma = sqrt(found / EVENTS);
    printf("hard emissions: %.4f +- %.4f, for %.4f from the matrix element\n", found, sigma,
           expected);
    return fabs(found - expected) > 4 * sigma;
}
