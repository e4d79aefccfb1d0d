/* The integral of a density, by the cheapest way that can be trusted. */
#ifndef FORM_FACTOR_INTEGRAL_H
#define FORM_FACTOR_INTEGRAL_H

#include "density/survey.h"
#include "form_factor/rate.h"

/* Sets the plain integral, and whether it stands: because the density is declared smooth, or
 * because a first look confirms it. If it does not, the density needs its survey. */
mecs_status mecs_try_plain_integral(const mecs_density *density, axis t, double tolerance,
                                    estimate *total, bool *stands, uint64_t *evaluations,
                                    mecs_error *error);

/* MECS_ERROR_ACCURACY unless the estimate is within the tolerance. */
mecs_status mecs_check_accuracy(const estimate *total, double tolerance, mecs_error *error);

#endif
