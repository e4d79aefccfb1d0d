/* Finds the tags of a Les Houches file, which is not dependable XML. */
#ifndef IO_MARKUP_H
#define IO_MARKUP_H

#include "base/text.h"

#include <string.h>

typedef enum tag {
    TAG_HEADER,
    TAG_HEADER_END,
    TAG_WEIGHT_INFO,
    TAG_INIT,
    TAG_EVENT,
    TAG_EVENT_END,
    TAG_FILE_END
} tag;

/* Whether `c` starts the tag of this name, such as "event" or "/event". */
static inline bool is_tag(const char *c, const char *name) {
    const size_t length = strlen(name);
    return c[0] == '<' && strncmp(c + 1, name, length) == 0 &&
           (c[length + 1] == '>' || c[length + 1] == '/' || is_blank(c[length + 1]));
}

/* Consumes up to the next tag that we know, outside comments and CDATA; MECS_END if there is none.
 * Sets *has_emission, unless it is NULL, if the text on the way names a matched sample. */
mecs_status mecs_next_tag(text *t, tag *found, bool *has_emission, mecs_error *error);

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

/* The value of a tag's attribute, without the blanks around it; `at` is NULL if there is none. */
span mecs_attribute(const char *c, const char *end, const char *name);

#endif
