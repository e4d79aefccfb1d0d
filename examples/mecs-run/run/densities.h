/* Finds and loads a set of parton densities. */
#ifndef MECS_RUN_DENSITIES_H
#define MECS_RUN_DENSITIES_H

#include <mecs/pdf.h>

/* `name` is a folder, a .dat or .info file, or NAME or NAME/MEMBER in LHAPDF_DATA_PATH; NULL is the
 * built-in proton. Complains and returns NULL on failure. */
mecs_pdf *load_densities(const char *name);

#endif
