# Events as real programs write them. tests/physics/test_twins.c has the cases that are rates.

hardest='$3 == "hardest_pt"'

test_a_light_partons_nominal_mass_is_no_physical_one() {
    awk 'NF == 13 && $1 == 21 && $2 == 1 { $1 = 2; $6 = 0; $11 = 0.32; $10 = sprintf("%.12g", sqrt($10^2 - 0.4601)) }
         NF == 13 && $1 == 21 && $9 < 0 { $1 = 2; $6 = 0; $11 = 0.32 } 1' gluon-with-herwig-mass.lhe > quark.lhe
    for file in gluon-with-herwig-mass quark; do
        run lhe $file.lhe --repeat 3000 --lhe-out a
        near "$(value a 'NF == 13 && ($1 == 21 || $1 == 2)' '$11')" 0 0
    done
}

test_joined_files_are_one_sample_if_their_runs_agree() {
    run lhe concatenated-files.lhe --hepmc a
    whole a 5
    (gzip < in.lhe; gzip < in.lhe; gzip < in.lhe) > three.gz
    run lhe three.gz --hepmc a
    whole a 6
    cat control-dy.lhe control-nucleon-energy.lhe > beams
    fails 1 'its beams differ' lhe beams --hepmc a
    whole a 1
    sed 's/^ *1 0.01 1 1/5 0.01 1 1/' control-dy.lhe | cat control-dy.lhe - > rates
    fails 1 'its cross-sections differ' lhe rates
}

test_bad_events_are_skipped_only_when_asked() {
    fails 1 '--skip-bad N' lhe one-bad-event-among-good.lhe --hepmc a
    whole a 1
    run lhe one-bad-event-among-good.lhe --skip-bad 1 --hepmc a
    whole a 3
    has log '^skipped  *1 '
    run lhe one-bad-event-among-good.lhe --skip-bad 1 --repeat 700 --hepmc a --quiet
    whole a 2100
    says '1 bad events were skipped'
}

# Of 2,000 events, every 300th has a word for a number, a wrong momentum, or no end, in turn.
test_skipping_does_not_depend_on_threads_or_shards() {
    awk '/<event>/ { inside = 1 } inside { event = event $0 "\n" } !event { print }
         /<\/event>/ { inside = 0 }
         END { for (i = 1; i <= 2000; i++) { e = event
                   if (i % 900 == 300) sub(/ 501 /, " red ", e)
                   if (i % 900 == 600) sub(/4\.56/, "5.56", e)
                   if (i % 900 == 0) sub(/<\/event>/, "", e)
                   printf "%s", e }
               print "</LesHouchesEvents>" }' control-massive-b.lhe > many
    run lhe many --skip-bad 6 --threads 1 --hepmc a --yoda a.yoda --report a.html
    whole a 1994
    run lhe many --skip-bad 6 --threads 3 --batch 7 --hepmc b --yoda b.yoda --report b.html
    cmp a b; cmp a.yoda b.yoda; cmp a.html b.html
    run lhe many --skip-bad 3 --events 900 --yoda c
    run lhe many --skip-bad 3 --first-event 900 --yoda d
    run merge sum c d
    cmp sum a.yoda
    for threads in 1 3; do
        fails 1 'one more than --skip-bad allows' lhe many --skip-bad 4 --threads $threads --hepmc b
        whole b 1495
    done
    head -n 100 many > cut
    fails 1 'the file ends' lhe cut --skip-bad 9
}

test_a_sample_is_judged_by_its_cards_and_events() {
    run lhe loop-induced-higgs-taken-for-nlo.lhe --repeat 5000 --hepmc a
    sed '/generate/d' loop-induced-higgs-taken-for-nlo.lhe > plain
    run lhe plain --repeat 5000 --hepmc b
    events a > c; events b | cmp - c
    near "$(value a '/^P/ && $4 == 25 && $10 == 1' '$5^2 + $6^2 > 100^2')" 0.135 0.04
    for words in '# compare with /data/powheg/run' 'ickkw is 1 in [QCD] runs'; do
        sed "s|<header>|&\n$words|" control-dy.lhe > mention
        run lhe mention
        says '1 corrected'
    done
    for card in 'generate p p > z [QCD]' ' 1 = ickkw' 'POWHEG-BOX-V2'; do
        sed "s|<header>|&\n$card|" control-dy.lhe > matched
        run lhe matched
        says 'already holds its hard emission'
    done
}

