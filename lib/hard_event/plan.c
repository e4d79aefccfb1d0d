/* Divides a hard event into systems: the production, and each decay of a resonance or a cluster. */
#include "hard_event/plan.h"

#include "hard_event/balance.h"
#include "hard_event/clusters.h"

/* One event, as it is being split. */
typedef struct splitting {
    hard_batch *batch;
    hard_event *event;
    grouping groups;
    mecs_error *error;
} splitting;

/* A place of -1 adds a cluster. The two tags of an incoming particle are `crossed`. */
static void add_parton(splitting *s, hard_system *system, int32_t place, bool crossed) {
    parton *made = &s->batch->partons.at[s->batch->partons.count++];
    system->count++;
    *made = (parton){.particle = place};
    if (place < 0)
        return;
    const mecs_particle *given = &s->groups.all[place];
    made->id = given->id;
    made->colour[0] = given->colour[crossed];
    made->colour[1] = given->colour[!crossed];
}

static void add_incoming(splitting *s, hard_system *system, int which) {
    add_parton(s, system, s->event->incoming[which], true);
    system->incoming++;
}

/* A group's clusters come first. */
static void add_outgoing(splitting *s, hard_system *system, int32_t group) {
    const grouping *g = &s->groups;
    for (int32_t k = 0; k < g->cluster_count; k++)
        if (g->clusters[k].owner == group)
            add_parton(s, system, -1, false);
    for (int32_t i = 0; i < g->count; i++)
        if (g->owner[i] == group)
            add_parton(s, system, i, false);
}

/* A system with no partons yet. */
static hard_system *open_system(splitting *s) {
    hard_system *system = &s->batch->systems.at[s->batch->systems.count++];
    *system = (hard_system){.partons = s->batch->partons.at + s->batch->partons.count,
                            .source = -1,
                            .takes_scale = true};
    s->event->count++;
    return system;
}

static mecs_status add_decay(splitting *s, int32_t group, const hard_system *outer, parton *holder);

/* Adds the decays of a system's partons, each followed by its own. */
static mecs_status add_decays(splitting *s, const hard_system *system, int32_t group) {
    parton *partons = partons_of(s->batch, system);
    int32_t next_cluster = 0;
    for (parton *p = partons + system->incoming; p < partons + system->count; p++) {
        while (p->particle < 0 && s->groups.clusters[next_cluster].owner != group)
            next_cluster++;
        if (p->particle < 0)
            TRY(add_decay(s, FIRST_CLUSTER + next_cluster++, system, p));
        else if (s->groups.all[p->particle].status == MECS_RESONANCE)
            TRY(add_decay(s, p->particle, system, p));
    }
    return MECS_OK;
}

static void set_source(hard_system *system, const mecs_particle *all, int32_t source) {
    system->source = source;
    system->source_id = all[source].id;
    system->source_tags[0] = all[source].colour[1];
    system->source_tags[1] = all[source].colour[0];
}

/* Fills a system that has its source and its incoming partons, and adds all that it holds. Where a
 * coloured particle decays to two, a coloured one comes first. */
static mecs_status fill_system(splitting *s, hard_system *system, int32_t group, const census *c) {
    if (system->incoming > 0 || (c->coloured > 0 && c->count > 2))
        system->may_be_scattered |= mecs_form_clusters(&s->groups, group, c, system->incoming > 0);
    add_outgoing(s, system, group);
    parton *partons = partons_of(s->batch, system);
    if (has_coloured_source(system) && system->count == 2 &&
        colour_of_tags(partons->colour) == SINGLET) {
        const parton colourless = partons[0];
        partons[0] = partons[1];
        partons[1] = colourless;
    }
    TRY(mecs_find_partners(system, partons, s->error));
    return add_decays(s, system, group);
}

static bool holds_gluon(const grouping *g, int32_t group) {
    for (int32_t i = 0; i < g->count; i++)
        if (g->owner[i] == group && g->all[i].id == GLUON)
            return true;
    return false;
}

/* The event's scale is the production's. It passes to
 * - a cluster, unless that is a pair of partons from the collision of others, and so a decay;
 * - a resonance that is all that colourless particles made;
 * - a decay that lists the emission of a matched sample. */
static bool takes_scale(const splitting *s, int32_t group, const hard_system *outer,
                        const census *c) {
    if (s->event->record->info.has_emission != 0 && c->count > 2 && holds_gluon(&s->groups, group))
        return true;
    if (group < FIRST_CLUSTER)
        return outer->takes_scale && outer->count == 1 && !outer->is_spectator;
    const hard_system *production = &s->batch->systems.at[s->event->first];
    return outer->takes_scale &&
           (c->coloured != 2 || s->groups.clusters[group - FIRST_CLUSTER].may_be_scattered ||
            (production->incoming == 0 && !production->is_spectator));
}

