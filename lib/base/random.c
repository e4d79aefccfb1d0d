/* Philox4x32-10, of Salmon, Moraes, Dror and Shaw. Each round is
 *   (c0, c1, c2, c3) <- (high(M1 c2) ^ c1 ^ k0, low(M1 c2), high(M0 c0) ^ c3 ^ k1, low(M0 c0)),
 * and then the key takes a Weyl step. Check value: with all zeros, c0 ends as 0x6627e8d5. */
#include "base/random.h"

#include "base/traps.h"

#define MULTIPLIER_0 0xd2511f53U
#define MULTIPLIER_1 0xcd9e8d57U
#define WEYL_0 0x9e3779b9U
#define WEYL_1 0xbb67ae85U

/* A word k in the mantissa of these bits, less 1, is (k + 1/2) / 2^32. */
#define ONE_AND_A_HALF_STEP 0x3ff0000000080000U

enum {
    ROUNDS = 10
};

/* The counter is the event, and then the leg and the draw. */
INLINE void philox(uint64_t seed, uint64_t event, uint64_t position, double u[4]) {
    uint64_t c[4] = {event, event >> 32, position, position >> 32};
#pragma GCC unroll 10
    for (uint64_t round = 0; round < ROUNDS; round++) {
        const uint64_t p0 = (c[0] & UINT32_MAX) * MULTIPLIER_0,
                       p1 = (c[2] & UINT32_MAX) * MULTIPLIER_1;
        c[0] = p1 >> 32 ^ c[1] ^ (seed + round * WEYL_0);
        c[1] = p1;
        c[2] = p0 >> 32 ^ c[3] ^ ((seed >> 32) + round * WEYL_1);
        c[3] = p0;
    }
    for (size_t k = 0; k < 4; k++)
        u[k] = from_bits(ONE_AND_A_HALF_STEP | (c[k] & UINT32_MAX) << 20) - 1;
}

#ifdef HAS_AVX2_BUILD
#include <immintrin.h>

/* The same for four lanes. It is spelt out because GCC does not find the widening multiply. */
__attribute__((target("avx2"))) static void philox_in_fours(uint64_t seed, size_t count, draws *d) {
    typedef uint64_t words __attribute__((vector_size(32)));
    const __m256i m0 = _mm256_set1_epi64x(MULTIPLIER_0), m1 = _mm256_set1_epi64x(MULTIPLIER_1);
    for (size_t i = 0; i < count; i += 4) {
        words c[4];
        memcpy(&c[0], &d->event[i], sizeof *c);
        memcpy(&c[2], &d->position[i], sizeof *c);
        c[1] = c[0] >> 32;
        c[3] = c[2] >> 32;
#pragma GCC unroll 10
        for (uint64_t round = 0; round < ROUNDS; round++) {
            const words p0 = (words)_mm256_mul_epu32((__m256i)c[0], m0),
                        p1 = (words)_mm256_mul_epu32((__m256i)c[2], m1);
            c[0] = p1 >> 32 ^ (c[1] ^ (seed + round * WEYL_0));
            c[1] = p1;
            c[2] = p0 >> 32 ^ (c[3] ^ ((seed >> 32) + round * WEYL_1));
            c[3] = p0;
        }
        for (size_t k = 0; k < 4; k++)
            _mm256_storeu_pd(&d->u[k][i], (__m256d)(ONE_AND_A_HALF_STEP | c[k] << 32 >> 12) - 1);
    }
}
#endif

static void philox_lanes(uint64_t seed, size_t count, draws *d) {
#ifdef HAS_AVX2_BUILD
    if (count > 1 && __builtin_cpu_supports("avx2")) {
        philox_in_fours(seed, count, d);
        return;
    }
#endif
    for (size_t i = 0; i < count; i++) {
        double u[4];
        philox(seed, d->event[i], d->position[i], u);
        for (size_t k = 0; k < 4; k++)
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
        for (int k = 0; k < 4 && count > 0; k++)
            TRY(ask_host(random, count, d->u[k], error));
    return MECS_OK;
}

mecs_status mecs_draw_four(const mecs_random *random, mecs_stream *stream, double u[4],
                           mecs_error *error) {
    if (random->uniform != NULL)
        return ask_host(random, 4, u, error);
    philox(random->seed, stream->event, stream->leg | (uint64_t)stream->draw++ << 32, u);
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
