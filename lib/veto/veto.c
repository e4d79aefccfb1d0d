#include "veto/veto.h"

/* Turns the area that is left below each trial into its point. Hardly a branch here depends on a
 * random number, and each loop is short, so that the lanes overlap in the processor. */
INLINE void place_trials(proposals *restrict p, size_t count) {
    const hat_row *rows[BLOCK];
    const int16_t *tables[BLOCK];
    for (size_t k = 0; k < count; k++) {
        const size_t i = p->lane[k];
        const hat *h = p->hat[i];
        const size_t row = hat_row_at(h, p->area[i]);
        __builtin_prefetch(rows[k] = hat_row_of(h, row));
        __builtin_prefetch(tables[k] = hat_cells_of(h, 0, row));
        p->s[k] = p->area[i] - h->area[row];
    }
    for (size_t k = 0; k < count; k++) {
        const size_t i = p->lane[k];
        const hat_row *row = rows[k];
        const hat *h = p->hat[i];
        const int32_t part = (int32_t)(p->draws.u[1][i] * HAT_PARTS);
        size_t which = row->pieces[0].end <= part;
        while (SELDOM(row->pieces[which].end <= part))
            which++;
        const hat_piece *piece = &row->pieces[which];
        const int16_t *end = tables[k] + which * h->piece_cells;
        const double place = p->draws.u[2][i] * HAT_PARTS;
        const int32_t whole = (int32_t)place; /* the rest of it is the place within the cell */
        const size_t cell = hat_cell_at(end, (int16_t)whole);
        const double parts = end[cell] - parts_before(end, cell), rise = p->s[k] * row->per_rate;
        p->s[k] = row->s_low + rise;
        p->y[k] = piece->y_low + h->shape.y_slope * rise +
                  piece->y_step * (place + ((int32_t)cell - whole));
        p->height[k] = piece->unit * parts * p->enhancement[i];
        p->channel[k] = piece->channel;
        p->u[k] = p->draws.u[3][i];
    }
}

VECTORISED static void propose_next(proposals *restrict p, size_t lanes) {
    size_t count = 0;
    /* The chance of no trial down to s is exp(-n area), so the area to go down by is -ln(u) / n. */
    for (size_t i = 0; i < whole_vectors(lanes); i++)
        p->area[i] = fast_log(p->draws.u[0][i]) / p->enhancement[i];
    for (size_t i = 0; i < lanes; i++) {
        p->area[i] += hat_area_below(p->hat[i], p->from[i]);
        p->lane[count] = (uint32_t)i;
        count += p->area[i] > 0;
    }
    place_trials(p, p->count = count);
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
