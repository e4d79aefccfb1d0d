/* Divides a hard event into subsystems: the production, and each decay. Two or more colourless
 * particles beside coloured ones become a decay too, so that they keep their joint mass whether or
 * not their boson is listed. */
#include "event/record.h"
#include "shower/inspect.h"
#include "shower/steps.h"

#include <stdlib.h>

/* A group is the particles with one owner. These owners are no particle's index. */
enum {
    SPECTATORS = MOST_PARTICLES,
    FIRST_CLUSTER
};

typedef struct reading {
    mecs_shower *s;
    uint32_t slot;
    const mecs_particle *all;
    int32_t count;
    int32_t *owner;
    int32_t clusters;
} reading;

typedef struct census {
    vec4 total, colourless;
    uint32_t count, colourless_count;
} census;

INLINE census take_census(const reading *r, int32_t group) {
    census c = {0};
    for (int32_t i = 0; i < r->count; i++) {
        if (r->owner[i] != group)
            continue;
        const vec4 p = vec4_of(r->all[i].p);
        c.total = sum(c.total, p);
        c.count++;
        if (!is_coloured(&r->all[i])) {
            c.colourless = sum(c.colourless, p);
            c.colourless_count++;
        }
    }
    return c;
}

static void move_colourless(reading *r, int32_t from, int32_t to) {
    for (int32_t i = 0; i < r->count; i++)
        if (r->owner[i] == from && !is_coloured(&r->all[i]))
            r->owner[i] = to;
}

INLINE mecs_status check_balance(const reading *r, vec4 before, vec4 after, int32_t source) {
    const vec4 d = difference(before, after);
    const double off = larger(larger(fabs(d.x), fabs(d.y)), larger(fabs(d.z), fabs(d.e)));
    if (off <= tolerance_at(before.e))
        return MECS_OK;
    if (source >= 0)
        return FAIL(r->s->error, MECS_ERROR_EVENT,
                    "the daughters of particle %d miss its momentum by %g GeV; the tolerance is %g",
                    source + 1, off, tolerance_at(before.e));
    return FAIL(r->s->error, MECS_ERROR_EVENT,
                "momentum is not conserved by %g GeV; the tolerance is %g", off,
                tolerance_at(before.e));
}

INLINE mecs_status check_mass(const reading *r, double mass2) {
    if (!(mass2 > 1e-12))
        return FAIL(
            r->s->error, MECS_ERROR_EVENT,
            "particles that shower together have the squared mass %g, which must be positive",
            mass2);
    if (mass2 > square(HIGHEST_MASS))
        return FAIL(r->s->error, MECS_ERROR_LIMIT,
                    "particles that shower together have %g GeV, above the limit of %g",
                    sqrt(mass2), HIGHEST_MASS);
    return MECS_OK;
}

/* An incoming particle or a source has the colours of an outgoing one. */
INLINE member *set_member(const reading *r, member *m, int32_t i, vec4 p, double mass2,
                          bool crossed) {
    const mecs_particle *given = &r->all[i];
    m->p = p;
    m->mass2 = mass2;
    m->species = find_species(r->s->model, given->id, colour_of_tags(given->colour));
    m->child = NONE;
    m->particle = i;
    m->id = given->id;
    m->colour[0] = given->colour[crossed];
    m->colour[1] = given->colour[!crossed];
    m->conjugate = false;
    return m;
}

/* Starts a subsystem, with room for its members. */
INLINE mecs_status open_system(reading *r, const lorentz *base, double mass, size_t members,
                               uint32_t *index) {
    mecs_shower *s = r->s;
    TRY(ROOM(s, systems, 1));
    TRY(ROOM(s, members, members));
    TRY(ROOM(s, open, 1));
    slot *event = &s->slots[r->slot];
    const double scale = event->hard->info.scale;
    *index = (uint32_t)s->systems.count++;
    subsystem *system = &s->systems.at[*index];
    system->base = *base;
    system->mass = mass;
    system->boson_ratio = 0;
    system->limit2 = scale > 0 ? square(scale) : HUGE_VAL;
    system->process = NULL;
    system->hard.channel = NULL;
    system->hard.hardness2 = system->hardest.hardness2 = 0;
    system->stream = (mecs_stream){event->hard->info.number, event->streams++, 0};
    system->slot = r->slot;
    system->first = (uint32_t)s->members.count;
    system->incoming = system->retries = system->seen = system->wanted = 0;
    system->first_note = system->last_note = system->hard_note = NONE;
    system->source = -1;
    system->mother = 0;
    system->turned = system->twisted = system->is_decay = false;
    system->stage = AT_REST;
    event->count++;
    return MECS_OK;
}

