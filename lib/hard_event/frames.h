/* Gives a planned event its numbers: frames, momenta, masses and scales. */
#ifndef HARD_EVENT_FRAMES_H
#define HARD_EVENT_FRAMES_H

#include "hard_event/plan.h"

/* Gives the outgoing partons their masses, and their momenta as the record has them. Returns
 * whether those bear out that the event is regular. */
bool mecs_gather_momenta(hard_batch *batch, const hard_event *event);

/* Then takes each system to its frame, and makes it balance exactly. */
mecs_status mecs_enter_frames(hard_batch *batch, const hard_event *event,
                              const double *quark_masses, mecs_error *error);

#endif
