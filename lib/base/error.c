#include "base/error.h"

#include "base/number.h"

#include <stdio.h>
#include <string.h>

const char *mecs_version(void) {
    return MECS_VERSION;
}

/* Control characters from a user's file must not reach a terminal. */
static size_t append(mecs_error *error, size_t length, const char *text, size_t most) {
    for (size_t i = 0; text[i] != '\0' && i < most && length + 1 < sizeof error->message; i++) {
        const unsigned char c = (unsigned char)text[i];
        error->message[length++] = (char)(c < 0x20 || c == 0x7f ? '?' : c);
    }
    error->message[length] = '\0';
    return length;
}

/* printf would follow the locale. */
static size_t compose(mecs_error *error, const char *format, va_list values) {
    enum {
        LONGEST_VALUE = 200
    };
    size_t length = append(error, 0, "", 0);
    for (const char *f = format; *f != '\0'; f++) {
        if (*f != '%') {
            length = append(error, length, f, 1);
            continue;
        }
        char number[NUMBER_SIZE] = "%";
        const char *text = number;
        f++;
        if (*f == 's')
            text = va_arg(values, const char *);
        else if (*f == 'd')
            (void)snprintf(number, sizeof number, "%d", va_arg(values, int));
        else if (*f == 'g')
            mecs_print_rounded(number, va_arg(values, double), 8);
        else if (*f == 'z' && *++f == 'u')
            (void)snprintf(number, sizeof number, "%zu", va_arg(values, size_t));
        length = append(error, length, text, LONGEST_VALUE);
    }
    return length;
}

void mecs_describe(mecs_error *error, mecs_status status, const char *format, ...) {
    if (error == NULL)
        return;
    va_list values;
    va_start(values, format);
    error->status = status;
    compose(error, format, values);
    va_end(values);
}

void mecs_locate(mecs_error *error, const char *format, ...) {
    if (error == NULL)
        return;
    const mecs_error cause = *error;
    va_list values;
    va_start(values, format);
    append(error, compose(error, format, values), cause.message, sizeof cause.message);
    va_end(values);
}

mecs_status mecs_copy_sized(void *ours, size_t size, const void *theirs, const char *name,
                            mecs_error *error) {
    REQUIRE(theirs != NULL, error, "the %s is NULL", name);
    size_t given = 0;
    memcpy(&given, theirs, sizeof given);
    REQUIRE(given > sizeof given && given <= LARGEST_STRUCT, error,
            "the size of the %s is %zu: set it to the struct's sizeof, %zu", name, given, size);
    for (size_t i = size; i < given; i++)
        if (((const unsigned char *)theirs)[i] != 0)
            return FAIL(error, MECS_ERROR_UNSUPPORTED, "the %s sets a field that mecs %s lacks",
                        name, MECS_VERSION);
    memset(ours, 0, size);
    memcpy(ours, theirs, given < size ? given : size);
    return MECS_OK;
}
