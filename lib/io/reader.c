/* Reads Les Houches files. Nothing of an event is consumed until all of it is understood. */
#include "base/maths.h"
#include "base/traps.h"
#include "event/record.h"
#include "io/colour.h"
#include "io/record.h"
#include "io/weights.h"
#include "qcd/constants.h"

#include <mecs/io.h>

#include <stdlib.h>

enum {
    AHEAD = 64,
    MOST_READ_PARTICLES = 200000,
    MOST_SUBPROCESSES = 100000,
    KINDS = 64,
    TAG_PEEK = 4096
};

struct mecs_reader {
    text text;
    mecs_run run;
    weight_table weights;
    ARRAY(mecs_subprocess) subprocesses;
    double stated[2];         /* the cross-section of <init>, and its error */
    size_t read, given;       /* events */
    double mean, spread;      /* of their weights, by Welford's method */
    size_t partons[KINDS];    /* one more than in the first event with this many other particles */
    mecs_event *ahead[AHEAD]; /* event k waits at k % AHEAD */
    mecs_error failure;       /* what stopped the reading, once it has */
};

static const record init_form = {"<init>",
                                 "iirriiiiii",
                                 {"IDBMUP(1)", "IDBMUP(2)", "EBMUP(1)", "EBMUP(2)", "PDFGUP(1)",
                                  "PDFGUP(2)", "PDFSUP(1)", "PDFSUP(2)", "IDWTUP", "NPRUP"}};
static const record subprocess_form = {
    "a process", "rrri", {"XSECUP", "XERRUP", "XMAXUP", "LPRUP"}};
static const record event_form = {
    "an event", "iirrrr", {"NUP", "IDPRUP", "XWGTUP", "SCALUP", "AQEDUP", "AQCDUP"}};
static const record particle_form = {"a particle",
                                     "iiiiiirrrrrrr",
                                     {"IDUP", "ISTUP", "MOTHUP(1)", "MOTHUP(2)", "ICOLUP(1)",
                                      "ICOLUP(2)", "px", "py", "pz", "energy", "mass", "VTIMUP",
                                      "SPINUP"}};

static mecs_status cut_short(const mecs_reader *r, const char *where, mecs_error *error) {
    const text *t = &r->text;
    return FAIL_AT(t, mecs_text_line_of(t, text_here(t) + text_left(t)), error, MECS_ERROR_FORMAT,
                   "the file ends %s, after %zu whole events", where, r->read);
}

static mecs_status open_element(mecs_reader *r, const char *name, cursor *c, mecs_error *error) {
    size_t end = 0;
    const mecs_status status = mecs_hold_element(&r->text, name, &end, error);
    if (status != MECS_OK)
        return status == MECS_END
                   ? cut_short(r, name[0] == 'e' ? "inside an event" : "inside <init>", error)
                   : status;
    const char *start = text_here(&r->text);
    *c = (cursor){&r->text, mecs_skip_tag(start, start + end), start + end, false};
    return MECS_OK;
}

static mecs_status read_init(mecs_reader *r, mecs_error *error) {
    text *t = &r->text;
    cursor c;
    double v[10];
    TRY(open_element(r, "init", &c, error));
    TRY(mecs_read_record(&c, &init_form, true, v, error));
    if (v[9] < 0 || v[9] > MOST_SUBPROCESSES)
        return FAIL_AT(t, t->line, error, MECS_ERROR_LIMIT, "NPRUP = %g must lie between 0 and %d",
                       v[9], MOST_SUBPROCESSES);
    const size_t count = (size_t)v[9];
    TRY(RESERVE(&t->allocator, r->subprocesses, count, error));
    r->run = (mecs_run){sizeof r->run,
                        NULL,
                        0,
                        r->subprocesses.at,
                        count,
                        0,
                        {v[2], v[3]},
                        {(int32_t)v[0], (int32_t)v[1]},
                        {(int32_t)v[4], (int32_t)v[5]},
                        {(int32_t)v[6], (int32_t)v[7]},
                        (int32_t)v[8],
                        0};
    for (size_t i = 0; i < count; i++) {
        TRY(mecs_read_record(&c, &subprocess_form, false, v, error));
        r->subprocesses.at[i] = (mecs_subprocess){v[0], v[1], v[2], (int32_t)v[3]};
        r->stated[0] += v[0];
        r->stated[1] = hypot(r->stated[1], v[1]);
    }
    mecs_text_consume(t, (size_t)(c.at - text_here(t))); /* weights may be declared in the rest */
    return MECS_OK;
}

/* Within a header, text may look like any tag, so <init> counts only if numbers follow it. */
static bool is_real_init(const text *t) {
    const char *end = text_here(t) + text_left(t);
    cursor c = {t, mecs_skip_tag(text_here(t), end), end, false};
    double values[10];
    return mecs_read_record(&c, &init_form, true, values, NULL) == MECS_OK;
}

