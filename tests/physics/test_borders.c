/* Nothing that is measured from the final momenta moves by 5% with the border, at the default
 * couplings. A cutoff of 1 GeV saves time, and does not bear on these tails. */
#include "check.h"
#include "observables/shapes.h"

typedef struct tails {
    void (*measure)(const mecs_event *showered, bool *passes);
    double found[2];
} tails;

/* An event with no hard emission is far from both tails. */
static void of_decay(const mecs_event *showered, bool *passes) {
    vector p[200];
    size_t count = 0, n = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    if (hardest_pt(showered) < 3)
        return;
    for (size_t i = 0; i < count && n < COUNT(p); i++)
        if (all[i].status == MECS_FINAL)
            p[n++] = vector_of(&all[i]);
    double y[2];
    passes[0] = thrust(p, n) < 0.8;
    durham(p, n, y);
    passes[1] = y[0] > 0.1;
}

static void of_boson(const mecs_event *showered, bool *passes) {
    const double pt = pt_of(vector_of(mecs_event_particles(showered, NULL) + 2));
    passes[0] = pt > 20;
    passes[1] = pt > 40;
}

static void of_scattering(const mecs_event *showered, bool *passes) {
    buffer entries = {0}, scratch = {0};
    observe(NULL, showered, &entries, &scratch);
    for (const entry *e = (const entry *)(void *)entries.at; e->of != EVENTS; e++)
        if (e->of == BREIT_PT) {
            passes[0] = e->x > 5;
            passes[1] = e->x > 8;
        }
    free(entries.at);
}

static void count_tails(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    tails *t = user;
    bool passes[2] = {false, false};
    t->measure(showered, passes);
    for (int k = 0; k < 2; k++)
        t->found[k] += passes[k];
}

static void check_borders(setup s, tails none, double events) {
    const double borders[] = {4, 8, 20}, n = (double)sample_size(events);
    const tails empty = none;
    s.model.cutoff = 1;
    simulate(&s, (uint64_t)n, count_tails, &none);
    for (size_t i = 0; i < COUNT(borders); i++) {
        tails with = empty;
        s.model.border = MECS_BORDER_PT;
        s.model.border_value = borders[i];
        s.shower.random.seed++;
        simulate(&s, (uint64_t)n, count_tails, &with);
        for (int k = 0; k < 2; k++)
            assert_near(with.found[k] / none.found[k], 1, 0.05 + 2 * sqrt(2 / none.found[k]));
    }
}

TEST(thrust_and_y23_in_every_shower) {
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++)
        check_borders(ee_setup(ordering), (tails){.measure = of_decay}, 1.5e5);
}

TEST(the_pt_of_a_z_and_of_a_jet_in_dis) {
    mecs_pdf *pdf = NULL;
    OK(mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config)}, &pdf, &error));
    mecs_event *born = annihilation_event(2, -2, 23, Z_MASS, 7000, 0.02);
    for (int k = 0; k < 2; k++) {
        const mecs_ordering ordering = k == 0 ? MECS_ANGULAR : MECS_NLL;
        setup s = with_ordering(dy_setup(pdf), ordering);
        s.fixed = born;
        check_borders(s, (tails){.measure = of_boson}, 1e5);
        check_borders(with_ordering(dis_setup(pdf), ordering), (tails){.measure = of_scattering},
                      1e5);
    }
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
}

static void check_history(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    size_t count = 0, hard_ones = 0;
    const mecs_branching *all = mecs_event_history(showered, &count);
    for (const mecs_branching *b = all; b < all + count; b++) {
        hard_ones += b->kind == MECS_HARD;
        *(double *)user += b->kind == MECS_HARD && b->previous > 0;
        assert_true(b->pt <= hardest_pt(showered) || hardest_pt(showered) < 4);
    }
    assert_int_equal(hard_ones, mecs_event_about(showered)->treatment == MECS_HARD_EMISSION);
}

TEST(softer_gluons_at_wider_angles_come_before_a_hard_one) {
    setup s = ee_setup(MECS_ANGULAR);
    double preceded = 0;
    s.model.border = MECS_BORDER_PT;
    s.model.border_value = 4;
    s.shower.history = 1;
    const counters c = simulate(&s, 10000, check_history, &preceded);
    assert_true(preceded > 0.1 * c.of[MECS_COUNT_HARD_TAKEN]);
}

RUN_TESTS(LONG_CASE(thrust_and_y23_in_every_shower), LONG_CASE(the_pt_of_a_z_and_of_a_jet_in_dis),
          CASE(softer_gluons_at_wider_angles_come_before_a_hard_one))
