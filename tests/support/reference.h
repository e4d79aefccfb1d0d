/* First-order rates by a quadrature of their own, from the formulas of docs/physics.md and with
 * nothing of the library. All are in units of alpha_s / 2 pi. */
#ifndef TESTS_SUPPORT_REFERENCE_H
#define TESTS_SUPPORT_REFERENCE_H

#include <mecs/shower.h>

#include <stdbool.h>

#define C_F (4. / 3)
#define C_A 3.
#define T_R 0.5

typedef double (*plane_fn)(const void *user, double u, double v);

/* The midpoint rule in the logits of the unit square. */
double square_integral(plane_fn f, const void *user);
/* The plain midpoint rule, for a function that is bounded. */
double coarse_integral(plane_fn f, const void *user);

/* e+ e- -> q qbar g without masses, at y_i = 1 - x_i. */
double ee_matrix_element(double y0, double y1);
double ee_hardness(mecs_ordering ordering, double y0, double y1); /* over Q */
double ee_kappa(double y0, double y1);                            /* of the nearer line */

/* The integral above this hardness over Q. */
double ee_rate_above(mecs_ordering ordering, double hardness);

/* The dead zone of Marchesini and Webber's shower, as a host's region. */
int marchesini_webber_region(void *user, const mecs_points *at, double *inside);

/* With the `first` correction, the rate of a hard emission is ME Delta + PS (1 - Delta), where
 * Delta is the chance of no earlier one. Returns the mean 1 - Delta, weighted by PS - ME. */
double expected_drift(mecs_ordering ordering, double alpha_s, double hardness, double cutoff);

/* A Born point with hadrons, and the p_T above which its rate is wanted. */
typedef struct hadron_point {
    void (*densities)(double x, double *xf);
    int32_t id[2];
    double x[2], q2, y;
    double least_pt;
    int channel;    /* 0 for all, 1 for the emission of a gluon, 2 for the conversions */
    bool dead_zone; /* of DIS: only there */
} hadron_point;

double dis_rate(const hadron_point *at);
/* Drell-Yan, or for two gluons their fusion to a Higgs boson. */
double annihilation_rate(const hadron_point *at);

#endif