/* Adds the members of a group, as they are in the subsystem's frame. */
INLINE void add_members(reading *r, subsystem *system, int32_t group) {
    mecs_shower *s = r->s;
    for (int32_t i = 0; i < r->count; i++)
        if (r->owner[i] == group)
            set_member(r, &s->members.at[s->members.count++], i,
                       seen_from(&system->base, vec4_of(r->all[i].p)),
                       mass2_of_particle(&r->all[i]), false);
    system->count = (uint32_t)s->members.count - system->first;
    system->products = system->count - system->incoming;
}

/* Puts the outgoing members exactly on their shells, at rest, and at the subsystem's mass. */
INLINE mecs_status repair_members(const reading *r, const subsystem *system) {
    member *out = members_of(r->s, system) + system->incoming;
    const size_t count = system->count - system->incoming;
    vec4 total = {0, 0, 0, 0};
    double off = 0;
    for (size_t i = 0; i < count; i++) {
        total = sum(total, out[i].p);
        out[i].scale = out[i].mass2;
        off += fabs(out[i].p.e * fabs(out[i].p.e) - dot3(out[i].p, out[i].p) - out[i].mass2);
    }
    if (off + dot3(total, total) * 1e14 + fabs(total.e - system->mass) * total.e <
        1e-14 * square(system->mass))
        return MECS_OK;
    for (size_t i = 0; i < count; i++)
        out[i].p = difference(out[i].p, times(out[i].p.e / total.e, total));
    const double factor = count > 1 ? mecs_rescaling(out, count, system->mass) : 0;
    if (!(factor >= 0))
        return FAIL(r->s->error, MECS_ERROR_EVENT,
                    "the masses of %zu particles add up to more than their %g GeV", count,
                    system->mass);
    if (count == 1) /* it is all there is, so it takes the mass */
        out->mass2 = square(system->mass);
    for (size_t i = 0; i < count; i++)
        out[i].p = on_shell(times(factor, out[i].p), out[i].mass2);
    return MECS_OK;
}

static mecs_status add_decay(reading *r, int32_t group, const lorentz *outer, uint32_t holder);

/* Adds the decays of the members, each followed by its own. A cluster comes first. */
INLINE mecs_status add_decays(reading *r, uint32_t index, int32_t cluster) {
    const subsystem *system = &r->s->systems.at[index];
    const uint32_t first = system->first + system->incoming, end = system->first + system->count;
    for (uint32_t i = first; i < end; i++) {
        const int32_t particle = r->s->members.at[i].particle;
        if (particle >= 0 && r->all[particle].status != MECS_RESONANCE)
            continue;
        const lorentz outer = r->s->systems.at[index].base;
        TRY(add_decay(r, particle >= 0 ? particle : cluster, &outer, i));
    }
    return MECS_OK;
}

/* Fills a subsystem whose incoming members are there, and adds all that it holds. */
static mecs_status fill_system(reading *r, uint32_t index, int32_t group, const census *c,
                               const member *source) {
    mecs_shower *s = r->s;
    subsystem *system = &s->systems.at[index];
    const double cluster2 = dot(c->colourless, c->colourless);
    const int32_t cluster = FIRST_CLUSTER + r->clusters;
    if (c->colourless_count > 1 && (c->colourless_count < c->count || system->incoming > 0) &&
        cluster2 > larger(1e-10 * square(c->colourless.e), 1e-10)) {
        r->clusters++;
        move_colourless(r, group, cluster);
        s->members.at[s->members.count++] = (member){.p = seen_from(&system->base, c->colourless),
                                                     .mass2 = cluster2,
                                                     .species = find_species(s->model, 0, SINGLET),
                                                     .child = NONE,
                                                     .particle = -1};
    }
    add_members(r, system, group);
    if (system->incoming != 1 || system->products > 1)
        TRY(repair_members(r, system));
    TRY(mecs_find_partners(s, system, source));
    if (system->stage == BORN) {
        s->open.at[s->open.count++] = index;
        if (source == NULL || colour_of_tags(source->colour) == SINGLET)
            TRY(mecs_recognise(s, system, source != NULL ? source->id : 0));
    }
    return add_decays(r, index, cluster);
}

