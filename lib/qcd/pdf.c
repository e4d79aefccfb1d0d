/* The handle of parton densities: a host's callback, a grid, or the built-in proton. */
#include "qcd/pdf.h"

#include "base/traps.h"
#include "qcd/beams.h"

#include <string.h>

static mecs_status of_one_hadron(const mecs_pdf *pdf, size_t count, const double *x,
                                 const double *q2, double *xf, mecs_error *error) {
    for (size_t i = 0; i < count && pdf->value == NULL; i++)
        mecs_grid_value(&pdf->grid, x[i], q2[i], xf + i * MECS_FLAVOURS);
    if (count == 0 || pdf->value == NULL)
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

/* A neutron is a proton with u and d exchanged. */
static void mix_nucleons(double other_share, double *row) {
    for (int sign = -1; sign <= 1; sign += 2) {
        const double moved = other_share * (row[TOP + 2 * sign] - row[TOP + sign]);
        row[TOP + sign] += moved;
        row[TOP + 2 * sign] -= moved;
    }
}

double mecs_pdf_lowest_q2(const mecs_pdf *pdf) {
    return pdf->value == NULL ? exp(q_knots(&pdf->grid, pdf->grid.parts.at)[0]) : 0;
}

UNTRAPPED static mecs_status evaluate(const mecs_pdf *pdf, size_t count, const double *x,
                                      const double *q2, double *xf, mecs_error *error) {
    for (size_t i = 0; i < count; i++)
        REQUIRE(x[i] > 0 && x[i] <= 1 && q2[i] > 0 && isfinite(q2[i]), error,
                "x = %g must lie in (0, 1], and Q^2 = %g must be positive", x[i], q2[i]);
    TRY(of_one_hadron(pdf, count, x, q2, xf, error));
    for (size_t i = 0; i < count && pdf->other_share != 0; i++)
        mix_nucleons(pdf->other_share, xf + i * MECS_FLAVOURS);
    return MECS_OK;
}

/* A nucleus may take a nucleon's densities as they are. */
bool mecs_adapt_to_beam(int32_t particle, int32_t beam, pdf_view *view) {
    const bool is_same = llabs(particle) == llabs(beam),
               both_nucleons = is_nucleon(beam) && is_nucleon(particle);
    *view = (pdf_view)(((beam < 0) != (particle < 0) ? CONJUGATED : 0) |
                       (both_nucleons && !is_same ? ISOSPIN_TURNED : 0));
    return is_same || particle == 0 || beam == 0 || both_nucleons ||
           (is_nucleus(beam) && is_nucleon(particle));
}

double mecs_density_in_beam(const mecs_pdf *pdf, int32_t beam, int32_t id, double x, double q2) {
    double row[MECS_FLAVOURS];
    pdf_view view = 0;
    return pdf != NULL && is_parton(id) && mecs_adapt_to_beam(pdf->grid.particle, beam, &view) &&
                   evaluate(pdf, 1, &x, &q2, row, NULL) == MECS_OK
               ? row[TOP + viewed_flavour(id, view)]
               : 0;
}

mecs_status mecs_pdf_value(const mecs_pdf *pdf, size_t count, const double *x, const double *q2,
                           double *xf, mecs_error *error) {
    REQUIRE(pdf != NULL && (count == 0 || (x != NULL && q2 != NULL && xf != NULL)), error,
            "mecs_pdf_value was given a NULL");
    RETURN_UNTRAPPED(evaluate(pdf, count, x, q2, xf, error));
}

static mecs_status fill(mecs_pdf *made, const mecs_pdf_config *is, mecs_error *error) {
    int32_t *particle = &made->grid.particle;
    *particle = is->grid == NULL && is->value == NULL ? PROTON : is->particle;
    if (is->grid != NULL)
        TRY(mecs_grid_read(&made->grid, &made->allocator, is->info, is->grid, error));
    else if (is->value == NULL)
        TRY(mecs_grid_evolve_proton(&made->grid, &made->allocator, is->coupling, error));
    REQUIRE(is->nucleus == 0 || (is->nucleus > 0 && is_nucleus(is->nucleus) &&
                                 protons_of(is->nucleus) <= nucleons_of(is->nucleus)),
            error, "%d is no code of a nucleus", is->nucleus);
    if (is->nucleus != 0 && (*particle == PROTON || *particle == NEUTRON)) {
        const double protons = (double)protons_of(is->nucleus) / nucleons_of(is->nucleus);
        made->other_share = *particle == PROTON ? 1 - protons : protons;
        *particle = is->nucleus;
    }
    return MECS_OK;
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
    const mecs_status status = fill(made, &is, error);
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
