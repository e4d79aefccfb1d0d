/* A shower keeps the plans of earlier events. An event must not depend on which those were. */
#include "check.h"

enum {
    MOST = 6
};

static mecs_shower *shower_of(const mecs_model *model) {
    mecs_shower *shower = NULL;
    OK(mecs_shower_create(&(mecs_shower_config){.size = sizeof(mecs_shower_config), .model = model},
                          &shower, &error));
    return shower;
}

/* Showers the events in turn with one handle, and each alone with a new one. */
static void compare_with_new_showers(mecs_event *const *hard, size_t count) {
    const setup s = ee_setup(MECS_ANGULAR);
    mecs_model *model = NULL;
    mecs_event *made[2] = {NULL, NULL};
    OK(mecs_model_create(&s.model, &model, &error));
    mecs_shower *used = shower_of(model);
    for (size_t i = 0; i < 2 * count; i++) {
        mecs_shower *showers[2] = {used, shower_of(model)};
        size_t sizes[2];
        const mecs_particle *all[2];
        mecs_event_edit(hard[i % count])->number = i;
        for (int k = 0; k < 2; k++) {
            mecs_event_destroy(made[k]);
            OK(mecs_event_create(NULL, &made[k], &error));
            OK(mecs_shower_run(showers[k], 1, &hard[i % count], &made[k], NULL, &error));
            all[k] = mecs_event_particles(made[k], &sizes[k]);
        }
        assert_int_equal(sizes[0], sizes[1]);
        assert_memory_equal(all[0], all[1], sizes[0] * sizeof **all);
        mecs_shower_destroy(showers[1]);
    }
    for (size_t i = 0; i < count; i++)
        mecs_event_destroy(hard[i]);
    for (int k = 0; k < 2; k++)
        mecs_event_destroy(made[k]);
    mecs_shower_destroy(used);
    mecs_model_destroy(model);
}

/* e+ e- -> u ubar and two photons with no mother, which have these p_z. With `beside`, the leptons
 * make the quarks alone. */
static mecs_event *with_photons(double first, double second, bool beside) {
    const double energy = 50, z = beside ? 0 : -(first + second) / 2,
                 own = energy - (beside ? 0 : (fabs(first) + fabs(second)) / 2),
                 pt = sqrt(own * own - z * z);
    const mecs_particle all[MOST] = {
        {.p = {0, 0, energy, energy}, .id = 11, .status = MECS_INCOMING},
        {.p = {0, 0, -energy, energy}, .id = -11, .status = MECS_INCOMING},
        {.p = {pt, 0, z, own},
         .id = 2,
         .status = MECS_FINAL,
         .mothers = {1, 2},
         .colour = {501, 0}},
        {.p = {-pt, 0, z, own},
         .id = -2,
         .status = MECS_FINAL,
         .mothers = {1, 2},
         .colour = {0, 501}},
        {.p = {0, 0, first, fabs(first)}, .id = 22, .status = MECS_FINAL},
        {.p = {0, 0, second, fabs(second)}, .id = 22, .status = MECS_FINAL}};
    return event_of(all, MOST, 11, -11, energy, energy);
}

/* The photons are a cluster, or have no rest frame, or are remnants. */
TEST(the_same_particles_may_need_another_plan) {
    mecs_event *hard[] = {with_photons(5, -3, false), with_photons(5, 3, false),
                          with_photons(5, -3, true), with_photons(2, -7, false)};
    compare_with_new_showers(hard, COUNT(hard));
}

/* The second event has the plan of the first, but its photons lack half of their energy. */
TEST(an_event_with_a_kept_plan_must_balance) {
    const setup s = ee_setup(MECS_ANGULAR);
    mecs_model *model = NULL;
    mecs_event *hard = with_photons(5, -3, false), *made = NULL;
    mecs_particle all[MOST];
    OK(mecs_model_create(&s.model, &model, &error));
    OK(mecs_event_create(NULL, &made, &error));
    mecs_shower *shower = shower_of(model);
    OK(mecs_shower_run(shower, 1, &hard, &made, NULL, &error));
    memcpy(all, mecs_event_particles(hard, NULL), sizeof all);
    for (size_t i = MOST - 2; i < MOST; i++)
        for (int k = 2; k < 4; k++)
            all[i].p[k] /= 2;
    OK(mecs_event_set_particles(hard, MOST, all, &error));
    assert_fails(mecs_shower_run(shower, 1, &hard, &made, NULL, &error), MECS_ERROR_EVENT,
                 "not conserved");
    mecs_event_destroy(hard);
    mecs_event_destroy(made);
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
}

static void check_remnants(void *user, const mecs_event *hard, const mecs_event *showered) {
    size_t count = 0;
    const mecs_particle *end = mecs_event_particles(showered, &count);
    (void)user, (void)hard;
    end += count;
    assert_true(end[-2].id == 22 && end[-2].p[2] == 5 && end[-1].id == 22 && end[-1].p[2] == -3);
}

