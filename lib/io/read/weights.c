#include "io/read/weights.h"

#include "base/number.h"

#include <math.h>

enum {
    LONGEST_MEANING = 120
};

static const char *id_at(const id_list *list, size_t i) {
    return list->letters.at + list->starts.at[i];
}

static bool is_id(const id_list *list, size_t i, span id) {
    return strncmp(id_at(list, i), id.at, id.length) == 0 && id_at(list, i)[id.length] == '\0';
}

static span span_of(const char *id) {
    return (span){id, strlen(id)};
}

static mecs_status add_id(id_list *list, const text *t, const char *where, span id,
                          mecs_error *error) {
    if (list->starts.count == MOST_WEIGHTS || id.length > LONGEST_NAME)
        return FAIL_AT(t, mecs_text_line_of(t, where), error, MECS_ERROR_LIMIT,
                       "the limits are %d weights, and %d bytes for the name of one", MOST_WEIGHTS,
                       LONGEST_NAME);
    TRY(RESERVE(&t->allocator, list->starts, list->starts.count + 1, error));
    TRY(RESERVE(&t->allocator, list->letters, list->letters.count + id.length + 1, error));
    char *place = list->letters.at + list->letters.count;
    memcpy(place, id.at, id.length);
    place[id.length] = '\0';
    list->starts.at[list->starts.count++] = list->letters.count;
    list->letters.count += id.length + 1;
    return MECS_OK;
}

static span id_of_tag(const char *tag_start, const char *end) {
    const span id = mecs_attribute(tag_start, end, "id");
    return id.at != NULL ? id : mecs_attribute(tag_start, end, "name");
}

/* Appends words, joined by '_', with no blank after an '='. */
static size_t add_words(char *meaning, size_t length, span words) {
    bool parts = length > 0;
    for (const char *c = words.at; c < words.at + words.length && length + 2 < LONGEST_MEANING;
         c++) {
        if (!is_blank(*c) && parts && meaning[length - 1] != '=' && *c != '=')
            meaning[length++] = '_';
        if (!is_blank(*c))
            meaning[length++] = *c;
        parts = is_blank(*c) && length > 0;
    }
    return length;
}

/* What a weight varies: MadGraph's attributes, or else the text of its declaration. */
static span meaning_of(const char *tag_start, const char *content, const char *end, char *meaning) {
    static const char *const known[] = {"MUR", "MUF", "PDF", "DYN_SCALE", "ALPSFACT"};
    size_t length = 0;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        const span value = mecs_attribute(tag_start, content, known[i]);
        if (value.at == NULL)
            continue;
        length = add_words(meaning, add_words(meaning, length, span_of(known[i])), span_of("="));
        length = add_words(meaning, length, value);
    }
    const char *close = memchr(content, '<', (size_t)(end - content));
    if (length == 0 && close != NULL && content[-2] != '/')
        length = add_words(meaning, 0, (span){content, (size_t)(close - content)});
    return (span){meaning, length};
}

mecs_status mecs_declare_weight(weight_table *w, const text *t, const char *tag_start,
                                const char *end, mecs_error *error) {
    const char *content = mecs_skip_tag(tag_start, end);
    const span id = id_of_tag(tag_start, content);
    char meaning[LONGEST_MEANING];
    if (id.at == NULL)
        return MECS_OK;
    if (is_tag(tag_start, "weightinfo"))
        TRY(add_id(&w->positional, t, tag_start, id, error));
    TRY(add_id(&w->meanings, t, tag_start, meaning_of(tag_start, content, end, meaning), error));
    return add_id(&w->declared, t, tag_start, id, error);
}

bool mecs_declare_alike(const weight_table *a, const weight_table *b) {
    const size_t size = a->declared.letters.count;
    return size == b->declared.letters.count &&
           (size == 0 || memcmp(a->declared.letters.at, b->declared.letters.at, size) == 0);
}

