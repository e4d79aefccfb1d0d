#include "hard_event/inspect.h"

enum {
    FIRST_TAG = 501,         /* the custom of Les Houches files */
    LARGEST_TAG = 1000000000 /* leaves room in 32 bits for the tags of any shower */
};
static const double largest_component = 1e12;

static bool has_sane_momentum(const mecs_particle *p) {
    const vec4 v = vec4_of(p->p);
    /* Real files have soft gluons of negative energy, which the repair turns positive. */
    return dot3(v, v) + v.e * v.e + p->mass * p->mass < square(largest_component) &&
           (v.e > 0 || (v.e < 0 && v.e > -1 && p->id == GLUON && p->status == MECS_FINAL));
}

static bool has_suitable_tags(const mecs_particle *p) {
    const colour_kind kind = colour_of_tags(p->colour);
    return (kind == colour_of_code(p->id) || !is_standard(p->id)) &&
           (p->colour[0] != p->colour[1] || kind == SINGLET);
}

INLINE mecs_status check_momentum(const mecs_particle *p, size_t i, mecs_error *error) {
    if (!has_sane_momentum(p))
        return FAIL(error, MECS_ERROR_EVENT,
                    "particle %zu has the momentum (%g, %g, %g, %g) and the mass %g: all must be "
                    "below 1e12, and the energy positive",
                    i + 1, p->p[0], p->p[1], p->p[2], p->p[3], p->mass);
    if (p->status != MECS_RESONANCE && !is_near_shell(p) && !is_spacelike_boson(p))
        return FAIL(error, MECS_ERROR_EVENT,
                    "particle %zu has the energy %g, where its momentum and mass give %g; the "
                    "tolerance is %g GeV",
                    i + 1, p->p[3], repaired(p).e, tolerance_at(p->p[3]));
    return MECS_OK;
}

static mecs_status check_tags(const mecs_particle *p, size_t i, mecs_error *error) {
    if (p->colour[0] < 0 || p->colour[1] < 0)
        return FAIL(error, MECS_ERROR_UNSUPPORTED,
                    "particle %zu has a negative colour tag: sextets are not showered", i + 1);
    if (!has_suitable_tags(p))
        return FAIL(error, MECS_ERROR_EVENT,
                    "particle %zu has the colour tags %d and %d, which do not suit its code %d",
                    i + 1, p->colour[0], p->colour[1], p->id);
    return MECS_OK;
}

/* A light parton or a spacelike line with status 2 only documents a diagram. */
static bool keeps_its_mass(const mecs_particle *p) {
    return p->status == MECS_RESONANCE && !is_parton(p->id) && p->p[3] > 0 &&
           mass2_of_particle(p) > least_mass_share * square(p->p[3]);
}

/* Whether its momentum and its tags are used, and so must be checked. */
INLINE bool takes_part(const mecs_particle *p) {
    return p->status == MECS_INCOMING || p->status == MECS_FINAL || keeps_its_mass(p);
}

mecs_status mecs_check_momenta(const mecs_event *record, uint64_t *lines, mecs_error *error) {
    *lines = 0;
    for (size_t i = 0; i < record->particles.count; i++) {
        const mecs_particle *p = &record->particles.at[i];
        if (takes_part(p))
            TRY(check_momentum(p, i, error));
        else if (p->status == MECS_RESONANCE)
            *lines |= (uint64_t)1 << i % 64;
    }
    return MECS_OK;
}

/* Walks up from a final particle, and so gives an owner to each resonance that holds one. */
static mecs_status find_owners(const mecs_particle *all, size_t count, size_t from, int32_t *owner,
                               mecs_error *error) {
    size_t held = from, at = from;
    for (size_t steps = 0; steps <= count; steps++) {
        const int32_t mother = all[at].mothers[0] - 1;
        if (mother < 0 || all[mother].status != MECS_RESONANCE) {
            owner[held] = PRODUCTION;
            return MECS_OK;
        }
        at = (size_t)mother;
        if (keeps_its_mass(&all[at])) {
            owner[held] = mother;
            held = at;
        }
    }
    return FAIL(error, MECS_ERROR_EVENT, "the mothers of particle %zu form a loop", from + 1);
}

mecs_status mecs_inspect_event(hard_event *event, int32_t *owner, mecs_error *error) {
    const mecs_particle *all = event->record->particles.at;
    const size_t count = event->record->particles.count;
    int32_t last_tag = FIRST_TAG - 1;
    event->incoming[0] = event->incoming[1] = -1;
    size_t incoming = 0, finals = 0, resonances = 0;
    for (size_t i = 0; i < count; i++) {
        const mecs_particle *p = &all[i];
        owner[i] = p->status == MECS_FINAL ? PRODUCTION : NOBODY;
        if (p->status != MECS_INCOMING && p->status != MECS_FINAL && p->status != MECS_RESONANCE)
            continue;
        if ((uint32_t)p->mothers[0] > count)
            return FAIL(error, MECS_ERROR_EVENT,
                        "particle %zu has the mother %d, but there are %zu particles", i + 1,
                        p->mothers[0], count);
        if (takes_part(p))
            TRY(check_tags(p, i, error));
        for (int k = 0; k < 2; k++)
            last_tag = p->colour[k] > last_tag ? p->colour[k] : last_tag;
        if (p->status == MECS_INCOMING && incoming++ < 2)
            event->incoming[incoming - 1] = (int32_t)i;
        finals += p->status == MECS_FINAL;
        resonances += p->status == MECS_RESONANCE;
    }
    event->last_tag = last_tag;
    if (last_tag > LARGEST_TAG)
        return FAIL(error, MECS_ERROR_LIMIT, "the colour tag %d is above the limit of %d", last_tag,
                    LARGEST_TAG);
    if (incoming > 2 || finals == 0)
        return FAIL(
            error, MECS_ERROR_EVENT,
            "there are %zu incoming and %zu final particles, but must be at most 2 and at least 1",
            incoming, finals);
    for (size_t i = 0; i < count && resonances > 0; i++)
        if (all[i].status == MECS_FINAL)
            TRY(find_owners(all, count, i, owner, error));
    return MECS_OK;
}
