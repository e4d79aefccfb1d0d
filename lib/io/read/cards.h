/* What the cards in a header say of a sample. */
#ifndef IO_READ_CARDS_H
#define IO_READ_CARDS_H

#include <stdbool.h>

typedef struct cards {
    bool is_matched; /* beyond doubt */
    bool has_loops;  /* its process is either at next-to-leading order, or loop-induced */
    bool is_summed;  /* the mean weight is not the cross-section */
    bool by_madgraph, by_mecs;
} cards;

cards mecs_read_cards(const char *header);

#endif
