#include "common/common.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

atomic_int stop_signal;

bool complain(const char *format, ...) {
    char line[2048];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(line, sizeof line, format, values);
    va_end(values);
    for (char *c = line; *c != '\0'; c++) /* a file's name may hold terminal escapes */
        *c = (char)((unsigned char)*c < ' ' || *c == 0x7f ? '?' : *c);
    (void)fprintf(stderr, "mecs-run: %s\n", line);
    return false;
}

bool succeeded(mecs_status status, const mecs_error *error) {
    return status == MECS_OK || complain("%s", error->message);
}

static void *obtained(void *block) {
    if (block == NULL) {
        complain("there is no memory left");
        _Exit(EXIT_BAD_INPUT);
    }
    return block;
}

void *allocate(size_t count, size_t size) {
    return obtained(calloc(count > 0 ? count : 1, size));
}

char *copy_of(const char *text) {
    return obtained(strdup(text));
}

static char *extend(buffer *b, size_t count) {
    if (b->count + count >= b->capacity) {
        b->capacity = 2 * (b->count + count) + 64;
        b->at = obtained(realloc(b->at, b->capacity));
    }
    b->count += count;
    b->at[b->count] = '\0';
    return b->at + b->count - count;
}

void append(buffer *b, const void *bytes, size_t count) {
    memcpy(extend(b, count), bytes, count);
}

void print(buffer *b, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const int length = vsnprintf(NULL, 0, format, values);
    va_end(values);
    if (length < 0)
        return;
    va_start(values, format);
    (void)vsnprintf(extend(b, (size_t)length), (size_t)length + 1, format, values);
    va_end(values);
}

/* The length of the UTF-8 character here, or 0 if it is none. */
static size_t character_length(const unsigned char *c) {
    const size_t length = *c < 0x80   ? 1
                          : *c < 0xc2 ? 0
                          : *c < 0xe0 ? 2
                          : *c < 0xf0 ? 3
                          : *c < 0xf5 ? 4
                                      : 0;
    for (size_t i = 1; i < length; i++)
        if ((c[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

void print_escaped(buffer *b, const char *text) {
    for (const unsigned char *c = (const unsigned char *)text; *c != '\0';) {
        const size_t length = character_length(c);
        if (length == 0 || strchr("&<>\"'", *c) != NULL) /* a stray byte is read as Latin-1 */
            print(b, "&#%d;", *c);
        else
            append(b, *c < ' ' && *c != '\n' ? (const void *)"?" : c, length);
        c += length > 0 ? length : 1;
    }
}

void print_row(buffer *b, const char *name, const char *value) {
    print(b, "%s\t", name);
    for (; *value != '\0'; value++)
        append(b, (unsigned char)*value < ' ' || *value == 0x7f ? "?" : value, 1);
    print(b, "\n");
}

const char *last_part(const char *path) {
    return strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
}

bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

bool ends_with(const char *text, const char *end) {
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}
