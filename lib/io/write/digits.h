/* Numbers in event files. Each is put after a blank, at `c`, and the end is returned. A real number
 * has 17 digits, which read back as the same double. */
#ifndef IO_WRITE_DIGITS_H
#define IO_WRITE_DIGITS_H

#include "base/maths.h"
#include "base/number.h"

enum {
    REAL_WIDTH = sizeof "1.2345678901234567e+00" - 1,
    MEMO_BITS = 8
};

/* A number that may come again. It has its text, blank and all, once its `length` is not 0. */
typedef struct memo {
    uint64_t bits;
    uint32_t sightings, length;
    char text[32];
} memo;

/* Real numbers that have their places in a text, but not yet their digits. Those are then found in
 * one vectorised loop. Zeroed, it is empty. */
typedef struct blanks {
    size_t count;
    char *place[BLOCK];
    double size[BLOCK];
    char spare[REAL_WIDTH]; /* the place of the lanes past the count */
    memo memos[1 << MEMO_BITS];
} blanks;

void mecs_fill_blanks(blanks *b);

enum {
    SMALL_INTEGERS = 1000
};

/* The digits of each, and in the last byte their number. */
extern const char mecs_small_integers[SMALL_INTEGERS][4];

/* Puts an integer below 2^63, with no blank before it. All the functions here may write past the
 * end. */
INLINE char *put_digits(char *c, uint64_t value) {
    if (SELDOM(value >= SMALL_INTEGERS))
        return mecs_print_integer(c, (int64_t)value);
    memcpy(c, mecs_small_integers[value], 4);
    return c + (unsigned char)mecs_small_integers[value][3];
}

INLINE char *put_integer(char *c, int64_t value) {
    memcpy(c, " -", 2); /* NOLINT(bugprone-not-null-terminated-result) */
    return put_digits(c + 1 + (value < 0), value < 0 ? 0 - (uint64_t)value : (uint64_t)value);
}

/* From 1e-5 to 1e16, an exact power of ten brings a number to 17 digits. */
INLINE bool takes_blank(double value) {
    return (bits_of(value) << 1) - (bits_of(1e-5) << 1) < (bits_of(1e16) - bits_of(1e-5)) << 1;
}

/* There must be room for one more. */
INLINE char *leave_blank(char *c, blanks *b, size_t place, double value) {
    memcpy(c, " -", 2); /* NOLINT(bugprone-not-null-terminated-result) */
    b->place[place] = c += 1 + (bits_of(value) >> 63);
    b->size[place] = fabs(value);
    return c + REAL_WIDTH;
}

/* It leaves a blank if it can, and otherwise puts the number at once. */
char *mecs_put_real(char *c, blanks *b, double value);

char *mecs_put_and_note(char *c, blanks *b, memo *m, double value);

/* For a number that most events have in common, such as a mass or a beam's energy. */
INLINE char *put_usual(char *c, blanks *b, double value) {
    if (bits_of(value) == 0)
        return (char *)memcpy(c, " 0", 2) + 2; /* NOLINT(bugprone-not-null-terminated-result) */
    memo *m = &b->memos[hash_of(bits_of(value)) >> (64 - MEMO_BITS)];
    if (SELDOM(m->bits != bits_of(value) || m->length == 0))
        return mecs_put_and_note(c, b, m, value);
    memcpy(c, m->text, sizeof m->text);
    return c + m->length;
}

/* A vector with a zero in it is likely to be a beam's. */
INLINE char *put_vector(char *c, blanks *b, const double p[4]) {
    const double v[4] = {p[0], p[1], p[2], p[3]};
    if (!(takes_blank(v[0]) && takes_blank(v[1]) && takes_blank(v[2]) && takes_blank(v[3]))) {
        for (int k = 0; k < 4; k++)
            c = put_usual(c, b, p[k]);
        return c;
    }
    if (SELDOM(b->count + 4 > BLOCK))
        mecs_fill_blanks(b);
    const size_t first = b->count;
    b->count += 4;
    for (size_t k = 0; k < 4; k++)
        c = leave_blank(c, b, first + k, v[k]);
    return c;
}

#endif
