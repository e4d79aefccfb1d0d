/* Counter-based random numbers: four uniforms for each position of a stream. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include "base/error.h"
#include "base/maths.h"

/* One draw for each of up to BLOCK lanes. */
typedef struct draws {
    uint32_t counter[4][BLOCK]; /* the two halves of the event, the leg, and the draw */
    double u[4][BLOCK];
} draws;

/* Takes the next position of a stream for a lane. */
INLINE void draws_load(draws *d, size_t lane, mecs_stream *stream) {
    d->counter[0][lane] = (uint32_t)stream->event;
    d->counter[1][lane] = (uint32_t)(stream->event >> 32);
    d->counter[2][lane] = stream->leg;
    d->counter[3][lane] = stream->draw++;
}

mecs_status mecs_draw_lanes(const mecs_random *random, size_t count, draws *d, mecs_error *error);

/* The same four numbers, for one stream. */
mecs_status mecs_draw_four(const mecs_random *random, mecs_stream *stream, double u[4],
                           mecs_error *error);

#endif
