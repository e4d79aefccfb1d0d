/* The histograms of a run: one for each observable and each weight. */
#ifndef MECS_RUN_ANALYSIS_H
#define MECS_RUN_ANALYSIS_H

#include "analysis/histogram.h"
#include "observables/observables.h"

typedef struct analysis {
    book book;
    size_t first[OBSERVABLES]; /* in the book, or SIZE_MAX */
    size_t weight_count;
} analysis;

/* The first name is the nominal weight's, and is unused. `energy` is that of the collision. */
void start_analysis(analysis *a, collision kind, double energy, const char *const *names,
                    size_t count);

/* Fills the entries of whole events, which each take the next `weight_count` weights. */
void fill_analysis(analysis *a, const buffer *entries, const double *weights);

/* What a histogram is divided by: the counter that it names, or else its own sum. */
double norm_of(const book *b, const histogram *h);

#endif
