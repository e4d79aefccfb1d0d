/* A host with its own physics: photon emission from quarks, which competes with the gluons, and a
 * Z' -> u ubar with both corrections. It audits them, showers at weak couplings, and fails unless
 * the rates of hard gluons and of photons are those of a quadrature. */
#include <mecs/mecs.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    EVENTS = 2000000,
    BATCH = 100,
    Z_PRIME = 32,
    PHOTON = 22
};
static const double alpha_s = 0.005, alpha = 1. / 137, two_pi = 6.28318530717959, mass = 500;
static mecs_error error;

static void check(mecs_status status) {
    if (status != MECS_OK) {
        puts(error.message);
        exit(1);
    }
}

static int photon_kernel(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        p[i] = (1 + at->z[i] * at->z[i]) / at->z_bar[i] - 2 * at->mass_term[i];
    return 0;
}

static int recognise(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    *recognised = born->source == Z_PRIME && born->mass2 == 0;
    return 0;
}

static double z_prime(double y0, double y1) {
    return 4. / 3 * (pow(1 - y0, 2) + pow(1 - y1, 2)) / (y0 * y1);
}

static int matrix_element(void *user, const mecs_points *at, double *values) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        values[i] = z_prime(at->y[0][i], at->y[1][i]);
    return 0;
}

static mecs_model *make_model(const mecs_coupling *qed) {
    const mecs_kernel photon = {.size = sizeof photon,
                                .value = photon_kernel,
                                .coupling = qed,
                                .factor = 4. / 9,
                                .parent = 2,
                                .daughters = {2, PHOTON}},
                      *kernels[] = {&photon};
    const mecs_process process = {.size = sizeof process,
                                  .recognise = recognise,
                                  .value = matrix_element,
                                  .topology = MECS_DECAY},
                       *processes[] = {&process};
    mecs_model_config config = {.size = sizeof config};
    check(mecs_model_defaults(MECS_ANGULAR, &config, &error));
    config.alpha_s = alpha_s;
    config.loops = 0;
    config.cutoff = 5;
    config.kernels = kernels;
    config.processes = processes;
    config.kernel_count = config.process_count = 1;
    mecs_model *model = NULL;
    check(mecs_model_create(&config, &model, &error));
    return model;
}

/* Counts the events with a gluon above a tenth of the mass in p_T, and the photons. */
static void count_event(const mecs_event *event, double counts[2]) {
    size_t count = 0;
    const mecs_particle *p = mecs_event_particles(event, &count);
    counts[0] += mecs_event_about(event)->hardest_pt > mass / 10;
    for (size_t i = 0; i < count; i++)
        counts[1] += p[i].id == PHOTON;
}

/* The matrix element above that p_T, and the photon kernel above the cutoff. */
static void quadrature(double expected[2]) {
    enum {
        N = 2000
    };
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            const double u = (i + 0.5) / N, v = (j + 0.5) / N, z = 1 - v * v,
                         scale = mass * pow(0.01, u);
            expected[0] += u * v * (1 - u - v) > pow((1 - fmin(u, v)) / 10, 2)
                               ? alpha_s / two_pi * z_prime(u, v) / N / N
                               : 0;
            expected[1] += z * (1 - z) * scale > 5 ? 2 * 4. / 9 * alpha / two_pi * (1 + z * z) * 2 /
                                                         v * 2 * log(100) / N / N
                                                   : 0;
        }
}

int main(void) {
    const mecs_particle born[] = {
        {{0, 0, 0, mass}, mass, 0, 9, Z_PRIME, MECS_INCOMING, {0, 0}, {0, 0}},
        {{0, 0, mass / 2, mass / 2}, 0, 0, 9, 2, MECS_FINAL, {1, 1}, {501, 0}},
        {{0, 0, -mass / 2, mass / 2}, 0, 0, 9, -2, MECS_FINAL, {1, 1}, {0, 501}}};
    mecs_coupling *qed = NULL;
    mecs_shower *shower = NULL;
    mecs_event *hard[BATCH], *showered[BATCH];
    check(mecs_coupling_create(
        &(mecs_coupling_config){.size = sizeof(mecs_coupling_config), .alpha = alpha}, &qed,
        &error));
    mecs_model *model = make_model(qed);
    check(mecs_shower_create(
        &(mecs_shower_config){.size = sizeof(mecs_shower_config), .model = model}, &shower,
        &error));
    for (size_t i = 0; i < BATCH; i++) {
        check(mecs_event_create(NULL, &hard[i], &error));
        check(mecs_event_create(NULL, &showered[i], &error));
        check(mecs_event_set_particles(hard[i], 3, born, &error));
    }

    mecs_finding fault;
    size_t faults = 0;
    check(mecs_audit(
        &(mecs_audit_config){.size = sizeof(mecs_audit_config), .model = model, .event = hard[0]},
        &fault, 1, &faults, NULL, &error));
    printf("audit: %s\n", faults > 0 ? fault.message : "no fault");

    double counts[2] = {0, 0}, expected[2] = {0, 0};
    for (uint64_t first = 0; first < EVENTS; first += BATCH) {
        for (size_t i = 0; i < BATCH; i++)
            mecs_event_edit(hard[i])->number = first + i;
        check(mecs_shower_run(shower, BATCH, hard, showered, NULL, &error));
        for (size_t i = 0; i < BATCH; i++)
            count_event(showered[i], counts);
    }
    quadrature(expected);
    for (int k = 0; k < 2; k++) {
        printf("%s: %.5f +- %.5f an event, for %.5f at first order\n",
               k == 0 ? "hard gluons" : "photons", counts[k] / EVENTS, sqrt(counts[k]) / EVENTS,
               expected[k]);
        faults += fabs(counts[k] - expected[k] * EVENTS) > 4 * sqrt(counts[k]);
    }

    for (size_t i = 0; i < BATCH; i++) {
        mecs_event_destroy(hard[i]);
        mecs_event_destroy(showered[i]);
    }
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
    mecs_coupling_destroy(qed);
    return faults > 0;
}