/* Walks through the values in <wgt>, <weight> and <weights>. */
typedef struct walk {
    const weight_table *table;
    const text *text;
    const char *c, *end;
    bool in_list, has_named; /* the second: a value with its own id has come */
    size_t unnamed;
    span id;
    double value;
    char made_up[16 + NUMBER_SIZE];
} walk;

/* Moves to the next value. Returns false at the end. */
static bool find_value(walk *w) {
    for (;;) {
        w->c = skip_blanks(w->c);
        w->id.at = NULL;
        if (w->in_list && w->c < w->end && *w->c != '<')
            return true;
        const char *c = w->c < w->end ? memchr(w->c, '<', (size_t)(w->end - w->c)) : NULL;
        if (c == NULL)
            return false;
        const bool single = is_tag(c, "wgt") || is_tag(c, "weight");
        const char *after = mecs_skip_comment(c, w->end);
        w->in_list = after != c ? w->in_list : is_tag(c, "weights");
        w->c = after != c ? after : single || w->in_list ? mecs_skip_tag(c, w->end) : c + 1;
        w->in_list &= after != c || w->c[-2] != '/';
        if (single) {
            w->id = id_of_tag(c, w->c);
            w->c = skip_blanks(w->c);
            return true;
        }
    }
}

static mecs_status next_weight(walk *w, mecs_error *error) {
    if (!find_value(w))
        return MECS_END;
    const id_list *order = w->table->positional.starts.count > 0 || w->has_named
                               ? &w->table->positional
                               : &w->table->declared;
    w->has_named |= w->id.at != NULL;
    if (w->id.at == NULL && w->unnamed < order->starts.count) {
        w->id = span_of(id_at(order, w->unnamed++));
    } else if (w->id.at == NULL) {
        memcpy(w->made_up, "weight_", sizeof "weight_");
        w->id = (span){w->made_up, (size_t)(mecs_print_integer(w->made_up + strlen("weight_"),
                                                               (int64_t)++w->unnamed) -
                                            w->made_up)};
    }
    const char *after = mecs_parse_double(w->c, &w->value);
    char word[32];
    if (after == NULL || !(is_blank(*after) || *after == '<'))
        return FAIL_AT(w->text, mecs_text_line_of(w->text, w->c), error, MECS_ERROR_FORMAT,
                       "a weight is '%s', which is no finite number", mecs_text_word(w->c, word));
    w->c = after;
    return MECS_OK;
}

/* Turns XML's five entities back into text. */
static char *decode(char *to, const char *from) {
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    while (*from != '\0') {
        size_t k = 0;
        while (k < 5 && strncmp(from, entities[k], strlen(entities[k])) != 0)
            k++;
        *to++ = (char)(k < 5 ? "&<>\"'"[k] : *from);
        from += k < 5 ? strlen(entities[k]) : 1;
    }
    *to++ = '\0';
    return to;
}

/* Whizard's squared matrix elements, and Sherpa's bookkeeping. */
static bool is_no_variation(const char *id) {
    static const char *const starts[] = {"sqme_", "NTrials", "MEWeight", "WeightNormalisation",
                                         "UserHook"};
    bool found = false;
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        found |= starts_with(id, starts[i]);
    return found;
}

static char *put_label(char *to, const char *id, const char *meaning) {
    if (is_no_variation(id))
        to = decode(to, "IRREG:") - 1;
    to = decode(to, id);
    if (id[strspn(id, "0123456789")] != '\0' || *meaning == '\0')
        return to;
    to[-1] = '_';
    return decode(to, meaning);
}

