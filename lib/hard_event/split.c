/* Divides a hard event into systems: the production, and each decay. Two or more colourless
 * particles beside coloured ones form a cluster, which decays to them. So they keep their joint
 * mass whether or not their boson is listed. */
#include "hard_event/balance.h"
#include "hard_event/beams.h"

/* A group is the particles with one owner. These owners are no particle's place. */
enum {
    SPECTATORS = MOST_PARTICLES,
    FIRST_CLUSTER
};
/* A cluster needs a rest frame: m^2 must be above this in GeV^2, and above this share of E^2. */
static const double least_cluster2 = 1e-10;

/* One event, as it is being split. The batch has room for all that it can give. */
typedef struct splitting {
    hard_batch *batch;
    hard_event *event;
    const mecs_particle *all;
    int32_t *owner;
    int32_t count, clusters;
    mecs_error *error;
} splitting;

typedef struct census {
    vec4 total, colourless;
    uint32_t count, colourless_count;
} census;

INLINE census take_census(const splitting *s, int32_t group) {
    census c = {0};
    for (int32_t i = 0; i < s->count; i++) {
        if (s->owner[i] != group)
            continue;
        const vec4 p = vec4_of(s->all[i].p);
        c.total = sum(c.total, p);
        c.count++;
        if (!is_coloured(&s->all[i])) {
            c.colourless = sum(c.colourless, p);
            c.colourless_count++;
        }
    }
    return c;
}

static void move_colourless(splitting *s, int32_t from, int32_t to) {
    for (int32_t i = 0; i < s->count; i++)
        if (s->owner[i] == from && !is_coloured(&s->all[i]))
            s->owner[i] = to;
}

/* `crossed` is for an incoming particle or a source, whose two tags change places. */
INLINE parton *set_parton(parton *made, const mecs_particle *all, int32_t i, vec4 p, double mass2,
                          bool crossed) {
    made->p = p;
    made->mass2 = mass2;
    made->decay = 0;
    made->particle = i;
    made->id = all[i].id;
    made->colour[0] = all[i].colour[crossed];
    made->colour[1] = all[i].colour[!crossed];
    made->conjugate = false;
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
    system->resonance = -1;
    system->source_id = 0;
    system->source_is_coloured = system->is_decay = system->is_spectator = false;
    s->event->count++;
    return system;
}

/* A gluon is massless, whatever nominal mass a file gives it. The repair keeps the total. */
INLINE void add_outgoing(splitting *s, hard_system *system, int32_t group) {
    for (int32_t i = 0; i < s->count; i++)
        if (s->owner[i] == group)
            set_parton(next_parton(s->batch, system), s->all, i,
                       seen_from(&system->frame, vec4_of(s->all[i].p)),
                       s->all[i].id == GLUON ? 0 : mass2_of_particle(&s->all[i]), false);
}

/* `light_cone_part` is twice its energy in the system's frame. */
static mecs_status add_incoming(splitting *s, hard_system *system, int which,
                                double light_cone_part) {
    const double energy = light_cone_part / 2;
    parton *in =
        set_parton(next_parton(s->batch, system), s->all, s->event->incoming[which],
                   (vec4){0, 0, system->incoming == 0 ? energy : -energy, energy}, 0, true);
    TRY(mecs_take_from_beam(s->event, which, system, in, s->error));
    system->incoming++;
    return MECS_OK;
}

static mecs_status add_decay(splitting *s, int32_t group, const hard_system *outer, parton *holder);

/* Adds the decays of a system's partons, each followed by its own. A cluster comes first. */
INLINE mecs_status add_decays(splitting *s, const hard_system *system, int32_t cluster) {
    parton *partons = partons_of(s->batch, system);
    for (uint32_t i = system->incoming; i < system->count; i++) {
        const int32_t particle = partons[i].particle;
        if (particle < 0 || s->all[particle].status == MECS_RESONANCE)
            TRY(add_decay(s, particle >= 0 ? particle : cluster, system, &partons[i]));
    }
    return MECS_OK;
}

