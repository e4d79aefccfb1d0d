/* What the dipole cascade's density and its bookkeeping share. */
#ifndef SHOWER_DIPOLE_H
#define SHOWER_DIPOLE_H

#include "shower/rule.h"

/* The emitted parton's share of its parent's light-cone momentum, in the dipole's rest frame, where
 * a W^2 is twice its product with the spectator and b W^2 is the parent's q^2 - m^2. */
double mecs_dipole_share(const channel *c, double mass2, double spectator_mass2, double w2,
                         double a, double b);

INLINE bool dipole_fits(const channel *c, double mass2, double spectator_mass2, double w2,
                        double offshell, double share) {
    return w2 > mass2 + offshell + spectator_mass2 &&
           kallen(w2, mass2 + offshell, spectator_mass2) > 0 && share > 0 && share < 1 &&
           true_pt2(c, mass2, offshell, 1 - share, share) > 0;
}

/* Enters an end's next branching in its subsystem's competition. */
mecs_status mecs_offer_candidate(mecs_shower *s, leg *end, choice *c);

#endif
