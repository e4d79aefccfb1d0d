/* The showered event as it is being written: what comes in, and then each system's products. An
 * ordering writes its partons through these functions. */
#ifndef SHOWER_RECORD_H
#define SHOWER_RECORD_H

#include "hard_event/inspect.h"
#include "shower/system.h"

typedef struct record {
    const hard_event *hard;
    mecs_particle *first, *next;
    /* Of the system that is being written. */
    radiating_system *system;
    const lorentz *frame; /* from its own frame to the event's */
    int32_t mothers[2];
} record;

/* Adds a final particle, all but its momentum. */
INLINE mecs_particle *write_final(record *r, int32_t id, const int32_t colour[2], double mass2) {
    mecs_particle *made = r->next++;
    made->mass = sqrt(mass2);
    made->lifetime = 0;
    made->spin = UNKNOWN_SPIN;
    made->id = id;
    made->status = MECS_FINAL;
    memcpy(made->mothers, r->mothers, sizeof made->mothers);
    memcpy(made->colour, colour, sizeof made->colour);
    return made;
}

/* Says that the particle just added is what the outgoing parton `from` has become. If it decays,
 * its decay follows it: `local` is then its momentum in `frame`. */
INLINE void write_origin(record *r, const parton *from, const lorentz *frame, vec4 local) {
    mecs_particle *made = r->next - 1;
    if (from->particle >= 0) {
        const mecs_particle *given = &r->hard->record->particles.at[from->particle];
        made->lifetime = given->lifetime;
        made->spin = made->id == given->id ? given->spin : UNKNOWN_SPIN;
    }
    if (from->decay == 0)
        return;
    radiating_system *decay = r->system + from->decay;
    const lorentz boost = boost_to(local, decay->state->mass);
    compose(&decay->frame, frame, &boost);
    if (decay->is_rotated)
        compose(&decay->frame, &decay->frame, &decay->rotation);
    made->status = MECS_RESONANCE;
    if (from->particle >= 0) {
        decay->mother = (int32_t)(r->next - r->first);
    } else { /* a cluster is no particle */
        decay->mother = r->system->mother;
        r->next--;
    }
}

/* Adds an outgoing parton whose momentum is final, in its system's frame. */
INLINE void write_parton(record *r, const parton *p) {
    vec4_store(apply(r->frame, p->p), write_final(r, p->id, p->colour, p->mass2)->p);
    write_origin(r, p, r->frame, p->p);
}

/* Replaces the incoming parton `from` by the one that leaves its beam, all but its momentum. The
 * tags are crossed, as a parton's are. */
INLINE mecs_particle *write_incoming(const record *r, const parton *from, int32_t id,
                                     const int32_t colour[2]) {
    mecs_particle *made = &r->first[from->particle != r->hard->incoming[0]];
    made->mass = 0;
    made->spin = UNKNOWN_SPIN;
    made->id = id;
    made->colour[0] = colour[1];
    made->colour[1] = colour[0];
    return made;
}

/* For an event whose systems start at `systems`: the first makes room, so that the second cannot
 * fail. `self` is the ordering's state. */
mecs_status mecs_reserve_event(const context *run, const radiating_system *systems,
                               mecs_event *out);
void mecs_write_event(const context *run, const void *self, radiating_system *systems,
                      mecs_event *out);

#endif
