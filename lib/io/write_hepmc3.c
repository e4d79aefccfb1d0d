/* An event runs from the beams through the partons that leave them to the hard process, and from
 * there through one vertex, the shower, to the final particles. Every vertex is written out. */
#include "base/maths.h"
#include "io/writer.h"
#include "qcd/constants.h"

#include <stdlib.h>

enum {
    FINAL = 1,
    BEAM = 4,
    HARD_IN = 21,
    HARD_RESONANCE = 22,
    HARD_OUT = 23,
    FROM_BEAM = 61,
    RESONANCE = 62
};
/* A particle within this share of its beam's energy is that beam. */
static const double whole_beam = 1e-6;

typedef struct graph {
    node *nodes;
    int32_t count, vertices;
    mecs_particle beams[2];
} graph;

/* The reader splits names at white space, and takes a backslash as an escape. */
static char *letter(char *c, char given) {
    c[0] = c[1] = (char)(given == ' ' ? '_' : given);
    return c + 1 + (given == '\\');
}

static char *head(char *c, const mecs_writer *w, const mecs_run *run) {
    (void)run;
    c = put_text(c, "HepMC::Version 3.02.00\nHepMC::Asciiv3-START_EVENT_LISTING\nW ");
    const char *name = w->names;
    for (size_t i = 0; i < w->weight_count; i++, name += strlen(name) + 1)
        c = put_text(put_text(c, i > 0 ? "\\|" : ""), name);
    return put_text(c, "\nT mecs\\|" MECS_VERSION "\\|matrix-element corrected showers\n");
}

static node *add_node(graph *g, const mecs_particle *p, int32_t status, int32_t start) {
    g->nodes[g->count] = (node){p, status, start, 0};
    return &g->nodes[g->count++];
}

/* Returns a new vertex at the end of a particle, or the one that it has. */
static int32_t end_of(graph *g, node *n) {
    return n->end != 0 ? n->end : (n->end = ++g->vertices);
}

static size_t find_incoming(const mecs_event *e, const mecs_particle *found[2]) {
    size_t count = 0;
    for (size_t i = 0; i < e->particles.count && count < 2; i++)
        if (e->particles.at[i].status == MECS_INCOMING)
            found[count++] = &e->particles.at[i];
    return count;
}

static mecs_particle beam_of(const mecs_event_info *info, int side) {
    const int32_t id = info->beam_id[side];
    const double mass = id == PROTON || id == -PROTON ? PROTON_MASS : 0,
                 energy = info->beam_energy[side];
    return (mecs_particle){
        .p = {0, 0, (side == 0 ? 1 : -1) * root(square(energy) - square(mass)), energy},
        .mass = mass,
        .id = id};
}

