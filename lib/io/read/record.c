#include "io/read/record.h"

#include "base/number.h"

#include <math.h>

mecs_status mecs_open_element(text *t, const char *name, cursor *c, mecs_error *error) {
    size_t end = 0;
    TRY(mecs_hold_element(t, name, &end, error));
    const char *start = text_here(t);
    *c = (cursor){t, mecs_skip_tag(start, start + end), start + end, false};
    return MECS_OK;
}

mecs_status mecs_cut_short(const text *t, const char *where, size_t events, mecs_error *error) {
    return FAIL_AT(
        t, mecs_text_line_of(t, text_here(t) + text_left(t)), error, MECS_ERROR_FORMAT,
        "the file ends %s, after %zu whole events: was it written and copied to its end?", where,
        events);
}

static const char *skip_comments(const char *c, const char *end) {
    for (;;) {
        c = skip_blanks(c);
        const char *after = *c == '#'   ? c + strcspn(c, "\n<")
                            : *c == '<' ? mecs_skip_comment(c, end)
                                        : c;
        if (after == c)
            return c;
        c = after;
    }
}

/* Fortran lets a sign stand in for the blank between two numbers. */
static bool ends_number(char c) {
    return is_blank(c) || c == '-' || c == '+' || c == '<' || c == '#';
}

static mecs_status refuse(const cursor *c, const char *start, const char *at, const record *form,
                          size_t field, mecs_error *error) {
    char word[32];
    const size_t line = mecs_text_line_of(c->text, start);
    if (at >= c->end || *at == '<' || *at == '#' || mecs_text_line_of(c->text, at) > line)
        return FAIL_AT(c->text, line, error, MECS_ERROR_FORMAT,
                       "%s needs %zu numbers, but its %s is missing", form->what,
                       strlen(form->kinds), form->names[field]);
    return FAIL_AT(c->text, line, error, MECS_ERROR_FORMAT, "the %s of %s is '%s', which is no %s",
                   form->names[field], form->what, mecs_text_word(at, word),
                   form->kinds[field] == 'i' ? "32-bit integer" : "finite number");
}

/* Half of an event's numbers are a few digits and a blank. Returns NULL for any other. */
static inline const char *read_plain_integer(const char *at, double *value) {
    enum {
        MOST_DIGITS = 9
    };
    const char *const first = at + (*at == '-'), *c = first;
    uint32_t size = 0;
    for (; *c >= '0' && *c <= '9'; c++)
        size = 10 * size + (uint32_t)(*c - '0');
    if (*c != ' ' || c == first || c - first > MOST_DIGITS)
        return NULL;
    *value = first == at ? size : -(double)size;
    return c;
}

mecs_status mecs_read_record(cursor *c, const record *form, bool first, double *values,
                             mecs_error *error) {
    const char *const start = skip_comments(c->at, c->end), *at = start;
    for (size_t i = 0; form->kinds[i] != '\0'; i++) {
        at = skip_blanks(at);
        const char *after = read_plain_integer(at, &values[i]);
        if (after != NULL) {
            at = after + 1;
            continue;
        }
        after = mecs_parse_within(at, c->end, &values[i]);
        if (after == NULL || !ends_number(*after) ||
            (form->kinds[i] == 'i' &&
             !(fabs(values[i]) <= INT32_MAX && values[i] == (int32_t)values[i])))
            return refuse(c, start, at, form, i, error);
        at = after;
    }
    while (*at == ' ' || *at == '\t')
        at++;
    const bool goes_on = *at != '\n' && *at != '<' && *at != '#';
    c->one_line = first ? goes_on : c->one_line;
    c->at = at;
    if (goes_on && !c->one_line)
        return FAIL_AT(c->text, mecs_text_line_of(c->text, start), error, MECS_ERROR_FORMAT,
                       "%s must have %zu numbers on its line", form->what, strlen(form->kinds));
    return MECS_OK;
}
