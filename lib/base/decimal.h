/* Exact scaling by powers of ten, for printing and for parsing. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include "base/maths.h"

/* The powers of ten that a double holds exactly. */
enum {
    EXACT_POWERS = 22
};
static const double tens[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* Dekker's exact product: a b = high + *low. */
INLINE double exact_product(double a, double b, double *low) {
    const double splitter = 134217729.0;
    const double a_high = a * splitter - (a * splitter - a), a_low = a - a_high;
    const double b_high = b * splitter - (b * splitter - b), b_low = b - b_high;
    const double high = a * b;
    *low = (((a_high * b_high - high) + a_high * b_low) + a_low * b_high) + a_low * b_low;
    return high;
}

#endif
