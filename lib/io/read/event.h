/* One <event> of a Les Houches file. */
#ifndef IO_READ_EVENT_H
#define IO_READ_EVENT_H

#include "event/record.h"
#include "io/read/record.h"
#include "io/read/weights.h"

enum {
    MOST_READ_PARTICLES = 200000
};

/* Fills an event from the element that the text is at and the cursor is in. It consumes nothing.
 * Of the info it sets what the element itself holds. `absent` counts the weights that it lacks. */
mecs_status mecs_parse_event(cursor *c, weight_table *weights, mecs_event *event, uint64_t *absent,
                             mecs_error *error);

#endif
