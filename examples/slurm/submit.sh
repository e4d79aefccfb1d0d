#!/bin/bash
# Splits a run over a Slurm job array, and merges the shards when all have succeeded. The result is
# that of one run of SHARDS * EVENTS events. Set the partition or account in sbatch's own variables.
#
#   submit.sh FOLDER SHARDS EVENTS ee --shower dipole
set -euo pipefail

if [ "${1:-}" = --shard ]; then
    events=$2
    shift 2
    exec mecs-run "$@" --events "$events" --first-event $((SLURM_ARRAY_TASK_ID * events)) \
        --threads "${SLURM_CPUS_PER_TASK:-1}" --yoda "shard-$SLURM_ARRAY_TASK_ID.yoda"
elif [ "${1:-}" = --merge ]; then
    exec mecs-run merge all.yoda $(seq -f 'shard-%.0f.yoda' 0 "$2") --report all.html
elif [ $# -lt 4 ]; then
    echo "usage: $0 FOLDER SHARDS EVENTS ee|dis|dy|lhe [FLAG...]   (give files by their full paths)" >&2
    exit 2
fi

folder=$1 last=$(($2 - 1)) events=$3
shift 3
mkdir -p "$folder"
array=$(sbatch --parsable --chdir "$folder" --array "0-$last" "$0" --shard "$events" "$@")
sbatch --chdir "$folder" --dependency "afterok:${array%%;*}" --kill-on-invalid-dep yes "$0" --merge "$last"
