/* Corrects a process with the host's own |M|^2, as a function of momenta. Here that is
 * e+ e- -> u ubar (g) by a photon. A real host would call MadGraph or OpenLoops in `value`. */
#include <mecs/mecs.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double alpha_s = 0.118, pi = 3.14159265358979323846;

/* One order of the particles is enough: mecs tries the others. */
static int offers(void *user, const mecs_reaction *r, int32_t *offered, double *mass) {
    static const int32_t ours[] = {11, -11, 2, -2, 21};
    (void)user, (void)mass;
    *offered = r->incoming == 2 && (r->count == 4 || r->count == 5) &&
               memcmp(r->id, ours, r->count * sizeof *ours) == 0;
    return 0;
}

/* 2 p_i.p_k. */
static double s(const double *p, size_t i, size_t k) {
    const double *a = p + 4 * i, *b = p + 4 * k;
    return 2 * (a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2]);
}

/* A factor that the two reactions share may be left out. */
static int value(void *user, const mecs_reaction *r, size_t count, const double *p,
                 double *values) {
    (void)user;
    for (size_t n = 0; n < count; n++, p += 4 * r->count) {
        const double sum =
            pow(s(p, 0, 2), 2) + pow(s(p, 0, 3), 2) + pow(s(p, 1, 2), 2) + pow(s(p, 1, 3), 2);
        values[n] = r->count == 4
                        ? sum / (2 * pow(s(p, 0, 1), 2))
                        : 8 * pi * alpha_s * 4 / 3 * sum / (s(p, 0, 1) * s(p, 2, 4) * s(p, 3, 4));
    }
    return 0;
}

int main(void) {
    const mecs_particle born[] = {{{0, 0, 50, 50}, 0, 0, 9, 11, MECS_INCOMING, {0, 0}, {0, 0}},
                                  {{0, 0, -50, 50}, 0, 0, 9, -11, MECS_INCOMING, {0, 0}, {0, 0}},
                                  {{30, 0, 40, 50}, 0, 0, 9, 2, MECS_FINAL, {1, 2}, {501, 0}},
                                  {{-30, 0, -40, 50}, 0, 0, 9, -2, MECS_FINAL, {1, 2}, {0, 501}}};
    const mecs_provider provider = {
        .size = sizeof provider, .offers = offers, .value = value, .alpha_s = alpha_s};
    const mecs_provider *providers[] = {&provider};
    mecs_model_config physics = {.size = sizeof physics};
    mecs_model *model = NULL;
    mecs_shower *shower = NULL;
    mecs_event *hard = NULL, *showered = NULL;
    mecs_error error;

    int failed = mecs_model_defaults(MECS_NLL, &physics, &error);
    physics.providers = providers;
    physics.provider_count = 1;
    failed = failed || mecs_model_create(&physics, &model, &error) ||
             mecs_event_create(NULL, &hard, &error) || mecs_event_create(NULL, &showered, &error) ||
             mecs_event_set_particles(hard, 4, born, &error);

    /* The audit checks the soft and collinear limits, the normalisation and the masses. */
    const mecs_audit_config audit = {.size = sizeof audit, .model = model, .event = hard};
    mecs_finding finding;
    size_t faults = 0;
    failed = failed || mecs_audit(&audit, &finding, 1, &faults, NULL, &error);
    puts(faults > 0 ? finding.message : "The audit finds no fault.");

    const mecs_shower_config config = {
        .size = sizeof config, .model = model, .random = {.seed = 1}};
    const int events = 10000;
    int with_jet = 0;
    failed = failed || mecs_shower_create(&config, &shower, &error);
    for (int n = 0; n < events && !failed; n++) {
        failed = mecs_shower_run(shower, 1, &hard, &showered, NULL, &error);
        with_jet += mecs_event_about(showered)->hardest_pt > 20;
    }
    printf("%d of %d events have an emission above 20 GeV, from %.1f values an event.\n", with_jet,
           events, (double)mecs_shower_count(shower, MECS_COUNT_PROVIDER_POINTS) / events);
    if (failed)
        puts(error.message);
    mecs_event_destroy(showered);
    mecs_event_destroy(hard);
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
    return failed || faults > 0;
}
