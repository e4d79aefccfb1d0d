/* What only its events can tell of a sample. */
#ifndef IO_READ_SAMPLE_H
#define IO_READ_SAMPLE_H

#include "event/record.h"
#include "io/read/head.h"

enum {
    KINDS = 64
};

/* For each number of other particles: one more than the partons of the first such event. */
typedef struct multiplicities {
    size_t partons[KINDS];
} multiplicities;

/* Whether this event and an earlier one differ by partons alone, as Z and Z + jet do. */
bool mecs_differs_by_partons(multiplicities *seen, const mecs_event *event);

/* Completes a run and its sample from the head and the first events. */
void mecs_judge_sample(const file_head *head, mecs_event *const *events, size_t count,
                       mecs_run *run, mecs_sample *sample);

#endif
