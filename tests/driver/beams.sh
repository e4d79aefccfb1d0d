# Beams, and the densities that they get.

hardest='$3 == "hardest_pt"'
pdf_info='$3 == "GenPdfInfo"' # then two codes, two x, the scale, two x f and two set numbers
z='NF == 13 && $1 == 23'

test_a_target_at_rest_is_its_boosted_twin() {
    make_set p 'Particle: 2212'
    mirrored fixed-target-neutrino-dis.lhe > target-first.lhe
    run lhe control-fixed-target-boosted.lhe --pdf p --repeat 20000 --hepmc twin
    for file in fixed-target-neutrino-dis target-first; do
        run lhe $file.lhe --pdf p --repeat 20000 --hepmc a
        near "$(value a "$pdf_info" '$6 * $7')" 0.4 1e-3
        alike a twin "$hardest" '$4'
        near "$(value a '/^P/ && $4 == 2212' '$8 + $7^2')" 0.93827 1e-5
        near "$(value a '/^P/ && $10 == 61 && $4 != 14' '$8 > 0.46914')" 0 0
    done
}

test_the_energy_of_a_nucleus_is_shared_among_its_nucleons() {
    make_set p 'Particle: 2212'
    make_set lead 'Particle: 1000822080'
    run lhe control-nucleon-energy.lhe --pdf p --repeat 10000 --lhe-out twin
    run lhe lead-beams-whole-nucleus-energy.lhe --pdf lead --repeat 10000 --lhe-out a
    says 'whole nucleus'
    alike a twin "$z" 'sqrt($7^2 + $8^2)'
    run lhe a --pdf lead --events 1 --hepmc b
    near "$(value b '/^P/ && $10 == 4' '$8')" 522080 1
    near "$(value b '/^P/ && $10 == 4' '$9')" 193.69 0.2

    sed 's/2212 2212 2510 2510/1000080160 1000080160 40160 40160/' control-nucleon-energy.lhe > oxygen
    fails 1 'give each nucleon' lhe oxygen --pdf p
    run lhe oxygen --pdf p --beams 2510,2510 --hepmc b
    near "$(value b "$pdf_info" '$6')" 0.23904 1e-5
    sed 's/<header>/&<MGVersion>3.5<\/MGVersion>/' oxygen > by-madgraph
    run lhe by-madgraph --pdf p --hepmc c
    near "$(value c "$pdf_info" '$6')" 0.23904 1e-5
}

test_a_neutron_has_u_and_d_exchanged() {
    make_set p 'Particle: 2212'
    make_set n 'Particle: 2112' '1 2 -2 -1 3 -3 21'
    make_set unnamed 'Format: lhagrid1'
    mirrored neutron-target.lhe > neutron-first.lhe
    for file in neutron-target neutron-first; do
        for set in n p unnamed; do
            run lhe $file.lhe --pdf $set --repeat 300 --hepmc a
            finals a > $set.finals
        done
        cmp n.finals p.finals
        cmp n.finals unnamed.finals
        near "$(value a "$pdf_info" '$9 + $10')" 0.2418 1e-3
        near "$(value a '/^P/ && $4 == 2112' '$9')" 0.939565 1e-6
    done
    sed 's/ 2112 / 211 /' neutron-target.lhe > pion
    fails 1 'those of particle 2212, but the beam is 211' lhe pion --pdf p
    make_set pi 'Particle: -211'
    run lhe pion --pdf pi
    fails 1 'those of particle -211' lhe control-dy.lhe --pdf pi
}

test_each_beam_has_its_own_densities() {
    make_set p 'Particle: 2212\nSetIndex: 500'
    make_set lead 'Particle: 1000822080\nSetIndex: 600' '' 0
    run lhe proton-lead-beams.lhe --pdf p --pdf2 lead --repeat 2000 --lhe-out a
    has a '^ 2212 1000822080 .* 500 600 '
    mirrored proton-lead-beams.lhe > lead-proton
    run lhe lead-proton --pdf lead --pdf2 p --repeat 2000 --lhe-out b
    incoming='NF == 13 && $2 == -1'
    near "$(value a "$incoming && \$9 < 0" '$1 == 21')" 0 0
    near "$(value b "$incoming && \$9 > 0" '$1 == 21')" 0 0
    near "$(value a "$incoming && \$9 > 0" '$1 == 21')" 0.2 0.15
    near "$(value b "$incoming && \$9 < 0" '$1 == 21')" 0.2 0.15
    run lhe proton-lead-beams.lhe --pdf p
    says 'Beam 2 is a nucleus'
}

