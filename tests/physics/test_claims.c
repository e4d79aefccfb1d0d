/* The claims of docs/method.md, for massless quarks at 91.1876 GeV and a fixed alpha_s of 0.118. */
#include "check.h"
#include "reference.h"

static const double a = 0.118 / (2 * PI);

static setup with_border(mecs_ordering ordering, mecs_hard_mode hard, double pt) {
    setup s = plain_ee_setup(ordering, 0.118);
    s.model.splittings = MECS_QUARK_SPLITTINGS;
    s.model.hard = hard;
    s.model.border = pt > 0 ? MECS_BORDER_PT : MECS_BORDER_DEAD_ZONE;
    s.model.border_value = pt;
    return s;
}

TEST(dead_zones_hold_1_in_29_and_1_in_40) {
    const double n = (double)sample_size(1e6), few = (double)sample_size(1e5);
    setup s = with_border(MECS_ANGULAR, MECS_HARD_EXCLUSIVE, 0);
    s.model.cutoff = 0.05;
    assert_chance(simulate(&s, (uint64_t)n, NULL, NULL).of[MECS_COUNT_HARD_DRAWN] / n,
                  1 - exp(-a * C_F * 1.356535), n, 0);
    s.model.hard = MECS_HARD_INCLUSIVE;
    assert_chance(simulate(&s, (uint64_t)few, NULL, NULL).of[MECS_COUNT_HARD_TAKEN] / few,
                  a * C_F * 1.356535, few, 0);
    s = with_border(MECS_VIRTUALITY, MECS_HARD_EXCLUSIVE, 0);
    s.model.cutoff = 0.3;
    s.model.border = MECS_BORDER_REGION;
    s.model.region = marchesini_webber_region;
    assert_chance(simulate(&s, (uint64_t)(n / 2), NULL, NULL).of[MECS_COUNT_HARD_DRAWN] / (n / 2),
                  1 - exp(-a * C_F * 0.9946), n / 2, 0);
}

/* The hardest emission of ME times its form factor, which no border may change. */
static double chi2_from_form_factor(const setup *s, double n) {
    const double edges[] = {2, 3.5, 5, 10, 20, 50};
    const curve c = distribution(s, (uint64_t)n, hardest_pt, edges, 5);
    double chi2 = 0, below = exp(-a * ee_rate_above(s->model.ordering, edges[0] / Z_MASS));
    for (size_t i = 0; i < c.count; i++) {
        const double above = exp(-a * ee_rate_above(s->model.ordering, edges[i + 1] / Z_MASS));
        chi2 +=
            pow((c.at[i].value - (above - below) / (edges[i + 1] - edges[i])) / c.at[i].error, 2);
        below = above;
    }
    free(c.at);
    return chi2;
}

TEST(the_quadrature_has_the_published_rates) {
    assert_near(ee_rate_above(MECS_ANGULAR, 5 / Z_MASS), 20.565, 0.02);
    assert_near(ee_rate_above(MECS_ANGULAR, 10 / Z_MASS), 7.915, 0.01);
    assert_near(ee_rate_above(MECS_ANGULAR, 20 / Z_MASS), 1.0597, 0.002);
}

TEST(the_exclusive_cascade_is_independent_of_the_border) {
    const double borders[] = {0, 3.5, 10}, n = (double)sample_size(1e5);
    for (size_t i = 0; i <= COUNT(borders); i++) {
        setup s =
            with_border(MECS_DIPOLE, MECS_HARD_EXCLUSIVE, i < COUNT(borders) ? borders[i] : 15);
        s.model.border = i < COUNT(borders) ? s.model.border : MECS_BORDER_MASS;
        assert_near(chi2_from_form_factor(&s, n), 0, chi2_limit(5));
    }
}

/* Above the border the rate is ME. Below it, it is ME (1 - I), where I is the region's integral. */
TEST(the_inclusive_correction_jumps_at_the_border) {
    const double n = (double)sample_size(2e4);
    for (int border = 5; border <= 10; border += 5) {
        const setup s = with_border(MECS_DIPOLE, MECS_HARD_INCLUSIVE, border);
        const double inside = a * ee_rate_above(MECS_DIPOLE, border / Z_MASS),
                     wider = a * ee_rate_above(MECS_DIPOLE, 0.7 * border / Z_MASS);
        const curve c =
            distribution(&s, (uint64_t)n, hardest_pt, (double[]){0.7 * border, border, 50}, 2);
        assert_chance(c.at[1].value * (50 - border), inside, n, 0);
        assert_chance(c.at[0].value * 0.3 * border, (1 - inside) * (1 - exp(inside - wider)), n, 0);
        assert_true(border > 5 || c.at[1].value * (50 - border) > 1.2 * (1 - exp(-inside)));
        free(c.at);
    }
}

