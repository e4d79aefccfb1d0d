/* The overestimates of a matrix element. */
#ifndef SHOWER_BORN_CLASS_H
#define SHOWER_BORN_CLASS_H

#include "shower/region.h"

/* Born configurations near in Q^2 and in mass, which share their overestimates. */
typedef struct born_class {
    uint64_t key;
    mecs_born samples[3]; /* that span it */
    size_t sample_count;
    double q2[2];
    double enhancement[2]; /* that each line needs, before parton densities */
} born_class;

/* Finds or builds the class of a recognised subsystem. */
mecs_status mecs_classify_born(mecs_shower *s, subsystem *system);

mecs_status mecs_build_hard_hat(mecs_shower *s, const subsystem *system, const born_line *on,
                                double top, uint64_t key, const hat **found);

/* Finds or builds the hat of the hard correction for one line and role, up to this h^2 / Q^2. */
INLINE mecs_status find_hard_hat(mecs_shower *s, const subsystem *system, const born_line *on,
                                 double top, const hat **found) {
    const uint64_t height = bits_of(top) >> 55; /* classes of a factor 256 */
    const uint64_t key =
        cache_key(HARD_HAT, ((system->born_class->key << 8 | height) << 1 | on->converts) << 1 |
                                (uint64_t)on->line);
    *found = cache_find(&s->cache, key);
    return *found != NULL ? MECS_OK : mecs_build_hard_hat(s, system, on, top, key, found);
}

#endif
