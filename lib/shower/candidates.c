#include "shower/candidates.h"

void mecs_free_candidates(candidate_list *all, const mecs_allocator *allocator) {
    mecs_release(allocator, all->orders.at);
    mecs_release(allocator, all->legs.at);
}

mecs_status mecs_widen_contest(const context *run, candidate_list *all, contest *among) {
    const uint32_t old = among->seats, seats = old > 0 ? 2 * old : SEATS_A_ROW;
    if (seats > MOST_SEATS)
        return FAIL(run->error, MECS_ERROR_LIMIT,
                    "more than the limit of %d branchings compete: raise the cutoff", MOST_SEATS);
    TRY(ROOM(run, all->orders, seats));
    TRY(ROOM(run, all->legs, seats));
    double *orders = all->orders.at + all->orders.count;
    uint32_t *legs = all->legs.at + all->legs.count;
    if (old > 0) {
        memcpy(orders, all->orders.at + among->first, old * sizeof *orders);
        memcpy(legs, all->legs.at + among->first, old * sizeof *legs);
    }
    for (size_t row = old; row < seats; row += SEATS_A_ROW)
        for (size_t i = row; i < row + SEATS_A_ROW; i++) {
            orders[i] = -HUGE_VAL;
            legs[i] = (uint32_t)i + 1;
        }
    legs[seats - 1] = NONE;
    *among = (contest){(uint32_t)all->legs.count, seats, old};
    all->orders.count = all->legs.count += seats;
    return MECS_OK;
}
