#include "io/write/writer.h"

#include "base/traps.h"

#include <stdlib.h>

enum {
    MOST_NAMES = 100000,
    FIXED_ROOM = 2048,
    SETTING_ROOM = 64 /* the most for each byte of the provenance, which may be a whole line */
};

static bool is_taken(const char *names, const char *name) {
    while (names < name && strcmp(names, name) != 0)
        names += strlen(names) + 1;
    return names < name;
}

static const char *name_of(const mecs_writer *w, const mecs_run *run, size_t i) {
    const mecs_sample *sample = w->is.sample;
    return w->format->takes_labels && sample != NULL && i < sample->weight_count
               ? sample->weight_labels[i]
               : run->weight_names[i];
}

/* Readers refuse an empty name and a repeated one, so those get their place as a suffix. */
static mecs_status make_names(mecs_writer *w, const mecs_run *run, mecs_error *error) {
    REQUIRE(run->weight_count >= 1 && run->weight_count <= MOST_NAMES && run->weight_names != NULL,
            error, "a run needs the names of 1 to %d weights", MOST_NAMES);
    size_t room = 0;
    for (size_t i = 0; i < run->weight_count; i++) {
        REQUIRE(run->weight_names[i] != NULL, error, "the name of weight %zu is NULL", i);
        room += LONGEST_LETTER * strlen(name_of(w, run, i)) + (size_t)2 * NUMBER_SIZE;
    }
    TRY(ALLOCATE(&w->allocator, w->names, room, error));
    char *c = w->names;
    for (size_t i = 0; i < run->weight_count; i++) {
        const char *name = c;
        c = put_letters(c, w->format, name_of(w, run, i), strlen(name_of(w, run, i)));
        char *const stem = c;
        for (size_t suffix = i; *c = '\0', c == name || is_taken(w->names, name);
             suffix += run->weight_count)
            c = mecs_print_integer(put_text(stem, "_"), (int64_t)suffix);
        c++;
    }
    w->names_size = (size_t)(c - w->names);
    w->weight_count = run->weight_count;
    return MECS_OK;
}

UNTRAPPED static mecs_status prepare(mecs_writer *w, mecs_error *error) {
    mecs_run run;
    TRY(mecs_copy_sized(&run, sizeof run, w->is.run, "mecs_run", error));
    REQUIRE(run.subprocess_count == 0 || run.subprocesses != NULL, error,
            "the run's subprocesses are NULL");
    TRY(make_names(w, &run, error));
    TRY(RESERVE(&w->allocator, w->head,
                FIXED_ROOM + w->names_size + WEIGHT_ROOM * w->weight_count +
                    PARTICLE_ROOM * run.subprocess_count + 3 * strlen(header_of(w)) +
                    (w->is.provenance != NULL ? SETTING_ROOM * strlen(w->is.provenance) : 0),
                error));
    w->beam_direction[0][2] = 1;
    w->beam_direction[1][2] = -1;
    if (w->is.sample != NULL)
        memcpy(w->beam_direction, w->is.sample->beam_direction, sizeof w->beam_direction);
    memcpy(w->pdf_set, run.pdf_set, sizeof w->pdf_set);
    w->head.count = (size_t)(w->format->head(w->head.at, &w->blanks, w, &run) - w->head.at);
    mecs_fill_blanks(&w->blanks);
    return MECS_OK;
}

mecs_status mecs_writer_create(const mecs_writer_config *config, mecs_writer **writer,
                               mecs_error *error) {
    REQUIRE(writer != NULL, error, "there is no place for the new writer");
    *writer = NULL;
    mecs_writer_config is;
    TRY(mecs_copy_sized(&is, sizeof is, config, "mecs_writer_config", error));
    REQUIRE(is.write != NULL, error, "the writer has no `write` callback");
    REQUIRE((unsigned)is.format <= MECS_LES_HOUCHES, error, "%d is no format", (int)is.format);
    const mecs_allocator allocator = mecs_choose_allocator(is.allocator);
    mecs_writer *made = NULL;
    TRY(ALLOCATE(&allocator, made, 1, error));
    *made = (mecs_writer){.allocator = allocator,
                          .is = is,
                          .format = is.format == MECS_HEPMC3 ? &mecs_hepmc3_format
                                                             : &mecs_les_houches_format};
    const traps host_traps = traps_mask();
    const mecs_status status = traps_restore(&host_traps, prepare(made, error));
    if (status == MECS_OK)
        *writer = made;
    else
        mecs_writer_destroy(made);
    return status;
}

void mecs_writer_destroy(mecs_writer *writer) {
    if (writer == NULL)
        return;
    mecs_release(&writer->allocator, writer->names);
    mecs_release(&writer->allocator, writer->head.at);
    mecs_release(&writer->allocator, writer->bytes.at);
    mecs_release(&writer->allocator, writer->nodes.at);
    mecs_release(&writer->allocator, writer);
}

static mecs_status send(const mecs_writer *w, const char *bytes, size_t count, mecs_error *error) {
    const int code = w->is.write(w->is.user, bytes, count);
    return code == 0 ? MECS_OK : FAIL(error, MECS_ERROR_IO, "writing failed with code %d", code);
}

mecs_status mecs_writer_begin(mecs_writer *writer, mecs_error *error) {
    REQUIRE(writer != NULL, error, "mecs_writer_begin was given a NULL");
    return send(writer, writer->head.at, writer->head.count, error);
}

UNTRAPPED static mecs_status write_event(mecs_writer *w, const mecs_event *hard,
                                         const mecs_event *event, mecs_error *error) {
    REQUIRE(event->weights.count == w->weight_count, error,
            "the event has %zu weights, but the run has %zu", event->weights.count,
            w->weight_count);
    const size_t particles =
        6 + event->particles.count + (hard != NULL ? hard->particles.count : 0);
    TRY(RESERVE(&w->allocator, w->nodes, particles, error));
    TRY(RESERVE(&w->allocator, w->bytes,
                FIXED_ROOM + w->names_size + WEIGHT_ROOM * w->weight_count +
                    PARTICLE_ROOM * particles,
                error));
    const char *end = w->format->event(w->bytes.at, &w->blanks, w, hard, event);
    mecs_fill_blanks(&w->blanks);
    return send(w, w->bytes.at, (size_t)(end - w->bytes.at), error);
}

mecs_status mecs_writer_event(mecs_writer *writer, const mecs_event *hard, const mecs_event *event,
                              mecs_error *error) {
    REQUIRE(writer != NULL && event != NULL, error, "mecs_writer_event was given a NULL");
    RETURN_UNTRAPPED(write_event(writer, hard, event, error));
}

mecs_status mecs_writer_end(mecs_writer *writer, mecs_error *error) {
    REQUIRE(writer != NULL, error, "mecs_writer_end was given a NULL");
    return send(writer, writer->format->end, strlen(writer->format->end), error);
}
