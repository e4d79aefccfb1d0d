/* A window on a host's byte source. It holds 8-bit text with LF line ends and no NUL, whatever the
 * source's encoding and line ends, and a terminator follows it. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/memory.h"

#include <stdbool.h>

/* The longest piece that is held at once: a line, a tag, or a whole event. */
enum {
    LONGEST_PIECE = 16 << 20,
    TEXT_CHUNK = 1 << 16
};

typedef enum encoding {
    ENCODING_UNKNOWN,
    ENCODING_BYTES,
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG
} encoding;

typedef struct text {
    mecs_allocator allocator;
    mecs_source source;
    char name[200];
    ARRAY(char) held;
    size_t start; /* of what is not yet consumed */
    size_t line;  /* of `start`, from 1 */
    unsigned char raw[TEXT_CHUNK];
    size_t raw_count;
    encoding encoding;
    bool after_cr, ended;
} text;

/* Starts a zeroed text. */
mecs_status mecs_text_open(text *t, const mecs_allocator *allocator, const mecs_source *source,
                           mecs_error *error);

void mecs_text_close(text *t);

static inline char *text_here(const text *t) {
    return t->held.at + t->start;
}

static inline size_t text_left(const text *t) {
    return t->held.count - t->start;
}

/* Reads until `count` bytes are held, or the source ends. It may move the window. */
mecs_status mecs_text_need(text *t, size_t count, mecs_error *error);

/* Finds the next `c` at or after `from`, as offsets from text_here. MECS_END if there is none. */
mecs_status mecs_text_find(text *t, size_t from, char c, size_t *offset, mecs_error *error);

void mecs_text_consume(text *t, size_t count);

/* Consumes a line and terminates it; it lasts until the next call. Sets its number. */
mecs_status mecs_text_line(text *t, const char **line, size_t *number, mecs_error *error);

/* The number of the line on which `at` lies, at or after text_here. */
size_t mecs_text_line_of(const text *t, const char *at);

/* A failure at a line of a text. */
#define FAIL_AT(t, line, error, status, ...)                                                       \
    (mecs_describe(error, status, __VA_ARGS__), mecs_locate(error, "%s:%zu: ", (t)->name, line),   \
     status)

static inline bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline const char *skip_blanks(const char *c) {
    while (is_blank(*c))
        c++;
    return c;
}

/* Copies the word at `c`, cut short, for a message. */
const char *mecs_text_word(const char *c, char word[32]);

#endif
