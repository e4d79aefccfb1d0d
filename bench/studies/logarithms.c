/* The tests of the logarithms, for every shower. The NLL one gets the larger samples. */
#include "logarithms.h"
#include "figure.h"

#include <stdio.h>

typedef estimate (*test_fn)(mecs_ordering shower, resummed of, double log, double events);

static void extrapolate(const char *what, test_fn test, mecs_ordering shower, resummed of,
                        const double logs[2], double events) {
    const estimate at[2] = {test(shower, of, logs[0], events), test(shower, of, logs[1], events)},
                   limit = extrapolated(logs, at);
    printf("%-10s %-12s %s: %.4f at L = %g, %.4f at L = %g; %.4f +- %.4f at alpha_s = 0\n",
           shower_names[shower], resummed_names[of], what, at[0].value, logs[0], at[1].value,
           logs[1], limit.value, limit.error);
}

static bool takes_beams(mecs_ordering shower) {
    return shower == MECS_ANGULAR || shower == MECS_NLL;
}

void study_logarithms(void) {
    static const char *const line_names[] = {"Z -> q qbar", "H -> g g", "q qbar -> Z"};
    static const mecs_ordering showers[] = {MECS_NLL, MECS_ANGULAR, MECS_VIRTUALITY, MECS_DIPOLE};
    for (const mecs_ordering *s = showers; s < showers + SHOWERS; s++) {
        const double share = *s == MECS_NLL ? 1 : 0.2;
        for (resummed of = 0; of < RESUMMED; of++) {
            if (of == BOSON_KICK && !takes_beams(*s))
                continue;
            /* The cascade's thrust cannot be limited from outside, since its gluons radiate for the
             * quarks. */
            if (of != THRUST_DEFICIT || *s != MECS_DIPOLE)
                extrapolate("F over NLL", multiple_emission_ratio, *s, of, (double[]){10, 20},
                            1.5e5 * share);
            if (of != DURHAM) /* one emission has the same value as in Cambridge */
                extrapolate("R less NLL", radiator_excess, *s, of, (double[]){10, 25}, 2e6 * share);
        }
        for (two_lines lines = TO_QUARKS;
             *s >= MECS_DIPOLE && lines <= (takes_beams(*s) ? FROM_QUARKS : TO_GLUONS); lines++)
            printf("%-10s %-12s a second emission moves the first by %.4f beyond 4 units of "
                   "rapidity, and %.4f beyond 6\n",
                   shower_names[*s], line_names[lines], largest_displacement(*s, lines, 4, 5e4),
                   largest_displacement(*s, lines, 6, 5e4));
    }
}
