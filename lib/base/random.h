/* Counter-based random numbers: four uniforms for each position of a stream. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include "base/error.h"
#include "base/maths.h"

/* Who draws. A host that uses mecs_random_draw is 0. They are bits, since a correction has a
 * sampler. */
typedef enum random_user {
    FOR_SAMPLER = 1,
    FOR_SOFT_CORRECTION = 2,
    FOR_HARD_CORRECTION = 4,
    FOR_SHOWER = 8,
    FOR_GENERATOR = 16
} random_user;

/* Gives each user its own key, so that none shares numbers with another, whatever their streams.
 * The step is odd, and so large that no two seeds below 2^50 meet. */
INLINE mecs_random random_for(random_user user, mecs_random random) {
    random.seed += (uint64_t)user * 0xd1342543de82ef95U;
    return random;
}

/* One draw for each of up to BLOCK lanes. */
typedef struct draws {
    uint64_t event[BLOCK];
    uint64_t position[BLOCK]; /* the leg, and above it the draw */
    double u[4][BLOCK];
} draws;

/* Takes the next position of a stream for a lane. */
INLINE void draws_load(draws *d, size_t lane, mecs_stream *stream) {
    d->event[lane] = stream->event;
    d->position[lane] = stream->leg | (uint64_t)stream->draw++ << 32;
}

mecs_status mecs_draw_lanes(const mecs_random *random, size_t count, draws *d, mecs_error *error);

/* The same four numbers, for one stream. */
mecs_status mecs_draw_four(const mecs_random *random, mecs_stream *stream, double u[4],
                           mecs_error *error);

#endif
