/* The lines of a small text file, whatever its encoding and its line ends. */
#ifndef MECS_RUN_LINES_H
#define MECS_RUN_LINES_H

#include "common/common.h"

typedef struct lines {
    const char *name;
    buffer text;
    size_t next, number; /* the place of the next line, and the number of the last */
} lines;

/* Both complain on failure. The caller frees `text.at` in any case. */
bool load_lines(lines *l, const char *path);
bool take_lines(lines *l, const char *name, const char *bytes, size_t count);

/* Returns the next line without the blanks around it, or NULL at the end. */
char *next_line(lines *l);

/* The text from the next line on. */
static inline const char *rest_of(const lines *l) {
    return l->next < l->text.count ? l->text.at + l->next : "";
}

/* Complains of the last line, and returns false. */
bool bad_line(const lines *l, const char *cause);

#endif
