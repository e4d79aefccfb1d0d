/* What one thread does with a stretch of events: it showers, formats and measures them. */
#ifndef MECS_RUN_WORKER_H
#define MECS_RUN_WORKER_H

#include "run/job.h"

enum {
    STRETCH = 2048,
    WRITERS = LHE_OUT + 1
};

/* An event that failed. */
typedef struct setback {
    mecs_error error;
    uint64_t number;
    bool may_skip;
} setback;

/* How much a stretch has made. */
typedef struct mark {
    size_t texts[WRITERS], entries, weights;
    tally tally;
    uint64_t end;    /* the number of the next event */
    setback setback; /* that event's, or MECS_OK */
} mark;

/* What came of a stretch. It has a mark at each event that failed, and one at its end. */
typedef struct stretch {
    buffer texts[WRITERS], entries, weights, marks;
} stretch;

typedef struct worker {
    const job *job;
    mecs_shower *shower;
    mecs_writer *writers[WRITERS];
    mecs_event *hard[STRETCH], *showered[STRETCH];
    uint64_t first;
    size_t count;
    setback after; /* why the file gave no more for this stretch, or MECS_OK */
    stretch *made;
    tally tally;
    uint64_t counts_before[COUNTS];
    buffer scratch, *text; /* the second is where the writers write */
} worker;

/* Complains on failure. It must be ended in any case. */
bool start_worker(worker *w, const job *j);
void end_worker(worker *w);

/* Makes those of the events that are NULL. */
mecs_status make_events(mecs_event **events, size_t count, mecs_error *error);

/* Fills a stretch from the events `first` to `first + count - 1`. Those of a file are in `hard`. */
void shower_stretch(worker *w, stretch *s);

void free_stretch(stretch *s);

#endif
