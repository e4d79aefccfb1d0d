#include "qcd/pdf_table.h"

#include "qcd/pdf.h"

static const double highest_q2 = 1e11;
static const double huge = 1e30; /* it keeps every logarithm, and every ratio, finite */
/* The floor, as a share of the largest density at the same point. */
static const double floor_share = 1e-5;
/* No value is this far, in its logarithm, below its neighbour in x or Q. Real densities are far
 * smoother, except where they pass through zero. */
static const float steepest = 1.5F;
/* A flavour with less of the momentum than this is below its threshold. */
static const double least_momentum = 1e-5;

static float *row_of(const pdf_table *table, float *plane, size_t column, size_t row) {
    return plane + (column * table->rows + row) * PDF_NODES;
}

static mecs_status sample_row(pdf_table *table, const mecs_pdf *pdf, size_t first, uint32_t row,
                              const double *x, mecs_error *error) {
    double q2[PDF_NODES], xf[PDF_NODES][MECS_FLAVOURS], momentum[PDF_FLOOR] = {0};
    q2[0] = larger(exp(table->s_low + row * PDF_ROW_STEP), mecs_pdf_lowest_q2(pdf));
    for (size_t i = 1; i < PDF_NODES; i++)
        q2[i] = q2[0];
    TRY(mecs_pdf_value(pdf, PDF_NODES, x, q2, xf[0], error));
    for (size_t i = 0; i < PDF_NODES; i++) {
        const double *f = xf[i] + TOP - BOTTOM;
        double largest = 1 / huge;
        for (size_t c = 0; c < PDF_FLOOR; c++) {
            largest = larger(largest, f[c]);
            momentum[c] += f[c] * x[i] * (1 - x[i]) * PDF_LOGIT_STEP;
        }
        for (size_t c = 0; c < PDF_COLUMNS; c++)
            row_of(table, table->value, first + c, row)[i] =
                (float)fast_log(clamp(c < PDF_FLOOR ? f[c] : 0, floor_share * largest, huge));
    }
    for (size_t c = 0; c < PDF_FLOOR; c++)
        if (table->threshold[first + c] == row && momentum[c] < least_momentum)
            table->threshold[first + c]++;
    return MECS_OK;
}

static void limit_slopes(float *values, size_t count, size_t stride) {
    for (size_t i = 1; i < count; i++)
        values[i * stride] = (float)larger(values[i * stride], values[(i - 1) * stride] - steepest);
    for (size_t i = count; i > 1; i--)
        values[(i - 2) * stride] =
            (float)larger(values[(i - 2) * stride], values[(i - 1) * stride] - steepest);
}

mecs_status mecs_pdf_tabulate(pdf_table *table, const mecs_allocator *allocator,
                              const mecs_pdf *const sets[PDF_SETS], double q2_low,
                              mecs_error *error) {
    *table = (pdf_table){.s_low = log(q2_low), .sets = sets[1] != NULL ? 2 : 1};
    table->rows = 2 + (uint32_t)(larger(log(highest_q2 / q2_low), 0) / PDF_ROW_STEP);
    const size_t columns = (size_t)table->sets * PDF_COLUMNS,
                 plane = columns * table->rows * PDF_NODES;
    TRY(ALLOCATE(allocator, table->value, 2 * plane, error));
    table->envelope = table->value + plane;
    double x[PDF_NODES];
    for (int i = 0; i < PDF_NODES; i++)
        x[i] = 1 / (1 + exp(-(PDF_LOGIT_LOW + i * PDF_LOGIT_STEP)));
    for (size_t set = 0; set < table->sets; set++)
        for (uint32_t row = 0; row < table->rows; row++)
            TRY(sample_row(table, sets[set], set * PDF_COLUMNS, row, x, error));
    for (size_t c = 0; c < columns; c++) {
        for (size_t i = 0; i < PDF_NODES; i++)
            limit_slopes(row_of(table, table->value, c, 0) + i, table->rows, PDF_NODES);
        for (size_t row = 0; row < table->rows; row++) {
            float *value = row_of(table, table->value, c, row),
                  *top = row_of(table, table->envelope, c, row);
            limit_slopes(value, PDF_NODES, 1);
            top[PDF_NODES - 1] = value[PDF_NODES - 1];
            for (size_t i = PDF_NODES - 1; i > 0; i--)
                top[i - 1] = (float)larger(top[i], value[i - 1]);
        }
    }
    return MECS_OK;
}

/* Only the reading of the nodes is scalar. */
VECTORISED static void ratios_in_lanes(const pdf_table *restrict table, size_t count,
                                       pdf_ratios *restrict r) {
    const size_t padded = whole_vectors(count);
    double *row = r->row, (*node)[BLOCK] = r->node;
    for (size_t i = 0; i < padded; i++)
        node[0][i] = pdf_logit(r->x[i]);
    for (size_t i = 0; i < padded; i++) {
        row[i] = pdf_row_steps(table, r->log_q2[i]);
        node[0][i] = pdf_node_steps(node[0][i]);
        node[1][i] = pdf_node_steps(r->old_logit[i]);
    }
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 2; k++) {
            const uint32_t column = (k == 0 ? r->column : r->old_column)[i];
            const float *low = table->value +
                               pdf_row_start(table, column, pdf_place_of(row[i]).index) +
                               pdf_place_of(node[k][i]).index;
            memcpy(r->nodes[k][0][i], low, 2 * sizeof *low);
            memcpy(r->nodes[k][1][i], low + PDF_NODES, 2 * sizeof *low);
        }
    for (size_t i = 0; i < padded; i++) {
        const double up = pdf_place_of(row[i]).fraction;
        r->ratio[i] = pdf_between(r->nodes[0][0][i], r->nodes[0][1][i],
                                  pdf_place_of(node[0][i]).fraction, up) -
                      pdf_between(r->nodes[1][0][i], r->nodes[1][1][i],
                                  pdf_place_of(node[1][i]).fraction, up);
    }
    for (size_t i = 0; i < padded; i++)
        r->ratio[i] = r->x[i] < 1 ? fast_exp(r->ratio[i]) : 0;
}

void mecs_pdf_ratios(const pdf_table *table, size_t count, pdf_ratios *r) {
    ratios_in_lanes(table, count, r);
}
