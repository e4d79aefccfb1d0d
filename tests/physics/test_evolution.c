/* Evolution between two scales, against solutions of the evolution equations. */
#include "check.h"
#include "reference.h"

enum {
    STEPS = 400,
    KINDS = 11,
    X_BINS = 4
};
static const double t_low = 4, t_high = 1000, lowest_x = 1e-5,
                    x_edges[X_BINS + 1] = {0.01, 0.05, 0.15, 0.3, 1};

typedef struct partons {
    double below[STEPS * KINDS + 1]; /* the momentum in each cell of ln x and flavour, summed */
    double found[2][X_BINS];         /* gluons, and u quarks */
} partons;

static double x_at(double step) {
    return pow(lowest_x, 1 - step / STEPS);
}

static void tabulate(const mecs_pdf *pdf, double t, partons *p) {
    for (int i = 0; i < STEPS; i++) {
        double x = x_at(i + 0.5), xf[MECS_FLAVOURS];
        OK(mecs_pdf_value(pdf, 1, &x, &t, xf, &error));
        for (int k = 0; k < KINDS; k++)
            p->below[i * KINDS + k + 1] =
                p->below[i * KINDS + k] + fmax(xf[k + 1], 0) * (x_at(i + 1) - x_at(i));
    }
}

/* A parton drawn by its momentum, and struck far above the scales of the test. */
static void draw_parton(const void *user, mecs_event *hard) {
    const partons *p = user;
    const uint64_t number = mecs_event_about(hard)->number;
    double u[2];
    int cell = 0;
    OK(mecs_random_draw(&(mecs_random){.seed = 2}, &(mecs_stream){.event = number}, 2, u, &error));
    for (int half = 4096; half > 0; half /= 2)
        cell += cell + half < STEPS * KINDS &&
                        p->below[cell + half] < u[0] * p->below[(size_t)STEPS * KINDS]
                    ? half
                    : 0;
    const int id = cell % KINDS - 5, step = cell / KINDS;
    mecs_event *born = dis_event(11, id == 0 ? 21 : id, false, x_at(step + u[1]), 1e6, 0.5);
    copy_event(hard, born);
    mecs_event_edit(hard)->number = number;
    mecs_event_edit(hard)->scale = sqrt(t_high);
    mecs_event_edit(hard)->has_emission = 1;
    mecs_event_destroy(born);
}

static int only_between(void *user, size_t count, const mecs_branching *b, int32_t *veto) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        veto[i] = b[i].kind != MECS_SPACELIKE || b[i].t > t_high;
    return 0;
}

static void count_parton(partons *p, int32_t id, double x, double weight) {
    for (int i = 0; i < X_BINS; i++)
        if ((id == 21 || id == 2) && x > x_edges[i] && x < x_edges[i + 1])
            p->found[id == 2][i] += weight;
}

static void find_ancestor(void *user, const mecs_event *hard, const mecs_event *showered) {
    size_t count = 0;
    const mecs_branching *all = mecs_event_history(showered, &count);
    const mecs_particle *struck = mecs_event_particles(hard, NULL) + 1;
    double x = struck->p[3] / mecs_event_about(hard)->beam_energy[1];
    int32_t id = struck->id;
    for (size_t i = 0; i < count && all[i].t > t_low; i++) {
        x /= all[i].z;
        id = all[i].id;
    }
    count_parton(user, id, x, 1);
}

/* A parton's momentum is that of its descendants. So partons drawn by momentum at one scale have
 * ancestors that are distributed by momentum at a lower one. */
