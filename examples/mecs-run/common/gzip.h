/* gzip as a child process, with no shell. */
#ifndef MECS_RUN_GZIP_H
#define MECS_RUN_GZIP_H

#include <stdbool.h>
#include <sys/types.h>

/* A pipe that no child inherits. These two set errno on failure. */
bool make_pipe(int ends[2]);

/* Starts gzip between two open files. It does not take the signals that end a run, so that it can
 * finish its file. */
bool start_gzip(bool packs, int from, int to, pid_t *child);

/* Waits for it, and returns whether it succeeded. */
bool end_gzip(pid_t child);

#endif
