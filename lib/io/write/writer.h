/* What the two output formats share. */
#ifndef IO_WRITER_H
#define IO_WRITER_H

#include "io/write/digits.h"
#include "io/write/graph.h"

#include <mecs/io.h>

#include <string.h>

/* The most bytes for one particle, and for one weight beside its name. */
enum {
    PARTICLE_ROOM = 600,
    WEIGHT_ROOM = 80,
    LONGEST_LETTER = 6
};

struct mecs_writer {
    mecs_allocator allocator;
    mecs_writer_config is;
    const struct format *format;
    char *names; /* of the weights: distinct, safe for the format, each with a terminator */
    size_t names_size, weight_count;
    double beam_direction[2][3];
    int32_t pdf_set[2];
    ARRAY(char) head;
    ARRAY(char) bytes;
    ARRAY(node) nodes;
    blanks blanks;
};

/* Each function prints at `c`, where there is room, and returns the end. The caller then fills the
 * blanks. */
typedef struct format {
    char *(*letter)(char *c, char letter); /* of a name, in at most LONGEST_LETTER bytes */
    char *(*head)(char *c, blanks *b, const mecs_writer *w, const mecs_run *run);
    char *(*event)(char *c, blanks *b, mecs_writer *w, const mecs_event *hard,
                   const mecs_event *event);
    const char *end;
    bool takes_labels; /* as the weights' names */
} format;

extern const format mecs_hepmc3_format, mecs_les_houches_format;

static inline char *put_text(char *c, const char *text) {
    const size_t length = strlen(text);
    memcpy(c, text, length); /* NOLINT(bugprone-not-null-terminated-result) */
    return c + length;
}

/* Puts text that may hold anything, with a blank for each control character. */
static inline char *put_letters(char *c, const format *f, const char *text, size_t count) {
    for (size_t i = 0; i < count; i++)
        c = f->letter(c, (char)((unsigned char)text[i] < ' ' || text[i] == 0x7f ? ' ' : text[i]));
    return c;
}

/* One line of the provenance. */
typedef struct setting {
    const char *name, *value;
    size_t name_length, value_length;
} setting;

/* Moves *text, which may be NULL, past its next line. Returns false at its end. */
static inline bool next_setting(const char **text, setting *s) {
    if (*text == NULL || *(*text += strspn(*text, "\n")) == '\0')
        return false;
    s->name = *text;
    s->name_length = strcspn(s->name, "\t\n");
    s->value = s->name + s->name_length + (s->name[s->name_length] == '\t');
    s->value_length = strcspn(s->value, "\n");
    *text = s->value + s->value_length;
    return true;
}

static inline const char *header_of(const mecs_writer *w) {
    return w->is.sample != NULL ? w->is.sample->header : "";
}

#endif
