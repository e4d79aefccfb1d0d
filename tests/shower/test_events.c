/* What the shower makes of unusual and of bad events. */
#include "check.h"

enum {
    TOP_PAIR = 10
};

/* u ubar -> t tbar, with t -> b W, W -> u dbar; the antitop stays whole. A gluon documents the
 * diagram. */
static const mecs_particle top_pair[TOP_PAIR] = {
    {{0, 0, 250, 250}, 0, 0, 9, 2, MECS_INCOMING, {0, 0}, {101, 0}},
    {{0, 0, -250, 250}, 0, 0, 9, -2, MECS_INCOMING, {0, 0}, {0, 102}},
    {{0, 0, 0, 500}, 500, 0, 9, 21, MECS_RESONANCE, {1, 2}, {101, 102}},
    {{200, 0, 0, 250}, 150, 0, 9, 6, MECS_RESONANCE, {3, 3}, {101, 0}},
    {{-200, 0, 0, 250}, 150, 0, 9, -6, MECS_FINAL, {3, 3}, {0, 102}},
    {{64, 48, 0, 80}, 0, 0, 9, 5, MECS_FINAL, {4, 4}, {101, 0}},
    {{136, -48, 0, 170}, 90, 0, 9, 24, MECS_RESONANCE, {4, 4}, {0, 0}},
    {{68, -24, 45, 85}, 0, 0, 9, 2, MECS_FINAL, {7, 7}, {103, 0}},
    {{68, -24, -45, 85}, 0, 0, 9, -1, MECS_FINAL, {7, 7}, {0, 103}},
    {{0, 0, 1000, 1000}, 0, 0, 9, 2212, -9, {0, 0}, {0, 0}}};

static void check_top_pair(void *user, const mecs_event *hard, const mecs_event *showered) {
    size_t count = 0, branchings = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    const mecs_branching *history = mecs_event_history(showered, &branchings);
    assert_null(flaw_of(hard, showered, MECS_ANGULAR));
    assert_int_equal(mecs_event_about(showered)->treatment, MECS_UNCORRECTED);
    for (size_t i = 0; i < branchings; i++)
        assert_true(history[i].pt < 30);
    for (const mecs_particle *p = all; p < all + count; p++) {
        assert_true(p->status != MECS_RESONANCE || p->mass == (p->id == 6 ? 150 : 90));
        assert_true(p->status != MECS_INCOMING || abs(p->id) < 4 || p->id == 21);
        *(double *)user += p->mothers[0] > 2 && all[p->mothers[0] - 1].id == 24;
    }
}

TEST(resonances_keep_their_masses_and_shower_inside_below_the_scale) {
    mecs_pdf *pdf = NULL;
    OK(mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config)}, &pdf, &error));
    mecs_particle blurred[TOP_PAIR];
    memcpy(blurred, top_pair, sizeof blurred);
    for (size_t i = 0; i < TOP_PAIR; i++)
        blurred[i].p[i % 4] += 1e-4 * (i > 1);
    mecs_event *born = event_of(blurred, TOP_PAIR, 2212, -2212, 1000, 1000);
    setup s = dy_setup(pdf);
    double from_w = 0;
    mecs_event_edit(born)->scale = 30;
    s.model.hard = MECS_HARD_NONE; /* or the production would be corrected */
    s.fixed = born;
    s.shower.history = 1;
    simulate(&s, 3000, check_top_pair, &from_w);
    assert_true(from_w > 4 * 3000);
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
}

static void check_pair_mass(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)user;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    const vector pair = plus(vector_of(&all[count - 1]), 1, vector_of(&all[count - 2]));
    assert_null(flaw_of(hard, showered, MECS_ANGULAR));
    assert_true(all[count - 1].id == -13 && fabs(sqrt(product(pair, pair)) - Z_MASS) < 1e-7);
    assert_true(mecs_event_about(showered)->treatment >= MECS_CORRECTED);
    assert_true(all[0].id == 21 || abs(all[0].id) < 4);
}

