/* Colour for records that have none. */
#ifndef IO_COLOUR_H
#define IO_COLOUR_H

#include "base/error.h"

#include <mecs/event.h>

/* If every tag is 0, sets those of the quarks and gluons, or fails if there is more than one way.
 */
mecs_status mecs_infer_colour(mecs_particle *particles, size_t count, mecs_error *error);

#endif
