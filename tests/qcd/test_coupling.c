#include "check.h"

static double alpha_at(int loops, int cmw, double mu) {
    mecs_coupling *coupling = NULL;
    double alpha = 0;
    OK(mecs_coupling_create(
        &(mecs_coupling_config){
            .size = sizeof(mecs_coupling_config), .alpha = 0.118, .loops = loops, .cmw = cmw},
        &coupling, &error));
    OK(mecs_coupling_value(coupling, 1, &(double){mu * mu}, &alpha, &error));
    mecs_coupling_destroy(coupling);
    return alpha;
}

/* Integrates d(1 / alpha) / d ln mu^2 = b0 + b1 alpha from M_Z. */
static double by_steps(int loops, double mu) {
    enum {
        STEPS = 200000
    };
    const double step = 2 * log(mu / Z_MASS) / STEPS;
    double inverse = 1 / 0.118;
    for (int i = 0; i < STEPS; i++) {
        const double here = Z_MASS * exp((i + 0.5) * step / 2),
                     nf = 3 + (here > 1.5) + (here > 4.75) + (here > 172.5);
        inverse += step * ((33 - 2 * nf) / (12 * PI) +
                           (loops - 1) * (153 - 19 * nf) / (24 * PI * PI) / inverse);
    }
    return 1 / inverse;
}

TEST(it_follows_the_renormalisation_group) {
    const double scales[] = {1.2, 3, 10, Z_MASS, 5000};
    for (size_t i = 0; i < COUNT(scales); i++) {
        assert_true(alpha_at(0, 1, scales[i]) == 0.118);
        assert_near(alpha_at(1, 0, scales[i]) / by_steps(1, scales[i]), 1, 1e-5);
        /* The two-loop form is an expansion in 1 / ln, and differs from the equation at alpha^2. It
         * does not hold near the Landau pole. */
        if (scales[i] > 2)
            assert_near(alpha_at(2, 0, scales[i]) / by_steps(2, scales[i]), 1,
                        0.4 * pow(by_steps(2, scales[i]), 2));
    }
    assert_near(alpha_at(2, 1, Z_MASS), 0.118 * (1 + 3.45409 * 0.118 / (2 * PI)), 1e-7);
}

TEST(under_a_ceiling_it_has_no_pole) {
    const double mu2[] = {1e-200, 0.01, 1, 100};
    double alpha[4];
    mecs_coupling *coupling = NULL;
    mecs_coupling_config config = {
        .size = sizeof config, .alpha = 0.118, .loops = 2, .cmw = 1, .ceiling = 1.5};
    OK(mecs_coupling_create(&config, &coupling, &error));
    OK(mecs_coupling_value(coupling, 4, mu2, alpha, &error));
    assert_near(alpha[0], 1.5, 1e-9);
    assert_true(alpha[1] == alpha[0] && alpha[2] == alpha_at(2, 1, 1) &&
                alpha[3] == alpha_at(2, 1, 10));
    mecs_coupling_destroy(coupling);
    config.ceiling = 0.1;
    assert_fails(mecs_coupling_create(&config, &coupling, &error), MECS_ERROR_ARGUMENT, "ceiling");
}

TEST(a_cutoff_under_the_pole_is_refused_only_with_a_coupling_that_has_one) {
    setup s = ee_setup(MECS_ANGULAR);
    mecs_model *model = NULL;
    mecs_coupling *coupling = NULL;
    s.model.cutoff = 0.1;
    s.model.alpha_s_ceiling = 0; /* as from a program that does not know it */
    assert_true(simulate(&s, 10, NULL, NULL).of[MECS_COUNT_EMISSIONS] > 0);
    OK(mecs_coupling_create(
        &(mecs_coupling_config){.size = sizeof(mecs_coupling_config), .alpha = 0.118, .loops = 2},
        &coupling, &error));
    s.model.coupling = coupling;
    assert_fails(mecs_model_create(&s.model, &model, &error), MECS_ERROR_ARGUMENT, "Landau pole");
    mecs_coupling_destroy(coupling);
}

RUN_TESTS(CASE(it_follows_the_renormalisation_group), CASE(under_a_ceiling_it_has_no_pole),
          CASE(a_cutoff_under_the_pole_is_refused_only_with_a_coupling_that_has_one))
