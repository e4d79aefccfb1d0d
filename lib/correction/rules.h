/* Seymour's two rules (hep-ph/9410414, sections 4 and 3). The hook for hosts and every shower of
 * ours decide by these alone. */
#ifndef CORRECTION_RULES_H
#define CORRECTION_RULES_H

#include "base/error.h"

#include <mecs/correction.h>

#include <stdbool.h>

/* Whether the matrix element replaces the shower for a trial. Any monotonic measure of hardness
 * serves, if it is 0 before the line's first emission. */
static inline bool soft_correction_applies(mecs_soft_mode mode, double hardness,
                                           double hardest_so_far) {
    if (mode == MECS_SOFT_HARDEST)
        return hardness > hardest_so_far;
    return mode == MECS_SOFT_FIRST && hardest_so_far == 0;
}

/* Whether an emission from the matrix element's region replaces the shower of the Born state. */
static inline bool hard_correction_wins(mecs_hard_mode mode, double hardness,
                                        double shower_hardness) {
    return mode == MECS_HARD_INCLUSIVE ||
           (mode == MECS_HARD_EXCLUSIVE && hardness > shower_hardness);
}

static inline mecs_status check_modes(mecs_soft_mode soft, mecs_hard_mode hard, mecs_veto_mode veto,
                                      mecs_error *error) {
    REQUIRE((unsigned)soft <= MECS_SOFT_NONE, error, "%d is no soft mode", (int)soft);
    REQUIRE((unsigned)hard <= MECS_HARD_NONE, error, "%d is no hard mode", (int)hard);
    REQUIRE((unsigned)veto <= MECS_VETO_WEIGHTED, error, "%d is no veto mode", (int)veto);
    return MECS_OK;
}

#endif
