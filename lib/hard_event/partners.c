/* Partners within a system: the two ends of each colour line, and opposite charges. */
#include "hard_event/hard_event.h"

uint32_t mecs_furthest_parton(const hard_system *system, uint32_t from) {
    const parton *all = system->partons;
    uint32_t best = NONE;
    for (uint32_t j = system->incoming; j < system->count; j++)
        if (j != from &&
            (best == NONE || dot(all[from].p, all[j].p) > dot(all[from].p, all[best].p)))
            best = j;
    return best;
}

/* An incoming parton counts as its outgoing antiparticle. The nearest is that of the least p.p'. */
uint32_t mecs_charge_partner(const hard_system *system, uint32_t from) {
    const parton *all = system->partons;
    uint32_t best = THE_REST;
    bool is_antiparticle = false;
    for (uint32_t j = 0; j < system->count; j++) {
        const int32_t id = j < system->incoming ? antiparticle(all[j].id) : all[j].id;
        if (charge_thirds(id) * charge_thirds(all[from].id) >= 0)
            continue;
        const bool anti = id == -all[from].id;
        if (best == THE_REST || anti > is_antiparticle ||
            (anti == is_antiparticle &&
             dot(all[from].p, all[j].p) < dot(all[from].p, all[best].p))) {
            best = j;
            is_antiparticle = anti;
        }
    }
    return best;
}

/* Three colours that meet in a junction leave three more of one kind of end than of the other. */
static bool has_junction(const hard_system *system) {
    int excess = (system->source_tags[0] != 0) - (system->source_tags[1] != 0);
    for (uint32_t i = 0; i < system->count; i++)
        excess += (system->partons[i].colour[0] != 0) - (system->partons[i].colour[1] != 0);
    return excess != 0 && excess % 3 == 0;
}

INLINE mecs_status pair_up(const hard_system *system, parton *all, uint32_t i, int side,
                           mecs_error *error) {
    const int32_t tag = all[i].colour[side];
    uint32_t ends = 0, starts = 0, partner = THE_SOURCE;
    for (uint32_t k = 0; k < system->count; k++) {
        partner = all[k].colour[1 - side] == tag ? k : partner;
        ends += all[k].colour[1 - side] == tag;
        starts += all[k].colour[side] == tag;
    }
    ends += system->source_tags[1 - side] == tag;
    if (ends == 0 && has_junction(system))
        return FAIL(error, MECS_ERROR_UNSUPPORTED,
                    "the colour of particle %d ends in a junction, as where baryon number changes: "
                    "junctions are not showered",
                    all[i].particle + 1);
    if (ends != 1 || starts != 1)
        return FAIL(error, MECS_ERROR_EVENT,
                    "the colour tag %d of particle %d does not join exactly two particles of one "
                    "production or decay",
                    tag, all[i].particle + 1);
    all[i].partner[side] = partner;
    return MECS_OK;
}

mecs_status mecs_find_partners(const hard_system *system, parton *partons, mecs_error *error) {
    for (uint32_t i = 0; i < system->count; i++) {
        const colour_kind colour = colour_of_tags(partons[i].colour);
        partons[i].partner[0] = colour == SINGLET ? THE_REST : NONE;
        partons[i].partner[1] = NONE;
        if (colour != SINGLET)
            TRY(pair_up(system, partons, i, colour == ANTITRIPLET, error));
        if (colour == OCTET)
            TRY(pair_up(system, partons, i, 1, error));
    }
    for (int side = 0; side < 2; side++) {
        const int32_t tag = system->source_tags[side];
        bool passed_on = tag == 0;
        for (uint32_t i = 0; i < system->count && !passed_on; i++)
            passed_on = partons[i].colour[1 - side] == tag;
        if (!passed_on)
            return FAIL(error, MECS_ERROR_EVENT,
                        "the colour tag %d of particle %d is on none of its daughters", tag,
                        system->source + 1);
    }
    return MECS_OK;
}
