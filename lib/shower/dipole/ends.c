/* The trials of the dipole ends. They come from an overestimate, so a trial still holds after its
 * dipole has changed, as long as the overestimate does. Whether an end keeps its trial never
 * depends on that trial, or the veto algorithm would be biased. */
#include "shower/dipole/dipole.h"

/* An end draws again once its W^2 is this far below the largest that its trial allows for. */
static const double loosest = 8;

/* Phase space needs t < W^2 / 4. */
static mecs_status draw(cascade *c, dipole_end *end, double w2, double t) {
    const species *of = c->partons.at[end->parton].species;
    const mecs_partners lacks =
        end->side == CHARGE_SIDE ? MECS_COLOUR_PARTNERS : MECS_CHARGE_PARTNERS;
    const double top = larger(w2 / 4, of->cutoff2);
    check_born_line(c, end);
    end->is.candidate = NONE;
    end->is.t = smaller(t, top);
    end->largest_w2 = t < top ? power_above(w2, MANTISSA_BITS) : 4 * top;
    return queue_within_reach(c->jets.run, &mecs_dipole_evolution, &c->ends, &end->is, of,
                              of->cutoff2, w2,
                              1U << lacks | (is_to_source(c, end) ? TO_SOURCE
                                             : end->is.line < 0   ? IS_PLAIN
                                                                  : 0));
}

/* Only the two ends of a colour line are sure to face each other. */
INLINE bool is_one_way(const cascade_parton *p, int side) {
    return side == CHARGE_SIDE || p->to_source[side] || p->species->colour == SINGLET;
}

INLINE dipole_end *new_end(cascade *c, radiating_system *system, uint32_t index, int side) {
    cascade_parton *p = &c->partons.at[index];
    dipole_end *end = (dipole_end *)leg_of_parton(&c->ends, c->jets.run->model, system, &p->is);
    p->end[side] = end->is.index;
    end->largest_w2 = 0;
    end->parton = index;
    end->side = (uint8_t)side;
    if (SELDOM(is_one_way(p, side)))
        c->systems.at[system->index].has_one_way_ends = true;
    return end;
}

/* For the end of a parton that has a spectator on this side, in a dipole of this mass. */
INLINE mecs_status review(cascade *c, radiating_system *system, uint32_t index, int side, double w2,
                          double t) {
    const cascade_parton *p = &c->partons.at[index];
    dipole_end *end =
        p->end[side] != NONE ? end_at(c, p->end[side]) : new_end(c, system, index, side);
    const bool suits = (w2 <= end->largest_w2) & (loosest * w2 > end->largest_w2);
    return suits ? MECS_OK : draw(c, end, w2, t);
}

mecs_status mecs_start_ends(cascade *c, radiating_system *system, double t) {
    const hard_system *state = system->state;
    const uint32_t first = c->systems.at[system->index].first_parton;
    TRY(make_room(&c->ends, c->jets.run, SIDES * (size_t)state->count));
    for (uint32_t i = 0; i < state->count; i++)
        for (int side = 0; side < SIDES; side++) {
            const cascade_parton *p = &c->partons.at[first + i];
            if (p->spectator[side] == NONE)
                continue;
            dipole_end *end = new_end(c, system, first + i, side);
            if (system->stage == BORN && system->born != NULL && p->is.particle >= 0 &&
                (int)i < born_lines(state)) {
                make_born_line(&end->is, (int)i);
                end->is.enhancement = larger(end->is.enhancement, c->jets.run->model->enhancement);
            }
            TRY(draw(c, end, dipole_mass2(p, spectator_of_end(c, end)), t));
        }
    return MECS_OK;
}

/* Reviews the dipole on one side of a moved parton, unless an earlier one of them has done so. */
INLINE mecs_status review_dipole(cascade *c, radiating_system *system, const uint32_t moved[3],
                                 int i, int side, double t) {
    const cascade_parton *all = c->partons.at;
    const uint32_t own = moved[i], other = all[own].spectator[side];
    const int facing = side == CHARGE_SIDE ? side : 1 - side;
    if (other == NONE)
        return MECS_OK;
    const bool is_mutual = all[other].spectator[facing] == own;
    if (is_mutual & ((i > 0 && other == moved[0]) | (i > 1 && other == moved[1])))
        return MECS_OK;
    const double w2 = dipole_mass2(&all[own], &all[other]);
    TRY(review(c, system, own, side, w2, t));
    return is_mutual ? review(c, system, other, facing, w2, t) : MECS_OK;
}

/* Those whose spectators have moved. An end that has just drawn suits its dipole, or has no trial.
 */
static mecs_status review_one_way_ends(cascade *c, radiating_system *system,
                                       const uint32_t moved[3], double t) {
    const cascade_parton *all = c->partons.at;
    for (uint32_t i = c->systems.at[system->index].first_parton; i != NONE; i = all[i].next)
        for (int side = 0; side < SIDES; side++) {
            const uint32_t other = all[i].spectator[side];
            if ((other == moved[0] || other == moved[2]) && is_one_way(&all[i], side))
                TRY(review(c, system, i, side, dipole_mass2(&all[i], &all[other]), t));
        }
    return MECS_OK;
}

mecs_status mecs_review_ends(cascade *c, radiating_system *system, const uint32_t moved[3],
                             double t) {
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++)
#pragma GCC unroll 3
        for (int side = 0; side < SIDES; side++)
            TRY(review_dipole(c, system, moved, i, side, t));
    return c->systems.at[system->index].has_one_way_ends ? review_one_way_ends(c, system, moved, t)
                                                         : MECS_OK;
}

mecs_status mecs_offer_ends(cascade *c) {
    const trials *t = &c->jets.loop->trials;
    queue *q = &c->ends.queues[TIMELIKE];
    while (q->legs.count > 0) {
        TRY(mecs_propose_trials(c->jets.loop, &c->ends, q));
        for (size_t k = 0; k < t->count; k++) {
            dipole_end *end = (dipole_end *)t->leg[k];
            end->trial = set_aside(t, k);
            TRY(offer_candidate(c->jets.run, &c->candidates,
                                &c->systems.at[end->is.system->index].contest, &end->is,
                                end->trial.s));
        }
    }
    return MECS_OK;
}
