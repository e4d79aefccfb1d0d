/* What is wrong with a provider is an error, or a finding of the audit. */
#include "hosted.h"

enum {
    TRIED = 200
};

/* Returns the number of events before the failure. */
static size_t run_to_failure(setup s, mecs_event *born, const char *words) {
    mecs_model *model = NULL;
    mecs_shower *shower = NULL;
    mecs_event *hard[TRIED], *showered[TRIED];
    size_t done = 0;
    OK(mecs_model_create(&s.model, &model, &error));
    s.shower.model = model;
    OK(mecs_shower_create(&s.shower, &shower, &error));
    for (size_t i = 0; i < TRIED; i++) {
        OK(mecs_event_create(NULL, &hard[i], &error));
        OK(mecs_event_create(NULL, &showered[i], &error));
        copy_event(hard[i], born);
        mecs_event_edit(hard[i])->number = i;
    }
    assert_fails(mecs_shower_run(shower, TRIED, hard, showered, &done, &error), MECS_ERROR_CALLBACK,
                 words);
    for (size_t i = 0; i < TRIED; i++) {
        if (i < done)
            check_balance(&s, hard[i], showered[i]);
        mecs_event_destroy(hard[i]);
        mecs_event_destroy(showered[i]);
    }
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
    mecs_event_destroy(born);
    return done;
}

static mecs_event *z_boson(void) {
    return annihilation_event(2, -2, 23, Z_MASS, 7000, 0.04);
}

TEST(a_missing_reaction_is_named) {
    mecs_pdf *pdf = static_proton();
    run_to_failure(with_provider(dy_setup(pdf), &(hosted){.lacks_gluon_beams = true}), z_boson(),
                   "lack 21 -2 -> 13 -13 -2, which is needed to correct 2 -2 -> 13 -13");
    run_to_failure(with_provider(dy_setup(pdf), &(hosted){.quark_mass = 1}), z_boson(),
                   "0 for a parton that comes in");
    mecs_pdf_destroy(pdf);
}

TEST(the_events_before_a_bad_value_are_whole) {
    hosted faults[] = {{.poison = NAN}, {.poison = -1}, {.poison = HUGE_VAL}, {.fails = true}};
    const char *words[] = {"is nan", "is -1", "is inf", "failed with code 7"};
    for (size_t k = 0; k < COUNT(faults); k++) {
        faults[k].poison_above = 0.2;
        assert_true(run_to_failure(with_provider(ee_setup((mecs_ordering)k), &faults[k]),
                                   decay_event(23, 2, Z_MASS, 0), words[k]) < TRIED);
    }
}

TEST(a_provider_is_checked_as_it_is_given) {
    hosted h = {0};
    const setup s = with_provider(ee_setup(MECS_ANGULAR), &h);
    mecs_model *model = NULL;
    h.provider.alpha_s = 0;
    assert_fails(mecs_model_create(&s.model, &model, &error), MECS_ERROR_ARGUMENT, "alpha_s is 0");
    h.provider.value = NULL;
    assert_fails(mecs_model_create(&s.model, &model, &error), MECS_ERROR_ARGUMENT, "`value`");
}

static unsigned faults_in(setup s, mecs_event *born) {
    mecs_model *model = NULL;
    mecs_finding found[8];
    size_t count = 0;
    unsigned bits = 0;
    OK(mecs_model_create(&s.model, &model, &error));
    OK(mecs_audit(&(mecs_audit_config){sizeof(mecs_audit_config), .model = model, .event = born},
                  found, COUNT(found), &count, NULL, &error));
    for (size_t i = 0; i < count; i++)
        bits |= 1U << found[i].fault;
    mecs_model_destroy(model);
    mecs_event_destroy(born);
    return bits;
}

TEST(the_audit_finds_limits_normalisation_and_masses) {
    mecs_pdf *pdf = static_proton();
    const setup s = dy_setup(pdf);
    const unsigned limits = 1U << MECS_FAULT_COLLINEAR_LIMIT | 1U << MECS_FAULT_SOFT_LIMIT;
    for (int k = 0; k < 9; k++) {
        hosted h = (hosted[]){{.deformation = 3}, {.factor = 2}, {.power = 0.2}}[k / 3];
        const unsigned found =
            faults_in(with_provider(s, &h), k % 3 == 0   ? z_boson()
                                            : k % 3 == 1 ? decay_event(23, 1, 50, 0)
                                                         : dis_event(11, 2, false, 0.1, 90, 0.5));
        assert_int_equal(k < 6 ? found : found & limits, k < 3   ? 0
                                                         : k < 6 ? 1U << MECS_FAULT_NORMALISATION
                                                                 : limits);
    }
    assert_int_equal(faults_in(with_provider(s, &(hosted){0}), decay_event(23, 5, 50, 4.75)),
                     1U << MECS_FAULT_MASS);
    mecs_pdf_destroy(pdf);
}

static int note_need(void *user, const mecs_reaction *born, const mecs_reaction *real,
                     int32_t is_built_in) {
    print(user, "%zu:%d", born->count, is_built_in);
    for (size_t i = 0; i < real->count; i++)
        print(user, " %d", real->id[i]);
    print(user, ";");
    return 0;
}

TEST(a_shower_says_what_it_needs) {
    mecs_pdf *pdf = static_proton();
    setup s = dy_setup(pdf);
    mecs_model *model = NULL;
    mecs_shower *shower = NULL;
    mecs_event *events[] = {z_boson(), top_decay_event(6, (double[]){172.5, 4.75, 80.4})};
    buffer text = {0};
    OK(mecs_model_create(&s.model, &model, &error));
    s.shower.model = model;
    OK(mecs_shower_create(&s.shower, &shower, &error));
    for (size_t k = 0; k < COUNT(events); k++) {
        OK(mecs_shower_needs(shower, events[k], note_need, &text, &error));
        mecs_event_destroy(events[k]);
    }
    assert_string_equal(text.at, "3:1 2 -2 23 21;3:1 21 -2 23 -2;3:1 2 -2 23 21;3:1 2 21 23 2;"
                                 "3:1 6 5 24 21;");
    free(text.at);
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
    mecs_pdf_destroy(pdf);
}

/* Many vetoes in a new shower make its arrays move, at another moment for each count. */
TEST(no_array_is_used_after_it_has_moved) {
    size_t bytes = 0;
    const mecs_allocator spoiling = spoiling_allocator(&bytes);
    for (uint64_t count = 1; count <= 128; count++) {
        hosted h = {0};
        setup s = with_provider(plain_ee_setup((mecs_ordering)(count % SHOWERS), 0.118), &h);
        h.provider.enhancement = 30;
        s.shower.allocator = &spoiling;
        const counters spoilt = simulate(&s, count, check_balance, &s);
        assert_true(spoilt.of[MECS_COUNT_PROVIDED] == (double)count);
    }
}

RUN_TESTS(CASE(no_array_is_used_after_it_has_moved), CASE(a_missing_reaction_is_named),
          CASE(the_events_before_a_bad_value_are_whole), CASE(a_provider_is_checked_as_it_is_given),
          CASE(the_audit_finds_limits_normalisation_and_masses), CASE(a_shower_says_what_it_needs))
