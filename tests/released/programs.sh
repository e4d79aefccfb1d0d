#!/bin/bash
# Programs of each release run with today's shared library, without being compiled again. They are
# that release's own examples and mecs-run, and copier.c, built against its headers and linked to its library.
set -euo pipefail
releases=(b9991df) # 1.0.0
today=$(realpath "${BUILD:-build}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
stage=$today/stage
sample=$PWD/tests/io/sample.lhe copier=$PWD/tests/released/copier.c

build_programs() {
    local use=(-Iinclude -Lbuild -lmecs -lm)
    make -s -j"$(nproc)" build/libmecs.so CFLAGS=-O0 > /dev/null
    mkdir bin
    for source in examples/c/*.c "$copier"; do
        cc -std=c99 -O2 "$source" "${use[@]}" -o "bin/$(basename "$source" .c)"
    done
    c++ -O1 examples/cxx/gen_event.cc "${use[@]}" -lHepMC3 -o bin/gen_event
    gfortran -J build $(find examples lib -name mecs.f90) examples/fortran/hepevt.f90 "${use[@]}" -o bin/hepevt
    cc -std=c11 -O1 -D_POSIX_C_SOURCE=200809L -pthread -Iexamples/mecs-run \
        $(find examples/mecs-run -name '*.c') "${use[@]}" -o mecs-run
    rm -r build
}

# Today's mecs-run gives a struck c or b its mass, so those events are left out.
finals() {
    awk '/^E/ { heavy = 0 } /^P/ && $10 == 23 && ($4^2 == 16 || $4^2 == 25) { heavy = 1 }
         /^P/ && $10 == 1 && !heavy' "$1"
}

# The C hosts compare their results with their own quadratures, and fail if they are off.
run_programs() {
    export LD_LIBRARY_PATH=$today
    ldd mecs-run | grep -qF "$today/libmecs.so.1"
    for program in bin/*; do
        "$program" > /dev/null
    done
    PYTHONPATH=$(dirname "$(find examples lib -name mecs.py)") "${PYTHON:-python3}" - < examples/python/shower.py > /dev/null
    # They also run, unchanged, with today's modules. The Python module may be loaded by its path.
    PYTHONPATH=$stage/share/mecs "${PYTHON:-python3}" - < examples/python/shower.py > /dev/null
    "${PYTHON:-python3}" -c 'import runpy, sys; old, new = map(runpy.run_path, sys.argv[1:])
lost = [n for n, v in old.items() if n[0] != "_" and n not in new and
        getattr(v, "__module__", "<run_path>") == "<run_path>" and not isinstance(v, type(sys))]
sys.exit(f"mecs.py has lost {lost}" if lost else 0)' "$(find examples lib -name mecs.py)" "$stage/share/mecs/mecs.py"
    gfortran "$stage/share/mecs/mecs.f90" examples/fortran/hepevt.f90 -L"$today" -lmecs -o hepevt
    cmp <(./hepevt) <(bin/hepevt)
    # The released mecs-run must write the same particles as today's, which adds a file's key to its seed.
    "$today/mecs-run" lhe "$sample" --seed 0 --quiet --yoda key.yoda
    key=$(sed -n 's/^# mecs events:.* sample \([0-9]*\),.*/\1/p' key.yoda)
    for job in ee "ee --shower virtuality --border pt:9" "ee --shower dipole --vary-scale 2" \
        "dis --intrinsic-kt 1" dy "lhe $sample --repeat 100"; do
        seed=$([[ $job = lhe* ]] && echo "$key" || echo 0)
        ./mecs-run $job --seed "$seed" --events 200 --quiet --yoda old.yoda --report old.html --hepmc old
        "$today/mecs-run" $job --seed 0 --events 200 --quiet --hepmc new 2> /dev/null
        [ "$(grep -c '^E ' old)" = 200 ]
        [ "$(finals old | wc -l)" -gt 400 ]
        cmp <(finals old) <(finals new)
    done
}

for release in "${releases[@]}"; do
    if ! git cat-file -e "$release^{commit}" 2> /dev/null; then
        echo "The commit $release is not here: this check needs a clone with its history." >&2
        exit 1
    fi
    mkdir "$work/$release"
    git archive "$release" | tar -x -C "$work/$release"
    (cd "$work/$release"; build_programs; run_programs)
    echo "The programs of $release run with today's library."
done
