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
     * virtuality. A quasi-collinear kernel is linear in it. */
    const double *mass_term;
} mecs_splittings;

/* Sets p[i] for each point. */
typedef int (*mecs_kernel_fn)(void *user, const mecs_splittings *points, double *p);

/* Codes that stand for several particles. */
#define MECS_ANY_TRIPLET 81 /* as parent and first daughter: every colour triplet */
#define MECS_ANY_OCTET 82   /* as parent and first daughter: every colour octet but the gluon */
#define MECS_EACH_QUARK 83  /* as first daughter, with its negative second: each of six flavours */

/* One branching. It serves the antiparticles as well, and backward evolution too. A daughter with
 * its parent's code keeps the parent's mass and kind of colour. Any other is a quark, a gluon, or
 * massless and colourless. With two daughters of one code, P must be symmetric in z. */
typedef struct mecs_kernel {
    size_t size;
    mecs_kernel_fn value;
    void *user;
    const mecs_coupling *coupling; /* NULL for the shower's strong coupling */
    double factor;                 /* multiplies the value: a colour factor, a charge squared */
    int32_t parent;
    int32_t daughters[2];
} mecs_kernel;

typedef enum mecs_qcd_splitting {
    MECS_QUARK_TO_QUARK_GLUON = 0, /* and every other triplet */
    MECS_GLUON_TO_GLUONS = 1,
    MECS_GLUON_TO_QUARKS = 2,
    MECS_OCTET_TO_OCTET_GLUON = 3
} mecs_qcd_splitting;

/* Returns a built-in kernel, or NULL for a number that names none. */
MECS_API const mecs_kernel *mecs_qcd_kernel(mecs_qcd_splitting splitting);

#ifdef __cplusplus
}
#endif

#endif
