#include "base/number.h"

#include "base/decimal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

void mecs_print_rounded(char text[NUMBER_SIZE], double value, int digits) {
    char local[NUMBER_SIZE];
    (void)snprintf(local, sizeof local, "%.*g", digits, value);
    size_t length = 0;
    for (const char *c = local; *c != '\0'; c++) {
        if (strchr("0123456789+-einfa", *c) != NULL)
            text[length++] = *c;
        else if (length > 0 && text[length - 1] != '.') /* the locale's point, of any length */
            text[length++] = '.';
    }
    text[length] = '\0';
}

char *mecs_print_integer(char *text, int64_t value) {
    uint64_t rest = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    *text = '-';
    text += value < 0;
    size_t length = 1;
    for (uint64_t r = rest; r >= 10; r /= 10)
        length++;
    for (size_t i = length; i > 0; i--, rest /= 10)
        text[i - 1] = (char)('0' + rest % 10);
    return text + length;
}

/* Fortran writes D or Q for E, and drops the letter before a signed three-digit exponent. */
static const char *parse_exponent(const char *text, long *exponent) {
    const char letter = (char)(*text | 0x20);
    const bool lettered = letter == 'e' || letter == 'd' || letter == 'q';
    const char *c = text + lettered;
    const bool negative = *c == '-';
    const bool has_sign = negative || *c == '+';
    if (!lettered && !has_sign)
        return text;
    c += has_sign;
    const char *const first = c;
    long value = 0;
    for (; is_digit(*c); c++)
        value = value < 100000 ? 10 * value + (*c - '0') : value;
    if (c == first || (!lettered && c - first != 3))
        return text;
    *exponent += negative ? -value : value;
    return c;
}

/* Without a decimal point, strtod reads the same in every locale. */
static double parse_slowly(const char *first, const char *end, long exponent) {
    enum {
        MOST_DIGITS = 100
    };
    char plain[MOST_DIGITS + NUMBER_SIZE] = "0";
    size_t length = 1;
    for (const char *c = first; c < end; c++) {
        if (*c == '.' || (length == 1 && *c == '0'))
            continue;
        if (length < MOST_DIGITS)
            plain[length++] = *c;
        else
            exponent++;
    }
    plain[length++] = 'e';
    *mecs_print_integer(plain + length, exponent) = '\0';
    return strtod(plain, NULL);
}

/* mantissa / 10^power for a mantissa of up to 18 digits, as a quotient and its correction. Returns
 * false if the result lies too near the middle between two doubles to be sure of its rounding. */
static bool divide_closely(uint64_t mantissa, long power, double *result) {
    const double high = (double)(int64_t)mantissa,
                 low = (double)((int64_t)mantissa - (int64_t)high);
    const double quotient = high / tens[power];
    double product_low = 0;
    const double product = exact_product(quotient, tens[power], &product_low);
    const double correction = (((high - product) - product_low) + low) / tens[power];
    *result = quotient + correction * (1 + 1e-9);
    return *result == quotient + correction * (1 - 1e-9);
}

/* Appends the digits here to a mantissa, and returns their end. Eight that lie before `end` are
 * joined within one word: in pairs, in fours, and then all. */
INLINE const char *add_digits(const char *c, const char *end, uint64_t *mantissa) {
    const uint64_t each = 0x0101010101010101;
    for (uint64_t word; __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && end - c >= 8; c += 8) {
        memcpy(&word, c, sizeof word);
        word ^= '0' * each;
        if (((word | (word + 6 * each)) & 0xf0 * each) != 0)
            break;
        word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
        word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
        *mantissa = *mantissa * 100000000 + (uint32_t)(word * 10000 + (word >> 32));
    }
    for (; is_digit(*c); c++)
        *mantissa = 10 * *mantissa + (uint64_t)(*c - '0');
    return c;
}

const char *mecs_parse_double(const char *text, double *value) {
    return mecs_parse_within(text, text, value);
}

const char *mecs_parse_within(const char *text, const char *readable, double *value) {
    const bool negative = *text == '-';
    const char *const first = text + (negative | (*text == '+'));
    uint64_t mantissa = 0;                               /* it may wrap, and is then unused */
    const char *c = add_digits(first, first, &mantissa); /* too few to read ahead for */
    long digits = c - first, exponent = 0;
    if (*c == '.') {
        const char *const fraction = c + 1;
        c = add_digits(fraction, readable, &mantissa);
        exponent = fraction - c;
        digits -= exponent;
    }
    if (digits == 0)
        return NULL;
    const char *const end = parse_exponent(c, &exponent);
    double size = 0;
    if (digits <= 19 && mantissa >> 53 == 0 && labs(exponent) <= EXACT_POWERS) /* one rounding */
        size = exponent < 0 ? (double)(int64_t)mantissa / tens[-exponent]
                            : (double)(int64_t)mantissa * tens[exponent];
    else if (digits > 18 || exponent > 0 || -exponent > EXACT_POWERS ||
             !divide_closely(mantissa, -exponent, &size))
        size = parse_slowly(first, c, exponent);
    *value = negative ? -size : size;
    return isfinite(size) ? end : NULL;
}
