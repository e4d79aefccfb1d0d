/* The shower's handle: takes batches of events through hard_event/, the shower and the record. */
#include "base/traps.h"
#include "shower/ordering.h"
#include "shower/run/handle.h"

/* Rare events keep on needing new hats. So that the memory stays flat, a hat is freed when some
 * 130,000 events have not needed it. To build some of those again takes about 1% of the time. */
enum {
    EVENTS_AN_AGE = 16384,
    AGES_UNUSED = 8
};

static mecs_status prepare(mecs_shower *s) {
    const ordering *o = s->run.model->ordering;
    TRY(mecs_matching_create(&s->run, &s->loop.matching));
    TRY(ALLOCATE(&s->run.allocator, s->loop.calls.lists, kernel_lists(s->run.model), s->run.error));
    s->release_ordering = o->release;
    s->ordering = mecs_allocate(&s->run.allocator, 1, o->state_size, s->run.error);
    return s->ordering != NULL ? o->prepare(s->ordering, &s->run, &s->loop) : MECS_ERROR_MEMORY;
}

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
    made->run = (context){.model = is.model,
                          .allocator = allocator,
                          .random = random_for(FOR_SHOWER, is.random),
                          .error = error,
                          .counts = made->counts,
                          .history = is.history != 0 ? &made->history : NULL,
                          .hats = &made->hats};
    made->loop.run = &made->run;
    made->loop.host_veto = is.veto;
    made->loop.host_user = is.user;
    const mecs_status status = prepare(made);
    if (status == MECS_OK)
        *shower = made;
    else
        mecs_shower_destroy(made);
    return status;
}

void mecs_shower_destroy(mecs_shower *shower) {
    if (shower == NULL)
        return;
    const mecs_allocator *allocator = &shower->run.allocator;
    if (shower->ordering != NULL)
        shower->release_ordering(shower->ordering);
    mecs_release(allocator, shower->ordering);
    mecs_matching_destroy(shower->loop.matching);
    mecs_release(allocator, shower->loop.calls.lists);
    mecs_cache_free(&shower->hats, allocator);
    mecs_free_batch(&shower->batch, allocator);
    mecs_free_hard_batch(&shower->hard, allocator);
    mecs_release(allocator, shower->history.entries.at);
    mecs_release(allocator, shower);
}

static radiating_system *systems_of_event(const mecs_shower *s, size_t event) {
    return s->batch.systems.at + s->hard.events.at[event].first;
}

/* All that can fail. */
static mecs_status shower_events(mecs_shower *s, uint64_t place, size_t count,
                                 mecs_event *const *hard, mecs_event *const *showered) {
    if (s->place / EVENTS_AN_AGE > s->hats.now)
        mecs_cache_age(&s->hats, &s->run.allocator, s->place / EVENTS_AN_AGE, AGES_UNUSED);
    TRY(mecs_split_events(&s->hard, &s->run.allocator, count, (const mecs_event *const *)hard,
                          rules_of(s->run.model, false), s->run.error));
    TRY(mecs_open_batch(&s->batch, &s->run, &s->hard, place));
    TRY(mecs_shower_batch(&s->batch, &s->loop, s->ordering));
    for (size_t i = 0; i < count && showered != NULL; i++)
        TRY(mecs_reserve_event(&s->run, systems_of_event(s, i), showered[i]));
    return MECS_OK;
}

/* Writes all the events, or none and counts nothing. With no `showered`, it only tries them. */
static mecs_status run_whole(mecs_shower *s, uint64_t place, size_t count, mecs_event *const *hard,
                             mecs_event *const *showered, mecs_error *error) {
    uint64_t counts[COUNTERS];
    memcpy(counts, s->counts, sizeof counts);
    s->run.error = error;
    const mecs_status status = shower_events(s, place, count, hard, showered);
    if (status != MECS_OK || showered == NULL) {
        memcpy(s->counts, counts, sizeof counts);
        return status;
    }
    for (size_t i = 0; i < count; i++) {
        const uint64_t number = s->batch.events.at[i].number;
        s->counts[MECS_COUNT_REPEATED] +=
            number == s->last_number && s->counts[MECS_COUNT_EVENTS] > 0;
        s->last_number = number;
        mecs_write_event(&s->run, s->ordering, systems_of_event(s, i), showered[i]);
    }
    s->place += count;
    return MECS_OK;
}

/* After a batch has failed: finds the first event that fails alone, and writes those before it.
 * A failure that does not come again is laid to the first. It uses up its place, or an event
 * with no number would fail for ever. */
static mecs_status salvage(mecs_shower *s, size_t count, mecs_event *const *hard,
                           mecs_event *const *showered, size_t *done, mecs_error *error) {
    mecs_error alone;
    size_t cause = 0;
    while (count > 1 && cause < count &&
           run_whole(s, s->place + cause, 1, hard + cause, NULL, &alone) == MECS_OK)
        cause++;
    const bool found =
        count > 1 && cause < count &&
        (cause == 0 || run_whole(s, s->place, cause, hard, showered, NULL) == MECS_OK);
    if (found)
        *error = alone;
    else
        cause = 0;
    *done += cause;
    mecs_locate(error, "event %zu: ", (size_t)number_of(hard[cause], s->place++));
    return error->status;
}

UNTRAPPED static mecs_status run(mecs_shower *s, size_t count, mecs_event *const *hard,
                                 mecs_event *const *showered, size_t *done, mecs_error *error) {
    for (size_t i = 0; i < count; i++)
        REQUIRE(hard[i] != NULL && showered[i] != NULL && hard[i] != showered[i], error,
                "the hard and the showered event at place %zu must be two different events", i);
    const size_t most = s->run.model->ordering->events_at_once;
    while (*done < count) {
        const size_t n = count - *done < most ? count - *done : most;
        if (run_whole(s, s->place, n, hard + *done, showered + *done, error) != MECS_OK)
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

UNTRAPPED static mecs_status list_needs(mecs_shower *s, const mecs_event *hard, mecs_need_fn need,
                                        void *user, mecs_error *error) {
    s->run.error = error;
    TRY(mecs_split_events(&s->hard, &s->run.allocator, 1, &hard, rules_of(s->run.model, true),
                          error));
    TRY(mecs_open_batch(&s->batch, &s->run, &s->hard, 0));
    return mecs_list_needs(s->loop.matching, &s->batch.open, need, user);
}

mecs_status mecs_shower_needs(mecs_shower *shower, const mecs_event *hard, mecs_need_fn need,
                              void *user, mecs_error *error) {
    REQUIRE(shower != NULL && hard != NULL && need != NULL, error,
            "mecs_shower_needs was given a NULL");
    RETURN_UNTRAPPED(list_needs(shower, hard, need, user, error));
}

uint64_t mecs_shower_count(const mecs_shower *shower, mecs_counter counter) {
    return shower != NULL ? read_counter(shower->counts, counter) : 0;
}
