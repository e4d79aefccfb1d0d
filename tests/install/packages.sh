#!/bin/bash
# usage: packages.sh CHECKOUT PREFIX...
# pip, CMake and pkg-config each install or find mecs, and run a shower. It works in the current folder.
set -euo pipefail
top=$1
shift
python=${PYTHON:-/usr/bin/python3}
quietly() { "$@" > log 2>&1 || { cat log; exit 1; }; }
main_job=("$top/examples/python/boson_pt.py" "$top/tests/cases/control-dy.lhe" demonstration)
unset PYTHONPATH LD_LIBRARY_PATH PKG_CONFIG_PATH MECS_LIBRARY
export PYTHONDONTWRITEBYTECODE=1

for prefix in "$@"; do
    echo "== CMake, pkg-config and Python find ${prefix##*/} after it has moved"
    moved=$PWD/moved
    mv "$prefix" "$moved"
    quietly cmake -S "$top/examples/cmake" -B by-cmake -DCMAKE_PREFIX_PATH="$moved"
    quietly cmake --build by-cmake
    quietly by-cmake/shower
    cc "$top/examples/c/shower.c" $(PKG_CONFIG_PATH=$moved/lib/pkgconfig pkg-config --cflags --libs mecs) -o by-pkg-config
    LD_LIBRARY_PATH=$moved/lib quietly ./by-pkg-config
    LD_LIBRARY_PATH=$moved/lib PYTHONPATH=$moved/share/mecs "$python" "${main_job[@]}" > wanted
    mkdir -p later
    printf 'cmake_minimum_required(VERSION 3.13)\nproject(later NONE)\nfind_package(mecs 2 REQUIRED)\n' > later/CMakeLists.txt
    cmake -S later -B later/build -DCMAKE_PREFIX_PATH="$moved" > log 2>&1 && { echo "version 1 passed for 2"; exit 1; }
    grep -q 'requested version "2"' log
    mv "$moved" "$prefix"
    rm -r by-cmake later
done

echo "== pip installs it from a folder, a source archive, a wheel and a git URL"
export CFLAGS=-O0
read -r archive wheel < <("$python" "$top/lib/bindings/python/backend.py" .)
sources=("$top/lib/bindings/python" "./$archive" "./$wheel")
[ ! -e "$top/.git" ] || sources+=("git+file://$top#subdirectory=lib/bindings/python")
for source in "${sources[@]}"; do
    rm -rf site
    quietly "$python" -m pip install --no-index --no-deps --no-cache-dir --target site "$source"
    PYTHONPATH=site "$python" "${main_job[@]}" | cmp - wanted
done

echo "== the manual's Python samples run"
awk '/^```python$/ { file = "sample" ++n ".py"; next } /^```/ { file = "" } file { print > file }' "$top"/docs/*.md
for sample in sample*.py; do
    PYTHONPATH=site quietly "$python" "$sample"
done
