/* Les Houches files as people have them, each made from tests/io/sample.lhe. */
#include "check.h"
#include "common/lines.h"

static char *sample(void) {
    lines file;
    assert_true(load_lines(&file, "tests/io/sample.lhe"));
    return file.text.at;
}

typedef struct reading {
    buffer text; /* all that was read, written out again */
    size_t events;
    mecs_event_info last;
    mecs_error error;
} reading;

static reading read_bytes(const char *bytes, size_t count, size_t step) {
    reading r = {.error = {MECS_OK, ""}};
    mecs_reader *reader = NULL;
    mecs_writer *writer = NULL;
    mecs_event *event = NULL;
    memory m = {bytes, count, step};
    if (mecs_reader_create(NULL, &(mecs_source){read_memory, &m, "in.lhe"}, &reader, &r.error) !=
        MECS_OK)
        return r;
    OK(mecs_event_create(NULL, &event, &error));
    OK(mecs_writer_create(&(mecs_writer_config){.size = sizeof(mecs_writer_config),
                                                .run = mecs_reader_run(reader),
                                                .write = write_buffer,
                                                .user = &r.text,
                                                .format = MECS_LES_HOUCHES},
                          &writer, &error));
    OK(mecs_writer_begin(writer, &error));
    for (; mecs_reader_next(reader, event, &r.error) == MECS_OK; r.events++) {
        OK(mecs_writer_event(writer, NULL, event, &error));
        r.last = *mecs_event_about(event);
    }
    OK(mecs_writer_end(writer, &error));
    mecs_writer_destroy(writer);
    mecs_event_destroy(event);
    mecs_reader_destroy(reader);
    return r;
}

static reading read_changed(const char *from, const char *to, size_t step) {
    char *clean = sample(), *text = replaced(clean, from, to);
    const reading r = read_bytes(text, strlen(text), step);
    free(clean);
    free(text);
    return r;
}

static void check_twin(reading r, const char *what) {
    const reading clean = read_changed("\n", "\n", 0);
    if (r.error.status != MECS_OK || strcmp(r.text.at, clean.text.at) != 0)
        fail_msg("'%s' is read differently: %s", what, r.error.message);
    free(r.text.at);
    free(clean.text.at);
}

TEST(the_sample_is_read_and_its_copy_reads_back) {
    const reading r = read_changed("\n", "\n", 0);
    assert_true(r.events == 2 && r.last.number == 1 && r.last.line == 25 && r.last.scale == 100 &&
                r.last.beam_id[1] == -11 && !r.last.has_emission);
    assert_non_null(strstr(r.text.at, "\n 1 1 1 2 501 0 0 1.4000000000000000e+01 4.8"));
    assert_non_null(strstr(r.text.at, "<wgt id=\"mu up\"> -5.0000000000000000e-01"));
    check_twin(read_bytes(r.text.at, r.text.count, 0), "its own output");
    free(r.text.at);
}

TEST(ordinary_files_give_what_their_clean_twin_gives) {
    const char *const forms[][2] = {
        {"<rwgt>", "#aMCatNLO 1 6 2 0 0 0.0E+00\n#rwgt 1 2 3\n<rwgt>"},
        {"</LesHouchesEvents>\n",
         "</LesHouchesEvents>\n#Random number generator exit values: <event> 1 2"},
        {"</LesHouchesEvents>\n", "</LesHouchesEvents>"},
        {"<event>", "  <event npLO=\" -1 \" npNLO=\" 1 \"\n note='a > b'>"},
        {"<event>\n", "<event>"},
        {"\n</event>\n<event>\n", "</event ><event>"},
        {"\n<rwgt>\n", "<rwgt>"},
        {"\n", " "},
        {"<event>\n", "<event>\n# a comment\n\n<!-- </event> -->\n"},
        {"</event>\n<event>", "</event>\n<!-- <event>\n1 2 3</event> --><eventgroup>\n<event>"},
        {"<header>", "<header>a & b < c \033[1m \xff\xfe <![CDATA[<event> <init>]]> <!-- "
                     "</header><event> --> <event> <init>"},
        {"</weightgroup>", "<weightgroup>"},
        {"</header>", ""},
        {"<wgt id=\"mu up\">2.5</wgt>\n<wgt id=\"2\">3.5</wgt>",
         "<wgt id = '2' > +3.5e0 </wgt><wgt\nid='mu up'>0.25D+01</wgt>"},
        {"<wgt id=\"2\">-1.5</wgt>", "<weight name=2>-1.5</weight>"},
        {"50.0", "0.5D+02"},
        {"0.0 -", "0.0-"},
        {" 50.0 0.0 0.0 9.0", "\n 50.0 0.0 0.0 9.0"},
        {" 9.0\n", "\t9. \n"},
        {"\n", "\r\n"},
        {"\n", "\r"},
        {"<LesHouchesEvents ", "\xef\xbb\xbf<?xml version=\"1.0\"?>\n<LesHouchesEvents "},
        {"501", "0"}};
    for (size_t i = 0; i < COUNT(forms); i++)
        for (size_t step = 0; step < 4; step += 3)
            check_twin(read_changed(forms[i][0], forms[i][1], step), forms[i][1]);
}

TEST(utf16_and_huge_headers_are_read) {
    char *clean = sample();
    for (size_t big = 0; big < 2; big++) {
        buffer wide = {0};
        append(&wide, big ? "\xfe\xff" : "\xff\xfe", 2);
        for (const char *c = clean; *c != '\0'; c++)
            append(&wide, (char[]){0, *c, 0} + 1 - big, 2);
        check_twin(read_bytes(wide.at, wide.count, 3), "UTF-16");
        free(wide.at);
    }
    char *cards = memset(allocate(20000001, 1), 'x', 20000000);
    check_twin(read_changed("<header>", cards, 0), "20 MB of cards");
    const reading r = read_changed("<rwgt>", cards, 0);
    assert_int_equal(r.error.status, MECS_ERROR_LIMIT);
    free(r.text.at);
    free(cards);
    free(clean);
}

