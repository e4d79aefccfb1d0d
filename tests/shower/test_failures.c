/* Failing each allocation and each callback in turn. */
#include "check.h"

enum {
    EVENTS_A_RUN = 6
};

/* Counts every allocation and callback, and fails the one that is due. */
static struct {
    long calls, due, blocks;
    bool with_nan;
} plan;

static bool is_due(void) {
    return plan.calls++ == plan.due;
}

static void *counted_allocate(void *user, size_t bytes) {
    (void)user;
    void *block = !plan.with_nan && is_due() ? NULL : malloc(bytes);
    plan.blocks += block != NULL;
    return block;
}

static void counted_release(void *user, void *block) {
    (void)user;
    plan.blocks--;
    free(block);
}

static const mecs_allocator allocator = {counted_allocate, counted_release, NULL};

/* Thousands of calls build one overestimate, so of each callback's calls only some count. */
static int outcome(long *calls, double *values, size_t count) {
    const long n = (*calls)++;
    if ((n > 3 && n % 97 != 0 && count > 40) || !is_due())
        return 0;
    for (size_t i = 0; i < count && plan.with_nan; i++)
        values[i] = NAN;
    return plan.with_nan && values != NULL ? 0 : 7;
}

static long calls[8];

static int kernel(void *user, const mecs_splittings *at, double *p) {
    return mecs_qcd_kernel(MECS_QUARK_TO_QUARK_GLUON)->value(user, at, p) +
           outcome(&calls[0], p, at->count);
}

static int matrix_element(void *user, const mecs_points *at, double *values) {
    return mecs_builtin_process(MECS_DRELL_YAN)->value(user, at, values) +
           outcome(&calls[1], values, at->count);
}

static int angles(void *user, const mecs_points *at, double *values) {
    return mecs_builtin_process(MECS_DRELL_YAN)->angles(user, at, values) +
           outcome(&calls[2], values, at->count);
}

static int recognise(void *user, mecs_born *born, int32_t *recognised) {
    return mecs_builtin_process(MECS_DRELL_YAN)->recognise(user, born, recognised) +
           outcome(&calls[3], &born->enhancement, 1);
}

static int veto(void *user, size_t count, const mecs_branching *branchings, int32_t *vetoed) {
    (void)user, (void)count, (void)branchings;
    vetoed[0] = 0;
    return outcome(&calls[4], NULL, 0);
}

static int densities(void *user, size_t count, const double *x, const double *q2, double *xf) {
    (void)user, (void)q2;
    for (size_t i = 0; i < count * MECS_FLAVOURS; i++)
        xf[i] = 1 - x[i / MECS_FLAVOURS];
    return outcome(&calls[5], xf, count);
}

static int sink(void *user, const char *bytes, size_t count) {
    return outcome(&calls[6], NULL, 0) != 0 ? 7 : write_buffer(user, bytes, count);
}

static bool failed;

/* A call may fail once, and must then work when it is made again. */
#define AGAIN(call)                                                                                \
    do {                                                                                           \
        mecs_error error = {MECS_OK, ""};                                                          \
        if ((call) != MECS_OK) {                                                                   \
            assert_true(!failed && error.status > MECS_END && error.message[0] != '\0');           \
            failed = true;                                                                         \
            assert_int_equal(call, MECS_OK);                                                       \
        }                                                                                          \
    } while (0)

static void shower_and_write(mecs_event **hard, mecs_event **showered, buffer *text) {
    const mecs_kernel own = {.size = sizeof own,
                             .value = kernel,
                             .factor = 4. / 3,
                             .parent = MECS_ANY_TRIPLET,
                             .daughters = {MECS_ANY_TRIPLET, 21}},
                      *kernels = &own;
    const mecs_process process = {sizeof process, NULL,   recognise,         matrix_element,
                                  NULL,           angles, MECS_ANNIHILATION, 0},
                       *processes = &process;
    const mecs_run run = {
        .size = sizeof run, .weight_names = (const char *[]){"a"}, .weight_count = 1};
    mecs_pdf *pdf = NULL;
    mecs_model *model = NULL;
    mecs_shower *shower = NULL;
    mecs_writer *writer = NULL;
    AGAIN(mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config),
                                             .allocator = &allocator,
                                             .value = densities},
                          &pdf, &error));
    mecs_model_config config = dy_setup(pdf).model;
    config.allocator = &allocator;
    config.cutoff = 3;
    config.splittings = MECS_NO_SPLITTINGS;
    config.kernels = &kernels;
    config.processes = &processes;
    config.kernel_count = config.process_count = 1;
    AGAIN(mecs_model_create(&config, &model, &error));
    AGAIN(mecs_shower_create(&(mecs_shower_config){.size = sizeof(mecs_shower_config),
                                                   .allocator = &allocator,
                                                   .model = model,
                                                   .veto = veto,
                                                   .history = 1},
                             &shower, &error));
    AGAIN(mecs_shower_run(shower, EVENTS_A_RUN, hard, showered, NULL, &error));
    AGAIN(mecs_writer_create(&(mecs_writer_config){.size = sizeof(mecs_writer_config),
                                                   .allocator = &allocator,
                                                   .run = &run,
                                                   .write = sink,
                                                   .user = text,
                                                   .format = MECS_LES_HOUCHES},
                             &writer, &error));
    AGAIN(mecs_writer_begin(writer, &error));
    for (size_t i = 0; i < EVENTS_A_RUN; i++)
        AGAIN(mecs_writer_event(writer, NULL, showered[i], &error));
    AGAIN(mecs_writer_end(writer, &error));
    mecs_writer_destroy(writer);
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
    mecs_pdf_destroy(pdf);
}

