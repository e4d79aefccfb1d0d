/* Momentum conservation in a hard event: checked within a tolerance, and then made exact. */
#ifndef HARD_EVENT_BALANCE_H
#define HARD_EVENT_BALANCE_H

#include "hard_event/inspect.h"

/* The total of what comes in; or with nothing there, that of what goes out. */
INLINE vec4 total_coming_in(const hard_event *event, vec4 going_out) {
    const mecs_particle *all = event->record->particles.at;
    const int32_t *in = event->incoming;
    if (in[1] >= 0)
        return sum(vec4_of(all[in[0]].p), vec4_of(all[in[1]].p));
    return in[0] >= 0 ? vec4_of(all[in[0]].p) : going_out;
}

INLINE double imbalance(vec4 before, vec4 after) {
    const vec4 d = difference(before, after);
    return larger(larger(fabs(d.x), fabs(d.y)), larger(fabs(d.z), fabs(d.e)));
}

INLINE bool is_balanced(vec4 before, vec4 after) {
    return imbalance(before, after) <= tolerance_at(before.e);
}

/* `resonance` is the place of the particle with the momentum `before`, or -1 for the production. */
INLINE mecs_status check_balance(vec4 before, vec4 after, int32_t resonance, mecs_error *error) {
    const double off = imbalance(before, after);
    if (off <= tolerance_at(before.e))
        return MECS_OK;
    if (resonance >= 0)
        return FAIL(error, MECS_ERROR_EVENT,
                    "the daughters of particle %d miss its momentum by %g GeV; the tolerance is %g",
                    resonance + 1, off, tolerance_at(before.e));
    return FAIL(error, MECS_ERROR_EVENT, "momentum is not conserved by %g GeV; the tolerance is %g",
                off, tolerance_at(before.e));
}

/* A system needs a rest frame. */
INLINE mecs_status check_mass(double mass2, mecs_error *error) {
    const double least_mass2 = 1e-12; /* the square of the lowest cutoff */
    if (!(mass2 > least_mass2))
        return FAIL(
            error, MECS_ERROR_EVENT,
            "particles that shower together have the squared mass %g, which must be positive",
            mass2);
    if (mass2 > square(HIGHEST_MASS))
        return FAIL(error, MECS_ERROR_LIMIT,
                    "particles that shower together have %g GeV, above the limit of %g",
                    sqrt(mass2), HIGHEST_MASS);
    return MECS_OK;
}

/* Puts outgoing partons exactly on their shells, at rest together, and at this joint mass. */
mecs_status mecs_repair_partons(parton *out, size_t count, double mass, mecs_error *error);

#endif
