/* Each event is showered twice with the same random numbers: to its first emission, and to its
 * second. The first gluon's k_T and rapidity are taken about the Born partons, or about the beams.
 */
#include "logarithms.h"

#include <stdlib.h>

typedef struct place {
    double log_kt, rapidity;
} place;

typedef struct pair_of_runs {
    place *first; /* by event; a log_kt of 0 means that it had no single emission */
    bool in_production;
    double distance, largest, compared;
} pair_of_runs;

/* Both emissions lie between these two, and the first above the middle one. */
static const double lowest = 30, middle = 60, highest = 120;

/* The emitted partons of an event. In a decay, the hardest in each hemisphere is a Born line. */
static size_t places_of(const mecs_event *showered, bool in_production, place found[2]) {
    size_t count = 0, emitted = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count), *born[2] = {NULL, NULL};
    vector axes[2] = {{0, 0, 1, 1}, {0, 0, -1, 1}};
    for (const mecs_particle *p = all; p < all + count && !in_production; p++) {
        const int side = p->p[2] < 0;
        if (p->status == MECS_FINAL && (born[side] == NULL || p->p[3] > born[side]->p[3]))
            axes[side] = vector_of(born[side] = p);
    }
    for (const mecs_particle *p = all; p < all + count; p++) {
        const vector k = vector_of(p);
        const double forward = product(k, axes[1]) / axes[1].e,
                     backward = product(k, axes[0]) / axes[0].e;
        if (p->status == MECS_FINAL && (p->colour[0] | p->colour[1]) != 0 && p != born[0] &&
            p != born[1] && emitted++ < 2)
            found[emitted - 1] = (place){log(forward * backward) / 2, log(forward / backward) / 2};
    }
    return emitted;
}

static void keep_first(void *user, const mecs_event *hard, const mecs_event *showered) {
    pair_of_runs *runs = user;
    place found[2];
    if (places_of(showered, runs->in_production, found) == 1)
        runs->first[mecs_event_about(hard)->number] = found[0];
}

/* A hard second gluon would turn the parton that the first is measured from, so it must be soft. */
static void compare(void *user, const mecs_event *hard, const mecs_event *showered) {
    const double soft = log(0.01 * LARGE_MASS);
    pair_of_runs *runs = user;
    const place before = runs->first[mecs_event_about(hard)->number];
    place found[2];
    if (before.log_kt == 0 || places_of(showered, runs->in_production, found) != 2)
        return;
    const int same =
        fabs(found[1].rapidity - before.rapidity) < fabs(found[0].rapidity - before.rapidity);
    const place after = found[same], second = found[1 - same];
    if (fabs(second.rapidity - before.rapidity) < runs->distance ||
        (!runs->in_production && second.log_kt + fabs(second.rapidity) > soft))
        return;
    runs->compared++;
    runs->largest = fmax(runs->largest, fmax(fabs(after.log_kt - before.log_kt),
                                             fabs(after.rapidity - before.rapidity)));
}

static int outside_window(void *user, size_t count, const mecs_branching *b, int32_t *veto) {
    for (size_t i = 0; i < count; i++)
        veto[i] =
            b[i].pt > highest || b[i].pt < *(const double *)user || b[i].id != b[i].daughters[0];
    return 0;
}

double largest_displacement(mecs_ordering shower, two_lines lines, double distance, double events) {
    const bool in_production = lines == FROM_QUARKS;
    const double enough = 100;
    pair_of_runs runs = {allocate((size_t)events, sizeof(place)), in_production, distance, 0, 0};
    mecs_pdf *pdf = in_production ? static_proton() : NULL;
    mecs_event *born =
        lines == TO_GLUONS ? decay_event(25, 21, LARGE_MASS, 0) : born_along_z(in_production);
    setup s = bare_setup(shower, pdf, born, lines == TO_GLUONS ? 0.04 : 0.1, lowest);
    double floor = middle;
    s.model.hard = MECS_HARD_NONE;
    s.shower.veto = outside_window;
    s.shower.user = &floor;
    simulate(&s, (uint64_t)events, keep_first, &runs);
    floor = lowest;
    simulate(&s, (uint64_t)events, compare, &runs);
    free(runs.first);
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
    return runs.compared > enough ? runs.largest : NAN;
}
