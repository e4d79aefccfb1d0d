#include "veto/hat.h"

#include "base/memory.h"

static const double largest_rate = 1e30;
/* Keeps a rounded place on the lower side of a row's edge. */
static const double just_short = 1e-9;

enum {
    CACHE_LINE = 64
};

/* Rounds each size up to whole parts, and gives the rest to the largest. Returns the size of all
 * the parts together. */
static double share_out(const double *sizes, size_t count, uint16_t *end) {
    double total = 0;
    size_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        total += sizes[i];
        largest = sizes[i] > sizes[largest] ? i : largest;
    }
    if (!(total > 0 && isfinite(total)))
        return total;
    const double part = total / (double)(HAT_PARTS - count);
    uint32_t used = 0;
    for (size_t i = 0; i < count; i++) {
        used += sizes[i] > 0 ? (uint32_t)(sizes[i] / part) + 1 : 0;
        end[i] = (uint16_t)used;
    }
    for (size_t i = largest; i < count; i++)
        end[i] = (uint16_t)(end[i] + HAT_PARTS - used);
    return part * HAT_PARTS;
}

/* `heights` has room for a row's cells, and then for its channels. */
static mecs_status fill_rows(hat *h, hat_filler fill, void *context, double *heights,
                             mecs_error *error) {
    const hat_shape shape = h->shape;
    const size_t cells = (size_t)1 << shape.cell_bits;
    double area = 0, *sums = heights + shape.channels * cells;
    for (uint32_t r = 0; r < shape.rows; r++) {
        const double s[2] = {shape.s_low + r * shape.s_step, shape.s_low + (r + 1) * shape.s_step};
        double y[2] = {0, 0};
        memset(heights, 0, shape.channels * cells * sizeof *heights);
        TRY(fill(context, s, y, heights));
        for (size_t c = 0; c < shape.channels; c++)
            sums[c] = share_out(heights + c * cells, cells, hat_cells_of(h, c, r));
        hat_row *row = hat_row_of(h, r);
        const double total = share_out(sums, shape.channels, row->channel_end);
        const double y_step = (y[1] - y[0]) / (double)cells, rate = y_step * total;
        *row = (hat_row){s[0], rate > 0 ? 1 / rate : 0, y[0], y_step, total / square(HAT_PARTS)};
        if (!(rate < largest_rate))
            return FAIL(error, MECS_ERROR_LIMIT, "a density of %g is too large to sample", rate);
        h->area[r + 1] = area += rate * shape.s_step;
    }
    h->area[shape.rows + 1] = HUGE_VAL;
    const size_t guides = (size_t)GUIDES_A_ROW * shape.rows;
    h->per_guide = area > 0 ? (double)guides / sqrt(area) : 0;
    for (size_t g = 0, r = 0; g <= guides; g++) {
        while (h->area[r + 1] < area * square((double)g / (double)guides) * (1 - just_short))
            r++;
        h->guide[g] = (uint16_t)r;
    }
    return MECS_OK;
}

mecs_status mecs_hat_create(const mecs_allocator *allocator, hat_shape shape, hat_filler fill,
                            void *context, hat **made, mecs_error *error) {
    const size_t slots = (size_t)shape.channels << shape.cell_bits,
                 guides = (size_t)GUIDES_A_ROW * (shape.rows + 1),
                 row_bytes = sizeof(hat_row) + whole_vectors(shape.channels) * sizeof(uint16_t),
                 bytes = sizeof(hat) + (shape.rows + 2) * sizeof(double) +
                         guides * sizeof(uint16_t) +
                         shape.rows * (row_bytes + slots * sizeof(uint16_t)) + CACHE_LINE;
    double *heights = NULL;
    TRY(ALLOCATE(allocator, heights, slots + shape.channels, error));
    hat *h = mecs_allocate(allocator, 1, bytes, error);
    mecs_status status = MECS_ERROR_MEMORY;
    if (h != NULL) {
        *h = (hat){.shape = shape,
                   .per_step = 1 / shape.s_step,
                   .row_bytes = (uint32_t)row_bytes,
                   .channel_cells = shape.rows << shape.cell_bits,
                   .top = shape.rows - just_short};
        h->guide = (uint16_t *)(h->area + shape.rows + 2);
        h->rows = (char *)(h->guide + guides);
        char *after = h->rows + shape.rows * row_bytes;
        h->cell_end = (uint16_t *)(void *)(after + -(uintptr_t)after % CACHE_LINE);
        status = fill_rows(h, fill, context, heights, error);
    }
    mecs_release(allocator, heights);
    if (status == MECS_OK)
        *made = h;
    else
        mecs_release(allocator, h);
    return status;
}
