/* What a beam's code says of it. The energy of a nucleus is always that of one nucleon. */
#ifndef QCD_BEAMS_H
#define QCD_BEAMS_H

#include "base/maths.h"
#include "qcd/constants.h"

#include <stdlib.h>

enum {
    FIRST_HADRON = 100, /* lower codes are elementary particles */
    NEUTRON = 2112,
    FIRST_NUCLEUS = 1000000000 /* a nucleus is 10LZZZAAAI */
};

/* A beam with the code 0 is an unnamed hadron. */
INLINE bool is_hadron_beam(int32_t id) {
    return id == 0 || llabs(id) >= FIRST_HADRON;
}

INLINE bool is_nucleon(int32_t id) {
    return llabs(id) == PROTON || llabs(id) == NEUTRON;
}

INLINE bool is_nucleus(int32_t id) {
    return llabs(id) >= FIRST_NUCLEUS && llabs(id) / 10 % 1000 > 0;
}

/* A, or 1 for what is no nucleus. */
INLINE int nucleons_of(int32_t id) {
    return is_nucleus(id) ? (int)(llabs(id) / 10 % 1000) : 1;
}

INLINE int protons_of(int32_t id) {
    return (int)(llabs(id) / 10000 % 1000);
}

/* That of a hadron or a whole nucleus, or 0 if it is not known. A lepton beam is massless. */
double mecs_beam_mass(int32_t id);

/* A target at rest has its mass as its energy, within a file's rounding; or it has 0. */
INLINE bool is_at_rest(double energy, double mass) {
    const double rounding = 0.01;
    return mass > 0 && (energy == 0 || fabs(energy - mass) < rounding * mass);
}

/* The light-cone momentum E + |p| of one beam particle or nucleon, of which a parton takes the
 * share x. One with less energy than its mass is taken to be massless. */
INLINE double beam_plus(int32_t id, double energy) {
    const double mass = (id == PROTON ? PROTON_MASS : mecs_beam_mass(id)) / nucleons_of(id);
    return is_at_rest(energy, mass) ? mass
           : energy < mass          ? 2 * energy
                                    : energy + sqrt(square(energy) - square(mass));
}

#endif
