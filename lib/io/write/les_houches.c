#include "io/write/writer.h"
#include "qcd/constants.h"

static char *letter(char *c, char given) {
    static const char special[] = "&<>\"'";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    const char *found = strchr(special, given);
    *c = given;
    return found != NULL ? put_text(c, entities[found - special]) : c + 1;
}

/* The names after the nominal weight's. */
static const char *next_name(const char *name) {
    return name + strlen(name) + 1;
}

static char *put_bytes(char *c, const char *from, const char *end) {
    return (char *)memcpy(c, from, (size_t)(end - from)) + (end - from);
}

/* The input's header as it was, but with the weights that it does not declare. */
static char *put_input_header(char *c, const mecs_writer *w) {
    static const char closer[] = "</initrwgt>";
    const char *header = header_of(w), *end = header + strlen(header), *place = end,
               *name = w->names;
    const size_t declared = w->is.sample != NULL ? w->is.sample->header_weights : 0;
    for (const char *found = header; declared > 0 && (found = strstr(found, closer)) != NULL;
         found++)
        place = found;
    const bool needs_block = place == end && w->weight_count > 1 + declared;
    c = put_text(put_bytes(c, header, place), needs_block ? "<initrwgt>\n" : "");
    for (size_t i = 1; i < w->weight_count; i++) {
        name = next_name(name);
        if (i > declared)
            c = put_text(put_text(put_text(c, "<weight id=\""), name), "\"> </weight>\n");
    }
    return put_bytes(put_text(c, needs_block ? "</initrwgt>\n" : ""), place, end);
}

static char *head(char *c, blanks *b, const mecs_writer *w, const mecs_run *run) {
    const char *provenance = w->is.provenance;
    c = put_input_header(put_text(c, "<LesHouchesEvents version=\"3.0\">\n<header>\n"), w);
    c = put_text(c, c[-1] != '\n' ? "\n" : "");
    c = put_text(c, run->has_emission != 0 ? "<mecs_showered/>\n" : "");
    c = put_text(c, provenance != NULL ? "<mecs>\nversion: " MECS_VERSION "\n" : "");
    for (setting s; next_setting(&provenance, &s);) {
        c = put_text(put_letters(c, w->format, s.name, s.name_length), ": ");
        c = put_text(put_letters(c, w->format, s.value, s.value_length), "\n");
    }
    c = put_text(c, provenance != NULL ? "</mecs>\n" : "");
    c = put_text(c, "</header>\n<init>\n");
    c = put_integer(put_integer(c, run->beam_id[0]), run->beam_id[1]);
    c = put_usual(put_usual(c, b, run->beam_energy[0]), b, run->beam_energy[1]);
    c = put_integer(put_integer(c, run->pdf_group[0]), run->pdf_group[1]);
    c = put_integer(put_integer(c, run->pdf_set[0]), run->pdf_set[1]);
    c = put_integer(put_integer(c, run->weighting), (int64_t)run->subprocess_count);
    for (size_t i = 0; i < run->subprocess_count; i++) {
        const mecs_subprocess *p = &run->subprocesses[i];
        c = put_usual(put_usual(put_usual(put_text(c, "\n"), b, p->cross_section), b, p->error), b,
                      p->largest_weight);
        c = put_integer(c, p->id);
    }
    return put_text(c, "\n<generator name=\"mecs\" version=\"" MECS_VERSION
                       "\"> </generator>\n</init>\n");
}

/* A Lorentz transformation that lays two lightlike momenta along two others, and what it makes of
 * them. */
typedef struct turn {
    lorentz from, to;
    vec4 made[2];
} turn;

static lorentz rest_frame(vec4 a, vec4 b) {
    const double per_mass = 1 / sqrt(2 * dot(a, b));
    return frame_of(times(per_mass, sum(a, b)), times(per_mass, difference(a, b)),
                    (vec4){1, 0, 0, 0});
}

/* Each keeps its light-cone part, but for one factor that keeps their product. A lepton keeps all.
 * Returns false if nothing is to be turned. */
static bool find_turn(const mecs_event *hard, const mecs_event *e, turn *t) {
    const double rounding = 1e-10;
    const mecs_particle *in[2], *axes[2];
    if (hard == NULL || find_incoming(hard, axes) < 2 || find_incoming(e, in) < 2 ||
        in[0]->mass < 0 || in[1]->mass < 0)
        return false;
    vec4 p[2], n[2];
    bool is_off[2];
    for (int k = 0; k < 2; k++) {
        p[k] = on_shell(vec4_of(in[k]->p), 0);
        n[k] = on_shell(direction_of(vec4_of(axes[k]->p)), 0);
        const vec4 off = cross(p[k], n[k]);
        is_off[k] = is_parton(in[k]->id) && dot3(off, off) > square(rounding * p[k].e);
    }
    const double apart = dot(n[0], n[1]),
                 parts[2] = {dot(p[0], n[1]) / apart, dot(p[1], n[0]) / apart};
    const double excess = dot(p[0], p[1]) / (parts[0] * parts[1] * apart);
    if (!(is_off[0] || is_off[1]) || !(excess > 0 && isfinite(excess)))
        return false;
    for (int k = 0; k < 2; k++)
        t->made[k] = times(parts[k] * (!is_off[k]      ? 1
                                       : is_off[1 - k] ? sqrt(excess)
                                                       : excess),
                           n[k]);
    t->from = rest_frame(p[0], p[1]);
    t->to = rest_frame(t->made[0], t->made[1]);
    return true;
}

static char *event(char *c, blanks *b, mecs_writer *w, const mecs_event *hard,
                   const mecs_event *e) {
    turn t;
    const bool is_turned = w->is.along_beams != 0 && find_turn(hard, e, &t);
    c = put_text(c, "<event");
    if (e->info.trials > 0)
        c = put_text(
            mecs_print_integer(put_text(c, " trials=\""), (int64_t)smaller(e->info.trials, 0x1p62)),
            "\"");
    c = put_integer(put_integer(put_text(c, ">\n"), (int64_t)e->particles.count), e->info.process);
    c = put_usual(put_usual(put_usual(put_usual(c, b, e->weights.at[0]), b, e->info.scale), b,
                            e->info.alpha_qed),
                  b, e->info.alpha_qcd);
    for (size_t i = 0; i < e->particles.count; i++) {
        const mecs_particle *p = &e->particles.at[i];
        c = put_integer(put_integer(put_text(c, "\n"), p->id), p->status);
        c = put_integer(put_integer(c, p->mothers[0]), p->mothers[1]);
        c = put_integer(put_integer(c, p->colour[0]), p->colour[1]);
        double turned[4];
        if (is_turned)
            vec4_store(i < 2 && p->status == MECS_INCOMING && p->mass == 0
                           ? t.made[i]
                           : apply(&t.to, seen_from(&t.from, vec4_of(p->p))),
                       turned);
        c = put_vector(c, b, is_turned ? turned : p->p);
        c = put_usual(put_usual(put_usual(c, b, p->mass), b, p->lifetime), b, p->spin);
    }
    c = put_text(c, w->weight_count > 1 ? "\n<rwgt>" : "");
    const char *name = w->names;
    for (size_t i = 1; i < w->weight_count; i++) {
        c = put_text(put_text(put_text(c, "\n<wgt id=\""), name = next_name(name)), "\">");
        c = put_text(mecs_put_real(c, b, e->weights.at[i]), " </wgt>");
    }
    return put_text(c, w->weight_count > 1 ? "\n</rwgt>\n</event>\n" : "\n</event>\n");
}

const format mecs_les_houches_format = {letter, head, event, "</LesHouchesEvents>\n", false};
