/* The race between a Born shower and the hard correction's emission. */
#include "shower/angular/angular.h"

static mecs_status release_legs(angular *a, const radiating_system *system) {
    leg_pool *legs = &a->jets.legs;
    TRY(make_room(legs, a->jets.run, system->state->incoming + system->products));
    for (uint32_t i = 0; i < system->state->count; i++) {
        const jet_leg *root = root_leg(&a->jets, system, i);
        for (uint32_t k = root->is.index; k != NONE;) {
            jet_leg *l = leg_at(legs, k);
            queue_or_hold(a, l == root ? direction_of_parton(system, (int)i) : TIMELIKE, l,
                          l->is_held);
            k = l->next;
        }
    }
    return MECS_OK;
}

mecs_status mecs_run_races(angular *a) {
    jets *j = &a->jets;
    TRY(mecs_evolve(j->loop, &j->legs, SPACELIKE, &mecs_backward_evolution, a));
    TRY(mecs_evolve(j->loop, &j->legs, TIMELIKE, &mecs_forward_evolution, a));
    TRY(mecs_evolve_ghosts(a, &a->racing));
    a->is_in_race = false;
    for (size_t k = 0; k < a->racing.count; k++)
        if (!has_lost(a, a->racing.at[k]))
            TRY(release_legs(a, a->racing.at[k]));
    return MECS_OK;
}
