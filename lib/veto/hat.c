#include "veto/hat.h"

#include "base/memory.h"

/* While a row's rate lies between these, each of its heights fits a float. */
static const double least_rate = 1e-20, largest_rate = 1e30;
/* Keeps a rounded place on the lower side of a row's edge. */
static const double just_short = 1e-9;

enum {
    CACHE_LINE = 64
};

/* Rounds a size up to whole parts. */
static int32_t parts_for(double size, double part) {
    return size > 0 ? (int32_t)(size / part) + 1 : 0;
}

static double area_of(const piece_heights *p) {
    double sum = 0;
    for (size_t i = 0; i < HAT_CELLS; i++)
        sum += p->heights[i];
    return sum * (p->y[1] - p->y[0]) / HAT_CELLS;
}

/* The parts that the rounding leaves go to the highest cell. */
static void share_among_cells(const piece_heights *p, double part, int16_t *end) {
    int32_t used = 0;
    size_t highest = 0;
    for (size_t i = 0; i < HAT_CELLS; i++) {
        end[i] = (int16_t)(used += parts_for(p->heights[i], part));
        highest = p->heights[i] > p->heights[highest] ? i : highest;
    }
    for (size_t i = highest; i < HAT_CELLS; i++)
        end[i] = (int16_t)(end[i] + HAT_PARTS - used);
}

/* Takes the pieces by falling area, and uses up `areas`. The first gets the parts that are left.
 * `rate` is that of the row. */
static void share_among_pieces(const hat *h, uint32_t r, const piece_heights *given, double *areas,
                               double rate) {
    const uint32_t count = h->shape.pieces;
    const double part = rate / HAT_PARTS, rounding = (double)HAT_PARTS / (HAT_PARTS - HAT_CELLS);
    int32_t left = HAT_PARTS, end = 0;
    for (uint32_t k = 0; k < count; k++)
        left -= parts_for(areas[k] * rounding, part);
    for (uint32_t place = 0; end < HAT_PARTS; place++, left = 0) {
        uint32_t k = 0;
        for (uint32_t i = 1; i < count; i++)
            k = areas[i] > areas[k] ? i : k;
        const int32_t parts = left + parts_for(areas[k] * rounding, part);
        const double step = (given[k].y[1] - given[k].y[0]) / HAT_CELLS;
        end += parts;
        hat_row_of(h, r)->pieces[place] =
            (hat_piece){(float)given[k].y[0], (float)step, (float)(parts * part / HAT_PARTS / step),
                        (int16_t)end, (uint16_t)given[k].channel};
        share_among_cells(&given[k], areas[k] * rounding / HAT_PARTS / step,
                          hat_cells_of(h, place, r));
        areas[k] = 0;
    }
}

/* `given` and `areas` have room for a row's pieces. */
static mecs_status fill_rows(hat *h, hat_filler fill, void *context, piece_heights *given,
                             double *areas, mecs_error *error) {
    const hat_shape shape = h->shape;
    double area = 0;
    for (uint32_t r = 0; r < shape.rows; r++) {
        const double s[2] = {shape.s_low + r * shape.s_step, shape.s_low + (r + 1) * shape.s_step};
        double rate = 0;
        memset(given, 0, shape.pieces * sizeof *given);
        TRY(fill(context, s, given));
        for (uint32_t k = 0; k < shape.pieces; k++)
            rate += areas[k] = area_of(&given[k]);
        if (!(rate < largest_rate))
            return FAIL(error, MECS_ERROR_LIMIT, "a density of %g is too large to sample", rate);
        if (rate > 0) {
            /* With room to round every cell and every piece up. */
            rate = larger(rate, least_rate) * square(HAT_PARTS) /
                   ((HAT_PARTS - HAT_CELLS) * (double)(HAT_PARTS - shape.pieces));
            *hat_row_of(h, r) = (hat_row){s[0], 1 / rate};
            share_among_pieces(h, r, given, areas, rate);
        }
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

static char *next_line(char *place) {
    return place + -(uintptr_t)place % CACHE_LINE;
}

static hat *new_hat(const mecs_allocator *allocator, hat_shape shape, mecs_error *error) {
    const size_t guides = (size_t)GUIDES_A_ROW * (shape.rows + 1),
                 row_bytes = sizeof(hat_row) + shape.pieces * sizeof(hat_piece),
                 piece_cells = (size_t)shape.rows * HAT_CELLS,
                 bytes = sizeof(hat) + (shape.rows + 2) * sizeof(double) +
                         guides * sizeof(uint16_t) + shape.rows * row_bytes +
                         shape.pieces * piece_cells * sizeof(int16_t) + (size_t)2 * CACHE_LINE;
    hat *h = mecs_allocate(allocator, 1, bytes, error);
    if (h == NULL)
        return NULL;
    *h = (hat){.shape = shape,
               .row_bytes = row_bytes,
               .piece_cells = piece_cells,
               .per_step = 1 / shape.s_step,
               .top = shape.rows - just_short};
    h->guide = (uint16_t *)(h->area + shape.rows + 2);
    h->rows = next_line((char *)(h->guide + guides));
    h->cell_end = (int16_t *)(void *)next_line(h->rows + shape.rows * row_bytes);
    return h;
}

mecs_status mecs_hat_create(const mecs_allocator *allocator, hat_shape shape, hat_filler fill,
                            void *context, hat **made, mecs_error *error) {
    piece_heights *given =
        mecs_allocate(allocator, shape.pieces, sizeof *given + sizeof(double), error);
    hat *h = given != NULL ? new_hat(allocator, shape, error) : NULL;
    const mecs_status status =
        h != NULL ? fill_rows(h, fill, context, given, (double *)(given + shape.pieces), error)
                  : MECS_ERROR_MEMORY;
    mecs_release(allocator, given);
    if (status == MECS_OK)
        *made = h;
    else
        mecs_release(allocator, h);
    return status;
}

double mecs_hat_height(const hat *h, uint32_t channel, double s, double y) {
    const double rows = (s - h->shape.s_low) * h->per_step;
    if (!(rows >= 0 && rows < h->shape.rows))
        return 0;
    const hat_row *row = hat_row_of(h, (size_t)rows);
    for (uint32_t k = 0; k < h->shape.pieces && row->pieces[k].end > 0; k++) {
        const hat_piece *piece = &row->pieces[k];
        const int16_t *end = hat_cells_of(h, k, (size_t)rows);
        const double cell =
            (y - h->shape.y_slope * (s - row->s_low) - piece->y_low) / piece->y_step;
        if (piece->channel == channel && cell >= 0 && cell < HAT_CELLS)
            return piece->unit * (double)(end[(size_t)cell] - parts_before(end, (size_t)cell));
    }
    return 0;
}
