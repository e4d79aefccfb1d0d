/* The parton densities of each beam. */
#ifndef MECS_RUN_BEAMS_H
#define MECS_RUN_BEAMS_H

#include "run/densities.h"

#include <mecs/io.h>

typedef struct beams {
    int32_t id[2];
    density_set sets[2];
    mecs_pdf *pdf[2];   /* NULL for a beam that has none; the two may be the same */
    int32_t missing[2]; /* the number of a set that the file names, and that was not found */
} beams;

/* `names` are those of --pdf and --pdf2, or NULL. It sets the run's PDFSUP. Complains on failure.
 */
bool load_beams(beams *b, const char *const names[2], mecs_run *run);

void free_beams(beams *b);

bool has_demonstration_proton(const beams *b, int beam);

/* These append lines of "name\tvalue". `partons` counts those that came from each beam. */
void print_densities(buffer *out, const beams *b);
void print_beam_notes(buffer *out, const beams *b, const uint64_t partons[2]);

#endif
