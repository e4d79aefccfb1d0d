#ifndef BINDINGS_PYTHON_BATCHES_H
#define BINDINGS_PYTHON_BATCHES_H

#include <mecs/mecs.h>

/* Event i has the particles from starts[i] to starts[i + 1], and likewise its history. */
typedef struct batch_columns {
    mecs_particle *particles;
    int64_t *starts;
    mecs_branching *history;
    int64_t *history_starts;
    mecs_event_info *info;
    double *weights; /* a row for each event */
    size_t weight_count;
} batch_columns;

/* It shows whether this object and the package are of one release. */
size_t mecs_batch_info_size(void);

mecs_status mecs_batch_create(size_t count, mecs_event **events, mecs_error *error);
void mecs_batch_destroy(size_t count, mecs_event **events);

/* Goes on from events[*done], until they are full or the file ends. */
mecs_status mecs_batch_read(mecs_reader *reader, size_t count, mecs_event *const *events,
                            size_t *done, mecs_error *error);

mecs_status mecs_batch_generate(const mecs_generator *generator, uint64_t first, size_t count,
                                mecs_event *const *events, mecs_error *error);

/* The first sets both lists of starts after their first, and returns the number of weights. The
 * second fills the rest. */
size_t mecs_batch_measure(size_t count, mecs_event *const *events, const batch_columns *to);
void mecs_batch_take(size_t count, mecs_event *const *events, const batch_columns *to);

/* Each event starts as a copy of its source, unless `sources` is NULL. */
mecs_status mecs_batch_fill(size_t count, mecs_event *const *events, const batch_columns *from,
                            mecs_event *const *sources, mecs_error *error);

/* `hard` may be NULL. */
mecs_status mecs_batch_write(mecs_writer *writer, size_t count, mecs_event *const *hard,
                             mecs_event *const *events, mecs_error *error);

void mecs_batch_borns(const mecs_points *points, mecs_born *to);

#endif
