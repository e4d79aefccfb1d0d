/* Divides a hard event into systems: the production, and each decay of a resonance or a cluster. */
#include "hard_event/balance.h"
#include "hard_event/beams.h"
#include "hard_event/clusters.h"

#include <stdlib.h>

/* One event, as it is being split. The batch has room for all that it can give. */
typedef struct splitting {
    hard_batch *batch;
    hard_event *event;
    grouping groups;
    const double *quark_masses;
    mecs_error *error;
} splitting;

/* `crossed` is for an incoming particle, whose two tags change places. */
INLINE parton *set_parton(parton *made, const mecs_particle *all, int32_t i, vec4 p, double mass2,
                          bool crossed) {
    made->p = p;
    made->mass2 = mass2;
    made->decay = 0;
    made->particle = i;
    made->id = all[i].id;
    made->colour[0] = all[i].colour[crossed];
    made->colour[1] = all[i].colour[!crossed];
    made->limit2 = 0;
    made->beam = 0;
    made->from_target = false;
    return made;
}

INLINE parton *next_parton(hard_batch *batch, hard_system *system) {
    system->count++;
    return &batch->partons.at[batch->partons.count++];
}

/* The batch's own, writable view of a system's partons. */
INLINE parton *partons_of(hard_batch *batch, const hard_system *system) {
    return batch->partons.at + (system->partons - batch->partons.at);
}

/* A system with no frame and no partons yet. */
INLINE hard_system *open_system(splitting *s) {
    hard_system *system = &s->batch->systems.at[s->batch->systems.count++];
    system->partons = s->batch->partons.at + s->batch->partons.count;
    system->incoming = system->count = 0;
    system->source = -1;
    system->source_id = system->source_tags[0] = system->source_tags[1] = 0;
    system->takes_scale = true;
    system->is_remnant = false;
    system->limit2 = 0;
    system->may_be_scattered = system->is_decay = system->is_spectator = false;
    s->event->count++;
    return system;
}

/* Files for some showers give a gluon, a d, a u or an s a nominal mass, which is no physical one.
 */
INLINE double mass2_of_outgoing(const mecs_particle *p) {
    const double heaviest_nominal = 1;
    return p->id == GLUON || (p->id > -CHARM && p->id < CHARM && p->mass < heaviest_nominal)
               ? 0
               : mass2_of_particle(p);
}

/* A group's clusters come first. */
INLINE void add_outgoing(splitting *s, hard_system *system, int32_t group) {
    const grouping *g = &s->groups;
    for (int32_t k = 0; k < g->cluster_count; k++)
        if (g->clusters[k].owner == group)
            *next_parton(s->batch, system) =
                (parton){.p = seen_from(&system->frame, g->clusters[k].p),
                         .mass2 = dot(g->clusters[k].p, g->clusters[k].p),
                         .particle = -1};
    for (int32_t i = 0; i < g->count; i++)
        if (g->owner[i] == group)
            set_parton(next_parton(s->batch, system), g->all, i,
                       seen_from(&system->frame, vec4_of(g->all[i].p)),
                       mass2_of_outgoing(&g->all[i]), false);
}

/* The m^2 that a parton is to have. A file's rounding leaves a massless quark far below a tenth of
 * its mass, and a running mass is far above. */
INLINE double physical_mass2(const parton *p, const double *quark_masses) {
    const double least_share = 0.1;
    const int32_t flavour = abs(p->id);
    return (flavour == CHARM || flavour == BOTTOM) &&
                   p->mass2 < square(least_share * quark_masses[flavour - CHARM])
               ? square(quark_masses[flavour - CHARM])
               : p->mass2;
}

/* Gives each massless c and b its mass, if all then fit into `room`. */
static void give_masses(parton *out, uint32_t count, const double *quark_masses, double room) {
    bool any = false;
    for (uint32_t i = 0; i < count; i++)
        any |= physical_mass2(&out[i], quark_masses) != out[i].mass2;
    for (uint32_t i = 0; i < count && any; i++)
        room -= sqrt(physical_mass2(&out[i], quark_masses));
    for (uint32_t i = 0; i < count && any && room > 0; i++)
        out[i].mass2 = physical_mass2(&out[i], quark_masses);
}

/* `light_cone_part` is twice its energy in the system's frame. */
static mecs_status add_incoming(splitting *s, hard_system *system, int which,
                                double light_cone_part) {
    const double energy = light_cone_part / 2;
    parton *in =
        set_parton(next_parton(s->batch, system), s->groups.all, s->event->incoming[which],
                   (vec4){0, 0, system->incoming == 0 ? energy : -energy, energy}, 0, true);
    TRY(mecs_take_from_beam(s->event, which, system, in, s->error));
    system->incoming++;
    return MECS_OK;
}

static mecs_status add_decay(splitting *s, int32_t group, const hard_system *outer, parton *holder);

