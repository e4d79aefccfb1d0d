#include "veto/veto.h"

/* Turns the area that is left below each trial into its point. No branch here depends on a random
 * number, and each loop is short, so that the lanes overlap in the processor. */
INLINE void place_trials(proposals *p, size_t lanes) {
    size_t count = 0, rows[BLOCK];
    for (uint32_t i = 0; i < lanes; i++) {
        p->lane[count] = i;
        count += p->area[i] > 0;
    }
    p->count = count;
    for (size_t k = 0; k < count; k++) {
        const size_t i = p->lane[k];
        const hat *h = p->hat[i];
        rows[k] = hat_row_at(h, p->area[i]);
        __builtin_prefetch(h->cell + rows[k] * h->slots + (int64_t)(p->draws.u[1][i] * h->slots));
    }
    for (size_t k = 0; k < count; k++) {
        const size_t i = p->lane[k];
        const hat *h = p->hat[i];
        const hat_row *row = &h->row[rows[k]];
        const hat_cell *cells = h->cell + rows[k] * h->slots;
        const double position = p->draws.u[1][i] * h->slots;
        const int64_t slot = (int64_t)position,
                      moved = -(int64_t)(position - (double)slot >= cells[slot].keep);
        const int64_t cell = slot ^ ((slot ^ cells[slot].alias) & moved),
                      which = cell >> h->shape.cell_bits;
        p->s[k] = row->s_low + (p->area[i] - row->area) * row->per_rate;
        p->y[k] = row->y_low +
                  ((double)(cell - (which << h->shape.cell_bits)) + p->draws.u[2][i]) * row->y_step;
        p->height[k] = cells[cell].height * p->enhancement[i];
        p->channel[k] = (uint32_t)which;
        p->u[k] = p->draws.u[3][i];
    }
}

VECTORISED static void propose_next(proposals *p, size_t lanes) {
    /* The chance of no trial down to s is exp(-n area), so the area to go down by is -ln(u) / n. */
    for (size_t i = 0; i < whole_vectors(lanes); i++)
        p->area[i] = fast_log(p->draws.u[0][i]) / p->enhancement[i];
    for (size_t i = 0; i < lanes; i++)
        p->area[i] += hat_area_below(p->hat[i], p->from[i]);
    place_trials(p, lanes);
}

void mecs_propose(proposals *p, size_t lanes) {
    propose_next(p, lanes);
}

mecs_status mecs_allow_weight(double ratio, mecs_veto_mode mode, const char *what, double t,
                              double z, mecs_error *error) {
    if (!isfinite(ratio))
        return FAIL(error, MECS_ERROR_CALLBACK, "%s over its overestimate is %g at t = %g, z = %g",
                    what, ratio, t, z);
    if (mode == MECS_VETO_WEIGHTED)
        return MECS_OK;
    if (ratio < 0)
        return FAIL(error, MECS_ERROR_EXCEEDED,
                    "%s is negative at t = %g, z = %g, which needs MECS_VETO_WEIGHTED", what, t, z);
    return FAIL(error, MECS_ERROR_EXCEEDED,
                "%s is %g times its overestimate at t = %g, z = %g; the limit is 1", what, ratio, t,
                z);
}
