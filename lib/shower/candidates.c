#include "shower/candidates.h"

void mecs_free_candidates(candidate_list *all, const mecs_allocator *allocator) {
    mecs_release(allocator, all->orders.at);
    mecs_release(allocator, all->legs.at);
    mecs_release(allocator, all->winners.at);
}

mecs_status mecs_widen_contest(const context *run, candidate_list *all, contest *among) {
    const uint32_t old = among->seats, seats = old > 0 ? 2 * old : SEATS_A_ROW,
                   nodes = 2 * seats / SEATS_A_ROW;
    TRY(ROOM(run, all->orders, seats));
    TRY(ROOM(run, all->legs, seats));
    TRY(ROOM(run, all->winners, nodes));
    double *orders = all->orders.at + all->orders.count;
    uint32_t *legs = all->legs.at + all->legs.count;
    for (uint32_t i = 0; i < old; i++) {
        orders[i] = with_seat(all->orders.at[among->first + i], i, seats);
        legs[i] = all->legs.at[among->first + i];
    }
    for (size_t row = old; row < seats; row += SEATS_A_ROW)
        for (size_t i = row; i < row + SEATS_A_ROW; i++) {
            orders[i] = -HUGE_VAL;
            legs[i] = (uint32_t)i + 1;
        }
    legs[seats - 1] = NONE;
    *among = (contest){(uint32_t)all->legs.count, seats, old};
    all->orders.count = all->legs.count += seats;
    for (uint32_t i = 0; i < nodes; i++)
        all->winners.at[all->winners.count++] = -HUGE_VAL;
    for (uint32_t seat = 0; seat < old; seat += SEATS_A_ROW)
        replay_row(all, among, seat);
    return MECS_OK;
}
