#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The powers of ten that a double holds exactly. */
enum {
    EXACT_POWERS = 22
};
static const double tens[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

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

/* Dekker's exact product: a b = high + *low. */
static double exact_product(double a, double b, double *low) {
    const double splitter = 134217729.0;
    const double a_high = a * splitter - (a * splitter - a), a_low = a - a_high;
    const double b_high = b * splitter - (b * splitter - b), b_low = b - b_high;
    const double high = a * b;
    *low = (((a_high * b_high - high) + a_high * b_low) + a_low * b_high) + a_low * b_low;
    return high;
}

/* The integer nearest to value 10^power, which is at least 2^53 and so has no fraction itself. */
static uint64_t scaled(double value, int power) {
    double low = 0;
    const double high = exact_product(value, tens[power], &low);
    return (uint64_t)((int64_t)high + (int64_t)(low + 64.5) - 64);
}

/* Eight digits at once, by dividing in the lanes of one word. */
static void print_eight(char *text, uint64_t value) {
    const uint64_t fours = value / 10000 | (value % 10000) << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & 0x7f0000007fU;
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tenths = (twos * 103 >> 10) & 0x000f000f000f000fU;
    const uint64_t digits = (tenths | (twos - 10 * tenths) << 8) + 0x3030303030303030U;
    for (int i = 0; i < 8; i++)
        text[i] = (char)(digits >> 8 * i);
}

char *mecs_print_double(char *text, double value) {
    const double size = fabs(value);
    if (size == 0) {
        *text = '0';
        return text + 1;
    }
    if (!isgreater(size, 1e-5) || size >= 1e16) {
        mecs_print_rounded(text, value, 17);
        return text + strlen(text);
    }
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    /* floor(log10), or one less: 78913 / 2^18 is log10(2). */
    int exponent = ((((int)(bits >> 52) - 1023) * 78913 + (100 << 18)) >> 18) - 100;
    uint64_t digits = scaled(size, 16 - exponent);
    if (digits >= 100000000000000000U)
        digits = scaled(size, 16 - ++exponent);
    *text = '-';
    text += value < 0;
    text[0] = (char)('0' + digits / 10000000000000000U);
    text[1] = '.';
    print_eight(text + 2, digits / 100000000 % 100000000);
    print_eight(text + 10, digits % 100000000);
    text[18] = 'e';
    text[19] = exponent < 0 ? '-' : '+';
    text[20] = (char)('0' + abs(exponent) / 10);
    text[21] = (char)('0' + abs(exponent) % 10);
    return text + 22;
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

const char *mecs_parse_double(const char *text, double *value) {
    const bool negative = *text == '-';
    const char *const first = text + (negative || *text == '+');
    const char *c = first;
    uint64_t mantissa = 0; /* it may wrap, and is then unused */
    for (; is_digit(*c); c++)
        mantissa = 10 * mantissa + (uint64_t)(*c - '0');
    long digits = c - first, exponent = 0;
    if (*c == '.') {
        const char *const fraction = ++c;
        for (; is_digit(*c); c++)
            mantissa = 10 * mantissa + (uint64_t)(*c - '0');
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
