/* An event as HepMC3 has it: particles between vertices. */
#ifndef IO_WRITE_GRAPH_H
#define IO_WRITE_GRAPH_H

#include "base/lorentz.h"
#include "event/record.h"

/* Vertices count from 1, and 0 is none. Each is numbered after all that goes into it. */
typedef struct node {
    const mecs_particle *is;
    const struct node *parent; /* the showered resonance that it comes from, or NULL */
    uint32_t start, end;
    uint8_t status;
    bool is_showered;
} node;

typedef struct graph {
    node *nodes; /* with room for both events' particles, and six more */
    const double (*beam_direction)[3];
    uint32_t count, vertices;
    mecs_particle beams[2];
} graph;

/* Fills a graph whose first two fields are set. `hard` may be NULL. */
void mecs_build_graph(graph *g, const mecs_event *hard, const mecs_event *event);

/* Where a particle ends, in mm. */
vec4 mecs_end_position(const node *n);

/* Returns how many particles come in, up to two. */
static inline size_t find_incoming(const mecs_event *e, const mecs_particle *found[2]) {
    size_t count = 0;
    for (size_t i = 0; i < e->particles.count && count < 2; i++)
        if (e->particles.at[i].status == MECS_INCOMING)
            found[count++] = &e->particles.at[i];
    return count;
}

/* The beam of the first of those two. */
static inline int first_beam(const mecs_particle *const in[2]) {
    return in[0]->p[2] < in[1]->p[2];
}

#endif
