#include "base/number.h"
#include "base/random.h"
#include "check.h"
#include "io/write/digits.h"

static double uniform(void) {
    static mecs_stream stream;
    double u[2];
    OK(mecs_random_draw(&(mecs_random){0}, &stream, 2, u, &error));
    return u[0] + (u[1] - 0.5) * 0x1p-32;
}

TEST(elementary_functions_match_libm) {
    for (int i = 0; i < 200000; i++) {
        const double u = uniform(), x = 1398 * u - 699, small = 1 + 1e-3 * x;
        double c = 0, s = 0;
        fast_sincos(u, &c, &s);
        assert_true(fabs(fast_exp(x) / exp(x) - 1) < 1e-15);
        assert_true(fabs(fast_log(exp(x)) - log(exp(x))) <= 1e-15 * fabs(x));
        assert_true(fabs(fast_log(small) - log(small)) <= 1e-15 * fabs(log(small)));
        assert_true(fabs(c - cos(2 * PI * u)) + fabs(s - sin(2 * PI * u)) < 1e-14);
    }
}

/* The known answers that Random123 publishes for Philox4x32-10. */
TEST(philox_gives_its_known_answers) {
    const struct {
        uint64_t seed;
        mecs_stream stream;
        uint32_t words[4];
    } known[] = {{0, {0, 0, 0}, {0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}},
                 {UINT64_MAX,
                  {UINT64_MAX, UINT32_MAX, UINT32_MAX},
                  {0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd}},
                 {0x299f31d0a4093822,
                  {0x85a308d3243f6a88, 0x13198a2e, 0x03707344},
                  {0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}}};
    for (size_t i = 0; i < COUNT(known); i++) {
        static draws lanes;
        const mecs_random random = {.seed = known[i].seed};
        double u[4];
        for (size_t lane = 0; lane < 7; lane++)
            draws_load(&lanes, lane, &(mecs_stream[]){known[i].stream}[0]);
        OK(mecs_draw_lanes(&random, 7, &lanes, &error));
        OK(mecs_random_draw(&random, &(mecs_stream[]){known[i].stream}[0], 4, u, &error));
        for (int k = 0; k < 4; k++)
            assert_true(u[k] == (known[i].words[k] + 0.5) * 0x1p-32 && lanes.u[k][6] == u[k]);
    }
}

static void print_reals(char *text, const double *values, size_t count) {
    static blanks b;
    for (size_t i = 0; i < count; i++)
        text = mecs_put_real(text, &b, values[i]);
    *text = '\0';
    mecs_fill_blanks(&b);
}

TEST(printed_numbers_read_back_exactly) {
    for (int i = 0; i < 300000; i++) {
        const double value = (uniform() - 0.5) * exp((i % 3 == 0 ? 1300 : 50) * (uniform() - 0.5));
        char text[1 + NUMBER_SIZE];
        double back = 0;
        print_reals(text, &value, 1);
        assert_true(strtod(text, NULL) == value);
        assert_true(*mecs_parse_double(text + 1, &back) == '\0' && back == value);
        assert_true(snprintf(text, sizeof text, "%.*E", i % 17, value) > 0);
        assert_true(*mecs_parse_double(text, &back) == '\0' && back == strtod(text, NULL));
        const char *end = text + strlen(text);
        assert_true(mecs_parse_within(text, end, &back) == end && back == strtod(text, NULL));
    }
}

/* Each lane has its own kind of number: beside a power of ten, with few digits, and with many. */
TEST(printed_digits_are_those_of_printf) {
    for (int i = 0; i < 200000; i++) {
        char text[4 * NUMBER_SIZE], wanted[4 * NUMBER_SIZE];
        assert_true(snprintf(text, sizeof text, "1e%d", i % 20 - 4) > 0);
        const double power = strtod(text, NULL), few = floor(1e4 + 9e4 * uniform()) * power * 1e-4;
        const double v[4] = {nextafter(power, i / 20 % 3 * power), -few,
                             ldexp(floor(1 + 1e6 * uniform()), i % 40 - 16),
                             power * (1 + 8 * uniform())};
        print_reals(text, v, 4);
        assert_true(snprintf(wanted, sizeof wanted, " %.16e %.16e %.16e %.16e", v[0], v[1], v[2],
                             v[3]) > 0);
        assert_string_equal(text, wanted);
        *put_integer(text, i - 100000) = '\0';
        assert_true(snprintf(wanted, sizeof wanted, " %d", i - 100000) > 0);
        assert_string_equal(text, wanted);
    }
}

TEST(fortran_numbers_are_read) {
    const char *const texts[] = {"0.45D+02", "4.5d1", "+45.", ".45Q2", "0.45+002"},
                      *const wrong[] = {"nan", "inf", "1e999", ".", "-", "e5"};
    double value = 0;
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_true(*mecs_parse_double(texts[i], &value) == '\0' && value == 45);
    for (size_t i = 0; i < COUNT(wrong); i++)
        assert_null(mecs_parse_double(wrong[i], &value));
}

TEST(structs_may_be_shorter_or_longer) {
    struct {
        mecs_coupling_config known;
        double later;
    } longer = {{.size = sizeof longer, .alpha = 0.1}, 0};
    mecs_coupling *coupling = NULL;
    OK(mecs_coupling_create(&longer.known, &coupling, &error));
    mecs_coupling_destroy(coupling);
    longer.later = 1;
    assert_fails(mecs_coupling_create(&longer.known, &coupling, &error), MECS_ERROR_UNSUPPORTED,
                 "lacks");
    longer.known.size = 0;
    assert_fails(mecs_coupling_create(&longer.known, &coupling, &error), MECS_ERROR_ARGUMENT,
                 "sizeof");
    longer.known = (mecs_coupling_config){
        .size = offsetof(mecs_coupling_config, loops), .alpha = 0.1, .loops = 7};
    OK(mecs_coupling_create(&longer.known, &coupling, &error));
    mecs_coupling_destroy(coupling);
}

RUN_TESTS(CASE(elementary_functions_match_libm), CASE(philox_gives_its_known_answers),
          CASE(printed_numbers_read_back_exactly), CASE(printed_digits_are_those_of_printf),
          CASE(fortran_numbers_are_read), CASE(structs_may_be_shorter_or_longer))