/* Reads up to the first event. */
static mecs_status read_head(mecs_reader *r, mecs_error *error) {
    text *t = &r->text;
    bool has_emission = false, in_header = false, started = false;
    tag found = TAG_HEADER;
    mecs_status status = MECS_OK;
    while ((status = mecs_next_tag(t, &found, &has_emission, error)) == MECS_OK &&
           (found < TAG_EVENT || (in_header && !started))) {
        TRY(mecs_text_need(t, TAG_PEEK, error));
        in_header = found == TAG_HEADER || (in_header && found != TAG_HEADER_END);
        if (found == TAG_WEIGHT_INFO)
            TRY(mecs_declare_weight(
                &r->weights, t, text_here(t),
                text_here(t) + (text_left(t) < TAG_PEEK ? text_left(t) : TAG_PEEK), error));
        if (found == TAG_INIT && !started && (!in_header || is_real_init(t))) {
            TRY(read_init(r, error));
            started = true;
        } else {
            mecs_text_consume(t, 1);
        }
    }
    r->run.has_emission = has_emission;
    if (status > MECS_END || started)
        return status == MECS_END ? MECS_OK : status;
    return FAIL_AT(t, t->line, error, MECS_ERROR_FORMAT,
                   "there is no <init> block before %s: is this a whole Les Houches file?",
                   status == MECS_END ? "the end" : "the events");
}

static mecs_status read_particles(cursor *c, mecs_event *event, size_t count, mecs_error *error) {
    event->particles.count = 0;
    for (size_t i = 0; i < count; i++) {
        double v[13];
        TRY(mecs_read_record(c, &particle_form, false, v, error));
        TRY(RESERVE(&event->allocator, event->particles, i + 1, error));
        event->particles.at[event->particles.count++] =
            (mecs_particle){{v[6], v[7], v[8], v[9]},
                            v[10],
                            v[11],
                            v[12],
                            (int32_t)v[0],
                            (int32_t)v[1],
                            {(int32_t)v[2], (int32_t)v[3]},
                            {(int32_t)v[4], (int32_t)v[5]}};
    }
    const mecs_status status = mecs_infer_colour(event->particles.at, count, error);
    if (status != MECS_OK)
        mecs_locate(error, "%s:%zu: ", c->text->name, c->text->line);
    return status;
}

/* Events that differ by partons alone come from a sample that holds its hard emission. */
static void count_event(mecs_reader *r, mecs_event *event) {
    size_t partons = 1, others = 0;
    const mecs_particle *all = event->particles.at;
    for (const mecs_particle *p = all; p < all + event->particles.count; p++) {
        const size_t mother = (size_t)p->mothers[0] - 1;
        const bool decayed = mother < event->particles.count &&
                             all[mother].status == MECS_RESONANCE && !is_parton(all[mother].id);
        /* A decay counts only by a gluon from a photon or a Z, which has no such Born decay. */
        if (decayed)
            partons += p->id == GLUON && (all[mother].id == PHOTON || all[mother].id == Z_BOSON);
        else if (p->status == MECS_FINAL || (p->status == MECS_RESONANCE && !is_parton(p->id)))
            ++*(is_parton(p->id) ? &partons : &others);
    }
    size_t *first = &r->partons[others % KINDS];
    *first = *first != 0 ? *first : partons;
    r->run.has_emission |= *first != partons;
    const double weight = event->weights.at[0], n = (double)++r->read, step = weight - r->mean;
    r->mean += step / n;
    r->spread += step * (weight - r->mean);
    const bool is_stated = abs(r->run.weighting) == 2 || abs(r->run.weighting) == 3;
    event->info.cross_section[0] = is_stated ? r->stated[0] : r->mean;
    event->info.cross_section[1] =
        is_stated ? r->stated[1] : larger(root(r->spread) / n, r->stated[1]);
}

static mecs_status read_event(mecs_reader *r, mecs_event *event, mecs_error *error) {
    text *t = &r->text;
    cursor c;
    double v[6];
    TRY(open_element(r, "event", &c, error));
    TRY(mecs_read_record(&c, &event_form, true, v, error));
    if (v[0] < 1 || v[0] > MOST_READ_PARTICLES)
        return FAIL_AT(t, t->line, error, MECS_ERROR_LIMIT, "NUP = %g must lie between 1 and %d",
                       v[0], MOST_READ_PARTICLES);
    TRY(read_particles(&c, event, (size_t)v[0], error));
    if (!r->weights.fixed)
        TRY(mecs_fix_weights(&r->weights, t, c.at, c.end, error));
    TRY(RESERVE(&event->allocator, event->weights, r->weights.names.count, error));
    event->weights.count = r->weights.names.count;
    event->weights.at[0] = v[2];
    TRY(mecs_read_weights(&r->weights, t, c.at, c.end, event->weights.at + 1,
                          &r->run.absent_weights, error));
    event->has_number = true;
    event->info = (mecs_event_info){.number = r->read,
                                    .line = t->line,
                                    .beam_energy = {r->run.beam_energy[0], r->run.beam_energy[1]},
                                    .scale = v[3],
                                    .alpha_qed = v[4],
                                    .alpha_qcd = v[5],
                                    .beam_id = {r->run.beam_id[0], r->run.beam_id[1]},
                                    .process = (int32_t)v[1]};
    count_event(r, event);
    mecs_text_consume(t, (size_t)(c.end - text_here(t)) + 1);
    return MECS_OK;
}

