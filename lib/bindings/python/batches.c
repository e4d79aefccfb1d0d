/* Loops over events for the Python package, which would be slow in Python and hold its lock. This
 * is a shared object of its own, and no part of the library's interface. */
#include "bindings/python/batches.h"

#include <string.h>

size_t mecs_batch_info_size(void) {
    return sizeof(mecs_event_info);
}

mecs_status mecs_batch_create(size_t count, mecs_event **events, mecs_error *error) {
    mecs_status status = MECS_OK;
    for (size_t i = 0; i < count && status == MECS_OK; i++)
        status = mecs_event_create(NULL, &events[i], error);
    return status;
}

void mecs_batch_destroy(size_t count, mecs_event **events) {
    for (size_t i = 0; i < count; i++)
        mecs_event_destroy(events[i]);
}

mecs_status mecs_batch_read(mecs_reader *reader, size_t count, mecs_event *const *events,
                            size_t *done, mecs_error *error) {
    mecs_status status = MECS_OK;
    while (*done < count && (status = mecs_reader_next(reader, events[*done], error)) == MECS_OK)
        ++*done;
    return status == MECS_END ? MECS_OK : status;
}

mecs_status mecs_batch_generate(const mecs_generator *generator, uint64_t first, size_t count,
                                mecs_event *const *events, mecs_error *error) {
    mecs_status status = MECS_OK;
    for (size_t i = 0; i < count && status == MECS_OK; i++)
        status = mecs_generator_event(generator, first + i, events[i], error);
    return status;
}

size_t mecs_batch_measure(size_t count, mecs_event *const *events, const batch_columns *to) {
    size_t weights = 1;
    for (size_t i = 0, n = 0; i < count; i++) {
        (void)mecs_event_particles(events[i], &n);
        to->starts[i + 1] = to->starts[i] + (int64_t)n;
        (void)mecs_event_history(events[i], &n);
        to->history_starts[i + 1] = to->history_starts[i] + (int64_t)n;
        (void)mecs_event_weights(events[i], &n);
        weights = n > weights ? n : weights;
    }
    return weights;
}

static void copy_items(void *to, const void *from, size_t count, size_t size) {
    if (count > 0)
        memcpy(to, from, count * size);
}

void mecs_batch_take(size_t count, mecs_event *const *events, const batch_columns *to) {
    for (size_t i = 0, n = 0; i < count; i++) {
        const mecs_particle *particles = mecs_event_particles(events[i], &n);
        copy_items(to->particles + to->starts[i], particles, n, sizeof *particles);
        const mecs_branching *history = mecs_event_history(events[i], &n);
        copy_items(to->history + to->history_starts[i], history, n, sizeof *history);
        const double *weights = mecs_event_weights(events[i], &n);
        copy_items(to->weights + i * to->weight_count, weights, n, sizeof *weights);
        to->info[i] = *mecs_event_about(events[i]);
    }
}

/* What has not changed is not set, so that an event keeps all that its reader found. */
static mecs_status fill_event(mecs_event *event, const batch_columns *from, size_t i,
                              mecs_error *error) {
    const mecs_particle *particles = from->particles + from->starts[i];
    const double *weights = from->weights + i * from->weight_count;
    const size_t count = (size_t)(from->starts[i + 1] - from->starts[i]);
    size_t n = 0;
    mecs_status status = MECS_OK;
    const void *old = mecs_event_particles(event, &n);
    if (n != count || (n > 0 && memcmp(old, particles, n * sizeof *particles) != 0))
        status = mecs_event_set_particles(event, count, particles, error);
    old = mecs_event_weights(event, &n);
    if (status == MECS_OK &&
        (n != from->weight_count || memcmp(old, weights, n * sizeof *weights) != 0))
        status = mecs_event_set_weights(event, from->weight_count, weights, error);
    *mecs_event_edit(event) = from->info[i];
    return status;
}

mecs_status mecs_batch_fill(size_t count, mecs_event *const *events, const batch_columns *from,
                            mecs_event *const *sources, mecs_error *error) {
    mecs_event *blank = NULL;
    mecs_status status = mecs_event_create(NULL, &blank, error);
    for (size_t i = 0; i < count && status == MECS_OK; i++) {
        status = mecs_event_copy(events[i], sources != NULL ? sources[i] : blank, error);
        status = status == MECS_OK ? fill_event(events[i], from, i, error) : status;
    }
    mecs_event_destroy(blank);
    return status;
}

mecs_status mecs_batch_write(mecs_writer *writer, size_t count, mecs_event *const *hard,
                             mecs_event *const *events, mecs_error *error) {
    mecs_status status = MECS_OK;
    for (size_t i = 0; i < count && status == MECS_OK; i++)
        status = mecs_writer_event(writer, hard != NULL ? hard[i] : NULL, events[i], error);
    return status;
}

void mecs_batch_borns(const mecs_points *points, mecs_born *to) {
    for (size_t i = 0; i < points->count && points->born != NULL; i++)
        to[i] = *points->born[i];
}
