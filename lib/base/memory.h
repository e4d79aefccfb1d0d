/* Memory from the host's allocator, and arrays that grow. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include "base/error.h"

/* Declares an array that grows. Zeroed, it is empty. */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `total` items, and keeps the `count` that are there. */
#define RESERVE(allocator, array, total, error)                                                    \
    ((total) <= (array).capacity ? MECS_OK                                                         \
                                 : mecs_grow(allocator, &(array).at, &(array).capacity,            \
                                             (array).count, total, sizeof *(array).at, error))

/* Sets *pointer to `count` zeroed items. */
#define ALLOCATE(allocator, pointer, count, error)                                                 \
    (((pointer) = mecs_allocate(allocator, count, sizeof *(pointer), error)) != NULL               \
         ? MECS_OK                                                                                 \
         : MECS_ERROR_MEMORY)

/* The host's allocator, or malloc and free for NULL. Handles keep it by value. */
mecs_allocator mecs_choose_allocator(const mecs_allocator *allocator);

void *mecs_allocate(const mecs_allocator *allocator, size_t count, size_t size, mecs_error *error);

/* The allocator may lie inside the block. Takes NULL. */
void mecs_release(const mecs_allocator *allocator, void *block);

mecs_status mecs_grow(const mecs_allocator *allocator, void *pointer, size_t *capacity, size_t used,
                      size_t total, size_t size, mecs_error *error);

#endif
