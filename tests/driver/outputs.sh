# What other programs need of the event files.

# The codes of the copies of a particle that have no child like themselves, and their statuses.
last_copies() {
    awk -v code="$2" '/^V/ { gsub(/[][]/, "", $4); n = split($4, in_, ","); for (i = 1; i <= n; i++) ends[in_[i]] = $2 }
        /^P/ { id[$2] = $4; status[$2] = $10; made[$3, $4] = 1 }
        END { for (p in id) if (id[p]^2 == code^2 && !((ends[p], id[p]) in made)) print id[p] ":" status[p] }' "$1" |
        sort -n | tr '\n' ' '
}

test_only_the_last_copy_of_a_resonance_decays() {
    run lhe "$top/tests/fuzz/seeds/les_houches/top.lhe" --events 1 --hepmc a
    equal "$(last_copies a 6)" '-6:1 6:62 '
    equal "$(last_copies a 24 | wc -w)" 1
    run lhe long-lived-decay-vertex.lhe --hepmc a
    equal "$(last_copies a 23)$(last_copies a 9000005)" '23:62 9000005:62 '
}

test_a_decayed_lepton_or_hadron_has_status_2() {
    run lhe tau-decayed-in-file.lhe --hepmc a
    equal "$(last_copies a 15)" '-15:1 15:2 '
    sed 's/ *9000005 /553 /' long-lived-decay-vertex.lhe > upsilon
    run lhe upsilon --hepmc a
    equal "$(last_copies a 553)" '553:2 '
}

# A program that adds remnants wants what comes in along the beams, and the lepton as it was.
test_les_houches_output_has_no_intrinsic_kt() {
    for job in dis 'dis --intrinsic-kt 1.5' dy; do
        run $job --events 200 --lhe-out a
        near "$(value a 'NF == 13 && $2 == -1' '$7^2 + $8^2')" 0 1e-18
        near "$(awk 'NF == 13 && $2 < 2 { s += $2 * ($7 + $8 + $9 + $10) } END { print s }' a)" 0 1e-5
        [ "$job" = dy ] || near "$(value a 'NF == 13 && $2 == -1 && $1 == -11' '$10')" 27.5 1e-9
    done
}

test_heavy_quarks_go_out_with_their_masses() {
    sed 's/^ *5 1 /4 1 /; s/^ *-5 1 /-4 1 /' massless-b.lhe > massless-c.lhe
    run lhe massless-b.lhe --repeat 50 --lhe-out a
    near "$(value a 'NF == 13 && $1^2 == 25' '$11')" 4.75 0.1
    run lhe massless-c.lhe --repeat 50 --lhe-out a
    near "$(value a 'NF == 13 && $1^2 == 16' '$11')" 1.5 0.1
}

test_a_name_in_gz_is_packed() {
    run ee --events 3000 --hepmc a --lhe-out b --yoda c --report d
    echo old > c.gz
    run ee --events 3000 --hepmc '$(touch x) a.gz' --lhe-out b.gz --yoda c.gz --report d.gz
    gzip -dc '$(touch x) a.gz' | cmp - a
    for file in b c d; do gzip -dc $file.gz | cmp - $file; done
    test ! -e x
    run merge sum.gz c.gz
    gzip -dc sum.gz | cmp - c
}

test_the_failure_of_gzip_is_reported() {
    ln -s /dev/full full.gz
    fails 1 'gzip failed to write' ee --events 5 --hepmc full.gz
    fails 1 'gzip failed to write' ee --events 1e7 --lhe-out full.gz
    echo kept > old.gz
    PATH=/nowhere "$MECS_RUN" ee --hepmc old.gz 2> log && exit 1
    says 'gzip, which cannot be run'
    fails 1 'cannot write' ee --hepmc old.gz --lhe-out new.gz --yoda no/where
    equal "$(cat old.gz)" kept
    test ! -e new.gz
}

test_a_packed_file_is_whole_after_a_signal_to_all() {
    setsid "$MECS_RUN" ee --events 1e12 --hepmc a.gz 2> log &
    until [ -s a.gz ]; do kill -0 $!; sleep 0.02; done
    kill -s TERM -- -$!
    wait $! 2> /dev/null && exit 1
    gzip -d a.gz
    whole a "$(awk '/^events  / { print $2 }' log)"
}

test_a_flag_is_no_value() {
    fails 2 '--hepmc needs a value' ee --hepmc --quiet
    fails 2 '--pdf needs a value' dy --pdf --events 5
    test ! -e ./--quiet
    run ee --events 1 --hepmc=--quiet
    whole ./--quiet 1
}

test_a_long_lived_particle_decays_away_from_the_origin() {
    sed 's/^ *13 1 4 4 0 0/1 1 4 4 601 0/; s/^ *-13 1 4 4 0 0/-1 1 4 4 0 601/' long-lived-decay-vertex.lhe > jets.lhe
    for file in long-lived-decay-vertex jets; do
        run lhe $file.lhe --hepmc a
        near "$(awk '/^P/ && $4 == 9000005 { x = $5; e = $8 }
                     /^V.*@/ { n++; off = ($6 - 25 * x)^2 + ($9 - 25 * e)^2 } END { print n + off }' a)" 1 1e-6
    done
}

test_helicities_are_kept() {
    for pair in tau-helicity=15 undecayed-top-helicity=6; do
        run lhe ${pair%=*}.lhe --repeat 20 --hepmc a --lhe-out b
        code=${pair#*=}
        want=$(value ${pair%=*}.lhe "NF == 13 && \$1 == $code" '$13')
        near "$(value b "NF == 13 && \$1^2 == $code^2" "\$13 * \$1 / $code")" $want 0
        near "$(awk -v code=$code '/^E/ { split("", spin) } $3 == "spin" { spin[$2] = $4 }
            /^P/ && $4 == code && $10 == 1 { s += spin[$2] } END { print s / 20 }' a)" $want 0
    done
}

test_hepmc_has_the_scale_the_couplings_and_the_densities() {
    make_set p 'SetIndex: 4200'
    run lhe control-dy.lhe --pdf p --hepmc a
    for pair in event_scale=91.2 alphaQCD=0.118 alphaQED=0.0078; do
        near "$(value a "\$3 == \"${pair%=*}\"" '$4')" ${pair#*=} 1e-12
    done
    set -- $(grep GenPdfInfo a)
    equal "$4 $5 ${11} ${12}" '2 -2 4200 4200'
    near $6 0.0230769 1e-6
    near $9 0.45311 1e-4
    run dis --events 20 --pdf p --hepmc a
    near "$(value a '$3 == "alphaQCD"' '$4')" 0.16 0.04
    near "$(value a '$3 == "GenPdfInfo"' '$4 + $6')" -10 1e-9
}

test_the_inputs_header_is_kept() {
    make_set p 'SetIndex: 4200'
    for file in slha-header.lhe weight-cross-sections.lhe; do
        run lhe $file --pdf p --vary-scale 2 --lhe-out a
        sed -n '/<header>/,/<\/header>/p' $file | grep -v 'header>' > want
        sed '/<mecs/q' a | grep -Fxf want | cmp - want
        has a '^ 2212 2212 .* 4200 4200 '
        equal "$(grep -c '<initrwgt>' a)" 1
        run lhe a --hepmc b
        has b '^W Default.*|shower_scale_2$'
    done
}
