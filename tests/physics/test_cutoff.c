/* The chance of an emission above 10 GeV must not depend on the cutoff. With `first`, it does. */
#include "check.h"
#include "reference.h"

static double hard_rate(mecs_ordering ordering, mecs_soft_mode soft, double cutoff, double n) {
    setup s = plain_ee_setup(ordering, 0.118);
    s.model.splittings = MECS_QUARK_SPLITTINGS;
    s.model.hard = MECS_HARD_NONE;
    s.model.soft = soft;
    s.model.cutoff = cutoff;
    return chance_between(&s, n, hardest_pt, 10, 100);
}

/* From a separate model of the two quark lines, to 0.0001. Its columns are in the order of the
 * modes. */
TEST(the_angular_shower_has_the_reference_table) {
    const double table[][4] = {{1, 0.1150, 0.1154, 0.1296},
                               {1e-2, 0.1149, 0.1168, 0.1293},
                               {1e-4, 0.1145, 0.1182, 0.1295},
                               {1e-6, 0.1149, 0.1192, 0.1296}};
    const double n = (double)sample_size(4e5);
    for (size_t row = 0; row < COUNT(table); row++)
        for (mecs_soft_mode soft = MECS_SOFT_HARDEST; soft <= MECS_SOFT_NONE; soft++)
            assert_near(hard_rate(MECS_ANGULAR, soft, table[row][0], n), table[row][1 + soft],
                        4 * sqrt(0.11 / n + 1e-8));
}

TEST(first_drifts_by_the_chance_of_an_earlier_emission) {
    const double n = (double)sample_size(6e5), cutoff = 1e-4;
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_VIRTUALITY; ordering++) {
        const double right = hard_rate(ordering, MECS_SOFT_HARDEST, 1, n),
                     correction = hard_rate(ordering, MECS_SOFT_NONE, 1, n) - right;
        const double error = sqrt(2 * 0.12 / n) / correction,
                     drift = expected_drift(ordering, 0.118, 10 / Z_MASS, cutoff / Z_MASS);
        assert_near((hard_rate(ordering, MECS_SOFT_FIRST, cutoff, n) - right) / correction, drift,
                    4 * error);
        assert_near((hard_rate(ordering, MECS_SOFT_HARDEST, cutoff, n) - right) / correction, 0,
                    4 * error);
    }
}

RUN_TESTS(LONG_CASE(the_angular_shower_has_the_reference_table),
          CASE(first_drifts_by_the_chance_of_an_earlier_emission))
