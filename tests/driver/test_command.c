/* mecs-run as a user calls it. */
#include "script.h"

TEST(an_event_is_the_same_for_any_threads_batch_and_first_event) {
    run_script(
        "for job in ee 'ee --shower virtuality --vary-scale 2' 'ee --shower dipole --border pt:9' "
        "'ee --shower nll' 'dy --shower nll --vary-scale 2' dis dy 'lhe in.lhe --repeat 2500'; do\n"
        "run $job --events 4200 --threads 1 --hepmc a --yoda a.yoda --report a.html\n"
        "run $job --events 4200 --threads 3 --batch 7 --hepmc b --yoda b.yoda --report b.html\n"
        "cmp a b; cmp a.yoda b.yoda; cmp a.html b.html; whole a 4200\n"
        "run $job --events 50 --first-event 4150 --batch 1 --hepmc c\n"
        "sed -n '/^E 4150 /,$p' a > d; sed -n '/^E /,$p' c | cmp - d; done\n"
        "run ee --events 9 --hepmc a; run ee --events 9 --seed 2 --hepmc b; ! cmp -s a b");
}

TEST(merged_shards_equal_the_single_run) {
    run_script(
        "for job in ee dis; do run $job --events 5000 --yoda all; run $job --events 1234 --yoda a\n"
        "run $job --events 3766 --first-event 1234 --yoda b; sed 's/$/\\r/' b | gzip > c\n"
        "run merge sum a c --report r.html; cmp sum all; grep -q '<svg' r.html; done\n"
        "head -n 30 a > cut; fails 1 'cut:30: the file ends inside' merge out cut; test ! -e out\n"
        "run ee --events 9 --energy 500 --yoda e; run ee --events 9 --yoda f; fails 1 'other bins' "
        "merge out f e\n"
        "fails 2 'is an input' merge a a b; fails 1 'YODA file' merge out in.lhe");
}

TEST(a_shard_that_lacks_histograms_is_refused) {
    run_script(
        "run ee --events 9 --yoda a; run ee --events 9 --seed 2 --yoda c; sed '/^END/q' c > b\n"
        "fails 1 'it lacks /MECS/c_parameter' merge out a b; fails 1 'earlier files lack' "
        "merge out b a");
}

TEST(the_kind_of_sample_can_be_given) {
    run_script("run lhe in.lhe --sample matched; says '2 uncorrected'\n"
               "sed 's/<header>/<header>unlike POWHEG/' in.lhe > named; run lhe named --sample "
               "born; says '2 corrected'");
}

TEST(gzip_is_found_by_content_and_its_failure_is_noticed) {
    run_script("run lhe in.lhe --hepmc a; gzip < in.lhe > '$(touch x); y'\n"
               "run lhe '$(touch x); y' --hepmc b; cmp a b; test ! -e x\n"
               "gzip < in.lhe | run lhe - --hepmc - | cmp - a; cat in.lhe | run lhe - --hepmc - | "
               "cmp - a\n"
               "gzip < in.lhe | head -c -6 > cut.gz; fails 1 'gzip failed' lhe cut.gz --hepmc b; "
               "whole b 2\n"
               "gzip < in.lhe > in.gz; ! PATH=/nowhere \"$MECS_RUN\" lhe in.gz 2> log; says 'gzip "
               "cannot be run'");
}

TEST(damage_leaves_whole_events_and_valid_files) {
    run_script("head -n 28 in.lhe > cut; fails 1 'cut:29: the file ends inside an event, after 1 "
               "whole' lhe cut --hepmc a --lhe-out b\n"
               "whole a 1; run lhe b; says 'already holds its hard emission'; says 'no merging'\n"
               "sed 's/0.0 14.0 48.0/0.0 48.0 14.0/' in.lhe > bad; fails 1 'bad:25: event 1: "
               "momentum is not conserved' lhe bad --hepmc a; whole a 1\n"
               "run lhe in.lhe --events 5; says 'fewer events'");
}

