#include "veto/enhancement.h"

/* A matrix element differs from a shower most near the top of its range, so the steps in ln t
 * start small and grow. The last lies at e^-13 of the top, where the two agree. */
enum {
    STEPS = 24
};
static const double first_step = 0.1, step_growth = 0.02;

/* Logit z runs from -10 to 20, further on the side of the soft pole. */
enum {
    FIRST_COLUMN = -40,
    END_COLUMN = 80
};
static const double column_step = 0.25;

/* A hat's own margin covers a ratio up to the first. The second covers a peak between the points.
 */
static const double harmless = 1.01, margin = 1.1;

mecs_status mecs_scan_ratio(ratio_probe probe, const void *context, double top, bool upper_half,
                            double *most) {
    region_points at = {0};
    for (int i = upper_half ? 0 : FIRST_COLUMN; i < END_COLUMN; i++, at.count++)
        from_logit(column_step * i, &at.z[at.count], &at.z_bar[at.count]);
    for (int step = 0; step < STEPS; step++) {
        at.t = top * exp(-step * (first_step + step_growth * step));
        TRY(probe(context, &at, most));
    }
    return MECS_OK;
}

double mecs_enhancement_for(double most) {
    return most < harmless ? 1 : margin * most;
}
