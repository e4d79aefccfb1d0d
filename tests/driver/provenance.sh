# How each output was made; merging; and measurements.

test_every_output_says_how_it_was_made() {
    make_set sets/mine 'Particle: 2212'
    run lhe slha-header.lhe --pdf sets/mine --seed 4711 --repeat 99 --first-event 17 --events 23 \
        --cutoff 1.25 --hepmc a --lhe-out b --yoda c --report d
    for file in a b c d; do
        for words in "$(run --version | cut -d' ' -f2)" 'seed.*4711' 'cutoff 1.25' '23 from event 17' \
            mine_0000.dat 'BLOCK QNUMBERS'; do
            has $file "$words"
        done
    done
}

test_the_demonstration_proton_is_never_silent() {
    for job in dy dis 'lhe control-dy.lhe'; do
        run $job --events 1 --quiet --hepmc a --lhe-out b --yoda c --report d
        for file in log a b c d; do has $file demonstration; done
    done
}

test_text_from_a_file_stays_text() {
    name=$(printf '<b>&\nE 1 END')
    make_set "$name" 'Particle: 2212'
    sed 's/<header>/&\n<script>\nBEGIN YODA_COUNTER \/x\nE 7 1 1\n<event>\n\\|/' control-dy.lhe > odd
    run lhe odd --pdf "$name" --hepmc a --lhe-out b --yoda c --report d
    whole a 1
    lacks b '<b>'
    lacks d '<script\|<b>'
    lacks c '^#.*\(BEGIN\|END\)'
    run lhe b --hepmc a
    whole a 1
    run merge sum c
    cmp sum c
}

test_shards_that_overlap_are_refused() {
    run ee --events 100 --yoda a
    run ee --events 100 --first-event 200 --yoda c
    run ee --events 100 --first-event 100 --yoda b
    run ee --events 300 --yoda all
    fails 1 'overlap those of an earlier file, from event 0' merge out a a
    run merge ac c a
    run merge sum ac b
    cmp sum all
    run ee --events 2 --first-event 199 --yoda late
    fails 1 'from event 200' merge out ac late
    run ee --events 100 --seed 2 --yoda other
    run merge sum other all
    fails 1 'with seed 2' merge out sum other
    test ! -e out
}

test_shards_whose_settings_differ_are_refused() {
    make_set one/p 'Particle: 2212'
    make_set two/p 'Particle: 2212'
    run dy --events 9 --pdf one/p --yoda a
    for flags in '--alphas 0.12' '--shower angular --soft none' '--intrinsic-kt 1.2000001' '--boson w' \
        '--pdf grid-first-x-knot-repeated.dat'; do
        run dy --events 9 --seed 2 --pdf one/p $flags --yoda b
        fails 1 'its settings differ' merge out a b
    done
    run dy --events 9 --seed 2 --pdf two/p --threads 3 --yoda b
    run merge out a b
    run ee --events 9 --yoda a
    run ee --events 9 --seed 2 --flavour 5 --yoda b
    fails 1 'b bbar' merge out a b
}

test_samples_count_by_their_events_in_the_cross_section() {
    sed 's/^ *1 0.01 1 1/1.04 0.01 1 1/' same-seed-b.lhe > b.lhe
    run lhe same-seed-a.lhe --events 5 --yoda a
    run lhe b.lhe --events 15 --yoda b
    run merge sum a b
    says '1.03 +- 0.0079 pb'
    lacks log warning
    sed 's/^ *1 0.01 1 1/3 0.01 1 1/' same-seed-b.lhe > c.lhe
    run lhe c.lhe --yoda c
    run merge sum a c
    says 'differ in their cross-sections'
}

test_shards_of_1_0_0_merge_with_ones_that_hold_more() {
    old=$top/tests/released/1.0.0
    run ee --events 50 --first-event 2000 --vary-scale 2 --yoda new
    run merge a "$old/ee-0.yoda" new "$old/ee-1.yoda"
    has log '^events  *2050'
    run merge half new "$old/ee-0.yoda"
    run merge b "$old/ee-1.yoda" half
    cmp a b
    has a 'thrust\[shower_scale_2\]'
    has a '^# mecs other events'
    sed '/^END/q' "$old/ee-0.yoda" > cut
    fails 1 'are they whole' merge out new cut
    run dis --events 5 --yoda dis
    fails 1 'which the others lack' merge out dis "$old/ee-0.yoda"
}

test_measurements_are_taken_as_hepdata_and_rivet_give_them() {
    printf '0.8 0.9 1.2 0.05\n0.9 1 8.2 0.1\n' > plain
    {
        sed 's/d01/d02/; s/1\.2/7/' reference-thrust.yoda
        printf 'BEGIN YODA_ESTIMATE1D_V3 /REF/X/d03-x01-y01\nTitle: a\n  b\n---\n'
        printf 'Edges(A1): [0.7, 0.8, 0.9, 1.0]\nErrorLabels: ["stat", "sys"]\n# value\n'
        printf '%s\n' 'nan --- --- --- ---' 'nan --- --- --- ---' '1.2  -0.03 0.03 -0.03 0.05' \
            '8.2 --- --- -0.1 0.1' 'nan --- --- --- ---' 'END YODA_ESTIMATE1D_V3'
        cat reference-thrust.yoda
    } | gzip > many.yoda.gz
    {
        sed 's/Table 1/Table 2/; s/1\.2/7/' hepdata-thrust.csv
        printf '\n#: name: Table 3\n#: SQRT(S) [GEV],,,91.2\n"T, corrected",T LOW,T HIGH,D,error +,error -\n'
        printf '%s\r\n' 0.75,0.7,0.8,-,, 0.85,0.8,0.9,1.2,4.16666667%,-4.16666667% 0.95,0.9,1,8.2,0.12,-0.08
    } > many.csv
    (echo 'A title'; sed 's/LOW/low/; s/,/;/g; s/$/;extra\n;;/' hepdata-thrust.csv) > saved.csv
    for data in plain saved.csv hepdata-thrust.csv reference-thrust.yoda many.yoda.gz:d01-x01-y01 \
        many.yoda.gz:/REF/X/d03-x01-y01 'many.csv:Table 3'; do
        run ee --events 200 --report r --data "thrust=$data"
        grep -v '<text' r > drawn
        [ "$data" = plain ] && mv drawn want || cmp drawn want
    done
    fails 1 '3 of its 3 tables could be meant' ee --report r --data thrust=many.yoda.gz
    fails 1 "0 of its 2 tables have that name" ee --report r --data thrust=many.csv:none
    sed 's/8\.2/x/' hepdata-thrust.csv > bad.csv
    fails 1 'bad.csv:4: ' ee --report r --data thrust=bad.csv
}
