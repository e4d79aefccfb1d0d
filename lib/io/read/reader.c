/* Reads Les Houches files. Nothing of an event is consumed until all of it is understood. */
#include "base/traps.h"
#include "io/read/cross_section.h"
#include "io/read/event.h"
#include "io/read/sample.h"

enum {
    AHEAD = 64
};

/* Where in its file the reader is. */
typedef enum place {
    AMONG_EVENTS,
    IN_GROUP,  /* after <eventgroup> */
    IN_DAMAGE, /* within an event that is passed over */
    AFTER_FILE
} place;

struct mecs_reader {
    text text;
    file_head head;
    mecs_run run;
    mecs_sample sample;
    running_sums sums;
    multiplicities seen;
    place place;
    size_t read, given, skipped; /* events; the first two include the third */
    mecs_event *ahead[AHEAD];    /* event k waits at k % AHEAD */
    mecs_error failure;          /* what stopped the reading, once it has */
    bool may_skip;               /* that failure is one event's */
};

static mecs_status refuse_group(const text *t, mecs_error *error) {
    return FAIL_AT(t, t->line, error, MECS_ERROR_UNSUPPORTED,
                   "an <eventgroup> holds counter-events, which cannot be showered: this is a "
                   "fixed-order sample, so generate one for a shower");
}

/* Whether another event follows the one that ends at this offset, within its group. */
static mecs_status look_past(text *t, size_t at, bool *follows, mecs_error *error) {
    for (mecs_status status = MECS_OK;; at++) {
        if ((status = mecs_text_find(t, at, '<', &at, error)) != MECS_OK)
            return status == MECS_END ? MECS_OK : status;
        TRY(mecs_text_need(t, at + TAG_PEEK, error));
        *follows = is_tag(text_here(t) + at, "event");
        if (*follows || is_tag(text_here(t) + at, "/eventgroup") ||
            is_tag(text_here(t) + at, "/LesHouchesEvents"))
            return MECS_OK;
    }
}

static mecs_status read_event(mecs_reader *r, mecs_event *event, mecs_error *error) {
    text *t = &r->text;
    cursor c;
    const mecs_status status = mecs_open_element(t, "event", &c, error);
    if (status == MECS_END)
        return mecs_cut_short(t, "inside an event", r->read - r->skipped, error);
    r->may_skip = status != MECS_ERROR_IO;
    TRY(status);
    const size_t end = (size_t)(c.end - text_here(t)) + 1;
    TRY(mecs_parse_event(&c, &r->head.weights, event, &r->run.absent_weights, error));
    r->may_skip = false;
    bool has_counter_event = false;
    if (r->place == IN_GROUP)
        TRY(look_past(t, end, &has_counter_event, error));
    if (has_counter_event)
        return refuse_group(t, error);
    TRY(mecs_prepare_sums(&r->sums, &r->head, event->weights.count, &t->allocator, error));
    r->sample.notes &= ~(uint32_t)MECS_NOTE_NO_CROSS_SECTION;
    r->sample.notes |= mecs_add_to_sums(&r->sums, &r->head, event);
    r->run.has_emission |= mecs_differs_by_partons(&r->seen, event);
    event->has_number = true;
    event->info.number = r->read++;
    r->place = AMONG_EVENTS;
    mecs_text_consume(t, end);
    return MECS_OK;
}

/* Files that were joined end to end are one sample if their heads agree. */
static mecs_status read_next_head(mecs_reader *r, mecs_error *error) {
    text *t = &r->text;
    file_head other = {0};
    mecs_status status = mecs_read_head(t, &other, error);
    const char *difference = status == MECS_OK ? mecs_head_difference(&r->head, &other) : NULL;
    if (difference != NULL)
        status = FAIL_AT(t, other.line, error, MECS_ERROR_FORMAT,
                         "another file starts here, and its %s differ from the first one's: shower "
                         "the two apart",
                         difference);
    mecs_free_head(&other, &t->allocator);
    r->sample.notes |= MECS_NOTE_SEVERAL_FILES;
    r->place = AMONG_EVENTS;
    return status;
}

