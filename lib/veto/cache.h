/* Blocks of memory by key: overestimates that are built when they are first needed. */
#ifndef VETO_CACHE_H
#define VETO_CACHE_H

#include "base/maths.h"
#include "base/memory.h"

typedef struct cache_entry {
    uint64_t key;
    void *block; /* NULL in a free entry */
} cache_entry;

/* A hash table with open addressing. Zeroed, it is empty. */
typedef struct cache {
    cache_entry *entries;
    size_t count, capacity;
} cache;

static inline cache_entry *cache_place(const cache *c, uint64_t key) {
    size_t i = (size_t)((hash_of(key) >> 32) * c->capacity >> 32);
    while (c->entries[i].key != key && c->entries[i].block != NULL)
        i = (i + 1) & (c->capacity - 1);
    return &c->entries[i];
}

static inline void *cache_find(const cache *c, uint64_t key) {
    return c->capacity > 0 ? cache_place(c, key)->block : NULL;
}

/* Takes the block, and frees it on failure. */
mecs_status mecs_cache_keep(cache *c, const mecs_allocator *allocator, uint64_t key, void *block,
                            mecs_error *error);

void mecs_cache_free(cache *c, const mecs_allocator *allocator);

#endif
