/* Philox4x32-10, of Salmon, Moraes, Dror and Shaw. Each round is
 *   (c0, c1, c2, c3) <- (high(M1 c2) ^ c1 ^ k0, low(M1 c2), high(M0 c0) ^ c3 ^ k1, low(M0 c0)),
 * and then the key takes a Weyl step. Check value: with all zeros, c0 ends as 0x6627e8d5. */
#include "base/random.h"

#include "base/traps.h"

/* (k + 1/2) / 2^32, through the mantissa, since AVX2 cannot convert 64-bit integers. */
INLINE double uniform_of(uint64_t word) {
    return from_bits(0x3ff0000000080000U | (word & 0xffffffffU) << 20) - 1;
}

/* Words sit in the low halves of 64-bit lanes, where a widening multiply wants them. */
INLINE void philox(uint64_t seed, uint64_t event, uint64_t position, double *u, size_t stride) {
    uint64_t c0 = event, c1 = event >> 32, c2 = position, c3 = position >> 32;
    uint64_t k0 = seed, k1 = seed >> 32;
#pragma GCC unroll 10
    for (int round = 0; round < 10; round++) {
        const uint64_t p0 = (uint64_t)(uint32_t)c0 * 0xd2511f53U;
        const uint64_t p1 = (uint64_t)(uint32_t)c2 * 0xcd9e8d57U;
        c0 = p1 >> 32 ^ c1 ^ k0;
        c1 = p1;
        c2 = p0 >> 32 ^ c3 ^ k1;
        c3 = p0;
        k0 += 0x9e3779b9U;
        k1 += 0xbb67ae85U;
    }
    u[0] = uniform_of(c0);
    u[stride] = uniform_of(c1);
    u[2 * stride] = uniform_of(c2);
    u[3 * stride] = uniform_of(c3);
}

VECTORISED static void philox_lanes(uint64_t seed, size_t count, draws *d) {
    for (size_t i = 0; i < whole_vectors(count); i++) {
        double u[4];
        philox(seed, d->event[i], d->position[i], u, 1);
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
    philox(random->seed, stream->event, stream->leg | (uint64_t)stream->draw++ << 32, u, 1);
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
