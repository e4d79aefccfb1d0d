/* The cross-section of a file, from its head and from its events so far. */
#ifndef IO_READ_CROSS_SECTION_H
#define IO_READ_CROSS_SECTION_H

#include "event/record.h"
#include "io/read/head.h"

/* Weights, over the trials that they stand for. */
typedef struct weight_sum {
    double trials, mean, spread; /* by Welford's method */
} weight_sum;

/* Zeroed, it is empty. */
typedef struct running_sums {
    weight_sum all;
    bool has_trials;
    ARRAY(weight_sum) by_process; /* for IDWTUP = +-1; the last is for those that <init> lacks */
    double processes[2];          /* their means and their squared errors, summed */
    ARRAY(double) by_weight;
} running_sums;

/* Makes room for events with this many weights, so that adding one cannot fail. */
mecs_status mecs_prepare_sums(running_sums *sums, const file_head *head, size_t weights,
                              const mecs_allocator *allocator, mecs_error *error);

/* Adds an event, and sets its cross-sections, for which it has room. Returns the MECS_NOTE bits. */
uint32_t mecs_add_to_sums(running_sums *sums, const file_head *head, mecs_event *event);

void mecs_free_sums(running_sums *sums, const mecs_allocator *allocator);

#endif
