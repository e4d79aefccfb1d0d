/* What a shower lends to each of its parts. None of them changes this struct itself. */
#ifndef SHOWER_CONTEXT_H
#define SHOWER_CONTEXT_H

#include "base/random.h"
#include "shower/model/model.h"

struct history;

typedef struct context {
    const mecs_model *model;
    mecs_allocator allocator;
    mecs_random random;
    mecs_error *error;       /* of the call that is running */
    uint64_t *counts;        /* by mecs_counter */
    struct history *history; /* NULL unless the host wants one */
} context;

/* Makes room for `more` items in an array. */
#define ROOM(run, array, more)                                                                     \
    RESERVE(&(run)->allocator, array, (array).count + (more), (run)->error)

#endif
