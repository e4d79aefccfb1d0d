#include "event/record.h"

#include <string.h>

mecs_status mecs_event_create(const mecs_allocator *allocator, mecs_event **event,
                              mecs_error *error) {
    REQUIRE(event != NULL, error, "there is no place for the new event");
    const mecs_allocator chosen = mecs_choose_allocator(allocator);
    TRY(ALLOCATE(&chosen, *event, 1, error));
    (*event)->allocator = chosen;
    const mecs_status status = mecs_event_set_weights(*event, 1, &(double){1}, error);
    if (status != MECS_OK) {
        mecs_event_destroy(*event);
        *event = NULL;
    }
    return status;
}

void mecs_event_destroy(mecs_event *event) {
    if (event == NULL)
        return;
    mecs_release(&event->allocator, event->particles.at);
    mecs_release(&event->allocator, event->weights.at);
    mecs_release(&event->allocator, event->history.at);
    mecs_release(&event->allocator, event->scales.at);
    mecs_release(&event->allocator, event->cross_sections.at);
    mecs_release(&event->allocator, event);
}

mecs_status mecs_event_set_particles(mecs_event *event, size_t count,
                                     const mecs_particle *particles, mecs_error *error) {
    REQUIRE(event != NULL && (count == 0 || particles != NULL), error,
            "mecs_event_set_particles was given a NULL");
    TRY(RESERVE(&event->allocator, event->particles, count, error));
    if (count > 0)
        memmove(event->particles.at, particles, count * sizeof *particles);
    event->particles.count = count;
    event->history.count = event->scales.count = 0;
    return MECS_OK;
}

mecs_status mecs_event_set_weights(mecs_event *event, size_t count, const double *weights,
                                   mecs_error *error) {
    REQUIRE(event != NULL && weights != NULL, error, "mecs_event_set_weights was given a NULL");
    REQUIRE(count > 0, error, "an event needs at least one weight");
    TRY(RESERVE(&event->allocator, event->weights, count, error));
    memmove(event->weights.at, weights, count * sizeof *weights);
    event->weights.count = count;
    event->cross_sections.count = 0;
    return MECS_OK;
}

mecs_status mecs_event_copy(mecs_event *to, const mecs_event *from, mecs_error *error) {
    REQUIRE(to != NULL && from != NULL && to != from, error, "mecs_event_copy needs two events");
    TRY(RESERVE(&to->allocator, to->weights, from->weights.count, error));
    TRY(RESERVE(&to->allocator, to->scales, from->scales.count, error));
    TRY(RESERVE(&to->allocator, to->cross_sections, from->cross_sections.count, error));
    TRY(mecs_event_set_particles(to, from->particles.count, from->particles.at, error));
    TRY(mecs_event_set_weights(to, from->weights.count, from->weights.at, error));
    to->info = from->info;
    to->has_number |= from->has_number;
    for (; to->scales.count < from->scales.count; to->scales.count++)
        to->scales.at[to->scales.count] = from->scales.at[to->scales.count];
    copy_cross_sections(to, from);
    return MECS_OK;
}

mecs_event_info *mecs_event_edit(mecs_event *event) {
    if (event == NULL)
        return NULL;
    event->has_number = true;
    return &event->info;
}

const mecs_event_info *mecs_event_about(const mecs_event *event) {
    return event != NULL ? &event->info : NULL;
}

const mecs_particle *mecs_event_particles(const mecs_event *event, size_t *count) {
    if (count != NULL)
        *count = event != NULL ? event->particles.count : 0;
    return event != NULL ? event->particles.at : NULL;
}

const double *mecs_event_weights(const mecs_event *event, size_t *count) {
    if (count != NULL)
        *count = event != NULL ? event->weights.count : 0;
    return event != NULL ? event->weights.at : NULL;
}

const mecs_branching *mecs_event_history(const mecs_event *event, size_t *count) {
    if (count != NULL)
        *count = event != NULL ? event->history.count : 0;
    return event != NULL ? event->history.at : NULL;
}
