/* Clusters: particles that keep their joint mass, as though a resonance were listed for them. */
#ifndef HARD_EVENT_CLUSTERS_H
#define HARD_EVENT_CLUSTERS_H

#include "hard_event/inspect.h"

/* A group is all that has one owner. These owners are no particle's place. */
enum {
    SPECTATORS = MOST_PARTICLES,
    REMNANTS,
    FIRST_CLUSTER
};

/* Who owns each particle of one event, and each cluster. There is room for all its clusters. */
typedef struct grouping {
    const hard_event *event;
    const mecs_particle *all;
    int32_t *owner;
    cluster *clusters;
    int32_t count, cluster_count;
    bool scatters;   /* as in split_rules */
    bool is_regular; /* the momenta are taken to allow every cluster */
} grouping;

/* A cluster needs one: m^2 must be above some least value in GeV^2, and as a share of E^2. */
INLINE bool has_rest_frame(vec4 p) {
    const double least = 1e-10;
    return dot(p, p) > larger(least * square(p.e), least);
}

/* Of the particles of a group, and not of its clusters. */
typedef struct census {
    vec4 total;
    uint32_t count, coloured;
} census;

INLINE census take_census(const grouping *g, int32_t group) {
    census c = {0};
    for (int32_t i = 0; i < g->count; i++)
        if (g->owner[i] == group) {
            c.total = sum(c.total, vec4_of(g->all[i].p));
            c.count++;
            c.coloured += is_coloured(&g->all[i]);
        }
    return c;
}

/* Gives the colourless particles and the clusters of a group to another. */
void mecs_move_colourless(grouping *g, int32_t from, int32_t to);

/* Forms the clusters within a group. `is_open` says that partons come in to it. Returns whether one
 * of them `may_be_scattered`. */
bool mecs_form_clusters(grouping *g, int32_t group, const census *c, bool is_open);

#endif
