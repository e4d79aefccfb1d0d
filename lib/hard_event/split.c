/* Splits a batch of hard events. A sample has few plans, so those of regular events are kept, and
 * an event then needs only the arithmetic on its momenta. One that turns out not to be regular is
 * planned again. So the result does not depend on what has been kept. */
#include "hard_event/frames.h"
#include "hard_event/inspect.h"

enum {
    PLAN_BITS = 9,    /* of a place among the kept plans. A new one takes the place of an old one */
    LONGEST_KEPT = 60 /* particles */
};

_Static_assert(LONGEST_KEPT + 2 <= 64, "a plan's flags have a bit for each particle, and two more");

/* A particle's code, status, mothers and tags. */
typedef struct label {
    uint64_t words[3];
} label;

_Static_assert(offsetof(mecs_particle, id) + sizeof(label) == sizeof(mecs_particle), "they end it");

/* Zeroed, it is the plan of no event. */
typedef struct plan {
    ARRAY(label) labels;
    uint64_t flags; /* whatever else it depends on */
    hard_event event;
    ARRAY(hard_system) systems;
    ARRAY(parton) partons;
} plan;

INLINE label label_of(const mecs_particle *p) {
    label made;
    memcpy(&made, (const char *)p + offsetof(mecs_particle, id), sizeof made);
    return made;
}

static size_t place_of_plan(const mecs_event *record, uint64_t flags) {
    uint64_t hash = flags;
    for (size_t i = 0; i < record->particles.count; i++) {
        const label l = label_of(&record->particles.at[i]);
        hash = hash_of(hash + l.words[0] + (l.words[1] << 8) + (l.words[2] << 16));
    }
    return hash >> (64 - PLAN_BITS);
}

static bool is_plan_of(const plan *kept, const mecs_event *record, uint64_t flags) {
    if (kept->labels.count != record->particles.count || kept->systems.count == 0)
        return false;
    uint64_t differences = kept->flags ^ flags;
    for (size_t i = 0; i < kept->labels.count; i++) {
        const label l = label_of(&record->particles.at[i]);
        for (int k = 0; k < 3; k++)
            differences |= l.words[k] ^ kept->labels.at[i].words[k];
    }
    return differences == 0;
}

/* A system's partons follow those of the one before. Returns how many there are in all. */
INLINE size_t copy_systems(hard_system *to, parton *to_partons, const hard_system *from,
                           size_t count) {
    size_t partons = 0;
    for (size_t i = 0; i < count; i++) {
        to[i] = from[i];
        to[i].partons = to_partons + partons;
        for (uint32_t k = 0; k < from[i].count; k++)
            to_partons[partons++] = from[i].partons[k];
    }
    return partons;
}

VECTORISED static void follow_plan(hard_batch *batch, hard_event *event, const plan *kept) {
    const hard_event made = {event->record,
                             event->first,
                             kept->event.count,
                             kept->event.last_tag,
                             {kept->event.incoming[0], kept->event.incoming[1]}};
    *event = made;
    batch->systems.count += made.count;
    batch->partons.count +=
        copy_systems(batch->systems.at + made.first, batch->partons.at + batch->partons.count,
                     kept->systems.at, made.count);
}

static mecs_status keep_plan(const hard_batch *batch, const mecs_allocator *allocator,
                             const hard_event *event, plan *kept, mecs_error *error) {
    const size_t count = event->record->particles.count;
    kept->labels.count = kept->systems.count = 0;
    TRY(RESERVE(allocator, kept->labels, count, error));
    TRY(RESERVE(allocator, kept->systems, event->count, error));
    TRY(RESERVE(allocator, kept->partons, 2 * count, error));
    for (size_t i = 0; i < count; i++)
        kept->labels.at[kept->labels.count++] = label_of(&event->record->particles.at[i]);
    kept->event = *event;
    kept->systems.count = event->count;
    copy_systems(kept->systems.at, kept->partons.at, batch->systems.at + event->first,
                 event->count);
    return MECS_OK;
}

