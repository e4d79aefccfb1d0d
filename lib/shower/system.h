/* A production or a decay while it showers: what every ordering and the matching know of it. */
#ifndef SHOWER_SYSTEM_H
#define SHOWER_SYSTEM_H

#include "hard_event/hard_event.h"
#include "shower/context.h"

/* A trial that was accepted. */
typedef struct branching {
    const channel *channel;
    double t, z, z_bar;
    double hardness2;
    double offshell; /* a timelike parent's q^2 - m^2 */
    double y[2];     /* its first-order point, or zeros */
    double azimuth;  /* of daughter 0, over 2 pi */
    uint8_t side;    /* whose colour line radiates: 0 for the colour, 1 for the anticolour */
    int8_t line;     /* the Born line that it is on, or -1. From a provider: its emitter's place */
    bool is_hard;    /* it comes from the hard correction */
} branching;

/* Copies member by member. A copy of the whole would wait until each part had been stored. */
INLINE void keep_branching(branching *to, const branching *b) {
    to->channel = b->channel;
    to->t = b->t;
    to->z = b->z;
    to->z_bar = b->z_bar;
    to->hardness2 = b->hardness2;
    to->offshell = b->offshell;
    to->y[0] = b->y[0];
    to->y[1] = b->y[1];
    to->azimuth = b->azimuth;
    to->side = b->side;
    to->line = b->line;
    to->is_hard = b->is_hard;
}

/* A system goes from BORN to SHOWERED. If the hard correction wins, it goes by way of AROUND where
 * the ordering could have made that emission itself, and otherwise by way of EMIT and AFTER_HARD.
 */
typedef enum stage {
    BORN,       /* shower the partons as they came */
    AROUND,     /* shower them again, with the `placed` emission in its place and nothing harder */
    EMIT,       /* build the hard correction's emission, and nothing else */
    AFTER_HARD, /* shower the state that holds it */
    GIVEN_UP,   /* no shower has fitted: pass the partons on */
    SHOWERED,   /* the ordering holds its final partons */
    INERT       /* it cannot radiate, and its partons are final */
} stage;

/* What the systems of one event share. */
typedef struct event_state {
    const hard_event *hard;
    uint64_t number;
    double *weights;  /* factors: the nominal one, and one for each variation */
    uint32_t streams; /* used so far */
    int32_t last_tag;
} event_state;

struct provided;

typedef struct radiating_system {
    const hard_system *state; /* from which it showers: the hard event's, or that AFTER_HARD */
    event_state *event;
    double limit2; /* of the hardness */
    mecs_stream stream;
    uint32_t index;    /* in the batch */
    uint32_t products; /* outgoing partons so far */
    uint32_t retries;
    uint32_t first_entry, last_entry, hard_entry; /* of its history */
    stage stage;
    pdf_view view[2];  /* of its incoming partons */
    branching hardest; /* on the partons' own lines, if its hardness is not 0 */

    /* Set by the matching. */
    const mecs_born *born;           /* NULL unless a process has recognised it */
    const struct provided *provided; /* NULL unless a provider has; then `born` is */
    double enhancement[2];           /* on the overestimates of its Born lines */
    branching hard;                  /* from the hard correction, if its channel is not NULL */
    branching placed; /* that one or the `hardest`, in the ordering's own variables; likewise */
    bool is_outdated; /* its Born shower does not suit its `hardest`; set by the ordering */
    int8_t kept_line; /* the Born line that keeps its direction, or -1 */

    /* With a border, the branchings that no matrix element describes compete too: see batch.c. */
    const channel
        *waiting; /* that of `hard`, during the shower in which they may beat it; or NULL */
    stage after_waiting;
    double hardest_other2, others_limit2;

    /* Set for a decay by the system that holds it. */
    bool is_rotated;
    int32_t mother;   /* its resonance's place in the showered event, from 1; or 0 */
    lorentz rotation; /* in its rest frame, if it `is_rotated` */
    lorentz frame;    /* from its own frame to the showered event's */
} radiating_system;

/* The systems of a batch that are not yet final. */
typedef ARRAY(radiating_system *) system_list;

/* Whether its partons radiate at this stage. */
INLINE bool is_evolving(const radiating_system *system) {
    return system->stage == BORN || system->stage == AROUND || system->stage == AFTER_HARD;
}

/* Whether its first partons are Born lines at this stage. */
INLINE bool has_born_lines(const radiating_system *system) {
    return system->born != NULL && system->stage <= EMIT;
}

/* Moves a system on once its `hard` emission has won. */
INLINE void take_hard(radiating_system *system) {
    system->stage = system->placed.channel != NULL ? AROUND : EMIT;
}

/* The largest hardness^2 of its legs at this stage. */
INLINE double limit2_of(const radiating_system *system) {
    return system->stage == AROUND ? system->placed.hardness2 : system->limit2;
}

/* How many of its first partons are Born lines, if a process has recognised it. */
INLINE int born_lines(const hard_system *state) {
    return has_coloured_source(state) ? 1 : 2;
}

INLINE bool has_densities(const radiating_system *system, uint32_t i) {
    return system->view[i] != NO_DENSITIES;
}

INLINE direction direction_of_parton(const radiating_system *system, int index) {
    return index < (int)system->state->incoming ? SPACELIKE : TIMELIKE;
}

/* A decay must move with its resonance, and its frame is reached by a pure boost. What is left of
 * boost(after)^-1 moved boost(before) is a rotation. Large boosts leave rounding errors in
 * its time parts, which would keep the daughters from adding up. */
INLINE void carry_decay(radiating_system *decay, vec4 before, vec4 after, const lorentz *moved) {
    const lorentz old = boost_to(before, decay->state->mass),
                  fresh = boost_to(after, decay->state->mass), back = inverse(&fresh);
    lorentz whole;
    compose(&whole, moved, &old);
    if (decay->is_rotated)
        compose(&whole, &whole, &decay->rotation);
    compose(&decay->rotation, &back, &whole);
    decay->rotation.x.e = decay->rotation.y.e = decay->rotation.z.e = 0;
    decay->rotation.e = (vec4){0, 0, 0, 1};
    decay->is_rotated = true;
}

INLINE mecs_stream new_stream(const radiating_system *system) {
    return (mecs_stream){system->stream.event, system->event->streams++, 0};
}

#endif
