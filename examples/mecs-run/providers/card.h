/* MadGraph's parameter card, in the form of the SUSY Les Houches Accord. */
#ifndef MECS_RUN_CARD_H
#define MECS_RUN_CARD_H

#include "common/common.h"

#include <stdint.h>

typedef struct card_particle {
    int32_t id;  /* positive */
    double mass; /* negative if the card has none */
    double width;
    size_t width_from, width_to; /* where that number stands in the text */
} card_particle;

typedef struct card {
    buffer text, particles;
} card;

/* Complains on failure. It must be freed in any case. */
bool read_card(card *c, const char *path);
void free_card(card *c);

/* Of a particle or its antiparticle; NULL if the card does not name it. */
const card_particle *find_in_card(const card *c, int32_t id);

/* Appends the card, with no width for these particles. */
void print_card(buffer *out, const card *c, const int32_t *stable, size_t count);

/* Reads a number that may have Fortran's D for its exponent. *end is `text` if there is none. */
double fortran_number(const char *text, const char **end);

#endif
