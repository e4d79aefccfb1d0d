/* What a run does with its libraries of matrix elements. */
#ifndef MECS_RUN_LIBRARIES_H
#define MECS_RUN_LIBRARIES_H

#include "providers/header.h"
#include "providers/library.h"
#include "run/options.h"

typedef struct libraries {
    library at[MOST_LIBRARIES];
    const mecs_provider *providers[MOST_LIBRARIES];
    size_t count;
    jet_cuts cuts;
    buffer settings; /* lines of "name\tvalue" */
} libraries;

/* Loads those of the options, and gives them to the model's settings with the header's cuts. They
 * must be closed in any case. */
bool open_libraries(libraries *all, const options *o, const char *header, mecs_model_config *model);
void close_libraries(libraries *all);

/* Warns of each fault that the audit finds in their matrix elements for this event. */
void audit_libraries(const mecs_model *model, const mecs_event *hard);

/* Warns of each that was never called. */
void check_libraries_used(const libraries *all);

struct job;

/* Prints the processes that the job's events need, in place of a run. Returns an exit status. */
int list_processes(struct job *j);

#endif
