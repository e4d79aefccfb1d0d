#include "check.h"
#include "reference.h"
#include "toy.h"

/* Returns the kinds of fault as bits. */
static unsigned faults_of(mecs_audit_config config, mecs_finding *last, double *enhancement) {
    mecs_finding findings[16];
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
    mecs_model_config quick = s->model;
    quick.cutoff = 2; /* it shortens the trial runs */
    OK(mecs_model_create(&quick, &model, &error));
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
                            two_body(34, 6, -5, 400, (double[]){172.5, 4.75}),
                            two_body(36, 6, -6, 400, (double[]){172.5, 172.5}),
                            top_decay_event(6, (double[]){172.5, 4.75, 80.4}),
                            top_decay_event(-6, (double[]){1000, 0, 80.4}),
                            dis_event(-11, 2, false, 0.01, 400, 1e-3),
                            dis_event(-11, 1, true, 0.1, 5000, 0.9),
                            annihilation_event(2, -2, 23, Z_MASS, 7000, 0.04),
                            annihilation_event(21, 21, 25, 125, 13000, 0.01)};
    const double needed[COUNT(events)] = {[0] = 1, [9] = 1.27};
    for (size_t i = 0; i < COUNT(events); i++) {
        for (int variant = 0; variant < (i < 9 ? 4 : 2); variant++) {
            setup s = i < 9 ? ee_setup(variant < 2 ? MECS_ANGULAR : (mecs_ordering)(variant - 1))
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

static unsigned faults_of_kernel(setup s, mecs_kernel kernel) {
    const mecs_kernel *list = &kernel;
    s.model.kernels = &list;
    s.model.kernel_count = 1;
    return faults_of_model(&s, (mecs_audit_config){0}, NULL, NULL);
}

static int one_pole(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        p[i] = 2 * at->z[i] / at->z_bar[i] + at->z[i] * at->z_bar[i];
    return 0;
}

/* Its dead cone is twice too deep. */
static int too_dead(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        p[i] = (1 + at->z[i] * at->z[i]) / at->z_bar[i] - 4 * at->mass_term[i];
    return 0;
}

TEST(faults_of_a_kernel) {
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        setup s = ee_setup(ordering);
        for (mecs_qcd_splitting k = 0; k <= MECS_OCTET_TO_OCTET_GLUON; k++) {
            mecs_kernel copy = *mecs_qcd_kernel(k);
            assert_int_equal(faults_of_kernel(s, copy), 1U << MECS_FAULT_DUPLICATE);
            copy.replaces = 1;
            assert_int_equal(faults_of_kernel(s, copy), 0);
        }
        mecs_kernel gluons = *mecs_qcd_kernel(MECS_GLUON_TO_GLUONS), top = *mecs_photon_kernel(6);
        gluons.replaces = 1;
        gluons.value = one_pole;
        assert_int_equal(faults_of_kernel(s, gluons), 1U << MECS_FAULT_ASYMMETRIC);
        top.value = too_dead; /* the last two showers have their own dead cones */
        assert_int_equal(faults_of_kernel(s, top),
                         ordering >= MECS_DIPOLE ? 0 : 1U << MECS_FAULT_NEGATIVE);
        top = *mecs_photon_kernel(6);
        top.factor = -1;
        assert_int_equal(faults_of_kernel(s, top), 1U << MECS_FAULT_NEGATIVE);
        s.model.veto = MECS_VETO_WEIGHTED;
        assert_int_equal(faults_of_kernel(s, top), 0);
    }
}

static unsigned faults_of_processes(setup s, const mecs_event *born, size_t count,
                                    const mecs_process *all) {
    const mecs_process *list[] = {all, all + 1};
    s.model.processes = list;
    s.model.process_count = count;
    return faults_of_model(&s, (mecs_audit_config){.event = born}, NULL, NULL);
}

/* The massless matrix element, times 1 + `user` in a patch of the audit's resolution. */
static int patched(void *user, const mecs_points *at, double *values) {
    for (size_t i = 0; i < at->count; i++) {
        const double y0 = at->y[0][i], y1 = at->y[1][i];
        values[i] = ee_matrix_element(y0, y1) *
                    (1 + *(const double *)user * exp(-pow(hypot(y0 - 0.11, y1 - 0.33) / 0.01, 2)));
    }
    return 0;
}

static int negative_angles(void *user, const mecs_points *at, double *values) {
    (void)user;
    for (size_t i = 0; i < at->count; i++) {
        values[2 * i] = 1;
        values[2 * i + 1] = 1.2 - 4 * at->y[0][i];
    }
    return 0;
}

static int fails_late(void *user, const mecs_points *at, double *values) {
    mecs_builtin_process(MECS_EE_TO_QUARKS)->angles(user, at, values);
    return at->born[0]->event != NULL && mecs_event_about(at->born[0]->event)->number > 1234;
}

TEST(more_faults_of_a_process) {
    mecs_event *light = decay_event(32, 2, 500, 0), *tops = decay_event(32, 6, 500, 172.5),
               *bottoms = decay_event(32, 5, 500, 4.75);
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        const setup s = ee_setup(ordering);
        double patch = 0;
        const mecs_process sound = {
            .size = sizeof sound, .user = &patch, .recognise = recognise_all, .value = patched};
        mecs_process two[] = {sound, sound};
        assert_int_equal(faults_of_processes(s, light, 1, two), 0);
        assert_true(faults_of_processes(s, tops, 1, two) & 1U << MECS_FAULT_SOFT_LIMIT);
        assert_true(faults_of_processes(s, bottoms, 1, two) & 1U << MECS_FAULT_SOFT_LIMIT);
        assert_int_equal(faults_of_processes(s, light, 2, two), 1U << MECS_FAULT_UNREACHABLE);
        two->topology = MECS_ANNIHILATION;
        assert_int_equal(faults_of_processes(s, light, 1, two), 1U << MECS_FAULT_UNREACHABLE);
        *two = sound;
        two->angles = negative_angles;
        assert_int_equal(faults_of_processes(s, light, 1, two), 1U << MECS_FAULT_NEGATIVE);
        two->angles = fails_late; /* the cascade asks only about a hard correction */
        assert_int_equal(faults_of_processes(s, light, 1, two),
                         ordering == MECS_DIPOLE ? 0 : 1U << MECS_FAULT_STOPS);
        patch = -3;
        assert_true(faults_of_processes(s, light, 1, &sound) & 1U << MECS_FAULT_NEGATIVE);
        patch = 30;
        assert_true(faults_of_processes(s, light, 1, &sound) & 1U << MECS_FAULT_EXCEEDED);
    }
    mecs_event_destroy(light);
    mecs_event_destroy(tops);
    mecs_event_destroy(bottoms);
}

