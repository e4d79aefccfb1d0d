/* Competition between legs (Seymour, hep-ph/9410414, appendix A.2), for an ordering that takes one
 * branching of a system at a time. Each leg keeps its next one, and offers it here. The hardest is
 * taken.
 *
 * Candidates sit in rows. Most systems need only one, and a scan of that is faster than a heap,
 * since it has no branch to miss. The winners of several rows meet in a binary tree. */
#ifndef SHOWER_CANDIDATES_H
#define SHOWER_CANDIDATES_H

#include "shower/leg.h"

enum {
    SEATS_A_ROW = 16
};

typedef struct candidate_list {
    ARRAY(double) orders;  /* t, or anything that rises with it; -HUGE_VAL at a free seat */
    ARRAY(uint32_t) legs;  /* or there, the next free seat */
    ARRAY(double) winners; /* two places for each row: see winners_of */
} candidate_list;

/* The seats of one system in such a list. */
typedef struct contest {
    uint32_t first, seats; /* the second is 0, or a power of 2 */
    uint32_t free_seat;    /* or NONE */
} contest;

static const contest no_contest = {0, 0, NONE};

INLINE void empty_candidates(candidate_list *all) {
    all->orders.count = all->legs.count = all->winners.count = 0;
}

void mecs_free_candidates(candidate_list *all, const mecs_allocator *allocator);

/* Moves a contest that is full to twice as many seats. */
mecs_status mecs_widen_contest(const context *run, candidate_list *all, contest *among);

/* The last bits of an order give way to the number of its seat, so the largest names its seat. */
INLINE double with_seat(double order, uint32_t seat, uint32_t seats) {
    return from_bits((bits_of(order) & -(uint64_t)seats) | seat);
}

/* The largest order below each node. Node 1 is the root, node n has 2 n and 2 n + 1 below it, and
 * the last nodes are the rows. */
INLINE double *winners_of(const candidate_list *all, const contest *among) {
    return all->winners.at + among->first / (SEATS_A_ROW / 2);
}

INLINE size_t node_of_seat(const contest *among, uint32_t seat) {
    return (among->seats + seat) / SEATS_A_ROW;
}

/* Replaces a leg's candidate. */
INLINE mecs_status offer_candidate(const context *run, candidate_list *all, contest *among, leg *l,
                                   double order) {
    if (SELDOM(among->free_seat == NONE))
        TRY(mecs_widen_contest(run, all, among));
    const uint32_t seat = among->free_seat, place = among->first + seat;
    double *winners = winners_of(all, among);
    order = all->orders.at[place] = with_seat(order, seat, among->seats);
    for (size_t node = node_of_seat(among, seat); node > 0; node /= 2)
        winners[node] = larger(order, winners[node]);
    l->candidate = seat;
    among->free_seat = all->legs.at[place];
    all->legs.at[place] = l->index;
    return MECS_OK;
}

INLINE double largest_of_four(const double *x) {
    return larger(larger(larger(x[0], x[1]), x[2]), x[3]);
}

/* Finds the winners again, from the row of this seat up. */
INLINE void replay_row(const candidate_list *all, const contest *among, uint32_t seat) {
    const double *row = all->orders.at + among->first + (seat - seat % SEATS_A_ROW);
    double *winners = winners_of(all, among);
    size_t node = node_of_seat(among, seat);
    winners[node] = larger(larger(largest_of_four(row), largest_of_four(row + 4)),
                           larger(largest_of_four(row + 8), largest_of_four(row + 12)));
    while ((node /= 2) > 0)
        winners[node] = larger(winners[2 * node], winners[2 * node + 1]);
}

/* Takes the hardest candidate that has not been dropped, and returns its leg; or NULL. */
INLINE void *next_candidate(const candidate_list *all, const leg_pool *legs, contest *among) {
    while (among->seats > 0 && winners_of(all, among)[1] > -HUGE_VAL) {
        const uint32_t seat = (uint32_t)bits_of(winners_of(all, among)[1]) & (among->seats - 1),
                       place = among->first + seat;
        leg *l = leg_at(legs, all->legs.at[place]);
        all->orders.at[place] = -HUGE_VAL;
        replay_row(all, among, seat);
        all->legs.at[place] = among->free_seat;
        among->free_seat = seat;
        if (l->candidate == seat)
            return l;
    }
    return NULL;
}

#endif
