/* How the histograms of a file were made. It stands in comments at the top of a YODA file. */
#ifndef MECS_RUN_PROVENANCE_H
#define MECS_RUN_PROVENANCE_H

#include "common/lines.h"

typedef struct event_range {
    uint64_t seed, key; /* the second is that of the input file, or 0 */
    uint64_t first, count;
    double cross_section[2]; /* of the sample up to the last event, and its error */
} event_range;

typedef struct provenance {
    buffer versions; /* one a line */
    buffer settings; /* lines of "name\tvalue" */
    buffer ranges;   /* in order, and apart */
    buffer header;   /* of the first input file */
    bool is_partial; /* some events come from files that do not say how they were made */
} provenance;

/* That of one run. `header` may be NULL. */
provenance provenance_of(const char *settings, const char *header, event_range range);

void print_provenance(buffer *out, const provenance *p);

/* Appends the versions, the settings and the ranges as lines of "name\tvalue". */
void print_provenance_rows(buffer *out, const provenance *p);

bool has_provenance(const lines *file);

/* Adds that of a file. Complains if its settings differ, or if its events are there already. */
bool add_provenance(provenance *p, lines *file);

/* Sets that of all the events, and its error. Returns whether the samples agree on it. */
bool mean_cross_section(const provenance *p, double found[2]);

void free_provenance(provenance *p);

#endif