static mecs_status open_text(const buffer *text, memory *m, mecs_reader **reader,
                             mecs_error *error) {
    *m = (memory){text->at, text->count, 0};
    return mecs_reader_create(&allocator, &(mecs_source){read_memory, m, NULL}, reader, error);
}

static void use_hadrons(buffer *text) {
    mecs_event *hard[EVENTS_A_RUN], *showered[EVENTS_A_RUN];
    for (size_t i = 0; i < EVENTS_A_RUN; i++) {
        hard[i] = annihilation_event(2, -2, 23, Z_MASS, 500, 0.2);
        mecs_event_edit(hard[i])->number = i;
        AGAIN(mecs_event_create(&allocator, &showered[i], &error));
    }
    shower_and_write(hard, showered, text);
    mecs_reader *reader = NULL;
    memory m;
    AGAIN(open_text(text, &m, &reader, &error));
    for (size_t i = 0; i < EVENTS_A_RUN; i++) {
        AGAIN(mecs_reader_next(reader, showered[i], &error));
        mecs_event_destroy(hard[i]);
        mecs_event_destroy(showered[i]);
    }
    mecs_reader_destroy(reader);
}

static int flat(void *user, size_t count, const double *t, const double *z, double *f) {
    (void)user, (void)z;
    for (size_t i = 0; i < count; i++)
        f[i] = t[i];
    const long n = calls[7]++;
    return n > 3 && n % 97 != 0 ? 0 : outcome(&(long){0}, f, count);
}

static void use_the_rest(buffer *text) {
    mecs_density *density = NULL;
    mecs_form_table *table = NULL;
    mecs_correction *correction = NULL;
    mecs_generator *generator = NULL;
    mecs_model *model = NULL;
    mecs_shower *shower = NULL;
    mecs_event *events[2];
    mecs_emission emission;
    size_t faults = 0;
    setup s = ee_setup(MECS_DIPOLE);
    s.born.allocator = s.model.allocator = s.shower.allocator = &allocator;
    AGAIN(mecs_density_create(&(mecs_density_config){.size = sizeof(mecs_density_config),
                                                     .allocator = &allocator,
                                                     .value = flat,
                                                     .t_max = 1},
                              &density, &error));
    AGAIN(mecs_form_table_create(density, 1e-3, &table, &error));
    AGAIN(mecs_correction_create(&(mecs_correction_config){.size = sizeof(mecs_correction_config),
                                                           .allocator = &allocator,
                                                           .region = density,
                                                           .soft = MECS_SOFT_NONE},
                                 &correction, &error));
    AGAIN(mecs_correction_hard(correction, 1, &(mecs_stream){0}, &emission, &error));
    AGAIN(mecs_generator_create(&s.born, &generator, &error));
    AGAIN(mecs_model_create(&s.model, &model, &error));
    s.shower.model = model;
    AGAIN(mecs_shower_create(&s.shower, &shower, &error));
    for (int k = 0; k < 2; k++)
        AGAIN(mecs_event_create(&allocator, &events[k], &error));
    AGAIN(mecs_generator_event(generator, 0, events[0], &error));
    AGAIN(mecs_shower_run(shower, 1, events, events + 1, NULL, &error));
    AGAIN(mecs_audit(&(mecs_audit_config){.size = sizeof(mecs_audit_config),
                                          .allocator = &allocator,
                                          .model = model},
                     NULL, 0, &faults, NULL, &error));
    print(text, "%a %a", emission.t, hardest_pt(events[1]));
    mecs_event_destroy(events[0]);
    mecs_event_destroy(events[1]);
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
    mecs_generator_destroy(generator);
    mecs_correction_destroy(correction);
    mecs_form_table_destroy(table);
    mecs_density_destroy(density);
}

static void fail_each_in_turn(void (*use)(buffer *text), bool with_nan) {
    buffer clean = {0}, text = {0};
    long total = 0;
    for (long due = -1; due < total; due++) {
        memset(calls, 0, sizeof calls);
        plan.calls = 0;
        text.count = 0;
        plan.due = due;
        plan.with_nan = with_nan;
        failed = false;
        use(due < 0 ? &clean : &text);
        total = due < 0 ? plan.calls : total;
        assert_int_equal(plan.blocks, 0);
        if (failed != (due >= 0))
            fail_msg("failure %ld of %ld, %s, was passed over", due, total,
                     with_nan ? "a NaN" : "a status");
        assert_true(due < 0 || strcmp(text.at, clean.at) == 0);
    }
    assert_true(total > 5);
    free(clean.at);
    free(text.at);
}

TEST(each_failure_is_reported_leaks_nothing_and_can_be_retried) {
    for (int with_nan = 0; with_nan < 2; with_nan++) {
        fail_each_in_turn(use_hadrons, with_nan);
        fail_each_in_turn(use_the_rest, with_nan);
    }
}

RUN_TESTS(CASE(each_failure_is_reported_leaks_nothing_and_can_be_retried))