static mecs_status add_decay(splitting *s, int32_t group, const hard_system *outer,
                             parton *holder) {
    const census c = take_census(&s->groups, group);
    hard_system *system = open_system(s);
    if (group < FIRST_CLUSTER)
        set_source(system, s->groups.all, group);
    else
        system->may_be_scattered = s->groups.clusters[group - FIRST_CLUSTER].may_be_scattered;
    system->is_decay = true;
    system->takes_scale = takes_scale(s, group, outer, &c);
    holder->decay = (uint32_t)(system - outer);
    return fill_system(s, system, group, &c);
}

/* One parton comes in. Colourless products are spectators, so that q is kept. */
static mecs_status add_scattering(splitting *s, int which) {
    mecs_move_colourless(&s->groups, PRODUCTION, SPECTATORS);
    const census c = take_census(&s->groups, PRODUCTION);
    if (c.count == 0)
        return FAIL(s->error, MECS_ERROR_EVENT, "the colour of the incoming parton goes nowhere");
    hard_system *spectators = open_system(s);
    spectators->is_spectator = true;
    add_outgoing(s, spectators, SPECTATORS);
    hard_system *system = open_system(s);
    add_incoming(s, system, which);
    TRY(fill_system(s, system, PRODUCTION, &c));
    return add_decays(s, spectators, SPECTATORS);
}

/* Two partons come in, or one. Or else colourless particles collide, one particle decays, or none
 * comes in at all. */
static mecs_status add_production(splitting *s) {
    const int32_t *in = s->event->incoming;
    const bool is_parton_in[2] = {in[1] >= 0 && is_coloured(&s->groups.all[in[0]]),
                                  in[1] >= 0 && is_coloured(&s->groups.all[in[1]])};
    if (is_parton_in[0] != is_parton_in[1])
        return add_scattering(s, is_parton_in[1]);
    const census c = take_census(&s->groups, PRODUCTION);
    hard_system *system = open_system(s);
    for (int k = 0; k < 2 && is_parton_in[k]; k++)
        add_incoming(s, system, k);
    if (in[0] >= 0 && in[1] < 0)
        set_source(system, s->groups.all, in[0]);
    return fill_system(s, system, PRODUCTION, &c);
}

/* Intact beam particles, and photons that the beams have radiated, may be listed beside the
 * process. They are colourless, and do not come from what comes in. They are looked for only if the
 * event does not balance with them. */
static mecs_status find_remnants(grouping *g, bool *found, mecs_error *error) {
    const vec4 listed = take_census(g, PRODUCTION).total, in = total_coming_in(g->event, listed);
    *found = !is_balanced(in, listed);
    for (int32_t i = 0; i < g->count && *found; i++) {
        const int32_t mother = g->all[i].mothers[0];
        if (g->owner[i] == PRODUCTION && g->all[i].status == MECS_FINAL &&
            !is_coloured(&g->all[i]) &&
            (mother == 0 || (g->all[mother - 1].status != MECS_INCOMING &&
                             g->all[mother - 1].status != MECS_RESONANCE)))
            g->owner[i] = REMNANTS;
    }
    const census c = take_census(g, PRODUCTION);
    return c.count > 0 && is_balanced(in, c.total) ? MECS_OK : check_balance(in, listed, -1, error);
}

mecs_status mecs_plan_event(hard_batch *batch, hard_event *event, planning how, bool scatters,
                            mecs_error *error) {
    const grouping groups = {.event = event,
                             .all = event->record->particles.at,
                             .owner = batch->owners.at,
                             .clusters = batch->clusters.at,
                             .count = (int32_t)event->record->particles.count,
                             .scatters = scatters,
                             .is_regular = how == AS_REGULAR};
    splitting s = {batch, event, groups, error};
    bool has_remnants = false;
    event->count = 0;
    TRY(mecs_inspect_event(event, batch->owners.at, error));
    if (how == BY_MOMENTA)
        TRY(find_remnants(&s.groups, &has_remnants, error));
    TRY(add_production(&s));
    if (has_remnants) {
        hard_system *remnants = open_system(&s);
        remnants->is_remnant = true;
        add_outgoing(&s, remnants, REMNANTS);
    }
    return MECS_OK;
}
