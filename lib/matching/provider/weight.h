/* The weight of a first emission. A real point has several clusterings h, in each of which a parton
 * j joins an emitter. With S = K / |q^2 - m^2|, over z for an incoming emitter,
 *
 *   w = (R / t_j) / (8 pi alpha_s sum_h B_h S_h / t_j(h)).
 *
 * So each clustering makes its term's share of R, and together they make R. t_j is the least t at
 * which j clusters. It leaves a point to its softest parton, as an ordered shower would.
 *
 * If only one parton can be j, the B_h hardly differ. They are then all taken as that of the event,
 * which saves calls. The shares still add up to 1. */
#ifndef MATCHING_PROVIDER_WEIGHT_H
#define MATCHING_PROVIDER_WEIGHT_H

#include "matching/provider/reactions.h"
#include "shower/candidates.h"

/* A system that a provider corrects. */
typedef struct provided {
    radiating_system *system;
    const reaction *born;
    listing listed;
    point twin;        /* the same, with the provider's masses: R and B are taken there */
    double scale2;     /* of the twin over the event: 1, unless a decay has another mass */
    double born_value; /* 0 until it is needed */
    contest contest;
} provided;

/* An emission to be weighed. */
typedef struct candidate_point {
    provided *of;
    branching is; /* its `line` is the emitter's place in the listing */
    const reaction *real;
    point at;
    double jacobian;  /* 0 outside the twin's phase space */
    double over_born; /* R / (8 pi alpha_s B) */
    double weight;
} candidate_point;

/* A clustering of one point. */
typedef struct term {
    point born;
    double born_value, singular; /* B and S */
    uint8_t j;
    bool passes; /* the cuts */
} term;

typedef struct weigher {
    reactions reactions;
    term terms[MOST_CLUSTERINGS];
    double p[BLOCK][MOST_LEGS][4]; /* for one call */
} weigher;

/* Sets up a system, and leaves `born` NULL if no provider has it. */
mecs_status mecs_provide(weigher *w, radiating_system *system, provided *made);

/* K: the massless splitting function of a channel. An outgoing gluon takes the part of g -> g g
 * whose pole is that of a soft emission. */
INLINE double plain_kernel(const channel *c, direction way, double z, double z_bar) {
    const double both = z * z_bar;
    if (!c->keeps)
        return way == SPACELIKE && c->id[0] != GLUON ? C_F * (1 + square(z_bar)) / z
                                                     : T_R * (1 - 2 * both);
    if (c->id[0] != GLUON)
        return (c->species[0]->colour == OCTET ? C_A : C_F) * (1 + square(z)) / z_bar;
    return way == SPACELIKE ? 2 * C_A * square(1 - both) / both : C_A * (2 * z / z_bar + both);
}

/* Sets all of up to BLOCK points that have their `of` and `is`. */
mecs_status mecs_weigh_points(weigher *w, candidate_point *all, size_t count);

#endif
