#include "veto/cache.h"

enum {
    FIRST_CAPACITY = 64,
    SPARSENESS =
        8 /* one entry in this many is used, so that the first place tried is seldom wrong */
};

mecs_status mecs_cache_keep(cache *c, const mecs_allocator *allocator, uint64_t key, void *block,
                            mecs_error *error) {
    if (SPARSENESS * c->count >= c->capacity) {
        cache wider = {NULL, c->count, c->capacity > 0 ? 2 * c->capacity : FIRST_CAPACITY, c->now};
        if (ALLOCATE(allocator, wider.entries, wider.capacity, error) != MECS_OK) {
            mecs_release(allocator, block);
            return MECS_ERROR_MEMORY;
        }
        for (size_t i = 0; i < c->capacity; i++)
            if (c->entries[i].block != NULL)
                *cache_place(&wider, c->entries[i].key) = c->entries[i];
        mecs_release(allocator, c->entries);
        *c = wider;
    }
    *cache_place(c, key) = (cache_entry){key, block, c->now};
    c->count++;
    return MECS_OK;
}

/* A gap would hide the entries behind it. So all are placed again, starting at a free place. */
void mecs_cache_age(cache *c, const mecs_allocator *allocator, uint64_t now, uint64_t life) {
    size_t start = 0;
    c->now = now;
    while (start < c->capacity && c->entries[start].block != NULL)
        start++;
    for (size_t i = start + 1; i < start + c->capacity; i++) {
        cache_entry *place = &c->entries[i & (c->capacity - 1)];
        const cache_entry entry = *place;
        place->block = NULL;
        if (entry.block == NULL)
            continue;
        if (now - entry.used <= life) {
            *cache_place(c, entry.key) = entry;
        } else {
            mecs_release(allocator, entry.block);
            c->count--;
        }
    }
}

void mecs_cache_free(cache *c, const mecs_allocator *allocator) {
    for (size_t i = 0; i < c->capacity; i++)
        mecs_release(allocator, c->entries[i].block);
    mecs_release(allocator, c->entries);
}
