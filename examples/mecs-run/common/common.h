/* Failures, memory and growing text, for the whole program. */
#ifndef MECS_RUN_COMMON_H
#define MECS_RUN_COMMON_H

#include <mecs/base.h>

#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    EXIT_BAD_INPUT = 1,
    EXIT_WRONG_CALL = 2
};

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/* The signal that has asked the run to end, or 0. */
extern atomic_int stop_signal;

/* Prints a message in one line, and returns false. */
bool complain(const char *format, ...) PRINTF_LIKE(1);

/* Complains of a failure of the library. */
bool succeeded(mecs_status status, const mecs_error *error);

/* These end the program if there is no memory. New items are zero. */
void *allocate(size_t count, size_t size);
char *copy_of(const char *text);

/* Bytes, followed by a terminator once there are any. */
typedef struct buffer {
    char *at;
    size_t count, capacity;
} buffer;

void append(buffer *b, const void *bytes, size_t count);
void print(buffer *b, const char *format, ...) PRINTF_LIKE(2);

/* Appends text so that it stays text in HTML and in SVG, as valid UTF-8. */
void print_escaped(buffer *b, const char *text);

/* Appends "name\tvalue" as one line, whatever the value holds. */
void print_row(buffer *b, const char *name, const char *value);

bool starts_with(const char *text, const char *start);
bool ends_with(const char *text, const char *end);

/* What follows the last slash. */
const char *last_part(const char *path);

#endif
