#include "hard_event/balance.h"

/* Relative errors: that of some tens of roundings, and what is let pass where Newton's method
 * stalls. Masses may exceed their total by the third, and a pair at rest miss it by the fourth. */
static const double exact = 1e-14, stalled = 1e-11, excess_mass = 1e-12, at_threshold = 1e-9;

enum {
    MOST_STEPS = 100 /* of Newton's method, which takes about five */
};

double mecs_rescaling(const parton *partons, const double *mass2, size_t count, double mass) {
    double spare = mass, factor = 1;
    for (size_t i = 0; i < count; i++)
        spare -= sqrt(mass2[i]);
    if (!(spare > -excess_mass * mass))
        return -1;
    if (count == 2) { /* |p|^2 = lambda(s, m0^2, m1^2) / 4 s */
        const double before = dot3(partons->p, partons->p), s = square(mass);
        return before > 0 ? root(kallen(s, mass2[0], mass2[1]) / (4 * s * before))
               : spare < at_threshold * mass ? 0
                                             : -1;
    }
    /* Newton's method, on a sum that is convex and rises. */
    for (int step = 0; step < MOST_STEPS; step++) {
        double excess = -mass, slope = 0;
        for (size_t i = 0; i < count; i++) {
            const double p2 = dot3(partons[i].p, partons[i].p),
                         energy = sqrt(square(factor) * p2 + mass2[i]);
            excess += energy;
            slope += factor * p2 / energy;
        }
        if (fabs(excess) < (step > MOST_STEPS / 2 ? stalled : exact) * mass)
            return factor;
        factor -= excess / slope;
    }
    return -1;
}

/* Each parton gives up its energy's share of the total three-momentum, and all are then rescaled.
 */
mecs_status mecs_repair_partons(parton *out, size_t count, double mass, mecs_error *error) {
    double mass2[MOST_AT_START], off_shell = 0;
    vec4 total = {0, 0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        total = sum(total, out[i].p);
        mass2[i] = out[i].mass2;
        off_shell += fabs(out[i].p.e * fabs(out[i].p.e) - dot3(out[i].p, out[i].p) - mass2[i]);
    }
    if (off_shell + dot3(total, total) * (1 / exact) + fabs(total.e - mass) * total.e <
        exact * square(mass))
        return MECS_OK;
    for (size_t i = 0; i < count; i++)
        out[i].p = difference(out[i].p, times(out[i].p.e / total.e, total));
    const double factor = count > 1 ? mecs_rescaling(out, mass2, count, mass) : 0;
    if (!(factor >= 0))
        return FAIL(error, MECS_ERROR_EVENT,
                    "the masses of %zu particles add up to more than their %g GeV", count, mass);
    if (count == 1) /* it is all there is, so it takes the mass */
        out->mass2 = square(mass);
    for (size_t i = 0; i < count; i++)
        out[i].p = on_shell(times(factor, out[i].p), out[i].mass2);
    return MECS_OK;
}
