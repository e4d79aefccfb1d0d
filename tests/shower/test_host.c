/* What a host can add: kernels, variations, random numbers, and its own environment. */
#define _GNU_SOURCE /* NOLINT: feenableexcept */
#include "check.h"
#include "reference.h"
#include "setups.h"

#include <fenv.h>
#include <locale.h>

enum {
    VARIATIONS = 3
};

static int more_quarks(void *user, const mecs_splittings *at, double *p) {
    mecs_qcd_kernel(MECS_GLUON_TO_QUARKS)->value(user, at, p);
    for (size_t i = 0; i < at->count; i++)
        p[i] *= 1.5;
    return 0;
}

static double further_quarks(const mecs_event *showered) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    double quarks = -2;
    for (size_t i = 0; i < count; i++)
        quarks += abs(all[i].id) <= 6;
    return quarks;
}

typedef struct means {
    double sum[1 + VARIATIONS][3][2]; /* of 1, the hardness and the further quarks; and squared */
} means;

static void add_means(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    size_t count = 0;
    const double *weights = mecs_event_weights(showered, &count),
                 values[] = {1, hardest_pt(showered), further_quarks(showered)};
    for (size_t w = 0; w < count; w++)
        for (size_t k = 0; k < 3; k++) {
            ((means *)user)->sum[w][k][0] += weights[w] * values[k];
            ((means *)user)->sum[w][k][1] += pow(weights[w] * values[k], 2);
        }
}

static void check_variations(setup base, double n) {
    const mecs_kernel *splitting = mecs_qcd_kernel(MECS_GLUON_TO_QUARKS);
    const mecs_variation variations[] = {{sizeof *variations, 0.5, NULL, NULL, NULL},
                                         {sizeof *variations, 2, NULL, NULL, NULL},
                                         {sizeof *variations, 0, splitting, more_quarks, NULL}};
    const mecs_variation *list[] = {&variations[0], &variations[1], &variations[2]};
    mecs_kernel more = *splitting;
    const mecs_kernel *kernels = &more;
    more.factor /= 2;

    setup s = base;
    means weighted = {{{{0}}}};
    s.model.variations = list;
    s.model.variation_count = base.model.pdf == NULL ? VARIATIONS : 2;
    simulate(&s, (uint64_t)n, add_means, &weighted);
    for (size_t w = 0; w <= s.model.variation_count; w++) {
        setup separate = base;
        means plain = {{{{0}}}};
        separate.shower.random.seed = 2;
        separate.model.scale_factor = w == 1 ? 0.5 : w == 2 ? 2 : 1;
        separate.model.kernels = &kernels;
        separate.model.kernel_count = w == 3;
        simulate(&separate, (uint64_t)n, add_means, &plain);
        for (size_t k = 0; k < 3; k++) {
            const double *a = weighted.sum[w][k], *b = plain.sum[0][k];
            assert_near(a[0] / n, b[0] / n,
                        4 * sqrt(a[1] - a[0] * a[0] / n + b[1] - b[0] * b[0] / n) / n);
        }
    }
}

TEST(variation_weights_average_1_and_reproduce_separate_runs) {
    mecs_pdf *pdf = static_proton();
    mecs_event *born = annihilation_event(2, -2, 23, Z_MASS, 2000, 0.05);
    setup s = dy_setup(pdf);
    s.fixed = born;
    check_variations(s, (double)sample_size(4e4));
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++)
        check_variations(ee_setup(ordering),
                         (double)sample_size(ordering == MECS_ANGULAR ? 1e5 : 3e4));
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
}

static int either_sign(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        p[i] = at->z[i] < 0.3 ? -1 : 1;
    return 0;
}

static int only_early(void *user, size_t count, const mecs_branching *b, int32_t *veto) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        veto[i] = b[i].t < 4000;
    return 0;
}

static double photons(const mecs_event *showered) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    double found = 0;
    for (size_t i = 0; i < count; i++)
        found += all[i].id == 22;
    return found;
}

TEST(weights_carry_a_negative_kernel) {
    const mecs_kernel kernel = {.size = sizeof kernel,
                                .value = either_sign,
                                .factor = 5,
                                .parent = 1,
                                .daughters = {1, 22}},
                      *list = &kernel;
    const double n = (double)sample_size(3e5);
    setup s = plain_ee_setup(MECS_ANGULAR, 0.118);
    s.model.splittings = MECS_NO_SPLITTINGS;
    s.model.kernels = &list;
    s.model.kernel_count = 1;
    s.model.cutoff = 0.01;
    s.model.veto = MECS_VETO_WEIGHTED;
    s.model.headroom = 2;
    s.shower.veto = only_early;
    const curve none = distribution(&s, (uint64_t)n, photons, (double[]){-0.5, 0.5}, 1);
    assert_near(none.at->value, exp(-2 * 5 * 0.118 / (2 * PI) * 0.4 * log(Z_MASS * Z_MASS / 4000)),
                4 * sqrt(pow(none.at->error, 2) - pow(none.at->value, 2) / n));
    free(none.at);
}

static double hardest_photon(const mecs_event *showered) {
    size_t count = 0;
    const mecs_branching *all = mecs_event_history(showered, &count);
    double hardest = 0;
    for (size_t i = 0; i < count; i++)
        hardest = all[i].daughters[1] == 22 ? fmax(hardest, all[i].pt) : hardest;
    return hardest;
}

