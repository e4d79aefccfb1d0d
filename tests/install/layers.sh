#!/bin/bash
# Checks the layout that docs/development.md describes.
set -euo pipefail
status=0
fail() { echo "$*" >&2; status=1; }

# Each folder may include only itself and those named beside it. Any other folder of lib/shower is
# an ordering. Examples see the public headers, and nothing of lib/.
ordering="base veto qcd shower/model shower shower/jets shower/backward shower/maps"
declare -A uses=(
    [lib/base]=""
    [lib/quadrature]="base"
    [lib/density]="base quadrature"
    [lib/form_factor]="base quadrature density"
    [lib/veto]="base quadrature density"
    [lib/correction]="base density veto"
    [lib/qcd]="base density"
    [lib/event]="base"
    [lib/process]="base qcd event"
    [lib/io]="base qcd event"
    [lib/io/read]="base qcd event io"
    [lib/io/write]="base qcd event"
    [lib/hard_event]="base qcd event"
    [lib/shower/model]="base correction qcd"
    [lib/shower]="base veto qcd hard_event shower/model"
    [lib/shower/run]="base qcd shower/model shower"
    [lib/shower/jets]="base shower"
    [lib/shower/backward]="shower"
    [lib/shower/maps]="base"
    [lib/matching]="base veto correction qcd shower/model shower matching/provider"
    [lib/matching/provider]="base veto qcd hard_event shower/model shower shower/backward shower/maps matching"
    [lib/audit]="base density veto qcd shower/model shower shower/run matching matching/provider"
    [examples/mecs-run]="common analysis report run"
    [examples/mecs-run/common]=""
    [examples/mecs-run/observables]="common"
    [examples/mecs-run/analysis]="common observables"
    [examples/mecs-run/report]="common analysis"
    [examples/mecs-run/providers]="common"
    [examples/mecs-run/run]="common analysis providers"
)
includes() { grep -rHoP '^#include "\K[^"]+' --include='*.[ch]' lib examples include; }
while IFS=: read -r file header; do
    folder=${file%/*} used=${header%/*} own=${file%/*}
    own=${own#lib/} own=${own#examples/mecs-run/}
    [[ $folder == lib/shower/* ]] && otherwise=$ordering || otherwise=""
    [[ " $own ${uses[$folder]-$otherwise} " == *" $used "* ]] || fail "$file must not include $header"
done < <(includes)

includes | sed -E 's,^(lib|examples/mecs-run)/,,; s/:/ /' | tsort > /dev/null ||
    fail "those headers include each other in a circle"

# Only the table names an ordering. The audit names one too, as its yardstick for every model.
orderings=$(sed -n 's/^ *ROW(\(MECS_[A-Z_]*\),.*/\1/p' lib/shower/run/orderings.c | paste -sd '|')
grep -rnE "\b($orderings)\b|ordering *[!=]= *[^N ]|switch \(.*ordering" --include='*.[ch]' lib examples/mecs-run |
    grep -vE '^lib/shower/run/orderings.c|^lib/audit/.*mecs_find_ordering\(MECS_ANGULAR\)' >&2 &&
    fail "those lines ask which ordering is running"

most_lines=2000
while read -r folder; do
    lines=$(find "$folder" -maxdepth 1 -name '*.[ch]' -exec cat {} + | wc -l)
    [ "$lines" -le $most_lines ] || fail "$folder holds $lines lines of C: split it"
done < <(find lib examples tests bench -type d)
exit $status
