#!/bin/bash
# usage: check.sh BUILD. Follows docs/providers.md with MadGraph itself, and compares the rates with
# separate integrations. MILLIONS sets the number of events.
set -euo pipefail
build=$(realpath "$1")
data=$(realpath -m "${MECS_DATA:-../shared/data}")
mkdir -p "$build/madgraph"
cd "$build/madgraph"

# make_library NAME, from NAME.mg5
make_library() {
    [ ! -e "$1.so" ] || return 0
    sed -i "s/standalone production/standalone $1/" "$1.mg5"
    $MG5 "$1.mg5" > "$1.log" 2>&1 || { cat "$1.log"; exit 1; }
    (cd "$1" && gfortran -O2 -w -ffixed-line-length-132 -fPIC -shared -o "../$1.so" \
        SubProcesses/all_matrix.f SubProcesses/P*/matrix.f Source/DHELAS/*.f -Llib -lmodel)
}

for name in zh ww vbf dijet ttbar-decayed; do
    file=$data/lhe/madgraph-3.4.1-$name.lhe.gz
    [ -e "$file" ] || { echo "skipped: there is no $file"; continue; }
    run=("$build/mecs-run" lhe "$file" --pdf "$data/pdf/CT14lo")
    "${run[@]}" --list-processes all | tac | sed '/standalone decays/,$d' | tac > "$name.mg5"
    make_library "$name"
    "${run[@]}" --repeat 4 --matrix-elements "$name.so,$name/Cards/param_card.dat" 2> "$name.out"
    echo "$name: $(grep -E 'by momenta|exceeded' "$name.out" | cut -c25- | paste -sd ';')"
    grep -q '^productions .* 0 uncorrected' "$name.out" && ! grep 'warning: ' "$name.out" || exit 1
done

printf '%s\n' 'import model sm-no_b_mass' 'define p = g d u s d~ u~ s~' 'define j = p c b c~ b~' \
    'generate e+ e- > j j j' 'add process e+ e- > j j j j' \
    'add process p p > '{'z j','z j j','z h','z h j','w+ w-','w+ w- j'} \
    'output standalone production --prefix=int' > rates.mg5
make_library rates
for name in zh ww ee zj zj20; do
    "$build/tests/madgraph/rates" rates.so,rates/Cards/param_card.dat $name "${MILLIONS:-2}"
done
