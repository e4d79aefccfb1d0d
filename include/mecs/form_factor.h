/* The form-factor integrator: Delta = exp(-integral of dP), the chance of no emission. */
#ifndef MECS_FORM_FACTOR_H
#define MECS_FORM_FACTOR_H

#include <mecs/density.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mecs_integral {
    double emissions;         /* the mean number of emissions, the integral of dP */
    double emissions_error;   /* an estimate of its absolute error */
    double form_factor;       /* Delta */
    double form_factor_error; /* also the error of first_emissions */
    double first_emissions;   /* the mean number of first emissions, 1 - Delta */
    uint64_t evaluations;     /* of the density */
} mecs_integral;

/* Integrates the density between two scales within its range. `tolerance` is the relative error
 * wanted of the integral of |dP|, from 1e-13 to 0.1. Integrable singularities may lie at the ends
 * of either variable, where f is never evaluated. The density is surveyed between the two
 * scales, unless it is declared smooth. With MECS_ERROR_ACCURACY, `result` still holds
 * the best estimate and its error. */
MECS_API mecs_status mecs_form_factor(const mecs_density *density, double t_low, double t_high,
                                      double tolerance, mecs_integral *result, mecs_error *error);

/* Delta(t) from t_max down to t, tabulated with its inverse for repeated use. Immutable. */
typedef struct mecs_form_table mecs_form_table;

/* Tabulates a density that is nowhere negative. ln Delta has an absolute error of at most
 * `tolerance` (1e-12 to 0.1) times the larger of 1 and the whole integral. The table takes the
 * density's allocator, and does not need the density afterwards. */
MECS_API mecs_status mecs_form_table_create(const mecs_density *density, double tolerance,
                                            mecs_form_table **table, mecs_error *error);

/* Frees a table. */
MECS_API void mecs_form_table_destroy(mecs_form_table *table);

/* Sets delta[i] = Delta(t[i]). Between two scales, the form factor is the ratio of two values. */
MECS_API mecs_status mecs_form_table_value(const mecs_form_table *table, size_t count,
                                           const double *t, double *delta, mecs_error *error);

/* Sets t[i] so that Delta(t[i]) = delta[i], which lies in [0, 1]. A delta at or below Delta(t_min)
 * gives t_min. So a uniform delta gives the scale of a first emission, or t_min for none. */
MECS_API mecs_status mecs_form_table_inverse(const mecs_form_table *table, size_t count,
                                             const double *delta, double *t, mecs_error *error);

#ifdef __cplusplus
}
#endif

#endif
