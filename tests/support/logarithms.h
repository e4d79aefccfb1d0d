/* Tests of a shower's logarithms. With L = ln(1 / v), the chance that an observable is below v is
 * F(R') exp(-R) at next-to-leading accuracy, up to terms of order alpha_s at a fixed alpha_s L. */
#ifndef TESTS_SUPPORT_LOGARITHMS_H
#define TESTS_SUPPORT_LOGARITHMS_H

#include "harness.h"

typedef enum resummed {
    CAMBRIDGE, /* v is the root of y23 */
    DURHAM,    /* likewise */
    THRUST_DEFICIT,
    BOSON_KICK, /* the p_T of a Drell-Yan pair, over its mass */
    RESUMMED
} resummed;

extern const char *const resummed_names[RESUMMED];

typedef struct estimate {
    double value, error;
} estimate;

#define LARGE_MASS 1e6
#define BORN_X 0.1

/* u ubar along z with that mass, going out or coming in. The caller destroys it. */
mecs_event *born_along_z(bool in_production);

setup bare_setup(mecs_ordering shower, const mecs_pdf *pdf, const mecs_event *born, double alpha_s,
                 double cutoff);

/* A shower's F over the NLL one, at a fixed coupling. */
estimate multiple_emission_ratio(mecs_ordering shower, resummed of, double log, double events);

/* A shower's R less the NLL one, with a coupling that runs at two loops. */
estimate radiator_excess(mecs_ordering shower, resummed of, double log, double events);

/* The value at 1 / L = 0, by the straight line through two. */
estimate extrapolated(const double logs[2], const estimate at[2]);

/* The most that a second emission of like k_T changes ln k_T or the rapidity of the first, when
 * their rapidities differ by more than `distance`. */
typedef enum two_lines {
    TO_QUARKS,
    TO_GLUONS,
    FROM_QUARKS
} two_lines;
double largest_displacement(mecs_ordering shower, two_lines lines, double distance, double events);

#endif