/* The ids that are declared come first, in their order. */
static mecs_status make_names(weight_table *w, const mecs_allocator *allocator, mecs_error *error) {
    const size_t count = w->ids.starts.count;
    TRY(RESERVE(allocator, w->letters, 2 * w->ids.letters.count + (LONGEST_MEANING + 1) * count + 1,
                error));
    TRY(RESERVE(allocator, w->names, count + 1, error));
    TRY(RESERVE(allocator, w->labels, count + 1, error));
    w->names.at[w->names.count++] = w->labels.at[w->labels.count++] = "Default";
    char *next = w->letters.at;
    for (size_t i = 0, d = 0; i < count; i++) {
        const char *id = id_at(&w->ids, i);
        while (d < w->declared.starts.count && !is_id(&w->declared, d, span_of(id)))
            d++;
        w->names.at[w->names.count++] = next;
        w->labels.at[w->labels.count++] = next = decode(next, id);
        next = put_label(next, id, d < w->declared.starts.count ? id_at(&w->meanings, d) : "");
    }
    w->fixed = true;
    return MECS_OK;
}

mecs_status mecs_fix_weights(weight_table *w, const text *t, const char *c, const char *end,
                             mecs_error *error) {
    walk at = {.table = w, .text = t, .c = c, .end = end};
    mecs_status status = MECS_OK;
    w->ids.starts.count = w->ids.letters.count = 0;
    while ((status = next_weight(&at, error)) == MECS_OK)
        TRY(add_id(&w->ids, t, at.c, at.id, error));
    if (status != MECS_END)
        return status;
    size_t placed = 0;
    for (size_t d = 0; d < w->declared.starts.count; d++) {
        const span id = span_of(id_at(&w->declared, d));
        size_t i = placed, before = 0;
        while (i < w->ids.starts.count && !is_id(&w->ids, i, id))
            i++;
        while (i == w->ids.starts.count && before < placed && !is_id(&w->ids, before, id))
            before++;
        if (i == w->ids.starts.count && before < placed) /* it is declared twice */
            continue;
        if (i == w->ids.starts.count)
            TRY(add_id(&w->ids, t, c, id, error));
        size_t *starts = w->ids.starts.at;
        const size_t start = starts[i];
        memmove(starts + placed + 1, starts + placed, (i - placed) * sizeof *starts);
        starts[placed++] = start;
    }
    w->declared_count = placed;
    return make_names(w, &t->allocator, error);
}

mecs_status mecs_read_weights(const weight_table *w, const text *t, const char *c, const char *end,
                              double *values, uint64_t *absent, mecs_error *error) {
    const size_t count = w->ids.starts.count;
    walk at = {.table = w, .text = t, .c = c, .end = end};
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    mecs_status status = MECS_OK;
    for (size_t i = 0; (status = next_weight(&at, error)) == MECS_OK;) {
        size_t tried = 0; /* the search starts where the last one ended */
        for (; tried < count && !(isnan(values[i]) && is_id(&w->ids, i, at.id)); tried++)
            i = i + 1 < count ? i + 1 : 0;
        if (tried == count) {
            char id[32] = {0};
            memcpy(id, at.id.at, at.id.length < sizeof id ? at.id.length : sizeof id - 1);
            return FAIL_AT(
                t, mecs_text_line_of(t, at.c), error, MECS_ERROR_FORMAT,
                "the weight '%s' comes twice, or is in neither the header nor the first event", id);
        }
        values[i] = at.value;
    }
    for (size_t i = 0; i < count && status == MECS_END; i++) {
        *absent += isnan(values[i]) != 0;
        values[i] = isnan(values[i]) ? 0 : values[i];
    }
    return status == MECS_END ? MECS_OK : status;
}

void mecs_free_weights(weight_table *w, const mecs_allocator *allocator) {
    const id_list *lists[] = {&w->declared, &w->positional, &w->ids, &w->meanings};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        mecs_release(allocator, lists[i]->letters.at);
        mecs_release(allocator, lists[i]->starts.at);
    }
    mecs_release(allocator, w->letters.at);
    mecs_release(allocator, (void *)w->names.at);
    mecs_release(allocator, (void *)w->labels.at);
}
