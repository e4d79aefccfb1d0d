/* R is the mean number of single emissions above v. The shower's are counted as they are vetoed.
 * The NLL one is an integral over k_T for each of the two quarks,
 *
 *   R = 2 int d ln k_T^2 alpha(k_T) / 2 pi [2 C_F (range of rapidity) - 3/2 C_F + (P * f) / f],
 *
 * whose last term is for incoming ones: their densities here have no scale dependence. */
#include "logarithms.h"
#include "reference.h"

enum {
    STEPS = 4000
};
static const double q = LARGE_MASS, b0 = 23 / (12 * PI), b1 = 58 / (24 * PI * PI);
static const double lambda = 0.2; /* alpha_s(Q) b0 L */

/* The two-loop coupling at ln(mu / Q), times that of a soft gluon in the CMW scheme. */
static double running(double alpha_q, double log_scale) {
    const double t = 1 + 2 * alpha_q * b0 * log_scale,
                 cmw = C_A * (67. / 18 - PI * PI / 6) - 25. / 9;
    const double alpha = alpha_q / t * (1 - b1 / b0 * alpha_q * log(t) / t);
    return alpha * (1 + cmw * alpha / (2 * PI));
}

static int coupling_at(void *user, size_t count, const double *mu2, double *alpha) {
    for (size_t i = 0; i < count; i++)
        alpha[i] = running(*(const double *)user, log(mu2[i] / (q * q)) / 2);
    return 0;
}

/* (P_qq * f_q + P_qg * f_g) / f_q, for the flavour of this column. */
static double evolution_rate(int column) {
    double own[MECS_FLAVOURS], far[MECS_FLAVOURS], rate = C_F * (1.5 + 2 * log(1 - BORN_X));
    static_densities(BORN_X, own);
    for (int i = 0; i < STEPS; i++) {
        const double z = BORN_X + (1 - BORN_X) * (i + 0.5) / STEPS;
        static_densities(BORN_X / z, far);
        rate += (C_F * ((1 + z * z) * far[column] / own[column] - 2) / (1 - z) +
                 (z * z + (1 - z) * (1 - z)) / 2 * far[6] / own[column]) *
                (1 - BORN_X) / STEPS;
    }
    return rate;
}

/* For thrust, k_T exp(-rapidity) / Q > v. Its hard collinear emissions end at k_T^2 = v Q^2. */
static double nll_radiator(resummed of, double alpha_q, double log_v) {
    const double beams = of == BOSON_KICK ? evolution_rate(8) + evolution_rate(4) : 0;
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const double down = log_v * (i + 0.5) / STEPS;
        const bool reaches_quark = of != THRUST_DEFICIT || down < log_v / 2;
        const double rate = reaches_quark ? C_F * (4 * down - 3) + beams : 4 * C_F * (log_v - down);
        sum += running(alpha_q, -down) / PI * rate * log_v / STEPS;
    }
    return sum;
}

typedef struct tally {
    resummed of;
    double v, found;
} tally;

/* From the first-order point. The softer parton of the nearest pair sets y23. */
static double single_value(resummed of, const double y[2]) {
    const double near = fmin(y[0], y[1]), far = fmax(y[0], y[1]), third = 1 - near - far;
    if (of == BOSON_KICK)
        return sqrt(near * far / (1 + near + far));
    if (of == THRUST_DEFICIT)
        return fmin(near, third);
    return sqrt(near * fmin((near + far) / (1 - far), (1 - far) / (near + far)));
}

static int count_and_veto(void *user, size_t count, const mecs_branching *b, int32_t *veto) {
    tally *t = user;
    for (size_t i = 0; i < count; i++) {
        t->found += single_value(t->of, b[i].y) > t->v;
        veto[i] = 1;
    }
    return 0;
}

estimate radiator_excess(mecs_ordering shower, resummed of, double log, double events) {
    const double below = 1.5; /* e-folds from v to the cutoff */
    double alpha_q = lambda / (b0 * log);
    mecs_coupling *coupling = NULL;
    OK(mecs_coupling_create(&(mecs_coupling_config){.size = sizeof(mecs_coupling_config),
                                                    .value = coupling_at,
                                                    .user = &alpha_q},
                            &coupling, &error));
    mecs_pdf *pdf = of == BOSON_KICK ? static_proton() : NULL;
    mecs_event *born = born_along_z(pdf != NULL);
    setup s = bare_setup(shower, pdf, born, alpha_q, q * exp(-log - below));
    tally t = {of, exp(-log), 0};
    s.model.coupling = coupling;
    s.shower.veto = count_and_veto;
    s.shower.user = &t;
    simulate(&s, (uint64_t)events, NULL, NULL);
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
    mecs_coupling_destroy(coupling);
    return (estimate){t.found / events - nll_radiator(of, alpha_q, log), sqrt(t.found) / events};
}
