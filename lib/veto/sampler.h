/* What the corrections need of a sampler beyond its public calls. */
#ifndef VETO_SAMPLER_H
#define VETO_SAMPLER_H

#include <mecs/veto.h>

/* Draws from the first channel in proportion to dP, with no form factor, for each lane whose
 * emission is not MECS_NO_EMISSION. The density must not be 0 everywhere. */
mecs_status mecs_sampler_inclusive(mecs_sampler *sampler, size_t count, mecs_stream *streams,
                                   mecs_emission *emissions, mecs_error *error);

#endif
