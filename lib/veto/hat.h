/* A hat is a tabulated overestimate in (s, y), where s orders the emissions. Each row of s has some
 * pieces, and each piece is constant on the cells of its own range of y. A piece belongs to one of
 * several competing channels. Rows start at the bottom, so that adding some at the top changes no
 * draw. */
#ifndef VETO_HAT_H
#define VETO_HAT_H

#include "base/error.h"
#include "base/maths.h"

/* A row shares its area among its pieces, and a piece among its cells, in whole parts. A table
 * holds the running sum. So the cells of a piece fill one line of the cache. */
enum {
    HAT_PARTS = INT16_MAX,
    HAT_CELLS = 32,
    GUIDES_A_ROW = 4
};

typedef struct hat_piece {
    float y_low, y_step; /* on the row's lower edge */
    float unit;          /* the height of one part */
    int16_t end;
    uint16_t channel;
} hat_piece;

typedef struct hat_row {
    double s_low, per_rate;
    hat_piece pieces[]; /* the largest first */
} hat_row;

typedef struct hat_shape {
    double s_low, s_step;
    double y_slope; /* dy / ds along the side of a cell, which may lean to follow an edge */
    uint32_t rows, pieces;
} hat_shape;

typedef struct hat {
    hat_shape shape;
    size_t row_bytes, piece_cells; /* the second: in all the rows */
    double per_step;
    double top; /* just short of the number of rows */
    /* The row at each even step in the root of the area, which grows about as s does. */
    double per_guide;
    uint16_t *guide;
    char *rows;
    int16_t *cell_end; /* [piece][row][cell] */
    double area[];     /* below each row, and below the top; then one that is infinite */
} hat;

/* A piece as its builder gives it. */
typedef struct piece_heights {
    double y[2]; /* on the row's lower edge */
    double heights[HAT_CELLS];
    uint32_t channel;
} piece_heights;

/* Fills the pieces of the row from s[0] to s[1]. They start as zeros. */
typedef mecs_status (*hat_filler)(void *context, const double s[2], piece_heights *pieces);

/* A hat is one block of memory, freed by mecs_release. */
mecs_status mecs_hat_create(const mecs_allocator *allocator, hat_shape shape, hat_filler fill,
                            void *context, hat **made, mecs_error *error);

INLINE hat_row *hat_row_of(const hat *h, size_t row) {
    return (hat_row *)(void *)(h->rows + row * h->row_bytes);
}

INLINE int16_t *hat_cells_of(const hat *h, size_t piece, size_t row) {
    return h->cell_end + piece * h->piece_cells + row * HAT_CELLS;
}

/* The parts before a cell. There is always something to read before the first. */
INLINE int32_t parts_before(const int16_t *end, size_t cell) {
    return (end - 1)[cell] & -(int32_t)(cell > 0);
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
INLINE size_t hat_cell_at(const int16_t *end, int16_t part) {
    int16_t cell = HAT_CELLS;
    for (size_t i = 0; i < HAT_CELLS; i++)
        cell = (int16_t)(cell - (end[i] > part));
    return (size_t)cell;
}

/* The height of a channel at a point, which is 0 outside the hat. */
double mecs_hat_height(const hat *h, uint32_t channel, double s, double y);

/* The largest at the corners of a cell, from values along a row's lower and upper edge. */
INLINE double largest_corner(const double *lower, const double *upper, size_t cell) {
    return larger(larger(lower[cell], lower[cell + 1]), larger(upper[cell], upper[cell + 1]));
}

#endif
