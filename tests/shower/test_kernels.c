/* What a host's kernel can say, and what it may not. */
#include "check.h"
#include "setups.h"

static mecs_kernel kernel_of(int32_t parent, int32_t first, int32_t second, double mass) {
    return (mecs_kernel){.size = sizeof(mecs_kernel),
                         .value = mecs_qcd_kernel(MECS_QUARK_TO_QUARK_GLUON)->value,
                         .factor = 1,
                         .parent = parent,
                         .daughters = {first, second},
                         .mass = mass};
}

static mecs_status try_kernel(mecs_kernel kernel, mecs_error *error) {
    const mecs_kernel *list = &kernel;
    setup s = ee_setup(MECS_ANGULAR);
    mecs_model *model = NULL;
    s.model.kernels = &list;
    s.model.kernel_count = 1;
    const mecs_status status = mecs_model_create(&s.model, &model, error);
    mecs_model_destroy(model);
    return status;
}

TEST(an_impossible_branching_is_refused) {
    const struct {
        int32_t id[3];
        double mass;
        const char *words;
    } cases[] = {
        {{2, 1, 22}, 0, "charge"},      {{13, 14, 22}, 0, "charge"},
        {{2, 2, 24}, 80, "charge"},     {{MECS_ANY_TRIPLET, MECS_ANY_TRIPLET, 24}, 80, "charge"},
        {{2, 4, 22}, 0, "flavour"},     {{21, 1, -3}, 0, "flavour"},
        {{13, 11, 23}, 91, "flavour"},  {{2, 2, 12}, 0, "fermions"},
        {{2, 2, 23}, 0, "massless 23"}, {{2, 1, 24}, 0, "massless 24"},
        {{6, 25, 6}, 0, "massless 25"}, {{2, 2, 22}, 5, "has a `mass`"},
        {{2, 2, 32}, -1, "mass"}};
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_fails(
            try_kernel(kernel_of(cases[i].id[0], cases[i].id[1], cases[i].id[2], cases[i].mass),
                       &error),
            MECS_ERROR_ARGUMENT, cases[i].words);
    OK(try_kernel(kernel_of(2, 2, 23, Z_MASS), &error));
    OK(try_kernel(kernel_of(2, 1, 24, 80.4), &error));
    OK(try_kernel(kernel_of(22, 13, -13, 0.106), &error));
}

static double final_particles(const mecs_event *showered) {
    size_t count = 0;
    mecs_event_particles(showered, &count);
    return (double)count;
}

static void add_up(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    ((double *)user)[0] += final_particles(showered);
    ((double *)user)[1] += pow(final_particles(showered), 2);
}

/* The difference of two mean multiplicities, in standard errors. */
static double pull_between(const setup *a, const setup *b) {
    const double n = 2e4;
    double sums[2][2] = {{0}};
    simulate(a, (uint64_t)n, add_up, sums[0]);
    simulate(b, (uint64_t)n, add_up, sums[1]);
    return (sums[0][0] - sums[1][0]) /
           sqrt(sums[0][1] + sums[1][1] - (pow(sums[0][0], 2) + pow(sums[1][0], 2)) / n);
}

TEST(a_copy_replaces_a_built_in_kernel_or_adds_to_it) {
    mecs_kernel copies[] = {*mecs_qcd_kernel(MECS_GLUON_TO_GLUONS),
                            *mecs_qcd_kernel(MECS_QUARK_TO_QUARK_GLUON), kernel_of(2, 2, 21, 0)};
    copies[2].factor = 4. / 3;
    for (size_t i = 0; i < COUNT(copies); i++) {
        const mecs_kernel *list = &copies[i];
        const setup plain = ee_setup((mecs_ordering)i);
        setup s = plain;
        s.shower.random.seed = 2;
        s.model.kernels = &list;
        s.model.kernel_count = 1;
        assert_true(pull_between(&s, &plain) > 10);
        copies[i].replaces = 1;
        assert_near(pull_between(&s, &plain), 0, 4);
    }
}

typedef struct checked {
    mecs_ordering ordering;
    double photons;
} checked;

static void check_event(void *user, const mecs_event *hard, const mecs_event *showered) {
    checked *c = user;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    const char *flaw = flaw_of(hard, showered, c->ordering);
    if (flaw != NULL)
        fail_msg("%s", flaw);
    for (size_t i = 0; i < count; i++)
        c->photons += all[i].id == 22 && all[i].status == MECS_FINAL;
}

TEST(events_with_photons_are_whole) {
    mecs_pdf *pdf = static_proton();
    setup all[SHOWER_SETUPS];
    shower_setups(pdf, all);
    for (size_t i = 0; i < 3 * COUNT(all); i++) {
        setup s = all[i / 3];
        checked c = {s.model.ordering, 0};
        s.model.border = (mecs_border)(i % 3);
        s.model.border_value = 5;
        s.model.photons = 1;
        simulate(&s, 5000, check_event, &c);
        assert_true(c.photons > 0);
    }
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(an_impossible_branching_is_refused),
          CASE(a_copy_replaces_a_built_in_kernel_or_adds_to_it),
          CASE(events_with_photons_are_whole))
