/* Deals out the run's events in stretches. With --repeat N, event k of the run is event k / N of
 * the file. */
#ifndef MECS_RUN_FEED_H
#define MECS_RUN_FEED_H

#include "run/worker.h"

enum {
    FILE_STRETCH = 512
};

typedef struct feed {
    job *job;
    uint64_t next, end;  /* the numbers of the events that are left */
    mecs_event *current; /* from the file; the caller destroys it */
    uint64_t read;       /* events of the file, bad ones too */
} feed;

feed feed_of(job *j);

/* Gives a worker its next stretch. Returns false if there is none. */
bool deal(feed *f, worker *w);

#endif