static mecs_status add_decay(reading *r, int32_t group, const lorentz *outer, uint32_t holder) {
    mecs_shower *s = r->s;
    const member held = s->members.at[holder];
    const census c = take_census(r, group);
    const double mass = sqrt(held.mass2);
    TRY(check_mass(r, held.mass2));
    if (held.particle >= 0)
        TRY(check_balance(r, vec4_of(r->all[group].p), c.total, group));
    lorentz base = boost_to(held.p, mass);
    compose(&base, outer, &base);
    uint32_t index = 0;
    TRY(open_system(r, &base, mass, c.count, &index));
    s->members.at[holder].child = index;
    s->systems.at[index].source = held.particle;
    s->systems.at[index].is_decay = true;
    if (held.particle < 0)
        return fill_system(r, index, group, &c, NULL);
    member source;
    return fill_system(r, index, group, &c,
                       set_member(r, &source, group, (vec4){0, 0, 0, mass}, held.mass2, true));
}

static mecs_status add_incoming(reading *r, subsystem *system, int which, double light_cone_part) {
    const slot *event = &r->s->slots[r->slot];
    const mecs_event_info *info = &event->hard->info;
    const mecs_particle *p = &r->all[event->incoming[which]];
    const int beam = p->p[2] < r->all[event->incoming[1 - which]].p[2];
    const double energy = light_cone_part / 2;
    member *m = set_member(r, &r->s->members.at[r->s->members.count++], event->incoming[which],
                           (vec4){0, 0, system->incoming == 0 ? energy : -energy, energy}, 0, true);
    m->x = apply(&system->base, m->p).e / info->beam_energy[beam];
    if (!is_parton(p->id))
        return FAIL(r->s->error, MECS_ERROR_UNSUPPORTED,
                    "a beam holds no coloured particle with the code %d", p->id);
    const int64_t hadron = llabs(info->beam_id[beam]);
    if (hadron != 0 && hadron < 100)
        return FAIL(r->s->error, MECS_ERROR_UNSUPPORTED,
                    "a parton comes from the beam %d, which is no hadron", info->beam_id[beam]);
    if (system->incoming == 1 && hadron != llabs(info->beam_id[1 - beam]))
        return FAIL(r->s->error, MECS_ERROR_UNSUPPORTED,
                    "the beams %d and %d would need two sets of parton densities", info->beam_id[0],
                    info->beam_id[1]);
    if (!(m->x > 0 && m->x < 1 + 1e-4))
        return FAIL(r->s->error, MECS_ERROR_EVENT,
                    "an incoming parton has %g GeV, but its beam has %g", p->p[3],
                    info->beam_energy[beam]);
    if (m->x < PDF_LOWEST_X)
        return FAIL(r->s->error, MECS_ERROR_LIMIT,
                    "an incoming parton has x = %g, below the limit of %g", m->x, PDF_LOWEST_X);
    m->logit = pdf_logit(m->x);
    m->conjugate = info->beam_id[beam] < 0;

    system->incoming++;
    return MECS_OK;
}

/* The partons lose any mass, and keep their sum. */
static mecs_status add_annihilation(reading *r, const census *c, const vec4 in[2]) {
    const vec4 total = sum(in[0], in[1]);
    TRY(check_mass(r, dot(total, total)));
    const double mass = sqrt(dot(total, total));
    /* The softer one may be scaled up greatly, so it is the one to make exactly lightlike. */
    const int softer = in[1].e < in[0].e;
    const vec4 light = on_shell(in[softer], 0);
    TRY(check_mass(r, dot(light, total)));
    const vec4 e = times(1 / mass, total),
               along = difference(times(mass / dot(light, total), light), e);
    const lorentz base = frame_of(e, times(softer == 0 ? 1 : -1, along), (vec4){1, 0, 0, 0});
    uint32_t index = 0;
    TRY(open_system(r, &base, mass, c->count + 2, &index));
    for (int k = 0; k < 2; k++)
        TRY(add_incoming(r, &r->s->systems.at[index], k, mass));
    return fill_system(r, index, PRODUCTION, c, NULL);
}