TEST(small_errors_are_repaired_and_no_scale_means_the_processs_own) {
    run_script("sed 's/ 30.0 / 30.0001 /; s/ 48.0 50.0 0.0/ 48.0 50.0 0.01/' in.lhe > near; run "
               "lhe near; says '2 corrected'\n"
               "sed 's/<header>/<header>POWHEG/' in.lhe > matched; sed 's/ 100.0 / -1 /' matched > "
               "open; sed 's/ 100.0 / 3 /' matched > low\n"
               "for file in matched open low; do run lhe $file --repeat 200 --hepmc $file.hepmc; "
               "says '400 uncorrected'; done\n"
               "cmp matched.hepmc open.hepmc; awk '/hardest_pt/ && $4 > 3 { exit 1 }' low.hepmc");
}

TEST(failed_writes_are_noticed_and_inputs_are_safe) {
    run_script("for flag in hepmc lhe-out yoda report; do fails 1 'No space left' ee --events 10 "
               "--$flag /dev/full; done\n"
               "(run ee --events 1e8 --hepmc - || echo $? > status) | head -n 1 > first; says "
               "'Broken pipe'; test $(cat status) = 1\n"
               "cp in.lhe kept; ln in.lhe link; fails 2 'is an input' lhe in.lhe --hepmc link\n"
               "fails 2 'is an input' lhe - --lhe-out in.lhe < in.lhe; cmp in.lhe kept\n"
               "fails 2 'two outputs' ee --hepmc a --yoda ./a; fails 1 'cannot open' lhe none "
               "--hepmc kept; cmp in.lhe kept\n"
               "fails 1 'cannot write' ee --hepmc kept --yoda no/where; cmp in.lhe kept");
}

TEST(a_signal_ends_a_run_with_complete_files) {
    run_script(
        "for signal in INT TERM; do rm -f a; \"$MECS_RUN\" ee --events 1e12 --hepmc a "
        "--yoda y 2> log &\n"
        "until grep -qs '^E ' a; do kill -0 $!; sleep 0.02; done; kill -$signal $!; wait $! 2> "
        "/dev/null && exit 1; says 'on a signal'\n"
        "whole a $(awk '/^events  / { print $2 }' log); run merge z y; cmp y z; done");
}

TEST(wrong_calls_and_bad_settings_are_told_apart) {
    run_script(
        "run --help | grep -q -e --vary-scale; run --version | grep -q '^mecs-run [0-9]'; fails 2 "
        "usage\n"
        "fails 2 'no flag' ee --colour red; fails 2 'no flag' ee --q2-min 5; fails 2 'whole "
        "number' ee --events -1\n"
        "fails 2 'hardest, first, none' ee --soft some; fails 2 'positive' ee --border pt:x; fails "
        "2 'needs a value' ee --seed\n"
        "fails 1 'Landau pole' ee --alphas 0.3; fails 1 'final states only' dy --shower dipole\n"
        "fails 1 'inclusive region' ee --hard inclusive --border pt:1; fails 1 LHAPDF_DATA_PATH "
        "dis --pdf none\n"
        "run dis --events 1; says demonstration; run ee --events 1 --quiet; test ! -s log");
}

TEST(names_from_files_stay_text_in_the_report) {
    run_script("cp in.lhe '<b>&.lhe'; printf '0.9 1 8 1\\n' > '<script>_thrust'\n"
               "run lhe '<b>&.lhe' --vary-scale 0.5,2 --report r --data '<script>_thrust'\n"
               "grep -q '&#60;script&#62;_thrust' r; grep -q 'scale variations' r; test $(grep -c "
               "-e '<script' -e '<b>' -e nan r) = 0");
}

RUN_TESTS(CASE(a_shard_that_lacks_histograms_is_refused), CASE(the_kind_of_sample_can_be_given),
          CASE(an_event_is_the_same_for_any_threads_batch_and_first_event),
          CASE(merged_shards_equal_the_single_run),
          CASE(gzip_is_found_by_content_and_its_failure_is_noticed),
          CASE(damage_leaves_whole_events_and_valid_files),
          CASE(small_errors_are_repaired_and_no_scale_means_the_processs_own),
          CASE(failed_writes_are_noticed_and_inputs_are_safe),
          CASE(a_signal_ends_a_run_with_complete_files),
          CASE(wrong_calls_and_bad_settings_are_told_apart),
          CASE(names_from_files_stay_text_in_the_report))
