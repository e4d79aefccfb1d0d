/* Colour factors, masses and particle codes. */
#ifndef QCD_CONSTANTS_H
#define QCD_CONSTANTS_H

#include <stdbool.h>
#include <stdint.h>

#define C_F (4. / 3)
#define C_A 3.
#define T_R 0.5

#define Z_MASS 91.1876
#define CHARM_MASS 1.5
#define BOTTOM_MASS 4.75
#define TOP_MASS 172.5
#define PROTON_MASS 0.938272
#define NEUTRON_MASS 0.939565

enum {
    CHARM = 4,
    BOTTOM = 5,
    TOP = 6,
    TAU = 15,
    GLUON = 21,
    PHOTON = 22,
    Z_BOSON = 23,
    W_BOSON = 24,
    HIGGS = 25,
    PROTON = 2212
};

static inline bool is_quark(int32_t id) {
    return (id != 0) & ((uint32_t)id + TOP <= 2 * TOP);
}

/* What a proton holds. */
static inline bool is_parton(int32_t id) {
    return (id == GLUON) | ((id != 0) & ((uint32_t)id + BOTTOM <= 2 * BOTTOM));
}

static inline bool is_lepton(int32_t id) {
    return ((uint32_t)id - 11 <= 5) | ((uint32_t)id + 16 <= 5);
}

/* Quarks, leptons, gauge bosons and the Higgs boson. */
static inline bool is_standard(int32_t id) {
    return is_quark(id) || is_lepton(id) || (id >= GLUON && id <= HIGGS) || id == -W_BOSON;
}

/* Three times the electric charge of one of those, and 0 for any other code. */
static inline int charge_thirds(int32_t id) {
    const int sign = id < 0 ? -1 : 1, is_lower = id % 2 != 0;
    return is_quark(id)                      ? sign * (2 - 3 * is_lower)
           : is_lepton(id)                   ? sign * -3 * is_lower
           : id == W_BOSON || id == -W_BOSON ? sign * 3
                                             : 0;
}

static inline int32_t antiparticle(int32_t id) {
    return id == GLUON || id == PHOTON || id == Z_BOSON || id == HIGGS ? id : -id;
}

#endif
