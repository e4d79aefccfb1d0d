#!/bin/sh
# usage: run.sh PYTHON. Runs the tests of this folder, with that Python or else the system's.
export PYTHONPATH="$PWD/lib/bindings/python" PYTHONDONTWRITEBYTECODE=1
for python in "$1" /usr/bin/python3; do
    if "$python" -c 'import numpy' 2> /dev/null; then
        output=$("$python" -m unittest discover -v -s tests/bindings 2>&1)
        status=$?
        printf '%s\n' "$output" | sed "s/.* \.\.\. skipped .\(.*\).$/skipped: \1/"
        exit $status
    fi
done
echo "skipped: the Python and Fortran modules, since $1 has no NumPy"
