/* Parton densities resampled for backward evolution: ln(x f), bilinear in logit x and ln Q^2. Its
 * extremes lie on its nodes, so bounds on ratios are exact, and a host's callback is as fast as a
 * grid. Densities are raised to a floor, so that no ratio is negative, infinite or a NaN. Below
 * a grid's lowest Q they are frozen, since its continuation there obeys no evolution. */
#ifndef QCD_PDF_TABLE_H
#define QCD_PDF_TABLE_H

#include "base/maths.h"
#include "base/memory.h"
#include "qcd/constants.h"

#include <mecs/pdf.h>

enum {
    PDF_NODES = 281,
    PDF_FLOOR = 2 * BOTTOM + 1,
    PDF_COLUMNS,
    PDF_SETS = 2
};

/* How a beam sees the table, as bits. */
typedef uint8_t pdf_view;
enum {
    CONJUGATED = 1,
    ISOSPIN_TURNED = 2, /* u and d change places */
    SECOND_SET = 4,
    VIEW_BITS = 3,
    NO_DENSITIES = 1 << VIEW_BITS
};

/* The nodes span x from 1e-8 to 1 - 1e-4. Between them ln F errs by step^2 / 8 times its
 * curvature, which is of order 1 in x and 0.1 in Q^2. */
#define PDF_LOWEST_X 1e-8
#define PDF_LOGIT_LOW (-18.5)
#define PDF_LOGIT_STEP 0.1
#define PDF_ROW_STEP 0.25

typedef struct pdf_table {
    double s_low; /* ln Q^2 of the first row */
    uint32_t rows;
    uint32_t sets;
    /* Below this row a flavour is absent, and reads as the floor. */
    uint32_t threshold[PDF_SETS * PDF_COLUMNS];
    float *value;                                  /* [set][column][row][node] */
    float *envelope;                               /* the largest value at this x or above */
    uint32_t (*row_start)[PDF_SETS * PDF_COLUMNS]; /* where to read each row of a column in those */
} pdf_table;

/* A place between two nodes or rows. */
typedef struct pdf_place {
    uint32_t index;
    double fraction;
} pdf_place;

/* `value` is one block of memory, which the caller frees. The second set may be NULL. */
mecs_status mecs_pdf_tabulate(pdf_table *table, const mecs_allocator *allocator,
                              const mecs_pdf *const sets[PDF_SETS], double q2_low,
                              mecs_error *error);

/* The flavour of the set that stands for a parton of the beam; 0 for the gluon. */
INLINE int32_t viewed_flavour(int32_t id, pdf_view view) {
    /* Each row runs from t-bar to the gluon's code. The views are those of the first two bits. */
    static const int8_t flavours[][TOP + GLUON + 1] = {
        {-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6},
        {6, 5, 4, 3, 2, 1, 0, -1, -2, -3, -4, -5, -6},
        {-6, -5, -4, -3, -1, -2, 0, 2, 1, 3, 4, 5, 6},
        {6, 5, 4, 3, 1, 2, 0, -2, -1, -3, -4, -5, -6}};
    return flavours[view & (CONJUGATED | ISOSPIN_TURNED)][TOP + id];
}

INLINE uint32_t pdf_column(int32_t id, pdf_view view) {
    return (uint32_t)(BOTTOM + viewed_flavour(id, view) +
                      (view & SECOND_SET) / SECOND_SET * PDF_COLUMNS);
}

/* Each counts steps from the start of the table, up to just short of its end. */
INLINE double pdf_steps_within(double steps, double count) {
    const double just_short = 1e-9;
    return clamp(steps, 0, count - 1 - just_short);
}

INLINE double pdf_node_steps(double logit) {
    return pdf_steps_within((logit - PDF_LOGIT_LOW) * (1 / PDF_LOGIT_STEP), PDF_NODES);
}

INLINE double pdf_row_steps(const pdf_table *table, double log_q2) {
    return pdf_steps_within((log_q2 - table->s_low) * (1 / PDF_ROW_STEP), table->rows);
}

INLINE pdf_place pdf_place_of(double steps) {
    const int32_t index = (int32_t)steps;
    return (pdf_place){(uint32_t)index, steps - index};
}

INLINE pdf_place pdf_node_of(double logit) {
    return pdf_place_of(pdf_node_steps(logit));
}

INLINE pdf_place pdf_row_of(const pdf_table *table, double log_q2) {
    return pdf_place_of(pdf_row_steps(table, log_q2));
}

INLINE double pdf_logit(double x) {
    const double beyond_table = 1e-10;
    return fast_log(x / larger(1 - x, beyond_table));
}

/* Where the nodes of a column's row start, in `value` or `envelope`. */
INLINE size_t pdf_row_start(const pdf_table *table, uint32_t column, uint32_t row) {
    return table->row_start[row][column];
}

/* Between two nodes of a row, and the two of the next. */
INLINE double pdf_between(const float low[2], const float high[2], double x, double q) {
    const double below = low[0] + x * (low[1] - low[0]), above = high[0] + x * (high[1] - high[0]);
    return below + q * (above - below);
}

INLINE double pdf_read(const pdf_table *table, const float *plane, uint32_t column, pdf_place x,
                       pdf_place q) {
    const float *low = plane + pdf_row_start(table, column, q.index) + x.index;
    return pdf_between(low, low + PDF_NODES, x.fraction, q.fraction);
}

/* Ratios F_new(x_new) / F_old(x_old) for a block of lanes, each at its own scale. */
typedef struct pdf_ratios {
    double x[BLOCK]; /* the new one; at 1 or above, the ratio is 0 */
    double old_logit[BLOCK];
    double log_q2[BLOCK];
    uint32_t column[BLOCK], old_column[BLOCK];
    /* The results. */
    double ratio[BLOCK], logit[BLOCK];
    /* Scratch: for the new and the old density, its place, and the nodes in the lower and the
     * higher row. */
    double up[BLOCK], along[2][BLOCK];
    uint64_t row[BLOCK], node[2][BLOCK];
    float nodes[2][2][BLOCK][2];
} pdf_ratios;

void mecs_pdf_ratios(const pdf_table *table, size_t count, pdf_ratios *r);

#endif
