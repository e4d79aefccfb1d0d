/* Grids are interpolated as LHAPDF does: cubic Hermite in ln x and in ln Q^2, with slopes from the
 * mean of the adjacent secants, one-sided at a subgrid's edges. */
#include "base/maths.h"
#include "base/traps.h"
#include "qcd/grid.h"

struct mecs_pdf {
    mecs_allocator allocator;
    mecs_pdf_fn value;
    void *user;
    grid grid;
};

/* The interpolant is linear in four knots' values. Sets the knots and their weights. */
static void hermite(const double *knots, size_t count, double at, size_t index[4],
                    double weight[4]) {
    at = clamp(at, knots[0], knots[count - 1]);
    size_t i = 0;
    for (size_t end = count - 1; end - i > 1;) {
        const size_t middle = (i + end) / 2;
        *(knots[middle] <= at ? &i : &end) = middle;
    }
    const double step = knots[i + 1] - knots[i], t = (at - knots[i]) / step;
    const double rise = t * t * (3 - 2 * t), left = t * square(1 - t), right = t * t * (t - 1);
    const bool first = i == 0, last = i + 2 == count;
    const double before = first ? 0 : left / 2 * step / (knots[i] - knots[i - 1]);
    const double after = last ? 0 : right / 2 * step / (knots[i + 2] - knots[i + 1]);
    const double inner = rise + (first ? left : left / 2) + (last ? right : right / 2);
    index[0] = first ? i : i - 1;
    index[1] = i;
    index[2] = i + 1;
    index[3] = last ? i + 1 : i + 2;
    weight[0] = -before;
    weight[1] = 1 - inner + before;
    weight[2] = inner - after;
    weight[3] = after;
}

static void interpolate(const grid *g, double x, double q2, double *xf) {
    const double log_q2 = log(q2);
    const subgrid *part = &g->parts.at[g->parts.count - 1];
    while (part != g->parts.at && g->numbers.at[part->first + part->x_count] > log_q2)
        part--;
    const double *log_x = g->numbers.at + part->first, *log_q = log_x + part->x_count;
    const double *rows = log_q + part->q_count;
    size_t ix[4], iq[4];
    double wx[4], wq[4], total[MECS_FLAVOURS] = {0};
    hermite(log_x, part->x_count, log(x), ix, wx);
    hermite(log_q, part->q_count, log_q2, iq, wq);
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            const double *row = rows + (ix[a] * part->q_count + iq[b]) * MECS_FLAVOURS;
            for (int f = 0; f < MECS_FLAVOURS; f++)
                total[f] += wx[a] * wq[b] * row[f];
        }
    memcpy(xf, total, sizeof total);
}

UNTRAPPED static mecs_status evaluate(const mecs_pdf *pdf, size_t count, const double *x,
                                      const double *q2, double *xf, mecs_error *error) {
    for (size_t i = 0; i < count; i++)
        REQUIRE(x[i] > 0 && x[i] <= 1 && q2[i] > 0 && isfinite(q2[i]), error,
                "x = %g must lie in (0, 1], and Q^2 = %g must be positive", x[i], q2[i]);
    if (pdf->value == NULL) {
        for (size_t i = 0; i < count; i++)
            interpolate(&pdf->grid, x[i], q2[i], xf + i * MECS_FLAVOURS);
        return MECS_OK;
    }
    if (count == 0)
        return MECS_OK;
    memset(xf, 0, count * MECS_FLAVOURS * sizeof *xf);
    TRY(callback_status(pdf->value(pdf->user, count, x, q2, xf), "parton-density", error));
    for (size_t i = 0; i < count * MECS_FLAVOURS; i++)
        if (!isfinite(xf[i]))
            return FAIL(
                error, MECS_ERROR_CALLBACK, "the density of flavour %d is %g at x = %g, Q^2 = %g",
                (int)(i % MECS_FLAVOURS) - 6, xf[i], x[i / MECS_FLAVOURS], q2[i / MECS_FLAVOURS]);
    return MECS_OK;
}

mecs_status mecs_pdf_value(const mecs_pdf *pdf, size_t count, const double *x, const double *q2,
                           double *xf, mecs_error *error) {
    REQUIRE(pdf != NULL && (count == 0 || (x != NULL && q2 != NULL && xf != NULL)), error,
            "mecs_pdf_value was given a NULL");
    RETURN_UNTRAPPED(evaluate(pdf, count, x, q2, xf, error));
}

UNTRAPPED static mecs_status create(const mecs_pdf_config *config, mecs_pdf **pdf,
                                    mecs_error *error) {
    mecs_pdf_config is;
    TRY(mecs_copy_sized(&is, sizeof is, config, "mecs_pdf_config", error));
    REQUIRE(is.value == NULL || is.grid == NULL, error, "give `value` or `grid`, but not both");
    const mecs_allocator allocator = mecs_choose_allocator(is.allocator);
    mecs_pdf *made = NULL;
    TRY(ALLOCATE(&allocator, made, 1, error));
    *made = (mecs_pdf){.allocator = allocator, .value = is.value, .user = is.user};
    mecs_status status = MECS_OK;
    if (is.grid != NULL)
        status = mecs_grid_read(&made->grid, &allocator, is.grid, error);
    else if (is.value == NULL)
        status = mecs_grid_evolve_proton(&made->grid, &allocator, is.coupling, error);
    if (status == MECS_OK)
        *pdf = made;
    else
        mecs_pdf_destroy(made);
    return status;
}

mecs_status mecs_pdf_create(const mecs_pdf_config *config, mecs_pdf **pdf, mecs_error *error) {
    REQUIRE(pdf != NULL, error, "there is no place for the new parton densities");
    *pdf = NULL;
    RETURN_UNTRAPPED(create(config, pdf, error));
}

void mecs_pdf_destroy(mecs_pdf *pdf) {
    if (pdf == NULL)
        return;
    mecs_release(&pdf->allocator, pdf->grid.parts.at);
    mecs_release(&pdf->allocator, pdf->grid.numbers.at);
    mecs_release(&pdf->allocator, pdf);
}
