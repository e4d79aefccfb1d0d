/* A hat is a tabulated overestimate: constant on the cells of a grid in (s, y), for each of some
 * competing channels. s orders the emissions. Rows start at the bottom, so that adding some at
 * the top changes no draw. */
#ifndef VETO_HAT_H
#define VETO_HAT_H

#include "base/error.h"
#include "base/maths.h"

/* A row shares its area among its channels, and a channel among its cells, in whole parts of this.
 * A table holds the running sum. So the 32 cells of a channel fill one line of the cache. */
enum {
    HAT_PARTS = UINT16_MAX
};

typedef struct hat_row {
    double s_low, per_rate;
    double y_low, y_step;
    double unit; /* the height of one part of one part */
    uint16_t channel_end[];
} hat_row;

enum {
    GUIDES_A_ROW = 4
};

typedef struct hat_shape {
    double s_low, s_step;
    uint32_t rows;
    uint32_t channels;
    uint32_t cell_bits; /* a channel has 2^cell_bits cells in each row: 32 or 64 */
} hat_shape;

typedef struct hat {
    hat_shape shape;
    uint32_t row_bytes, channel_cells; /* the second: in all its rows */
    double per_step;
    double top; /* just short of the number of rows */
    /* The row at each even step in the root of the area, which grows about as s does. */
    double per_guide;
    uint16_t *guide;
    char *rows;
    uint16_t *cell_end; /* [channel][row][cell] */
    double area[];      /* below each row, and below the top; then one that is infinite */
} hat;

/* Sets the range of y for the row from s[0] to s[1], and the height of each cell, channel after
 * channel. The heights start as 0. */
typedef mecs_status (*hat_filler)(void *context, const double s[2], double y[2], double *heights);

/* A hat is one block of memory, freed by mecs_release. */
mecs_status mecs_hat_create(const mecs_allocator *allocator, hat_shape shape, hat_filler fill,
                            void *context, hat **made, mecs_error *error);

INLINE hat_row *hat_row_of(const hat *h, size_t row) {
    return (hat_row *)(void *)(h->rows + row * h->row_bytes);
}

INLINE uint16_t *hat_cells_of(const hat *h, size_t which, size_t row) {
    return h->cell_end + which * h->channel_cells + (row << h->shape.cell_bits);
}

/* The parts before an item of a table. There is always something to read before the first. */
INLINE uint32_t parts_before(const uint16_t *end, size_t item) {
    return (end - 1)[item] & -(uint32_t)(item > 0);
}

INLINE uint32_t parts_in(const uint16_t *end, size_t item) {
    return end[item] - parts_before(end, item);
}

/* The area below s. */
INLINE double hat_area_below(const hat *h, double s) {
    const double rows = clamp((s - h->shape.s_low) * h->per_step, 0, h->top);
    const int64_t row = (int64_t)rows;
    return h->area[row] + (h->area[row + 1] - h->area[row]) * (rows - (double)row);
}

/* The row in which this much area is reached. */
INLINE size_t hat_row_at(const hat *h, double area) {
    size_t row = h->guide[(int64_t)(sqrt(area) * h->per_guide)];
    row += h->area[row + 1] < area;
    while (SELDOM(h->area[row + 1] < area))
        row++;
    return row;
}

/* The cell that holds a part. Counting vectorises, and needs no branch. */
INLINE size_t hat_cell_at(const uint16_t *end, uint16_t part) {
    enum {
        LINE = 32
    };
    const size_t first = end[LINE - 1] <= part ? LINE : 0;
    uint16_t below = 0;
    for (size_t i = 0; i < LINE; i++)
        below = (uint16_t)(below + (end[first + i] <= part));
    return first + below;
}

/* The height at a point, which is 0 outside the hat. */
INLINE double hat_height(const hat *h, uint32_t which, double s, double y) {
    const double rows = (s - h->shape.s_low) * h->per_step;
    if (!(rows >= 0 && rows < h->shape.rows))
        return 0;
    const hat_row *row = hat_row_of(h, (size_t)rows);
    const double column = (y - row->y_low) / row->y_step;
    return column >= 0 && column < (1U << h->shape.cell_bits)
               ? row->unit * parts_in(row->channel_end, which) *
                     parts_in(hat_cells_of(h, which, (size_t)rows), (size_t)column)
               : 0;
}

/* The largest at the corners of a cell, from values along a row's lower and upper edge. */
INLINE double largest_corner(const double *lower, const double *upper, size_t cell) {
    return larger(larger(lower[cell], lower[cell + 1]), larger(upper[cell], upper[cell + 1]));
}

#endif
