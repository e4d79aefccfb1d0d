/* What the library knows of parton densities, beside their values. */
#ifndef QCD_PDF_H
#define QCD_PDF_H

#include "qcd/grid.h"
#include "qcd/pdf_table.h"

struct mecs_pdf {
    mecs_allocator allocator;
    mecs_pdf_fn value;
    void *user;
    grid grid;          /* its `particle` is that of the handle, also with a callback */
    double other_share; /* in a nucleus: that of the nucleons which the set does not describe */
};

/* Sets how a beam sees the densities of a particle; false if they cannot serve it. */
bool mecs_adapt_to_beam(int32_t particle, int32_t beam, pdf_view *view);

/* x f of one parton in a beam; 0 if `pdf` is NULL, or does not give it. */
double mecs_density_in_beam(const mecs_pdf *pdf, int32_t beam, int32_t id, double x, double q2);

/* The Q^2 below which a grid only continues its values; or 0. */
double mecs_pdf_lowest_q2(const mecs_pdf *pdf);

#endif
