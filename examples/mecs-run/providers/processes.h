/* The MadGraph commands that make the matrix elements for some events. */
#ifndef MECS_RUN_PROCESSES_H
#define MECS_RUN_PROCESSES_H

#include "common/common.h"

#include <mecs/shower.h>

/* Zeroed but for the first, it is empty. */
typedef struct process_list {
    bool with_built_in; /* those too that need no library */
    buffer processes;
} process_list;

/* A mecs_need_fn, whose `user` is a process_list. */
int add_processes(void *user, const mecs_reaction *born, const mecs_reaction *real,
                  int32_t is_built_in);

/* `header` is that of the sample, or "". */
void print_processes(buffer *out, const process_list *list, const char *header);

#endif
