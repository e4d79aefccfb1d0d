/* A hat is a tabulated overestimate: constant on the cells of a grid in (s, y), for each of some
 * competing channels. s orders the emissions. Rows start at the bottom, so that adding some at
 * the top changes no draw. */
#ifndef VETO_HAT_H
#define VETO_HAT_H

#include "base/error.h"
#include "base/maths.h"

/* One slot of a row's alias table. */
typedef struct hat_cell {
    float keep;     /* the chance of this cell, once its slot is drawn */
    float height;   /* of this cell */
    uint32_t alias; /* the cell that takes the rest */
} hat_cell;

typedef struct hat_row {
    double area; /* below it; infinite in one more row past the last */
    double step; /* its own area */
    double s_low, per_rate;
    double y_low, y_step;
} hat_row;

enum {
    GUIDES_A_ROW = 4
};

typedef struct hat_shape {
    double s_low, s_step;
    uint32_t rows;
    uint32_t channels;
    uint32_t cell_bits; /* a channel has 2^cell_bits cells in each row */
} hat_shape;

typedef struct hat {
    hat_shape shape;
    double per_step;
    uint32_t slots; /* cells in a row */
    double top;     /* just short of the number of rows */
    /* The row at each even step in the root of the area, which grows about as s does. */
    double per_guide;
    uint16_t *guide;
    hat_row *row;
    hat_cell *cell;
} hat;

/* Sets the range of y for the row from s[0] to s[1], and the height of each cell, channel after
 * channel. The heights start as 0. */
typedef mecs_status (*hat_filler)(void *context, const double s[2], double y[2], double *heights);

/* A hat is one block of memory, freed by mecs_release. */
mecs_status mecs_hat_create(const mecs_allocator *allocator, hat_shape shape, hat_filler fill,
                            void *context, hat **made, mecs_error *error);

/* The area below s. */
INLINE double hat_area_below(const hat *h, double s) {
    const double rows = clamp((s - h->shape.s_low) * h->per_step, 0, h->top);
    const int64_t row = (int64_t)rows;
    return h->row[row].area + h->row[row].step * (rows - (double)row);
}

/* The row in which this much area is reached. */
INLINE size_t hat_row_at(const hat *h, double area) {
    size_t row = h->guide[(int64_t)(sqrt(area) * h->per_guide)];
    row += h->row[row + 1].area < area;
    while (__builtin_expect(h->row[row + 1].area < area, 0))
        row++;
    return row;
}

/* The height at a point, which is 0 outside the hat. */
INLINE double hat_height(const hat *h, uint32_t which, double s, double y) {
    const double rows = (s - h->shape.s_low) * h->per_step;
    if (!(rows >= 0 && rows < h->shape.rows))
        return 0;
    const size_t row = (size_t)rows, first = row * h->slots + (which << h->shape.cell_bits);
    const double column = (y - h->row[row].y_low) / h->row[row].y_step;
    return column >= 0 && column < (1U << h->shape.cell_bits)
               ? h->cell[first + (size_t)column].height
               : 0;
}

/* The largest at the corners of a cell, from values along a row's lower and upper edge. */
INLINE double largest_corner(const double *lower, const double *upper, size_t cell) {
    return larger(larger(lower[cell], lower[cell + 1]), larger(upper[cell], upper[cell + 1]));
}

#endif
