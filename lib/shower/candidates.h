/* Competition between legs (Seymour, hep-ph/9410414, appendix A.2), for an ordering that takes one
 * branching of a system at a time. Each leg keeps its next one, and offers it here. The hardest is
 * taken. */
#ifndef SHOWER_CANDIDATES_H
#define SHOWER_CANDIDATES_H

#include "shower/leg.h"

/* A node of a skew heap. A heap is named by its top, or by NONE if it is empty. */
typedef struct candidate {
    double order; /* t, or anything that rises with it */
    uint32_t leg, below[2];
} candidate;

typedef ARRAY(candidate) candidate_list;

INLINE uint32_t merge_heaps(candidate *all, uint32_t a, uint32_t b) {
    uint32_t top = NONE, *place = &top;
    while (a != NONE && b != NONE) {
        const uint32_t harder = all[a].order > all[b].order ? a : b;
        b = a ^ b ^ harder; /* the other one, with no branch on a coin toss */
        *place = harder;
        a = all[harder].below[1];
        all[harder].below[1] = all[harder].below[0];
        place = &all[harder].below[0];
    }
    *place = a != NONE ? a : b;
    return top;
}

/* Replaces a leg's candidate. */
INLINE mecs_status offer_candidate(const context *run, candidate_list *all, uint32_t *heap, leg *l,
                                   double order) {
    TRY(ROOM(run, *all, 1));
    const uint32_t index = l->candidate = (uint32_t)all->count++;
    all->at[index] = (candidate){order, l->index, {NONE, NONE}};
    *heap = merge_heaps(all->at, *heap, index);
    return MECS_OK;
}

/* Takes the hardest candidate that has not been dropped, and returns its leg; or NULL. */
INLINE void *next_candidate(const candidate_list *all, const leg_pool *legs, uint32_t *heap) {
    while (*heap != NONE) {
        const uint32_t top = *heap;
        leg *l = leg_at(legs, all->at[top].leg);
        *heap = merge_heaps(all->at, all->at[top].below[0], all->at[top].below[1]);
        if (l->candidate == top)
            return l;
    }
    return NULL;
}

#endif