/* Returns the vertex of the hard process, or 0 if nothing comes in. */
static int32_t add_incoming(graph *g, const mecs_event *hard, const mecs_event *showered) {
    const mecs_particle *in[2], *first[2];
    const size_t count = find_incoming(hard, in);
    const bool evolved = hard != showered && find_incoming(showered, first) == count;
    node *last[2];
    for (size_t k = 0; k < count; k++) {
        g->beams[k] = beam_of(&hard->info, count == 2 && in[k]->p[2] < in[1 - k]->p[2]);
        const mecs_particle *beam = &g->beams[k], *own = evolved ? first[k] : in[k];
        const bool is_beam = count < 2 || !(beam->p[3] > 0) ||
                             (beam->id == own->id && own->p[3] > beam->p[3] * (1 - whole_beam));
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

/* Adds a node for each particle, in their order; those that are not outgoing get no status. */
static void add_outgoing(graph *g, const mecs_event *e, int32_t vertex, int32_t resonance,
                         int32_t final) {
    node *nodes = g->nodes + g->count;
    for (size_t i = 0; i < e->particles.count; i++) {
        const mecs_particle *p = &e->particles.at[i];
        const size_t mother = (size_t)p->mothers[0];
        const int32_t status = p->status == MECS_RESONANCE ? resonance
                               : p->status == MECS_FINAL   ? final
                                                           : 0;
        const bool decayed =
            status != 0 && mother >= 1 && mother <= i && nodes[mother - 1].status == resonance;
        add_node(g, p, status, decayed ? end_of(g, &nodes[mother - 1]) : vertex);
    }
}

static void build_graph(graph *g, const mecs_event *hard, const mecs_event *event) {
    int32_t vertex = add_incoming(g, hard != NULL ? hard : event, event);
    if (hard != NULL) {
        add_outgoing(g, hard, vertex, HARD_RESONANCE, HARD_OUT);
        node *first = NULL;
        for (node *n = g->nodes; n < g->nodes + g->count; n++)
            if (n->status == HARD_OUT)
                vertex = n->end = end_of(g, first = first != NULL ? first : n);
    }
    add_outgoing(g, event, vertex, RESONANCE, FINAL);
    int32_t kept = 0;
    for (int32_t i = 0; i < g->count; i++)
        if (g->nodes[i].status != 0)
            g->nodes[kept++] = g->nodes[i];
    g->count = kept;
}

/* HepMC3 3.1 corrupts its memory unless each weight has a cross-section, so the nominal one is
 * repeated. */
static char *put_attributes(char *c, const graph *g, const mecs_event_info *info, size_t weights) {
    const int64_t events = (int64_t)(info->number & (INT64_MAX >> 1)) + 1;
    const char *pair = c = put_text(c, "\nA 0 GenCrossSection");
    c = put_real(put_real(c, info->cross_section[0]), info->cross_section[1]);
    const size_t length = (size_t)(c - pair);
    c = put_integer(put_integer(c, events), events);
    for (size_t i = 1; i < weights; i++, c += length)
        memcpy(c, pair, length);
    c = put_real(put_text(c, "\nA 0 hardest_pt"), info->hardest_pt);
    c = put_integer(put_text(c, "\nA 0 signal_process_id"), info->process);
    for (int32_t i = 0; i < g->count; i++)
        for (int k = 0; k < 2; k++)
            if (g->nodes[i].is->colour[k] != 0) {
                c = put_text(put_integer(put_text(c, "\nA"), i + 1), " flow1");
                c[-1] = (char)('1' + k);
                c = put_integer(c, g->nodes[i].is->colour[k]);
            }
    return c;
}

/* Vertices are numbered as they are first needed, after all that goes into them. */
static char *put_vertex(char *c, const graph *g, int32_t vertex, int32_t before) {
    c = put_text(put_integer(put_text(c, "\nV"), -vertex), " 0 [");
    for (int32_t i = 0; i < before; i++)
        if (g->nodes[i].end == vertex)
            c = put_text(mecs_print_integer(c, i + 1), ",");
    c[-1] = ']';
    return c;
}

static char *event(char *c, mecs_writer *w, const mecs_event *hard, const mecs_event *e) {
    graph g = {.nodes = w->nodes.at};
    build_graph(&g, hard, e);
    c = put_integer(
        put_integer(put_integer(put_text(c, "E"), (int64_t)(e->info.number & INT64_MAX)),
                    g.vertices),
        g.count);
    c = put_text(c, "\nU GEV MM\nW");
    for (size_t i = 0; i < e->weights.count; i++)
        c = put_real(c, e->weights.at[i]);
    c = put_attributes(c, &g, &e->info, e->weights.count);
    for (int32_t i = 0, written = 0; i <= g.count; i++) {
        while (written < (i < g.count ? g.nodes[i].start : g.vertices))
            c = put_vertex(c, &g, ++written, i);
        if (i == g.count)
            break;
        const node *n = &g.nodes[i];
        c = put_integer(put_integer(put_integer(put_text(c, "\nP"), i + 1), -n->start), n->is->id);
        c = put_integer(put_momentum(c, n->is), n->status);
    }
    return put_text(c, "\n");
}

const format mecs_hepmc3_format = {letter, head, event, "HepMC::Asciiv3-END_EVENT_LISTING\n\n"};
