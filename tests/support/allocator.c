/* Each block has its size in front of it. */
#include "harness.h"

#include <stdlib.h>

enum {
    HEADER = 64 / sizeof(size_t)
};

static void *allocate_sized(void *in_use, size_t bytes) {
    size_t *start = malloc(HEADER * sizeof *start + bytes);
    if (start == NULL)
        return NULL;
    *(size_t *)in_use += *start = bytes;
    return start + HEADER;
}

static void spoil_and_free(void *in_use, void *block) {
    size_t *start = (size_t *)block - HEADER;
    for (size_t i = 0; i < *start; i++)
        ((volatile char *)block)[i] = 0x5a;
    *(size_t *)in_use -= *start;
    free(start);
}

mecs_allocator spoiling_allocator(size_t *bytes) {
    return (mecs_allocator){allocate_sized, spoil_and_free, bytes};
}
