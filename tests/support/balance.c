/* What every showered event must keep. */
#include "harness.h"

#include <stdlib.h>
#include <string.h>

enum {
    FLAVOURS = 7
};

static bool differ(vector a, vector b, double tolerance) {
    const vector d = plus(a, -1, b);
    return !(fabs(d.x) + fabs(d.y) + fabs(d.z) + fabs(d.e) <= tolerance);
}

static const char *flaw_in_momenta(const mecs_particle *all, size_t count) {
    vector sums[2] = {{0, 0, 0, 0}, {0, 0, 0, 0}};
    for (size_t i = 0; i < count; i++)
        if (all[i].status != MECS_RESONANCE)
            sums[all[i].status == MECS_FINAL] =
                plus(sums[all[i].status == MECS_FINAL], 1, vector_of(&all[i]));
    const double tolerance = 1e-9 * sums[1].e;
    if (all[0].status == MECS_INCOMING && differ(sums[0], sums[1], tolerance))
        return "momentum is not conserved";
    for (size_t i = 0; i < count; i++) {
        const vector p = vector_of(&all[i]);
        if (!(p.e > 0 &&
              fabs(sqrt(space_product(p, p) + all[i].mass * all[i].mass) - p.e) <= tolerance))
            return "a particle is off its mass shell";
        vector daughters = {0, 0, 0, 0};
        for (size_t j = 0; j < count && all[i].status == MECS_RESONANCE; j++)
            daughters = plus(daughters, (size_t)all[j].mothers[0] == i + 1, vector_of(&all[j]));
        if (all[i].status == MECS_RESONANCE && differ(daughters, p, tolerance))
            return "a resonance's daughters do not add up to it";
    }
    return NULL;
}

static int by_value(const void *a, const void *b) {
    return (*(const int32_t *)a > *(const int32_t *)b) -
           (*(const int32_t *)a < *(const int32_t *)b);
}

static const char *flaw_in_colour(const mecs_particle *all, size_t count) {
    int32_t *tags = allocate(2 * count, sizeof *tags);
    size_t n[2] = {0, 0};
    bool good = true;
    for (const mecs_particle *p = all; p < all + count; p++) {
        for (size_t k = 0; k < 2 && p->status != MECS_RESONANCE; k++) {
            const size_t side = k ^ (p->status == MECS_INCOMING);
            tags[side * count + n[side]] = p->colour[k];
            n[side] += p->colour[k] != 0;
        }
        if (p->id == 21 || (p->id >= -6 && p->id <= 6 && p->id != 0))
            good &= (p->colour[0] != 0) == (p->id > 0) &&
                    (p->colour[1] != 0) == (p->id < 0 || p->id == 21) &&
                    p->colour[0] != p->colour[1];
    }
    qsort(tags, n[0], sizeof *tags, by_value);
    qsort(tags + count, n[1], sizeof *tags, by_value);
    good &= n[0] == n[1];
    for (size_t i = 0; good && i < n[0]; i++)
        good = tags[i] == tags[count + i] && (i == 0 || tags[i] != tags[i - 1]);
    free(tags);
    return good ? NULL : "colour does not balance";
}

static void add_flavours(const mecs_event *event, int sign, int net[FLAVOURS]) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(event, &count);
    for (const mecs_particle *p = all; p < all + count; p++)
        if (p->id > -FLAVOURS && p->id < FLAVOURS &&
            (p->status == MECS_FINAL || p->status == MECS_INCOMING))
            net[abs(p->id)] += sign * p->status * (p->id > 0 ? 1 : -1);
}

static const char *flaw_in_history(const mecs_event *event, mecs_ordering ordering) {
    size_t count = 0;
    const mecs_branching *all = mecs_event_history(event, &count);
    for (size_t i = 0; i < count; i++) {
        const mecs_branching *b = &all[i], *before = b->previous > 0 ? &all[b->previous - 1] : NULL;
        if ((size_t)b->previous > i || !(b->z > 0 && b->z < 1))
            return "the history is malformed";
        if (before == NULL)
            continue;
        const double share = ordering == MECS_ANGULAR && before->kind == MECS_TIMELIKE
                                 ? fmax(before->z, 1 - before->z)
                                 : 1;
        const double room = ordering == MECS_VIRTUALITY && before->id != before->daughters[0]
                                ? HUGE_VAL
                                : share * share * before->t;
        if (before->kind == MECS_HARD ? b->pt > before->pt * (1 + 1e-9) : b->t > room * (1 + 1e-9))
            return "a branching is out of order";
    }
    return NULL;
}

const char *flaw_of(const mecs_event *hard, const mecs_event *showered, mecs_ordering ordering) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    int net[FLAVOURS] = {0};
    add_flavours(hard, 1, net);
    add_flavours(showered, -1, net);
    if (memcmp(net + 1, (int[FLAVOURS]){0}, sizeof net - sizeof *net) != 0)
        return "flavour does not balance";
    if (!isfinite(mecs_event_weights(showered, NULL)[0] + hardest_pt(showered)))
        return "the weight or the hardness is not finite";
    const char *flaw = flaw_in_momenta(all, count);
    flaw = flaw != NULL ? flaw : flaw_in_colour(all, count);
    return flaw != NULL ? flaw : flaw_in_history(showered, ordering);
}
