/* Finds and loads a set of parton densities, as LHAPDF does. */
#ifndef MECS_RUN_DENSITIES_H
#define MECS_RUN_DENSITIES_H

#include "common/common.h"

#include <mecs/pdf.h>

/* One member of a set. With no grid, it is the built-in proton. */
typedef struct density_set {
    buffer grid, info; /* their paths; the second may be empty */
    int32_t number;    /* LHAPDF's, or 0 */
    int32_t particle;  /* as the .info file names it, or 0 */
} density_set;

/* `name` is a folder, a .dat or .info file, or NAME, NAME/MEMBER or a number in LHAPDF's paths. */
bool find_densities(density_set *set, const char *name);

void free_density_set(density_set *set);

/* The two codes are those of mecs_pdf_config. Complains and returns NULL on failure. */
mecs_pdf *load_density_set(const density_set *set, int32_t particle, int32_t nucleus);

/* Complains that a set was not found, and returns false. */
bool lack_densities(const char *name);

/* Finds and loads at once. NULL names the built-in proton. */
mecs_pdf *load_densities(const char *name);

#endif
