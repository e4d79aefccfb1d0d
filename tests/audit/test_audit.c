#include "check.h"
#include "reference.h"
#include "toy.h"

/* Returns the kinds of fault as bits. */
static unsigned faults_of(mecs_audit_config config, mecs_finding *last, double *enhancement) {
    mecs_finding findings[8];
    size_t count = 0;
    unsigned kinds = 0;
    config.size = sizeof config;
    OK(mecs_audit(&config, findings, COUNT(findings), &count, enhancement, &error));
    for (size_t i = 0; i < count; i++) {
        kinds |= 1U << findings[i].fault;
        if (last != NULL)
            *last = findings[i];
        if (last == NULL)
            print_message("%s\n", findings[i].message);
    }
    return kinds;
}

static unsigned faults_of_toy(toy is, mecs_finding *last, double *enhancement) {
    mecs_density *density = toy_density(&is);
    const unsigned kinds = faults_of((mecs_audit_config){.density = density}, last, enhancement);
    mecs_density_destroy(density);
    return kinds;
}

static unsigned faults_of_model(const setup *s, mecs_audit_config config, mecs_finding *last,
                                double *enhancement) {
    mecs_model *model = NULL;
    OK(mecs_model_create(&s->model, &model, &error));
    config.model = model;
    const unsigned kinds = faults_of(config, last, enhancement);
    mecs_model_destroy(model);
    return kinds;
}

TEST(faults_of_an_overestimate) {
    mecs_finding found = {0};
    double needed = 0;
    assert_int_equal(faults_of_toy((toy){0.3, 1, 0.6, 0, 0}, NULL, NULL), 0);
    assert_int_equal(faults_of_toy((toy){0.3, 1, 0.5, 0, 0}, &found, &needed),
                     1U << MECS_FAULT_EXCEEDED);
    assert_near(needed, 1.2, 1e-4);
    assert_near(found.point[1], 1, 1e-4);
    assert_int_equal(faults_of_toy((toy){0.3, 1, 0.6, 1e-3, 0}, &found, NULL),
                     1U << MECS_FAULT_INVERSE);
    assert_int_equal(faults_of_toy((toy){0.3, 1, 0.6, 0, 0.01}, &found, NULL),
                     1U << MECS_FAULT_INVERSE);
}

TEST(every_built_in_passes) {
    mecs_pdf *pdf = static_proton();
    mecs_event *events[] = {decay_event(23, 1, Z_MASS, 0),
                            decay_event(23, 5, Z_MASS, 4.75),
                            decay_event(23, 6, 350, 172.5),
                            decay_event(25, 5, 125, 4.75),
                            decay_event(25, 21, 125, 0),
                            dis_event(-11, 2, false, 0.01, 400, 1e-3),
                            dis_event(-11, 1, true, 0.1, 5000, 0.9),
                            annihilation_event(2, -2, 23, Z_MASS, 7000, 0.04),
                            annihilation_event(21, 21, 25, 125, 13000, 0.01)};
    const double needed[COUNT(events)] = {[0] = 1, [5] = 1.27};
    for (size_t i = 0; i < COUNT(events); i++) {
        for (int variant = 0; variant < (i < 5 ? 4 : 2); variant++) {
            setup s = i < 5 ? ee_setup(variant < 2 ? MECS_ANGULAR : (mecs_ordering)(variant - 1))
                            : dy_setup(pdf);
            double enhancement = 0;
            s.model.border = variant == 0   ? MECS_BORDER_DEAD_ZONE
                             : variant == 2 ? MECS_BORDER_PT
                                            : MECS_BORDER_MASS;
            s.model.border_value = 8;
            assert_int_equal(
                faults_of_model(&s, (mecs_audit_config){.event = events[i]}, NULL, &enhancement),
                0);
            if (needed[i] > 0)
                assert_near(enhancement, needed[i], 0.01);
        }
        mecs_event_destroy(events[i]);
    }
    mecs_pdf_destroy(pdf);
}

