#include "veto/hat.h"

#include "base/memory.h"

/* Heights are floats. They are raised by more than a float's rounding, and must not overflow. */
static const double float_rounding = 1e-6, largest_rate = 1e30;
/* Keeps a rounded place on the lower side of a row's edge. */
static const double just_short = 1e-9;

/* Walker's alias table, which draws a cell in proportion to its height with one random number.
 * `share` holds the heights, and is used up. Returns their sum. */
static double fill_aliases(hat_cell *cell, uint32_t slots, double *share, uint32_t *order) {
    double total = 0;
    uint32_t tallest = 0;
    for (uint32_t i = 0; i < slots; i++) {
        cell[i] = (hat_cell){1, (float)(share[i] * (1 + float_rounding)), i};
        total += cell[i].height;
        tallest = cell[i].height > cell[tallest].height ? i : tallest;
    }
    if (!(total > 0))
        return total;
    uint32_t poor = 0, rich = slots; /* two stacks, from the two ends of `order` */
    const double scale = slots / total;
    for (uint32_t i = 0; i < slots; i++) {
        share[i] = cell[i].height * scale;
        order[share[i] < 1 ? poor++ : --rich] = i;
    }
    while (poor > 0) {
        const uint32_t taker = order[--poor], giver = rich < slots ? order[rich] : tallest;
        cell[taker].keep = (float)share[taker];
        cell[taker].alias = giver;
        share[giver] -= 1 - share[taker];
        if (rich < slots && share[giver] < 1) {
            rich++;
            order[poor++] = giver;
        }
    }
    return total;
}

static mecs_status fill_rows(hat *h, hat_filler fill, void *context, double *heights,
                             mecs_error *error) {
    const hat_shape shape = h->shape;
    double area = 0;
    for (uint32_t r = 0; r < shape.rows; r++) {
        const double s[2] = {shape.s_low + r * shape.s_step, shape.s_low + (r + 1) * shape.s_step};
        double y[2] = {0, 0};
        memset(heights, 0, h->slots * sizeof *heights);
        TRY(fill(context, s, y, heights));
        const double y_step = (y[1] - y[0]) / (1U << shape.cell_bits);
        const double rate = y_step * fill_aliases(h->cell + (size_t)r * h->slots, h->slots, heights,
                                                  (uint32_t *)(void *)(heights + h->slots));
        if (!(rate < largest_rate))
            return FAIL(error, MECS_ERROR_LIMIT, "a density of %g is too large to sample", rate);
        h->row[r] =
            (hat_row){area, rate * shape.s_step, s[0], rate > 0 ? 1 / rate : 0, y[0], y_step};
        area += rate * shape.s_step;
    }
    h->row[shape.rows].area = HUGE_VAL;
    const size_t guides = (size_t)GUIDES_A_ROW * shape.rows;
    h->per_guide = area > 0 ? (double)guides / sqrt(area) : 0;
    for (size_t g = 0, r = 0; g <= guides; g++) {
        while (h->row[r + 1].area < area * square((double)g / (double)guides) * (1 - just_short))
            r++;
        h->guide[g] = (uint16_t)r;
    }
    return MECS_OK;
}

mecs_status mecs_hat_create(const mecs_allocator *allocator, hat_shape shape, hat_filler fill,
                            void *context, hat **made, mecs_error *error) {
    const uint32_t slots = shape.channels << shape.cell_bits;
    const size_t bytes =
        sizeof(hat) + (shape.rows + 1) * (sizeof(hat_row) + GUIDES_A_ROW * sizeof(uint16_t) +
                                          slots * sizeof(hat_cell));
    double *heights = NULL; /* and after them, room for an order */
    TRY(ALLOCATE(allocator, heights, 2 * (size_t)slots, error));
    hat *h = mecs_allocate(allocator, 1, bytes, error);
    mecs_status status = MECS_ERROR_MEMORY;
    if (h != NULL) {
        *h = (hat){.shape = shape,
                   .per_step = 1 / shape.s_step,
                   .slots = slots,
                   .top = shape.rows - just_short};
        h->row = (hat_row *)(h + 1);
        h->guide = (uint16_t *)(h->row + shape.rows + 1);
        h->cell = (hat_cell *)(h->guide + (size_t)GUIDES_A_ROW * (shape.rows + 1));
        status = fill_rows(h, fill, context, heights, error);
    }
    mecs_release(allocator, heights);
    if (status == MECS_OK)
        *made = h;
    else
        mecs_release(allocator, h);
    return status;
}
