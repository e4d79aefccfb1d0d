/* A short form of the study of the logarithms. */
#include "check.h"
#include "logarithms.h"

/* What is left falls as exp(-distance), which is 0.0025 here. */
TEST(a_second_emission_leaves_the_first_in_place) {
    for (two_lines lines = TO_QUARKS; lines <= FROM_QUARKS; lines++)
        assert_near(largest_displacement(MECS_NLL, lines, 6, 1e4), 0, 0.01);
}

TEST(in_the_dipole_cascade_it_does_not) {
    assert_true(largest_displacement(MECS_DIPOLE, TO_GLUONS, 6, 1e4) > 0.3);
}

TEST(f_and_r_tend_to_their_nll_values) {
    const double logs[2] = {10, 20}, n = (double)sample_size(5e3);
    for (resummed of = 0; of < RESUMMED; of++) {
        estimate f[2], r[2];
        for (int k = 0; k < 2; k++) {
            f[k] = multiple_emission_ratio(MECS_NLL, of, logs[k], n);
            r[k] = radiator_excess(MECS_NLL, of, logs[k], 2 * n);
        }
        assert_near(extrapolated(logs, f).value, 1, 4 * extrapolated(logs, f).error);
        assert_near(extrapolated(logs, r).value, 0, 4 * extrapolated(logs, r).error);
    }
}

RUN_TESTS(CASE(a_second_emission_leaves_the_first_in_place),
          CASE(in_the_dipole_cascade_it_does_not), CASE(f_and_r_tend_to_their_nll_values))
