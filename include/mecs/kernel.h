/* Splitting functions, as plug-ins that serve every shower.
 *
 * A kernel P gives dP = alpha(p_T^2) / 2 pi * P(z) dz dt / t on 0 < z < 1, where z is the share of
 * the first daughter. It needs no overestimate: the shower builds one from its values.
 */
#ifndef MECS_KERNEL_H
#define MECS_KERNEL_H

#include <mecs/coupling.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The points at which a kernel is asked for, as arrays of `count`. */
typedef struct mecs_splittings {
    size_t count;
    const double *z;
    const double *z_bar; /* 1 - z, without the rounding */
    const double *pt2;   /* the square of the transverse momentum */
    /* m^2 / (q^2 - m_parent^2), with m the largest of the three masses and q^2 the parent's
     * virtuality. A quasi-collinear kernel is linear in it, and in the next. */
    const double *mass_term;
    /* If the parent keeps its kind, the emitted particle's mass is left out of that, and has its
     * own term here. Otherwise this is 0. */
    const double *emitted_mass_term;
} mecs_splittings;

/* Sets p[i] for each point. */
typedef int (*mecs_kernel_fn)(void *user, const mecs_splittings *points, double *p);

/* Codes that stand for several particles. */
#define MECS_ANY_TRIPLET 81 /* as parent and first daughter: every colour triplet */
#define MECS_ANY_OCTET 82   /* as parent and first daughter: every colour octet but the gluon */
#define MECS_EACH_QUARK 83  /* as first daughter, with its negative second: each of six flavours */

/* Whom a parent radiates toward, which sets the scale at which it starts. A parent with no such
 * partner takes all the rest of its production or decay. */
typedef enum mecs_partners {
    MECS_COLOUR_PARTNERS = 0,
    MECS_CHARGE_PARTNERS = 1 /* its antiparticle, or else the nearest of opposite electric charge */
} mecs_partners;

/* One branching. It serves the antiparticles as well. A daughter with its parent's code keeps the
 * parent's mass and kind of colour. Any other is a quark, a gluon, or colourless. With two
 * daughters of one code, P must be symmetric in z. It serves backward evolution too, unless it has
 * a `mass` or charge partners. Among known particles it must conserve charge, and a neutral boson
 * flavour. */
typedef struct mecs_kernel {
    size_t size;
    mecs_kernel_fn value;
    void *user;
    const mecs_coupling *coupling; /* NULL for the shower's strong coupling */
    double factor;                 /* multiplies the value: a colour factor, a charge squared */
    int32_t parent;
    int32_t daughters[2];
    double mass; /* of each new colourless daughter. That of a Z, W or Higgs boson must be given */
    double cutoff; /* its own smallest p_T, or 0. Couplings are frozen below the shower's cutoff */
    mecs_partners partners;
    /* Not 0: it takes the place of the built-in kernel for the same parent and daughters. Otherwise
     * the two add up. */
    int32_t replaces;
} mecs_kernel;

typedef enum mecs_qcd_splitting {
    MECS_QUARK_TO_QUARK_GLUON = 0, /* and every other triplet */
    MECS_GLUON_TO_GLUONS = 1,
    MECS_GLUON_TO_QUARKS = 2,
    MECS_OCTET_TO_OCTET_GLUON = 3
} mecs_qcd_splitting;

/* Returns a built-in kernel, or NULL for a number that names none. */
MECS_API const mecs_kernel *mecs_qcd_kernel(mecs_qcd_splitting splitting);

/* The same, with a `size` of at most this, so that a copy of it is whole. The macro passes yours.
 */
MECS_API const mecs_kernel *mecs_qcd_kernel_sized(mecs_qcd_splitting splitting, size_t size);
#define mecs_qcd_kernel(splitting) mecs_qcd_kernel_sized(splitting, sizeof(mecs_kernel))

/* Returns the built-in kernel by which this quark or charged lepton emits photons, or NULL. */
MECS_API const mecs_kernel *mecs_photon_kernel(int32_t id);

#ifdef __cplusplus
}
#endif

#endif
