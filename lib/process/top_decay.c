/* t -> q W, in which the top radiates too. With rho = m_q^2 / Q^2, w = m_W^2 / Q^2, and the gluon's
 * x = 2 E / Q = y0 + y1:
 *   ME = C_F [(2 (1 + rho - w - y1) + hard) / (y0 x) - 2 rho / y0^2 - 2 / x^2]
 *        / sqrt(lambda(1, rho, w)),
 *   hard = [(1 + rho + 2 w) y1^2 + 4 w y0 x] / [(1 - rho)^2 + w (1 + rho) - 2 w^2].
 * It is summed over the W's three spins, and the W keeps its direction. */
#include "process/builtin.h"

#include <stdlib.h>

/* A W that is not listed has the code 0. */
static int recognise(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    *recognised = abs(born->source) == TOP && is_quark(born->id[0]) && born->id[0] % 2 != 0 &&
                  (abs(born->id[1]) == W_BOSON || born->id[1] == 0);
    return 0;
}

/* The bound leaves out the two dead cones. */
INLINE void top_decay(const mecs_points *at, bool dead_cones, double *me) {
    for (size_t i = 0; i < at->count; i++) {
        const double rho = at->born[i]->line_mass2[0], w = at->born[i]->line_mass2[1];
        const double y0 = at->y[0][i], y1 = at->y[1][i], x = y0 + y1;
        const double hard = ((1 + rho + 2 * w) * y1 * y1 + 4 * w * y0 * x) /
                            (square(1 - rho) + w * (1 + rho) - 2 * w * w);
        const double cones = dead_cones ? 2 * (rho * x / y0 + y0 / x) : 0;
        me[i] = C_F * larger(2 * (1 + rho - w - y1) + hard - cones, 0) /
                (y0 * x * sqrt(kallen(1, rho, w)));
    }
}

static int value(void *user, const mecs_points *at, double *me) {
    (void)user;
    top_decay(at, true, me);
    return 0;
}

static int bound(void *user, const mecs_points *at, double *me) {
    (void)user;
    top_decay(at, false, me);
    return 0;
}

const mecs_process mecs_top_decay[2] =
    IN_BOTH_SIZES(recognise, value, bound, NULL, MECS_DECAY, MECS_COLOURED_SOURCE);
