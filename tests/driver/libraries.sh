# Matrix elements from a shared object.

make_library() {
    ${CC:-cc} -O2 -shared -fPIC $2 "$top/tests/provider/mock.c" -lm -o $1
    printf 'Block mass\n 5 0.0D0 # b\n13 0\nDECAY 13 1.5e+00 # a width\n' > param_card.dat
    : > ident_card.dat
}

test_madgraphs_traps_are_avoided() {
    make_library me.so
    long=$(printf 'f%.0s' $(seq 90))
    mkdir $long
    cp ./*_card.dat $long
    job="lhe control-dy.lhe --repeat 3000 --matrix-elements me.so,$long/param_card.dat --hepmc -"
    TMPDIR=$PWD/$long run $job --threads 3 > a
    says 'by momenta              3000'
    lacks log 'warning: the matrix'
    lacks a warning
    whole a 3000
    [ ! -e param.log ]
    mkdir copies
    TMPDIR=copies run $job --threads 1 --batch 7 > b
    cmp a b
    rmdir copies
}

test_a_library_that_cannot_start_is_an_error() {
    make_library me.so
    fails 1 'cannot load it' ee --matrix-elements none.so,param_card.dat
    fails 1 'needs its card' ee --matrix-elements me.so
    fails 1 no_card.dat ee --matrix-elements me.so,no_card.dat
    echo '# unreadable' | cat param_card.dat - > stops.dat
    fails 1 'has ended the program' ee --matrix-elements me.so,stops.dat --hepmc a
    [ ! -e a ]
    printf 'BLOCK MASS\n 6 heavy\n' > words.dat
    fails 1 'words.dat:2' ee --matrix-elements me.so,words.dat
    rm ident_card.dat
    fails 1 ident_card.dat ee --matrix-elements me.so,param_card.dat
    echo 'int nothing;' | ${CC:-cc} -shared -x c - -o other.so
    fails 1 'has neither' ee --matrix-elements other.so,param_card.dat
    fails 2 'needs --matrix-elements' ee --enhancement 2
}

test_the_events_before_a_nan_are_whole() {
    make_library me.so
    job='ee --energy 100 --matrix-elements me.so,param_card.dat --hepmc a --threads 2'
    export MOCK_FAULT=nan
    fails 1 'is nan' $job
    whole a "$(sed -n 's/.*event \([0-9]*\): the matrix.*/\1/p' log)"
    MOCK_FAULT=exit
    fails 1 'has ended the program' $job
}

test_a_blha2_library_gives_the_same_events() {
    make_library me.so
    make_library blha.so -DBLHA
    printf '%s\n' 'AmplitudeType Loop | OK' '-11 11 -> 2 -2 | 1 14 # Born' 'AmplitudeType ccTree | OK' \
        '-11 11 -> 2 -2 21 | 1 99' 'amplitudetype tree | OK' '-11 11 -> 2 -2 21 | 1 5' > contract
    run ee --flavour 2 --events 5000 --threads 2 --matrix-elements blha.so,contract --hepmc - > a
    says 'by momenta              5000'
    lacks a banner
    run ee --flavour 2 --events 5000 --matrix-elements me.so,param_card.dat --hepmc b
    near "$(value a '/^P.* 1$/' '$8')" "$(value b '/^P.* 1$/' '$8')" 1e-6
    sed '$d' contract > born
    fails 1 'lack 11 -11 -> 2 -2 21' ee --flavour 2 --matrix-elements blha.so,born
    sed 's/| 1 5/| Error/' contract > unsigned
    fails 1 'unsigned:6' ee --matrix-elements blha.so,unsigned
    cp contract refused
    fails 1 'refuses' ee --matrix-elements blha.so,refused
}

test_a_library_that_does_not_fit_is_warned_of() {
    make_library me.so
    run dy --boson w --events 10 --matrix-elements me.so,param_card.dat
    says 'me.so was not used'
    run lhe control-massive-b.lhe --matrix-elements me.so,param_card.dat
    says 'the mass 0, but the event gives it'
}

with_header() { sed "/<init>/i <header>\n$1\n</header>" control-dy.lhe > headed.lhe; }

test_the_processes_are_listed_with_the_samples_limits() {
    run lhe control-dy.lhe --list-processes needed > a
    has a '^# No library'
    with_header 'import model sm\ngenerate p p > mu+ mu- $$ h QCD<=0 QED=2 @1 # c\n 2d1 = ptj ! c\n-1 = etaj'
    run lhe headed.lhe --list-processes all > a
    has a '^generate p p > z \$\$ h QCD<=0 QED=2$'
    has a '^add process p p > z j \$\$ h QCD<=1 QED=2$'
    make_library me.so
    run lhe headed.lhe --matrix-elements me.so,param_card.dat
    says "the sample's cuts       ptj 20"
    with_header 'import model sm; shell x\ngenerate p p > z / h; shell x'
    run lhe headed.lhe --list-processes all > a
    lacks a shell
}