TEST(an_unlisted_boson_is_recognised_and_a_b_quark_comes_from_a_gluon) {
    mecs_pdf *pdf = NULL;
    OK(mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config)}, &pdf, &error));
    mecs_event *born = annihilation_event(5, -5, 23, Z_MASS, 7000, 0.02);
    mecs_particle all[5];
    memcpy(all, mecs_event_particles(born, NULL), sizeof all);
    for (int k = 2; k < 4; k++) {
        all[k] = all[k + 1];
        all[k].mothers[0] = 1;
    }
    OK(mecs_event_set_particles(born, 4, all, &error));
    setup s = dy_setup(pdf);
    s.fixed = born;
    simulate(&s, 3000, check_pair_mass, NULL);
    /* With a photon beside the leptons, it is another process. */
    all[4] = (mecs_particle){{0, 1e-4, 0, 1e-4}, 0, 0, 9, 22, MECS_FINAL, {1, 2}, {0, 0}};
    OK(mecs_event_set_particles(born, 5, all, &error));
    assert_true(simulate(&s, 1, NULL, NULL).of[MECS_COUNT_CORRECTED] == 0);
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
}

typedef struct fault {
    size_t particle, offset;
    double value;
    mecs_status status;
    const char *words;
} fault;

#define AT(field) offsetof(mecs_particle, field)

TEST(a_bad_event_is_named_and_those_before_it_are_done) {
    const fault faults[] = {{3, AT(p[0]), NAN, MECS_ERROR_EVENT, "particle 4"},
                            {3, AT(p[3]), 60, MECS_ERROR_EVENT, "tolerance"},
                            {3, AT(p[2]), -40, MECS_ERROR_EVENT, "miss its momentum"},
                            {3, AT(colour[0]), 77, MECS_ERROR_EVENT, "tag 77"},
                            {3, AT(colour[0]), 0, MECS_ERROR_EVENT, "do not suit"},
                            {3, AT(colour[1]), -5, MECS_ERROR_UNSUPPORTED, "sextets"},
                            {3, AT(colour[0]), 2e9, MECS_ERROR_LIMIT, "limit"},
                            {3, AT(mothers[0]), 9, MECS_ERROR_EVENT, "mother 9"},
                            {2, AT(mothers[0]), 3, MECS_ERROR_EVENT, "loop"},
                            {3, AT(status), -1, MECS_ERROR_EVENT, "3 incoming"}};
    setup s = ee_setup(MECS_ANGULAR);
    mecs_model *model = NULL;
    mecs_shower *shower = NULL;
    OK(mecs_model_create(&s.model, &model, &error));
    s.shower.model = model;
    OK(mecs_shower_create(&s.shower, &shower, &error));
    for (const fault *f = faults; f < faults + COUNT(faults); f++) {
        mecs_event *hard[3], *showered[3];
        mecs_particle all[5];
        size_t done = 0, count = 0;
        for (size_t i = 0; i < 3; i++) {
            hard[i] = decay_event(23, 1, 100, 0);
            OK(mecs_event_create(NULL, &showered[i], &error));
        }
        memcpy(all, mecs_event_particles(hard[1], NULL), sizeof all);
        if (f->offset < AT(id))
            memcpy((char *)&all[f->particle] + f->offset, &f->value, sizeof f->value);
        else
            memcpy((char *)&all[f->particle] + f->offset, &(int32_t){(int32_t)f->value},
                   sizeof(int32_t));
        OK(mecs_event_set_particles(hard[1], 5, all, &error));
        assert_fails(mecs_shower_run(shower, 3, hard, showered, &done, &error), f->status,
                     f->words);
        assert_int_equal(done, 1);
        for (size_t i = 0; i < 3; i++) {
            mecs_event_particles(showered[i], &count);
            assert_int_equal(count > 0, i == 0);
            mecs_event_destroy(hard[i]);
            mecs_event_destroy(showered[i]);
        }
    }
    assert_int_equal(mecs_shower_count(shower, MECS_COUNT_EVENTS), COUNT(faults));
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
}

/* Files for HERWIG give each gluon 0.75 GeV, and the kernel g -> g g has no place for that. */
TEST(a_gluons_nominal_mass_changes_nothing) {
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        double chances[2];
        for (int massive = 0; massive < 2; massive++) {
            mecs_event *born = decay_event(25, 21, 125, 0.75 * massive);
            setup s = ee_setup(ordering);
            s.fixed = born;
            chances[massive] = chance_between(&s, 3000, one_minus_thrust, 0.1, 1);
            mecs_event_destroy(born);
        }
        assert_true(chances[0] > 0.1);
        assert_near(chances[1], chances[0], 1e-3);
    }
}

RUN_TESTS(CASE(a_gluons_nominal_mass_changes_nothing),
          CASE(resonances_keep_their_masses_and_shower_inside_below_the_scale),
          CASE(an_unlisted_boson_is_recognised_and_a_b_quark_comes_from_a_gluon),
          CASE(a_bad_event_is_named_and_those_before_it_are_done))
