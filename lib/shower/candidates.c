#include "shower/candidates.h"

mecs_status mecs_widen_contest(const context *run, candidate_list *all, contest *among) {
    const uint32_t old = among->rows, rows = old > 0 ? 2 * old : 1;
    if (rows * SEATS_A_ROW > MOST_SEATS)
        return FAIL(run->error, MECS_ERROR_LIMIT,
                    "more than the limit of %d branchings compete: raise the cutoff", MOST_SEATS);
    TRY(ROOM(run, *all, rows));
    candidate_row *made = all->at + all->count;
    for (uint32_t i = 0; i < old; i++)
        made[i] = all->at[among->first + i];
    for (uint32_t i = old; i < rows; i++)
        for (uint32_t k = 0; k < SEATS_A_ROW; k++) {
            made[i].order[k] = -HUGE_VAL;
            made[i].leg[k] = i * SEATS_A_ROW + k + 1;
        }
    made[rows - 1].leg[SEATS_A_ROW - 1] = NONE;
    *among = (contest){(uint32_t)all->count, rows, old * SEATS_A_ROW};
    all->count += rows;
    return MECS_OK;
}
