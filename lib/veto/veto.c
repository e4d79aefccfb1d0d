#include "veto/veto.h"

/* The chance of no trial down to s is exp(-n area), so the area to go down by is -ln(u) / n. */
VECTORISED static void draw_areas(proposals *p, size_t lanes) {
    for (size_t i = 0; i < whole_vectors(lanes); i++)
        p->area[i] = fast_log(p->draws.u[0][i]) / p->enhancement[i];
}

/* Turns the area that is left below each trial into its point. No branch here depends on a
 * random number, so that the lanes overlap in the processor. */
INLINE void place_trials(proposals *p, size_t lanes) {
    size_t count = 0, ended = 0;
    for (uint32_t i = 0; i < lanes; i++) {
        const bool live = p->area[i] > 0;
        p->lane[count] = i;
        p->ended[ended] = i;
        count += live;
        ended += !live;
    }
    p->count = count;
    p->ended_count = ended;
    for (size_t k = 0; k < count; k++) {
        const uint32_t i = p->lane[k];
        const hat *h = p->hat[i];
        const double area = p->area[i];
        size_t r = 0;
        for (size_t half = h->search; half > 0; half /= 2)
            r += (size_t)(h->area[r + half] < area) * half;
        const hat_row *row = &h->row[r];
        const hat_cell *cells = h->cell + r * h->slots;
        const double position = p->draws.u[1][i] * h->slots;
        const uint32_t slot = (uint32_t)position;
        const uint32_t moved = 0U - (position - slot >= cells[slot].keep);
        const uint32_t cell = slot ^ ((slot ^ cells[slot].alias) & moved);
        const uint32_t column = cell & ((1U << h->shape.cell_bits) - 1);
        p->s[k] = h->shape.s_low + (int)r * h->shape.s_step + (area - h->area[r]) * row->per_rate;
        p->y[k] = row->y_low + (column + p->draws.u[2][i]) * row->y_step;
        p->height[k] = cells[cell].height * p->enhancement[i];
        p->channel[k] = cell >> h->shape.cell_bits;
        p->u[k] = p->draws.u[3][i];
    }
}

void mecs_propose(proposals *p, size_t lanes) {
    draw_areas(p, lanes);
    for (size_t i = 0; i < lanes; i++)
        p->area[i] += hat_area_below(p->hat[i], p->from[i]);
    place_trials(p, lanes);
}

void mecs_propose_anywhere(proposals *p, size_t lanes) {
    for (size_t i = 0; i < lanes; i++)
        p->area[i] = p->draws.u[0][i] * hat_area_below(p->hat[i], p->from[i]);
    place_trials(p, lanes);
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
