/* Competition between legs (Seymour, hep-ph/9410414, appendix A.2), for an ordering that takes one
 * branching of a system at a time. Each leg keeps its next one, and offers it here. The hardest is
 * taken. A system has few, so a scan of them all is faster than a heap: it has no branch to miss.
 */
#ifndef SHOWER_CANDIDATES_H
#define SHOWER_CANDIDATES_H

#include "shower/leg.h"

enum {
    SEATS_A_ROW = 16,
    /* The low bits of an order give way to the number of its seat. Ten digits are left. */
    MOST_SEATS = 1 << 19
};

typedef struct candidate_list {
    ARRAY(double) orders; /* t, or anything that rises with it; -HUGE_VAL at a free seat */
    ARRAY(uint32_t) legs; /* or there, the next free seat */
} candidate_list;

/* The seats of one system in such a list. */
typedef struct contest {
    uint32_t first, seats;
    uint32_t free_seat; /* or NONE */
} contest;

static const contest no_contest = {0, 0, NONE};

INLINE void empty_candidates(candidate_list *all) {
    all->orders.count = all->legs.count = 0;
}

void mecs_free_candidates(candidate_list *all, const mecs_allocator *allocator);

/* Moves a contest that is full to twice as many seats. */
mecs_status mecs_widen_contest(const context *run, candidate_list *all, contest *among);

/* Replaces a leg's candidate. */
INLINE mecs_status offer_candidate(const context *run, candidate_list *all, contest *among, leg *l,
                                   double order) {
    if (SELDOM(among->free_seat == NONE))
        TRY(mecs_widen_contest(run, all, among));
    const uint32_t seat = among->free_seat, place = among->first + seat;
    l->candidate = seat;
    among->free_seat = all->legs.at[place];
    all->legs.at[place] = l->index;
    all->orders.at[place] = from_bits((bits_of(order) & -(uint64_t)MOST_SEATS) | seat);
    return MECS_OK;
}

INLINE double largest_of_four(const double *x) {
    return larger(larger(larger(x[0], x[1]), x[2]), x[3]);
}

INLINE double largest_order(const double *first, size_t seats) {
    double most = -HUGE_VAL;
    for (const double *row = first; row < first + seats; row += SEATS_A_ROW)
        most = larger(larger(larger(largest_of_four(row), largest_of_four(row + 4)),
                             larger(largest_of_four(row + 8), largest_of_four(row + 12))),
                      most);
    return most;
}

/* Takes the hardest candidate that has not been dropped, and returns its leg; or NULL. */
INLINE void *next_candidate(const candidate_list *all, const leg_pool *legs, contest *among) {
    while (among->seats > 0) {
        const double most = largest_order(all->orders.at + among->first, among->seats);
        if (most == -HUGE_VAL)
            break;
        const uint32_t seat = bits_of(most) % MOST_SEATS, place = among->first + seat;
        leg *l = leg_at(legs, all->legs.at[place]);
        all->orders.at[place] = -HUGE_VAL;
        all->legs.at[place] = among->free_seat;
        among->free_seat = seat;
        if (l->candidate == seat)
            return l;
    }
    return NULL;
}

#endif