TEST(the_hard_correction_leaves_hard_photons_alone) {
    const mecs_kernel kernel = {.size = sizeof kernel,
                                .value = mecs_qcd_kernel(MECS_QUARK_TO_QUARK_GLUON)->value,
                                .factor = 0.5,
                                .parent = 1,
                                .daughters = {1, 22}},
                      *list = &kernel;
    const double n = (double)sample_size(1e5);
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        setup s = plain_ee_setup(ordering, 0.06);
        s.model.kernels = &list;
        s.model.kernel_count = 1;
        s.shower.history = 1;
        const double found = chance_between(&s, n, hardest_photon, 10, 100);
        s.model.hard = MECS_HARD_NONE;
        assert_chance(found, chance_between(&s, n, hardest_photon, 10, 100), n / 2, 0);
    }
}

static int own_numbers(void *user, size_t count, double *u) {
    uint64_t *x = user;
    for (size_t i = 0; i < count; i++) {
        *x = *x * 6364136223846793005U + 1442695040888963407U;
        u[i] = ((double)(*x >> 12) + 0.5) * 0x1p-52;
    }
    return count == 0; /* a call for nothing is a fault */
}

TEST(a_hosts_random_numbers_give_the_same_physics) {
    setup s = plain_ee_setup(MECS_DIPOLE, 0.118);
    uint64_t x = 1;
    s.shower.random = (mecs_random){.uniform = own_numbers, .user = &x};
    assert_chance(chance_between(&s, 5e4, hardest_pt, 10, 100),
                  1 - exp(-0.118 / (2 * PI) * ee_rate_above(MECS_DIPOLE, 10 / Z_MASS)), 5e4, 0);
    assert_true(x != 1);
}

static void keep_event(void *user, const mecs_event *hard, const mecs_event *showered) {
    mecs_writer *writer = user;
    OK(mecs_writer_event(writer, hard, showered, &error));
}

/* Writes some events of each process, reads them back, and ends with a message. */
static void use_everything(buffer *text) {
    const mecs_run run = {.size = sizeof run,
                          .weight_names = (const char *[]){"w"},
                          .weight_count = 1,
                          .beam_energy = {1e-7, 0.5}};
    mecs_writer *writer = NULL;
    mecs_reader *reader = NULL;
    mecs_pdf *pdf = NULL;
    mecs_error failure;
    OK(mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config)}, &pdf, &error));
    OK(mecs_writer_create(&(mecs_writer_config){.size = sizeof(mecs_writer_config),
                                                .run = &run,
                                                .write = write_buffer,
                                                .user = text,
                                                .format = MECS_LES_HOUCHES},
                          &writer, &error));
    OK(mecs_writer_begin(writer, &error));
    setup setups[SHOWER_SETUPS];
    shower_setups(pdf, setups);
    for (size_t i = 0; i < COUNT(setups); i++)
        simulate(&setups[i], 100, keep_event, writer);
    memory m = {text->at, text->count, 0};
    OK(mecs_reader_create(NULL, &(mecs_source){read_memory, &m, NULL}, &reader, &error));
    assert_true(mecs_reader_run(reader)->beam_energy[0] == 1e-7);
    mecs_pdf_value(pdf, 1, &(double){1.5}, &(double){NAN}, (double[MECS_FLAVOURS]){0}, &failure);
    append(text, failure.message, strlen(failure.message));
    mecs_reader_destroy(reader);
    mecs_writer_destroy(writer);
    mecs_pdf_destroy(pdf);
}

static void check_the_same(void (*change)(bool on)) {
    buffer plain = {0}, changed = {0};
    use_everything(&plain);
    change(true);
    use_everything(&changed);
    change(false);
    assert_true(strcmp(plain.at, changed.at) == 0);
    free(plain.at);
    free(changed.at);
}

/* Only glibc can ask for traps, and most Arm processors have none. */
static bool could_set_traps(bool on) {
#ifdef __GLIBC__
    const int traps = FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO;
    feclearexcept(FE_ALL_EXCEPT);
    return (on ? feenableexcept(traps) : fedisableexcept(traps)) == (on ? 0 : traps);
#else
    return !on;
#endif
}

static void set_traps(bool on) {
    assert_true(could_set_traps(on));
}

static void set_locale(bool on) {
    assert_non_null(setlocale(LC_ALL, on ? "de_DE.UTF-8" : "C"));
}

TEST(floating_point_traps_change_nothing) {
    if (!could_set_traps(true)) {
        print_message("skipped: floating-point traps cannot be turned on here\n");
        skip();
    }
    set_traps(false);
    check_the_same(set_traps);
}

static void round_downward(bool on) {
    assert_int_equal(fesetround(on ? FE_DOWNWARD : FE_TONEAREST), 0);
}

TEST(the_rounding_mode_changes_nothing) {
    check_the_same(round_downward);
}

TEST(a_decimal_comma_changes_nothing) {
    if (setlocale(LC_ALL, "de_DE.UTF-8") == NULL || *localeconv()->decimal_point == '.') {
        print_message("skipped: there is no locale de_DE.UTF-8 with a decimal comma\n");
        skip();
    }
    assert_string_equal(localeconv()->decimal_point, ",");
    set_locale(false);
    check_the_same(set_locale);
}

RUN_TESTS(CASE(the_hard_correction_leaves_hard_photons_alone),
          CASE(variation_weights_average_1_and_reproduce_separate_runs),
          CASE(weights_carry_a_negative_kernel), CASE(a_hosts_random_numbers_give_the_same_physics),
          CASE(floating_point_traps_change_nothing), CASE(the_rounding_mode_changes_nothing),
          CASE(a_decimal_comma_changes_nothing))
