/* Parton densities behind one immutable handle. */
#ifndef MECS_PDF_H
#define MECS_PDF_H

#include <mecs/coupling.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Densities come in rows of 13: x f(x, Q^2) for t-bar .. d-bar, g, d .. t, at index code + 6. */
#define MECS_FLAVOURS 13

/* Sets the row xf[13 i ...] from x[i] in (0, 1) and q2[i] > 0. */
typedef int (*mecs_pdf_fn)(void *user, size_t count, const double *x, const double *q2, double *xf);

/* Give `value`, or `grid`, or neither for the built-in proton. That one is a demonstration: the
 * Les Houches benchmark input at Q^2 = 2 GeV^2, evolved at leading order. */
typedef struct mecs_pdf_config {
    size_t size;
    const mecs_allocator *allocator;
    mecs_pdf_fn value;
    void *user;
    const mecs_source *grid; /* one member (.dat) of an LHAPDF6 set; it is read at once */
    /* What the built-in proton evolves with; NULL for the benchmark's one-loop coupling. */
    const mecs_coupling *coupling;
    const mecs_source *info; /* the .info file of the grid's set, or NULL */
    /* The code of the hadron that they describe, unless those files name it; 0 for any beam. A
     * shower adapts them to its antiparticle, and a proton's to a neutron. It refuses other
     * hadrons. */
    int32_t particle;
    /* Not 0: a nucleon's densities become the mean of this nucleus's protons and neutrons. */
    int32_t nucleus;
} mecs_pdf_config;

typedef struct mecs_pdf mecs_pdf;

/* Makes parton densities. */
MECS_API mecs_status mecs_pdf_create(const mecs_pdf_config *config, mecs_pdf **pdf,
                                     mecs_error *error);

/* Frees parton densities. */
MECS_API void mecs_pdf_destroy(mecs_pdf *pdf);

/* Sets one row of xf for each point, with 0 < x <= 1 and q2 > 0. A grid gives the values of LHAPDF
 * 6, which continues it to lower x, and to lower and higher Q. */
MECS_API mecs_status mecs_pdf_value(const mecs_pdf *pdf, size_t count, const double *x,
                                    const double *q2, double *xf, mecs_error *error);

#ifdef __cplusplus
}
#endif

#endif
