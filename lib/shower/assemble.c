/* Writes a showered event: what comes in, and then the products of each subsystem together. */
#include "event/event.h"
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

INLINE mecs_particle *write_final(writing *w, int32_t id, const int32_t colour[2], vec4 p,
                                  double mass2) {
    mecs_particle *made = w->next++;
    *made = (mecs_particle){
        {p.x, p.y, p.z, p.e},           sqrt(mass2),           0, UNKNOWN_SPIN, id, MECS_FINAL,
        {w->mothers[0], w->mothers[1]}, {colour[0], colour[1]}};
    return made;
}

/* Writes what a member has become. `local` is its momentum in `frame`, if it decays. */
static void write_member(writing *w, const member *m, mecs_particle *made, const lorentz *frame,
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
    decay->base = compose(frame, &boost);
    if (decay->twisted)
        decay->base = compose(&decay->base, &decay->twist);
    made->status = MECS_RESONANCE;
    decay->mother = m->particle >= 0 ? (int32_t)(w->next - w->out) : w->mother;
    w->next -= m->particle < 0; /* a cluster is no particle */
}

static void write_legs(writing *w, const jet *j, uint32_t first) {
    for (uint32_t i = first; i != NONE; i = w->s->legs.at[i].next) {
        const leg *l = &w->s->legs.at[i];
        write_final(w, l->id, l->colour, momentum_of(j, l), l->mass2);
    }
}

static void write_outgoing_jet(writing *w, const member *m, const lorentz *frame) {
    const leg *l = &w->s->legs.at[m->leg];
    const jet j = jet_of(m, frame);
    vec4 local = {0, 0, 0, 0};
    if (m->child != NONE) {
        const lorentz still = identity();
        const jet here = jet_of(m, &still);
        local = momentum_of(&here, l);
    }
    write_member(w, m, write_final(w, l->id, l->colour, momentum_of(&j, l), l->mass2), frame,
                 local);
    write_legs(w, &j, l->next);
}

static void write_incoming_jet(writing *w, const member *m, const lorentz *frame) {
    const leg *l = &w->s->legs.at[m->leg];
    const jet j = jet_of(m, frame);
    mecs_particle *made = &w->out[m->particle != w->event->incoming[0]];
    *made = (mecs_particle){.spin = UNKNOWN_SPIN,
                            .id = l->id,
                            .status = MECS_INCOMING,
                            .colour = {l->colour[1], l->colour[0]}};
    vec4_store(momentum_of(&j, l), made->p);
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

static void write_system(writing *w, const subsystem *system) {
    const member *members = members_of(w->s, system);
    const int32_t incoming = (int32_t)incoming_count(w->event);
    mecs_particle *first = w->next;
    w->mother = system->mother;
    w->mothers[0] = system->mother > 0 ? system->mother : incoming > 0;
    w->mothers[1] = system->mother > 0 ? system->mother : incoming;
    if (system->stage == AT_REST) {
        for (const member *m = members; m < members + system->count; m++)
            write_member(w, m,
                         write_final(w, m->id, m->colour, apply(&system->base, m->p), m->mass2),
                         &system->base, m->p);
    } else {
        const lorentz frame =
            system->turned ? compose(&system->base, &system->inner) : system->base;
        for (uint32_t i = system->incoming; i < system->count; i++)
            write_outgoing_jet(w, &members[i], &frame);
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

void mecs_assemble_event(mecs_shower *s, const slot *event, mecs_event *out) {
    const mecs_event *hard = event->hard;
    writing w = {s, event, hard->particles.at, out->particles.at, out->particles.at, 0, {0, 0}};
    for (size_t k = 0; k < incoming_count(event); k++, w.next++) {
        *w.next = w.hard[event->incoming[k]];
        w.next->mothers[0] = w.next->mothers[1] = 0;
        w.next->mass = larger(w.next->mass, 0);
        vec4_store(repaired(w.next), w.next->p);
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
