/* The event record, as the library fills it. */
#ifndef EVENT_RECORD_H
#define EVENT_RECORD_H

#include "base/memory.h"

#include <mecs/event.h>
#include <stdbool.h>

struct mecs_event {
    mecs_event_info info;
    ARRAY(mecs_particle) particles;
    ARRAY(double) weights;
    ARRAY(mecs_branching) history;
    mecs_allocator allocator;
    bool has_number; /* it may have been set. It stays so, since a host may keep its pointer */
};

#define UNKNOWN_SPIN 9.

/* Copies everything but the history. */
mecs_status mecs_event_copy(mecs_event *to, const mecs_event *from, mecs_error *error);

#endif