static int recognise_all(void *user, mecs_born *born, int32_t *recognised) {
    (void)user, (void)born;
    *recognised = 1;
    return 0;
}

/* `user` names the fault. A sum y0 + y1 vanishes in the soft limit, and not in a collinear one. */
static int flawed(void *user, const mecs_points *at, double *values) {
    for (size_t i = 0; i < at->count; i++) {
        const double y0 = at->y[0][i], y1 = at->y[1][i], soft = 4 * y0 * y1 / pow(y0 + y1, 2);
        const mecs_fault fault = *(const mecs_fault *)user;
        values[i] = ee_matrix_element(y0, y1) * (fault == MECS_FAULT_SOFT_LIMIT ? 1 - 0.05 * soft
                                                 : fault == MECS_FAULT_COLLINEAR_LIMIT
                                                     ? 1 - 0.05 * (y0 + y1)
                                                     : 1 + y0 * y1);
    }
    return 0;
}

static int within_kappa(void *user, const mecs_points *at, double *inside) {
    for (size_t i = 0; i < at->count; i++)
        inside[i] = ee_kappa(at->y[0][i], at->y[1][i]) < *(const double *)user;
    return 0;
}

TEST(faults_of_a_process) {
    mecs_event *born = decay_event(23, 1, Z_MASS, 0);
    mecs_finding found = {0};
    setup s = ee_setup(MECS_ANGULAR);
    double kappa[] = {1.05, 0.95, 1};
    for (unsigned i = 0; i < 3; i++)
        assert_int_equal(faults_of_model(&s,
                                         (mecs_audit_config){.event = born,
                                                             .shower_region = within_kappa,
                                                             .user = &kappa[i]},
                                         &found, NULL),
                         i < 2 ? 1U << (MECS_FAULT_OVERLAP + i) : 0);
    assert_near(ee_kappa(found.point[0], found.point[1]), 0.975, 0.025);
    mecs_fault faults[] = {MECS_FAULT_SOFT_LIMIT, MECS_FAULT_COLLINEAR_LIMIT, MECS_FAULT_EXCEEDED};
    for (size_t i = 0; i < COUNT(faults); i++) {
        const mecs_process process = {sizeof process,
                                      &faults[i],
                                      recognise_all,
                                      flawed,
                                      mecs_builtin_process(MECS_EE_TO_QUARKS)->bound,
                                      NULL,
                                      MECS_DECAY,
                                      0},
                           *list = &process;
        s.model.processes = &list;
        s.model.process_count = 1;
        assert_int_equal(faults_of_model(&s, (mecs_audit_config){.event = born}, &found, NULL),
                         1U << faults[i]);
    }
    mecs_event_destroy(born);
}

static int spiky(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        p[i] = 1 + 2 * exp(-pow((at->z[i] - 0.7) / 0.005, 2));
    return 0;
}

TEST(a_spiky_kernel_needs_headroom) {
    const mecs_kernel kernel = {.size = sizeof kernel,
                                .value = spiky,
                                .factor = 1,
                                .parent = 1,
                                .daughters = {1, 22}},
                      *list = &kernel;
    mecs_finding found = {0};
    setup s = ee_setup(MECS_ANGULAR);
    s.model.kernels = &list;
    s.model.kernel_count = 1;
    assert_int_equal(faults_of_model(&s, (mecs_audit_config){0}, &found, NULL),
                     1U << MECS_FAULT_EXCEEDED);
    assert_near(found.point[1], 0.7, 0.005);
    s.model.headroom = 3;
    assert_int_equal(faults_of_model(&s, (mecs_audit_config){0}, NULL, NULL), 0);
}

RUN_TESTS(CASE(faults_of_an_overestimate), CASE(every_built_in_passes), CASE(faults_of_a_process),
          CASE(a_spiky_kernel_needs_headroom))