/* Acts on a tag that starts no event of the sample. */
static mecs_status pass_over(mecs_reader *r, tag found, mecs_error *error) {
    text *t = &r->text;
    TRY(mecs_text_need(t, TAG_PEEK, error));
    if (r->place == AFTER_FILE &&
        (found == TAG_FILE || (found == TAG_INIT && mecs_is_real_init(t))))
        return read_next_head(r, error);
    r->may_skip = found == TAG_EVENT_END && r->place < IN_DAMAGE;
    if (r->may_skip)
        return FAIL_AT(t, t->line, error, MECS_ERROR_FORMAT, "this </event> has no <event>");
    if (found == TAG_INIT && r->place != AFTER_FILE)
        return FAIL_AT(t, t->line, error, MECS_ERROR_FORMAT,
                       "a second <init>: another file starts before this one has ended");
    if (r->place != AFTER_FILE)
        r->place = found == TAG_FILE_END    ? AFTER_FILE
                   : found == TAG_GROUP     ? IN_GROUP
                   : found == TAG_EVENT_END ? AMONG_EVENTS
                                            : r->place;
    mecs_text_consume(t, 1);
    return MECS_OK;
}

static mecs_status find_and_read(mecs_reader *r, mecs_error *error) {
    for (;;) {
        tag found = TAG_EVENT;
        const mecs_status status = mecs_next_tag(&r->text, &found, NULL, error);
        if (status == MECS_END && r->place != AFTER_FILE)
            return mecs_cut_short(&r->text, "before </LesHouchesEvents>", r->read - r->skipped,
                                  error);
        TRY(status);
        if (found == TAG_EVENT && r->place != AFTER_FILE)
            break;
        TRY(pass_over(r, found, error));
    }
    mecs_event **slot = &r->ahead[r->read % AHEAD];
    if (*slot == NULL)
        TRY(mecs_event_create(&r->text.allocator, slot, error));
    return read_event(r, *slot, error);
}

/* Keeps a failure for when its turn comes. A lack of memory may pass, so it is not kept. */
static mecs_status read_one(mecs_reader *r, mecs_error *error) {
    mecs_error failure = {MECS_OK, ""};
    r->may_skip = false;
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
    weight_table *weights = &r->head.weights;
    r->text.allocator = *allocator;
    TRY(mecs_text_open(&r->text, allocator, source, error));
    TRY(mecs_read_head(&r->text, &r->head, error));
    r->run = r->head.run;
    for (size_t held = 0;
         r->read < AHEAD && r->failure.status == MECS_OK && held < MOST_READ_PARTICLES;) {
        TRY(read_one(r, error));
        held += r->read > 0 ? r->ahead[r->read - 1]->particles.count : 0;
    }
    if (!weights->fixed)
        TRY(mecs_fix_weights(weights, &r->text, text_here(&r->text), text_here(&r->text), error));
    r->run.weight_names = weights->names.at;
    r->run.weight_count = r->sample.weight_count = weights->names.count;
    r->sample.weight_labels = weights->labels.at;
    const bool has_header = !r->head.header.is_cut;
    r->sample.header = has_header ? r->head.header.text.at : "";
    r->sample.header_weights =
        has_header && r->head.declares_in_header ? weights->declared_count : 0;
    r->sample.notes |= has_header ? 0 : MECS_NOTE_HEADER_DROPPED;
    mecs_judge_sample(&r->head, r->ahead, r->read, &r->run, &r->sample);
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
    mecs_free_head(&reader->head, &reader->text.allocator);
    mecs_free_sums(&reader->sums, &reader->text.allocator);
    mecs_text_close(&reader->text);
    mecs_release(&reader->text.allocator, reader);
}

const mecs_run *mecs_reader_run(const mecs_reader *reader) {
    return reader != NULL ? &reader->run : NULL;
}

const mecs_sample *mecs_reader_sample(const mecs_reader *reader) {
    return reader != NULL ? &reader->sample : NULL;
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
    event->info.has_emission |= r->run.has_emission;
    memcpy(event->info.beam_id, r->run.beam_id, sizeof r->run.beam_id);
    memcpy(event->info.beam_energy, r->run.beam_energy, sizeof r->run.beam_energy);
    r->given++;
    return MECS_OK;
}

mecs_status mecs_reader_next(mecs_reader *reader, mecs_event *event, mecs_error *error) {
    REQUIRE(reader != NULL && event != NULL, error, "mecs_reader_next was given a NULL");
    RETURN_UNTRAPPED(next(reader, event, error));
}

mecs_status mecs_reader_skip(mecs_reader *reader, mecs_error *error) {
    REQUIRE(reader != NULL, error, "mecs_reader_skip was given a NULL");
    REQUIRE(reader->given == reader->read && reader->failure.status > MECS_END && reader->may_skip,
            error, "the reader is not at a damaged event");
    reader->place = is_tag(text_here(&reader->text), "event") ? IN_DAMAGE : AMONG_EVENTS;
    mecs_text_consume(&reader->text, 1);
    reader->failure.status = MECS_OK;
    reader->given = ++reader->read;
    reader->skipped++;
    return MECS_OK;
}
