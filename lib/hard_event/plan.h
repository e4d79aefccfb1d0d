/* The plan of a hard event: its systems and their partons, with no momenta yet. */
#ifndef HARD_EVENT_PLAN_H
#define HARD_EVENT_PLAN_H

#include "hard_event/hard_event.h"

/* A regular event lists no remnants, and each of its clusters has a rest frame and room for its
 * masses. Its plan follows from its codes, statuses, mothers and tags, from which of its resonances
 * keep their mass, from `has_emission`, and from the rule `scatters`. */
typedef enum planning {
    AS_REGULAR,
    BY_MOMENTA
} planning;

/* Adds the systems and the partons of an event whose `record` and `first` are set, and sets the
 * rest of it. The batch has room. */
mecs_status mecs_plan_event(hard_batch *batch, hard_event *event, planning how, bool scatters,
                            mecs_error *error);

/* The batch's own, writable view of a system's partons. */
INLINE parton *partons_of(hard_batch *batch, const hard_system *system) {
    return batch->partons.at + (system->partons - batch->partons.at);
}

#endif
