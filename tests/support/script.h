/* Tests that are shell scripts. script.sh has what they can use. */
#ifndef TESTS_SUPPORT_SCRIPT_H
#define TESTS_SUPPORT_SCRIPT_H

#include "check.h"
#include "common/lines.h"

static inline void run_script(const char *script) {
    buffer whole = {0};
    print(&whole, ". tests/support/script.sh\n%s", script);
    const int status = system(whole.at); /* NOLINT(cert-env33-c) */
    free(whole.at);
    assert_int_equal(status, 0);
}

static inline void run_function(void **state) {
    run_script(*state);
}

/* Each function "test_NAME() {" of a shell file is a test. */
static inline int run_shell_tests(const char *path) {
    struct CMUnitTest tests[64];
    size_t count = 0;
    lines file;
    if (!load_lines(&file, path))
        return 1;
    for (char *line = NULL; count < COUNT(tests) && (line = next_line(&file)) != NULL;)
        if (starts_with(line, "test_") && ends_with(line, "() {")) {
            buffer script = {0};
            line[strcspn(line, "(")] = '\0';
            print(&script, ". \"$top/%s\"; %s", path, line);
            tests[count++] =
                (struct CMUnitTest){line + strlen("test_"), run_function, NULL, NULL, script.at};
        }
    const int failed = _cmocka_run_group_tests(path, tests, count, NULL, NULL);
    for (size_t i = 0; i < count; i++)
        free(tests[i].initial_state);
    free(file.text.at);
    return failed != 0 || count == 0;
}

#endif
