/* The lines of numbers in a Les Houches file. */
#ifndef IO_RECORD_H
#define IO_RECORD_H

#include "io/markup.h"

typedef struct cursor {
    const text *text;
    const char *at, *end;
    bool one_line; /* the records follow each other with no line ends */
} cursor;

/* What a record holds: 'i' for each integer and 'r' for each real, and the names of them. */
typedef struct record {
    const char *what, *kinds;
    const char *names[13];
} record;

/* Reads one record, which may be wrapped over lines and must end one. Comments may go before it. */
mecs_status mecs_read_record(cursor *c, const record *form, bool first, double *values,
                             mecs_error *error);

#endif
