/* As alpha_s -> 0, a provider gives the rates of its built-in twin, from the final momenta. */
#include "hosted.h"
#include "reference.h"

static const double small = 0.004;

static double thrust_density(const void *user, double y0, double y1) {
    const double *given = user, y2 = 1 - y0 - y1;
    return fmin(fmin(y0, y1), y2) > given[0] ? ee_matrix_element(y0, y1) * (1 + given[1] * y0 * y1)
                                             : 0;
}

static void check_thrust(mecs_ordering ordering, double deformation) {
    hosted h = {.deformation = deformation};
    const setup s = with_provider(plain_ee_setup(ordering, small), &h);
    const tails t = {one_minus_thrust, {0.05, 0.1, 0.2}, {0}};
    double rates[3];
    for (int k = 0; k < 3; k++)
        rates[k] = coarse_integral(thrust_density, (double[]){t.cuts[k], deformation});
    check_tails(&s, 4e5, t, rates, 0.01);
}

TEST(thrust_in_every_shower) {
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++)
        check_thrust(ordering, 0);
}

TEST(a_deformed_provider_gives_the_deformed_result) {
    check_thrust(MECS_ANGULAR, 10);
    check_thrust(MECS_NLL, -3);
}

static double boson_pt(const mecs_event *showered) {
    return pt_of(vector_of(mecs_event_particles(showered, NULL) + 2));
}

static double breit_pt(const mecs_event *showered) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    const vector p = {0, 0, -1, 1}, q = plus(vector_of(&all[0]), -1, vector_of(&all[2]));
    double hardest2 = 0;
    for (size_t i = 3; i < count; i++) {
        const double z = product(vector_of(&all[i]), p) / product(q, p);
        hardest2 = fmax(hardest2, z * (2 * product(vector_of(&all[i]), q) - z * product(q, q)));
    }
    return sqrt(hardest2);
}

static void check_beams(setup s, tails t, const double rates[3], double allowance) {
    for (int k = 0; k < 2; k++) {
        hosted h = {0};
        s = with_provider(with_ordering(s, k == 0 ? MECS_ANGULAR : MECS_NLL), &h);
        fix_coupling(&s, small);
        check_tails(&s, 4e5, t, rates, allowance);
    }
}

/* A provider's emission does not keep the boson's rapidity, so only a whole sample compares. */
TEST(drell_yan) {
    mecs_pdf *pdf = static_proton();
    setup s = dy_setup(pdf);
    tails twin = {boson_pt, {10, 30, 100}, {0}};
    const double n = (double)sample_size(1.2e6);
    fix_coupling(&s, small);
    simulate(&s, (uint64_t)n, count_tails, &twin);
    double rates[3];
    for (int k = 0; k < 3; k++)
        rates[k] = -log(1 - twin.above[k] / n) / (small / (2 * PI));
    check_beams(s, (tails){boson_pt, {10, 30, 100}, {0}}, rates, 0.02);
    mecs_pdf_destroy(pdf);
}

TEST(deep_inelastic_scattering) {
    mecs_pdf *pdf = static_proton();
    setup s = dis_setup(pdf);
    mecs_event *born = dis_event(-11, 2, false, 0.01, 400, 0.395);
    s.fixed = born;
    check_beams(s, (tails){breit_pt, {5, 10, 20}, {0}}, (double[]){11.857, 4.7168, 1.2505}, 0.015);
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
}

static void add_weights(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    double *sums = user;
    const double *w = mecs_event_weights(showered, NULL), above = one_minus_thrust(showered) > 0.2;
    const double parts[] = {w[0], w[0] * w[0], w[0] * above, w[0] * w[0] * above};
    for (size_t k = 0; k < COUNT(parts); k++)
        sums[k] += parts[k];
}

