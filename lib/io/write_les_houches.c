#include "io/writer.h"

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

static char *head(char *c, const mecs_writer *w, const mecs_run *run) {
    c = put_text(c, "<LesHouchesEvents version=\"3.0\">\n<header>\n");
    c = put_text(c, run->has_emission != 0 ? "<mecs_showered/>\n" : "");
    c = put_text(c, w->weight_count > 1 ? "<initrwgt>\n" : "");
    const char *name = w->names;
    for (size_t i = 1; i < w->weight_count; i++)
        c = put_text(put_text(put_text(c, "<weight id=\""), name = next_name(name)),
                     "\"> </weight>\n");
    c = put_text(c, w->weight_count > 1 ? "</initrwgt>\n" : "");
    c = put_text(c, "</header>\n<init>\n");
    c = put_integer(put_integer(c, run->beam_id[0]), run->beam_id[1]);
    c = put_real(put_real(c, run->beam_energy[0]), run->beam_energy[1]);
    c = put_integer(put_integer(c, run->pdf_group[0]), run->pdf_group[1]);
    c = put_integer(put_integer(c, run->pdf_set[0]), run->pdf_set[1]);
    c = put_integer(put_integer(c, run->weighting), (int64_t)run->subprocess_count);
    for (size_t i = 0; i < run->subprocess_count; i++) {
        const mecs_subprocess *p = &run->subprocesses[i];
        c = put_real(put_real(put_real(put_text(c, "\n"), p->cross_section), p->error),
                     p->largest_weight);
        c = put_integer(c, p->id);
    }
    return put_text(c, "\n<generator name=\"mecs\" version=\"" MECS_VERSION
                       "\"> </generator>\n</init>\n");
}

static char *event(char *c, mecs_writer *w, const mecs_event *hard, const mecs_event *e) {
    (void)hard;
    c = put_integer(put_integer(put_text(c, "<event>\n"), (int64_t)e->particles.count),
                    e->info.process);
    c = put_real(
        put_real(put_real(put_real(c, e->weights.at[0]), e->info.scale), e->info.alpha_qed),
        e->info.alpha_qcd);
    for (size_t i = 0; i < e->particles.count; i++) {
        const mecs_particle *p = &e->particles.at[i];
        c = put_integer(put_integer(put_text(c, "\n"), p->id), p->status);
        c = put_integer(put_integer(c, p->mothers[0]), p->mothers[1]);
        c = put_integer(put_integer(c, p->colour[0]), p->colour[1]);
        c = put_real(put_real(put_momentum(c, p), p->lifetime), p->spin);
    }
    c = put_text(c, w->weight_count > 1 ? "\n<rwgt>" : "");
    const char *name = w->names;
    for (size_t i = 1; i < w->weight_count; i++) {
        c = put_text(put_text(put_text(c, "\n<wgt id=\""), name = next_name(name)), "\">");
        c = put_text(put_real(c, e->weights.at[i]), " </wgt>");
    }
    return put_text(c, w->weight_count > 1 ? "\n</rwgt>\n</event>\n" : "\n</event>\n");
}

const format mecs_les_houches_format = {letter, head, event, "</LesHouchesEvents>\n"};
