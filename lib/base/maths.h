/* Branch-free elementary functions for loops that the compiler vectorises. They use only + - * /,
 * so every vector width gives the same bits. */
#ifndef BASE_MATHS_H
#define BASE_MATHS_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define PI 3.14159265358979323846

#define INLINE static inline __attribute__((always_inline))

#define SELDOM(condition) __builtin_expect(condition, 0)

/* Builds a function for the baseline and for AVX2; the loader chooses. Its name must be unique
 * in the library, since some compilers make the chooser global. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(MECS_BASELINE) &&                        \
    __has_attribute(target_clones)
#define HAS_AVX2_BUILD 1
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

/* Arrays of lanes hold BLOCK items. Loops over them run to a whole number of vectors, so that
 * there is no scalar tail; what lies past the count is stale and harmless. */
enum {
    BLOCK = 128,
    VECTOR = 4
};

INLINE size_t whole_vectors(size_t count) {
    return (count + VECTOR - 1) & ~(size_t)(VECTOR - 1);
}

INLINE size_t block_of(size_t remaining) {
    return remaining < BLOCK ? remaining : BLOCK;
}

INLINE double square(double x) {
    return x * x;
}

/* Unlike fmin and fmax these are one instruction; they give b if either is a NaN. */
INLINE double smaller(double a, double b) {
    return a < b ? a : b;
}

INLINE double larger(double a, double b) {
    return a > b ? a : b;
}

INLINE double clamp(double x, double low, double high) {
    return smaller(larger(x, low), high);
}

INLINE double root(double x) {
    return sqrt(larger(x, 0));
}

/* Kallen's function. */
INLINE double kallen(double a, double b, double c) {
    return square(a - b - c) - 4 * b * c;
}

/* Shifting these out of a positive double leaves its exponent, which numbers its octave. */
enum {
    MANTISSA_BITS = 52,
    POWER_OF_4, /* likewise for two octaves, and so on */
    POWER_OF_16,
    POWER_OF_256
};

INLINE uint64_t bits_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

INLINE double from_bits(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* The next power of 2 above a positive x; or of 4, and so on, for those shifts. */
INLINE double power_above(double x, int shift) {
    return from_bits(((bits_of(x) >> shift) + 1) << shift);
}

/* The high bits of this differ widely between keys that differ little. The factor is 2^64 over the
 * golden ratio. */
INLINE uint64_t hash_of(uint64_t key) {
    return key * 0x9e3779b97f4a7c15U;
}

/* Adding this rounds a double to an integer, which is then in its low bits. */
static const double rounder = 0x1.8p52;

/* x or 0, with no branch, for a condition that is a coin toss. */
INLINE double only_if(bool condition, double x) {
    return from_bits(bits_of(x) & -(uint64_t)condition);
}

/* Likewise for one of two. */
INLINE double choice(bool condition, double x, double otherwise) {
    return from_bits(bits_of(otherwise) ^
                     bits_of(only_if(condition, from_bits(bits_of(x) ^ bits_of(otherwise)))));
}

#define LN2_HIGH 0x1.62e42fee00000p-1
#define LN2_LOW 0x1.a39ef35793c76p-33

/* For a positive normal x = 2^e m, with m within sqrt(2) of 1: ln m = 2 atanh((m - 1) / (m + 1)).
 */
INLINE double fast_log(double x) {
    const uint64_t root_half = 0x3fe6a09e667f3bcdU;
    const uint64_t shifted = bits_of(x) + (0x3ff0000000000000U - root_half);
    const double e = from_bits(shifted >> 52 | 0x4330000000000000U) - (0x1p52 + 1023);
    const double m = from_bits((shifted & 0x000fffffffffffffU) + root_half);
    const double s = (m - 1) / (m + 1), w = s * s, w2 = w * w, w4 = w2 * w2;
    const double series = (2. / 3 + 2. / 5 * w) + (2. / 7 + 2. / 9 * w) * w2 +
                          ((2. / 11 + 2. / 13 * w) + (2. / 15 + 2. / 17 * w) * w2) * w4 +
                          2. / 19 * (w4 * w4);
    return (e * LN2_HIGH + 2 * s) + (s * w * series + e * LN2_LOW);
}

/* For |x| < 700: e^x = 2^k e^r, with |r| <= ln(2) / 2. */
INLINE double fast_exp(double x) {
    const double rounded = x * 1.4426950408889634 + rounder, k = rounded - rounder;
    const double r = (x - k * LN2_HIGH) - k * LN2_LOW, r2 = r * r, r4 = r2 * r2;
    const double low = (1. / 2 + 1. / 6 * r) + (1. / 24 + 1. / 120 * r) * r2;
    const double middle = (1. / 720 + 1. / 5040 * r) + (1. / 40320 + 1. / 362880 * r) * r2;
    const double high = (1. / 3628800 + 1. / 39916800 * r) + 1. / 479001600 * r2;
    const double series = 1 + (r + r2 * (low + middle * r4 + high * (r4 * r4)));
    return from_bits(bits_of(series) + (bits_of(rounded) << 52));
}

/* Cosine and sine of 2 pi turn, for a turn in [0, 1]: a quarter of the angle, doubled twice. */
INLINE void fast_sincos(double turn, double *cosine, double *sine) {
    const double x = (turn - 0.5) * (PI / 2), w = x * x, w2 = w * w, w4 = w2 * w2;
    const double s =
        x + x * w *
                ((-1. / 6 + 1. / 120 * w) + (-1. / 5040 + 1. / 362880 * w) * w2 +
                 ((-1. / 39916800 + 1. / 6227020800 * w) - 1. / 1307674368000 * w2) * w4);
    const double c = sqrt(1 - s * s), s2 = 2 * s * c, c2 = 1 - 2 * s * s;
    *cosine = 2 * s2 * s2 - 1;
    *sine = -2 * s2 * c2;
}

/* z and 1 - z from y = ln(z / (1 - z)), each to full precision. */
INLINE void from_logit(double y, double *z, double *z_bar) {
    const double odds = fast_exp(y);
    *z_bar = 1 / (1 + odds);
    *z = odds * *z_bar;
}

#endif
