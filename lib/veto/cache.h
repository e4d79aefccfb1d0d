/* Blocks of memory by key: overestimates that are built when they are first needed. */
#ifndef VETO_CACHE_H
#define VETO_CACHE_H

#include "base/maths.h"
#include "base/memory.h"

typedef struct cache_entry {
    uint64_t key;
    void *block;   /* NULL in a free entry */
    uint64_t used; /* when it was last asked for */
} cache_entry;

/* A hash table with open addressing. Zeroed, it is empty. */
typedef struct cache {
    cache_entry *entries;
    size_t count, capacity;
    uint64_t now; /* in whatever units its owner counts */
} cache;

static inline cache_entry *cache_place(const cache *c, uint64_t key) {
    size_t i = (size_t)((hash_of(key) >> 32) * c->capacity >> 32);
    while (c->entries[i].key != key && c->entries[i].block != NULL)
        i = (i + 1) & (c->capacity - 1);
    return &c->entries[i];
}

static inline void *cache_find(cache *c, uint64_t key) {
    if (c->capacity == 0)
        return NULL;
    cache_entry *place = cache_place(c, key);
    place->used = c->now;
    return place->block;
}

/* Takes the block, and frees it on failure. */
mecs_status mecs_cache_keep(cache *c, const mecs_allocator *allocator, uint64_t key, void *block,
                            mecs_error *error);

/* Moves on to a later time, and frees each block that has been unused for longer than `life`. */
void mecs_cache_age(cache *c, const mecs_allocator *allocator, uint64_t now, uint64_t life);

void mecs_cache_free(cache *c, const mecs_allocator *allocator);

#endif
