/* The coupling for a block of lanes. */
#ifndef QCD_COUPLING_H
#define QCD_COUPLING_H

#include "base/error.h"
#include "base/maths.h"

#include <mecs/coupling.h>

/* The fine-structure constant, which is the coupling of a real photon. */
extern const mecs_coupling mecs_fine_structure;

/* For at most BLOCK scales above the Landau pole, in arrays that hold BLOCK. */
mecs_status mecs_coupling_lanes(const mecs_coupling *coupling, size_t count, const double *mu2,
                                double *alpha, mecs_error *error);

/* The scale of the Landau pole; 0 where none is known. */
double mecs_landau_pole(const mecs_coupling *coupling);

#endif
