/* What the providers have for each shape. A shower asks once, and keeps the answer. */
#ifndef MATCHING_PROVIDER_REACTIONS_H
#define MATCHING_PROVIDER_REACTIONS_H

#include "matching/provider/point.h"
#include "veto/cache.h"

enum {
    MOST_CLUSTERINGS = (MOST_LEGS - 1) * (MOST_LEGS - 1)
};

struct reaction;

/* A way in which a real reaction can have come: particle i has emitted j. */
typedef struct clustering {
    const struct reaction *born;
    const channel *channel;
    uint8_t i, j;
    bool is_in_beam; /* false if the Born reaction has a parton that its beam lacks */
} clustering;

typedef struct reaction {
    shape shape;
    const mecs_provider *provider; /* NULL if none has it */
    int32_t id[MOST_LEGS];         /* in the provider's order */
    uint8_t place[MOST_LEGS];      /* of each of those in the shape */
    double mass[MOST_LEGS];        /* in the shape's order; negative if it is free */
    double symmetry;               /* the n! of like particles */
    bool has_reals;                /* as a Born reaction: all that it needs has been found */
    uint32_t
        clustering_count; /* as a real one; 0 until they are needed. They are in the order of j */
    clustering clusterings[MOST_CLUSTERINGS];
} reaction;

typedef struct reactions {
    const context *run;
    cache known;
} reactions;

/* Whether a provider's matrix elements stand for this channel of particle i. */
bool mecs_is_provided(const mecs_model *model, const shape *of, uint32_t i, const channel *c);

INLINE direction direction_in(const shape *of, uint32_t i) {
    return of->part[i] == IN_BEAM ? SPACELIKE : TIMELIKE;
}

INLINE const species *species_in(const mecs_model *model, const shape *of, uint32_t i) {
    return find_species(model, of->id[i], (colour_kind)of->colour[i]);
}

/* The shape after particle i has branched. The emitted parton is the last. */
shape mecs_real_shape(const shape *born, uint32_t i, const channel *c, bool swapped);

/* Calls `visit` for each channel of each particle that radiates. */
typedef mecs_status (*channel_fn)(void *user, const shape *born, uint32_t i, const channel *c);
mecs_status mecs_each_channel(const mecs_model *model, const shape *born, channel_fn visit,
                              void *user);

mecs_status mecs_find_reaction(reactions *all, const shape *of, reaction **found);

/* The first listing of a system that a host's provider has, or else the built-in one. *born is NULL
 * for none. It fails if a real reaction of that is lacking. */
mecs_status mecs_find_born(reactions *all, const radiating_system *system, listing *listed,
                           const reaction **born);

/* The reaction after a branching of a Born one, with its clusterings. */
mecs_status mecs_find_real(reactions *all, const reaction *born, uint32_t i, const channel *c,
                           bool swapped, const reaction **real);

/* Such as "2 21 -> 6 -6 2". */
typedef struct reaction_name {
    char text[MOST_LEGS * 12 + 4];
} reaction_name;

reaction_name mecs_name_reaction(const shape *of);

#endif
