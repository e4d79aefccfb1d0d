#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static void *system_allocate(void *user, size_t bytes) {
    (void)user;
    return malloc(bytes);
}

static void system_release(void *user, void *block) {
    (void)user;
    free(block);
}

mecs_allocator mecs_choose_allocator(const mecs_allocator *allocator) {
    return allocator != NULL ? *allocator : (mecs_allocator){system_allocate, system_release, NULL};
}

void *mecs_allocate(const mecs_allocator *allocator, size_t count, size_t size, mecs_error *error) {
    if (allocator->allocate == NULL || allocator->release == NULL) {
        mecs_describe(error, MECS_ERROR_MEMORY, "the allocator lacks one of its two functions");
        return NULL;
    }
    const size_t items = count > 0 ? count : 1;
    void *block =
        items <= SIZE_MAX / size ? allocator->allocate(allocator->user, items * size) : NULL;
    if (block == NULL) {
        mecs_describe(error, MECS_ERROR_MEMORY, "no memory for %zu items of %zu bytes", count,
                      size);
        return NULL;
    }
    return memset(block, 0, items * size);
}

void mecs_release(const mecs_allocator *allocator, void *block) {
    if (block != NULL)
        allocator->release(allocator->user, block);
}

mecs_status mecs_grow(const mecs_allocator *allocator, void *pointer, size_t *capacity, size_t used,
                      size_t total, size_t size, mecs_error *error) {
    const size_t wanted = total > 2 * *capacity ? total : 2 * *capacity;
    void *fresh = mecs_allocate(allocator, wanted, size, error);
    if (fresh == NULL)
        return MECS_ERROR_MEMORY;
    void *old = NULL;
    memcpy(&old, pointer, sizeof old);
    if (used > 0)
        memcpy(fresh, old, used * size);
    mecs_release(allocator, old);
    memcpy(pointer, &fresh, sizeof fresh);
    *capacity = wanted;
    return MECS_OK;
}
