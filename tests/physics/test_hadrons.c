/* Incoming partons at first order, measured from the final momenta. The allowance of 1% is for the
 * second order at this coupling. */
#include "check.h"
#include "reference.h"

static const double small = 0.002, a = 0.002 / (2 * PI);

/* The part of v across the lightlike p and across q. */
static vector transverse(vector v, vector p, vector q) {
    const double along_q = product(v, p) / product(q, p);
    return plus(plus(v, -along_q, q), (along_q * product(q, q) - product(v, q)) / product(p, q), p);
}

static const vector proton = {0, 0, -1, 1};

static double breit_pt(const mecs_event *showered) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    double hardest2 = 0;
    for (size_t i = 3; i < count; i++) {
        const vector across = transverse(vector_of(&all[i]), proton,
                                         plus(vector_of(&all[0]), -1, vector_of(&all[2])));
        hardest2 = fmax(hardest2, -product(across, across));
    }
    return sqrt(hardest2);
}

static double boson_pt(const mecs_event *showered) {
    return pt_of(vector_of(mecs_event_particles(showered, NULL) + 2));
}

static void harder_densities(double x, double *xf) {
    static_densities(x, xf);
    for (int k = 0; k < MECS_FLAVOURS; k++)
        xf[k] *= k == 6 ? 2 * pow(x, -0.2) : 1 + 30 * x * x;
}

static int harder_rows(void *user, size_t count, const double *x, const double *q2, double *xf) {
    (void)user, (void)q2;
    for (size_t i = 0; i < count; i++)
        harder_densities(x[i], xf + i * MECS_FLAVOURS);
    return 0;
}

/* Checks the rates above three values of p_T: the published ones, or else the quadrature's. */
static void check_shower(mecs_ordering ordering, hadron_point at, int32_t lepton,
                         const double cuts[3], const double *published) {
    const double n = (double)sample_size(published != NULL ? 2e6 : 1e6),
                 energy = sqrt(at.q2 / (at.x[0] * at.x[1]));
    mecs_pdf *pdf = NULL;
    if (at.densities == static_densities)
        pdf = static_proton();
    else
        OK(mecs_pdf_create(
            &(mecs_pdf_config){.size = sizeof(mecs_pdf_config), .value = harder_rows}, &pdf,
            &error));
    mecs_event *born = lepton != 0
                           ? dis_event(lepton, at.id[0], false, at.x[0], at.q2, at.y)
                           : annihilation_event(at.id[0], at.id[1], at.id[0] == 21 ? 25 : 23,
                                                sqrt(at.q2), energy, at.x[0]);
    setup s = with_ordering(dy_setup(pdf), ordering);
    fix_coupling(&s, small);
    s.fixed = born;
    const curve c = distribution(&s, (uint64_t)n, lepton != 0 ? breit_pt : boson_pt,
                                 (double[]){cuts[0], cuts[1], cuts[2], 1e4}, 3);
    double above = 0;
    for (int k = 2; k >= 0; k--) {
        at.least_pt = cuts[k];
        const double rate = lepton != 0 ? dis_rate(&at) : annihilation_rate(&at);
        if (published != NULL)
            assert_near(rate / published[k], 1, 2e-3);
        above += c.at[k].value * (c.at[k].high - c.at[k].low);
        assert_chance(above, 1 - exp(-a * rate), n, 0.01);
    }
    free(c.at);
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
}

static void check_rates(hadron_point at, int32_t lepton, const double cuts[3],
                        const double *published) {
    check_shower(MECS_ANGULAR, at, lepton, cuts, published);
    check_shower(MECS_NLL, at, lepton, cuts, published);
}

TEST(deep_inelastic_scattering) {
    check_rates((hadron_point){static_densities, {2}, {0.01, 1}, 400, 0.395, 0, 0, false}, -11,
                (double[]){5, 10, 20}, (double[]){11.857, 4.7168, 1.2505});
    check_rates((hadron_point){harder_densities, {-1}, {0.1, 1}, 100, 0.8, 0, 0, false}, 11,
                (double[]){2, 4, 8}, NULL);
}

TEST(drell_yan) {
    const double m2 = Z_MASS * Z_MASS;
    check_rates(
        (hadron_point){
            static_densities, {2, -2}, {0.04, m2 / (0.04 * 7000 * 7000)}, m2, 0, 0, 0, false},
        0, (double[]){10, 30, 100}, (double[]){29.88, 11.03, 1.871});
    check_rates((hadron_point){harder_densities, {-1, 1}, {0.02, 0.3}, 900, 0, 0, 0, false}, 0,
                (double[]){4, 10, 25}, NULL);
}

TEST(gluon_fusion) {
    check_rates(
        (hadron_point){static_densities, {21, 21}, {0.02, 0.005}, 125 * 125, 0, 0, 0, false}, 0,
        (double[]){30, 60, 125}, NULL);
}

