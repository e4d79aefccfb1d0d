/* Failures: a status with a message. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <mecs/base.h>

#include <stdarg.h>

/* Returns a failure to the caller. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const mecs_status tried = (call);                                                          \
        if (__builtin_expect(tried != MECS_OK, 0))                                                 \
            return tried;                                                                          \
    } while (0)

/* Records a failure and has its status as value. The format knows %s, %d, %zu and %g. */
#define FAIL(error, status, ...) (mecs_describe(error, status, __VA_ARGS__), status)

#define REQUIRE(condition, error, ...)                                                             \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return FAIL(error, MECS_ERROR_ARGUMENT, __VA_ARGS__);                                  \
    } while (0)

void mecs_describe(mecs_error *error, mecs_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4), cold));

/* Puts a place, such as a file and line, before the message of a failure. */
void mecs_locate(mecs_error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3), cold));

/* Turns what a callback returned into a status. */
static inline mecs_status callback_status(int code, const char *name, mecs_error *error) {
    if (code == 0)
        return MECS_OK;
    return FAIL(error, MECS_ERROR_CALLBACK, "the %s callback failed with code %d", name, code);
}

/* A larger `size` is taken for one that was never set. */
enum {
    LARGEST_STRUCT = 4096
};

/* Copies a host's struct that starts with its size. Fields that the host does not know become 0;
 * those that this release does not know must be 0. */
mecs_status mecs_copy_sized(void *ours, size_t size, const void *theirs, const char *name,
                            mecs_error *error);

#endif
