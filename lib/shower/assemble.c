/* Writes a showered event: what comes in, and then the products of each subsystem together. */
#include "event/record.h"
#include "shower/inspect.h"
#include "shower/steps.h"

typedef struct writing {
    mecs_shower *s;
    const slot *event;
    const mecs_particle *hard;
    mecs_particle *out, *next;
    int32_t mother, mothers[2]; /* of the subsystem that is being written */

} writing;

static size_t incoming_count(const slot *event) {
    return (size_t)(event->incoming[0] >= 0) + (event->incoming[1] >= 0);
}

mecs_status mecs_reserve_event(const mecs_shower *s, const slot *event, mecs_event *out) {
    size_t particles = incoming_count(event), notes = 0;
    for (const subsystem *system = &s->systems.at[event->first];
         system < &s->systems.at[event->first + event->count]; system++) {
        particles += system->products;
        for (uint32_t i = system->first_note; i != NONE; i = s->notes.at[i].next)
            notes++;
    }
    TRY(RESERVE(&out->allocator, out->particles, particles, s->error));
    TRY(RESERVE(&out->allocator, out->history, notes, s->error));
    return RESERVE(&out->allocator, out->weights, event->hard->weights.count + s->weight_count - 1,
                   s->error);
}

/* All but the momentum. */
INLINE mecs_particle *write_final(writing *w, int32_t id, const int32_t colour[2], double mass2) {
    mecs_particle *made = w->next++;
    made->mass = sqrt(mass2);
    made->lifetime = 0;
    made->spin = UNKNOWN_SPIN;
    made->id = id;
    made->status = MECS_FINAL;
    memcpy(made->mothers, w->mothers, sizeof made->mothers);
    memcpy(made->colour, colour, sizeof made->colour);
    return made;
}

/* Writes what a member has become. `local` is its momentum in `frame`, if it decays. */
INLINE void write_member(writing *w, const member *m, mecs_particle *made, const lorentz *frame,
                         vec4 local) {
    if (m->particle >= 0) {
        made->lifetime = w->hard[m->particle].lifetime;
        made->spin =
            is_coloured(made) && m->child == NONE ? UNKNOWN_SPIN : w->hard[m->particle].spin;
    }
    if (m->child == NONE)
        return;
    subsystem *decay = &w->s->systems.at[m->child];
    const lorentz boost = boost_to(local, decay->mass);
    compose(&decay->base, frame, &boost);
    if (decay->twisted)
        compose(&decay->base, &decay->base, &decay->twist);
    made->status = MECS_RESONANCE;
    decay->mother = m->particle >= 0 ? (int32_t)(w->next - w->out) : w->mother;
    w->next -= m->particle < 0; /* a cluster is no particle */
}

INLINE void write_legs(writing *w, const jet *j, uint32_t first) {
    const leg *legs = w->s->legs.at;
    for (uint32_t i = first; i != NONE; i = legs[i].next)
        store_momentum(j, &legs[i], write_final(w, legs[i].id, legs[i].colour, legs[i].mass2)->p);
}

INLINE void write_outgoing_jet(writing *w, const member *m, const lorentz *frame) {
    const leg *l = &w->s->legs.at[m->leg];
    jet j;
    vec4 local = {0, 0, 0, 0};
    set_jet(&j, m, frame);
    if (m->child != NONE) {
        const lorentz still = identity();
        local = momentum_of(m, &still, l);
    }
    mecs_particle *made = write_final(w, l->id, l->colour, l->mass2);
    store_momentum(&j, l, made->p);
    write_member(w, m, made, frame, local);
    write_legs(w, &j, l->next);
}

INLINE void write_incoming_jet(writing *w, const member *m, const lorentz *frame) {
    const leg *l = &w->s->legs.at[m->leg];
    jet j;
    set_jet(&j, m, frame);
    mecs_particle *made = &w->out[m->particle != w->event->incoming[0]];
    store_momentum(&j, l, made->p);
    made->mass = 0;
    made->spin = UNKNOWN_SPIN;
    made->id = l->id;
    made->colour[0] = l->colour[1];
    made->colour[1] = l->colour[0];
    write_legs(w, &j, l->next);
}

