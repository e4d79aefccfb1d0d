/* An event runs from the beams through the partons that leave them to the hard production, and from
 * there through one vertex, the shower, to the showered particles. A resonance decays only there,
 * so each has one copy that leads to the next, and one that decays. */
#include "io/write/graph.h"

#include "qcd/beams.h"

enum {
    FINAL = 1,
    DECAYED = 2,
    BEAM = 4,
    HARD_IN = 21,
    HARD_RESONANCE = 22,
    HARD_OUT = 23,
    FROM_BEAM = 61,
    RESONANCE = 62
};
enum {
    FIRST_EXOTIC = 1000000
};
/* A particle within this share of its beam's energy is that beam. */
static const double whole_beam = 1e-6;

static node *add_node(graph *g, const mecs_particle *p, int32_t status, int32_t start) {
    g->nodes[g->count] = (node){.is = p, .status = status, .start = start};
    return &g->nodes[g->count++];
}

/* Returns a new vertex at the end of a particle, or the one that it has. */
static int32_t end_of(graph *g, node *n) {
    return n->end != 0 ? n->end : (n->end = ++g->vertices);
}

/* A whole nucleus. */
static mecs_particle beam_of(const graph *g, const mecs_event_info *info, int side) {
    const int32_t id = info->beam_id[side];
    const double mass = mecs_beam_mass(id), given = info->beam_energy[side] * nucleons_of(id),
                 energy = is_at_rest(given, mass) ? mass : given,
                 momentum = root(square(energy) - square(mass)), *n = g->beam_direction[side];
    return (mecs_particle){.p = {momentum * n[0], momentum * n[1], momentum * n[2], energy},
                           .mass = mass,
                           .spin = UNKNOWN_SPIN,
                           .id = id};
}

/* Returns the vertex of the hard process, or 0 if nothing comes in. The beams are the first nodes.
 */
static int32_t add_incoming(graph *g, const mecs_event *hard, const mecs_event *showered) {
    const mecs_particle *in[2], *first[2];
    const size_t count = find_incoming(hard, in);
    const bool evolved = hard != showered && find_incoming(showered, first) == count;
    node *last[2];
    for (size_t k = 0; k < count; k++) {
        g->beams[k] = beam_of(g, &hard->info, count == 2 && first_beam(in) != (int)k);
        const mecs_particle *beam = &g->beams[k], *own = evolved ? first[k] : in[k];
        const bool is_beam =
            count < 2 || !(beam->p[3] > 0) ||
            (beam->id == own->id && fabs(own->p[3] - beam->p[3]) < whole_beam * beam->p[3]);
        last[k] = add_node(g, is_beam ? own : beam, BEAM, 0);
    }
    for (size_t k = 0; k < count; k++) {
        if (last[k]->is != &g->beams[k])
            continue;
        if (evolved)
            last[k] = add_node(g, first[k], FROM_BEAM, end_of(g, last[k]));
        last[k] = add_node(g, in[k], HARD_IN, end_of(g, last[k]));
    }
    for (size_t k = 0; k < count; k++)
        last[k]->end = end_of(g, last[0]);
    return count > 0 ? last[0]->end : 0;
}

static int32_t status_of_mother(const mecs_event *e, const mecs_particle *p) {
    const size_t mother = (size_t)p->mothers[0] - 1;
    return mother < e->particles.count ? e->particles.at[mother].status : 0;
}

/* In a showered event, what has left a beam beside the process has no mother. */
static bool has_remnants(const mecs_event *e) {
    const mecs_particle *last = e->particles.at + e->particles.count - 1;
    return e->particles.count > 2 && e->particles.at[1].status == MECS_INCOMING &&
           last->mothers[0] == 0;
}

/* A light parton with status 2 only documents a diagram. */
static bool is_real_resonance(const mecs_particle *p) {
    return p->status == MECS_RESONANCE && !is_parton(p->id) &&
           dot(vec4_of(p->p), vec4_of(p->p)) > 0;
}

