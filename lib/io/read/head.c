#include "io/read/head.h"

#include "base/maths.h"
#include "io/read/record.h"

enum {
    MOST_SUBPROCESSES = 100000
};

static const record init_form = {"<init>",
                                 "iirriiiiii",
                                 {"IDBMUP(1)", "IDBMUP(2)", "EBMUP(1)", "EBMUP(2)", "PDFGUP(1)",
                                  "PDFGUP(2)", "PDFSUP(1)", "PDFSUP(2)", "IDWTUP", "NPRUP"}};
static const record subprocess_form = {
    "a process", "rrri", {"XSECUP", "XERRUP", "XMAXUP", "LPRUP"}};

static mecs_status read_init(text *t, file_head *head, mecs_error *error) {
    cursor c;
    double v[10];
    const mecs_status status = mecs_open_element(t, "init", &c, error);
    if (status != MECS_OK)
        return status == MECS_END ? mecs_cut_short(t, "inside <init>", 0, error) : status;
    TRY(mecs_read_record(&c, &init_form, true, v, error));
    if (v[9] < 0 || v[9] > MOST_SUBPROCESSES)
        return FAIL_AT(t, t->line, error, MECS_ERROR_LIMIT, "NPRUP = %g must lie between 0 and %d",
                       v[9], MOST_SUBPROCESSES);
    const size_t count = (size_t)v[9];
    TRY(RESERVE(&t->allocator, head->subprocesses, count, error));
    head->line = t->line;
    head->run = (mecs_run){.size = sizeof head->run,
                           .subprocesses = head->subprocesses.at,
                           .subprocess_count = count,
                           .beam_energy = {v[2], v[3]},
                           .beam_id = {(int32_t)v[0], (int32_t)v[1]},
                           .pdf_group = {(int32_t)v[4], (int32_t)v[5]},
                           .pdf_set = {(int32_t)v[6], (int32_t)v[7]},
                           .weighting = (int32_t)v[8]};
    for (size_t i = 0; i < count; i++) {
        TRY(mecs_read_record(&c, &subprocess_form, false, v, error));
        head->subprocesses.at[i] = (mecs_subprocess){v[0], v[1], v[2], (int32_t)v[3]};
        head->stated[0] += v[0];
        head->stated[1] = hypot(head->stated[1], v[1]);
    }
    mecs_text_consume(t, (size_t)(c.at - text_here(t))); /* weights may be declared in the rest */
    return MECS_OK;
}

bool mecs_is_real_init(const text *t) {
    const char *end = text_here(t) + text_left(t);
    cursor c = {t, mecs_skip_tag(text_here(t), end), end, false};
    double values[10];
    return mecs_read_record(&c, &init_form, true, values, NULL) == MECS_OK;
}

static const char *peek_end(const text *t) {
    return text_here(t) + (text_left(t) < TAG_PEEK ? text_left(t) : TAG_PEEK);
}

/* The header is kept without the tags that frame it. One that would end it becomes text. */
static mecs_status pass_tag(text *t, tag found, kept_text *header, mecs_error *error) {
    if (found == TAG_FILE || found == TAG_PROLOGUE || found == TAG_HEADER ||
        found == TAG_HEADER_END) {
        mecs_text_consume(t, (size_t)(mecs_skip_tag(text_here(t), peek_end(t)) - text_here(t)));
        return MECS_OK;
    }
    const char *start = found == TAG_WEIGHT_INFO ? "<" : "&lt;";
    TRY(mecs_keep_text(header, &t->allocator, start, strlen(start), error));
    mecs_text_consume(t, 1);
    return MECS_OK;
}

/* Within a header, text may look like any tag. */
mecs_status mecs_read_head(text *t, file_head *head, mecs_error *error) {
    bool in_header = false, started = false;
    tag found = TAG_HEADER;
    mecs_status status = MECS_OK;
    head->declares_in_header = true;
    TRY(mecs_keep_text(&head->header, &t->allocator, "", 0, error));
    while ((status = mecs_next_tag(t, &found, started ? NULL : &head->header, error)) == MECS_OK &&
           (found < TAG_EVENT || (in_header && !started))) {
        TRY(mecs_text_need(t, TAG_PEEK, error));
        in_header = found == TAG_HEADER || (in_header && found != TAG_HEADER_END);
        if (found == TAG_WEIGHT_INFO) {
            TRY(mecs_declare_weight(&head->weights, t, text_here(t), peek_end(t), error));
            head->declares_in_header &= !started && is_tag(text_here(t), "weight");
        }
        const bool starts = found == TAG_INIT && !started && (!in_header || mecs_is_real_init(t));
        TRY(starts ? read_init(t, head, error)
                   : pass_tag(t, found, started ? NULL : &head->header, error));
        started |= starts;
    }
    head->cards = mecs_read_cards(head->header.text.at);
    if (status > MECS_END || started)
        return status == MECS_END ? MECS_OK : status;
    return FAIL_AT(t, t->line, error, MECS_ERROR_FORMAT,
                   "there is no <init> block before %s: is this a whole Les Houches file?",
                   status == MECS_END ? "the end" : "the events");
}

void mecs_free_head(file_head *head, const mecs_allocator *allocator) {
    mecs_free_weights(&head->weights, allocator);
    mecs_release(allocator, head->subprocesses.at);
    mecs_release(allocator, head->header.text.at);
}

/* Two runs of one process differ in their cross-sections by their errors, which may be too small.
 */
const char *mecs_head_difference(const file_head *a, const file_head *b) {
    const double errors = 5, allowance = 0.05, rounding = 1e-6;
    const mecs_run *first = &a->run, *second = &b->run;
    for (int k = 0; k < 2; k++) {
        if (first->beam_id[k] != second->beam_id[k] ||
            fabs(first->beam_energy[k] - second->beam_energy[k]) >
                rounding * fabs(first->beam_energy[k]))
            return "beams";
        if (first->pdf_set[k] != second->pdf_set[k])
            return "parton densities";
    }
    bool same = first->subprocess_count == second->subprocess_count &&
                a->cards.is_matched == b->cards.is_matched &&
                a->cards.has_loops == b->cards.has_loops;
    for (size_t i = 0; same && i < first->subprocess_count; i++)
        same = first->subprocesses[i].id == second->subprocesses[i].id;
    if (!same)
        return "processes";
    if (first->weighting != second->weighting || a->cards.is_summed != b->cards.is_summed ||
        !mecs_declare_alike(&a->weights, &b->weights))
        return "weights";
    return fabs(a->stated[0] - b->stated[0]) >
                   errors * hypot(a->stated[1], b->stated[1]) + allowance * fabs(a->stated[0])
               ? "cross-sections"
               : NULL;
}
