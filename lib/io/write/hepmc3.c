/* HepMC3's ASCII format. Every vertex is written out. */
#include "io/write/writer.h"
#include "qcd/beams.h"
#include "qcd/pdf.h"

enum {
    HEADER_PART = 30000 /* HepMC3 reads no line above 262,144 bytes */
};

/* The reader splits names at white space, and takes a backslash as an escape. */
static char *letter(char *c, char given) {
    c[0] = c[1] = (char)(given == ' ' ? '_' : given);
    return c + 1 + (given == '\\');
}

/* A value of an attribute. */
static char *put_escaped(char *c, const char *text, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (text[i] == '\n' || text[i] == '\\')
            *c++ = '\\';
        *c++ = (char)(text[i] == '\n' ? '|' : (unsigned char)text[i] < ' ' ? ' ' : text[i]);
    }
    return c;
}

static char *head(char *c, blanks *b, const mecs_writer *w, const mecs_run *run) {
    (void)b, (void)run;
    c = put_text(c, "HepMC::Version 3.02.00\nHepMC::Asciiv3-START_EVENT_LISTING\nW ");
    const char *name = w->names, *header = header_of(w), *provenance = w->is.provenance;
    for (size_t i = 0; i < w->weight_count; i++, name += strlen(name) + 1)
        c = put_text(put_text(c, i > 0 ? "\\|" : ""), name);
    c = put_text(c, "\nT mecs\\|" MECS_VERSION "\\|matrix-element corrected showers");
    for (setting s; next_setting(&provenance, &s);) {
        c = put_letters(put_text(c, "\nA mecs_"), w->format, s.name, s.name_length);
        c = put_escaped(put_text(c, " "), s.value, s.value_length);
    }
    const size_t length = header[strspn(header, " \t\n")] != '\0' ? strlen(header) : 0;
    for (size_t done = 0; done < length; done += HEADER_PART) {
        c = mecs_print_integer(put_text(c, "\nA input_header_"), (int64_t)(1 + done / HEADER_PART));
        c = put_escaped(put_text(c, " "), header + done,
                        length - done < HEADER_PART ? length - done : HEADER_PART);
    }
    return put_text(c, "\n");
}

/* HepMC3 3.1 corrupts its memory unless each weight has a cross-section. A variation of the shower
 * has the nominal one. */
static char *put_cross_sections(char *c, blanks *b, const mecs_event *e) {
    const int64_t events = (int64_t)(e->info.number & (INT64_MAX >> 1)) + 1;
    const double *nominal = e->info.cross_section;
    c = put_usual(put_usual(put_text(c, "\nA 0 GenCrossSection"), b, nominal[0]), b, nominal[1]);
    c = put_integer(put_integer(c, events), events);
    for (size_t i = 1; i < e->weights.count; i++) {
        const double *own =
            2 * i < e->cross_sections.count ? e->cross_sections.at + 2 * i : nominal;
        c = put_usual(put_usual(c, b, own[0]), b, own[1]);
    }
    return c;
}

/* The codes, x, scale, x f and LHAPDF numbers of the hard process. An x f that is not known is 0.
 */
static char *put_pdf_info(char *c, blanks *b, const mecs_writer *w, const mecs_event *hard) {
    const mecs_particle *in[2];
    if (find_incoming(hard, in) < 2)
        return put_usual(put_text(c, "\nA 0 event_scale"), b, hard->info.scale);
    const mecs_particle *of[2] = {in[first_beam(in)], in[!first_beam(in)]};
    const vec4 total = sum(vec4_of(in[0]->p), vec4_of(in[1]->p));
    const double scale = hard->info.scale > 0 ? hard->info.scale : root(dot(total, total));
    double x[2], xf[2];
    for (int k = 0; k < 2; k++) {
        const int32_t beam = hard->info.beam_id[k];
        const double plus = beam_plus(beam, hard->info.beam_energy[k]);
        x[k] = plus > 0 ? smaller(2 * of[k]->p[3] / plus, 1) : 1;
        xf[k] = mecs_density_in_beam(w->is.pdf[k], beam, of[k]->id, x[k], square(scale));
    }
    c = put_integer(put_integer(put_text(c, "\nA 0 GenPdfInfo"), of[0]->id), of[1]->id);
    c = put_usual(
        put_usual(put_usual(put_usual(put_usual(c, b, x[0]), b, x[1]), b, scale), b, xf[0]), b,
        xf[1]);
    for (int k = 0; k < 2; k++)
        c = put_integer(c, w->pdf_set[k] > 0 ? w->pdf_set[k] : 0);
    return put_usual(put_text(c, "\nA 0 event_scale"), b, scale);
}

