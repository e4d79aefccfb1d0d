/* The integrator, the table and the sampler on densities with narrow features. */
#include "check.h"
#include "closed_forms.h"
#include "landscape.h"

static mecs_density *density_of(mecs_density_config config) {
    mecs_density *density = NULL;
    config.size = sizeof config;
    OK(mecs_density_create(&config, &density, &error));
    return density;
}

static mecs_sampler *sampler_of(const mecs_density *density) {
    const mecs_sampler_config config = {
        .size = sizeof config, .channels = &density, .channel_count = 1, .random = {.seed = 1}};
    mecs_sampler *sampler = NULL;
    OK(mecs_sampler_create(&config, &sampler, &error));
    return sampler;
}

enum {
    LINES = 100000
};
static mecs_emission emissions[LINES];

/* Fills `emissions` with first emissions, in strict mode, and returns the share that have one. */
static double draw_first(const mecs_density *density, uint64_t sample) {
    static mecs_stream streams[LINES];
    mecs_sampler *sampler = sampler_of(density);
    for (size_t i = 0; i < LINES; i++) {
        streams[i] = (mecs_stream){.event = sample * LINES + i};
        emissions[i].t = HUGE_VAL;
    }
    OK(mecs_sampler_next(sampler, LINES, streams, emissions, &error));
    const double emitted = (double)mecs_sampler_count(sampler, MECS_COUNT_EMISSIONS);
    assert_true(mecs_sampler_count(sampler, MECS_COUNT_TRIALS) < 5 * (uint64_t)LINES);
    mecs_sampler_destroy(sampler);
    return emitted / LINES;
}

static void check_all_three(mecs_density_config config, double integral, double tolerance) {
    mecs_density *density = density_of(config);
    mecs_form_table *table = NULL;
    mecs_integral result;
    double delta = 0;
    OK(mecs_form_factor(density, config.t_min, config.t_max, tolerance, &result, &error));
    assert_near(result.emissions, integral, result.emissions_error);
    OK(mecs_form_table_create(density, tolerance, &table, &error));
    OK(mecs_form_table_value(table, 1, &config.t_min, &delta, &error));
    assert_near(-log(delta), integral, tolerance * fmax(integral, 1));
    assert_chance(draw_first(density, 0), -expm1(-integral), LINES, 0);
    mecs_form_table_destroy(table);
    mecs_density_destroy(density);
}

#define DENSITY(name, formula)                                                                     \
    static double name(void *user, double t, double z) {                                           \
        (void)user, (void)t, (void)z;                                                              \
        return formula;                                                                            \
    }

DENSITY(gaussian_on_tail, 0.02 / t + exp(-pow((t - 8315) / 200, 2) / 2) / (200 * sqrt(2 * PI)))
DENSITY(window, t > 400 && t < 420 ? 0.05 : 0)
DENSITY(breit_wigner, 227 / PI / (pow(t - 8315, 2) + 227 * 227))
DENSITY(wedge, fabs(z - 0.2 - 0.25 * t) < 0.04 * (t - 1) ? 10 : 0)
DENSITY(flat_wedge, fabs(t - 1.5 - 0.002 * z) < 0.01 * (z - 0.2) ? 100 : 0)
DENSITY(disc, pow(t - 1.3, 2) + pow(z - 0.6, 2) < 1e-4 ? 3000 : 0)
DENSITY(crossed_strips, 20 * ((fabs(z - t + 1) < 0.01) + (fabs(z - 0.5) < 0.02 * (t - 1))))
DENSITY(singular_step, (z > 0.3 * t ? 1 : 0.5) / sqrt(1 - z) / 2)

TEST(a_peak_a_window_and_a_wedge) {
    const double tail = (atan((1e8 - 8315) / 227) + atan(8314. / 227)) / PI;
    check_all_three((mecs_density_config){.point = gaussian_on_tail, .t_min = 1, .t_max = 1e8},
                    1 + 0.02 * log(1e8), 1e-10);
    check_all_three((mecs_density_config){.point = window, .t_min = 1, .t_max = 1e6}, 1, 1e-10);
    check_all_three((mecs_density_config){.point = breit_wigner, .t_min = 1, .t_max = 1e8}, tail,
                    1e-10);
    check_all_three((mecs_density_config){.point = wedge, .t_min = 1, .t_max = 2, .z_max = 1}, 0.4,
                    1e-10);
}

TEST(edges_of_other_shapes) {
    const struct {
        mecs_point_fn point;
        double integral;
    } cases[] = {{flat_wedge, 0.64},
                 {disc, 0.3 * PI},
                 {crossed_strips, 20 * (0.02 - 1e-4 + 0.02)},
                 {singular_step, 0.5 + (pow(0.7, 1.5) - pow(0.4, 1.5)) / 0.9}};
    for (size_t i = 0; i < COUNT(cases); i++)
        check_all_three(
            (mecs_density_config){.point = cases[i].point, .t_min = 1, .t_max = 2, .z_max = 1},
            cases[i].integral, 1e-9);
}