static int eikonal_and_more(void *user, const mecs_points *at, double *values) {
    for (size_t i = 0; i < at->count; i++) {
        const double *rho = user != NULL ? user : at->born[i]->line_mass2;
        const double y0 = at->y[0][i], y1 = at->y[1][i];
        const double gram =
            y0 * y1 * (1 - y0 - y1 - rho[0] - rho[1]) - rho[0] * y1 * y1 - rho[1] * y0 * y0;
        values[i] = C_F * (2 * gram / pow(y0 * y1, 2) + y0 / y1 + y1 / y0) /
                    sqrt(pow(1 - rho[0] - rho[1], 2) - 4 * rho[0] * rho[1]);
    }
    return 0;
}

TEST(a_decay_to_unequal_masses_needs_accepts) {
    mecs_event *born = decay_event(34, 6, 400, 0);
    mecs_particle all[5];
    memcpy(all, mecs_event_particles(born, NULL), sizeof all);
    memcpy(all[3].p, (double[]){0, 0, 150, 250}, sizeof all->p);
    memcpy(all[4].p, (double[]){0, 0, -150, 150}, sizeof all->p);
    all[3].mass = 200;
    all[4].id = -3;
    OK(mecs_event_set_particles(born, 5, all, &error));
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        mecs_process process = {
            .size = sizeof process, .recognise = recognise_all, .value = eikonal_and_more};
        assert_int_equal(faults_of_processes(ee_setup(ordering), born, 1, &process),
                         1U << MECS_FAULT_UNREACHABLE);
        process.accepts = MECS_UNEQUAL_MASSES;
        assert_int_equal(faults_of_processes(ee_setup(ordering), born, 1, &process), 0);
        process.user = (double[]){0, 0.25}; /* the masses the wrong way round */
        assert_true(faults_of_processes(ee_setup(ordering), born, 1, &process) &
                    1U << MECS_FAULT_SOFT_LIMIT);
        process.user = (double[]){0.25, 0};
        assert_int_equal(faults_of_processes(ee_setup(ordering), born, 1, &process), 0);
    }
    mecs_event_destroy(born);
}

