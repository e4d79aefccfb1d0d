/* What the header of a MadGraph sample says of how it was made. */
#ifndef MECS_RUN_HEADER_H
#define MECS_RUN_HEADER_H

#include "common/common.h"

#include <mecs/provider.h>

/* As in MadGraph's run card. A value that is not positive is no cut. */
typedef struct jet_cuts {
    double least_pt, most_pt, most_eta, least_distance, least_mass;
    double heaviest; /* the code of the heaviest quark that is a jet */
} jet_cuts;

jet_cuts jet_cuts_of(const char *header);

/* Appends the cuts as a row of "name\tvalue". Returns false if there are none. */
bool print_jet_cuts(buffer *out, const jet_cuts *cuts);

/* A mecs_momenta_fn, whose `user` is a jet_cuts. */
int passes_jet_cuts(void *user, const mecs_reaction *r, size_t count, const double *p,
                    double *values);

/* Appends the rest of the last line that starts so, if that is made of words that MadGraph's
 * commands can hold. */
void print_command(buffer *out, const char *header, const char *start);

#endif
