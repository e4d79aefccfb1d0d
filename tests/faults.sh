#!/bin/bash
# Plants physics faults in a copy of the tree, one at a time. Each must fail a test.
# FAULTS is a pattern that chooses some by name.
set -euo pipefail
MECS_DATA=$(realpath -m "${MECS_DATA:-../shared/data}")
export MECS_DATA
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r Makefile include lib tests examples "$work"
cd "$work"
missed=0

# plant NAME FILE EDIT [TEST]. Naming the test that must fail saves running the others.
plant() {
    [[ $1 =~ ${FAULTS:-.} ]] || return 0
    cp "$2" kept
    sed -i "$3" "$2"
    ! cmp -s "$2" kept || { echo "$1: the fault no longer applies to $2" >&2; exit 1; }
    make -j"$(nproc)" all > log 2>&1 || { cat log; exit 1; }
    if make test ${4:+TESTS=tests/$4} > log 2>&1; then
        echo "MISSED  $1"
        missed=1
    else
        echo "caught  $1, by $(grep -m1 -oP 'FAILED  \] \K[a-z]\w+' log || echo 'a failed call')"
    fi
    cp kept "$2"
}

plant "C_F for C_A in g -> g g" lib/qcd/kernels.c 's/gluon_to_gluons, C_A/gluon_to_gluons, C_F/'
plant "a restart from the top after a veto" lib/shower/evolution.h 's/l->t = t->t\[k\];/l->t = is_accepted(t, k) ? t->t[k] : l->t;/'
plant "no ratio of densities in backward evolution" lib/shower/angular/backward.c 's/pdf->ratio\[k\])/pdf->ratio[k] > 0)/'
plant "no ratio of densities in a correction" lib/matching/weigh.c 's/\*= pdf->ratio\[j\]/*= pdf->ratio[j] > 0/'
plant "only the first emission corrected" lib/correction/rules.h 's/return hardness > hardest_so_far;/return hardest_so_far == 0 \&\& hardness > 0;/'
plant "the hard correction always wins" lib/correction/rules.h 's/hardness > shower_hardness/hardness > 0 * shower_hardness/'
plant "no angular ordering" lib/shower/angular/forward.c 's/emitted->is.t = square(b->z_bar) \* b->t/emitted->is.t = b->t/'
plant "a wrong Jacobian in DIS" lib/shower/jets/light_cone.c 's/odds \* x \* x, 0/odds * x, 0/'
plant "no dead cone in the matrix element" lib/process/ee.c 's/hard, true)/hard, false)/'
plant "harder emissions after the hard one" lib/shower/run/batch.c 's/system->limit2 = system->hard.hardness2;//'
plant "no weight for a rejection" lib/veto/veto.h 's|: (1 - ratio) / (1 - chance)|: 1|'
plant "the wrong quark keeps its direction" lib/matching/orient.c 's/two\[1\]) > two\[0\])/two[1]) > two[1])/'
plant "no dead cone in the kernel" lib/qcd/kernels.c 's/ - 2 \* at->mass_term\[i\]//'
plant "a hard emission that starts a new state within the shower's reach" lib/shower/system.h 's/system->placed.channel != NULL ? AROUND : EMIT/EMIT/' physics/test_borders
plant "no partner's direction for a jet" lib/shower/angular/angular.c 's/state->count > 2 \&\& l->is.line < 0/state->count > 99/' physics/test_coherence
plant "no radiation from the top in its matrix element" lib/process/top_decay.c 's| + y0 / x)|)|' physics/test_top_decay
plant "no correction for a Z beside a Higgs boson" lib/process/quark_pair.c 's/mecs_boson_kind(source) == SPIN_1/source == 0/' physics/test_twins
plant "the production's scale in a decay" lib/hard_event/plan.c 's/return outer->takes_scale \&\& outer->count == 1 \&\& !outer->is_spectator/return true/' physics/test_twins
plant "no vector current but the photon, the Z and the W" lib/process/sources.c 's/code < GLUON ? OTHER_SPIN : SPIN_1/code < GLUON || code > HIGGS ? OTHER_SPIN : SPIN_1/' physics/test_twins
plant "no cluster for a singlet of partons" lib/hard_event/clusters.c 's/coloured > 1; i++/coloured > 99; i++/' physics/test_twins
plant "no mass for a massless b" lib/hard_event/frames.c 's/if (quark_masses != NULL)/if (quark_masses == NULL \&\& outgoing == 0)/' physics/test_twins
plant "an angle that limits a heavy pair" lib/shower/jets/coherence.h 's/is_emitted == 2/is_emitted == 3/' physics/test_heavy_pairs
plant "no azimuth toward the partner in the NLL shower" lib/shower/nll/attempt.c 's/has_dipole ? l->depth2 : 0/0/' physics/test_coherence
plant "a beam's radiation that recoils with the set" lib/shower/nll/branch.c 's/== 1 ? STRUCK : BESIDE/== 1 ? STRUCK : WITHIN/' physics/test_logarithms
plant "no Jacobian in the NLL shower's first order" lib/shower/nll/first_order.c 's|other, offshell / square(z)|other, offshell / z|' physics/test_hadrons
plant "no share for a provider's other clusterings" lib/matching/provider/weight.c 's/passing += t->passes ? size : 0/passing += t == w->terms ? size : 0/' provider/test_rates
plant "no weight for a provider's excess" lib/matching/provider/first.c 's/weights\[v\] \*= repair/weights[v] *= repair > -1e99/' provider/test_rates
plant "no contact term of four gluons" lib/process/top_pair.c 's/^ *contact);/times(0, contact));/' provider/test_top_pairs
plant "a dipole's trial that outlives its overestimate" lib/shower/dipole/ends.c 's/(w2 <= end->largest_w2) \&/(end->largest_w2 > 0) \&/' physics/test_cascade
plant "a shower that stays held after it has won" lib/shower/angular/race.c 's/l->is_held);/false);/' shower/test_race
plant "one plan for a matched sample and for another" lib/hard_event/split.c 's/has_emission != 0/has_emission > 9/' shower/test_plans
plant "no balance asked of a regular event" lib/hard_event/frames.c 's/return has_frames \&\& is_balanced(.*/return has_frames;/' shower/test_plans
plant "an end that misses its spectator's recoil" lib/shower/dipole/ends.c 's/other == moved\[[02]\]/false/g' physics/test_cascade
exit $missed
