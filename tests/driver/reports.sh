# Reports that set several runs side by side.

plots() { grep -o '<code>[^<]*' "$1" | cut -c7- | paste -sd ' '; }

test_the_corrections_are_shown_and_change_no_file() {
    run ee --events 2000 --yoda a --hepmc b
    run ee --events 2000 --yoda c --hepmc d --show-corrections --report page
    cmp a c
    cmp b d
    for label in corrected uncorrected 'first order' 'from the hard correction' 'dead zone of the shower'; do
        has page ">$label<"
    done
}

test_only_what_holds_for_the_run_is_shown() {
    run ee --events 500 --shower nll --show-corrections --report page
    lacks page 'dead zone of the shower'
    run ee --events 500 --energy 500 --flavour 6 --show-corrections --report page
    lacks page '>first order<'
    run lhe control-dy.lhe --repeat 300 --vary-scale 2 --show-corrections --report page
    has page '>uncorrected<'
    lacks page '>first order<'
    fails 2 'needs --report' ee --show-corrections
    fails 2 'needs a file' lhe - --show-corrections --report page
}

test_any_files_are_compared() {
    run ee --events 500 --yoda a.yoda
    run ee --events 900 --shower nll --yoda 'b=c.yoda'
    run compare '<b>&=a.yoda' 'b=c.yoda' --report page
    has page '>&#60;b&#62;&#38;<'
    has page '>b=c.yoda<'
    lacks page '<b>'
    equal "$(plots page)" 'thrust c_parameter minus_ln_y23 minus_ln_y34 multiplicity hardest_pt'
    run dy --events 200 --yoda d.yoda
    run compare a.yoda d.yoda --report page
    has page '<code>thrust'
    has page '<code>boson_pt'
}

test_another_programs_histograms_are_compared() {
    printf '%s\n' 'BEGIN YODA_HISTO1D_V3 /A/<i>' 'ScaledBy: 0.5' '---' 'Edges(A1): [0.0, 1.0, 3.0]' \
        '0 0 0 0 0' '8 8 4 2 8' '2 2 4 8 2' '0 0 0 0 0' 'END YODA_HISTO1D_V3' > other.yoda
    run compare other.yoda again=other.yoda --report page
    equal "$(plots page)" '/A/&#60;i&#62;'
}

test_a_bad_comparison_keeps_the_old_page() {
    run ee --events 50 --yoda a
    echo kept > page
    fails 1 missing compare a missing --report page
    fails 2 '1 to 6' compare a a a a a a a --report page
    fails 2 'needs --report' compare a
    equal "$(cat page)" kept
}

test_observables_suit_the_process() {
    run lhe "$top/tests/fuzz/seeds/les_houches/top.lhe" --repeat 50 --events 50 --report page
    equal "$(plots page)" 'born_pt jet_pt multiplicity hardest_pt'
    run dy --events 200 --report page
    has page '<code>lepton_cos_theta'
}
