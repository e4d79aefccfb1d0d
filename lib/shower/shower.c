/* The shower's handle. */
#include "base/traps.h"
#include "event/record.h"
#include "shower/steps.h"

mecs_status mecs_shower_create(const mecs_shower_config *config, mecs_shower **shower,
                               mecs_error *error) {
    REQUIRE(shower != NULL, error, "there is no place for the new shower");
    *shower = NULL;
    mecs_shower_config is;
    TRY(mecs_copy_sized(&is, sizeof is, config, "mecs_shower_config", error));
    REQUIRE(is.model != NULL, error, "the shower has no model");
    const mecs_allocator allocator = mecs_choose_allocator(is.allocator);
    mecs_shower *made = NULL;
    TRY(ALLOCATE(&allocator, made, 1, error));
    made->allocator = allocator;
    made->is = is;
    made->model = is.model;
    made->weight_count = 1 + is.model->is.variation_count;
    /* A variation weighs each rejection by (1 - r p) / (1 - p), so p must stay well below 1. */
    made->enhancement = made->weight_count > 1 ? 2 : 1;
    if (ALLOCATE(&allocator, made->weights, BATCH * made->weight_count, error) != MECS_OK ||
        ALLOCATE(&allocator, made->hats, is.model->species.count, error) != MECS_OK) {
        mecs_shower_destroy(made);
        return MECS_ERROR_MEMORY;
    }
    *shower = made;
    return MECS_OK;
}

void mecs_shower_destroy(mecs_shower *s) {
    if (s == NULL)
        return;
    void *const blocks[] = {s->weights,
                            (void *)s->hats,
                            s->systems.at,
                            s->members.at,
                            s->legs.at,
                            s->branchings.at,
                            s->notes.at,
                            s->partons.at,
                            s->candidates.at,
                            s->open.at,
                            s->owners.at,
                            s->queues[TIMELIKE].legs.at,
                            s->queues[SPACELIKE].legs.at};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mecs_release(&s->allocator, blocks[i]);
    mecs_cache_free(&s->cache, &s->allocator);
    mecs_release(&s->allocator, s);
}

/* Writes all the events, or none and counts nothing. With no `showered`, it only tries them. */
static mecs_status run_whole(mecs_shower *s, size_t count, mecs_event *const *hard,
                             mecs_event *const *showered, mecs_error *error) {
    uint64_t counts[COUNTERS];
    memcpy(counts, s->counts, sizeof counts);
    s->error = error;
    mecs_status status = mecs_run_batch(s, count, hard);
    for (size_t i = 0; i < count && showered != NULL && status == MECS_OK; i++)
        status = mecs_reserve_event(s, &s->slots[i], showered[i]);
    if (status != MECS_OK || showered == NULL) {
        memcpy(s->counts, counts, sizeof counts);
        return status;
    }
    for (size_t i = 0; i < count; i++)
        mecs_assemble_event(s, &s->slots[i], showered[i]);
    return MECS_OK;
}

/* After a batch has failed: finds the first event that fails alone, and writes those before it.
 * A failure that does not come again is laid to the first. */
static mecs_status salvage(mecs_shower *s, size_t count, mecs_event *const *hard,
                           mecs_event *const *showered, size_t *done, mecs_error *error) {
    mecs_error alone;
    size_t cause = 0;
    while (count > 1 && cause < count && run_whole(s, 1, hard + cause, NULL, &alone) == MECS_OK)
        cause++;
    cause = cause < count && count > 1 &&
                    (cause == 0 || run_whole(s, cause, hard, showered, NULL) == MECS_OK)
                ? cause
                : count;
    if (cause < count)
        *error = alone;
    cause %= count;
    *done += cause;
    mecs_locate(error, "event %zu: ", (size_t)hard[cause]->info.number);
    return error->status;
}

UNTRAPPED static mecs_status run(mecs_shower *s, size_t count, mecs_event *const *hard,
                                 mecs_event *const *showered, size_t *done, mecs_error *error) {
    for (size_t i = 0; i < count; i++)
        REQUIRE(hard[i] != NULL && showered[i] != NULL && hard[i] != showered[i], error,
                "the hard and the showered event at place %zu must be two different events", i);
    /* A cascade fills a block from few events, and holds much for each. */
    const size_t batch = s->model->is.ordering == MECS_DIPOLE ? BATCH / 8 : BATCH;
    while (*done < count) {
        const size_t n = count - *done < batch ? count - *done : batch;
        if (run_whole(s, n, hard + *done, showered + *done, error) != MECS_OK)
            return salvage(s, n, hard + *done, showered + *done, done, error);
        *done += n;
    }
    return MECS_OK;
}

mecs_status mecs_shower_run(mecs_shower *shower, size_t count, mecs_event *const *hard,
                            mecs_event *const *showered, size_t *done, mecs_error *error) {
    mecs_error unread;
    size_t uncounted = 0;
    done = done != NULL ? done : &uncounted;
    *done = 0;
    REQUIRE(shower != NULL && (count == 0 || (hard != NULL && showered != NULL)), error,
            "mecs_shower_run was given a NULL");
    RETURN_UNTRAPPED(run(shower, count, hard, showered, done, error != NULL ? error : &unread));
}

uint64_t mecs_shower_count(const mecs_shower *shower, mecs_counter counter) {
    return shower != NULL ? read_counter(shower->counts, counter) : 0;
}
