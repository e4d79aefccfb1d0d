/* What a shower lends to each of its parts. None of them changes this struct itself. */
#ifndef SHOWER_CONTEXT_H
#define SHOWER_CONTEXT_H

#include "base/random.h"
#include "shower/model/model.h"
#include "veto/cache.h"

struct history;

typedef struct context {
    const mecs_model *model;
    mecs_allocator allocator;
    mecs_random random;
    mecs_error *error;       /* of the call that is running */
    uint64_t *counts;        /* by mecs_counter */
    struct history *history; /* NULL unless the host wants one */
    /* A hat lasts until the end of the batch that has asked for it. Anyone who keeps it longer must
     * ask again once `now` has moved on. */
    cache *hats;
} context;

typedef enum hat_use {
    FORWARD_HAT,
    BACKWARD_HAT,
    REGION_HAT,
    PROVIDER_HAT,
    AUDIT_HAT
} hat_use;

/* Each use numbers its own classes, in up to 61 bits. */
INLINE uint64_t hat_key(hat_use use, uint64_t class) {
    return class << 3 | use;
}

/* Makes room for `more` items in an array. */
#define ROOM(run, array, more)                                                                     \
    RESERVE(&(run)->allocator, array, (array).count + (more), (run)->error)

#endif
