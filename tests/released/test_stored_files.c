/* What each release's mecs-run wrote still opens, whole. Its folder holds two shards of 1,000 e+ e-
 * events, their sum, and 20 showered events. */
#include "script.h"

/* `sums F` prints every number of every object, and `entries F PATH` the entries of one. */
#define TOOLS                                                                                      \
    "sums() { awk '/^BEGIN/ { path = $3 } /^([-0-9]|Total|Underflow|Overflow)/ && NF > 1 "         \
    "{ print path, $0 }' \"$1\"; }\n"                                                              \
    "entries() { sums \"$1\" | awk -v path=$2 '$1 == path { print $NF; exit }'; }\n"

#define FOR_EACH_RELEASE(script)                                                                   \
    run_script(TOOLS "for old in $top/tests/released/[0-9]*; do\n" script "\ndone")

TEST(its_shards_merge_to_its_own_sum) {
    FOR_EACH_RELEASE("run merge sum $old/ee-0.yoda $old/ee-1.yoda --report r.html\n"
                     "sums $old/ee-merged.yoda > want; test $(wc -l < want) -gt 200\n"
                     "sums sum | cmp - want; grep -q '<svg' r.html\n"
                     "run merge again $old/ee-merged.yoda; sums again | cmp - want");
}

TEST(its_shards_merge_with_new_ones) {
    FOR_EACH_RELEASE(
        "run ee --first-event 2000 --events 500 --yoda new\n"
        "run merge a $old/ee-0.yoda new $old/ee-1.yoda\n"
        "run merge b new $old/ee-merged.yoda\n"
        "for path in $(sums $old/ee-0.yoda | cut -d' ' -f1 | uniq | grep -v XSEC); do\n"
        "test $(entries a $path) = 2500; test $(entries b $path) = 2500; done");
}

/* With a cutoff above its energy nothing radiates, so each particle must come out as it went in,
 * though in any order. */
TEST(its_events_are_read_whole) {
    FOR_EACH_RELEASE(
        "run lhe $old/ee-showered.lhe --hepmc out; whole out 20; says '20 uncorrected'\n"
        "run lhe $old/ee-showered.lhe --cutoff 100 --lhe-out same\n"
        "particles() { awk '/<event/ { n++ } NF == 13 { print n, $0 }' \"$1\" | sort -k1,1n "
        "-k8,8g -k10,10g; }\n"
        "particles $old/ee-showered.lhe > a; particles same > b; test $(wc -l < a) -gt 100\n"
        "paste a b | awk '{ for (i = 1; i <= 12; i++) if (NF != 28 || "
        "($i - $(i + 14))^2 > 1e-18) exit 1 }'");
}

RUN_TESTS(CASE(its_shards_merge_to_its_own_sum), CASE(its_shards_merge_with_new_ones),
          CASE(its_events_are_read_whole))