DENSITY(slit, t > 400 && t < 400.001 ? 1 / (400.001 - 400) : 0)
DENSITY(line_in_z, exp(-pow((z - 0.3) / 1e-6, 2)) / (1e-6 * sqrt(PI)))
DENSITY(cusp, 0.25 / sqrt(fabs(t - 2)))

TEST(breaks_name_what_is_finer_than_the_resolution) {
    const double edges[] = {400.001, 7e9, 400}, centre = 0.3, pole = 2;
    for (int smooth = 0; smooth < 2; smooth++)
        check_all_three((mecs_density_config){.point = slit,
                                              .t_min = 1,
                                              .t_max = 1e6,
                                              .t_breaks = edges,
                                              .t_break_count = 3,
                                              .smooth = smooth},
                        1, 1e-8);
    check_all_three(
        (mecs_density_config){
            .point = line_in_z, .t_max = 1, .z_max = 1, .z_breaks = &centre, .z_break_count = 1},
        1, 1e-8);
    check_all_three(
        (mecs_density_config){
            .point = cusp, .t_min = 1, .t_max = 3, .t_breaks = &pole, .t_break_count = 1},
        1, 1e-6);
    mecs_density *none = NULL;
    assert_fails(mecs_density_create(&(mecs_density_config){.size = sizeof(mecs_density_config),
                                                            .point = slit,
                                                            .t_max = 1,
                                                            .t_breaks = &(double){NAN},
                                                            .t_break_count = 1},
                                     &none, &error),
                 MECS_ERROR_ARGUMENT, "a break in t is nan");
}

TEST(random_features_lie_within_their_error_estimates) {
    for (uint64_t number = 0; number < sample_size(1100); number++) {
        landscape l = random_landscape(number, number % 11 == 0);
        mecs_density *density = density_of_landscape(&l);
        mecs_integral result;
        mecs_error error;
        const mecs_status status = mecs_form_factor(
            density, l.t_min, l.t_max, pow(10, -2. - (double)(number % 9)), &result, &error);
        if (status != MECS_OK ||
            !(fabs(result.emissions - landscape_integral(&l)) <= result.emissions_error))
            fail_msg("landscape %d: %.15g +- %.2g for %.15g; status %d", (int)number,
                     result.emissions, result.emissions_error, landscape_integral(&l), status);
        mecs_density_destroy(density);
    }
}

enum {
    FINE = 200000, /* steps of the midpoint rule in u */
    U_BINS = 8,
    V_BINS = 4
};

/* With the right density, the integral above a first emission is exponential, and the share of the
 * rate below its z is uniform. `above` holds that integral, from u = 0 up. */
static double chi2_of(const landscape *l, const double *above, double scale) {
    const int columns = l->has_z ? V_BINS : 1;
    const double emitted = -expm1(-scale * above[0]);
    double seen[U_BINS][V_BINS] = {{0}}, none = 0, chi2 = 0;
    for (const mecs_emission *e = emissions; e < emissions + LINES; e++) {
        none += e->channel == MECS_NO_EMISSION;
        if (e->channel == MECS_NO_EMISSION)
            continue;
        const double u = place_in_t(l, e->t), place = fmin(u * FINE, FINE - 1e-6);
        const double *near = above + (int)place,
                     integral = near[0] + fmod(place, 1) * (near[1] - near[0]);
        const double share =
            landscape_below(l, u, place_in_z(l, e->t, e->z)) / landscape_below(l, u, 1);
        seen[(int)fmin(-expm1(-scale * integral) / emitted * U_BINS, U_BINS - 1)]
            [(int)fmin(share * columns, columns - 1)]++;
    }
    const double each = LINES * emitted / (U_BINS * columns);
    for (int i = 0; i < U_BINS * columns; i++)
        chi2 += pow(seen[i / columns][i % columns] - each, 2) / each;
    return chi2 + pow(none - LINES * (1 - emitted), 2) / (LINES * (1 - emitted));
}

TEST(random_features_are_sampled_in_strict_mode) {
    static double above[FINE + 1];
    for (uint64_t number = 0; number < sample_size(48); number++) {
        landscape l = random_landscape(number, number % 2 == 0);
        const double scale = 1.5 / landscape_integral(&l);
        l.background *= scale;
        for (size_t i = 0; i < l.count; i++)
            l.features[i].height *= scale;
        for (int i = FINE; i-- > 0;)
            above[i] = above[i + 1] + landscape_below(&l, (i + 0.5) / FINE, 1) / FINE;
        mecs_density *density = density_of_landscape(&l);
        const double limit = chi2_limit(l.has_z ? U_BINS * V_BINS : U_BINS);
        draw_first(density, number);
        assert_near(chi2_of(&l, above, 1), 0, limit);
        assert_true(chi2_of(&l, above, 1.06) > limit);
        mecs_density_destroy(density);
    }
}

