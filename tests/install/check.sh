#!/bin/bash
# Checks the project as a user gets it: from a tarball and a clone, installed outside the checkout.
set -euo pipefail
top=$PWD
data=$(realpath -m "${MECS_DATA:-../shared/data}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
quiet_make() { make -j"$(nproc)" "$@" > "$work/make.log" 2>&1 || { cat "$work/make.log"; exit 1; }; }
fail() { echo "$*" >&2; exit 1; }

echo "== a tarball and a clone each build, install and run the main job"
quiet_make dist build/libmecs.so
tar -xzf "build/mecs-$(sed -n 's/.*define MECS_VERSION "\(.*\)"/\1/p' include/mecs/base.h).tar.gz" -C "$work"
mv "$work"/mecs-* "$work/tarball"
if [ -e .git ]; then git clone -q "file://$top" "$work/clone"; else cp -r "$work/tarball" "$work/clone"; fi
c++ -O1 tests/install/read_hepmc.cc -lHepMC3 -o "$work/read"
cd "$work"
quiet_make -C tarball install PREFIX="$work/prefix"
# The clone is built without AVX2, by the other compiler, for the comparison below.
quiet_make -C clone install PREFIX=/usr DESTDIR="$work/root" CC=clang CPPFLAGS=-DMECS_BASELINE
for run in prefix/bin/mecs-run root/usr/bin/mecs-run; do
    $run lhe - --repeat 500 --vary-scale 2 --quiet --hepmc - < "$top/tests/io/sample.lhe" | ./read 1000
done

echo "== the baseline and AVX2 builds give identical events"
for job in ee "ee --shower virtuality" "ee --shower dipole" dis "dy --boson w" {ee,dis,dy}" --shower nll" \
    "lhe $top/tests/fuzz/seeds/les_houches/top.lhe --repeat 3000"; do
    prefix/bin/mecs-run $job --events 3000 --quiet --hepmc wide
    root/usr/bin/mecs-run $job --events 3000 --quiet --hepmc - | cmp - wide
    ./read 3000 < wide
done

echo "== HepMC3 reads what comes of each public file"
[ -d "$data/lhe" ] || echo "skipped: there is no $data/lhe"
for file in "$data"/lhe/*; do
    [ -e "$file" ] || continue
    gzip -dcf "$file" | prefix/bin/mecs-run lhe - --quiet --hepmc - | ./read "$(gzip -dcf "$file" | grep -c '</event>')"
done

echo "== the limits hold under a cap on memory and time"
(cd "$top" && bash tests/install/limits.sh "$work/prefix/bin/mecs-run")

echo "== the shared object exports the headers' functions alone, and needs libc and libm"
exported=$(nm -D --defined-only prefix/lib/libmecs.so | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort)
declared=$(cat prefix/include/mecs/*.h | tr '\n' ' ' | grep -o 'MECS_API [^(;]*(' | grep -o 'mecs_[a-z_]*($' | tr -d '(' | sort)
diff <(echo "$exported") <(echo "$declared")
diff <(objdump -p prefix/lib/libmecs.so | awk '/NEEDED/ { print $2 }' | sort) <(printf 'libc.so.6\nlibm.so.6\n')
nm prefix/lib/libmecs.a | grep -E ' [BbCc] | U (printf|fprintf|puts|exit|abort|setlocale)$' && fail "the library has a global, prints or exits"
for name in $declared; do
    grep -q "\`$name\`" "$top/docs/reference.md" || fail "docs/reference.md lacks $name"
done

echo "== each header compiles alone, as C99 and as C++"
export PKG_CONFIG_PATH=$work/prefix/lib/pkgconfig LD_LIBRARY_PATH=$work/prefix/lib
read -ra flags <<< "$(pkg-config --cflags mecs)"
for header in prefix/include/mecs/*.h; do
    cc -std=c99 -pedantic -Wall -Wextra -Werror "${flags[@]}" -fsyntax-only -x c "$header"
    c++ -std=c++11 -pedantic -Wall -Wextra -Werror "${flags[@]}" -fsyntax-only -x c++ "$header"
done

echo "== C and C++ programs build through pkg-config"
cc "$top/examples/c/shower.c" $(pkg-config --cflags --libs mecs) -o in_c
c++ "$top/examples/cxx/gen_event.cc" $(pkg-config --cflags --libs mecs) -lHepMC3 -o in_cxx
./in_c > /dev/null
./in_cxx > /dev/null

echo "== a host that takes only the corrections links no shower"
cc "$top/examples/c/own_shower.c" "${flags[@]}" prefix/lib/libmecs.a -lm -o alone
nm alone | grep -E 'mecs_(shower|model|evolve|dis)' && fail "it links a shower"

echo "== the manual's C samples compile"
awk '/^```c$/ { file = "sample" ++n ".c"; print "#include <mecs/mecs.h>" > file; next } /^```/ { file = "" } file { print > file }' "$top"/docs/*.md
for sample in sample*.c; do
    cc -std=c99 -Wall -Wextra -Werror -Wno-unused-function -Wno-unused-const-variable "${flags[@]}" -c "$sample" -o sample.o
done

bash "$top/tests/install/packages.sh" "$work/clone" "$work/prefix" "$work/root/usr"

echo "== uninstall leaves no file"
quiet_make -C clone uninstall PREFIX=/usr DESTDIR="$work/root"
[ -z "$(find root ! -type d)" ] || fail "files are left"

echo "== the ABI check passes, and fails on a renumbered enumerator or a changed signature"
quiet_make -C tarball abi-check
for change in 's/MECS_HARD_NONE = 2/MECS_HARD_NONE = 3/' 's/t_low, double t_high/t_low, float t_high/'; do
    rm -rf changed && mkdir changed && cp -r tarball/{Makefile,include,lib,tests} changed
    sed -i "$change" changed/include/mecs/{correction,form_factor}.h changed/lib/form_factor/form_factor.c
    quiet_make -C changed CFLAGS='-O0 -g' build/libmecs.so
    make -C changed abi-check > abi.log 2>&1 && fail "the ABI check passed '$change'"
    grep -E "from value '2' to '3'|changed from 'double' to 'float'" abi.log
done
