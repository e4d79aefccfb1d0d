#include "sample.h"

#include "common/input.h"

#include <stdlib.h>

static void take_from_sample(const void *user, mecs_event *hard) {
    const sample *s = user;
    const uint64_t number = mecs_event_about(hard)->number;
    copy_event(hard, s->events[number % s->count]);
    mecs_event_edit(hard)->number = number;
}

setup with_sample(setup s, sample *all, const char *path) {
    input *in = open_input(path);
    if (in == NULL)
        exit(EXIT_FAILURE);
    const mecs_source source = source_of(in);
    mecs_reader *reader = NULL;
    OK(mecs_reader_create(NULL, &source, &reader, &error));
    for (all->count = 0; all->count < MOST_IN_SAMPLE; all->count++) {
        OK(mecs_event_create(NULL, &all->events[all->count], &error));
        if (mecs_reader_next(reader, all->events[all->count], NULL) != MECS_OK) {
            mecs_event_destroy(all->events[all->count]);
            break;
        }
    }
    mecs_reader_destroy(reader);
    close_input(in);
    s.fixed = all->events[0];
    s.vary = take_from_sample;
    s.user = all;
    return s;
}

void free_sample(sample *all) {
    for (size_t i = 0; i < all->count; i++)
        mecs_event_destroy(all->events[i]);
}
