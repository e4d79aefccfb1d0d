/* The Born generators with photon exchange, against the textbook formulas. */
#include "check.h"
#include "reference.h"

enum {
    EVENTS_DRAWN = 100000
};
static const double alpha = 1 / 128.9, pb = 0.3893794e9;

static double charge2(int id) {
    return id % 2 == 0 ? 4. / 9 : 1. / 9;
}

/* Returns the cross-section, and sets the mean of cos^2 or of ln x. */
static double generate(setup s, double *mean) {
    mecs_generator *generator = NULL;
    mecs_event *event = NULL;
    double cross_section = 0;
    s.born.boson = MECS_PHOTON;
    OK(mecs_generator_create(&s.born, &generator, &error));
    OK(mecs_event_create(NULL, &event, &error));
    mecs_generator_cross_section(generator, &cross_section, NULL);
    *mean = 0;
    for (uint64_t i = 0; i < EVENTS_DRAWN; i++) {
        OK(mecs_generator_event(generator, i, event, &error));
        const mecs_particle *p = mecs_event_particles(event, NULL);
        assert_true(mecs_event_weights(event, NULL)[0] == 1);
        *mean += (s.born.pdf == NULL ? pow(p[2].p[2] / p[2].p[3], 2)
                                     : log(p[1].p[3] / s.born.beam_energy[1])) /
                 EVENTS_DRAWN;
    }
    mecs_event_destroy(event);
    mecs_generator_destroy(generator);
    return cross_section;
}

TEST(quark_pairs) {
    setup s = ee_setup(MECS_ANGULAR);
    double cos2 = 0;
    s.born.flavour = 2;
    assert_near(generate(s, &cos2) / (4 * PI * alpha * alpha * charge2(2) / (Z_MASS * Z_MASS) * pb),
                1, 1e-12);
    assert_near(cos2, 0.4, 4 * 0.31 / sqrt(EVENTS_DRAWN));
}

static double dis_density(const void *power, double x, double y) {
    const double q2 = x * y * 4 * 27.5 * 920;
    double xf[MECS_FLAVOURS], f2 = 0;
    static_densities(x, xf);
    for (int id = 1; id <= 5; id++)
        f2 += charge2(id) * (xf[6 + id] + xf[6 - id]);
    return q2 < 100 ? 0
                    : 2 * PI * alpha * alpha * pb * (1 + (1 - y) * (1 - y)) * f2 / (x * y * q2) *
                          (power != NULL ? log(x) : 1);
}

static double drell_yan_density(const void *power, double x0, double x1) {
    const double m2 = x0 * x1 * 7000 * 7000;
    if (m2 < 66 * 66 || m2 > 1000 * 1000)
        return 0;
    double a[MECS_FLAVOURS], b[MECS_FLAVOURS], flux = 0;
    static_densities(x0, a);
    static_densities(x1, b);
    for (int id = 1; id <= 5; id++)
        flux += charge2(id) * (a[6 + id] * b[6 - id] + a[6 - id] * b[6 + id]) / (x0 * x1);
    return 4 * PI * alpha * alpha * pb / (9 * m2) * flux * (power != NULL ? log(x1) : 1);
}

TEST(processes_with_protons) {
    mecs_pdf *pdf = static_proton();
    for (int k = 0; k < 2; k++) {
        const plane_fn density = k == 0 ? dis_density : drell_yan_density;
        setup s = k == 0 ? dis_setup(pdf) : dy_setup(pdf);
        const double expected = square_integral(density, NULL);
        double log_x = 0;
        s.born.mass_window[1] = 1000;
        assert_near(generate(s, &log_x) / expected, 1, 3e-3);
        assert_near(log_x, square_integral(density, &k) / expected, 4 * 2.3 / sqrt(EVENTS_DRAWN));
    }
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(quark_pairs), CASE(processes_with_protons))
