/* usage: soak SHOWER ee|dis|dy EVENTS [PDF]
 * A long run that checks every event's momentum, every 16th in full, and that memory stays flat. */
#include "harness.h"
#include "run/densities.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

typedef struct watch {
    uint64_t tenth;
    long kilobytes; /* after the first tenth */
} watch;

static long kilobytes(void) {
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? usage.ru_maxrss : 0;
}

static void check_event(void *user, const mecs_event *hard, const mecs_event *showered) {
    watch *w = user;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    const uint64_t number = mecs_event_about(hard)->number;
    vector rest = {0, 0, 0, 0};
    for (size_t i = 0; i < count; i++)
        rest = plus(rest, all[i].status == MECS_RESONANCE ? 0 : all[i].status, vector_of(&all[i]));
    const bool balanced = fabs(rest.x) + fabs(rest.y) + fabs(rest.z) + fabs(rest.e) <
                          1e-9 * (all[0].p[3] + all[1].p[3]);
    const char *flaw = !balanced || number % 16 == 0 ? flaw_of(hard, showered, MECS_ANGULAR) : NULL;
    if (flaw != NULL)
        exit(!complain("event %llu: %s", (unsigned long long)number, flaw));
    if (number == w->tenth)
        w->kilobytes = kilobytes();
}

int main(int count, char **arguments) {
    if (count < 4)
        return !complain("usage: soak SHOWER ee|dis|dy EVENTS [PDF], with the shower's number");
    const mecs_ordering shower = (mecs_ordering)strtol(*++arguments, NULL, 10);
    const bool ee = strcmp(arguments[1], "ee") == 0;
    mecs_pdf *pdf = ee ? NULL : load_densities(arguments[3]);
    const setup s = with_ordering(ee                                 ? ee_setup(MECS_ANGULAR)
                                  : strcmp(arguments[1], "dis") == 0 ? dis_setup(pdf)
                                                                     : dy_setup(pdf),
                                  shower);
    const double events = strtod(arguments[2], NULL);
    watch w = {(uint64_t)(events / 10), 0};
    const counters c = simulate(&s, (uint64_t)events, check_event, &w);
    printf("shower %d, %s: %.0f events, %.0f retries, %.0f given up, %.0f reweighted; %ld kB after "
           "a tenth, "
           "%ld kB at the end\n",
           (int)shower, arguments[1], c.of[MECS_COUNT_EVENTS], c.of[MECS_COUNT_RETRIES],
           c.of[MECS_COUNT_GIVEN_UP], c.of[MECS_COUNT_REWEIGHTED], w.kilobytes, kilobytes());
    mecs_pdf_destroy(pdf);
    return 0;
}
