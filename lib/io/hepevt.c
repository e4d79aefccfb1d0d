/* COMMON /HEPEVT/ NEVHEP, NHEP, ISTHEP(N), IDHEP(N), JMOHEP(2,N), JDAHEP(2,N), PHEP(5,N), VHEP(4,N)
 */
#include "event/record.h"
#include "io/colour.h"

#include <mecs/io.h>

#include <math.h>
#include <string.h>

enum {
    DOCUMENTATION = 3,
    BEAM = 4,
    UNUSED = 0
};

/* Where the arrays start, in integers; and the last two, in doubles. */
typedef struct layout {
    size_t status, id, mothers, daughters, momenta, vertices;
} layout;

static layout layout_of(size_t n) {
    return (layout){2, 2 + n, 2 + 2 * n, 2 + 4 * n, 1 + 3 * n, 1 + 8 * n};
}

static void mark_incoming(mecs_particle *all, size_t count) {
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 2 && (all[i].status == MECS_FINAL || all[i].status == MECS_RESONANCE);
             k++)
            if (all[i].mothers[k] > 0 && all[all[i].mothers[k] - 1].status == UNUSED)
                all[all[i].mothers[k] - 1].status = MECS_INCOMING;
}

/* Builds the particles after the event's own, so that a failure leaves those as they are. */
static mecs_status read_entries(const void *hepevt, layout at, size_t count, const int32_t *colour,
                                mecs_particle *all, mecs_error *error) {
    const int32_t *integers = hepevt;
    const double *reals = hepevt;
    for (size_t i = 0; i < count; i++) {
        const int32_t status = integers[at.status + i];
        mecs_particle *p = &all[i];
        *p = (mecs_particle){.mass = reals[at.momenta + 5 * i + 4],
                             .spin = UNKNOWN_SPIN,
                             .id = integers[at.id + i],
                             .status = status == MECS_FINAL || status == MECS_RESONANCE ? status
                                                                                        : UNUSED};
        memcpy(p->p, &reals[at.momenta + 5 * i], sizeof p->p);
        for (size_t k = 0; k < 2; k++) {
            p->mothers[k] = integers[at.mothers + 2 * i + k];
            p->colour[k] = colour != NULL ? colour[2 * i + k] : 0;
            if (p->mothers[k] < 0 || (size_t)p->mothers[k] > count)
                return FAIL(error, MECS_ERROR_EVENT, "entry %zu has the mother %d, but NHEP is %zu",
                            i + 1, p->mothers[k], count);
        }
    }
    mark_incoming(all, count);
    return mecs_infer_colour(all, count, error);
}

mecs_status mecs_hepevt_read(const void *hepevt, size_t nmxhep, const int32_t *colour,
                             mecs_event *event, mecs_error *error) {
    REQUIRE(hepevt != NULL && event != NULL, error, "mecs_hepevt_read was given a NULL");
    const int32_t *integers = hepevt;
    const layout at = layout_of(nmxhep);
    REQUIRE(integers[1] >= 0 && (size_t)integers[1] <= nmxhep, error,
            "NHEP = %d must lie between 0 and NMXHEP = %zu", integers[1], nmxhep);
    const size_t count = (size_t)integers[1];
    TRY(RESERVE(&event->allocator, event->particles, event->particles.count + count + 1, error));
    mecs_particle *fresh = event->particles.at + event->particles.count;
    TRY(read_entries(hepevt, at, count, colour, fresh, error));
    for (size_t i = 0; i < count; i++)
        if (integers[at.status + i] == BEAM) {
            const int side = signbit(fresh[i].p[2]) != 0;
            event->info.beam_id[side] = fresh[i].id;
            event->info.beam_energy[side] = fresh[i].p[3];
        }
    event->has_number = true;
    event->info.number = (uint32_t)integers[0];
    return mecs_event_set_particles(event, count, fresh, error);
}

mecs_status mecs_hepevt_write(const mecs_event *event, void *hepevt, size_t nmxhep, int32_t *colour,
                              mecs_error *error) {
    REQUIRE(hepevt != NULL && event != NULL, error, "mecs_hepevt_write was given a NULL");
    const size_t count = event->particles.count;
    if (count > nmxhep)
        return FAIL(error, MECS_ERROR_LIMIT, "%zu particles are more than NMXHEP = %zu", count,
                    nmxhep);
    int32_t *integers = hepevt;
    double *reals = hepevt;
    const layout at = layout_of(nmxhep);
    integers[0] = (int32_t)(event->info.number & INT32_MAX);
    integers[1] = (int32_t)count;
    memset(&integers[at.daughters], 0, 2 * count * sizeof *integers);
    memset(&reals[at.vertices], 0, 4 * count * sizeof *reals);
    for (size_t i = 0; i < count; i++) {
        const mecs_particle *p = &event->particles.at[i];
        integers[at.status + i] = p->status == MECS_INCOMING ? DOCUMENTATION : p->status;
        integers[at.id + i] = p->id;
        memcpy(&reals[at.momenta + 5 * i], p->p, sizeof p->p);
        reals[at.momenta + 5 * i + 4] = p->mass;
        for (size_t k = 0; k < 2; k++) {
            integers[at.mothers + 2 * i + k] =
                k == 1 && p->mothers[1] == p->mothers[0] ? 0 : p->mothers[k];
            if (colour != NULL)
                colour[2 * i + k] = p->colour[k];
            if (p->mothers[k] < 1 || (size_t)p->mothers[k] > count)
                continue;
            int32_t *daughters = &integers[at.daughters + 2 * ((size_t)p->mothers[k] - 1)];
            daughters[1] = (int32_t)i + 1;
            daughters[0] = daughters[0] != 0 ? daughters[0] : daughters[1];
        }
    }
    return MECS_OK;
}
