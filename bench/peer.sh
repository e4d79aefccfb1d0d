#!/bin/bash
# usage: peer.sh BUILD
# Builds the timer of Pythia 8, and prints the peer's command for bench/speed.c. It takes the Pythia
# on the path. Without one, it installs conda-forge's under BUILD if micromamba is there.
set -euo pipefail
build=$1
if ! command -v pythia8-config > /dev/null; then
    prefix=$(realpath -m "$build/peers")
    if [ ! -x "$prefix/bin/pythia8-config" ]; then
        if ! command -v micromamba > /dev/null; then
            echo "Pythia is left out: put pythia8-config or micromamba on the path." >&2
            exit 0
        fi
        echo "Installing Pythia 8.312 from conda-forge in $prefix" >&2
        micromamba create -y -q -p "$prefix" -c conda-forge pythia8=8.312 cxx-compiler >&2
    fi
    PATH=$prefix/bin:$PATH
fi
make -s BUILD="$build" "$build/bench/pythia" >&2
printf 'Pythia=PYTHIA8DATA=%q %q\n' "${PYTHIA8DATA:-$(pythia8-config --xmldoc)}" "$build/bench/pythia"