TEST(backward_evolution_undoes_the_forward_one) {
    static partons late, early;
    const double n = (double)sample_size(1e5);
    mecs_coupling *coupling = NULL;
    mecs_pdf *pdf = NULL;
    OK(mecs_coupling_create(
        &(mecs_coupling_config){.size = sizeof(mecs_coupling_config), .alpha = 0.15}, &coupling,
        &error));
    OK(mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config), .coupling = coupling},
                       &pdf, &error));
    tabulate(pdf, t_high, &late);
    mecs_event *born = dis_event(11, 1, false, 0.1, 1e6, 0.5);
    setup s = dis_setup(pdf);
    fix_coupling(&s, 0.15);
    s.model.cutoff = 0.05;
    s.shower = (mecs_shower_config){.size = sizeof s.shower, .veto = only_between, .history = 1};
    s.fixed = born;
    s.vary = draw_parton;
    s.user = &late;
    simulate(&s, (uint64_t)n, find_ancestor, &late);
    for (int i = 0; i < 10000; i++) {
        double x = (i + 0.5) / 10000, xf[MECS_FLAVOURS];
        OK(mecs_pdf_value(pdf, 1, &x, &t_low, xf, &error));
        count_parton(&early, 21, x, xf[6] / 10000);
        count_parton(&early, 2, x, xf[8] / 10000);
    }
    for (int k = 0; k < 2 * X_BINS; k++)
        assert_chance(late.found[k / X_BINS][k % X_BINS] / n, early.found[k / X_BINS][k % X_BINS],
                      n, 0.005);
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
    mecs_coupling_destroy(coupling);
}

static double first_branching(const void *quarks, double u, double z) {
    const double t = u * 100 * 100, pt = z * (1 - z) * sqrt(t);
    const double kernel = quarks != NULL ? 5 * T_R * (z * z + (1 - z) * (1 - z))
                                         : C_A * pow(1 - z * (1 - z), 2) / (z * (1 - z));
    return pt > 2 ? 0.118 / (2 * PI) * kernel / u : 0;
}

static int count_and_veto(void *user, size_t count, const mecs_branching *b, int32_t *veto) {
    for (size_t i = 0; i < count; i++) {
        ((double *)user)[b[i].daughters[1] != 21]++;
        veto[i] = 1;
    }
    return 0;
}

/* With every branching vetoed, their mean number is the integral of the kernel. */
TEST(a_gluon_branches_at_the_rates_of_its_kernels) {
    const double n = (double)sample_size(3e5);
    double counts[2] = {0, 0};
    mecs_event *born = decay_event(35, 21, 100, 0);
    setup s = plain_ee_setup(MECS_ANGULAR, 0.118);
    s.fixed = born;
    s.model.cutoff = 2;
    s.model.quark_masses[0] = s.model.quark_masses[1] = 0;
    s.shower.veto = count_and_veto;
    s.shower.user = counts;
    simulate(&s, (uint64_t)n, NULL, NULL);
    for (int quarks = 0; quarks < 2; quarks++) {
        const double expected = 2 * square_integral(first_branching, quarks ? counts : NULL);
        assert_near(counts[quarks] / n, expected, 4 * sqrt(expected / n));
    }
    mecs_event_destroy(born);
}

static double heavy_branching(const void *user, double u, double z) {
    const double mass2 = *(const double *)user,
                 t = u * 100 * 100 * (1 + sqrt(1 - 4 * mass2 / 1e4)) / 2;
    const double kernel = C_F * (1 + z * z - 2 * mass2 / (z * t)) / (1 - z);
    return (1 - z) * (1 - z) * (z * z * t - mass2) > 4 ? 0.118 / (2 * PI) * kernel / u : 0;
}

TEST(a_heavy_quark_has_its_dead_cone) {
    const double n = (double)sample_size(3e5),
                 expected = 2 * square_integral(heavy_branching, &(double){20 * 20});
    double counts[2] = {0, 0};
    mecs_event *born = decay_event(39, 5, 100, 20);
    setup s = plain_ee_setup(MECS_ANGULAR, 0.118);
    s.fixed = born;
    s.model.cutoff = 2;
    s.shower.veto = count_and_veto;
    s.shower.user = counts;
    simulate(&s, (uint64_t)n, NULL, NULL);
    assert_near(counts[0] / n, expected, 4 * sqrt(expected / n));
    mecs_event_destroy(born);
}

RUN_TESTS(CASE(a_heavy_quark_has_its_dead_cone), CASE(backward_evolution_undoes_the_forward_one),
          CASE(a_gluon_branches_at_the_rates_of_its_kernels))
