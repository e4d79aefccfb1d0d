#!/bin/sh
# Installs CMocka with the system's package manager, if the compiler cannot find it.
found() {
    printf '#include <setjmp.h>\n#include <stdarg.h>\n#include <stddef.h>\n#include <cmocka.h>\n' |
        ${CC:-cc} -E -x c - > /dev/null 2>&1
}
has() { command -v "$1" > /dev/null 2>&1; }

found && exit 0
echo "The tests need CMocka, which is missing: installing it."
as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
if has apt-get; then
    $as_root apt-get update -qq
    $as_root apt-get install -y -qq libcmocka-dev
elif has dnf; then
    $as_root dnf install -y libcmocka-devel
elif has zypper; then
    $as_root zypper --non-interactive install libcmocka-devel
elif has pacman; then
    $as_root pacman -S --noconfirm cmocka
elif has apk; then
    $as_root apk add cmocka-dev
fi
found && exit 0
echo "CMocka could not be installed. Install it, and run 'make test' again." >&2
exit 1