/* `lines` has a bit for each resonance that does not keep its mass. */
static mecs_status plan_as_regular(hard_batch *batch, const mecs_allocator *allocator,
                                   hard_event *event, uint64_t lines, bool scatters,
                                   mecs_error *error) {
    const mecs_event *record = event->record;
    const uint64_t flags = (lines << 1 | (record->info.has_emission != 0)) << 1 | scatters;
    plan *kept = &batch->plans[place_of_plan(record, flags)];
    if (is_plan_of(kept, record, flags)) {
        follow_plan(batch, event, kept);
        return MECS_OK;
    }
    TRY(mecs_plan_event(batch, event, AS_REGULAR, scatters, NULL));
    kept->flags = flags;
    return keep_plan(batch, allocator, event, kept, error);
}

static mecs_status split_event(hard_batch *batch, const mecs_allocator *allocator,
                               const mecs_event *record, split_rules rules, mecs_error *error) {
    const size_t systems = batch->systems.count, partons = batch->partons.count;
    hard_event *event = &batch->events.at[batch->events.count++];
    uint64_t lines = 0;
    event->record = record;
    event->first = (uint32_t)systems;
    TRY(mecs_check_momenta(record, &lines, error));
    if (record->particles.count <= LONGEST_KEPT) {
        const mecs_status status =
            plan_as_regular(batch, allocator, event, lines, rules.scatters, error);
        if (status == MECS_ERROR_MEMORY)
            return status;
        if (status == MECS_OK && mecs_gather_momenta(batch, event) &&
            mecs_enter_frames(batch, event, rules.quark_masses, NULL) == MECS_OK)
            return MECS_OK;
    }
    batch->systems.count = systems;
    batch->partons.count = partons;
    TRY(mecs_plan_event(batch, event, BY_MOMENTA, rules.scatters, error));
    mecs_gather_momenta(batch, event);
    return mecs_enter_frames(batch, event, rules.quark_masses, error);
}

/* Makes all the room at once, so that systems can point at their partons. An event has at most
 * three systems beside its decays. A cluster is a parton and a decay. It joins two things or more,
 * so there are fewer clusters than final particles. */
static mecs_status reserve(hard_batch *batch, const mecs_allocator *allocator, size_t count,
                           const mecs_event *const *records, mecs_error *error) {
    size_t particles = 0, systems = 3 * count, longest = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t n = records[i]->particles.count;
        if (n > MOST_PARTICLES)
            return FAIL(error, MECS_ERROR_LIMIT, "%zu particles are more than the limit of %d", n,
                        MOST_PARTICLES);
        particles += n;
        systems += n;
        longest = n > longest ? n : longest;
    }
    if (batch->plans == NULL)
        TRY(ALLOCATE(allocator, batch->plans, 1 << PLAN_BITS, error));
    TRY(RESERVE(allocator, batch->events, count, error));
    TRY(RESERVE(allocator, batch->owners, longest, error));
    TRY(RESERVE(allocator, batch->clusters, longest, error));
    TRY(RESERVE(allocator, batch->systems, systems, error));
    return RESERVE(allocator, batch->partons, 2 * particles, error);
}

mecs_status mecs_split_events(hard_batch *batch, const mecs_allocator *allocator, size_t count,
                              const mecs_event *const *records, split_rules rules,
                              mecs_error *error) {
    batch->events.count = batch->systems.count = batch->partons.count = 0;
    TRY(reserve(batch, allocator, count, records, error));
    for (size_t i = 0; i < count; i++)
        TRY(split_event(batch, allocator, records[i], rules, error));
    return MECS_OK;
}

void mecs_free_hard_batch(hard_batch *batch, const mecs_allocator *allocator) {
    for (size_t i = 0; i < 1 << PLAN_BITS && batch->plans != NULL; i++) {
        mecs_release(allocator, batch->plans[i].labels.at);
        mecs_release(allocator, batch->plans[i].systems.at);
        mecs_release(allocator, batch->plans[i].partons.at);
    }
    mecs_release(allocator, batch->plans);
    mecs_release(allocator, batch->events.at);
    mecs_release(allocator, batch->systems.at);
    mecs_release(allocator, batch->partons.at);
    mecs_release(allocator, batch->owners.at);
    mecs_release(allocator, batch->clusters.at);
}
