# What a test script can use. It runs in a new folder that holds in.lhe and the files of
# tests/cases. $top is the checkout.
set -e
top=$PWD
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp tests/cases/* "$folder"
cp tests/io/sample.lhe "$folder/in.lhe"
cd "$folder"
unset LHAPATH
export LHAPDF_DATA_PATH=::

run() { "$MECS_RUN" "$@" 2> log || { status=$?; [ -n "$expected" ] || cat log; return $status; }; }
says() { grep -qF -- "$1" log || { echo "no '$1' in:"; cat log; exit 1; }; }
has() { grep -q -- "$2" "$1" || { echo "no '$2' in $1"; exit 1; }; }
lacks() { if grep -- "$2" "$1"; then echo "$1 should lack that"; exit 1; fi; }
differ() { if cmp -s "$1" "$2"; then echo "$1 and $2 should differ"; exit 1; fi; }
equal() { [ "$1" = "$2" ] || { echo "'$1' should be '$2'"; exit 1; }; }

# fails STATUS WORDS ARGUMENTS...
fails() {
    expected=$1 words=$2
    shift 2
    run "$@" && got=0 || got=$?
    says "$words"
    equal $got $expected
    expected=
}

# whole HEPMC EVENTS
whole() { equal "$(grep -c '^E ' "$1")" "$2"; has "$1" END_EVENT_LISTING; }

# near VALUE EXPECTED TOLERANCE
near() {
    [ -z "$MECS_VERBOSE" ] || echo "$1, for $2 within $3"
    awk -v a="$1" -v b="$2" -v t="$3" 'BEGIN { exit !(a ~ /^-?[.0-9]/ && (a - b)^2 <= t^2) }' ||
        { echo "$1 should be $2 within $3"; exit 1; }
}

# mean FILE CONDITION VALUE, both in awk. It prints the mean and its error.
mean() {
    awk "$2 { v = $3; n++; s += v; q += v * v }"'
        END { d = q / n - (s / n)^2; printf "%.17g %.17g", s / n, sqrt((d > 0 ? d : 0) / n) }' "$1"
}
value() { mean "$@" | cut -d' ' -f1; }

# alike FILE FILE CONDITION VALUE: the two means agree within four errors.
alike() {
    set -- $(mean "$1" "$3" "$4") $(mean "$2" "$3" "$4")
    near "$1" "$3" "$(awk "BEGIN { print 4 * sqrt($2^2 + $4^2) }")"
}

# The events of a HepMC3 file without its head, and the lines of its final particles.
events() { sed -n '/^E /,$p' "$1"; }
finals() { grep '^P .* 1$' "$1"; }

# A Les Houches file with its two beams exchanged.
mirrored() {
    awk 'last ~ /<init>/ { t = $1; $1 = $2; $2 = t; t = $3; $3 = $4; $4 = t }
         NF == 13 { $9 = $9 ~ /^-/ ? substr($9, 2) : "-" $9 } { print; last = $0 }' "$1"
}

# make_set FOLDER INFO [COLUMNS [GLUONS]]: densities with no scale dependence. In the order of
# COLUMNS, they are x f = u, d, sea, sea, sea, sea and GLUONS * (1 - x)^5.
make_set() {
    mkdir -p "$1"
    printf '%b\n' "$2" > "$1/${1##*/}.info"
    awk -v columns="${3:-2 1 -1 -2 3 -3 21}" -v gluons="${4:-2}" 'BEGIN {
        print "Format: lhagrid1\n---"
        for (i = 0; i <= 200; i++) printf "%.12g ", x[i] = 10^(-6 * (1 - i / 200)^2)
        print "\n1 10 100 10000\n" columns
        for (i = 0; i < 804; i++) {
            v = x[int(i / 4)]; sea = 0.2 * (1 - v)^7
            print 2 * sqrt(v) * (1 - v)^3 + sea, sqrt(v) * (1 - v)^4 + sea, sea, sea, sea, sea,
                gluons * (1 - v)^5
        }
        print "---" }' > "$1/${1##*/}_0000.dat"
}
