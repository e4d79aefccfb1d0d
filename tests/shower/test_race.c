/* A Born shower that has beaten the hard correction's emission is a whole shower. */
#include "check.h"

enum {
    BINS = 40
};

/* By the hardest p_T, which alone decides the race: events, and sums of their sizes and squares. */
typedef struct sizes {
    double events[BINS], sum[BINS], squares[BINS];
} sizes;

static void add_size(void *user, const mecs_event *hard, const mecs_event *showered) {
    sizes *s = user;
    size_t count = 0;
    (void)hard;
    mecs_event_particles(showered, &count);
    const size_t i = (size_t)(8 * log(1 + hardest_pt(showered)));
    if (mecs_event_about(showered)->treatment == MECS_CORRECTED && i < BINS) {
        s->events[i]++;
        s->sum[i] += (double)count;
        s->squares[i] += (double)(count * count);
    }
}

static void compare_with_no_race(setup s) {
    const uint64_t n = sample_size(6e4);
    sizes raced = {0}, alone = {0};
    const counters c = simulate(&s, n, add_size, &raced);
    assert_true(c.of[MECS_COUNT_HARD_DRAWN] - c.of[MECS_COUNT_HARD_TAKEN] > 0.005 * (double)n);
    s.model.hard = MECS_HARD_NONE;
    simulate(&s, n, add_size, &alone);
    double excess = 0, variance = 0;
    for (int i = 0; i < BINS; i++)
        if (alone.events[i] > 1) {
            const double mean = alone.sum[i] / alone.events[i], events = raced.events[i];
            excess += raced.sum[i] - events * mean;
            variance += (alone.squares[i] / alone.events[i] - mean * mean) * events *
                        (1 + events / alone.events[i]);
        }
    assert_near(excess / (double)n, 0, 4 * sqrt(variance) / (double)n);
}

TEST(with_no_beam_with_one_and_with_two) {
    mecs_pdf *pdf = static_proton();
    mecs_event *events[] = {decay_event(25, 21, 125, 0), dis_event(11, 2, false, 0.01, 400, 0.5),
                            annihilation_event(2, -2, 23, Z_MASS, 3500, 0.02)};
    setup setups[] = {ee_setup(MECS_ANGULAR), dis_setup(pdf), dy_setup(pdf)};
    for (size_t i = 0; i < COUNT(events); i++) {
        setups[i].fixed = events[i];
        compare_with_no_race(setups[i]);
        mecs_event_destroy(events[i]);
    }
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(with_no_beam_with_one_and_with_two))
