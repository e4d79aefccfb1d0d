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
    /* From a file, and otherwise empty: each particle's own scale, or 0; and a cross-section and
     * its error for each weight. */
    ARRAY(double) scales, cross_sections;
    mecs_allocator allocator;
    bool has_number; /* it may have been set. It stays so, since a host may keep its pointer */
};

#define UNKNOWN_SPIN 9.

/* There must be room. */
static inline void copy_cross_sections(mecs_event *to, const mecs_event *from) {
    to->cross_sections.count = from->cross_sections.count;
    for (size_t i = 0; i < from->cross_sections.count; i++)
        to->cross_sections.at[i] = from->cross_sections.at[i];
}

#endif
