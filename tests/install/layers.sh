#!/bin/bash
# Includes point one way: each folder of lib/ may use only those named beside it, and examples see
# only the public headers.
set -euo pipefail
declare -A uses=(
    [base]=""
    [density]="base"
    [form_factor]="base density"
    [veto]="base density"
    [correction]="base density veto"
    [qcd]="base density"
    [event]="base"
    [process]="base qcd event"
    [io]="base qcd event"
    [shower]="base veto correction qcd event"
    [audit]="base density qcd shower"
)
status=0
while IFS=: read -r file used; do
    IFS=/ read -r top folder _ <<< "$file"
    if [ "$top" != lib ] || [[ " $folder ${uses[$folder]} " != *" $used "* ]]; then
        echo "$file must not include $used/" >&2
        status=1
    fi
done < <(grep -rHoP '^#include "\K[^/"]+(?=/)' lib examples include)
exit $status
