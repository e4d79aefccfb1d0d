#include "check.h"
#include "closed_forms.h"
#include "toy.h"

enum {
    LINES = 500000,
    T_BINS = 8,
    Z_BINS = 4,
    MOST = 2
};

static mecs_stream streams[LINES];
static mecs_emission emissions[LINES];

static mecs_status draw(const mecs_density *const *channels, size_t count, double enhancement,
                        mecs_veto_mode mode, mecs_sampler **sampler, mecs_error *failure) {
    const mecs_sampler_config config = {sizeof config, NULL,        channels, count,
                                        enhancement,   {.seed = 1}, mode};
    OK(mecs_sampler_create(&config, sampler, &error));
    for (size_t i = 0; i < LINES; i++) {
        streams[i] = (mecs_stream){.event = i};
        emissions[i].t = 1;
    }
    return mecs_sampler_next(*sampler, LINES, streams, emissions, failure);
}

/* Against dP Delta = s (1 + slope z) t^(rate - 1), where the rate is that of all the channels. */
static double chi2_of(const toy *toys, size_t count, double scale) {
    double sums[MOST][T_BINS][Z_BINS][2] = {{{{0}}}}, rate = 0, chi2 = 0;
    for (const mecs_emission *e = emissions; e < emissions + LINES; e++)
        for (int power = 0; power < 2 && e->channel != MECS_NO_EMISSION; power++)
            sums[e->channel][(int)(log(e->t) / log(0.01) * T_BINS)][(int)(e->z * Z_BINS)][power] +=
                power ? e->weight * e->weight : e->weight;
    for (size_t c = 0; c < count; c++)
        rate += scale * toys[c].strength * (1 + toys[c].slope / 2);
    for (size_t c = 0; c < count; c++)
        for (int i = 0; i < T_BINS; i++)
            for (int j = 0; j < Z_BINS; j++) {
                const double in_t =
                    (pow(0.01, rate * i / T_BINS) - pow(0.01, rate * (i + 1) / T_BINS)) / rate;
                const double expected = LINES * scale * toys[c].strength *
                                        (1 + toys[c].slope * (j + 0.5) / Z_BINS) / Z_BINS * in_t;
                chi2 += pow(sums[c][i][j][0] - expected, 2) / sums[c][i][j][1];
            }
    return chi2;
}

static void check_fit(toy *toys, size_t count, double enhancement, mecs_veto_mode mode) {
    mecs_density *channels[MOST] = {toy_density(&toys[0]), toy_density(&toys[count - 1])};
    mecs_sampler *sampler = NULL;
    OK(draw((const mecs_density *const *)channels, count, enhancement, mode, &sampler, &error));
    const double limit = chi2_limit(count * T_BINS * Z_BINS);
    assert_near(chi2_of(toys, count, 1), 0, limit);
    assert_true(chi2_of(toys, count, 1.03) > limit);
    assert_true((mecs_sampler_count(sampler, MECS_COUNT_REWEIGHTED) > 0) ==
                (mode == MECS_VETO_WEIGHTED));
    mecs_sampler_destroy(sampler);
    mecs_density_destroy(channels[0]);
    mecs_density_destroy(channels[1]);
}

TEST(a_hosts_overestimate) {
    check_fit(&(toy){0.3, 1, 0.9, 0, 0}, 1, 0, MECS_VETO_STRICT);
}

TEST(a_built_overestimate) {
    check_fit(&(toy){0.3, 1, 0, 0, 0}, 1, 0, MECS_VETO_STRICT);
}

TEST(competing_channels) {
    check_fit((toy[]){{0.2, 1, 0.4, 0, 0}, {0.3, -0.5, 0, 0, 0}}, 2, 0, MECS_VETO_STRICT);
}

TEST(enhancement_repairs_a_low_overestimate) {
    check_fit(&(toy){0.3, 1, 0.25, 0, 0}, 1, 2.5, MECS_VETO_STRICT);
}

TEST(weights_repair_an_exceeded_overestimate) {
    check_fit(&(toy){0.3, 1, 0.5, 0, 0}, 1, 0, MECS_VETO_WEIGHTED);
}

TEST(weights_carry_a_density_of_either_sign) {
    check_fit(&(toy){0.6, -1.3, 1, 0, 0}, 1, 0, MECS_VETO_WEIGHTED);
}

TEST(first_emissions_stay_below_1_while_all_exceed_it) {
    const closed_form form = closed_form_at(DOUBLE_LOG);
    mecs_density *density = NULL;
    mecs_sampler *sampler = NULL;
    OK(mecs_density_create(&form.is, &density, &error));
    OK(draw((const mecs_density *const *)&density, 1, 0, MECS_VETO_STRICT, &sampler, &error));
    assert_chance((double)mecs_sampler_count(sampler, MECS_COUNT_EMISSIONS) / LINES,
                  1 - exp(-form.integral), LINES, 0);
    for (uint64_t before = 0; before < mecs_sampler_count(sampler, MECS_COUNT_EMISSIONS);) {
        before = mecs_sampler_count(sampler, MECS_COUNT_EMISSIONS);
        OK(mecs_sampler_next(sampler, LINES, streams, emissions, &error));
    }
    assert_near((double)mecs_sampler_count(sampler, MECS_COUNT_EMISSIONS) / LINES, form.integral,
                4 * sqrt(form.integral / LINES));
    mecs_sampler_destroy(sampler);
    mecs_density_destroy(density);
}

TEST(faults_are_errors_and_every_loop_ends) {
    struct {
        toy is;
        mecs_status status;
        const char *words;
    } faults[] = {{{0.3, 1, 0.5, 0, 0}, MECS_ERROR_EXCEEDED, "times its overestimate"},
                  {{0.3, -2, 0.5, 0, 0}, MECS_ERROR_EXCEEDED, "negative"},
                  {{NAN, 1, 1, 0, 0}, MECS_ERROR_CALLBACK, "nan"},
                  {{0.3, 1, 1, 0.5, 0}, MECS_ERROR_CALLBACK, "disagrees"},
                  {{0, 1, 1e300, 0, 0}, MECS_ERROR_LIMIT, "trials"}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        mecs_density *density = toy_density(&faults[i].is);
        mecs_sampler *sampler = NULL;
        assert_fails(
            draw((const mecs_density *const *)&density, 1, 0, MECS_VETO_STRICT, &sampler, &error),
            faults[i].status, faults[i].words);
        mecs_sampler_destroy(sampler);
        mecs_density_destroy(density);
    }
}

RUN_TESTS(CASE(a_hosts_overestimate), CASE(a_built_overestimate), CASE(competing_channels),
          CASE(enhancement_repairs_a_low_overestimate),
          CASE(weights_repair_an_exceeded_overestimate),
          CASE(weights_carry_a_density_of_either_sign),
          CASE(first_emissions_stay_below_1_while_all_exceed_it),
          CASE(faults_are_errors_and_every_loop_ends))