/* Colourless products stay as they are, so that q is kept. The x axis follows the lepton. */
static mecs_status add_scattering(reading *r, int which, const vec4 in[2]) {
    mecs_shower *s = r->s;
    const lorentz lab = identity();
    uint32_t index = 0;
    move_colourless(r, PRODUCTION, SPECTATORS);
    const census c = take_census(r, PRODUCTION);
    if (c.count == 0)
        return FAIL(s->error, MECS_ERROR_EVENT, "the colour of the incoming parton goes nowhere");
    TRY(open_system(r, &lab, 0, (size_t)r->count, &index));
    const uint32_t spectators = index;
    add_members(r, &s->systems.at[index], SPECTATORS);
    vec4 q = repaired(&r->all[s->slots[r->slot].incoming[1 - which]]);
    for (member *m = members_of(s, &s->systems.at[index]); m < s->members.at + s->members.count;
         m++)
        q = difference(q, m->p = on_shell(m->p, m->mass2));
    const vec4 p = on_shell(in[which], 0);
    const double pq = 2 * dot(p, q), q2 = dot(q, q), mass2 = c.count > 1 ? pq + q2 : pq;
    TRY(check_mass(r, pq));
    TRY(check_mass(r, mass2));
    const double q_minus = sqrt(mass2), p_plus = pq / q_minus;
    const vec4 plus = times(1 / p_plus, p),
               minus = times(1 / q_minus, difference(q, times(q2 / pq, p)));
    const lorentz base = frame_of(sum(plus, minus), difference(plus, minus), in[1 - which]);
    TRY(open_system(r, &base, q_minus, c.count + 1, &index));
    s->systems.at[index].q_plus = q2 / q_minus;
    s->systems.at[index].q_minus = q_minus;
    TRY(add_incoming(r, &s->systems.at[index], which, p_plus));
    TRY(fill_system(r, index, PRODUCTION, &c, NULL));
    return add_decays(r, spectators, NOBODY);
}

/* Colourless particles collide, one particle decays, or none comes in at all. */
static mecs_status add_final_state(reading *r, const census *c) {
    const int32_t *incoming = r->s->slots[r->slot].incoming;
    vec4 total = incoming[0] < 0 ? c->total : repaired(&r->all[incoming[0]]);
    if (incoming[1] >= 0)
        total = sum(total, repaired(&r->all[incoming[1]]));
    TRY(check_mass(r, dot(total, total)));
    const double mass = sqrt(dot(total, total));
    const lorentz base = boost_to(total, mass);
    uint32_t index = 0;
    TRY(open_system(r, &base, mass, c->count, &index));
    if (incoming[0] < 0 || incoming[1] >= 0)
        return fill_system(r, index, PRODUCTION, c, NULL);
    member source;
    return fill_system(
        r, index, PRODUCTION, c,
        set_member(r, &source, incoming[0], (vec4){0, 0, 0, mass}, square(mass), true));
}

mecs_status mecs_prepare_event(mecs_shower *s, uint32_t slot_index, const mecs_event *hard) {
    slot *event = &s->slots[slot_index];
    *event = (slot){.hard = hard, .first = (uint32_t)s->systems.count, .incoming = {-1, -1}};
    TRY(mecs_inspect_event(s, event));
    reading r = {s,
                 slot_index,
                 event->hard->particles.at,
                 (int32_t)event->hard->particles.count,
                 s->owners.at,
                 0};
    const census c = take_census(&r, PRODUCTION);
    vec4 in[2] = {c.total, {0, 0, 0, 0}};
    bool is_parton_in[2] = {false, false};
    for (int k = 0; k < 2 && event->incoming[k] >= 0; k++) {
        in[k] = vec4_of(r.all[event->incoming[k]].p);
        is_parton_in[k] = event->incoming[1] >= 0 && is_coloured(&r.all[event->incoming[k]]);
    }
    TRY(check_balance(&r, sum(in[0], in[1]), c.total, -1));
    if (!is_parton_in[0] && !is_parton_in[1])
        return add_final_state(&r, &c);
    if (s->model->is.ordering != MECS_ANGULAR)
        return FAIL(
            s->error, MECS_ERROR_UNSUPPORTED,
            "the %s shower is for final states only: incoming partons need the angular-ordered one",
            s->model->is.ordering == MECS_DIPOLE ? "dipole" : "virtuality-ordered");
    REQUIRE(s->model->is.pdf != NULL, s->error,
            "incoming partons need parton densities, and the model has none");
    return is_parton_in[0] && is_parton_in[1] ? add_annihilation(&r, &c, in)
                                              : add_scattering(&r, is_parton_in[1], in);
}
