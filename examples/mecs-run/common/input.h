/* Input from a file or a pipe. gzip data is known by its content, and unpacked by gzip itself. */
#ifndef MECS_RUN_INPUT_H
#define MECS_RUN_INPUT_H

#include "common/common.h"

#include <sys/types.h>

typedef struct input {
    const char *name;
    int file;
    char held[1 << 16]; /* read from the file, and not yet passed on */
    size_t held_start, held_end;
    bool is_packed;
    pid_t gzip; /* 0 once it has ended */
    int to_gzip, from_gzip;
    bool failed; /* and has said why */
} input;

/* "-" is standard input. Complains and returns NULL on failure. */
input *open_input(const char *path);

mecs_source source_of(input *in);

/* Reads gzip's data to its end, where its checksum is. Returns whether all went well. */
bool finish_input(input *in);

void close_input(input *in);

/* Whether this open file is one that was opened for input. */
bool is_an_input(int file);

#endif
