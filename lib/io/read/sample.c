#include "io/read/sample.h"

#include "base/lorentz.h"
#include "qcd/beams.h"

bool mecs_differs_by_partons(multiplicities *seen, const mecs_event *event) {
    size_t partons = 1, others = 0;
    const mecs_particle *all = event->particles.at;
    for (const mecs_particle *p = all; p < all + event->particles.count; p++) {
        const size_t mother = (size_t)p->mothers[0] - 1;
        const bool decayed = mother < event->particles.count &&
                             all[mother].status == MECS_RESONANCE && !is_parton(all[mother].id);
        /* A decay counts only by a gluon from a photon or a Z, which has no such Born decay. */
        if (decayed)
            partons += p->id == GLUON && (all[mother].id == PHOTON || all[mother].id == Z_BOSON);
        else if (p->status == MECS_FINAL || (p->status == MECS_RESONANCE && !is_parton(p->id)))
            ++*(is_parton(p->id) ? &partons : &others);
    }
    size_t *first = &seen->partons[others % KINDS];
    *first = *first != 0 ? *first : partons;
    return *first != partons;
}

/* What comes in from this beam, or NULL. The first beam is the one that runs more along +z. */
static const mecs_particle *from_beam(const mecs_event *event, int beam) {
    const mecs_particle *in[2] = {NULL, NULL};
    for (size_t i = 0; i < event->particles.count && in[1] == NULL; i++)
        if (event->particles.at[i].status == MECS_INCOMING)
            in[in[0] != NULL] = &event->particles.at[i];
    return in[1] == NULL ? NULL : in[(in[0]->p[2] < in[1]->p[2]) != beam];
}

/* MadGraph writes [QCD] for a loop-induced process too. That one has only gluons coming in. */
static bool is_loop_induced(mecs_event *const *events, size_t count) {
    for (size_t i = 0; i < 2 * count; i++) {
        const mecs_particle *in = from_beam(events[i / 2], (int)(i % 2));
        if (in == NULL || (in->id != GLUON && in->id != PHOTON))
            return false;
    }
    return count > 0;
}

/* MadGraph gives the energy of a whole nucleus, and Pythia that of one nucleon. It is a nucleon's
 * if a parton has more than the other reading would allow. */
static uint32_t judge_nucleus(const file_head *head, mecs_event *const *events, size_t count,
                              int beam, double *energy) {
    const double above_any_machine = 5.1e4, rounding = 1.001;
    const double nucleons = nucleons_of(head->run.beam_id[beam]);
    bool is_one = nucleons == 1 || head->cards.by_mecs || *energy < nucleons * PROTON_MASS / 2;
    for (size_t i = 0; i < count; i++) {
        const mecs_particle *in = from_beam(events[i], beam);
        is_one |= in != NULL && in->p[3] > rounding * *energy / nucleons;
    }
    if (is_one)
        return 0;
    if (!head->cards.by_madgraph && *energy < above_any_machine)
        return MECS_NOTE_UNCLEAR_NUCLEUS;
    *energy /= nucleons;
    return MECS_NOTE_WHOLE_NUCLEUS;
}

/* A beam lies along what comes from it, if that is the same in each event. A photon or a lepton may
 * have been deflected, so it counts only if it has the beam's whole energy. */
static void judge_direction(const file_head *head, mecs_event *const *events, size_t count,
                            int beam, double direction[3]) {
    const double rounding = 1e-5, energy_spread = 0.01;
    const vec4 axis = {0, 0, beam == 0 ? 1 : -1, 0};
    vec4 found = axis;
    bool is_steady = !head->cards.by_mecs, any = false;
    for (size_t i = 0; i < count; i++) {
        const mecs_particle *in = from_beam(events[i], beam);
        if (in == NULL || !(is_parton(in->id) || fabs(in->p[3] - head->run.beam_energy[beam]) <
                                                     energy_spread * in->p[3]))
            continue;
        const vec4 own = direction_of(vec4_of(in->p)), off = difference(own, found);
        is_steady &= !any || dot3(off, off) < square(rounding);
        found = any ? found : own;
        any = true;
    }
    const bool is_tilted =
        is_steady && square(found.x) + square(found.y) > square(rounding) && isfinite(found.z);
    found = is_tilted ? found : axis;
    memcpy(direction, (double[3]){found.x, found.y, found.z}, 3 * sizeof *direction);
}

/* FNV-1a over the final momenta. They are rounded to a step that no ordinary number lies near the
 * edge of, so that fewer digits in a file seldom change the key. */
static uint64_t key_of(const mecs_event *event) {
    const double step = 0.1, offset = 0.3183;
    uint64_t key = 0xcbf29ce484222325;
    for (const mecs_particle *p = event->particles.at;
         p < event->particles.at + event->particles.count; p++)
        for (int k = 0; k < 3 && p->status == MECS_FINAL; k++) {
            const uint64_t bits = bits_of(floor(p->p[k] / step + offset)) + (uint64_t)p->id;
            for (int shift = 0; shift < 64; shift += 8)
                key = (key ^ (bits >> shift & 0xff)) * 0x100000001b3;
        }
    return key;
}

void mecs_judge_sample(const file_head *head, mecs_event *const *events, size_t count,
                       mecs_run *run, mecs_sample *sample) {
    run->has_emission |=
        head->cards.is_matched || (head->cards.has_loops && !is_loop_induced(events, count));
    sample->key = count > 0 ? key_of(events[0]) : 0;
    for (int beam = 0; beam < 2; beam++) {
        sample->notes |= judge_nucleus(head, events, count, beam, &run->beam_energy[beam]);
        judge_direction(head, events, count, beam, sample->beam_direction[beam]);
    }
}
