/* What every test includes. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include "harness.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        struct CMUnitTest tests[] = {__VA_ARGS__};                                                 \
        return _cmocka_run_group_tests(__FILE__, tests, choose_cases(tests, COUNT(tests)), NULL,   \
                                       NULL);                                                      \
    }
#define CASE cmocka_unit_test
#define LONG_CASE(test)                                                                            \
    { .name = #test " (long)", .test_func = (test) }

/* Leaves out the long cases, unless MECS_CASES is "all". If it is "long", leaves only those. */
static inline size_t choose_cases(struct CMUnitTest *tests, size_t count) {
    const char *given = getenv("MECS_CASES"), *wanted = given != NULL ? given : "";
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (strcmp(wanted, "all") == 0 ||
            (strcmp(wanted, "long") == 0) == (strstr(tests[i].name, " (long)") != NULL))
            tests[kept++] = tests[i];
    return kept;
}

/* MECS_VERBOSE shows every comparison. */
static inline void check_near(double value, double expected, double tolerance, const char *what,
                              const char *file, int line) {
    const bool good = fabs(value - expected) <= tolerance;
    if (!good || getenv("MECS_VERBOSE") != NULL)
        print_error("%s:%d: %s is %.10g, for %.10g within %.3g\n", file, line, what, value,
                    expected, tolerance);
    if (!good)
        _fail(file, line);
}

#define assert_near(value, expected, tolerance)                                                    \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)

/* A measured chance, within four standard errors and a relative allowance. */
#define assert_chance(value, expected, events, allowance)                                          \
    assert_near(value, expected,                                                                   \
                4 * sqrt((expected) * (1 - (expected)) / (double)(events)) +                       \
                    (allowance) * (expected))

/* For a call whose last argument is `&error`. */
#define assert_fails(call, expected, words)                                                        \
    do {                                                                                           \
        mecs_error error = {MECS_OK, ""};                                                          \
        const mecs_status got = (call);                                                            \
        if (got != (expected) || error.status != got || strstr(error.message, words) == NULL)      \
            fail_msg("status %d, '%s'; expected %d, '%s'", got, error.message, expected, words);   \
    } while (0)

/* MECS_STATISTICS multiplies the samples of the physics tests. */
static inline uint64_t sample_size(double events) {
    const char *factor = getenv("MECS_STATISTICS");
    return (uint64_t)(events * (factor != NULL ? strtod(factor, NULL) : 1));
}

/* The path of a public data file. Without it, the test is skipped. */
static inline const char *data_or_skip(const char *name) {
    const char *path = data_path(name);
    if (path == NULL) {
        print_message("skipped: %s is not in MECS_DATA or ../shared/data\n", name);
        skip();
    }
    return path;
}

/* A chi-squared that a right density exceeds about once in 30,000 times. */
static inline double chi2_limit(size_t bins) {
    const double v = 2 / (9. * (double)bins);
    return (double)bins * pow(1 - v + 4 * sqrt(v), 3);
}

/* A copy with every `from` replaced. The caller frees it. */
static inline char *replaced(const char *text, const char *from, const char *to) {
    buffer b = {0};
    assert_non_null(strstr(text, from));
    for (const char *found = NULL; (found = strstr(text, from)) != NULL;
         text = found + strlen(from))
        print(&b, "%.*s%s", (int)(found - text), text, to);
    print(&b, "%s", text);
    return b.at;
}

#endif
