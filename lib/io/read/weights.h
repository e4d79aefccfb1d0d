/* The further weights of Les Houches events, matched by their ids. */
#ifndef IO_WEIGHTS_H
#define IO_WEIGHTS_H

#include "io/read/markup.h"

enum {
    MOST_WEIGHTS = 10000,
    LONGEST_NAME = 1000
};

/* Ids as they stand in the file, each with a terminator. */
typedef struct id_list {
    ARRAY(char) letters;
    ARRAY(size_t) starts;
} id_list;

/* The weights are those that the header declares, in its order, and then any others of the first
 * event. <weightinfo> names the values in <weights>, or else those follow the declarations. */
typedef struct weight_table {
    id_list declared, positional, ids;
    id_list meanings;      /* of those declared */
    size_t declared_count; /* of the ids */
    bool fixed;
    ARRAY(char) letters; /* of the names */
    ARRAY(const char *) names, labels;
} weight_table;

/* Notes a <weight> or <weightinfo> tag of the header. */
mecs_status mecs_declare_weight(weight_table *w, const text *t, const char *tag_start,
                                const char *end, mecs_error *error);

bool mecs_declare_alike(const weight_table *a, const weight_table *b);

/* Fixes the weights from what follows the first event's particles, and makes their names. */
mecs_status mecs_fix_weights(weight_table *w, const text *t, const char *c, const char *end,
                             mecs_error *error);

/* Sets one value for each id from what follows an event's particles. One that is absent is 0, and
 * is counted. */
mecs_status mecs_read_weights(const weight_table *w, const text *t, const char *c, const char *end,
                              double *values, uint64_t *absent, mecs_error *error);

void mecs_free_weights(weight_table *w, const mecs_allocator *allocator);

#endif
