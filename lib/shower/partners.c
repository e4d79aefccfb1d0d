/* Colour partners, the scales at which members start, and which Born process they are. */
#include "event/record.h"
#include "shower/born_class.h"
#include "shower/correct.h"
#include "shower/steps.h"

/* q~^2 for two outgoing partners of joint mass W, such that their cones meet in the soft limit. */
static double outgoing_start(double w2, double own2, double other2) {
    return (w2 + own2 - other2 + root(kallen(w2, own2, other2))) / 2;
}

/* What takes the recoil where there is no outgoing partner: the member furthest away. */
static uint32_t furthest(const subsystem *system, const member *all, uint32_t from) {
    uint32_t best = NONE;
    for (uint32_t j = system->incoming; j < system->count; j++)
        if (j != from &&
            (best == NONE || dot(all[from].p, all[j].p) > dot(all[from].p, all[best].p)))
            best = j;
    return best;
}

INLINE mecs_status pair_up(const mecs_shower *s, const subsystem *system, const member *source,
                           uint32_t i, int side) {
    member *all = members_of(s, system), *m = &all[i];
    const int32_t tag = m->colour[side];
    uint32_t found = 0, twins = 0, j = NONE;
    for (uint32_t k = 0; k < system->count; k++) {
        j = all[k].colour[1 - side] == tag ? k : j;
        found += all[k].colour[1 - side] == tag;
        twins += all[k].colour[side] == tag;
    }
    found += source != NULL && source->colour[1 - side] == tag;
    const member *other = j != NONE ? &all[j] : source;
    if (found != 1 || twins != 1 || other == NULL)
        return FAIL(s->error, MECS_ERROR_EVENT,
                    "the colour tag %d of particle %d does not join exactly two particles of one "
                    "production or decay",
                    tag, m->particle + 1);
    const double twice_dot = larger(2 * dot(m->p, other->p), 0);
    const bool outgoing = i >= system->incoming && j != NONE && j >= system->incoming;
    m->start[side] =
        outgoing ? outgoing_start(twice_dot + m->mass2 + other->mass2, m->mass2, other->mass2)
                 : twice_dot;
    m->partner[side] = j != NONE ? j : furthest(system, all, i);
    return MECS_OK;
}

mecs_status mecs_find_partners(mecs_shower *s, subsystem *system, const member *source) {
    member *all = members_of(s, system);
    bool radiates = false;
    for (uint32_t i = 0; i < system->count; i++) {
        member *m = &all[i];
        m->start[0] = m->start[1] = 0;
        m->partner[0] = m->partner[1] = NONE;
        const int first_side = m->colour[0] == 0;
        if (m->colour[first_side] != 0)
            TRY(pair_up(s, system, source, i, first_side));
        if (colour_of_tags(m->colour) == OCTET)
            TRY(pair_up(s, system, source, i, 1));
        if (colour_of_tags(m->colour) == SINGLET && m->species->count[TIMELIKE] > 0) {
            const double w2 = square(system->mass); /* a colourless radiator faces all the rest */
            m->start[0] =
                outgoing_start(w2, m->mass2, larger(w2 - 2 * system->mass * m->p.e + m->mass2, 0));
            m->partner[0] = furthest(system, all, i);
        }
        radiates |= m->species->count[TIMELIKE] > 0;
    }
    for (int side = 0; side < 2 && source != NULL; side++) {
        bool passed_on = source->colour[side] == 0;
        for (uint32_t i = 0; i < system->count; i++)
            passed_on |= all[i].colour[1 - side] == source->colour[side];
        if (!passed_on)
            return FAIL(s->error, MECS_ERROR_EVENT,
                        "the colour tag %d of particle %d is on none of its daughters",
                        source->colour[side], source->particle + 1);
    }
    system->stage = system->incoming > 0 || (radiates && system->count > 1) ? BORN : AT_REST;
    return MECS_OK;
}

/* Sets the Born configuration, and returns false if the members have no topology of process.h. */
static bool describe_born(const mecs_shower *s, subsystem *system, mecs_topology *topology) {
    const member *m = members_of(s, system);
    const slot *event = &s->slots[system->slot];
    mecs_born *born = &system->born;
    *topology = (mecs_topology)system->incoming;
    if (system->count != (system->incoming == 2 ? 3 : 2) || m[0].species->colour == SINGLET ||
        m[1].species->colour == SINGLET)
        return false;
    *born = (mecs_born){.event = event->hard, .q2 = square(system->mass), .id = {m[0].id, m[1].id}};
    if (*topology == MECS_ANNIHILATION)
        return m[2].species->colour == SINGLET;
    if (*topology == MECS_DECAY) {
        born->mass2 = (m[0].mass2 + m[1].mass2) / (2 * born->q2);
        return fabs(m[0].mass2 - m[1].mass2) <= 1e-4 * born->q2 * (1 - 4 * born->mass2) &&
               born->mass2 < 0.25 - 1e-9;
    }
    const mecs_particle *lepton =
        &event->hard->particles.at[event->incoming[event->incoming[0] == m[0].particle]];
    const subsystem *spectators = system - 1;
    const vec4 l = seen_from(&system->base, vec4_of(lepton->p));
    born->q2 = -system->q_plus * system->q_minus;
    born->inelasticity = smaller(system->q_minus / (l.e - l.z), 1);
    return is_lepton(lepton->id) && spectators->count == 1 &&
           is_lepton(members_of(s, spectators)->id) && born->q2 > 1e-6;
}

mecs_status mecs_recognise(mecs_shower *s, subsystem *system, int32_t source_id) {
    const mecs_model *model = s->model;
    mecs_born *born = &system->born;
    mecs_topology topology = MECS_DECAY;
    if (s->slots[system->slot].hard->info.has_emission != 0 || !describe_born(s, system, &topology))
        return MECS_OK;
    born->source = source_id;
    for (size_t i = 0; i < model->process_count && system->process == NULL; i++) {
        const mecs_process *process = &model->processes[i];
        int32_t recognised = 0;
        if (process->topology != topology)
            continue;
        born->enhancement = 1;
        memset(born->parameters, 0, sizeof born->parameters);
        TRY(callback_status(process->recognise(process->user, born, &recognised), "recognise",
                            s->error));
        system->process = recognised != 0 ? process : NULL;
    }
    if (system->process == NULL)
        return MECS_OK;
    if (!(born->enhancement > 0 && isfinite(born->enhancement)))
        return FAIL(s->error, MECS_ERROR_CALLBACK,
                    "the recognise callback set the enhancement %g, which must be positive",
                    born->enhancement);
    /* The shower must fill exactly its part of the plane, whatever scale the event names. */
    system->limit2 = HUGE_VAL;
    system->log_q2 = system->incoming > 0 ? fast_log(born->q2) : 0;
    for (uint32_t line = 0; line < 2 && system->incoming > 0; line++) {
        member *m = &members_of(s, system)[line];
        for (int side = 0; side < 2; side++)
            m->start[side] = m->colour[side] != 0 ? born->q2 : 0;
        m->rise = line < system->incoming ? mecs_density_rise(model, system, m, m->id) : 1;
    }
    return mecs_classify_born(s, system);
}
