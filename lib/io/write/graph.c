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

static node *add_node(graph *g, const mecs_particle *p, uint8_t status, uint32_t start) {
    g->nodes[g->count] = (node){.is = p, .status = status, .start = start};
    return &g->nodes[g->count++];
}

/* Returns a new vertex at the end of a particle, or the one that it has. */
static uint32_t end_of(graph *g, node *n) {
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
static uint32_t add_incoming(graph *g, const mecs_event *hard, const mecs_event *showered) {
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

/* Returns the vertex of the shower, or the given one if nothing goes into that. */
static uint32_t add_production(graph *g, const mecs_event *hard, bool without_remnants,
                               uint32_t vertex) {
    node *nodes = g->nodes + g->count;
    const uint32_t before = g->count;
    const size_t count = hard->particles.count;
    for (size_t i = 0; i < count; i++)
        nodes[i].status = 0;
    for (size_t i = 0; i < count; i++) {
        const mecs_particle *p = &hard->particles.at[i];
        if (p->status != MECS_FINAL)
            continue;
        const int32_t mother = status_of_mother(hard, p);
        const size_t made = mother == MECS_RESONANCE ? produced_for(hard, i) : i;
        if (!without_remnants || (p->colour[0] | p->colour[1]) != 0 || mother == MECS_INCOMING ||
            mother == MECS_RESONANCE)
            nodes[made].status = made == i ? HARD_OUT : HARD_RESONANCE;
    }
    for (size_t i = 0; i < count; i++) /* it overwrites only those that it has passed */
        if (nodes[i].status != 0)
            add_node(g, &hard->particles.at[i], nodes[i].status, vertex)->end = g->vertices + 1;
    return g->count > before ? ++g->vertices : vertex;
}

/* Analyses know a decayed lepton or hadron by its status. */
static uint8_t status_of(const mecs_particle *p) {
    if (p->status != MECS_RESONANCE)
        return p->status == MECS_FINAL ? FINAL : 0;
    return is_lepton(p->id) || (llabs(p->id) >= FIRST_HADRON && llabs(p->id) < FIRST_EXOTIC)
               ? DECAYED
               : RESONANCE;
}

/* The node of a particle's mother, if that is a resonance among these earlier nodes. */
static node *decaying_mother(const mecs_event *e, const mecs_particle *p, const node *first,
                             node *end) {
    if (status_of_mother(e, p) != MECS_RESONANCE)
        return NULL;
    while (end > first)
        if ((--end)->is == &e->particles.at[p->mothers[0] - 1])
            return end;
    return NULL;
}

/* Sisters stand together, so a mother is looked for once. */
static void add_showered(graph *g, const mecs_event *e, bool with_remnants, uint32_t vertex) {
    node *first = g->nodes + g->count, *next = first, *parent = NULL;
    int32_t mother = 0;
    for (const mecs_particle *p = e->particles.at, *end = p + e->particles.count; p < end; p++) {
        const uint8_t status = status_of(p);
        if (status == 0)
            continue;
        if (p->mothers[0] != mother)
            parent = decaying_mother(e, p, first, next);
        mother = p->mothers[0];
        node *from = with_remnants && status == FINAL && p->mothers[0] == 0
                         ? &g->nodes[(p->p[2] > 0) != (g->nodes[0].is->p[2] > g->nodes[1].is->p[2])]
                         : parent;
        *next++ = (node){p, parent, from != NULL ? end_of(g, from) : vertex, 0, status, true};
        if (status != FINAL) { /* look again, in case a daughter was listed before it */
            mother = 0;
            parent = NULL;
        }
    }
    g->count += (uint32_t)(next - first);
}

/* A showered resonance decays at c tau p / m from where it was made. */
vec4 mecs_end_position(const node *n) {
    vec4 position = {0, 0, 0, 0};
    for (; n != NULL && n->is_showered; n = n->parent)
        if (n->is->lifetime > 0 && n->is->mass > 0)
            position = sum(position, times(n->is->lifetime / n->is->mass, vec4_of(n->is->p)));
    return position;
}

void mecs_build_graph(graph *g, const mecs_event *hard, const mecs_event *event) {
    const mecs_particle *in[2];
    const bool with_remnants = hard != NULL && has_remnants(event) && find_incoming(hard, in) == 2;
    g->count = g->vertices = 0;
    const uint32_t vertex = add_incoming(g, hard != NULL ? hard : event, event);
    add_showered(g, event, with_remnants,
                 hard != NULL ? add_production(g, hard, with_remnants, vertex) : vertex);
}