static uint64_t evaluations;

static double counted(void *user, double t, double z) {
    const mecs_density_config *is = user;
    evaluations++;
    return is->point(is->user, t, z);
}

/* Of the integral, the table and the sampler. */
static void count_evaluations(mecs_density_config is, int smooth, uint64_t counts[3]) {
    mecs_density_config config = is;
    mecs_form_table *table = NULL;
    mecs_integral result;
    config.user = &is;
    config.point = counted;
    config.smooth = smooth;
    mecs_density *density = density_of(config);
    evaluations = 0;
    OK(mecs_form_factor(density, is.t_min, is.t_max, 1e-10, &result, &error));
    assert_int_equal(counts[0] = evaluations, result.evaluations);
    OK(mecs_form_table_create(density, 1e-6, &table, &error));
    counts[1] = evaluations - counts[0];
    mecs_sampler_destroy(sampler_of(density));
    counts[2] = evaluations - counts[0] - counts[1];
    mecs_form_table_destroy(table);
    mecs_density_destroy(density);
}

TEST(a_smooth_density_costs_little_more_than_without_the_survey) {
    /* What 1.0.0 took. Where its sampler failed, that of the same number of variables. */
    static const uint64_t released[CLOSED_FORMS][3] = {
        {3158, 3771, 110767}, {4704, 4875, 111024}, {6889, 179443, 111024}, {6241, 68299, 111024},
        {88, 11272, 864},     {127, 239, 864},      {357, 651, 864},        {441, 819, 111024}};
    for (size_t i = 0; i < CLOSED_FORMS; i++) {
        const mecs_density_config is = closed_form_at(i).is;
        uint64_t declared[3], surveyed[3];
        count_evaluations(is, 1, declared);
        count_evaluations(is, 0, surveyed);
        for (int k = 0; k < 3; k++) {
            assert_near((double)declared[k], 0, (double)released[i][k]);
            assert_near((double)surveyed[k], 0,
                        (double)released[i][k] + (is.z_max > 0 || is.limits ? 299999 : 2999));
        }
    }
}

DENSITY(single_precision, (float)(t *z < 0.3 ? exp(t) : 0))
DENSITY(loses_its_digits, z / (exp(z) - 1))
DENSITY(pole_in_z, 1 / z)
DENSITY(pole_in_t, 0.5 / t)

TEST(awkward_densities_work_or_say_why_not) {
    mecs_density *noisy =
        density_of((mecs_density_config){.point = single_precision, .t_max = 0.25, .z_max = 1});
    mecs_density *divergent =
        density_of((mecs_density_config){.point = pole_in_z, .t_max = 1, .z_max = 1});
    mecs_density *endless = density_of((mecs_density_config){.point = pole_in_t, .t_max = 1});
    mecs_integral result;
    mecs_sampler *sampler = NULL;
    OK(mecs_form_factor(noisy, 0, 0.25, 1e-6, &result, &error));
    assert_near(result.emissions, expm1(0.25), result.emissions_error);
    assert_chance(draw_first(noisy, 0), -expm1(-expm1(0.25)), LINES, 0);
    /* Debye's function D_1(1). */
    check_all_three((mecs_density_config){.point = loses_its_digits, .t_max = 1, .z_max = 1},
                    0.7775046341122482, 1e-9);
    assert_int_equal(mecs_form_factor(divergent, 0, 1, 1e-6, &result, NULL), MECS_ERROR_ACCURACY);
    assert_fails(
        mecs_sampler_create(&(mecs_sampler_config){.size = sizeof(mecs_sampler_config),
                                                   .channels = (const mecs_density *[]){divergent},
                                                   .channel_count = 1},
                            &sampler, &error),
        MECS_ERROR_ACCURACY, "cannot be integrated up to z = 0");
    assert_true(draw_first(endless, 0) == 1);
    double low = 0;
    for (size_t i = 0; i < LINES; i++)
        low += emissions[i].t < 0.01;
    assert_chance(low / LINES, 0.1, LINES, 0);
    mecs_density_destroy(noisy);
    mecs_density_destroy(divergent);
    mecs_density_destroy(endless);
}

RUN_TESTS(CASE(a_peak_a_window_and_a_wedge), CASE(edges_of_other_shapes),
          CASE(breaks_name_what_is_finer_than_the_resolution),
          LONG_CASE(random_features_lie_within_their_error_estimates),
          LONG_CASE(random_features_are_sampled_in_strict_mode),
          CASE(a_smooth_density_costs_little_more_than_without_the_survey),
          CASE(awkward_densities_work_or_say_why_not))
