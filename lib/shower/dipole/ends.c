/* The trials of the dipole ends. They come from an overestimate, so a trial still holds after its
 * dipole has changed, as long as the overestimate does. Whether an end keeps its trial never
 * depends on that trial, or the veto algorithm would be biased. */
#include "shower/dipole/dipole.h"

/* An end draws again once its W^2 is this far below the largest that its trial allows for. */
static const double loosest = 8;

/* Phase space needs t < W^2 / 4. */
INLINE mecs_status draw(cascade *c, dipole_end *end, const species *of, double w2, double t) {
    const double top = larger(w2 / 4, of->cutoff2), above = power_above(w2, MANTISSA_BITS);
    end->is.candidate = NONE;
    end->is.t = smaller(t, top);
    end->largest_w2 = choice(t < top, above, 4 * top);
    return queue_within_reach(c->jets.run, &mecs_dipole_evolution, &c->ends, &end->is, of,
                              of->cutoff2, w2, end->kind);
}

INLINE dipole_end *attach_end(leg *made, cascade_parton *p, uint32_t index, int side) {
    dipole_end *end = (dipole_end *)made;
    p->end[side] = made->index;
    end->largest_w2 = 0;
    end->parton = index;
    end->side = (uint8_t)side;
    end->kind = kind_of_end(p, side, false);
    return end;
}

mecs_status mecs_start_ends(cascade *c, radiating_system *system, double t) {
    const hard_system *state = system->state;
    const mecs_model *model = c->jets.run->model;
    cascade_system *own = &c->systems.at[system->index];
    TRY(make_room(&c->ends, c->jets.run, SIDES * (size_t)state->count));
    for (uint32_t i = 0; i < state->count; i++) {
        cascade_parton *p = &c->partons.at[own->first_parton + i];
        for (int side = 0; side < SIDES; side++) {
            const uint32_t other = p->one_way[side] | (side != CHARGE_SIDE ? p->partner[side] : 0);
            if (other == 0)
                continue;
            dipole_end *end = attach_end(leg_of_parton(&c->ends, model, system, p->from), p,
                                         own->first_parton + i, side);
            own->has_one_way_ends |= p->one_way[side] != 0;
            end->spectator = other;
            if (system->stage == BORN && system->born != NULL && p->from->particle >= 0 &&
                (int)i < born_lines(state)) {
                make_born_line(&end->is, (int)i);
                end->is.enhancement = larger(end->is.enhancement, model->enhancement);
                end->kind = kind_of_end(p, side, true);
            }
            TRY(draw(c, end, p->species, dipole_mass2(p->at.p, c->partons.at[other].at.p), t));
        }
    }
    return MECS_OK;
}

/* For the end that faces the parton `other` on this side, in a dipole of this mass. */
INLINE mecs_status review(cascade *c, radiating_system *system, cascade_parton *all, uint32_t index,
                          int side, uint32_t other, double w2, double t) {
    cascade_parton *p = &all[index];
    const bool is_new = p->end[side] == NONE;
    dipole_end *end =
        is_new ? attach_end(new_leg(&c->ends, c->jets.run->model, system, p->id, p->at.mass2), p,
                            index, side)
               : end_at(c, p->end[side]);
    end->spectator = other;
    if (!is_new && (w2 <= end->largest_w2) & (loosest * w2 > end->largest_w2))
        return MECS_OK;
    return draw(c, end, p->species, w2, t);
}

/* Those whose partons or spectators have moved. */
static mecs_status review_one_way_ends(cascade *c, radiating_system *system,
                                       const uint32_t moved[3], double t) {
    cascade_parton *all = c->partons.at;
    for (uint32_t i = c->systems.at[system->index].first_parton; i != NONE; i = all[i].next)
        for (int side = 0; side < SIDES; side++) {
            const uint32_t other = all[i].one_way[side];
            if (other != 0 && (i == moved[0] || i == moved[1] || i == moved[2] ||
                               other == moved[0] || other == moved[2]))
                TRY(review(c, system, all, i, side, other,
                           dipole_mass2(all[i].at.p, all[other].at.p), t));
        }
    return MECS_OK;
}

/* Each colour line of the moved partons is reviewed once. Taking the side that has radiated first
 * makes the branches here go the same way most times. */
mecs_status mecs_review_ends(cascade *c, radiating_system *system, const uint32_t moved[3],
                             int side, double t) {
    cascade_parton *all = c->partons.at;
    const uint32_t three[3] = {moved[0], moved[1], moved[2]};
#pragma GCC unroll 6
    for (int k = 0; k < 6; k++) {
        const int on = side ^ k % 2;
        const uint32_t own = three[k / 2], other = all[own].partner[on];
        if ((k >= 2 && other == three[0]) || (k >= 4 && other == three[1]) || other == 0)
            continue;
        const double w2 = dipole_mass2(all[own].at.p, all[other].at.p);
        TRY(review(c, system, all, own, on, other, w2, t));
        TRY(review(c, system, all, other, 1 - on, own, w2, t));
    }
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