TEST(the_dead_zone_of_dis) {
    mecs_pdf *pdf = static_proton();
    mecs_event *born = dis_event(-11, 2, false, 0.01, 400, 0.395);
    const double n = (double)sample_size(3e5), published[] = {8.60 + 3.40, 8.60};
    for (int quark_only = 0; quark_only < 2; quark_only++) {
        setup s = dis_setup(pdf);
        fix_coupling(&s, 0.118);
        s.fixed = born;
        s.model.cutoff = 0.01;
        s.model.splittings = quark_only ? MECS_QUARK_SPLITTINGS : MECS_ALL_SPLITTINGS;
        const double drawn =
            simulate(&s, (uint64_t)(n / 3), NULL, NULL).of[MECS_COUNT_HARD_DRAWN] / (n / 3);
        assert_chance(drawn, 1 - exp(-0.118 / (2 * PI) * published[quark_only]), n / 3, 0.01);
    }
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
}

typedef struct moments {
    double count, measured[2], expected[2];
    size_t most_particles;
} moments;

/* The quark's azimuth after one gluon has 1 + A cos + B cos 2, with the photon's A and B. */
static void measure_azimuth(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    moments *m = user;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    if (count != 5 || breit_pt(showered) < 2)
        return;
    const vector l = vector_of(&all[0]), q = plus(l, -1, vector_of(&all[2])),
                 out = vector_of(&all[all[3].id == 21 ? 4 : 3]);
    const vector lepton = transverse(l, proton, q), quark = transverse(out, proton, q);
    const double x = -product(q, q) / (2 * product(vector_of(&all[1]), q)),
                 z = product(proton, out) / product(proton, q), y = 0.3;
    const double cosine = -product(lepton, quark) /
                          sqrt(product(lepton, lepton) * product(quark, quark)),
                 both = (1 - x) * (1 - z), even = 1 + pow(1 - y, 2);
    const double mean =
        (even * (1 + pow(1 - x - z, 2)) + (6 * even - 4 * y * y) * x * z * both) / both;
    m->count++;
    m->measured[0] += cosine;
    m->measured[1] += 2 * cosine * cosine - 1;
    m->expected[0] += -2 * (2 - y) * sqrt((1 - y) * x * z / both) * (x * z + both) / mean;
    m->expected[1] += 2 * (1 - y) * x * z / mean;
}

static void check_azimuth(mecs_ordering ordering) {
    mecs_pdf *pdf = static_proton();
    mecs_event *born = dis_event(-11, 2, false, 0.01, 100, 0.3);
    setup s = with_ordering(dis_setup(pdf), ordering);
    moments m = {0};
    fix_coupling(&s, 0.2);
    s.fixed = born;
    s.model.splittings = MECS_QUARK_SPLITTINGS;
    simulate(&s, sample_size(6e5), measure_azimuth, &m);
    for (int k = 0; k < 2; k++) {
        assert_near(m.measured[k] / m.count, m.expected[k] / m.count, 4 * sqrt(0.5 / m.count));
        assert_true(fabs(m.expected[k]) > 8 * sqrt(0.5 * m.count));
    }
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
}

TEST(the_azimuth_in_dis) {
    check_azimuth(MECS_ANGULAR);
    check_azimuth(MECS_NLL);
}

static void measure_leptons(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    moments *m = user;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    const double pt = boson_pt(showered);
    double c = 0, phi = 0;
    if (pt < 40 || count > m->most_particles)
        return;
    collins_soper(vector_of(&all[count - 2]), vector_of(&all[count - 1]), &c, &phi);
    m->count++;
    m->measured[0] += 4 - 10 * c * c;
    m->measured[1] += 10 * (1 - c * c) * cos(2 * phi);
    m->expected[0] += pt * pt / (pt * pt + all[2].mass * all[2].mass);
}

TEST(the_leptons_angular_coefficients) {
    mecs_pdf *pdf = static_proton();
    for (int variant = 0; variant < 4; variant++) {
        const bool quark_only = variant % 2 != 0;
        setup s = with_ordering(dy_setup(pdf), variant < 2 ? MECS_ANGULAR : MECS_NLL);
        /* The NLL shower has a second emission in every other event, and that is beyond first
         * order. */
        moments m = {.most_particles = variant < 2 ? SIZE_MAX : 6};
        fix_coupling(&s, 0.118);
        s.model.cutoff = 20; /* so that there is seldom a second emission */
        s.model.splittings = quark_only ? MECS_QUARK_SPLITTINGS : MECS_ALL_SPLITTINGS;
        simulate(&s, sample_size(5e5), measure_leptons, &m);
        assert_near(m.measured[1] / m.count, m.measured[0] / m.count, 4 * 5.7 / sqrt(m.count));
        if (quark_only)
            assert_near(m.measured[0] / m.count, m.expected[0] / m.count, 4 * 3.1 / sqrt(m.count));
        else /* an incoming gluon gives more */
            assert_true(m.measured[0] - m.expected[0] > 4 * 3.1 * sqrt(m.count));
    }
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(deep_inelastic_scattering), CASE(drell_yan), LONG_CASE(gluon_fusion),
          CASE(the_dead_zone_of_dis), CASE(the_azimuth_in_dis),
          LONG_CASE(the_leptons_angular_coefficients))