TEST(remnants_keep_their_momenta) {
    mecs_event *born = with_photons(5, -3, true);
    setup s = ee_setup(MECS_ANGULAR);
    s.fixed = born;
    simulate(&s, 10, check_remnants, NULL);
    mecs_event_destroy(born);
}

/* A u and a ubar with nominal masses have only 0.5 GeV together, and so cannot radiate. Lines that
 * only document the event make it too long for its plan to be kept. */
TEST(a_long_event_has_the_clusters_of_a_short_one) {
    const double z = sqrt(625 - 0.0625), e = sqrt(400 + z * z);
    mecs_particle all[70] = {
        {.p = {0, 0, 25 + e, 25 + e}, .id = 11, .status = MECS_INCOMING},
        {.p = {0, 0, -25 - e, 25 + e}, .id = -11, .status = MECS_INCOMING},
        {.p = {0.25, 0, z, 25}, .mass = 0.33, .id = 2, .status = MECS_FINAL, .colour = {501, 0}},
        {.p = {-0.25, 0, z, 25}, .mass = 0.33, .id = -2, .status = MECS_FINAL, .colour = {0, 501}},
        {.p = {0, 20, -z, e}, .id = 1, .status = MECS_FINAL, .colour = {502, 0}},
        {.p = {0, -20, -z, e}, .id = -1, .status = MECS_FINAL, .colour = {0, 502}}};
    double emissions[2];
    for (size_t i = MOST; i < COUNT(all); i++)
        all[i] = (mecs_particle){.id = 23, .status = 3};
    for (int k = 0; k < 2; k++) {
        mecs_event *born = event_of(all, k == 0 ? MOST : COUNT(all), 11, -11, 25 + e, 25 + e);
        setup s = ee_setup(MECS_ANGULAR);
        s.fixed = born;
        emissions[k] = simulate(&s, 100, NULL, NULL).of[MECS_COUNT_EMISSIONS];
        mecs_event_destroy(born);
    }
    assert_true(emissions[0] > 0 && emissions[0] == emissions[1]);
}

TEST(a_matched_sample_has_its_own_plan) {
    mecs_event *hard[2];
    for (int k = 0; k < 2; k++) {
        const double e = 30, y = e * sqrt(0.75);
        const mecs_particle all[] = {
            {.p = {0, 0, 50, 50}, .id = 11, .status = MECS_INCOMING},
            {.p = {0, 0, -50, 50}, .id = -11, .status = MECS_INCOMING},
            {.p = {0, 0, 0, 3 * e},
             .mass = 3 * e,
             .id = 23,
             .status = MECS_RESONANCE,
             .mothers = {1, 2}},
            {.p = {0, 0, 0, 10}, .mass = 10, .id = 25, .status = MECS_FINAL, .mothers = {1, 2}},
            {.p = {e, 0, 0, e},
             .id = 21,
             .status = MECS_FINAL,
             .mothers = {3, 3},
             .colour = {502, 501}},
            {.p = {-e / 2, y, 0, e},
             .id = 1,
             .status = MECS_FINAL,
             .mothers = {3, 3},
             .colour = {501, 0}},
            {.p = {-e / 2, -y, 0, e},
             .id = -1,
             .status = MECS_FINAL,
             .mothers = {3, 3},
             .colour = {0, 502}}};
        hard[k] = event_of(all, COUNT(all), 11, -11, 50, 50);
        mecs_event_edit(hard[k])->scale = 1;
        mecs_event_edit(hard[k])->has_emission = k;
    }
    compare_with_new_showers(hard, COUNT(hard));
}

static int32_t tag_of(const mecs_event *hard) {
    return 501 + 1000 * (int32_t)(mecs_event_about(hard)->number % 3000);
}

static void give_own_tags(const void *user, mecs_event *hard) {
    (void)user;
    size_t count = 0;
    mecs_particle all[MOST];
    const mecs_particle *given = mecs_event_particles(hard, &count);
    memcpy(all, given, count * sizeof *all);
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 2; k++)
            all[i].colour[k] = all[i].colour[k] != 0 ? tag_of(hard) : 0;
    OK(mecs_event_set_particles(hard, count, all, &error));
}

static void check_tags(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)user;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    assert_null(flaw_of(hard, showered, MECS_ANGULAR));
    for (size_t i = 0; i < count; i++)
        if (all[i].colour[0] != 0)
            assert_in_range(all[i].colour[0], tag_of(hard), tag_of(hard) + 999);
}

TEST(there_may_be_more_plans_than_are_kept) {
    setup s = ee_setup(MECS_ANGULAR);
    mecs_event *born = decay_event(23, 2, Z_MASS, 0);
    s.fixed = born;
    s.vary = give_own_tags;
    simulate(&s, 9000, check_tags, NULL);
    mecs_event_destroy(born);
}

RUN_TESTS(CASE(the_same_particles_may_need_another_plan),
          CASE(an_event_with_a_kept_plan_must_balance), CASE(remnants_keep_their_momenta),
          CASE(a_long_event_has_the_clusters_of_a_short_one),
          CASE(a_matched_sample_has_its_own_plan), CASE(there_may_be_more_plans_than_are_kept))
