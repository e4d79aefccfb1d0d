#include "observables/observables.h"

#include "observables/jets.h"
#include "observables/shapes.h"

#include <stdlib.h>

static const double degree = 3.14159265358979323846 / 180;

static void enter(buffer *entries, observable of, double x, double amount) {
    if (isfinite(x))
        append(entries, &(entry){of, x, amount}, sizeof(entry));
}

static bool is_lepton(int32_t id) {
    return id != INT32_MIN && abs(id) >= 11 && abs(id) <= 16;
}

static bool is_final_parton(const mecs_particle *p) {
    return p->status == MECS_FINAL && (p->colour[0] != 0 || p->colour[1] != 0);
}

static bool is_final_photon(const mecs_particle *p) {
    return p->status == MECS_FINAL && p->id == 22;
}

collision collision_of(const int32_t beam_id[2]) {
    return (collision)((beam_id[0] > 100 || beam_id[0] < -100) +
                       (beam_id[1] > 100 || beam_id[1] < -100));
}

static void observe_shapes(const mecs_particle *all, size_t count, buffer *entries,
                           buffer *scratch) {
    vector total = {0, 0, 0, 0};
    scratch->count = 0;
    for (size_t i = 0; i < count; i++)
        if (is_final_parton(&all[i])) {
            const vector p = vector_of(&all[i]);
            total = plus(total, 1, p);
            append(scratch, &p, sizeof p);
        }
    vector *partons = (vector *)(void *)scratch->at;
    const size_t n = scratch->count / sizeof *partons;
    if (n < 2 || !(product(total, total) > 0))
        return;
    for (size_t i = 0; i < n; i++)
        partons[i] = at_rest(partons[i], total);
    double y[2];
    enter(entries, THRUST, fmin(thrust(partons, n), 1 - 1e-12), 1);
    enter(entries, C_PARAMETER, c_parameter(partons, n), 1);
    durham(partons, n, y);
    for (int k = 0; k < 2; k++) /* an event with no such jet counts in the overflow */
        enter(entries, k == 0 ? LN_Y23 : LN_Y34, -log(fmax(y[k], 1e-20)), 1);
}

/* H1's cuts on the lepton and on W. That on forward energy needs the remnant, and is left out. */
static bool passes_h1(vector lepton, vector proton, double w2) {
    const double cosine = space_product(lepton, proton) / (length_of(lepton) * length_of(proton));
    return lepton.e > 14 && cosine < cos(157 * degree) && cosine > cos(172.5 * degree) && w2 > 3000;
}

/* The Breit frame and the hadronic rest frame differ by a boost along the photon. */
static void observe_scattering(const mecs_event_info *info, const mecs_particle *all, size_t count,
                               buffer *entries) {
    const mecs_particle *in = NULL, *out = NULL;
    for (const mecs_particle *p = all; p < all + count; p++) {
        in = is_lepton(p->id) && p->status == MECS_INCOMING ? p : in;
        out = is_lepton(p->id) && p->status == MECS_FINAL && (out == NULL || p->p[3] > out->p[3])
                  ? p
                  : out;
    }
    if (in == NULL || out == NULL)
        return;
    const double energy = info->beam_energy[in->p[2] > 0];
    const vector proton = {0, 0, -copysign(energy, in->p[2]), energy},
                 q = plus(vector_of(in), -1, vector_of(out));
    const vector total = plus(proton, 1, q), photon = at_rest(q, total);
    const double x = -product(q, q) / (2 * product(proton, q));
    const bool h1 = passes_h1(vector_of(out), proton, product(total, total));
    double hardest = 0;
    for (const mecs_particle *p = all; p < all + count; p++) {
        if (!is_final_parton(p))
            continue;
        const vector k = at_rest(vector_of(p), total);
        const double along = space_product(k, photon) / length_of(photon);
        const double pt = length_of(plus(k, -along / length_of(photon), photon)),
                     eta = asinh(along / fmax(pt, 1e-12));
        hardest = fmax(hardest, pt);
        enter(entries, ET_FLOW, eta, k.e / cosh(eta));
        if (h1 && space_product(vector_of(p), proton) <
                      cos(4.4 * degree) * length_of(vector_of(p)) * energy)
            enter(entries, x < 1e-3 ? H1_LOW_X : H1_HIGH_X, eta, k.e / cosh(eta));
    }
    enter(entries, BREIT_PT, hardest, 1);
    enter(entries, FLOW_EVENTS, 0, 1);
    if (h1)
        enter(entries, x < 1e-3 ? H1_LOW_X_EVENTS : H1_HIGH_X_EVENTS, 0, 1);
}

void collins_soper(vector first, vector second, double *cos_theta, double *phi) {
    const vector total = plus(first, 1, second);
    const vector along = {0, 0, total.z, total.e};
    const vector l = at_rest(at_rest(first, along), at_rest(total, along));
    *cos_theta = l.z / length_of(l);
    *phi = atan2(l.y * total.x - l.x * total.y, l.x * total.x + l.y * total.y);
}

static bool passes_atlas(int32_t id, vector p) {
    return id % 2 != 0 && pt_of(p) > 20 && fabs(p.z) < sinh(2.4) * pt_of(p);
}

