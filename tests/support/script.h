/* Runs a shell script in a new folder that holds in.lhe. $top is the checkout. */
#ifndef TESTS_SUPPORT_SCRIPT_H
#define TESTS_SUPPORT_SCRIPT_H

#include "check.h"

static inline void run_script(const char *script) {
    buffer whole = {0};
    print(&whole,
          "set -e; top=$PWD; folder=$(mktemp -d); trap 'rm -rf \"$folder\"' EXIT; cp "
          "tests/io/sample.lhe "
          "\"$folder/in.lhe\"; cd \"$folder\"\n"
          "run() { \"$MECS_RUN\" \"$@\" 2> log; }\n"
          "says() { grep -qF -- \"$1\" log || { echo \"no '$1' in:\"; cat log; exit 1; }; }\n"
          "fails() { want=$1; words=$2; shift 2; run \"$@\" && got=0 || got=$?; says \"$words\"; "
          "test $got = $want; }\n"
          "whole() { test $(grep -c '^E ' $1) = $2; grep -q END_EVENT_LISTING $1; }\n%s",
          script);
    const int status = system(whole.at); /* NOLINT(cert-env33-c) */
    free(whole.at);
    assert_int_equal(status, 0);
}

#endif
