#include "common/lines.h"

#include "common/input.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_FILE = 1 << 30
};

static void append_unit(buffer *b, unsigned code) {
    const char bytes[3] = {(char)(code < 0x80    ? code
                                  : code < 0x800 ? 0xc0 | code >> 6
                                                 : 0xe0 | code >> 12),
                           (char)(0x80 | (code < 0x800 ? code : code >> 6) % 64),
                           (char)(0x80 | code % 64)};
    append(b, bytes, code < 0x80 ? 1 : code < 0x800 ? 2 : 3);
}

bool take_lines(lines *l, const char *name, const char *bytes, size_t count) {
    const unsigned char *b = (const unsigned char *)bytes;
    const bool little = count >= 2 && ((b[0] == 0xff && b[1] == 0xfe) || (b[0] != 0 && b[1] == 0));
    const bool big = count >= 2 && ((b[0] == 0xfe && b[1] == 0xff) || (b[0] == 0 && b[1] != 0));
    *l = (lines){.name = name};
    append(&l->text, bytes, little || big ? 0 : count);
    for (size_t i = 0; (little || big) && i + 1 < count; i += 2)
        append_unit(&l->text, (unsigned)b[i + little] << 8 | b[i + big]);
    l->next = strncmp(l->text.at, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    return strlen(l->text.at) == l->text.count ||
           complain("%s: it holds zero bytes, so it is not text", name);
}

bool load_lines(lines *l, const char *path) {
    *l = (lines){0};
    input *in = open_input(path);
    if (in == NULL)
        return false;
    const mecs_source source = source_of(in);
    buffer whole = {0};
    char part[1 << 16];
    for (size_t count = 1; count > 0 && whole.count <= LARGEST_FILE &&
                           source.read(source.user, part, sizeof part, &count) == 0;)
        append(&whole, part, count);
    const bool good =
        whole.count > LARGEST_FILE
            ? complain("%s: it is larger than the limit of %d bytes", in->name, LARGEST_FILE)
            : finish_input(in) && take_lines(l, in->name, whole.at, whole.count);
    free(whole.at);
    close_input(in);
    return good;
}

char *next_line(lines *l) {
    if (l->next >= l->text.count)
        return NULL;
    char *line = l->text.at + l->next, *end = line + strcspn(line, "\r\n\x1a");
    l->next = (size_t)(end - l->text.at) + (end[0] == '\r' && end[1] == '\n' ? 2 : 1);
    l->number++;
    while (end > line && isspace((unsigned char)end[-1]))
        end--;
    *end = '\0';
    return line + strspn(line, " \t");
}

bool bad_line(const lines *l, const char *cause) {
    return complain("%s:%zu: %s", l->name, l->number, cause);
}
