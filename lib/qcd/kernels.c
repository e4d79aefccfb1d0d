/* The quasi-collinear splitting functions, without their colour factors. */
#include "base/maths.h"
#include "qcd/constants.h"
#include "qcd/coupling.h"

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

/* Each comes in two sizes: today's, and that of version 1.0. */
#define SIZED(bytes, function, colour_factor, from, first, second)                                 \
    {                                                                                              \
        .size = (bytes), .value = (function), .factor = (colour_factor), .parent = (from),         \
        .daughters = {                                                                             \
            first,                                                                                 \
            second                                                                                 \
        }                                                                                          \
    }
#define KERNEL(...)                                                                                \
    { SIZED(sizeof(mecs_kernel), __VA_ARGS__), SIZED(offsetof(mecs_kernel, mass), __VA_ARGS__) }

/* In the order of mecs_qcd_splitting. */
static const mecs_kernel kernels[][2] = {
    KERNEL(keeps_its_kind, C_F, MECS_ANY_TRIPLET, MECS_ANY_TRIPLET, GLUON),
    KERNEL(gluon_to_gluons, C_A, GLUON, GLUON, GLUON),
    KERNEL(gluon_to_quarks, T_R, GLUON, MECS_EACH_QUARK, -MECS_EACH_QUARK),
    KERNEL(keeps_its_kind, C_A, MECS_ANY_OCTET, MECS_ANY_OCTET, GLUON),
};

const mecs_kernel *mecs_qcd_kernel_sized(mecs_qcd_splitting splitting, size_t size) {
    if ((unsigned)splitting >= sizeof kernels / sizeof *kernels)
        return NULL;
    const mecs_kernel *found = &kernels[splitting][size < sizeof(mecs_kernel)];
    return found->size <= size ? found : NULL;
}

const mecs_kernel *(mecs_qcd_kernel)(mecs_qcd_splitting splitting) {
    return mecs_qcd_kernel_sized(splitting, offsetof(mecs_kernel, mass));
}

/* A lepton is seen alone, so it radiates down to photons that no detector tells from it. A quark
 * stops where its shower does. */
#define LEPTON_CUTOFF 1e-3

#define PHOTON_FROM(id, charge, own_cutoff)                                                        \
    {                                                                                              \
        .size = sizeof(mecs_kernel), .value = keeps_its_kind, .coupling = &mecs_fine_structure,    \
        .factor = (charge) * (charge), .parent = (id), .daughters = {id, PHOTON},                  \
        .cutoff = (own_cutoff), .partners = MECS_CHARGE_PARTNERS                                   \
    }

static const mecs_kernel photon_kernels[] = {
    PHOTON_FROM(1, 1. / 3, 0),          PHOTON_FROM(2, 2. / 3, 0),
    PHOTON_FROM(3, 1. / 3, 0),          PHOTON_FROM(4, 2. / 3, 0),
    PHOTON_FROM(5, 1. / 3, 0),          PHOTON_FROM(6, 2. / 3, 0),
    PHOTON_FROM(11, 1., LEPTON_CUTOFF), PHOTON_FROM(13, 1., LEPTON_CUTOFF),
    PHOTON_FROM(15, 1., LEPTON_CUTOFF)};

const mecs_kernel *mecs_photon_kernel(int32_t id) {
    for (size_t i = 0; i < sizeof photon_kernels / sizeof *photon_kernels; i++)
        if (photon_kernels[i].parent == id || -photon_kernels[i].parent == id)
            return &photon_kernels[i];
    return NULL;
}
