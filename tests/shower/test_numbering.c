/* Which number an event showers with. */
#include "check.h"

enum {
    SAMPLE = 6
};

typedef struct loop {
    mecs_model *model;
    mecs_shower *shower;
    mecs_event *hard[SAMPLE], *showered[SAMPLE];
} loop;

/* Nobody has edited its events. */
static loop open_loop(void) {
    const setup s = ee_setup(MECS_ANGULAR);
    mecs_event *born = decay_event(23, 2, Z_MASS, 0);
    loop l = {0};
    OK(mecs_model_create(&s.model, &l.model, &error));
    OK(mecs_shower_create(&(mecs_shower_config){.size = sizeof s.shower, .model = l.model},
                          &l.shower, &error));
    for (size_t i = 0; i < SAMPLE; i++) {
        OK(mecs_event_create(NULL, &l.hard[i], &error));
        OK(mecs_event_create(NULL, &l.showered[i], &error));
        OK(mecs_event_set_particles(l.hard[i], 5, mecs_event_particles(born, NULL), &error));
    }
    mecs_event_destroy(born);
    return l;
}

static void close_loop(loop *l) {
    for (size_t i = 0; i < SAMPLE; i++) {
        mecs_event_destroy(l->hard[i]);
        mecs_event_destroy(l->showered[i]);
    }
    mecs_shower_destroy(l->shower);
    mecs_model_destroy(l->model);
}

TEST(an_untouched_event_takes_the_next_number) {
    loop single = open_loop(), batch = open_loop(), numbered = open_loop();
    for (size_t i = 0; i < SAMPLE; i++) {
        OK(mecs_shower_run(single.shower, 1, single.hard, &single.showered[i], NULL, &error));
        mecs_event_edit(numbered.hard[i])->number = i;
    }
    OK(mecs_shower_run(batch.shower, SAMPLE, batch.hard, batch.showered, NULL, &error));
    OK(mecs_shower_run(numbered.shower, SAMPLE, numbered.hard, numbered.showered, NULL, &error));
    for (size_t i = 0; i < SAMPLE; i++) {
        const double expected = hardest_pt(numbered.showered[i]);
        assert_true(i == 0 || expected != hardest_pt(numbered.showered[i - 1]));
        assert_true(hardest_pt(single.showered[i]) == expected);
        assert_true(hardest_pt(batch.showered[i]) == expected);
        assert_int_equal(mecs_event_about(single.showered[i])->number, i);
    }
    assert_int_equal(mecs_shower_count(single.shower, MECS_COUNT_REPEATED), 0);
    close_loop(&single);
    close_loop(&batch);
    close_loop(&numbered);
}

TEST(an_edited_event_keeps_its_number_and_repeats_are_counted) {
    loop l = open_loop();
    mecs_event_edit(l.hard[0])->scale = 50;
    for (size_t i = 0; i < SAMPLE; i++) {
        OK(mecs_shower_run(l.shower, 1, l.hard, &l.showered[i], NULL, &error));
        assert_true(hardest_pt(l.showered[i]) == hardest_pt(l.showered[0]));
        assert_int_equal(mecs_shower_count(l.shower, MECS_COUNT_REPEATED), i);
    }
    close_loop(&l);
}

TEST(a_failed_event_uses_up_its_number) {
    loop l = open_loop();
    size_t done = 0;
    OK(mecs_event_set_particles(l.hard[2], 4, mecs_event_particles(l.hard[0], NULL), &error));
    assert_fails(mecs_shower_run(l.shower, SAMPLE, l.hard, l.showered, &done, &error),
                 MECS_ERROR_EVENT, "event 2: ");
    OK(mecs_shower_run(l.shower, SAMPLE - done - 1, l.hard + done + 1, l.showered + done + 1, NULL,
                       &error));
    assert_int_equal(mecs_event_about(l.showered[1])->number, 1);
    assert_int_equal(mecs_event_about(l.showered[SAMPLE - 1])->number, SAMPLE - 1);
    close_loop(&l);
}

RUN_TESTS(CASE(an_untouched_event_takes_the_next_number),
          CASE(an_edited_event_keeps_its_number_and_repeats_are_counted),
          CASE(a_failed_event_uses_up_its_number))
