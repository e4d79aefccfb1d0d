/* Output files. Opening one harms nothing: it is emptied only when it is first written. */
#ifndef MECS_RUN_OUTPUT_H
#define MECS_RUN_OUTPUT_H

#include "common/common.h"

#include <sys/types.h>

typedef struct output {
    const char *name; /* NULL if it is not wanted */
    off_t written;
    int file;
    pid_t gzip; /* or 0 */
    int to_gzip;
    bool is_new, is_started, failed;
} output;

/* "-" is standard output, NULL is none, and a name that ends in ".gz" is packed. Refuses an input,
 * and any of the `count` outputs that lie just before this one. Returns an exit status. */
int open_output(output *out, size_t count, const char *path);

/* After a failure, a plain file is cut back to the last whole write. */
bool write_output(output *out, const buffer *bytes);

/* Removes a new file that was never written. Returns whether all went well. */
bool close_output(output *out);

/* From now on, what loaded code prints goes to standard error, and cannot mix with an output. */
void keep_standard_output(void);

#endif
