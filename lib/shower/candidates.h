/* Competition between legs (Seymour, hep-ph/9410414, appendix A.2), for an ordering that takes one
 * branching of a system at a time. Each leg keeps its next one, and offers it here. The hardest is
 * taken. A system has few, so a scan of them all is faster than a heap: it has no branch to miss.
 */
#ifndef SHOWER_CANDIDATES_H
#define SHOWER_CANDIDATES_H

#include "shower/leg.h"

enum {
    SEATS_A_ROW = 2 * VECTOR,
    /* The low bits of an order give way to the number of its seat. Ten digits are left. */
    MOST_SEATS = 1 << 19
};

typedef struct candidate_row {
    double order[SEATS_A_ROW]; /* t, or anything that rises with it; -HUGE_VAL at a free seat */
    uint32_t leg[SEATS_A_ROW]; /* or the next free seat */
} candidate_row;

typedef ARRAY(candidate_row) candidate_list;

/* The rows of one system in such a list. */
typedef struct contest {
    uint32_t first, rows;
    uint32_t free_seat; /* or NONE */
} contest;

static const contest no_contest = {0, 0, NONE};

/* Moves a contest that is full to twice as many rows. */
mecs_status mecs_widen_contest(const context *run, candidate_list *all, contest *among);

/* Replaces a leg's candidate. */
INLINE mecs_status offer_candidate(const context *run, candidate_list *all, contest *among, leg *l,
                                   double order) {
    if (SELDOM(among->free_seat == NONE))
        TRY(mecs_widen_contest(run, all, among));
    const uint32_t seat = l->candidate = among->free_seat;
    candidate_row *row = &all->at[among->first + seat / SEATS_A_ROW];
    among->free_seat = row->leg[seat % SEATS_A_ROW];
    row->leg[seat % SEATS_A_ROW] = l->index;
    row->order[seat % SEATS_A_ROW] = from_bits((bits_of(order) & -(uint64_t)MOST_SEATS) | seat);
    return MECS_OK;
}

INLINE double largest_order(const candidate_row *first, size_t rows) {
    double most = -HUGE_VAL;
    for (const candidate_row *row = first; row < first + rows; row++) {
        const double *x = row->order;
        most = larger(larger(larger(larger(x[0], x[1]), larger(x[2], x[3])),
                             larger(larger(x[4], x[5]), larger(x[6], x[7]))),
                      most);
    }
    return most;
}

/* Takes the hardest candidate that has not been dropped, and returns its leg; or NULL. */
INLINE void *next_candidate(const candidate_list *all, const leg_pool *legs, contest *among) {
    while (among->rows > 0) {
        const double most = largest_order(all->at + among->first, among->rows);
        if (most == -HUGE_VAL)
            break;
        const uint32_t seat = bits_of(most) % MOST_SEATS;
        candidate_row *row = &all->at[among->first + seat / SEATS_A_ROW];
        leg *l = leg_at(legs, row->leg[seat % SEATS_A_ROW]);
        row->order[seat % SEATS_A_ROW] = -HUGE_VAL;
        row->leg[seat % SEATS_A_ROW] = among->free_seat;
        among->free_seat = seat;
        if (l->candidate == seat)
            return l;
    }
    return NULL;
}

#endif
