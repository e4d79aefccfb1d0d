/* Reads a Les Houches file, and showers and writes each event that is accepted. */
#include "fuzz.h"

static void use_event(mecs_shower *shower, mecs_writer *const *writers, mecs_event *hard,
                      mecs_event *showered) {
    const bool done = mecs_shower_run(shower, 1, &hard, &showered, NULL, NULL) == MECS_OK;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    for (size_t i = 0; i < count && done; i++)
        if (!isfinite(all[i].p[0] + all[i].p[1] + all[i].p[2] + all[i].p[3] + all[i].mass))
            abort();
    for (int k = 0; k < 2; k++)
        OK(mecs_writer_event(writers[k], done ? hard : NULL, done ? showered : hard, &error));
}

static int discard(void *user, const char *bytes, size_t count) {
    (void)user;
    return memchr(bytes, '\0', count) != NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static mecs_shower *shower;
    static mecs_pdf *pdf;
    static mecs_event *events[2];
    if (shower == NULL) {
        setup s = dy_setup(pdf = static_proton());
        mecs_model *model = NULL;
        s.model.cutoff = 3;
        OK(mecs_model_create(&s.model, &model, &error));
        s.shower.model = model;
        OK(mecs_shower_create(&s.shower, &shower, &error));
        for (int k = 0; k < 2; k++)
            OK(mecs_event_create(NULL, &events[k], &error));
    }
    memory m = {(const char *)data, size, size % 2 * 61};
    mecs_reader *reader = NULL;
    mecs_writer *writers[2];
    if (mecs_reader_create(NULL, &(mecs_source){read_memory, &m, NULL}, &reader, NULL) != MECS_OK)
        return 0;
    for (int k = 0; k < 2; k++) {
        const mecs_writer_config config = {.size = sizeof config,
                                           .run = mecs_reader_run(reader),
                                           .write = discard,
                                           .format = (mecs_format)k,
                                           .sample = mecs_reader_sample(reader),
                                           .provenance = "seed\t1",
                                           .pdf = {pdf, pdf},
                                           .along_beams = 1};
        OK(mecs_writer_create(&config, &writers[k], &error));
        OK(mecs_writer_begin(writers[k], &error));
    }
    do
        while (mecs_reader_next(reader, events[0], NULL) == MECS_OK)
            use_event(shower, writers, events[0], events[1]);
    while (mecs_reader_skip(reader, NULL) == MECS_OK);
    mecs_writer_destroy(writers[0]);
    mecs_writer_destroy(writers[1]);
    mecs_reader_destroy(reader);
    return 0;
}