static mecs_status find_and_read(mecs_reader *r, mecs_error *error) {
    text *t = &r->text;
    for (tag found = TAG_HEADER; found != TAG_EVENT;) {
        const mecs_status status = mecs_next_tag(t, &found, NULL, error);
        if (status != MECS_OK)
            return status == MECS_END ? cut_short(r, "before </LesHouchesEvents>", error) : status;
        if (found == TAG_FILE_END)
            return MECS_END;
        if (found == TAG_EVENT_END || found == TAG_INIT)
            return FAIL_AT(t, t->line, error, MECS_ERROR_FORMAT, "%s",
                           found == TAG_INIT
                               ? "a second <init>: another file starts inside this one"
                               : "this </event> has no <event>");
        if (found != TAG_EVENT)
            mecs_text_consume(t, 1);
    }
    mecs_event **place = &r->ahead[r->read % AHEAD];
    if (*place == NULL)
        TRY(mecs_event_create(&t->allocator, place, error));
    return read_event(r, *place, error);
}

/* Keeps a failure for when its turn comes. A lack of memory may pass, so it is not kept. */
static mecs_status read_one(mecs_reader *r, mecs_error *error) {
    mecs_error failure = {MECS_OK, ""};
    const mecs_status status = find_and_read(r, &failure);
    if (status == MECS_ERROR_MEMORY)
        return FAIL(error, MECS_ERROR_MEMORY, "%s", failure.message);
    if (status != MECS_OK)
        r->failure = failure;
    r->failure.status = status;
    return MECS_OK;
}

UNTRAPPED static mecs_status start(mecs_reader *r, const mecs_allocator *allocator,
                                   const mecs_source *source, mecs_error *error) {
    r->text.allocator = *allocator;
    TRY(mecs_text_open(&r->text, allocator, source, error));
    TRY(read_head(r, error));
    for (size_t held = 0;
         r->read < AHEAD && r->failure.status == MECS_OK && held < MOST_READ_PARTICLES;) {
        TRY(read_one(r, error));
        held += r->read > 0 ? r->ahead[r->read - 1]->particles.count : 0;
    }
    if (!r->weights.fixed)
        TRY(mecs_fix_weights(&r->weights, &r->text, text_here(&r->text), text_here(&r->text),
                             error));
    r->run.weight_names = r->weights.names.at;
    r->run.weight_count = r->weights.names.count;
    return MECS_OK;
}

mecs_status mecs_reader_create(const mecs_allocator *allocator, const mecs_source *source,
                               mecs_reader **reader, mecs_error *error) {
    REQUIRE(reader != NULL, error, "there is no place for the new reader");
    const mecs_allocator chosen = mecs_choose_allocator(allocator);
    TRY(ALLOCATE(&chosen, *reader, 1, error));
    const traps host_traps = traps_mask();
    const mecs_status status = traps_restore(&host_traps, start(*reader, &chosen, source, error));
    if (status != MECS_OK) {
        mecs_reader_destroy(*reader);
        *reader = NULL;
    }
    return status;
}

void mecs_reader_destroy(mecs_reader *reader) {
    if (reader == NULL)
        return;
    for (size_t i = 0; i < AHEAD; i++)
        mecs_event_destroy(reader->ahead[i]);
    mecs_free_weights(&reader->weights, &reader->text.allocator);
    mecs_release(&reader->text.allocator, reader->subprocesses.at);
    mecs_text_close(&reader->text);
    mecs_release(&reader->text.allocator, reader);
}

const mecs_run *mecs_reader_run(const mecs_reader *reader) {
    return reader != NULL ? &reader->run : NULL;
}

UNTRAPPED static mecs_status next(mecs_reader *r, mecs_event *event, mecs_error *error) {
    if (r->given == r->read && r->failure.status == MECS_OK)
        TRY(read_one(r, error));
    if (r->given == r->read) {
        if (error != NULL && r->failure.status != MECS_END)
            *error = r->failure;
        return r->failure.status;
    }
    TRY(mecs_event_copy(event, r->ahead[r->given % AHEAD], error));
    event->info.has_emission = r->run.has_emission;
    r->given++;
    return MECS_OK;
}

mecs_status mecs_reader_next(mecs_reader *reader, mecs_event *event, mecs_error *error) {
    REQUIRE(reader != NULL && event != NULL, error, "mecs_reader_next was given a NULL");
    RETURN_UNTRAPPED(next(reader, event, error));
}
