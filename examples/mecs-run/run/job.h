/* A run: where its events come from, its physics, where they go, and what came of it. */
#ifndef MECS_RUN_JOB_H
#define MECS_RUN_JOB_H

#include "analysis/analysis.h"
#include "common/input.h"
#include "common/output.h"
#include "run/beams.h"
#include "run/libraries.h"

enum {
    COUNTS = MECS_COUNT_PROVIDER_POINTS + 1
};

typedef struct tally {
    uint64_t events, partons, negative;
    uint64_t from_beam[2];      /* incoming partons */
    uint64_t corrected_as_born; /* events, while their sample was not known to be matched */
    uint64_t counts[COUNTS];
    double cross_section[2];
} tally;

typedef struct job {
    options *options;
    input *input;
    mecs_reader *reader; /* or else */
    mecs_generator *generator;
    const mecs_sample *sample; /* the reader's */
    beams beams;
    libraries libraries;
    mecs_model *model;
    mecs_run run;                  /* as it is written */
    mecs_subprocess *subprocesses; /* the run's, unless those are the reader's */
    const char **names, **labels;  /* of the weights */
    char scale_names[MOST_SCALES][40];
    buffer settings; /* lines of "name\tvalue": all that decides the events, but the seed */
    output outputs[DESTINATIONS];
    analysis analysis; /* its book is empty if nothing is measured */
    tally tally;
    uint64_t end;     /* the number after the last event that was written or skipped */
    uint64_t skipped; /* events of the file */
    bool ran_dry;     /* the file has ended */
} job;

/* Opens the source and makes the physics. Returns an exit status. */
int start_job(job *j, options *o);

void end_job(job *j);

/* Whether the events of the file already hold their hard emission, as far as is known. */
bool holds_emission(const job *j);

/* Gives an event of the file its number, and what the options say of it. */
void adapt_event(const job *j, uint64_t number, mecs_event *event);

/* Showers the events on all threads, and writes them in order. Returns whether all went well. */
bool shower_events(job *j);

/* Appends what came out, as lines of "name\tvalue". */
void print_summary(buffer *out, const job *j);

#endif
