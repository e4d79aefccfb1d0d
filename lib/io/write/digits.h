/* Numbers in event files. Each is put after a blank, at `c`, and the end is returned. A real number
 * has 17 digits, which read back as the same double. */
#ifndef IO_WRITE_DIGITS_H
#define IO_WRITE_DIGITS_H

#include "base/maths.h"
#include "base/number.h"

/* Real numbers that have their places in a text, but not yet their digits. Those are then found in
 * one vectorised loop. With a `count` of 0, it is empty. */
typedef struct blanks {
    size_t count;
    char *place[BLOCK];
    double size[BLOCK];
} blanks;

void mecs_fill_blanks(blanks *b);

enum {
    SMALL_INTEGERS = 1000
};

/* The digits of each, and in the last byte their number. */
extern const char mecs_small_integers[SMALL_INTEGERS][4];

/* It may write three bytes past the end. */
INLINE char *put_integer(char *c, int64_t value) {
    *c++ = ' ';
    if (SELDOM((uint64_t)value + SMALL_INTEGERS - 1 >= 2 * SMALL_INTEGERS - 1))
        return mecs_print_integer(c, value);
    if (value < 0) {
        *c++ = '-';
        value = -value;
    }
    memcpy(c, mecs_small_integers[value], 4);
    return c + (unsigned char)mecs_small_integers[value][3];
}

/* From 1e-5 to 1e16, an exact power of ten brings a number to 17 digits. Such a number
 * leaves a blank, and any other is put at once. */
static inline char *put_real(char *c, blanks *b, double value) {
    enum {
        WIDTH = sizeof "1.2345678901234567e+00" - 1
    };
    const uint64_t size = bits_of(value) << 1 >> 1;
    *c++ = ' ';
    if (size - bits_of(1e-5) >= bits_of(1e16) - bits_of(1e-5)) {
        *c = '0';
        if (size == 0)
            return c + 1;
        mecs_print_rounded(c, value, 17);
        return c + strlen(c);
    }
    const size_t count = b->count;
    *c = '-';
    b->place[count] = c += bits_of(value) >> 63;
    b->size[count] = from_bits(size);
    if ((b->count = count + 1) == BLOCK)
        mecs_fill_blanks(b);
    return c + WIDTH;
}

#endif