TEST(a_negative_azimuth_is_found) {
    mecs_pdf *pdf = static_proton();
    mecs_event *born = dis_event(-11, 2, false, 0.01, 400, 0.5);
    mecs_process dis = *mecs_builtin_process(MECS_DIS);
    dis.angles = negative_angles;
    assert_int_equal(faults_of_processes(dis_setup(pdf), born, 1, &dis), 1U << MECS_FAULT_NEGATIVE);
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
}

TEST(photons_pass) {
    const double masses[][2] = {{11, 0.000511}, {13, 0.10566}, {15, 1.777}, {15, 40}, {5, 4.75}};
    for (size_t i = 0; i < 3 * COUNT(masses); i++) {
        const int32_t id = (int32_t)masses[i / 3][0];
        mecs_event *born = decay_event(i % 2 == 0 ? 23 : 25, id, 125, masses[i / 3][1]);
        setup s = ee_setup((mecs_ordering)(i % 3));
        s.model.photons = 1;
        s.model.border = (mecs_border)(i / 2 % 3);
        s.model.border_value = 8;
        assert_int_equal(faults_of_model(&s, (mecs_audit_config){.event = born}, NULL, NULL), 0);
        mecs_event_destroy(born);
    }
}

static int power_of_t(void *user, size_t count, const double *t, const double *z, double *f) {
    (void)z;
    for (size_t i = 0; i < count; i++)
        f[i] = pow(t[i], *(const double *)user);
    return 0;
}

static int ratio_in_t(void *user, size_t count, const mecs_trial *trials, double *ratio) {
    for (size_t i = 0; i < count; i++)
        ratio[i] = *(const double *)user * trials[i].t;
    return 0;
}

TEST(a_ratio_is_checked_against_its_densities) {
    double powers[] = {-1, 0}, factor = 1, needed = 0;
    mecs_density *both[2];
    for (int i = 0; i < 2; i++) {
        const mecs_density_config is = {
            .size = sizeof is, .value = power_of_t, .user = &powers[i], .t_min = 0.1, .t_max = 2};
        OK(mecs_density_create(&is, &both[i], &error));
    }
    mecs_correction_config is = {
        .size = sizeof is, .ratio = ratio_in_t, .user = &factor, .enhancement = 2};
    const mecs_audit_config config = {
        .correction = &is, .shower = both[0], .matrix_element = both[1]};
    assert_int_equal(faults_of(config, NULL, &needed), 0);
    assert_near(needed, 2, 0.02);
    is.enhancement = 1.9;
    assert_int_equal(faults_of(config, NULL, NULL), 1U << MECS_FAULT_EXCEEDED);
    factor = 0.75;
    assert_int_equal(faults_of(config, NULL, NULL), 1U << MECS_FAULT_RATIO);
    mecs_density_destroy(both[0]);
    mecs_density_destroy(both[1]);
}

RUN_TESTS(CASE(faults_of_an_overestimate), LONG_CASE(every_built_in_passes),
          CASE(faults_of_a_process), CASE(a_spiky_kernel_needs_headroom), CASE(faults_of_a_kernel),
          CASE(more_faults_of_a_process), CASE(a_negative_azimuth_is_found),
          CASE(a_decay_to_unequal_masses_needs_accepts), CASE(photons_pass),
          CASE(a_ratio_is_checked_against_its_densities))
