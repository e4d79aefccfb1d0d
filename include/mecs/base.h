/* Status, memory, random numbers and byte streams: what every module shares.
 *
 * Conventions of the whole interface:
 * - Units are GeV and pb. Particles have PDG codes, and colour follows Les Houches.
 * - A call that can fail returns a mecs_status and describes a failure in `error`, which may be
 *   NULL. A failed call leaves its handles usable, and a failed _create sets its result to NULL.
 * - A struct that starts with `size` may grow: zero it and set size to its sizeof. The library
 *   copies it. Handles and `user` pointers named in it must outlive what was made from it.
 * - A handle that is passed as const is immutable, and threads may share it. Any other belongs to
 *   one thread at a time. Every _destroy takes NULL.
 * - A callback returns 0, or any other value to fail the call with MECS_ERROR_CALLBACK. It runs
 *   with floating-point traps masked and rounding to nearest, on whichever threads use its handle.
 */
#ifndef MECS_BASE_H
#define MECS_BASE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define MECS_API __attribute__((visibility("default")))
#else
#define MECS_API
#endif

#define MECS_VERSION "1.1.0"

/* The version of the library that is running, as "major.minor.patch". */
MECS_API const char *mecs_version(void);

typedef enum mecs_status {
    MECS_OK = 0,
    MECS_END = 1,               /* no more events to read: not a failure */
    MECS_ERROR_ARGUMENT = 2,    /* a value outside its limits */
    MECS_ERROR_MEMORY = 3,      /* an allocation failed */
    MECS_ERROR_CALLBACK = 4,    /* a callback failed, or gave a NaN or an infinity */
    MECS_ERROR_EXCEEDED = 5,    /* a density is negative or above its overestimate */
    MECS_ERROR_ACCURACY = 6,    /* an integral did not reach its tolerance */
    MECS_ERROR_FORMAT = 7,      /* a damaged file */
    MECS_ERROR_IO = 8,          /* a read or write callback failed */
    MECS_ERROR_EVENT = 9,       /* an event's momenta, colours or mothers are inconsistent */
    MECS_ERROR_LIMIT = 10,      /* beyond one of the stated limits */
    MECS_ERROR_UNSUPPORTED = 11 /* valid, but not something that mecs does */
} mecs_status;

/* Written only by a call that fails. The message names the value and the limit that it broke. */
typedef struct mecs_error {
    mecs_status status;
    char message[508];
} mecs_error;

/* A host's memory. Wherever one is asked for, NULL means malloc and free. */
typedef struct mecs_allocator {
    void *(*allocate)(void *user, size_t bytes); /* aligned as by malloc; NULL on failure */
    void (*release)(void *user, void *block);
    void *user;
} mecs_allocator;

/* A position in the random numbers: the counter of Philox4x32-10, whose key is the seed. Streams
 * that differ in `event` or `leg` are independent. Start `draw` at 0; each use advances it.
 * mecs_random_draw uses the seed as it is. Each module derives its own key from it, so one seed and
 * one stream may serve them all. Two handles of one module need different seeds or streams. */
typedef struct mecs_stream {
    uint64_t event;
    uint32_t leg;
    uint32_t draw;
} mecs_stream;

/* Fills u with `count` uniform numbers, all strictly between 0 and 1. */
typedef int (*mecs_uniform_fn)(void *user, size_t count, double *u);

/* Where random numbers come from. With a host's `uniform`, the seed and the streams are unused,
 * and results depend on the order and the size of the calls. */
typedef struct mecs_random {
    uint64_t seed;
    mecs_uniform_fn uniform; /* NULL for the built-in generator */
    void *user;
} mecs_random;

/* Draws `count` uniform numbers in (0, 1), with 32 random bits each, from one stream. */
MECS_API mecs_status mecs_random_draw(const mecs_random *random, mecs_stream *stream, size_t count,
                                      double *u, mecs_error *error);

/* Reads up to `capacity` bytes and sets *count. A count of 0 is the end. */
typedef int (*mecs_read_fn)(void *user, char *bytes, size_t capacity, size_t *count);

/* Writes all `count` bytes. */
typedef int (*mecs_write_fn)(void *user, const char *bytes, size_t count);

/* Text to read. It may be UTF-8, an 8-bit encoding or UTF-16, with LF, CRLF or CR line ends. */
typedef struct mecs_source {
    mecs_read_fn read;
    void *user;
    const char *name; /* stands in messages; may be NULL */
} mecs_source;

#ifdef __cplusplus
}
#endif

#endif
