#!/bin/bash
# usage: limits.sh MECS-RUN
# Under a cap on memory and time, a long file is read and endless or huge input is refused.
set -u
run=$1
capped() { (ulimit -v 200000 -t 20 && exec "$run" "$@" --threads 1 --quiet); }
refused() {
    local words=$1 said
    shift
    said=$(capped "$@" 2>&1)
    [ $? = 1 ] && [[ $said == *"$words"* ]] || { echo "not refused with '$words': $said" >&2; exit 1; }
}
start() { head -n 15 tests/io/sample.lhe; }
grid() { printf -- '---\n'; }

"$run" ee --events 300000 --quiet --lhe-out - | capped lhe - || exit 1
refused "no Les Houches tag within the limit" lhe /dev/zero
refused "no Les Houches tag within the limit" lhe - < <(yes '<<<')
refused "longer than the limit" lhe - < <(start; yes 1)
refused "NUP = 2e+09" lhe - < <(sed 's/^4 1 3.0/2000000000 1 3.0/' tests/io/sample.lhe)
refused "10000 weights" lhe - < <(seq -f '<weight id="%.0f">' 1000000)
refused "limit of 1000" lhe - < <(start | sed '$s/^4/1001/'; yes '22 1 0 0 0 0 0 0 1 1 0 0 9' | head -n 1001; echo '</event>')
refused "longer than the limit" dis --pdf /dev/zero
refused "limit" dis --pdf /dev/stdin < <(grid; seq -s ' ' -f '%.0fe-5' 5000; seq -s ' ' 5000; echo 21)
refused "limit of 100000 partons" ee --events 1 --energy 1e6 --cutoff 1e-6 --alphas 1 --alphas-loops 0
echo "every limit held"