test_a_beam_with_no_densities_does_not_radiate() {
    sed 's/^ *22 2212 /11 2212 /' resolved-photon.lhe > electron.lhe
    for file in resolved-photon electron; do
        run lhe $file.lhe --repeat 500 --intrinsic-kt 0 --lhe-out a
        says 'Beam 1, with the code'
        lacks log 'Beam 2'
        near "$(value a 'NF == 13 && $2 == -1 && $9 > 0' '$1')" 2 0
        near "$(value a 'NF == 13 && $2 == -1 && $9 < 0' '$10 > 41')" 0.8 0.2
    done
    run lhe partons-as-beams.lhe --repeat 500 --lhe-out a
    says 'Beam 2, with the code -2, has no parton densities'
    near "$(value a 'NF == 13 && $2 == -1' '$10')" 250 1e-6
    near "$(value a 'NF == 13 && $2 == 1' '$1 == 21')" 0.8 0.15
}

test_spacelike_photons_pass_through() {
    awk 'NF == 13 && $1 == 22 { $11 = 0 } 1' spacelike-photons.lhe > massless.lhe
    sed 's/^ *13 1 1 2 0 0/4 1 1 2 501 0/; s/^ *-13 1 1 2 0 0/-4 1 1 2 0 501/' massless.lhe > quarks.lhe
    for file in spacelike-photons massless quarks; do
        run lhe $file.lhe --repeat 20 --lhe-out a
        near "$(value a 'NF == 13 && $2 == -1 && $9 > 0' '$7')" 0.6 1e-9
        near "$(awk 'NF == 13 { s += $2 * ($7 + $8 + $9 + $10) } END { print s }' a)" 0 1e-6
    done
}

test_a_beam_lies_along_its_parton() {
    mirrored crossing-angle-dis.lhe > other-way.lhe
    for file in crossing-angle-dis other-way; do
        run lhe $file.lhe --hepmc a
        near "$(awk '/^P/ { s = $4 != 11 ? 0 : $10 == 4 ? 1 : $10 == 1 ? -1 : 0
                            for (k = 5; k < 9; k++) { q[k] += s * $k; if ($4 == 2212) p[k] = $k } }
                     END { for (k = 5; k < 9; k++) { g = k < 8 ? -1 : 1; qq += g * q[k]^2; pq += g * p[k] * q[k] }
                           print -qq / (2 * pq) }' a)" 0.1 1e-4
    done
}

test_every_event_has_the_beams_of_the_run() {
    sed 's/^ *11 -11 120 120/11 -11 119.5 120.5/' beam-energy-spread.lhe > unequal.lhe
    for file in beam-energy-spread unequal; do
        run lhe $file.lhe --hepmc a
        equal "$(awk '/^P/ && $10 == 4 { print $4, $7, $8 }' a | sort -u | wc -l)" 2
        near "$(value a '/^P/ && $10 == 4' '$8')" 120 1e-9
    done
}

test_any_shower_takes_hadron_beams_if_no_parton_comes_in() {
    for shower in dipole virtuality; do
        run lhe photon-photon-bb.lhe --shower $shower --repeat 50 --lhe-out a
        lacks log warning
        near "$(value a 'NF == 13 && $2 == 1' '$1 == 21')" 0.7 0.2
        fails 1 'control-dy.lhe:' lhe control-dy.lhe --shower $shower
        says angular
    done
}

test_a_grid_must_hold_what_comes_in() {
    fails 1 'grid-without-partons.dat' lhe control-dy.lhe --pdf grid-without-partons.dat
    make_set no-u 'Particle: 2212' '4 1 -1 -2 3 -3 21'
    fails 1 'lack that flavour' lhe control-dy.lhe --pdf no-u
    make_set no-gluon 'Particle: 2212' '2 1 -1 -2 3 -3 22'
    fails 1 'lack that flavour' lhe loop-induced-higgs-taken-for-nlo.lhe --pdf no-gluon
    run lhe control-dy.lhe --pdf grid-first-x-knot-repeated.dat --repeat 100
}

test_a_set_is_found_as_lhapdf_finds_it() {
    make_set sets/A 'SetIndex: 13200'
    make_set sets/B 'Particle: 2212'
    gzip < sets/A/A_0000.dat > sets/A/A_0002.dat.gz
    mkdir index
    echo '777 B 1' > index/pdfsets.index
    unset LHAPDF_DATA_PATH
    for variable in LHAPDF_DATA_PATH LHAPATH; do
        export $variable=none:index:sets::
        for pair in A=A_0000 13200=A_0000 13202=A_0002 A/2=A_0002 777=B_0000; do
            run lhe control-dy.lhe --pdf ${pair%=*}
            says ${pair#*=}.dat
        done
        fails 1 'no such folder' dy --pdf 13201
        run lhe weight-cross-sections.lhe
        says A_0000.dat
        lacks log demonstration
        unset $variable
    done
    export LHAPDF_DATA_PATH=::
    run lhe weight-cross-sections.lhe
    says 'set 13200, which is not installed'
}