/* Adds the decays of a system's partons, each followed by its own. */
INLINE mecs_status add_decays(splitting *s, const hard_system *system, int32_t group) {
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

/* Gives the partons the scales that the event has for them. One that has none takes the largest. */
static void take_own_scales(const mecs_event *record, hard_system *system, parton *partons) {
    for (parton *p = partons; p < partons + system->count; p++) {
        p->limit2 = p->particle >= 0 ? square(record->scales.at[p->particle]) : 0;
        system->limit2 = larger(p->limit2, system->limit2);
    }
}

/* A cluster's scale is that of the system around it too. */
static void pass_scale_outward(hard_system *system, const parton *partons) {
    for (const parton *p = partons + system->incoming; p < partons + system->count; p++)
        if (p->particle < 0)
            system->limit2 = larger((system + p->decay)->limit2, system->limit2);
}

/* Fills a system that has its frame, its source and its incoming partons, and adds all that it
 * holds. Where a coloured particle decays to two, a coloured one comes first. */
static mecs_status fill_system(splitting *s, hard_system *system, int32_t group, const census *c) {
    if (system->incoming > 0 || (c->coloured > 0 && c->count > 2))
        system->may_be_scattered |= mecs_form_clusters(&s->groups, group, c, system->incoming > 0);
    add_outgoing(s, system, group);
    parton *partons = partons_of(s->batch, system), *out = partons + system->incoming;
    const uint32_t outgoing = system->count - system->incoming;
    const bool is_struck = system->incoming == 1 && outgoing == 1; /* its beam makes room */
    if (has_coloured_source(system) && outgoing == 2 && colour_of_tags(out->colour) == SINGLET) {
        const parton colourless = out[0];
        out[0] = out[1];
        out[1] = colourless;
    }
    if (s->quark_masses != NULL)
        give_masses(out, outgoing, s->quark_masses, is_struck ? HUGE_VAL : system->mass);
    if (!is_struck)
        TRY(mecs_repair_partons(out, outgoing, system->mass, s->error));
    TRY(mecs_find_partners(system, partons, s->error));
    TRY(add_decays(s, system, group));
    if (s->event->record->scales.count > 0) {
        take_own_scales(s->event->record, system, partons);
        pass_scale_outward(system, partons);
    }
    return MECS_OK;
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

/* Its frame is reached from the outer one by a pure boost. */
static mecs_status add_decay(splitting *s, int32_t group, const hard_system *outer,
                             parton *holder) {
    const census c = take_census(&s->groups, group);
    TRY(check_mass(holder->mass2, s->error));
    hard_system *system = open_system(s);
    if (group < FIRST_CLUSTER) {
        TRY(check_balance(vec4_of(s->groups.all[group].p), c.total, group, s->error));
        set_source(system, s->groups.all, group);
    } else {
        system->may_be_scattered = s->groups.clusters[group - FIRST_CLUSTER].may_be_scattered;
    }
    system->mass = sqrt(holder->mass2);
    const lorentz boost = boost_to(holder->p, system->mass);
    compose(&system->frame, &outer->frame, &boost);
    system->is_decay = true;
    system->takes_scale = takes_scale(s, group, outer, &c);
    holder->decay = (uint32_t)(system - outer);
    return fill_system(s, system, group, &c);
}

/* Two partons come in. */
static mecs_status add_annihilation(splitting *s, const census *c, const vec4 in[2]) {
    hard_system *system = open_system(s);
    TRY(mecs_annihilation_frame(in, system, s->error));
    for (int k = 0; k < 2; k++)
        TRY(add_incoming(s, system, k, system->mass));
    return fill_system(s, system, PRODUCTION, c);
}

/* One parton comes in. Colourless products are spectators, so that q is kept. */
static mecs_status add_scattering(splitting *s, int which, const vec4 in[2]) {
    mecs_move_colourless(&s->groups, PRODUCTION, SPECTATORS);
    const census c = take_census(&s->groups, PRODUCTION);
    if (c.count == 0)
        return FAIL(s->error, MECS_ERROR_EVENT, "the colour of the incoming parton goes nowhere");
    hard_system *spectators = open_system(s);
    spectators->frame = identity();
    spectators->mass = 0;
    spectators->is_spectator = true;
    add_outgoing(s, spectators, SPECTATORS);
    vec4 q = repaired(&s->groups.all[s->event->incoming[1 - which]]);
    parton *kept = partons_of(s->batch, spectators);
    for (uint32_t i = 0; i < spectators->count; i++)
        q = difference(q, kept[i].p = on_shell(kept[i].p, kept[i].mass2));
    hard_system *system = open_system(s);
    double plus = 0;
    TRY(mecs_breit_frame(in[which], q, in[1 - which], c.count, system, &plus, s->error));
    TRY(add_incoming(s, system, which, plus));
    TRY(fill_system(s, system, PRODUCTION, &c));
    return add_decays(s, spectators, SPECTATORS);
}

/* Colourless particles collide, one particle decays, or none comes in at all. */
static mecs_status add_final_state(splitting *s, const census *c) {
    const int32_t *incoming = s->event->incoming;
    vec4 total = incoming[0] < 0 ? c->total : repaired(&s->groups.all[incoming[0]]);
    if (incoming[1] >= 0)
        total = sum(total, repaired(&s->groups.all[incoming[1]]));
    TRY(check_mass(dot(total, total), s->error));
    hard_system *system = open_system(s);
    system->mass = sqrt(dot(total, total));
    system->frame = boost_to(total, system->mass);
    if (incoming[0] >= 0 && incoming[1] < 0)
        set_source(system, s->groups.all, incoming[0]);
    return fill_system(s, system, PRODUCTION, c);
}

/* Intact beam particles, and photons that the beams have radiated, may be listed beside the
 * process. They are colourless, and do not come from what comes in. */
static void find_remnants(grouping *g) {
    for (int32_t i = 0; i < g->count; i++) {
        const int32_t mother = g->all[i].mothers[0];
        if (g->owner[i] == PRODUCTION && g->all[i].status == MECS_FINAL &&
            !is_coloured(&g->all[i]) &&
            (mother == 0 || (g->all[mother - 1].status != MECS_INCOMING &&
                             g->all[mother - 1].status != MECS_RESONANCE)))
            g->owner[i] = REMNANTS;
    }
}

static void add_remnants(splitting *s) {
    hard_system *system = open_system(s);
    system->frame = identity();
    system->mass = 0;
    system->is_remnant = true;
    add_outgoing(s, system, REMNANTS);
    parton *kept = partons_of(s->batch, system);
    for (uint32_t i = 0; i < system->count; i++)
        kept[i].p = on_shell(kept[i].p, kept[i].mass2);
}

static mecs_status split_event(hard_batch *batch, const mecs_event *record, split_rules rules,
                               mecs_error *error) {
    hard_event *event = &batch->events.at[batch->events.count++];
    *event = (hard_event){
        .record = record, .first = (uint32_t)batch->systems.count, .incoming = {-1, -1}};
    TRY(mecs_inspect_event(event, batch->owners.at, error));
    const grouping groups = {event,
                             record->particles.at,
                             batch->owners.at,
                             batch->clusters.at,
                             (int32_t)record->particles.count,
                             0,
                             rules.scatters};
    splitting s = {batch, event, groups, rules.quark_masses, error};
    census c = take_census(&s.groups, PRODUCTION);
    vec4 in[2] = {c.total, {0, 0, 0, 0}};
    bool is_parton_in[2] = {false, false};
    for (int k = 0; k < 2 && event->incoming[k] >= 0; k++) {
        in[k] = vec4_of(s.groups.all[event->incoming[k]].p);
        is_parton_in[k] = event->incoming[1] >= 0 && is_coloured(&s.groups.all[event->incoming[k]]);
    }
    const vec4 listed = c.total;
    const bool has_remnants = check_balance(sum(in[0], in[1]), listed, -1, NULL) != MECS_OK;
    if (has_remnants) {
        find_remnants(&s.groups);
        c = take_census(&s.groups, PRODUCTION);
        if (c.count == 0 || check_balance(sum(in[0], in[1]), c.total, -1, NULL) != MECS_OK)
            return check_balance(sum(in[0], in[1]), listed, -1, error);
    }
    TRY(!is_parton_in[0] && !is_parton_in[1] ? add_final_state(&s, &c)
        : is_parton_in[0] && is_parton_in[1] ? add_annihilation(&s, &c, in)
                                             : add_scattering(&s, is_parton_in[1], in));
    if (has_remnants)
        add_remnants(&s);
    return MECS_OK;
}

/* Makes all the room at once, so that systems can point at their partons. An event has at most
 * three systems beside its decays. A cluster is a parton and a decay. It joins two things or more,
 * so there are fewer clusters than final particles. */
static mecs_status reserve(hard_batch *batch, const mecs_allocator *allocator, size_t count,
                           const mecs_event *const *records, mecs_error *error) {
    size_t particles = 0, systems = 3 * count, longest = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t n = records[i]->particles.count;
        if (n > MOST_PARTICLES)
            return FAIL(error, MECS_ERROR_LIMIT, "%zu particles are more than the limit of %d", n,
                        MOST_PARTICLES);
        particles += n;
        systems += n;
        longest = n > longest ? n : longest;
    }
    TRY(RESERVE(allocator, batch->events, count, error));
    TRY(RESERVE(allocator, batch->owners, longest, error));
    TRY(RESERVE(allocator, batch->clusters, longest, error));
    TRY(RESERVE(allocator, batch->systems, systems, error));
    return RESERVE(allocator, batch->partons, 2 * particles, error);
}

mecs_status mecs_split_events(hard_batch *batch, const mecs_allocator *allocator, size_t count,
                              const mecs_event *const *records, split_rules rules,
                              mecs_error *error) {
    batch->events.count = batch->systems.count = batch->partons.count = 0;
    TRY(reserve(batch, allocator, count, records, error));
    for (size_t i = 0; i < count; i++)
        TRY(split_event(batch, records[i], rules, error));
    return MECS_OK;
}

void mecs_free_hard_batch(hard_batch *batch, const mecs_allocator *allocator) {
    mecs_release(allocator, batch->events.at);
    mecs_release(allocator, batch->systems.at);
    mecs_release(allocator, batch->partons.at);
    mecs_release(allocator, batch->owners.at);
    mecs_release(allocator, batch->clusters.at);
}
