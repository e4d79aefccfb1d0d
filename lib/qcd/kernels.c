/* The quasi-collinear splitting functions, without their colour factors. */
#include "base/maths.h"
#include "qcd/constants.h"

#include <mecs/kernel.h>

/* (1 + z^2) / (1 - z) - 2 m^2 / (q^2 - m^2). */
VECTORISED static int keeps_its_kind(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        p[i] = (1 + square(at->z[i])) / at->z_bar[i] - 2 * at->mass_term[i];
    return 0;
}

/* (1 - z (1 - z))^2 / (z (1 - z)). It holds over all of 0 < z < 1, so it has the factor 1/2 of
 * identical gluons. */
VECTORISED static int gluon_to_gluons(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++) {
        const double both = at->z[i] * at->z_bar[i];
        p[i] = square(1 - both) / both;
    }
    return 0;
}

/* z^2 + (1 - z)^2 + 2 m^2 / q^2. */
VECTORISED static int gluon_to_quarks(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        p[i] = 1 - 2 * at->z[i] * at->z_bar[i] + 2 * at->mass_term[i];
    return 0;
}

#define KERNEL(function, colour_factor, from, first, second)                                       \
    {                                                                                              \
        .size = sizeof(mecs_kernel), .value = (function), .factor = (colour_factor),               \
        .parent = (from), .daughters = {                                                           \
            first,                                                                                 \
            second                                                                                 \
        }                                                                                          \
    }

/* In the order of mecs_qcd_splitting. */
static const mecs_kernel kernels[] = {
    KERNEL(keeps_its_kind, C_F, MECS_ANY_TRIPLET, MECS_ANY_TRIPLET, GLUON),
    KERNEL(gluon_to_gluons, C_A, GLUON, GLUON, GLUON),
    KERNEL(gluon_to_quarks, T_R, GLUON, MECS_EACH_QUARK, -MECS_EACH_QUARK),
    KERNEL(keeps_its_kind, C_A, MECS_ANY_OCTET, MECS_ANY_OCTET, GLUON),
};

const mecs_kernel *mecs_qcd_kernel(mecs_qcd_splitting splitting) {
    return (unsigned)splitting < sizeof kernels / sizeof *kernels ? &kernels[splitting] : NULL;
}
