/* A new ordering needs nothing but the contract: one with a global recoil, whose density depends on
 * the azimuth, gets the veto loop, the soft correction, variations and the history. */
#include "check.h"
#include "global_recoil.h"

static setup global_setup(double alpha_s) {
    setup s = plain_ee_setup(MECS_DIPOLE, alpha_s);
    s.model.splittings = MECS_QUARK_SPLITTINGS;
    s.adapt = use_global_recoil;
    return s;
}

/* P(1 - T > 0.1) is 4.91667 alpha_s / 2 pi, by quadrature. The allowance is for the second order.
 */
TEST(the_soft_correction_brings_it_to_first_order) {
    const double alpha_s = 0.005, expected = 4.91667 * alpha_s / (2 * PI);
    const double n = (double)sample_size(2e6);
    setup s = global_setup(alpha_s);
    assert_chance(chance_between(&s, n, one_minus_thrust, 0.1, 1), expected, n, 0.02);
    s.model.soft = MECS_SOFT_NONE;
    assert_true(chance_between(&s, n, one_minus_thrust, 0.1, 1) > 1.07 * expected);
}

static void check_event(void *emissions, const mecs_event *hard, const mecs_event *showered) {
    size_t branchings = 0, particles = 0, weights = 0;
    mecs_event_history(showered, &branchings);
    mecs_event_particles(showered, &particles);
    mecs_event_weights(showered, &weights);
    assert_null(flaw_of(hard, showered, MECS_DIPOLE));
    assert_int_equal(particles, 4 + branchings);
    assert_int_equal(weights, 2);
    *(size_t *)emissions += branchings;
}

TEST(its_events_balance_and_have_their_history_and_weights) {
    const mecs_variation doubled = {.size = sizeof doubled, .scale_factor = 2}, *list = &doubled;
    setup s = global_setup(0.2);
    size_t emissions = 0;
    s.model.variations = &list;
    s.model.variation_count = 1;
    s.shower.history = 1;
    const counters c = simulate(&s, 2000, check_event, &emissions);
    assert_true(emissions > 2000);
    assert_int_equal(c.of[MECS_COUNT_EMISSIONS], emissions);
}

RUN_TESTS(CASE(the_soft_correction_brings_it_to_first_order),
          CASE(its_events_balance_and_have_their_history_and_weights))
