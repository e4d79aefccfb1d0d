/* The first events of a Les Houches file, as the Born events of a setup. */
#ifndef TESTS_SUPPORT_SAMPLE_H
#define TESTS_SUPPORT_SAMPLE_H

#include "harness.h"

enum {
    MOST_IN_SAMPLE = 5000
};

typedef struct sample {
    mecs_event *events[MOST_IN_SAMPLE];
    size_t count;
} sample;

/* The events repeat when they run out. */
setup with_sample(setup s, sample *all, const char *path);
void free_sample(sample *all);

#endif
