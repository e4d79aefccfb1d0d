# Weights and cross-sections.

# Those of the last event of a HepMC3 file: its weights, and each weight's cross-section.
weights() { grep '^W' "$1" | tail -n 1 | awk '{ for (i = 2; i <= NF; i++) printf "%g ", $i }'; }
sigmas() {
    grep GenCrossSection "$1" | tail -n 1 |
        awk '{ printf "%g ", $4; for (i = 8; i <= NF; i += 2) printf "%g ", $i }'
}

# first_number YODA PATH
first_number() { awk -v p="$2" '/^BEGIN/ { on = $3 == p } on && /^[-0-9][.0-9\t]/ { printf "%g", $1; exit }' "$1"; }

# Both formats of output have this cross-section.
gives() {
    run lhe "$1" --hepmc a --lhe-out b --yoda y
    equal "$(sigmas a)" "$2 "
    equal "$(first_number y /_XSEC)" "$2"
    run lhe b --hepmc a
    equal "$(sigmas a)" "$2 "
}

test_compact_weights_follow_their_declarations() {
    run lhe powheg-compact-weights.lhe --hepmc a --events 1
    has a '^W Default\\|up\\|down$'
    equal "$(weights a)" '10 8 13 '
    sed "s/<\/weightgroup>/&<weightgroup name='pdf'><weight id='p'\/><\/weightgroup>/; s/<\/weights>/-2e1 &/" \
        powheg-compact-weights.lhe > more
    run lhe more --lhe-out b --events 1
    run lhe b --hepmc a
    equal "$(weights a)" '10 8 13 -20 '
}

test_trials_count_in_the_cross_section() {
    gives sherpa-trials.lhe 200
    near "$(sed -n '/<init>/ { n; n; p }' b | awk '{ print $1 }')" 200 1e-9
    sed "s/trials='5'/ntries=\"9\"/" sherpa-trials.lhe > version-3
    gives version-3 120
}

test_processes_add_up_if_their_weights_are_their_own() {
    gives idwtup1-two-processes.lhe 20
    sed 's/^ *4 2 10 /4 2 -3 /; s/ 1 2$/ -1 2/' idwtup1-two-processes.lhe > negative
    gives negative 7
}

test_weights_may_add_up_to_the_cross_section() {
    gives weights-sum-to-xsecup.lhe 10
    says event_norm
    sed 's/sum *= *event_norm/unity = event_norm/; s/ 2\.5 / 1 /' weights-sum-to-xsecup.lhe > unity
    gives unity 10
    sed 's/sum *= *event_norm/average = event_norm/' weights-sum-to-xsecup.lhe > average
    gives average 2.5
}

test_an_unknown_cross_section_is_said_to_be_so() {
    sed 's/^ *1 0.01 1 1/0 0 1 1/' control-massive-b.lhe > zero
    for file in unknown-xsecup.lhe zero; do
        gives $file 0
        says 'gives no cross-section'
    done
}

test_counter_events_are_refused() {
    sed '0,/<event/s//<eventgroup nreal="1" ncounter="1">&/; s/<\/LesHouchesEvents>/<\/eventgroup>&/' \
        sherpa-trials.lhe > group
    for file in eventgroup-real-colours.lhe group; do
        fails 1 counter-events lhe $file --skip-bad 9 --hepmc a
        whole a 0
    done
}

test_each_weight_has_its_cross_section() {
    run lhe weight-cross-sections.lhe --hepmc a --yoda y --vary-scale 2
    equal "$(sigmas a)" '10 8 13 10 '
    equal "$(first_number y '/_XSEC[down]')" 13
    sed "0,/'up'> *8/s//'up'> -2/" weight-cross-sections.lhe > other
    run lhe other --hepmc a --yoda y
    equal "$(sigmas a)" '10 3 13 '
    equal "$(first_number y '/_XSEC[up]')" 3
}

test_each_weight_has_its_histograms() {
    run lhe file-weights-missing-from-yoda.lhe --yoda y --report r
    equal "$(first_number y /_XSEC) $(first_number y '/_XSEC[up]')" '10 5'
    equal "$(first_number y /_EVTCOUNT) $(first_number y '/_EVTCOUNT[up]')" '2 1'
    equal "$(awk '/^BEGIN/ { p = $3 } /^Total/ && p == "/MECS/thrust[up]" { print $3 }' y)" 1
    lacks r 'scale variations'
    sed 's/"up"/"a b]"/; s/"nominal"/"a_b_"/' file-weights-missing-from-yoda.lhe > odd
    run lhe odd --yoda y
    has y '^BEGIN .* /MECS/thrust\[a_b_\]$'
    has y '^BEGIN .* /MECS/thrust\[a_b__2\]$'
    run merge z y
    cmp y z
}

test_weights_are_named_as_rivet_wants() {
    sed "s/'up'/'1002'/; s/'down'/'sqme_prc'/" weight-cross-sections.lhe > numbered
    run lhe numbered --hepmc a --lhe-out b
    has a '^W Default\\|1002_muR=2\\|IRREG:sqme_prc$'
    has b '<wgt id="1002">'
    sed "s/<weight id='1002'>/<weight MUR='0.5' MUF='2.0' PDF='13200' id='1002'>/" numbered > attributes
    run lhe attributes --hepmc a
    has a '|1002_MUR=0.5_MUF=2.0_PDF=13200\\'
}

test_public_files_have_their_weights_and_cross_sections() {
    public=${MECS_DATA:-$top/../shared/data}/lhe
    [ -d "$public" ] || { echo "skipped: lhe is not in MECS_DATA or ../shared/data"; return; }
    run lhe "$public/sherpa-3.0.1-eejjj.lhe" --hepmc a
    near "$(sigmas a)" 206.6 0.05
    run lhe "$public/powheg-box-v2-hvq.lhe.gz" --hepmc a
    lacks log 'lack weights'
    lacks a '^W Default.*weight_1'
    run lhe "$public/amcatnlo-ttbar.lhe.gz" --hepmc a --repeat 30
    has a '^W Default\\|1001_.*mu[RF]='
    run lhe "$public/whizard-3.1.4-eeWW.lhe" --hepmc a
    has a '|IRREG:sqme_prc'
}
