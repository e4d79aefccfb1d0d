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
    table->value = mecs_allocate(
        allocator, 1, 2 * plane * sizeof *table->value + table->rows * sizeof *table->row_start,
        error);
    if (table->value == NULL)
        return MECS_ERROR_MEMORY;
    table->envelope = table->value + plane;
    table->row_start = (void *)(table->envelope + plane);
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
            const size_t read = row < table->threshold[c] ? c - c % PDF_COLUMNS + PDF_FLOOR : c;
            table->row_start[row][c] =
                (uint32_t)(row_of(table, table->value, read, row) - table->value);
            limit_slopes(value, PDF_NODES, 1);
            top[PDF_NODES - 1] = value[PDF_NODES - 1];
            for (size_t i = PDF_NODES - 1; i > 0; i--)
                top[i - 1] = (float)larger(top[i], value[i - 1]);
        }
    }
    return MECS_OK;
}

/* As pdf_place_of, with no conversion, so that it vectorises. The index is in the low bits of a sum
 * that has been rounded to an integer. Where `steps` is whole, the fraction may be 1 and not 0. */
INLINE double split_steps(double steps, uint64_t *index) {
    const double rounded = (steps - 0.5) + rounder;
    *index = bits_of(rounded) - bits_of(rounder);
    return steps - (rounded - rounder);
}

/* Only the reading of the nodes is scalar. */
VECTORISED static void ratios_in_lanes(const pdf_table *restrict table, size_t count,
                                       pdf_ratios *restrict r) {
    const size_t padded = whole_vectors(count);
    for (size_t i = 0; i < padded; i++)
        r->logit[i] = pdf_logit(r->x[i]);
    for (size_t i = 0; i < padded; i++) {
        r->up[i] = split_steps(pdf_row_steps(table, r->log_q2[i]), &r->row[i]);
        r->along[0][i] = split_steps(pdf_node_steps(r->logit[i]), &r->node[0][i]);
        r->along[1][i] = split_steps(pdf_node_steps(r->old_logit[i]), &r->node[1][i]);
    }
    const pdf_table own = {.value = table->value, .row_start = table->row_start};
    for (size_t i = 0; i < count; i++) {
        const float *low[2] = {
            own.value + pdf_row_start(&own, r->column[i], (uint32_t)r->row[i]) + r->node[0][i],
            own.value + pdf_row_start(&own, r->old_column[i], (uint32_t)r->row[i]) + r->node[1][i]};
        for (int k = 0; k < 2; k++) {
            memcpy(r->nodes[k][0][i], low[k], 2 * sizeof(float));
            memcpy(r->nodes[k][1][i], low[k] + PDF_NODES, 2 * sizeof(float));
        }
    }
    for (size_t i = 0; i < padded; i++)
        r->ratio[i] = pdf_between(r->nodes[0][0][i], r->nodes[0][1][i], r->along[0][i], r->up[i]) -
                      pdf_between(r->nodes[1][0][i], r->nodes[1][1][i], r->along[1][i], r->up[i]);
    for (size_t i = 0; i < padded; i++)
        r->ratio[i] = r->x[i] < 1 ? fast_exp(r->ratio[i]) : 0;
}

void mecs_pdf_ratios(const pdf_table *table, size_t count, pdf_ratios *r) {
    ratios_in_lanes(table, count, r);
}
