/* The enhancement n that makes n g an overestimate of f, where g was built for another density.
 * Seymour, hep-ph/9410414, appendix A.3. */
#ifndef VETO_ENHANCEMENT_H
#define VETO_ENHANCEMENT_H

#include "veto/region_hat.h"

/* Raises *most to the largest f / g at these points. */
typedef mecs_status (*ratio_probe)(const void *context, const region_points *at, double *most);

/* Raises *most to the largest f / g on a lattice below t = `top`, for all z or for z > 1/2. */
mecs_status mecs_scan_ratio(ratio_probe probe, const void *context, double top, bool upper_half,
                            double *most);

/* The enhancement for the largest ratio that the scans have found. */
double mecs_enhancement_for(double most);

#endif
