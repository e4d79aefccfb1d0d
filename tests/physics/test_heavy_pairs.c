/* g -> Q Qbar in e+ e- -> d dbar at 91.1876 GeV. */
#include "check.h"

static void count_pairs(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    for (size_t i = 0; i < count; i++)
        if (all[i].status == MECS_FINAL && (all[i].id == 4 || all[i].id == 5))
            ((double *)user)[all[i].id - 4]++;
}

/* At second order, an event has 19.4 (alpha_s / 2 pi)^2 pairs of c and 3.52 of b. The NLL shower's
 * b pairs are nearest to the limit, and need a larger sample to stay four errors from it. */
TEST(the_rates_are_within_30_percent_of_second_order) {
    const double expected[] = {19.4, 3.52}, alpha_s = 0.118;
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        const setup s = plain_ee_setup(ordering, alpha_s);
        const double n = (double)sample_size(ordering == MECS_NLL ? 3e6 : 5e5);
        double pairs[2] = {0, 0};
        simulate(&s, (uint64_t)n, count_pairs, pairs);
        for (int k = 0; k < 2; k++)
            assert_near(pairs[k] / n / pow(alpha_s / (2 * PI), 2) / expected[k], 1, 0.3);
    }
}

RUN_TESTS(CASE(the_rates_are_within_30_percent_of_second_order))
