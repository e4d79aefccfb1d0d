#include "shower/leg.h"

enum {
    SPARE = 4 * BLOCK /* room beyond what is asked, so that most rounds need not look */
};

mecs_status mecs_grow_pool(leg_pool *pool, const context *run, size_t more) {
    const size_t room = more + SPARE;
    if (pool->count + room > pool->capacity)
        TRY(mecs_grow(&run->allocator, &pool->at, &pool->capacity, pool->count, pool->count + room,
                      pool->size, run->error));
    TRY(ROOM(run, pool->queues[TIMELIKE].legs, 2 * room));
    TRY(ROOM(run, pool->queues[SPACELIKE].legs, 2 * room));
    pool->room = room;
    return MECS_OK;
}

void mecs_free_pool(leg_pool *pool, const mecs_allocator *allocator) {
    mecs_release(allocator, pool->at);
    for (direction way = TIMELIKE; way <= SPACELIKE; way++)
        mecs_release(allocator, pool->queues[way].legs.at);
}
