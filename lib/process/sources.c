#include "process/sources.h"

#include "qcd/constants.h"

#include <stdlib.h>

enum {
    HEAVY_HIGGS = 35,
    ODD_HIGGS = 36,
    CHARGED_HIGGS = 37,
    DOUBLY_CHARGED_HIGGS = 38,
    GRAVITON = 39,
    THIRD_HIGGS = 45,
    SECOND_ODD_HIGGS = 46,
    DARK_SCALAR = 51,
    DARK_FERMION = 52,
    SCALAR_MEDIATOR = 54,
    /* A code is n nr nL nq1 nq2 nq3 nJ. */
    NQ2 = 100,
    NL = 10000,
    N = 1000000,
    LAST_SUPERPARTNER = 2, /* in n */
    FIRST_FREE = 9000000,  /* model files number their own particles from here */
    LAST_FREE = 9000099
};

/* An elementary particle, or its excitation or partner, ends in its two-digit code. */
static boson_kind elementary_kind(int32_t code) {
    switch (code) {
    case HIGGS:
    case HEAVY_HIGGS:
    case THIRD_HIGGS:
    case DARK_SCALAR:
    case SCALAR_MEDIATOR:
        return SCALAR;
    case ODD_HIGGS:
    case SECOND_ODD_HIGGS:
        return PSEUDOSCALAR;
    case CHARGED_HIGGS:
    case DOUBLY_CHARGED_HIGGS:
        return MIXED_SCALAR;
    case GRAVITON:
    case DARK_FERMION:
        return OTHER_SPIN;
    default:
        return code < GLUON ? OTHER_SPIN : SPIN_1;
    }
}

/* A bound state ends in 2 J + 1. With J = 0, it is a pseudoscalar if nL = 0. A fermion's
 * superpartner is a scalar that meets one helicity. */
boson_kind mecs_boson_kind(int32_t id) {
    const int64_t code = llabs(id);
    if (code == 0 || (code >= FIRST_FREE && code <= LAST_FREE))
        return SPIN_1;
    if (code % NL >= NQ2)
        return code % 10 == 3        ? SPIN_1
               : code % 10 != 1      ? OTHER_SPIN
               : code / NL % 10 == 0 ? PSEUDOSCALAR
                                     : SCALAR;
    if (code >= N && code / N <= LAST_SUPERPARTNER)
        return code % NQ2 < GLUON ? MIXED_SCALAR : OTHER_SPIN;
    return elementary_kind((int32_t)(code % NQ2));
}
