/* Take u ubar -> mu+ mu- b bbar with no boson listed. The muons form one cluster, and the b pair,
 * whose colour line is closed, another. A third holds those two, and is all that is produced. */
#include "hard_event/clusters.h"

void mecs_move_colourless(grouping *g, int32_t from, int32_t to) {
    for (int32_t i = 0; i < g->count; i++)
        if (g->owner[i] == from && !is_coloured(&g->all[i]))
            g->owner[i] = to;
    for (int32_t k = 0; k < g->cluster_count; k++)
        if (g->clusters[k].owner == from)
            g->clusters[k].owner = to;
}

/* Makes one cluster of all that is colourless in a group, if that is more than one thing. */
static void gather_colourless(grouping *g, int32_t group) {
    vec4 total = {0, 0, 0, 0};
    int members = 0;
    for (int32_t i = 0; i < g->count; i++)
        if (g->owner[i] == group && !is_coloured(&g->all[i])) {
            total = sum(total, vec4_of(g->all[i].p));
            members++;
        }
    for (int32_t k = 0; k < g->cluster_count; k++)
        if (g->clusters[k].owner == group) {
            total = sum(total, g->clusters[k].p);
            members++;
        }
    if (members < 2 || !(g->is_regular || has_rest_frame(total)))
        return;
    mecs_move_colourless(g, group, FIRST_CLUSTER + g->cluster_count);
    g->clusters[g->cluster_count++] = (cluster){total, group, false};
}

/* The particle of a group at the other end of particle i's colour or anticolour, or -1. */
static int32_t neighbour(const grouping *g, int32_t group, int32_t i, int side) {
    const int32_t tag = g->all[i].colour[side];
    for (int32_t k = 0; k < g->count; k++)
        if (g->owner[k] == group && g->all[k].colour[1 - side] == tag)
            return k;
    return -1;
}

/* Follows the colour from particle `first`, a triplet or an octet, and lists the particles on the
 * way. Returns their number if the chain closes within the group, and otherwise 0. A ring of octets
 * counts only from its first particle. */
static uint32_t closed_chain(const grouping *g, int32_t group, int32_t first, int32_t *chain) {
    const bool is_ring = g->all[first].colour[1] != 0;
    int32_t at = first;
    for (int32_t length = 0; length < g->count; length++) {
        chain[length] = at;
        if (g->all[at].colour[0] == 0)
            return is_ring ? 0 : (uint32_t)length + 1;
        at = neighbour(g, group, at, 0);
        if (at == first)
            return (uint32_t)length + 1;
        if (at < (is_ring ? first : 0))
            break;
    }
    return 0;
}

/* A quark's partner, such as a squark, has its flavour in the last digits of its code. */
static bool came_in(const grouping *g, int32_t code) {
    const int32_t *in = g->event->incoming, flavours = 1000000, id = code % flavours;
    return is_quark(id) && in[1] >= 0 && (g->all[in[0]].id == id || g->all[in[1]].id == id);
}

/* Returns whether the chain has become a cluster. */
static bool gather_chain(grouping *g, int32_t group, const int32_t *chain, uint32_t length) {
    cluster made = {.owner = group};
    double masses = 0;
    for (uint32_t k = 0; k < length; k++) {
        const mecs_particle *p = &g->all[chain[k]];
        made.p = sum(made.p, vec4_of(p->p));
        made.may_be_scattered |= group == PRODUCTION && came_in(g, p->id);
        masses += sqrt(mass2_of_outgoing(p));
    }
    if ((made.may_be_scattered && g->scatters) ||
        !(g->is_regular || (has_rest_frame(made.p) && dot(made.p, made.p) >= square(masses))))
        return false;
    for (uint32_t k = 0; k < length; k++)
        g->owner[chain[k]] = FIRST_CLUSTER + g->cluster_count;
    g->clusters[g->cluster_count++] = made;
    return true;
}

bool mecs_form_clusters(grouping *g, int32_t group, const census *c, bool is_open) {
    uint32_t coloured = c->coloured;
    bool scattered = false;
    gather_colourless(g, group);
    for (int32_t i = 0; i < g->count && coloured > 1; i++) {
        int32_t chain[MOST_PARTICLES];
        if (g->owner[i] != group || g->all[i].colour[0] == 0)
            continue;
        const uint32_t length = closed_chain(g, group, i, chain);
        if (length > 0 && (length < c->count || is_open) && gather_chain(g, group, chain, length)) {
            coloured -= length;
            scattered |= g->clusters[g->cluster_count - 1].may_be_scattered;
        }
    }
    if (coloured < c->coloured && (coloured > 0 || is_open))
        gather_colourless(g, group);
    return scattered;
}
