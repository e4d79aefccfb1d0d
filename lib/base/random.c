/* Philox4x32-10, of Salmon, Moraes, Dror and Shaw. Each round is
 *   (c0, c1, c2, c3) <- (high(M1 c2) ^ c1 ^ k0, low(M1 c2), high(M0 c0) ^ c3 ^ k1, low(M0 c0)),
 * and then the key takes a Weyl step. Check value: with all zeros, c0 ends as 0x6627e8d5. */
#include "base/random.h"

#include "base/traps.h"

/* (k + 1/2) / 2^32, through a signed word, which every vector unit can convert. */
INLINE double uniform_of(uint32_t word) {
    return ((int32_t)(word ^ 0x80000000U) + (0x1p31 + 0.5)) * 0x1p-32;
}

INLINE void philox(uint64_t seed, const uint32_t counter[4], double u[4]) {
    uint32_t c0 = counter[0], c1 = counter[1], c2 = counter[2], c3 = counter[3];
    uint32_t k0 = (uint32_t)seed, k1 = (uint32_t)(seed >> 32);
#pragma GCC unroll 10
    for (int round = 0; round < 10; round++) {
        const uint32_t m0 = 0xd2511f53U, m1 = 0xcd9e8d57U, low0 = c0 * m0, low1 = c2 * m1;
        const uint32_t high0 = (uint32_t)((uint64_t)c0 * m0 >> 32), high1 = (uint32_t)((uint64_t)c2 * m1 >> 32);
        c0 = high1 ^ c1 ^ k0;
        c1 = low1;
        c2 = high0 ^ c3 ^ k1;
        c3 = low0;
        k0 += 0x9e3779b9U;
        k1 += 0xbb67ae85U;
    }
    u[0] = uniform_of(c0);
    u[1] = uniform_of(c1);
    u[2] = uniform_of(c2);
    u[3] = uniform_of(c3);
}

VECTORISED static void philox_lanes(uint64_t seed, size_t count, draws *d) {
    for (size_t i = 0; i < whole_vectors(count); i++) {
        double u[4];
        philox(seed, (uint32_t[4]){d->counter[0][i], d->counter[1][i], d->counter[2][i], d->counter[3][i]}, u);
        for (int k = 0; k < 4; k++)
            d->u[k][i] = u[k];
    }
}

static mecs_status ask_host(const mecs_random *random, size_t count, double *u, mecs_error *error) {
    TRY(callback_status(random->uniform(random->user, count, u), "random-number", error));
    for (size_t i = 0; i < count; i++)
        if (!(u[i] >= 0x1p-1000 && u[i] < 1))
            return FAIL(error, MECS_ERROR_CALLBACK,
                        "the random-number callback gave %g, which is not strictly between 0 and 1",
                        u[i]);
    return MECS_OK;
}

mecs_status mecs_draw_lanes(const mecs_random *random, size_t count, draws *d, mecs_error *error) {
    if (random->uniform == NULL)
        philox_lanes(random->seed, count, d);
    else
        for (int k = 0; k < 4; k++)
            TRY(ask_host(random, count, d->u[k], error));
    return MECS_OK;
}

mecs_status mecs_draw_four(const mecs_random *random, mecs_stream *stream, double u[4],
                           mecs_error *error) {
    if (random->uniform != NULL)
        return ask_host(random, 4, u, error);
    philox(random->seed, (uint32_t[4]){(uint32_t)stream->event, (uint32_t)(stream->event >> 32), stream->leg, stream->draw++}, u);
    return MECS_OK;
}

UNTRAPPED static mecs_status draw_many(const mecs_random *random, mecs_stream *stream, size_t count,
                                       double *u, mecs_error *error) {
    for (size_t i = 0; i < count; i += 4) {
        double four[4];
        TRY(mecs_draw_four(random, stream, four, error));
        memcpy(u + i, four, (count - i < 4 ? count - i : 4) * sizeof *u);
    }
    return MECS_OK;
}

mecs_status mecs_random_draw(const mecs_random *random, mecs_stream *stream, size_t count,
                             double *u, mecs_error *error) {
    REQUIRE(random != NULL && stream != NULL && (u != NULL || count == 0), error,
            "mecs_random_draw was given a NULL");
    RETURN_UNTRAPPED(draw_many(random, stream, count, u, error));
}
