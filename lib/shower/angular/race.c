/* The race between a Born shower and the hard correction's emission. */
#include "shower/angular/angular.h"

/* The hardness is at most q~ on an incoming line, and q~ / 4 on an outgoing one. */
void mecs_start_race(const angular *a, const radiating_system *system) {
    for (uint32_t i = 0; i < system->state->count; i++)
        ((jet_leg *)root_leg(&a->jets, system, i))->held_below =
            (i < system->state->incoming ? 1 : 16) * system->hard.hardness2;
}

mecs_status mecs_end_race(angular *a, const radiating_system *system) {
    leg_pool *legs = &a->jets.legs;
    if (has_lost(a, system))
        return MECS_OK;
    TRY(make_room(legs, a->jets.run, system->state->incoming + system->products));
    for (uint32_t i = 0; i < system->state->count; i++) {
        const jet_leg *root = root_leg(&a->jets, system, i);
        for (uint32_t k = root->is.index; k != NONE;) {
            jet_leg *l = leg_at(legs, k);
            l->held_below = 0;
            queue_or_hold(a, l == root ? direction_of_parton(system, (int)i) : TIMELIKE, l,
                          l->is_held);
            k = l->next;
        }
    }
    return MECS_OK;
}