/* Fills a system that has its frame and its incoming partons, and adds all that it holds. `source`
 * is the place of the particle that decays to it, or -1. */
static mecs_status fill_system(splitting *s, hard_system *system, int32_t group, const census *c,
                               int32_t source) {
    const double cluster2 = dot(c->colourless, c->colourless);
    const int32_t cluster = FIRST_CLUSTER + s->clusters;
    if (c->colourless_count > 1 && (c->colourless_count < c->count || system->incoming > 0) &&
        cluster2 > larger(least_cluster2 * square(c->colourless.e), least_cluster2)) {
        s->clusters++;
        move_colourless(s, group, cluster);
        *next_parton(s->batch, system) = (parton){
            .p = seen_from(&system->frame, c->colourless), .mass2 = cluster2, .particle = -1};
    }
    add_outgoing(s, system, group);
    parton *partons = partons_of(s->batch, system), crossed;
    const uint32_t outgoing = system->count - system->incoming;
    if (system->incoming != 1 || outgoing > 1)
        TRY(mecs_repair_partons(partons + system->incoming, outgoing, system->mass, s->error));
    if (source >= 0) {
        set_parton(&crossed, s->all, source, (vec4){0, 0, 0, system->mass}, 0, true);
        system->source_id = crossed.id;
        system->source_is_coloured = is_coloured(&s->all[source]);
    }
    TRY(mecs_find_partners(partons, system->count, source >= 0 ? &crossed : NULL, s->error));
    return add_decays(s, system, cluster);
}

/* Its frame is reached from the outer one by a pure boost. */
static mecs_status add_decay(splitting *s, int32_t group, const hard_system *outer,
                             parton *holder) {
    const census c = take_census(s, group);
    TRY(check_mass(holder->mass2, s->error));
    if (holder->particle >= 0)
        TRY(check_balance(vec4_of(s->all[group].p), c.total, group, s->error));
    hard_system *system = open_system(s);
    system->mass = sqrt(holder->mass2);
    const lorentz boost = boost_to(holder->p, system->mass);
    compose(&system->frame, &outer->frame, &boost);
    system->resonance = holder->particle;
    system->is_decay = true;
    holder->decay = (uint32_t)(system - outer);
    return fill_system(s, system, group, &c, holder->particle);
}

/* Two partons come in. */
static mecs_status add_annihilation(splitting *s, const census *c, const vec4 in[2]) {
    hard_system *system = open_system(s);
    TRY(mecs_annihilation_frame(in, system, s->error));
    for (int k = 0; k < 2; k++)
        TRY(add_incoming(s, system, k, system->mass));
    return fill_system(s, system, PRODUCTION, c, -1);
}

/* One parton comes in. Colourless products are spectators, so that q is kept. */
static mecs_status add_scattering(splitting *s, int which, const vec4 in[2]) {
    move_colourless(s, PRODUCTION, SPECTATORS);
    const census c = take_census(s, PRODUCTION);
    if (c.count == 0)
        return FAIL(s->error, MECS_ERROR_EVENT, "the colour of the incoming parton goes nowhere");
    hard_system *spectators = open_system(s);
    spectators->frame = identity();
    spectators->mass = 0;
    spectators->is_spectator = true;
    add_outgoing(s, spectators, SPECTATORS);
    vec4 q = repaired(&s->all[s->event->incoming[1 - which]]);
    parton *kept = partons_of(s->batch, spectators);
    for (uint32_t i = 0; i < spectators->count; i++)
        q = difference(q, kept[i].p = on_shell(kept[i].p, kept[i].mass2));
    hard_system *system = open_system(s);
    double plus = 0;
    TRY(mecs_breit_frame(in[which], q, in[1 - which], c.count, system, &plus, s->error));
    TRY(add_incoming(s, system, which, plus));
    TRY(fill_system(s, system, PRODUCTION, &c, -1));
    return add_decays(s, spectators, NOBODY);
}