TEST(damage_is_named_after_the_events_before_it) {
    const struct {
        const char *from, *to, *words;
        size_t events;
    } faults[] = {
        {"</LesHouchesEvents>\n", "",
         "in.lhe:36: the file ends before </LesHouchesEvents>, after 2 whole", 2},
        {"-1.5</wgt>\n</rwgt>\n</event>\n</LesHouchesEvents>\n", "-1",
         "in.lhe:33: the file ends inside an event, after 1 whole", 1},
        {"0.0 14.0", "0.0 NaN", "in.lhe:29: the py of a particle is 'NaN'", 1},
        {"0.0 14.0", "0.0 ****", "in.lhe:29: the py", 1},
        {"0.0 14.0", "0.0 14,0", "in.lhe:29: the py", 1},
        {"0.0 14.0", "14.0", "in.lhe:29: a particle must have 13 numbers", 1},
        {"4 1 -1.0", "5 1 -1.0", "in.lhe:31: a particle needs 13 numbers", 1},
        {"4 1 -1.0", "2000000000 1 -1.0", "in.lhe:25: NUP", 1},
        {"\n1 1 1 2", "\n1.5 1 1 2", "in.lhe:29: the IDUP", 1},
        {"-0.5</wgt>", "inf</wgt>", "in.lhe:32: a weight is 'inf", 1},
        {"\"2\">-1.5", "\"3\">-1.5", "in.lhe:33: the weight '3'", 1},
        {"</event>\n<event>", "<event>", "in.lhe:24: the <event> of line 14 is not closed", 0},
        {"</event>\n<event>", "</event>", "has no <event>", 1},
        {"init>", "other>", "in.lhe:14: there is no <init>", 0},
        {"0 0 0 0 3 1", "0 0 0 0 3 2", "in.lhe:13: a process needs", 0}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        const reading r = read_changed(faults[i].from, faults[i].to, 0);
        if (r.events != faults[i].events || strstr(r.error.message, faults[i].words) == NULL)
            fail_msg("%zu events and '%s', for '%s'", r.events, r.error.message, faults[i].words);
        free(r.text.at);
    }
}

TEST(colour_that_is_not_unique_is_refused) {
    const reading r = read_changed(" 1 2 501 0 0.0 14.0 48.0 50.0 0.0 0.0 9.0\n-1 1 1 2 0 501",
                                   " 1 2 0 0 0.0 14.0 48.0 50.0 0.0 0.0 9.0\n1 1 1 2 0 0", 0);
    assert_true(r.events == 1 &&
                strstr(r.error.message, "in.lhe:25: the colour tags are all 0") != NULL);
    free(r.text.at);
}

TEST(the_cross_section_is_stated_or_the_mean_weight) {
    const char *const weightings[] = {" 3 1\n", " -3 1\n", " 4 1\n", " -4 1\n"};
    for (size_t i = 0; i < COUNT(weightings); i++) {
        const reading r = read_changed(" 3 1\n", weightings[i], 0);
        assert_true(r.last.cross_section[0] == (i < 2 ? 12.5 : 1));
        free(r.text.at);
    }
}

TEST(listed_and_absent_weights_are_carried) {
    reading r = read_changed("</rwgt>", "</rwgt><weights> 7e0 8 </weights>", 0);
    assert_non_null(strstr(r.text.at, "<wgt id=\"weight_2\"> 8.0"));
    free(r.text.at);
    r = read_changed("<wgt id=\"2\">3.5</wgt>", "", 0);
    assert_true(strstr(r.text.at, "<wgt id=\"2\"> 0 <") != NULL &&
                strstr(r.text.at, "<wgt id=\"2\"> -1.5") != NULL);
    free(r.text.at);
}

TEST(samples_with_a_hard_emission_are_known) {
    const char *const marks[][2] = {
        {"<header>", "<!-- file generated with POWHEG-BOX-V2 -->"},
        {"<header>", "<header>\ngenerate e+ e- > j j [QCD]\n"},
        {"<header>", "<header>\n 3 = ickkw ! merging\n"},
        {"4 1 -1.0 100.0 0.0078 0.118", "5 1 -1.0 100.0 0.0078 0.118\n21 1 1 2 1 2 0 0 1 1 0 0 9"},
        {"<header>", "<header>MadGraph5_aMC@NLO\n 0 = ickkw\n# generate p p > z [QCD]\n"}};
    for (size_t i = 0; i < COUNT(marks); i++) {
        const reading r = read_changed(marks[i][0], marks[i][1], 0);
        assert_int_equal(r.last.has_emission, i < 4);
        assert_int_equal(strstr(r.text.at, "mecs_showered") != NULL,
                         i < 4); /* from the first event on */
        free(r.text.at);
    }
}

RUN_TESTS(CASE(the_sample_is_read_and_its_copy_reads_back),
          CASE(ordinary_files_give_what_their_clean_twin_gives),
          CASE(utf16_and_huge_headers_are_read), CASE(damage_is_named_after_the_events_before_it),
          CASE(colour_that_is_not_unique_is_refused),
          CASE(the_cross_section_is_stated_or_the_mean_weight),
          CASE(listed_and_absent_weights_are_carried), CASE(samples_with_a_hard_emission_are_known))
