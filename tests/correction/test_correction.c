#include "check.h"
#include "toy.h"

enum {
    LINES = 300000
};

static mecs_stream streams[LINES];
static mecs_trial trials[LINES];
static mecs_emission emissions[LINES];

static int ratio_is_z(void *user, size_t count, const mecs_trial *asked, double *ratio) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        ratio[i] = asked[i].z;
    return 0;
}

static mecs_correction_config config_of(mecs_soft_mode soft, mecs_hard_mode hard,
                                        const mecs_density *region) {
    for (size_t i = 0; i < LINES; i++)
        streams[i] = (mecs_stream){.event = i};
    return (mecs_correction_config){.size = sizeof(mecs_correction_config),
                                    .ratio = ratio_is_z,
                                    .enhancement = 2,
                                    .region = region,
                                    .soft = soft,
                                    .hard = hard};
}

/* The share that is kept of trials of hardness 5 and ratio 1.5, on lines enhanced twofold. */
static double kept(mecs_soft_mode mode, double hardest_so_far) {
    const mecs_correction_config config = config_of(mode, MECS_HARD_NONE, NULL);
    mecs_correction *correction = NULL;
    double count = 0;
    OK(mecs_correction_create(&config, &correction, &error));
    for (size_t i = 0; i < LINES; i++)
        trials[i] = (mecs_trial){.z = 1.5, .hardness = 5, .hardest_so_far = hardest_so_far};
    OK(mecs_correction_soft(correction, LINES, streams, trials, &error));
    for (size_t i = 0; i < LINES; i++) {
        count += trials[i].keep;
        assert_true(trials[i].hardest_so_far == fmax(hardest_so_far, 5 * trials[i].keep));
    }
    trials[0] = (mecs_trial){.z = 2.5, .hardness = 5};
    assert_int_equal(mecs_correction_soft(correction, 1, streams, trials, NULL),
                     mode == MECS_SOFT_NONE ? MECS_OK : MECS_ERROR_EXCEEDED);
    mecs_correction_destroy(correction);
    return count / LINES;
}

TEST(the_soft_correction_applies_as_its_mode_says) {
    assert_chance(kept(MECS_SOFT_HARDEST, 0), 0.75, LINES, 0);
    assert_chance(kept(MECS_SOFT_HARDEST, 1), 0.75, LINES, 0);
    assert_chance(kept(MECS_SOFT_HARDEST, 9), 0.5, LINES, 0);
    assert_chance(kept(MECS_SOFT_FIRST, 0), 0.75, LINES, 0);
    assert_chance(kept(MECS_SOFT_FIRST, 1), 0.5, LINES, 0);
    assert_chance(kept(MECS_SOFT_NONE, 0), 0.5, LINES, 0);
}

TEST(only_the_exclusive_region_has_a_form_factor) {
    toy is = {0.1, 1, 0, 0, 0};
    mecs_density *region = toy_density(&is);
    for (mecs_hard_mode mode = MECS_HARD_EXCLUSIVE; mode <= MECS_HARD_INCLUSIVE; mode++) {
        const mecs_correction_config config = config_of(MECS_SOFT_NONE, mode, region);
        mecs_correction *correction = NULL;
        OK(mecs_correction_create(&config, &correction, &error));
        OK(mecs_correction_hard(correction, LINES, streams, emissions, &error));
        for (int decade = 1; decade <= 2; decade++) {
            const double integral = 0.15 * decade * log(10),
                         expected = mode == MECS_HARD_INCLUSIVE ? integral : 1 - exp(-integral);
            double above = 0;
            for (size_t i = 0; i < LINES; i++)
                above +=
                    emissions[i].channel != MECS_NO_EMISSION && emissions[i].t > pow(10, -decade);
            assert_chance(above / LINES, expected, LINES, 0);
        }
        assert_true(mecs_correction_takes_hard(correction, 2, 1));
        assert_int_equal(mecs_correction_takes_hard(correction, 1, 2), mode == MECS_HARD_INCLUSIVE);
        mecs_correction_destroy(correction);
    }
    const mecs_correction_config config = config_of(MECS_SOFT_NONE, MECS_HARD_INCLUSIVE, region);
    mecs_correction *correction = NULL;
    is.strength = 0.2;
    assert_fails(mecs_correction_create(&config, &correction, &error), MECS_ERROR_EXCEEDED, "1.38");
    mecs_density_destroy(region);
}

RUN_TESTS(CASE(the_soft_correction_applies_as_its_mode_says),
          CASE(only_the_exclusive_region_has_a_form_factor))
