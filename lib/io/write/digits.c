#include "io/write/digits.h"

#include "base/decimal.h"

#define ONES(p, n)                                                                                 \
    p "0" n, p "1" n, p "2" n, p "3" n, p "4" n, p "5" n, p "6" n, p "7" n, p "8" n, p "9" n
#define TENS(p, n)                                                                                 \
    ONES(p "1", n), ONES(p "2", n), ONES(p "3", n), ONES(p "4", n), ONES(p "5", n),                \
        ONES(p "6", n), ONES(p "7", n), ONES(p "8", n), ONES(p "9", n)
#define HUNDRED(p) ONES(p "0", "\3"), TENS(p, "\3")
const char mecs_small_integers[SMALL_INTEGERS][4] = {
    ONES("", "  \1"), TENS("", " \2"), HUNDRED("1"), HUNDRED("2"), HUNDRED("3"), HUNDRED("4"),
    HUNDRED("5"),     HUNDRED("6"),    HUNDRED("7"), HUNDRED("8"), HUNDRED("9")};

/* A power of ten, and what brings it to 17 digits. No double for a negative power lies below that
 * power. */
typedef struct decade {
    double start, factor;
} decade;

static const decade decades[] = {
    {1e-5, 1e21}, {1e-4, 1e20}, {1e-3, 1e19}, {1e-2, 1e18}, {1e-1, 1e17}, {1e0, 1e16},
    {1e1, 1e15},  {1e2, 1e14},  {1e3, 1e13},  {1e4, 1e12},  {1e5, 1e11},  {1e6, 1e10},
    {1e7, 1e9},   {1e8, 1e8},   {1e9, 1e7},   {1e10, 1e6},  {1e11, 1e5},  {1e12, 1e4},
    {1e13, 1e3},  {1e14, 1e2},  {1e15, 1e1},  {1e16, 1e0}};
static const char exponents[] =
    "e-05e-04e-03e-02e-01e+00e+01e+02e+03e+04e+05e+06e+07e+08e+09e+10e+11e+12e+13e+14e+15";
enum {
    UNITS = 5 /* the place of 1 */
};

/* The place of the last decade that a size reaches, or of the next. 78913 / 2^18 is log10(2). */
INLINE uint64_t decade_near(double size) {
    return (((bits_of(size) >> MANTISSA_BITS) - 1023) * 78913 + ((UNITS + 1) << 18)) >> 18;
}

/* Divides an integer below 10^9 by a power of ten, and leaves the remainder. */
INLINE double divide_by(double power, double *value) {
    const double quotient = ((*value - (power - 1) / 2) * (1 / power) + rounder) - rounder;
    *value -= quotient * power;
    return quotient;
}

/* Eight digits as two numbers of four, in the halves of a word. */
INLINE uint64_t in_halves(double eight) {
    const double first = divide_by(1e4, &eight);
    return (bits_of(first + rounder) & UINT32_MAX) | bits_of(eight + rounder) << 32;
}

/* Turns a vector of those into letters, by dividing within the parts of each word. */
INLINE void spell(uint64_t words[VECTOR]) {
    typedef uint32_t halves __attribute__((vector_size(VECTOR * sizeof *words)));
    typedef uint16_t quarters __attribute__((vector_size(VECTOR * sizeof *words)));
    halves fours;
    memcpy(&fours, words, sizeof fours);
    const halves hundreds = fours * 10486 >> 20;
    const quarters twos = (quarters)((fours << 16) - ((100 << 16) - 1) * hundreds),
                   tenths = twos * 103 >> 10,
                   letters = (twos << 8) - ((10 << 8) - 1) * tenths + 0x3030;
    memcpy(words, &letters, sizeof letters);
}

INLINE void put_eight(char *c, uint64_t letters) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    letters = __builtin_bswap64(letters);
#endif
    memcpy(c, &letters, sizeof letters);
}

VECTORISED static void fill_in_lanes(blanks *b) {
    const size_t padded = whole_vectors(b->count);
    decade near_decades[BLOCK];
    uint64_t places[BLOCK], lead[BLOCK], letters[2][BLOCK];
    for (size_t i = b->count; i < padded; i++) {
        b->size[i] = 1;
        b->place[i] = b->spare;
    }
    for (size_t i = 0; i < padded; i++)
        places[i] = decade_near(b->size[i]);
    for (size_t i = 0; i < padded; i++)
        near_decades[i] = decades[places[i]];
    for (size_t i = 0; i < padded; i++) {
        const bool is_below = b->size[i] < near_decades[i].start;
        const double power = near_decades[i].factor * (is_below ? 10 : 1);
        places[i] -= is_below;
        double low = 0; /* the product is above 2^53, so `high` has no fraction */
        const double high = exact_product(b->size[i], power, &low),
                     near = (high * 1e-8 + rounder) - rounder,
                     over = (high - near * 1e8) + ((low + rounder) - rounder),
                     borrow = over < 0 ? 1 : 0;
        double upper = near - borrow;
        lead[i] = bits_of(divide_by(1e8, &upper) + (rounder + '0'));
        letters[0][i] = in_halves(upper);
        letters[1][i] = in_halves(over + borrow * 1e8);
    }
    for (size_t i = 0; i < padded; i += VECTOR) {
        spell(letters[0] + i);
        spell(letters[1] + i);
    }
    for (size_t i = 0; i < padded; i++) {
        char *c = b->place[i];
        c[0] = (char)lead[i];
        c[1] = '.';
        put_eight(c + 2, letters[0][i]);
        put_eight(c + 10, letters[1][i]);
        memcpy(c + 18, exponents + 4 * places[i], 4);
    }
}

void mecs_fill_blanks(blanks *b) {
    fill_in_lanes(b);
    b->count = 0;
}

char *mecs_put_real(char *c, blanks *b, double value) {
    if (takes_blank(value)) {
        if (b->count == BLOCK)
            mecs_fill_blanks(b);
        return leave_blank(c, b, b->count++, value);
    }
    *c++ = ' ';
    *c = '0';
    if (value == 0)
        return c + 1;
    mecs_print_rounded(c, value, 17);
    return c + strlen(c);
}

/* A number gets its text once it has come more often than it would within one event. */
char *mecs_put_and_note(char *c, blanks *b, memo *m, double value) {
    enum {
        OFTEN = 4
    };
    char *end = mecs_put_real(c, b, value);
    if (m->bits != bits_of(value)) {
        m->bits = bits_of(value);
        m->sightings = m->length = 0;
    } else if (++m->sightings == OFTEN) {
        mecs_fill_blanks(b);
        memcpy(m->text, c, m->length = (uint32_t)(end - c));
    }
    return end;
}
