/* The built-in processes. They use nothing of the shower but <mecs/process.h>. */
#ifndef PROCESS_BUILTIN_H
#define PROCESS_BUILTIN_H

#include "base/maths.h"
#include "qcd/constants.h"

#include <mecs/process.h>

/* Each comes in today's size, and in that of version 1.0. The fields are those after `user`. */
#define IN_BOTH_SIZES(...)                                                                         \
    {                                                                                              \
        {sizeof(mecs_process), NULL, __VA_ARGS__}, {                                               \
            offsetof(mecs_process, accepts), NULL, __VA_ARGS__                                     \
        }                                                                                          \
    }

extern const mecs_process mecs_ee_to_quarks[2], mecs_lepton_pair[2], mecs_dis[2], mecs_drell_yan[2];
extern const mecs_process mecs_higgs_to_quarks[2], mecs_higgs_to_gluons[2], mecs_gluons_to_higgs[2];
extern const mecs_process mecs_vector_to_quarks[2], mecs_scalar_to_quarks[2], mecs_top_decay[2];

/* Whether a squared mass is the Born Q^2. A file's rounding stays well within this tolerance. */
INLINE bool is_born_q2(const mecs_born *born, double mass2) {
    const double tolerance = 1e-3;
    return fabs(mass2 - born->q2) < tolerance * born->q2;
}

/* Radiation off two fermions of squared masses rho Q^2, per C_F or per squared charge:
 *   [(2 - 4 rho - 2 (y0 + y1) + hard) / (y0 y1) - 2 rho / y0^2 - 2 rho / y1^2] / velocity.
 * Only `hard` depends on the current that made the pair. The dead cones are what is subtracted. */
INLINE double fermion_pair(double rho, double y0, double y1, double hard, bool dead_cones) {
    const double both = y0 * y1, cones = dead_cones ? 2 * rho * (y0 * y0 + y1 * y1) : 0;
    return larger((2 - 4 * rho - 2 * (y0 + y1) + hard) * both - cones, 0) /
           (both * both * sqrt(1 - 4 * rho));
}

/* That `hard` for a mixture of the vector and the axial current, in the shares of their Born rates:
 *   vector (y0^2 + y1^2) / (1 + 2 rho),   axial (y0^2 + y1^2 + 2 rho (y0 + y1)^2) / (1 - 4 rho). */
INLINE double spin_1_part(double rho, double axial_share, double y0, double y1) {
    const double squares = y0 * y0 + y1 * y1, axial = squares + 2 * rho * square(y0 + y1);
    return ((1 - axial_share) * squares * (1 - 4 * rho) + axial_share * axial * (1 + 2 * rho)) /
           ((1 + 2 * rho) * (1 - 4 * rho));
}

/* The axial share, from the squared couplings. */
INLINE double axial_share_of(double rho, double vector, double axial) {
    return (1 - 4 * rho) * axial / ((1 - 4 * rho) * axial + (1 + 2 * rho) * vector);
}

/* And for a scalar: (y0 + y1)^2 / (1 - 4 rho). */
INLINE double spin_0_part(double rho, double y0, double y1) {
    return square(y0 + y1) / (1 - 4 * rho);
}

/* The `angles` of a pair from a current of spin 1. */
int mecs_kleiss_angles(void *user, const mecs_points *at, double *chances);

/* The invariants of a converted line and of the other one. */
INLINE const double *converted_y(const mecs_points *at) {
    return at->y[at->channel == MECS_CONVERT_LINE_1];
}

INLINE const double *other_y(const mecs_points *at) {
    return at->y[at->channel != MECS_CONVERT_LINE_1];
}

#endif
