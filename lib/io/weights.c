#include "io/weights.h"

#include "base/number.h"

#include <math.h>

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

mecs_status mecs_declare_weight(weight_table *w, const text *t, const char *tag_start,
                                const char *end, mecs_error *error) {
    const span id = id_of_tag(tag_start, mecs_skip_tag(tag_start, end));
    if (id.at != NULL && is_tag(tag_start, "weightinfo"))
        TRY(add_id(&w->positional, t, tag_start, id, error));
    return id.at != NULL ? add_id(&w->declared, t, tag_start, id, error) : MECS_OK;
}

/* Walks through the values in <wgt>, <weight> and <weights>. */
typedef struct walk {
    const weight_table *table;
    const text *text;
    const char *c, *end;
    bool in_list;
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
    if (w->id.at == NULL && w->unnamed < w->table->positional.starts.count) {
        w->id = span_of(id_at(&w->table->positional, w->unnamed++));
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

static mecs_status make_names(weight_table *w, const mecs_allocator *allocator, mecs_error *error) {
    TRY(RESERVE(allocator, w->letters, w->ids.letters.count + 1, error));
    TRY(RESERVE(allocator, w->names, w->ids.starts.count + 1, error));
    w->names.at[w->names.count++] = "Default";
    char *next = w->letters.at;
    for (size_t i = 0; i < w->ids.starts.count; i++) {
        w->names.at[w->names.count++] = next;
        next = decode(next, id_at(&w->ids, i));
    }
    w->fixed = true;
    return MECS_OK;
}

mecs_status mecs_fix_weights(weight_table *w, const text *t, const char *c, const char *end,
                             mecs_error *error) {
    walk at = {.table = w, .text = t, .c = c, .end = end};
    mecs_status status = MECS_OK;
    while ((status = next_weight(&at, error)) == MECS_OK)
        TRY(add_id(&w->ids, t, at.c, at.id, error));
    if (status != MECS_END)
        return status;
    for (size_t d = 0, placed = 0; d < w->declared.starts.count; d++) {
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
    const id_list *lists[] = {&w->declared, &w->positional, &w->ids};
    for (size_t i = 0; i < 3; i++) {
        mecs_release(allocator, lists[i]->letters.at);
        mecs_release(allocator, lists[i]->starts.at);
    }
    mecs_release(allocator, w->letters.at);
    mecs_release(allocator, (void *)w->names.at);
}