TEST(an_excess_is_repaired_by_its_exact_weight) {
    hosted h = {.factor = 5};
    const double n = (double)sample_size(4e5), coupling = 0.01;
    setup s = with_provider(plain_ee_setup(MECS_ANGULAR, coupling / h.factor), &h);
    double sums[4] = {0};
    h.provider.enhancement = 0.1;
    const counters c = simulate(&s, (uint64_t)n, add_weights, sums);
    assert_true(c.of[MECS_COUNT_REWEIGHTED] > 0.002 * n);
    assert_near(sums[0], n, 4 * sqrt(sums[1] - n));
    assert_near(sums[2], n * coupling / (2 * PI) * 1.02249, 4 * sqrt(sums[3]) + 0.03 * sums[2]);
}

static void add_varied(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    size_t count = 0;
    const double *w = mecs_event_weights(showered, &count);
    ((double *)user)[0] += w[count - 1] * (hardest_pt(showered) > 15);
}

TEST(a_scale_variation_gives_the_varied_run) {
    hosted h = {0};
    const double n = (double)sample_size(6e4);
    setup s = with_provider(ee_setup(MECS_ANGULAR), &h);
    double weighted = 0, direct = 0;
    s.model.cutoff = 5;
    s.model.scale_factor = 4;
    simulate(&s, (uint64_t)n, add_varied, &direct);
    s.model.scale_factor = 1;
    s.model.variations =
        (const mecs_variation *[]){&(mecs_variation){sizeof(mecs_variation), .scale_factor = 4}};
    s.model.variation_count = 1;
    simulate(&s, (uint64_t)n, add_varied, &weighted);
    assert_near(weighted / direct, 1, 4 * sqrt(2.5 / direct));
}

/* The quarks are given their masses, and the provider has none. */
TEST(every_event_balances) {
    mecs_pdf *pdf = NULL;
    OK(mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config)}, &pdf, &error));
    for (int k = 0; k < 8; k++) {
        hosted h = {0};
        setup s = k < SHOWERS ? ee_setup((mecs_ordering)k)
                              : with_ordering(k < 6 ? dis_setup(pdf) : dy_setup(pdf),
                                              k % 2 == 0 ? MECS_ANGULAR : MECS_NLL);
        s = with_provider(s, &h);
        s.model.give_masses = s.shower.history = 1;
        s.model.border = k % 3 == 0 ? MECS_BORDER_PT : MECS_BORDER_DEAD_ZONE;
        s.model.border_value = 5;
        assert_true(simulate(&s, 3000, check_balance, &s).of[MECS_COUNT_PROVIDED] == 3000);
    }
    mecs_pdf_destroy(pdf);
}

static double hardest_photon(const mecs_event *showered) {
    size_t count = 0;
    const mecs_branching *all = mecs_event_history(showered, &count);
    double hardest = 0;
    for (size_t i = 0; i < count; i++)
        hardest = all[i].daughters[1] == 22 ? fmax(hardest, all[i].pt) : hardest;
    return hardest;
}

/* Most photons above 10 GeV are harder than every gluon. */
TEST(a_photon_may_be_harder_than_the_first_gluon) {
    const double n = (double)sample_size(1e5);
    for (int k = 0; k < 2; k++) {
        hosted h = {0};
        setup s = plain_ee_setup(k == 0 ? MECS_ANGULAR : MECS_NLL, 0.02);
        s.born.flavour = 2;
        s.model.photons = s.shower.history = 1;
        const double twin = chance_between(&s, n, hardest_photon, 10, 100);
        s = with_provider(s, &h);
        assert_near(chance_between(&s, n, hardest_photon, 10, 100) / twin, 1,
                    4 * sqrt(2 / (n * twin)));
    }
}

RUN_TESTS(CASE(thrust_in_every_shower), CASE(a_deformed_provider_gives_the_deformed_result),
          LONG_CASE(drell_yan), CASE(deep_inelastic_scattering),
          CASE(an_excess_is_repaired_by_its_exact_weight),
          CASE(a_scale_variation_gives_the_varied_run), CASE(every_event_balances),
          CASE(a_photon_may_be_harder_than_the_first_gluon))
