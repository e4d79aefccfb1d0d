/* Hard events, checked and split into the systems that radiate: the production, and each decay.
 * Nothing here depends on a shower or a model, and what it hands on is only read. */
#ifndef HARD_EVENT_HARD_EVENT_H
#define HARD_EVENT_HARD_EVENT_H

#include "base/lorentz.h"
#include "base/memory.h"
#include "event/record.h"
#include "qcd/colour.h"

#define NONE UINT32_MAX

/* Partners that are no parton of the system. */
#define THE_SOURCE (NONE - 1) /* the coloured particle that decays to it */
#define THE_REST (NONE - 2)   /* a colourless particle faces all the others together */

enum {
    MOST_PARTICLES = 1000,             /* in a hard event */
    MOST_AT_START = MOST_PARTICLES + 2 /* in a system: a cluster and one emission may be added */
};

#define HIGHEST_MASS 2e6 /* of a system */

/* A particle from which a shower starts. Colourless ones count as partons too. */
typedef struct parton {
    vec4 p; /* in its system's frame */
    double mass2;
    double limit2;       /* of its hardness, if the event gives it a scale of its own; or 0 */
    double x, logit;     /* if incoming: its share of the beam, and ln(x / (1 - x)) */
    uint32_t partner[2]; /* at the other end of its colour and its anticolour; or NONE */
    uint32_t decay;      /* how many systems after its own its decay comes; 0 for none */
    int32_t particle;    /* its place in the hard event, or -1 */
    int32_t id;
    int32_t colour[2]; /* an incoming parton has the tags of an outgoing antiparticle */
    uint8_t beam;      /* 0 or 1, if it is incoming */
    bool from_target;  /* that beam is at rest */
} parton;

/* Particles that shower together and keep their total. Their frame is their rest frame, or the
 * Breit frame of one lone incoming parton. An incoming parton 0 runs along +z. */
typedef struct hard_system {
    lorentz frame; /* from its own frame to the event's */
    vec4 listed;   /* the total of its outgoing partons, as the record has them */
    double mass;
    double q_plus, q_minus;   /* with one incoming parton: what the rest of the event gives it */
    const parton *partons;    /* the incoming ones first */
    uint32_t incoming, count; /* of those */
    int32_t source;    /* the resonance or the lone incoming particle that decays to it, or -1 */
    int32_t source_id; /* its code, or 0 */
    int32_t source_tags[2]; /* and its tags, as those of an outgoing antiparticle */
    double limit2;          /* the largest of its partons', or 0 */
    bool takes_scale;       /* the event's `scale` and `has_emission` speak of it */
    bool may_be_scattered;  /* it is or holds a cluster of which that is true */
    bool is_decay;          /* a parton of an earlier system decays to it */
    bool
        is_remnant; /* it holds what left the beams beside the incoming particles, and keeps that */
    bool is_spectator; /* it keeps its momenta, and the next system is a scattering off it */
} hard_system;

typedef struct hard_event {
    const mecs_event *record;
    uint32_t first, count; /* of its systems, each after the one that holds it */
    int32_t last_tag;      /* new colour tags follow this */
    int32_t incoming[2];   /* places in the record, or -1 */
} hard_event;

/* Particles that keep their joint mass though no resonance is listed for them. */
typedef struct cluster {
    vec4 p;
    int32_t owner;
    /* It has an incoming quark's flavour. So it need not come from a decay: in u ubar -> u ubar by
     * a gluon's exchange, the two that go out are each other's colour partners. */
    bool may_be_scattered;
} cluster;

/* Zeroed, it is empty. It keeps its memory from one batch to the next. */
typedef struct hard_batch {
    ARRAY(hard_event) events;
    ARRAY(hard_system) systems;
    ARRAY(parton) partons;
    struct plan *plans; /* of earlier events */
    /* Scratch. */
    ARRAY(int32_t) owners;
    ARRAY(cluster) clusters;
} hard_batch;

typedef struct split_rules {
    const double *quark_masses; /* NULL, or those for an outgoing c and b that come with none */
    bool scatters;              /* what `may_be_scattered` is, and so makes no cluster */
} split_rules;

/* Replaces the batch by these events. */
mecs_status mecs_split_events(hard_batch *batch, const mecs_allocator *allocator, size_t count,
                              const mecs_event *const *records, split_rules rules,
                              mecs_error *error);

void mecs_free_hard_batch(hard_batch *batch, const mecs_allocator *allocator);

INLINE bool has_coloured_source(const hard_system *system) {
    return (system->source_tags[0] | system->source_tags[1]) != 0;
}

INLINE bool has_colour(const hard_system *system) {
    for (uint32_t i = 0; i < system->count; i++)
        if (colour_of_tags(system->partons[i].colour) != SINGLET)
            return true;
    return false;
}

/* Sets the partners of a system's partons, through this writable view of them. */
mecs_status mecs_find_partners(const hard_system *system, parton *partons, mecs_error *error);

/* The outgoing parton that is furthest from parton `from`, by their product; NONE for none. */
uint32_t mecs_furthest_parton(const hard_system *system, uint32_t from);

/* The partner of an outgoing parton by electric charge, or THE_REST. */
uint32_t mecs_charge_partner(const hard_system *system, uint32_t from);

/* The parton that stands for a partner, where one must take a recoil. */
INLINE uint32_t spectator_of(const hard_system *system, uint32_t from, uint32_t partner) {
    return partner == THE_SOURCE || partner == THE_REST ? mecs_furthest_parton(system, from)
                                                        : partner;
}

/* Moves a system's frame to where what goes out is at rest, now that its incoming partons have
 * these large light-cone parts. Returns the factor that this puts on every plus part. */
double mecs_bring_to_rest(hard_system *system, double first, double second);

/* The factor f with sum sqrt(f^2 |p_i|^2 + mass2[i]) = mass, or a negative number for none. */
double mecs_rescaling(const parton *partons, const double *mass2, size_t count, double mass);

#endif
