/* The hardest candidate of a system, against a plain search. */
#include "check.h"

#include "shower/candidates.h"

enum {
    LEGS = 300,
    STEPS = 20000
};

/* Two systems share the list, and the legs of each are those of one parity. Legs offer, drop and
 * are taken in a scrambled order. Orders have both signs, and differ by 1e-6 at least. */
TEST(the_hardest_candidate_is_taken) {
    const context run = {.allocator = mecs_choose_allocator(NULL)};
    static leg legs[LEGS];
    const leg_pool pool = {.size = sizeof(leg), .at = (char *)legs};
    candidate_list all = {0};
    contest among[2] = {no_contest, no_contest};
    double offered[LEGS];
    size_t taken = 0;
    for (uint32_t i = 0; i < LEGS; i++) {
        legs[i] = (leg){.index = i, .candidate = NONE};
        offered[i] = -HUGE_VAL;
    }
    for (uint64_t step = 0; step < STEPS; step++) {
        const uint64_t dice = hash_of(step * step + 1) >> 32, i = dice % LEGS,
                       what = dice / LEGS % 8;
        if (what < (step < STEPS / 2 ? 5 : 1)) {
            offered[i] = 1e-6 * (double)(step * 7919 % 1000003) - 0.5;
            assert_int_equal(offer_candidate(&run, &all, &among[i % 2], &legs[i], offered[i]),
                             MECS_OK);
        } else if (what == 5) {
            legs[i].candidate = NONE;
            offered[i] = -HUGE_VAL;
        } else {
            size_t best = i % 2;
            for (size_t k = best; k < LEGS; k += 2)
                best = offered[k] > offered[best] ? k : best;
            const bool exists = offered[best] > -HUGE_VAL;
            assert_ptr_equal(next_candidate(&all, &pool, &among[i % 2]),
                             exists ? &legs[best] : NULL);
            offered[best] = -HUGE_VAL;
            taken += exists;
        }
    }
    assert_true(taken > STEPS / 8 && among[0].seats > 4 * SEATS_A_ROW);
    mecs_free_candidates(&all, &run.allocator);
}

RUN_TESTS(CASE(the_hardest_candidate_is_taken))