static double log_kappa_of_hardest(const mecs_event *showered) {
    size_t count = 0;
    const mecs_branching *all = mecs_event_history(showered, &count);
    for (size_t i = 0; i < count; i++)
        if (all[i].pt == hardest_pt(showered) && all[i].pt > 5 && all[i].pt < 10 && all[i].y[0] > 0)
            return log(ee_kappa(all[i].y[0], all[i].y[1]));
    return -100;
}

/* The dead zone is a thin wedge there, so this integrates in z and kappa, on either side of 1. */
static double near_the_edge(const void *side, double z, double v) {
    const double kappa = exp(*(const double *)side * v), own = z * (1 - z) * kappa,
                 other = (1 - own) * (1 - z);
    const double h = z * (1 - z) * sqrt(kappa) * Z_MASS;
    return h > 5 && h < 10 && own < other ? ee_matrix_element(own, other) * own * (1 - own) : 0;
}

/* A strong coupling makes the form factor, and so the jump, large. */
TEST(only_the_exclusive_correction_is_continuous_at_the_dead_zone) {
    const double smooth = square_integral(near_the_edge, &(double){0.1}) /
                          square_integral(near_the_edge, &(double){-0.1});
    for (mecs_hard_mode mode = MECS_HARD_EXCLUSIVE; mode <= MECS_HARD_INCLUSIVE; mode++) {
        setup s = with_border(MECS_ANGULAR, mode, 0);
        fix_coupling(&s, 0.3);
        s.shower.history = 1;
        const curve c = distribution(&s, sample_size(mode == MECS_HARD_EXCLUSIVE ? 2e6 : 2e5),
                                     log_kappa_of_hardest, (double[]){-0.1, 0, 0.1}, 2);
        const double jump = c.at[1].value / c.at[0].value / smooth,
                     error = hypot(c.at[0].error / c.at[0].value, c.at[1].error / c.at[1].value);
        if (mode == MECS_HARD_EXCLUSIVE)
            assert_near(log(jump), 0, 4 * error);
        else
            assert_true(log(jump) > 4 * error);
        free(c.at);
    }
}

/* Earlier recoils change the hardest emission at second order, which a weak coupling hides. */
TEST(where_the_shower_covers_the_plane_both_corrections_agree) {
    const double n = (double)sample_size(1e6), weak = 0.02,
                 expected = 1 - exp(-weak / (2 * PI) * 7.915);
    setup s = with_border(MECS_VIRTUALITY, MECS_HARD_NONE, 0);
    fix_coupling(&s, weak);
    assert_chance(chance_between(&s, n, hardest_pt, 10, 50), expected, n, 0.01);
    s.model.soft = MECS_SOFT_NONE;
    assert_true(chance_between(&s, n, hardest_pt, 10, 50) > 1.1 * expected);
    s.model.hard = MECS_HARD_EXCLUSIVE;
    s.model.border = MECS_BORDER_PT;
    s.model.border_value = 1;
    assert_chance(chance_between(&s, n, hardest_pt, 10, 50), expected, n, 0);
    s = with_border(MECS_DIPOLE, MECS_HARD_NONE, 0);
    s.model.soft = MECS_SOFT_NONE;
    assert_near(chi2_from_form_factor(&s, n / 5), 0, chi2_limit(5));
    s.model.alpha_s *= 1.03;
    assert_true(chi2_from_form_factor(&s, n / 5) > chi2_limit(5));
}

TEST(the_hard_correction_moves_the_thrust_tail_more_than_the_soft_one) {
    const double n = (double)sample_size(3e5);
    setup s = ee_setup(MECS_ANGULAR);
    const double both = chance_between(&s, n, one_minus_thrust, 0.2, 1);
    s.model.soft = MECS_SOFT_NONE;
    const double hard = chance_between(&s, n, one_minus_thrust, 0.2, 1);
    s.model.hard = MECS_HARD_NONE;
    const double none = chance_between(&s, n, one_minus_thrust, 0.2, 1);
    assert_true(hard > 1.3 * none);
    assert_true(both < hard);
    assert_near(both, hard, hard - none);
}

RUN_TESTS(LONG_CASE(dead_zones_hold_1_in_29_and_1_in_40),
          CASE(the_quadrature_has_the_published_rates),
          CASE(the_exclusive_cascade_is_independent_of_the_border),
          CASE(the_inclusive_correction_jumps_at_the_border),
          LONG_CASE(only_the_exclusive_correction_is_continuous_at_the_dead_zone),
          CASE(where_the_shower_covers_the_plane_both_corrections_agree),
          LONG_CASE(the_hard_correction_moves_the_thrust_tail_more_than_the_soft_one))
