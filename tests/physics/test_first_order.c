/* As alpha_s -> 0, what is measured from the final momenta of a decay has its first-order rate.
 * The allowance of 1% is for the second order at these couplings. */
#include "check.h"
#include "reference.h"

static const double small = 0.003, a = 0.003 / (2 * PI);

typedef struct tail {
    double above[4], mean;
} tail;

static void measure_thrust(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    static const double cuts[] = {0.05, 0.1, 0.2, 0.3};
    tail *t = user;
    const double tau = one_minus_thrust(showered);
    t->mean += tau;
    for (int k = 0; k < 4; k++)
        t->above[k] += tau > cuts[k];
}

TEST(thrust_in_every_shower) {
    const double expected[] = {11.5302, 4.91667, 1.02249, 0.053928}, n = (double)sample_size(3e6);
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        setup s = plain_ee_setup(ordering, small);
        tail t = {{0}, 0};
        s.model.cutoff = 0.1;
        simulate(&s, (uint64_t)n, measure_thrust, &t);
        for (int k = 0; k < 4; k++)
            assert_chance(t.above[k] / n, a * expected[k], n, 0.01);
        assert_near(t.mean / n / a, 2.1035, 4 * sqrt(0.19 / (a * n)) + 0.01 * 2.1035);
    }
}

static double higgs_density(const void *gluons, double y0, double y1) {
    const double y2 = 1 - y0 - y1;
    if (fmin(fmin(y0, y1), y2) < 0.05)
        return 0;
    if (gluons == NULL)
        return C_F * (1 + y2 * y2) / (y0 * y1);
    return C_A / 3 * (1 + pow(y0, 4) + pow(y1, 4) + pow(y2, 4)) / (y0 * y1 * y2) +
           2 * 5 * T_R * (y0 * y0 + y1 * y1) / y2;
}

TEST(higgs_decays) {
    const double n = (double)sample_size(1e6);
    for (int gluons = 0; gluons < 2; gluons++) {
        mecs_event *born = decay_event(25, gluons ? 21 : 5, 125, 0);
        const double expected = a * square_integral(higgs_density, gluons ? born : NULL);
        for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
            setup s = plain_ee_setup(ordering, small);
            s.fixed = born;
            s.model.quark_masses[0] = s.model.quark_masses[1] = 0;
            assert_chance(chance_between(&s, n, one_minus_thrust, 0.05, 1), expected, n, 0.01);
        }
        mecs_event_destroy(born);
    }
}

static double gluon_energy(const mecs_event *showered) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    double energy = 0;
    for (size_t i = 0; i < count; i++)
        energy += all[i].status == MECS_FINAL && abs(all[i].id) != 6 ? all[i].p[3] : 0;
    return energy / all[0].p[3];
}

/* The matrix element itself is checked against Dirac traces; this checks its maps. */
static double top_density(const void *user, double y0, double y1) {
    const mecs_born *born = user;
    const double rho = born->mass2;
    double value = 0;
    if (y0 + y1 > 0.1 && y0 * y1 * (1 - y0 - y1) > rho * (y0 + y1) * (y0 + y1))
        mecs_builtin_process(MECS_EE_TO_QUARKS)
            ->value(NULL, &(mecs_points){1, &born, {&y0, &y1}, MECS_EMIT_GLUON}, &value);
    return value;
}

TEST(top_pairs_with_their_dead_cones) {
    const double n = (double)sample_size(1e6), coupling = 0.01;
    mecs_event *event = decay_event(23, 6, 700, 172.5);
    mecs_born born = {.event = event, .q2 = 700 * 700, .mass2 = pow(172.5 / 700, 2), .id = {6, -6}};
    int32_t recognised = 0;
    mecs_builtin_process(MECS_EE_TO_QUARKS)->recognise(NULL, &born, &recognised);
    const double expected = 1 - exp(-coupling / (2 * PI) * square_integral(top_density, &born));
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        setup s = plain_ee_setup(ordering, coupling);
        s.fixed = event;
        assert_chance(chance_between(&s, n, gluon_energy, 0.1, 2), expected, n, 0.01);
    }
    mecs_event_destroy(event);
}

/* The harder quark keeps its Born direction with the chance x^2 / (x0^2 + x1^2). */
static void measure_orientation(void *user, const mecs_event *hard, const mecs_event *showered) {
    double *sums = user;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count),
                        *born = mecs_event_particles(hard, NULL) + 2;
    if (count != 5 || one_minus_thrust(showered) < 0.03)
        return;
    double x2[2] = {0, 0};
    bool kept[2] = {false, false};
    for (const mecs_particle *p = all + 2; p < all + 5; p++)
        if (p->id != 21) {
            x2[p->id < 0] = p->p[3] * p->p[3];
            kept[p->id < 0] = space_product(vector_of(p), vector_of(&born[p->id < 0])) >
                              (1 - 1e-12) * p->p[3] * born->p[3];
        }
    assert_true(kept[0] != kept[1]);
    sums[0] += kept[x2[1] > x2[0]] - fmax(x2[0], x2[1]) / (x2[0] + x2[1]);
    sums[1]++;
}

TEST(a_quark_keeps_its_direction_by_kleiss) {
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        const setup s = plain_ee_setup(ordering, 0.03);
        double sums[2] = {0, 0};
        simulate(&s, sample_size(3e5), measure_orientation, sums);
        assert_near(sums[0] / sums[1], 0, 4 * 0.5 / sqrt(sums[1]));
    }
}

RUN_TESTS(CASE(thrust_in_every_shower), LONG_CASE(higgs_decays),
          CASE(top_pairs_with_their_dead_cones), CASE(a_quark_keeps_its_direction_by_kleiss))
