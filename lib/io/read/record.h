/* The lines of numbers in a Les Houches file. */
#ifndef IO_RECORD_H
#define IO_RECORD_H

#include "io/read/markup.h"

typedef struct cursor {
    const text *text;
    const char *at, *end;
    bool one_line; /* the records follow each other with no line ends */
} cursor;

/* Holds the element that starts here, and sets a cursor within it. MECS_END if the text ends first.
 */
mecs_status mecs_open_element(text *t, const char *name, cursor *c, mecs_error *error);

/* The failure of a text that has ended at the wrong place. */
mecs_status mecs_cut_short(const text *t, const char *where, size_t events, mecs_error *error);

/* What a record holds: 'i' for each integer and 'r' for each real, and the names of them. */
typedef struct record {
    const char *what, *kinds;
    const char *names[13];
} record;

/* Reads one record, which may be wrapped over lines and must end one. Comments may go before it. */
mecs_status mecs_read_record(cursor *c, const record *form, bool first, double *values,
                             mecs_error *error);

#endif