/* The lepton with the photons that lie within Delta R = 0.1 of it. */
static vector dressed(const mecs_particle *lepton, const mecs_particle *all, size_t count) {
    const vector bare = vector_of(lepton);
    vector sum = bare;
    for (const mecs_particle *p = all; p < all + count && lepton->id % 2 != 0; p++) {
        const vector k = vector_of(p);
        if (is_final_photon(p) &&
            hypot(asinh(k.z / pt_of(k)) - asinh(bare.z / pt_of(bare)),
                  atan2(k.x * bare.y - k.y * bare.x, k.x * bare.x + k.y * bare.y)) < 0.1)
            sum = plus(sum, 1, k);
    }
    return sum;
}

static bool is_light_parton(const mecs_particle *p) {
    return p->id == 21 || (p->id >= -5 && p->id <= 5);
}

/* Whether it goes out of the production, and not out of a decay. A parton with status 2 only
 * documents a diagram. */
static bool is_produced(const mecs_particle *all, const mecs_particle *p) {
    const mecs_particle *mother = p->mothers[0] > 0 ? &all[p->mothers[0] - 1] : NULL;
    return (p->status == MECS_FINAL || (p->status == MECS_RESONANCE && !is_light_parton(p))) &&
           (mother == NULL || mother->status != MECS_RESONANCE || is_light_parton(mother));
}

/* The boson is a pair of dressed leptons, or else all that was produced without colour. There is
 * none beside a heavy coloured particle, such as a top. */
static void observe_boson(const mecs_particle *all, size_t count, buffer *entries) {
    const mecs_particle *leptons[2] = {NULL, NULL};
    vector boson = {0, 0, 0, 0}, pair[2];
    size_t produced = 0, seen = 0;
    for (const mecs_particle *p = all; p < all + count; p++) {
        const bool is_coloured = p->colour[0] != 0 || p->colour[1] != 0,
                   is_own = is_produced(all, p);
        if (is_own && is_coloured && !is_light_parton(p))
            return;
        if (is_own && !is_coloured) {
            boson = plus(boson, 1, vector_of(p));
            produced++;
        }
        seen += p->status == MECS_FINAL && !is_final_photon(p) && !(is_own && is_coloured);
        if (p->status == MECS_FINAL && is_lepton(p->id))
            leptons[p->id < 0] = p;
    }
    if (produced == 0)
        return;
    const bool is_pair = seen == 2 && leptons[0] != NULL && leptons[1] != NULL;
    for (int i = 0; i < 2 && is_pair; i++)
        pair[i] = dressed(leptons[i], all, count);
    boson = is_pair ? plus(pair[0], 1, pair[1]) : boson;
    enter(entries, BOSON_PT, pt_of(boson), 1);
    enter(entries, BOSON_RAPIDITY, atanh(boson.z / boson.e), 1);
    if (!is_pair)
        return;
    double cos_theta = 0, phi = 0;
    collins_soper(pair[0], pair[1], &cos_theta, &phi);
    enter(entries, LEPTON_COS_THETA, boson.z < 0 ? -cos_theta : cos_theta, 1);
    enter(entries, LEPTON_PHI, fabs(phi) / degree, 1);
    if (passes_atlas(leptons[0]->id, pair[0]) && passes_atlas(leptons[1]->id, pair[1]) &&
        fabs(sqrt(product(boson, boson)) - 91) < 25)
        enter(entries, ATLAS_Z_PT, pt_of(boson), 1);
}

/* The Born system is what the hard process made. Its light partons have become the hardest jets. */
static void observe_production(const mecs_event *hard, const mecs_particle *all, size_t count,
                               buffer *entries, buffer *scratch) {
    const double radius = 0.4;
    vector born = {0, 0, 0, 0};
    size_t given = 0, born_jets = 0;
    const mecs_particle *before = hard != NULL ? mecs_event_particles(hard, &given) : NULL;
    for (size_t i = 0; i < given; i++)
        born_jets += is_light_parton(&before[i]) && is_produced(before, &before[i]);
    scratch->count = 0;
    for (const mecs_particle *p = all; p < all + count; p++)
        if (is_produced(all, p) && is_light_parton(p))
            append(scratch, &(jet){.p = vector_of(p)}, sizeof(jet));
        else if (is_produced(all, p) && p->mothers[0] > 0) /* a beam's remnant has no mother */
            born = plus(born, 1, vector_of(p));
    jet *jets = (jet *)(void *)scratch->at;
    const size_t found = anti_kt(jets, scratch->count / sizeof *jets, radius);
    for (size_t i = 0; i < born_jets && i < found; i++)
        born = plus(born, 1, jets[i].p);
    enter(entries, BORN_PT, pt_of(born), 1);
    enter(entries, JET_PT, found > 0 ? pt_of(jets->p) : 0, 1);
}

void observe(const mecs_event *hard, const mecs_event *event, buffer *entries, buffer *scratch) {
    size_t count = 0, partons = 0;
    const mecs_particle *all = mecs_event_particles(event, &count);
    const mecs_event_info *info = mecs_event_about(event);
    const collision kind = collision_of(info->beam_id);
    if (kind == LEPTONS)
        observe_shapes(all, count, entries, scratch);
    else if (kind == LEPTON_HADRON)
        observe_scattering(info, all, count, entries);
    else
        observe_boson(all, count, entries);
    if (kind == HADRONS)
        observe_production(hard, all, count, entries, scratch);
    for (size_t i = 0; i < count; i++)
        partons += is_final_parton(&all[i]);
    enter(entries, MULTIPLICITY, (double)partons, 1);
    enter(entries, HARDEST_PT, info->hardest_pt, 1);
    enter(entries, EVENTS, 0, 1);
}
