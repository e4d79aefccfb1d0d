/* With one seed and fresh streams, each pair of modules must decide independently. */
#include "check.h"

enum {
    HOST,
    SAMPLER,
    SOFT,
    HARD,
    GENERATOR,
    SHOWER,
    USERS,
    SAMPLE = 20000
};
static const mecs_random one_seed = {.seed = 7};

/* Its form factor is 1/2. */
static int flat(void *user, size_t count, const double *t, const double *z, double *f) {
    (void)user, (void)z;
    for (size_t i = 0; i < count; i++)
        f[i] = 1 / t[i];
    return 0;
}

static int half(void *user, size_t count, const mecs_trial *trials, double *ratio) {
    (void)user, (void)trials;
    for (size_t i = 0; i < count; i++)
        ratio[i] = 0.5;
    return 0;
}

typedef struct outcomes {
    bool of[SAMPLE][USERS];
} outcomes;

static void note_event(void *user, const mecs_event *hard, const mecs_event *showered) {
    bool *of = ((outcomes *)user)->of[mecs_event_about(hard)->number];
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(hard, &count);
    of[GENERATOR] = all[count - 1].p[2] > 0;
    of[SHOWER] = hardest_pt(showered) > 3;
}

static void decide(outcomes *all, mecs_hard_mode hard) {
    mecs_density *density = NULL;
    mecs_sampler *sampler = NULL;
    mecs_correction *correction = NULL;
    const mecs_density_config is = {.size = sizeof is, .value = flat, .t_min = 1, .t_max = 2};
    OK(mecs_density_create(&is, &density, &error));
    const mecs_density *channel = density;
    const mecs_sampler_config for_sampler = {
        .size = sizeof for_sampler, .channels = &channel, .channel_count = 1, .random = one_seed};
    const mecs_correction_config for_correction = {.size = sizeof for_correction,
                                                   .ratio = half,
                                                   .region = density,
                                                   .random = one_seed,
                                                   .hard = hard};
    OK(mecs_sampler_create(&for_sampler, &sampler, &error));
    OK(mecs_correction_create(&for_correction, &correction, &error));
    for (uint64_t k = 0; k < SAMPLE; k++) {
        double u = 0;
        mecs_emission first = {.t = 2, .weight = 1}, second;
        mecs_trial trial = {.hardness = 1};
        OK(mecs_random_draw(&one_seed, &(mecs_stream){.event = k}, 1, &u, &error));
        OK(mecs_sampler_next(sampler, 1, &(mecs_stream){.event = k}, &first, &error));
        OK(mecs_correction_soft(correction, 1, &(mecs_stream){.event = k}, &trial, &error));
        OK(mecs_correction_hard(correction, 1, &(mecs_stream){.event = k}, &second, &error));
        all->of[k][HOST] = u < 0.5;
        all->of[k][SAMPLER] = first.channel != MECS_NO_EMISSION;
        all->of[k][SOFT] = trial.keep;
        all->of[k][HARD] = second.channel != MECS_NO_EMISSION;
    }
    mecs_correction_destroy(correction);
    mecs_sampler_destroy(sampler);
    mecs_density_destroy(density);
}

TEST(no_two_modules_share_their_numbers) {
    static outcomes all;
    setup s = plain_ee_setup(MECS_DIPOLE, 0.118);
    s.born.random = s.shower.random = one_seed;
    simulate(&s, SAMPLE, note_event, &all);
    for (mecs_hard_mode hard = MECS_HARD_EXCLUSIVE; hard <= MECS_HARD_INCLUSIVE; hard++) {
        decide(&all, hard);
        for (int a = 0; a < USERS; a++)
            for (int b = 0; b < a; b++) {
                double first = 0, second = 0, both = 0;
                for (size_t k = 0; k < SAMPLE; k++) {
                    first += all.of[k][a] / (double)SAMPLE;
                    second += all.of[k][b] / (double)SAMPLE;
                    both += (all.of[k][a] && all.of[k][b]) / (double)SAMPLE;
                }
                assert_near(first, 0.5, 0.3);
                assert_near(both, first * second,
                            4 * sqrt(first * (1 - first) * second * (1 - second) / SAMPLE));
            }
    }
}

RUN_TESTS(CASE(no_two_modules_share_their_numbers))
