/* The accepted branchings of the cascade: their daughters, and whom each of those faces. */
#include "shower/dipole/dipole.h"

/* A daughter inherits the partner with the tag, and a new tag joins the two. Daughter 0 has been
 * the parent. The place 0 takes what is written for no partner. */
INLINE void link_colours(cascade_parton *all, const branching *b, uint32_t own, uint32_t emitted) {
    const four_labels made =
        follow_flow(b, all[own].partner, (four_labels){emitted, emitted, own, own});
    store_labels(made, all[own].partner, all[emitted].partner);
    all[made[2]].partner[1] = emitted;
    all[made[3]].partner[0] = emitted;
}

/* Likewise toward the particle that decays. Without a tag, a parton that goes on keeps its
 * spectator, and a new one faces its sister. Returns whether a daughter has such an end. */
static bool link_one_way(cascade_parton *all, const channel *via, uint8_t side,
                         const uint32_t daughters[2]) {
    uint32_t before[SIDES];
    bool any = false;
    memcpy(before, all[daughters[0]].one_way, sizeof before);
    store_labels(follow_flow(&(branching){.channel = via, .side = side}, before, (four_labels){0}),
                 all[daughters[0]].one_way, all[daughters[1]].one_way);
    for (int d = 0; d < 2; d++) {
        cascade_parton *p = &all[daughters[d]];
        const bool goes_on = d == 0 && via->keeps;
        if (p->species->colour == SINGLET && has_end(p->species, 0))
            p->one_way[0] = goes_on ? before[0] : daughters[1 - d];
        p->one_way[CHARGE_SIDE] = !has_end(p->species, CHARGE_SIDE) ? 0
                                  : goes_on                         ? before[CHARGE_SIDE]
                                                                    : daughters[1 - d];
        any |= (p->one_way[0] | p->one_way[CHARGE_SIDE]) != 0;
    }
    return any;
}

/* Makes an end draw again, for its parton as that now is. */
INLINE void renew_end(dipole_end *end, const cascade_parton *p) {
    end->is.candidate = NONE;
    end->largest_w2 = 0;
    end->kind = kind_of_end(p, end->side, end->is.line >= 0);
}

static void renew_all_ends(cascade *c, const cascade_parton *p) {
    for (int side = 0; side < SIDES; side++) {
        if (p->end[side] == NONE)
            continue;
        dipole_end *end = end_at(c, p->end[side]);
        end->is.id = p->id;
        if (p->from == NULL)
            end->is.origin = 0;
        renew_end(end, p);
    }
}

/* A Born line lasts until it changes its kind, or until the first emission that a matrix element
 * describes. Its trials hold beyond that. */
static void end_born_line(cascade *c, const cascade_parton *p) {
    for (int side = 0; side < SIDES; side++) {
        if (p->end[side] == NONE)
            continue;
        dipole_end *end = end_at(c, p->end[side]);
        end->is.line = -1;
        end->is.enhancement = c->jets.run->model->enhancement;
        end->kind = kind_of_end(p, side, false);
    }
}

/* Turns the parton moved[0] into the daughters, all but their momenta. */
INLINE void make_daughters(cascade *c, radiating_system *system, const branching *b,
                           const uint32_t moved[2]) {
    cascade_system *of = &c->systems.at[system->index];
    cascade_parton *own = &c->partons.at[moved[0]], *emitted = &c->partons.at[moved[1]];
    const channel *via = b->channel;
    set_particle(emitted, via->species[1], via->id[1], via->mass2[1]);
    emitted->end[0] = emitted->end[1] = emitted->end[CHARGE_SIDE] = NONE;
    memset(emitted->one_way, 0, sizeof emitted->one_way);
    emitted->entry = own->entry;
    emitted->next = own->next;
    own->next = moved[1];
    if (SELDOM(!via->keeps)) {
        set_particle(own, via->species[0], via->id[0], via->mass2[0]);
        end_born_line(c, own);
    }
    split_colour(system->event, b, own->colour, own->colour, emitted->colour);
    link_colours(c->partons.at, b, moved[0], moved[1]);
    if (SELDOM(of->has_one_way_ends || !via->keeps || via->species[1]->colour == SINGLET ||
               has_end(via->species[1], CHARGE_SIDE)))
        of->has_one_way_ends |= link_one_way(c->partons.at, via, b->side, moved);
}

INLINE mecs_status branch(cascade *c, dipole_end *end, branching b, const radiated_four *momenta,
                          size_t lane) {
    const context *run = c->jets.run;
    radiating_system *system = end->is.system;
    cascade_parton *all = c->partons.at, *own = &all[end->parton];
    const uint32_t moved[3] = {end->parton, (uint32_t)c->partons.count++, end->spectator};
    const channel *via = b.channel;
    b.side = end->side == 1;
    const bool may_be_hardest = system->hardest.hardness2 == 0 || SELDOM(via->role == NO_ROLE);
    if (may_be_hardest && raise_hardest(&end->is, &b) && system->born != NULL)
        for (int line = 0; line < born_lines(system->state); line++)
            end_born_line(c, all + c->systems.at[system->index].first_parton + line);
    TRY(count_branching(run, system));
    if (SELDOM(run->history != NULL))
        TRY(add_to_history(run, &end->is, &b, MECS_TIMELIKE, &own->entry));
    make_daughters(c, system, &b, moved);
    /* Of a quark pair, the one next to the spectator in colour counts as emitted. */
    const bool swapped =
        SELDOM(!via->keeps) && via->mass2[0] == via->mass2[1] && own->colour[b.side] != 0;
    GET_LANE(momenta->p[swapped], lane, &own->at.p);
    GET_LANE(momenta->p[!swapped], lane, &all[moved[1]].at.p);
    GET_LANE(momenta->p[2], lane, &all[moved[2]].at.p);
    if (SELDOM(!via->keeps || end->side == CHARGE_SIDE))
        renew_all_ends(c, own);
    else
        renew_end(end, own);
    return mecs_review_ends(c, system, moved, b.side, b.t);
}

mecs_status mecs_advance_cascade(void *self, trials *t) {
    cascade *c = self;
    uint8_t accepted[BLOCK] = {0};
    radiated_four made[BLOCK / VECTOR];
    /* A vetoed end's hat still suits its dipole. */
    const size_t count = requeue_vetoed(t, &c->ends, TIMELIKE, accepted);
    TRY(mecs_radiate(c, t, accepted, count, made));
    for (size_t i = 0; i < count; i++) {
        const size_t k = accepted[i];
        if (!yields(c->jets.run->model, t->leg[k]->system, t->channel[k]->role != NO_ROLE, t->t[k]))
            TRY(branch(c, (dipole_end *)t->leg[k], branching_of(t, k), &made[i / VECTOR],
                       i % VECTOR));
    }
    return MECS_OK;
}