/* Colourless particles collide, one particle decays, or none comes in at all. */
static mecs_status add_final_state(splitting *s, const census *c) {
    const int32_t *incoming = s->event->incoming;
    vec4 total = incoming[0] < 0 ? c->total : repaired(&s->all[incoming[0]]);
    if (incoming[1] >= 0)
        total = sum(total, repaired(&s->all[incoming[1]]));
    TRY(check_mass(dot(total, total), s->error));
    hard_system *system = open_system(s);
    system->mass = sqrt(dot(total, total));
    system->frame = boost_to(total, system->mass);
    return fill_system(s, system, PRODUCTION, c, incoming[1] < 0 ? incoming[0] : -1);
}

static mecs_status split_event(hard_batch *batch, const mecs_event *record, mecs_error *error) {
    hard_event *event = &batch->events.at[batch->events.count++];
    *event = (hard_event){
        .record = record, .first = (uint32_t)batch->systems.count, .incoming = {-1, -1}};
    TRY(mecs_inspect_event(event, batch->owners.at, error));
    splitting s = {
        batch, event, record->particles.at, batch->owners.at, (int32_t)record->particles.count,
        0,     error};
    const census c = take_census(&s, PRODUCTION);
    vec4 in[2] = {c.total, {0, 0, 0, 0}};
    bool is_parton_in[2] = {false, false};
    for (int k = 0; k < 2 && event->incoming[k] >= 0; k++) {
        in[k] = vec4_of(s.all[event->incoming[k]].p);
        is_parton_in[k] = event->incoming[1] >= 0 && is_coloured(&s.all[event->incoming[k]]);
    }
    TRY(check_balance(sum(in[0], in[1]), c.total, -1, error));
    if (!is_parton_in[0] && !is_parton_in[1])
        return add_final_state(&s, &c);
    return is_parton_in[0] && is_parton_in[1] ? add_annihilation(&s, &c, in)
                                              : add_scattering(&s, is_parton_in[1], in);
}

/* Makes all the room at once, so that systems can point at their partons. An event has at most two
 * systems beside its decays. Each system may hold one cluster, which is a parton and a decay. */
static mecs_status reserve(hard_batch *batch, const mecs_allocator *allocator, size_t count,
                           const mecs_event *const *records, mecs_error *error) {
    size_t particles = 0, systems = 2 * count, longest = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t n = records[i]->particles.count;
        if (n > MOST_PARTICLES)
            return FAIL(error, MECS_ERROR_LIMIT, "%zu particles are more than the limit of %d", n,
                        MOST_PARTICLES);
        particles += n;
        systems += n; /* a resonance is a particle, and a cluster takes two */
        longest = n > longest ? n : longest;
    }
    TRY(RESERVE(allocator, batch->events, count, error));
    TRY(RESERVE(allocator, batch->owners, longest, error));
    TRY(RESERVE(allocator, batch->systems, systems, error));
    return RESERVE(allocator, batch->partons, particles + particles / 2, error);
}

mecs_status mecs_split_events(hard_batch *batch, const mecs_allocator *allocator, size_t count,
                              const mecs_event *const *records, mecs_error *error) {
    batch->events.count = batch->systems.count = batch->partons.count = 0;
    TRY(reserve(batch, allocator, count, records, error));
    for (size_t i = 0; i < count; i++)
        TRY(split_event(batch, records[i], error));
    return MECS_OK;
}

void mecs_free_hard_batch(hard_batch *batch, const mecs_allocator *allocator) {
    mecs_release(allocator, batch->events.at);
    mecs_release(allocator, batch->systems.at);
    mecs_release(allocator, batch->partons.at);
    mecs_release(allocator, batch->owners.at);
}
