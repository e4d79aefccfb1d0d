/* The survey of a density that may hold peaks, windows, steps and slanted edges. The integrator and
 * the sampler share it. It resolves the density along z at each t that it needs, and the integral
 * over z along t. Thin strips are tracked from one t to the next. */
#ifndef DENSITY_SURVEY_H
#define DENSITY_SURVEY_H

#include "density/tracks.h"
#include "quadrature/panels.h"

typedef struct survey {
    const mecs_density *density;
    mecs_error *error;
    axis t;
    double tolerance;
    estimate total;
    panel_list rates; /* of the integral over z, along t */
    panel_list slice; /* along z, at the t of the last mecs_survey_slice */
    axis z;           /* there; its range is 0 if it is empty */
    track_list tracks;
    ARRAY(double) hints;
    rough_line along_t;
    uint64_t evaluations;
} survey;

/* Fills a survey of this range of t, and aims at this error relative to the integral of |dP|. It
 * must be freed even if this fails. */
mecs_status mecs_survey(survey *s, const mecs_density *density, axis t, double tolerance,
                        mecs_error *error);

void mecs_free_survey(survey *s);

/* Resolves a density of two variables along z. */
mecs_status mecs_survey_slice(survey *s, double t, estimate *rate);

/* The `evaluate` of the integral over z, as an integrand in t whose context is a survey. */
mecs_status mecs_surveyed_rates(void *context, size_t count, const double *t, double *f,
                                double *noise);

#endif
