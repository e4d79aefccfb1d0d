#include "check.h"
#include "closed_forms.h"

static mecs_density *density_of(mecs_density_config config) {
    mecs_density *density = NULL;
    config.size = sizeof config;
    OK(mecs_density_create(&config, &density, &error));
    return density;
}

TEST(closed_forms_are_met_with_honest_errors) {
    for (size_t i = 0; i < CLOSED_FORMS; i++) {
        const closed_form form = closed_form_at(i);
        mecs_density *density = density_of(form.is);
        mecs_integral result;
        for (int digits = 3; digits <= 12; digits += 3) {
            OK(mecs_form_factor(density, form.is.t_min, form.is.t_max, pow(10, -digits), &result,
                                &error));
            assert_near(result.emissions, form.integral, result.emissions_error);
            assert_true(result.emissions_error <= pow(10, -digits) * form.integral);
        }
        assert_near(result.emissions / form.integral, 1, 1e-10);
        assert_near(result.form_factor, exp(-form.integral),
                    fmin(result.form_factor_error + 1e-17, 1e-10));
        assert_near(result.first_emissions, -expm1(-form.integral), 1e-10);
        mecs_density_destroy(density);
    }
}

TEST(a_table_and_its_inverse_follow_the_closed_form) {
    mecs_density *density = density_of(closed_form_at(DOUBLE_LOG).is);
    mecs_form_table *table = NULL;
    OK(mecs_form_table_create(density, 1e-11, &table, &error));
    mecs_density_destroy(density);
    double delta = 0, back = 0;
    for (int i = 1; i < 1000; i++) {
        const double t = pow(1e-4, i / 1000.), exact = exp(-0.05 * log(t) * log(t));
        OK(mecs_form_table_value(table, 1, &t, &delta, &error));
        OK(mecs_form_table_inverse(table, 1, &exact, &back, &error));
        assert_true(fabs(delta - exact) < 1e-10 && fabs(back / t - 1) < 1e-7);
    }
    OK(mecs_form_table_inverse(table, 1, &(double){1e-3}, &back, &error));
    assert_true(back == 1e-4);
    assert_fails(mecs_form_table_value(table, 1, &(double){2}, &delta, &error), MECS_ERROR_ARGUMENT,
                 "2");
    mecs_form_table_destroy(table);
}

static double troubled(void *user, double t, double z) {
    (void)z;
    return user != NULL ? 1 / t : t > 0.5 ? NAN : 1;
}

TEST(bad_densities_are_named) {
    mecs_integral result;
    mecs_density *broken = density_of((mecs_density_config){.point = troubled, .t_max = 1});
    mecs_density *divergent = density_of(
                     (mecs_density_config){.point = troubled, .user = &result, .t_max = 1}),
                 *none = broken;
    assert_fails(mecs_form_factor(broken, 0, 1, 1e-6, &result, &error), MECS_ERROR_CALLBACK, "nan");
    assert_fails(mecs_form_factor(broken, 0, 2, 1e-6, &result, &error), MECS_ERROR_ARGUMENT, "2");
    assert_int_not_equal(mecs_form_factor(divergent, 0, 1, 1e-6, &result, NULL), MECS_OK);
    assert_int_equal(
        mecs_density_create(&(mecs_density_config){.size = sizeof(mecs_density_config), .t_max = 1},
                            &none, NULL),
        MECS_ERROR_ARGUMENT);
    assert_null(none);
    mecs_density_destroy(broken);
    mecs_density_destroy(divergent);
}

RUN_TESTS(CASE(closed_forms_are_met_with_honest_errors),
          CASE(a_table_and_its_inverse_follow_the_closed_form), CASE(bad_densities_are_named))
