/* Finds the tags of a Les Houches file, which is not dependable XML. */
#ifndef IO_MARKUP_H
#define IO_MARKUP_H

#include "base/text.h"

#include <string.h>

enum {
    TAG_PEEK = 4096 /* the longest tag that is read in a header */
};

/* Those from TAG_EVENT on end the head of a file. */
typedef enum tag {
    TAG_PROLOGUE,
    TAG_FILE,
    TAG_HEADER,
    TAG_HEADER_END,
    TAG_WEIGHT_INFO,
    TAG_INIT,
    TAG_EVENT,
    TAG_EVENT_END,
    TAG_GROUP,
    TAG_FILE_END
} tag;

/* Text that is kept as it is passed, with a terminator. */
typedef struct kept_text {
    ARRAY(char) text;
    bool is_cut; /* at the limit */
} kept_text;

/* It does nothing if `kept` is NULL. */
mecs_status mecs_keep_text(kept_text *kept, const mecs_allocator *allocator, const char *bytes,
                           size_t count, mecs_error *error);

static inline bool starts_with(const char *c, const char *start) {
    return strncmp(c, start, strlen(start)) == 0;
}

/* Whether `c` starts the tag of this name, such as "event" or "/event". */
static inline bool is_tag(const char *c, const char *name) {
    const size_t length = strlen(name);
    return c[0] == '<' && strncmp(c + 1, name, length) == 0 &&
           (c[length + 1] == '>' || c[length + 1] == '/' || is_blank(c[length + 1]));
}

/* Consumes up to the next tag that we know, outside comments and CDATA; MECS_END if there is none.
 * The text on the way goes to `kept`. */
mecs_status mecs_next_tag(text *t, tag *found, kept_text *kept, mecs_error *error);

/* Holds the text up to the end of the element that starts here, and sets the offset of its closing
 * tag. MECS_END if the text ends first. */
mecs_status mecs_hold_element(text *t, const char *name, size_t *end, mecs_error *error);

/* Returns what follows a comment or CDATA section that starts at `c`; or `c`, if none does. */
const char *mecs_skip_comment(const char *c, const char *end);

/* Returns what follows the tag that starts at `c`, or `end`. */
const char *mecs_skip_tag(const char *c, const char *end);

/* A stretch of text. */
typedef struct span {
    const char *at;
    size_t length;
} span;

static inline bool is_word(span s, const char *word) {
    return s.length == strlen(word) && starts_with(s.at, word);
}

/* Moves *c past a tag's next attribute. Returns false if there is none. */
bool mecs_next_attribute(const char **c, const char *end, span *key, span *value);

/* The value of a tag's attribute, without the blanks around it; `at` is NULL if there is none. */
span mecs_attribute(const char *c, const char *end, const char *name);

#endif
