/* Every shower in e+e-, and those with initial-state radiation in DIS and Drell-Yan. */
#ifndef TESTS_SHOWER_SETUPS_H
#define TESTS_SHOWER_SETUPS_H

#include "harness.h"

enum {
    SHOWER_SETUPS = 8
};

static inline void shower_setups(const mecs_pdf *pdf, setup all[SHOWER_SETUPS]) {
    all[0] = ee_setup(MECS_ANGULAR);
    all[1] = ee_setup(MECS_VIRTUALITY);
    all[2] = ee_setup(MECS_DIPOLE);
    all[3] = dis_setup(pdf);
    all[4] = dy_setup(pdf);
    all[5] = ee_setup(MECS_NLL);
    all[6] = with_ordering(dis_setup(pdf), MECS_NLL);
    all[7] = with_ordering(dy_setup(pdf), MECS_NLL);
}

#endif