/* A resonance that has radiated has new tags, and its daughters must take them over. */
static void rename_tags(const mecs_particle *before, const mecs_particle *after,
                        mecs_particle *first, const mecs_particle *end) {
    for (mecs_particle *p = first; p < end; p++)
        for (int k = 0; k < 2; k++)
            if (p->colour[k] != 0 && p->colour[k] == before->colour[k])
                p->colour[k] = after->colour[k];
}

INLINE void write_system(writing *w, const subsystem *system) {
    const member *members = members_of(w->s, system);
    const int32_t incoming = (int32_t)incoming_count(w->event);
    mecs_particle *first = w->next;
    w->mother = system->mother;
    w->mothers[0] = system->mother > 0 ? system->mother : incoming > 0;
    w->mothers[1] = system->mother > 0 ? system->mother : incoming;
    if (system->stage == AT_REST) {
        for (const member *m = members; m < members + system->count; m++) {
            mecs_particle *made = write_final(w, m->id, m->colour, m->mass2);
            vec4_store(apply(&system->base, m->p), made->p);
            write_member(w, m, made, &system->base, m->p);
        }
    } else {
        lorentz turned;
        const lorentz *frame = system->turned ? &turned : &system->base;
        if (system->turned)
            compose(&turned, &system->base, &system->inner);
        for (uint32_t i = system->incoming; i < system->count; i++)
            write_outgoing_jet(w, &members[i], frame);
        for (uint32_t i = 0; i < system->incoming; i++)
            write_incoming_jet(w, &members[i], &system->base);
    }
    if (system->source >= 0 && is_coloured(&w->hard[system->source]))
        rename_tags(&w->hard[system->source], &w->out[system->mother - 1], first, w->next);
}

static void write_history(mecs_shower *s, const subsystem *system, mecs_event *out) {
    for (uint32_t i = system->first_note; i != NONE; i = s->notes.at[i].next) {
        note *n = &s->notes.at[i];
        n->is.previous = n->previous != NONE ? s->notes.at[n->previous].number : 0;
        out->history.at[out->history.count++] = n->is;
        n->number = (int32_t)out->history.count;
    }
}

VECTORISED static void assemble_event(mecs_shower *s, const slot *event, mecs_event *out) {
    const mecs_event *hard = event->hard;
    writing w = {s, event, hard->particles.at, out->particles.at, out->particles.at, 0, {0, 0}};
    for (size_t k = 0; k < incoming_count(event); k++, w.next++) {
        const mecs_particle *given = &w.hard[event->incoming[k]];
        *w.next = *given;
        w.next->mothers[0] = w.next->mothers[1] = 0;
        w.next->mass = larger(given->mass, 0);
        w.next->p[3] = repaired(given).e;
    }
    double hardest2 = 0;
    mecs_treatment treatment = MECS_UNCORRECTED;
    out->history.count = 0;
    for (const subsystem *system = &s->systems.at[event->first];
         system < &s->systems.at[event->first + event->count]; system++) {
        write_system(&w, system);
        write_history(s, system, out);
        hardest2 = larger(hardest2, larger(system->hardest.hardness2, system->hard.hardness2));
        if (system->process != NULL && treatment != MECS_HARD_EMISSION)
            treatment = system->hard.channel != NULL ? MECS_HARD_EMISSION : MECS_CORRECTED;
    }
    out->particles.count = (size_t)(w.next - w.out);
    out->info = hard->info;
    out->info.hardest_pt = sqrt(hardest2);
    out->info.treatment = treatment;
    const double *factors = &s->weights[(size_t)(event - s->slots) * s->weight_count];
    out->weights.count = 0;
    for (size_t i = 0; i < hard->weights.count; i++)
        out->weights.at[out->weights.count++] = hard->weights.at[i] * factors[0];
    for (size_t v = 1; v < s->weight_count; v++)
        out->weights.at[out->weights.count++] = hard->weights.at[0] * factors[v];
    s->counts[MECS_COUNT_EVENTS]++;
    s->counts[MECS_COUNT_CORRECTED] += treatment != MECS_UNCORRECTED;
}

void mecs_assemble_event(mecs_shower *s, const slot *event, mecs_event *out) {
    assemble_event(s, event, out);
}