test_the_scales_tag_limits_the_shower() {
    sed 's/<\/event>/<scales mups="12"\/>&/' control-dy.lhe > twelve.lhe
    for pair in scales-tag=5 twelve=12; do
        run lhe ${pair%=*}.lhe --repeat 2000 --hepmc a
        limit=${pair#*=}
        near "$(awk "$hardest"' && $4 > most { most = $4 } END { print most }' a)" $((limit - 1)) 1
    done
}

test_remnants_pass_through() {
    mirrored intact-protons-beside-photons.lhe > protons.lhe
    mirrored ee-status-9-beams-with-isr-remnants.lhe > photons.lhe
    for pair in intact-protons-beside-photons=13000 protons=13000 \
        ee-status-9-beams-with-isr-remnants=240 photons=240; do
        run lhe ${pair%=*}.lhe --repeat 10 --hepmc a
        near "$(finals a | awk '{ s += $8 } END { print s / 10 }')" ${pair#*=} 0.01
        near "$(finals a | awk '{ s += $7 } END { print s / 10 }')" 0 0.01
        has a '^P [^ ]* [^ ]* 21 '
    done
}

test_what_cannot_be_read_is_named() {
    fails 1 junction lhe colour-junction.lhe
    awk 'NF == 13 { $1 = -$1; t = $5; $5 = $6; $6 = t } 1' colour-junction.lhe > conjugate
    fails 1 junction lhe conjugate
    fails 1 'xz -dc' lhe xz.lhe.xz
    printf '\211HDF\r\n\032\n\0\0\0\0' > events.h5
    fails 1 HDF5 lhe events.h5
    printf 'BZh91AY&SY\1\2\0' > events.bz2
    fails 1 bzip2 lhe events.bz2
    run ee --events 1 --hepmc events.hepmc
    fails 1 HepMC lhe events.hepmc
}

test_two_files_with_one_seed_are_independent() {
    mirrored same-seed-a.lhe > same-seed-c.lhe
    for file in a b c; do
        run lhe same-seed-$file.lhe --hepmc out --yoda $file.yoda
        awk "$hardest"' { printf "%.5g\n", $4 }' out > $file
    done
    equal "$(paste a b c | awk '$1 > 0 && ($1 == $2 || $1 == $3)' | wc -l)" 0
    run merge sum a.yoda b.yoda
}

test_ordinary_variants_give_the_same_events() {
    for file in in.lhe control-dy.lhe weight-cross-sections.lhe scales-tag.lhe sherpa-trials.lhe; do
        run lhe $file --repeat 5 --hepmc clean
        sed 's/$/\r/' $file > variant-1
        tr '\n' '\r' < $file > variant-2
        (printf '\357\273\277<?xml version="1.0"?>\n'; cat $file; echo 'done <event>') > variant-3
        sed -E '/^[ 0-9-]/ { s/([0-9])e([-+])/\1D\2/g; s/ /\t /g }' $file > variant-4
        sed 's/<header>/&\x1b[1m a < b \& \xe9 <!-- <event> --> <![CDATA[<init>]]>/' $file > variant-5
        sed 's/<event/& npLO=" -1 "/; s/<\/event>/#aMCatNLO 1 2\n&/' $file | gzip > variant-6
        sed 's/<event/<eventgroup>&/; s/<\/event>/&<\/eventgroup>/' $file > variant-7
        events clean > want
        for variant in variant-?; do
            run lhe $variant --repeat 5 --hepmc a
            events a | cmp - want || { echo "$variant of $file"; exit 1; }
        done
    done
}