/* Walks up to what the production made of a final particle: itself, or its first resonance. */
static size_t produced_for(const mecs_event *e, size_t i) {
    const mecs_particle *all = e->particles.at;
    size_t made = i;
    for (size_t steps = 0;
         steps < e->particles.count && status_of_mother(e, &all[i]) == MECS_RESONANCE; steps++) {
        i = (size_t)all[i].mothers[0] - 1;
        made = is_real_resonance(&all[i]) ? i : made;
    }
    return made;
}

/* Returns the vertex of the shower. Particles that are not wanted get no status. */
static int32_t add_production(graph *g, const mecs_event *hard, bool without_remnants,
                              int32_t vertex) {
    node *nodes = g->nodes + g->count;
    const int32_t shower = ++g->vertices;
    for (size_t i = 0; i < hard->particles.count; i++)
        add_node(g, &hard->particles.at[i], 0, vertex)->end = shower;
    for (size_t i = 0; i < hard->particles.count; i++) {
        const mecs_particle *p = &hard->particles.at[i];
        const int32_t mother = status_of_mother(hard, p);
        if (p->status != MECS_FINAL || (without_remnants && (p->colour[0] | p->colour[1]) == 0 &&
                                        mother != MECS_INCOMING && mother != MECS_RESONANCE))
            continue;
        const size_t made = produced_for(hard, i);
        nodes[made].status = made == i ? HARD_OUT : HARD_RESONANCE;
    }
    return shower;
}

/* Analyses know a decayed lepton or hadron by its status. */
static int32_t status_of(const mecs_particle *p) {
    if (p->status != MECS_RESONANCE)
        return p->status == MECS_FINAL ? FINAL : 0;
    return is_lepton(p->id) || (llabs(p->id) >= FIRST_HADRON && llabs(p->id) < FIRST_EXOTIC)
               ? DECAYED
               : RESONANCE;
}

/* A resonance decays at c tau p / m from where it was made. */
static void add_showered(graph *g, const mecs_event *e, bool with_remnants, int32_t vertex) {
    node *nodes = g->nodes + g->count;
    for (size_t i = 0; i < e->particles.count; i++) {
        const mecs_particle *p = &e->particles.at[i];
        const size_t mother = (size_t)p->mothers[0] - 1;
        node *parent =
            status_of(p) != 0 && mother < i && nodes[mother].status > FINAL ? &nodes[mother] : NULL;
        if (with_remnants && p->status == MECS_FINAL && p->mothers[0] == 0)
            parent = &g->nodes[(p->p[2] > 0) != (g->nodes[0].is->p[2] > g->nodes[1].is->p[2])];
        node *made = add_node(g, p, status_of(p), parent != NULL ? end_of(g, parent) : vertex);
        if (parent != NULL)
            made->end_position = parent->end_position;
        if (p->lifetime > 0 && p->mass > 0)
            made->end_position =
                sum(made->end_position, times(p->lifetime / p->mass, vec4_of(p->p)));
    }
}

void mecs_build_graph(graph *g, const mecs_event *hard, const mecs_event *event) {
    const mecs_particle *in[2];
    const bool with_remnants = hard != NULL && has_remnants(event) && find_incoming(hard, in) == 2;
    g->count = g->vertices = 0;
    int32_t vertex = add_incoming(g, hard != NULL ? hard : event, event);
    if (hard != NULL) {
        const int32_t before = g->count, shower = add_production(g, hard, with_remnants, vertex);
        bool any = false;
        for (int32_t i = before; i < g->count; i++)
            any |= g->nodes[i].status != 0;
        vertex = any ? shower : vertex;
        g->vertices -= !any;
    }
    add_showered(g, event, with_remnants, vertex);
    int32_t kept = 0;
    for (int32_t i = 0; i < g->count; i++)
        if (g->nodes[i].status != 0)
            g->nodes[kept++] = g->nodes[i];
    g->count = kept;
}
