/* A shower frees the overestimates that it no longer needs. No event may depend on that. */
#include "check.h"

enum {
    RARE = 24,
    BETWEEN = 150000 /* events, which outlast an unused overestimate */
};

/* Showers some events of DIS, each in a class of its own. Returns the sum of all their p_x^2. */
static double shower_rare_events(mecs_shower *shower, mecs_event *made) {
    double total = 0;
    for (int i = 0; i < RARE; i++) {
        mecs_event *hard = dis_event(11, 1 + i % 3, false, 0.3 / (1 + i), 30 * pow(1.3, i), 0.5);
        size_t count = 0;
        mecs_event_edit(hard)->number = (uint64_t)i;
        OK(mecs_shower_run(shower, 1, &hard, &made, NULL, &error));
        const mecs_particle *all = mecs_event_particles(made, &count);
        for (size_t k = 0; k < count; k++)
            total += all[k].p[0] * all[k].p[0];
        mecs_event_destroy(hard);
    }
    return total;
}

static void check_shower(const mecs_pdf *pdf, mecs_ordering ordering) {
    const setup s = with_ordering(dis_setup(pdf), ordering);
    size_t bytes = 0;
    const mecs_allocator allocator = spoiling_allocator(&bytes);
    mecs_model *model = NULL;
    mecs_shower *shower = NULL;
    mecs_event *made = NULL, *common = decay_event(23, 2, 3, 0);
    OK(mecs_model_create(&s.model, &model, &error));
    OK(mecs_event_create(NULL, &made, &error));
    const mecs_shower_config config = {
        .size = sizeof config, .allocator = &allocator, .model = model};
    OK(mecs_shower_create(&config, &shower, &error));
    const double first = shower_rare_events(shower, made);
    size_t halfway = 0;
    for (uint64_t i = 0; i < BETWEEN; i++) {
        mecs_event_edit(common)->number = RARE + i;
        OK(mecs_shower_run(shower, 1, &common, &made, NULL, &error));
        halfway = i == BETWEEN / 2 ? bytes : halfway;
    }
    assert_true(bytes + (size_t)RARE * 4000 < halfway); /* each has needed one of over 4 kB */
    assert_true(shower_rare_events(shower, made) == first);
    mecs_shower_destroy(shower);
    assert_int_equal(bytes, 0);
    mecs_event_destroy(common);
    mecs_event_destroy(made);
    mecs_model_destroy(model);
}

TEST(unused_overestimates_are_freed_and_built_again) {
    mecs_pdf *pdf = static_proton();
    check_shower(pdf, MECS_ANGULAR);
    check_shower(pdf, MECS_NLL);
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(unused_overestimates_are_freed_and_built_again))
