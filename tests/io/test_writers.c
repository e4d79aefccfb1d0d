#include "check.h"

static char *written(mecs_format format, const mecs_event *hard, mecs_event *event) {
    const char *const names[] = {"Default", "a b\\c", "</weight>\"&\nE 1", "Default", ""};
    const mecs_run run = {.size = sizeof run, .weight_names = names, .weight_count = COUNT(names)};
    buffer text = {0};
    mecs_writer *writer = NULL;
    OK(mecs_event_set_weights(event, COUNT(names), (double[]){1, 2, 3, 4, 5}, &error));
    OK(mecs_writer_create(&(mecs_writer_config){.size = sizeof(mecs_writer_config),
                                                .run = &run,
                                                .write = write_buffer,
                                                .user = &text,
                                                .format = format},
                          &writer, &error));
    OK(mecs_writer_begin(writer, &error));
    OK(mecs_writer_event(writer, hard, event, &error));
    mecs_writer_destroy(writer);
    return text.at;
}

TEST(names_stay_text_and_distinct) {
    mecs_event *event = decay_event(23, 1, 100, 0);
    char *hepmc = written(MECS_HEPMC3, NULL, event), *lhe = written(MECS_LES_HOUCHES, NULL, event);
    assert_non_null(strstr(hepmc, "\nW Default\\|a_b\\\\c\\|</weight>\"&_E_1\\|Default_3\\|_4\n"));
    assert_non_null(strstr(lhe, "<weight id=\"&lt;/weight&gt;&quot;&amp; E 1\">"));
    free(hepmc);
    free(lhe);
    mecs_event_destroy(event);
}

TEST(a_hepmc_event_counts_its_vertices_and_puts_attributes_first) {
    mecs_event *event = decay_event(23, 1, 100, 0);
    char *text = written(MECS_HEPMC3, NULL, event);
    const char *const parts[] = {"\nE 0 2 5\nU GEV MM\nW 1.",
                                 "\nA 0 GenCrossSection 0 0 1 1 0 0 0 0 0 0 0 0\n",
                                 "\nA 4 flow1 501\nA 5 flow2 501\nP 1 0 11 ",
                                 " 0 4\nV -1 0 [1,2]\nP 3 -1 23 ", "\nV -2 0 [3]\nP 4 -2 1 "};
    for (size_t i = 0; i < COUNT(parts); i++)
        assert_non_null(strstr(text, parts[i]));
    free(text);
    mecs_event_destroy(event);
}

TEST(hepevt_goes_both_ways_for_any_size) {
    enum {
        N = 7
    };
    struct {
        int32_t number, count, status[N], id[N], mothers[N][2], daughters[N][2];
        double p[N][5], v[N][4];
    } block;
    int32_t colour[N][2];
    mecs_event *event = annihilation_event(-2, 2, 23, 90, 1000, 0.1), *back = NULL;
    mecs_event_edit(event)->number = 12;
    OK(mecs_event_create(NULL, &back, &error));
    assert_fails(mecs_hepevt_write(event, &block, 4, NULL, &error), MECS_ERROR_LIMIT, "NMXHEP = 4");
    OK(mecs_hepevt_write(event, &block, N, colour[0], &error));
    assert_true(block.number == 12 && block.count == 5 && block.status[0] == 3 &&
                block.id[4] == -13 && block.p[2][4] == 90 && colour[1][0] == 501);
    assert_true(block.mothers[2][1] == 2 && block.daughters[2][0] == 4 &&
                block.daughters[2][1] == 5);
    for (int inferred = 0; inferred < 2; inferred++) {
        OK(mecs_hepevt_read(&block, N, inferred ? NULL : colour[0], back, &error));
        for (size_t i = 0; i < 5; i++) {
            const mecs_particle *a = mecs_event_particles(event, NULL) + i,
                                *b = mecs_event_particles(back, NULL) + i;
            assert_true(a->id == b->id && a->status == b->status && a->p[2] == b->p[2] &&
                        a->mothers[0] == b->mothers[0] && a->colour[1] == b->colour[1]);
        }
    }
    block.mothers[3][0] = 6;
    assert_fails(mecs_hepevt_read(&block, N, NULL, back, &error), MECS_ERROR_EVENT, "mother 6");
    assert_int_equal(mecs_event_particles(back, NULL)[3].mothers[0], 3);
    mecs_event_destroy(event);
    mecs_event_destroy(back);
}

RUN_TESTS(CASE(names_stay_text_and_distinct),
          CASE(a_hepmc_event_counts_its_vertices_and_puts_attributes_first),
          CASE(hepevt_goes_both_ways_for_any_size))
