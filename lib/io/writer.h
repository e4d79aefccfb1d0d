/* What the two output formats share. */
#ifndef IO_WRITER_H
#define IO_WRITER_H

#include "base/number.h"
#include "event/record.h"

#include <mecs/io.h>

#include <string.h>

/* A particle as HepMC3 lists it. Vertices count from 1, and 0 is none. */
typedef struct node {
    const mecs_particle *is;
    int32_t status;
    int32_t start, end;
} node;

/* The most bytes for one particle, and for one weight beside its name. */
enum {
    PARTICLE_ROOM = 400,
    WEIGHT_ROOM = 80
};

struct mecs_writer {
    mecs_allocator allocator;
    mecs_writer_config is;
    const struct format *format;
    char *names; /* of the weights: distinct, safe for the format, each with a terminator */
    size_t names_size, weight_count;
    ARRAY(char) head;
    ARRAY(char) bytes;
    ARRAY(node) nodes;
};

/* Each function prints at `c`, where there is room, and returns the end. */
typedef struct format {
    char *(*letter)(char *c, char letter); /* of a name, in at most 6 bytes */
    char *(*head)(char *c, const mecs_writer *w, const mecs_run *run);
    char *(*event)(char *c, mecs_writer *w, const mecs_event *hard, const mecs_event *event);
    const char *end;
} format;

extern const format mecs_hepmc3_format, mecs_les_houches_format;

static inline char *put_text(char *c, const char *text) {
    const size_t length = strlen(text);
    memcpy(c, text, length); /* NOLINT(bugprone-not-null-terminated-result) */
    return c + length;
}

/* These two put a blank first. */
static inline char *put_integer(char *c, int64_t value) {
    *c = ' ';
    return mecs_print_integer(c + 1, value);
}

static inline char *put_real(char *c, double value) {
    *c = ' ';
    return mecs_print_double(c + 1, value);
}

static inline char *put_momentum(char *c, const mecs_particle *p) {
    for (int k = 0; k < 4; k++)
        c = put_real(c, p->p[k]);
    return put_real(c, p->mass);
}

#endif
