#include "io/read/markup.h"

enum {
    PEEK = 512,
    LONGEST_KEPT = 32 << 20,
    LONGEST_GAP = 256 << 20
};

mecs_status mecs_keep_text(kept_text *kept, const mecs_allocator *allocator, const char *bytes,
                           size_t count, mecs_error *error) {
    if (kept == NULL || (kept->is_cut |= kept->text.count + count > LONGEST_KEPT))
        return MECS_OK;
    TRY(RESERVE(allocator, kept->text, kept->text.count + count + 1, error));
    memcpy(kept->text.at + kept->text.count, bytes, count);
    kept->text.at[kept->text.count += count] = '\0';
    return MECS_OK;
}

/* What ends a comment or CDATA section that starts here, or NULL. */
static const char *closer_of(const char *c) {
    return c[0] != '<' || c[1] != '!'    ? NULL
           : starts_with(c, "<!--")      ? "-->"
           : starts_with(c, "<![CDATA[") ? "]]>"
                                         : NULL;
}

static bool tag_at(const char *c, tag *found) {
    static const struct {
        const char *name;
        tag is;
    } known[] = {{"event", TAG_EVENT},
                 {"/event", TAG_EVENT_END},
                 {"/LesHouchesEvents", TAG_FILE_END},
                 {"eventgroup", TAG_GROUP},
                 {"LesHouchesEvents", TAG_FILE},
                 {"?xml", TAG_PROLOGUE},
                 {"init", TAG_INIT},
                 {"header", TAG_HEADER},
                 {"/header", TAG_HEADER_END},
                 {"weight", TAG_WEIGHT_INFO},
                 {"weightinfo", TAG_WEIGHT_INFO}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (is_tag(c, known[i].name)) {
            *found = known[i].is;
            return true;
        }
    return false;
}

mecs_status mecs_next_tag(text *t, tag *found, kept_text *kept, mecs_error *error) {
    const char *closer = NULL;
    for (size_t skipped = 0; skipped < LONGEST_GAP;) {
        TRY(mecs_text_need(t, PEEK, error));
        const char *c = text_here(t);
        if (*c == '\0')
            return MECS_END;
        if (closer != NULL)
            closer = starts_with(c, closer) ? NULL : closer;
        else if (*c == '<' && (closer = closer_of(c)) == NULL && tag_at(c, found))
            return MECS_OK;
        const size_t step = 1 + strcspn(c + 1, closer != NULL ? "-]" : "<");
        TRY(mecs_keep_text(kept, &t->allocator, c, step, error));
        mecs_text_consume(t, step);
        skipped += step + 16; /* so that the limit bounds the time too */
    }
    return FAIL_AT(t, t->line, error, MECS_ERROR_LIMIT,
                   "there is no Les Houches tag within the limit of %d bytes", LONGEST_GAP);
}

/* Sets the offset just past the closer. */
static mecs_status find_closer(text *t, const char *closer, size_t *at, mecs_error *error) {
    for (*at += 3;; ++*at) {
        TRY(mecs_text_find(t, *at, '>', at, error));
        if (starts_with(text_here(t) + *at - 2, closer))
            return MECS_OK;
    }
}

mecs_status mecs_hold_element(text *t, const char *name, size_t *end, mecs_error *error) {
    char closing[16] = "/";
    memcpy(closing + 1, name, strlen(name) + 1);
    for (size_t at = 1;; at++) {
        TRY(mecs_text_find(t, at, '<', &at, error));
        TRY(mecs_text_need(t, at + 32, error));
        const char *c = text_here(t) + at, *closer = closer_of(c);
        if (is_tag(c, closing)) {
            *end = at;
            return MECS_OK;
        }
        if (is_tag(c, "event") || is_tag(c, "/LesHouchesEvents"))
            return FAIL_AT(t, mecs_text_line_of(t, c), error, MECS_ERROR_FORMAT,
                           "the <%s> of line %zu is not closed", name, t->line);
        if (closer != NULL)
            TRY(find_closer(t, closer, &at, error));
    }
}

const char *mecs_skip_comment(const char *c, const char *end) {
    const char *closer = closer_of(c);
    if (closer == NULL)
        return c;
    for (c++; c < end && !starts_with(c, closer);)
        c++;
    return c + 3 < end ? c + 3 : end;
}

const char *mecs_skip_tag(const char *c, const char *end) {
    for (char quote = 0; c < end; c++) {
        if (quote == 0 && *c == '>')
            return c + 1;
        if (quote == 0 ? *c == '"' || *c == '\'' : *c == quote)
            quote = (char)(quote == 0 ? *c : 0);
    }
    return end;
}

static span trimmed(const char *first, const char *end) {
    while (first < end && is_blank(*first))
        first++;
    while (end > first && is_blank(end[-1]))
        end--;
    return (span){first, (size_t)(end - first)};
}

bool mecs_next_attribute(const char **from, const char *end, span *key, span *value) {
    for (const char *c = *from; c < end;) {
        key->at = c = skip_blanks(c);
        while (c < end && !is_blank(*c) && *c != '=')
            c++;
        key->length = (size_t)(c - key->at);
        c = skip_blanks(c);
        if (c >= end || *c != '=')
            continue;
        c = skip_blanks(c + 1);
        const char quote = (char)(*c == '"' || *c == '\'' ? *c++ : 0), *first = c;
        while (c < end &&
               (quote != 0 ? *c != quote : !is_blank(*c) && *c != '>' && !starts_with(c, "/>")))
            c++;
        *value = trimmed(first, c);
        *from = c < end ? c + 1 : end;
        return true;
    }
    return false;
}

span mecs_attribute(const char *c, const char *end, const char *name) {
    span key, value;
    while (mecs_next_attribute(&c, end, &key, &value))
        if (is_word(key, name))
            return value;
    return (span){NULL, 0};
}