static char *put_attributes(char *c, blanks *b, const graph *g, const mecs_event_info *info) {
    c = put_usual(put_text(c, "\nA 0 alphaQCD"), b, info->alpha_qcd);
    c = put_usual(put_text(c, "\nA 0 alphaQED"), b, info->alpha_qed);
    c = mecs_put_real(put_text(c, "\nA 0 hardest_pt"), b, info->hardest_pt);
    c = put_integer(put_text(c, "\nA 0 signal_process_id"), info->process);
    for (uint32_t i = 0, count = g->count; i < count; i++) {
        const mecs_particle *p = g->nodes[i].is;
        if (bits_of(p->spin) != bits_of(UNKNOWN_SPIN))
            c = put_usual(put_text(put_digits(put_text(c, "\nA "), i + 1), " spin"), b, p->spin);
        if (p->colour[0] != 0)
            c = put_integer(put_text(put_digits(put_text(c, "\nA "), i + 1), " flow1"),
                            p->colour[0]);
        if (p->colour[1] != 0)
            c = put_integer(put_text(put_digits(put_text(c, "\nA "), i + 1), " flow2"),
                            p->colour[1]);
    }
    return c;
}

static char *put_vertex(char *c, blanks *b, const graph *g, uint32_t vertex, uint32_t before) {
    c = put_text(put_digits(put_text(c, "\nV -"), vertex), " 0 [");
    const node *last = g->nodes;
    for (uint32_t i = 0; i < before; i++)
        if (g->nodes[i].end == vertex) {
            c = put_text(put_digits(c, i + 1), ",");
            last = &g->nodes[i];
        }
    c[-1] = ']';
    double position[4];
    vec4_store(mecs_end_position(last), position);
    return position[3] != 0 ? put_vector(put_text(c, " @"), b, position) : c;
}

/* Each vertex goes before the first particle that starts there. */
VECTORISED static char *put_hepmc3_graph(char *c, blanks *b, const graph *g) {
    uint32_t written = 0;
    const node *nodes = g->nodes;
    for (uint32_t i = 0, count = g->count; i < count; i++) {
        const node n = nodes[i];
        while (written < n.start)
            c = put_vertex(c, b, g, ++written, i);
        c = put_integer(put_digits(put_text(c, "\nP "), i + 1), -(int64_t)n.start);
        c = put_usual(put_vector(put_integer(c, n.is->id), b, n.is->p), b, n.is->mass);
        c = put_digits(put_text(c, " "), n.status);
    }
    while (written < g->vertices)
        c = put_vertex(c, b, g, ++written, g->count);
    return c;
}

static char *event(char *c, blanks *b, mecs_writer *w, const mecs_event *hard,
                   const mecs_event *e) {
    graph g;
    g.nodes = w->nodes.at;
    g.beam_direction = (const double(*)[3])w->beam_direction;
    mecs_build_graph(&g, hard, e);
    c = put_integer(
        put_integer(put_integer(put_text(c, "E"), (int64_t)(e->info.number & INT64_MAX)),
                    g.vertices),
        g.count);
    c = put_text(c, "\nU GEV MM\nW");
    for (size_t i = 0; i < e->weights.count; i++)
        c = i == 0 ? put_usual(c, b, e->weights.at[i]) : mecs_put_real(c, b, e->weights.at[i]);
    c = put_pdf_info(put_cross_sections(c, b, e), b, w, hard != NULL ? hard : e);
    return put_text(put_hepmc3_graph(put_attributes(c, b, &g, &e->info), b, &g), "\n");
}

const format mecs_hepmc3_format = {letter, head, event, "HepMC::Asciiv3-END_EVENT_LISTING\n\n",
                                   true};
