/* Makes a new starting state of a subsystem that holds the hard correction's emission. */
#include "shower/steps.h"

static member member_from(const mecs_shower *s, const member *m, const leg *l, vec4 p) {
    const bool goes_on = l == &s->legs.at[m->leg];
    const colour_kind colour = colour_of_tags(l->colour);
    return (member){.p = p,
                    .mass2 = l->mass2,
                    .species = find_species(s->model, l->id, colour),
                    .child = goes_on ? m->child : NONE,
                    .particle = goes_on ? m->particle : -1,
                    .id = l->id,
                    .colour = {l->colour[0], l->colour[1]},
                    .conjugate = m->conjugate};
}

/* A decay must move with its resonance, and its frame is reached by a pure boost. */
static void carry_decay(mecs_shower *s, const member *m, vec4 before, const lorentz *moved) {
    subsystem *decay = &s->systems.at[m->child];
    const lorentz old = boost_to(before, decay->mass), fresh = boost_to(m->p, decay->mass),
                  back = inverse(&fresh);
    lorentz whole;
    compose(&whole, moved, &old);
    if (decay->twisted)
        compose(&whole, &whole, &decay->twist);
    compose(&decay->twist, &back, &whole);
    decay->twisted = true;
}

/* Appends the outgoing legs of a jet, moved. */
static void adopt_jet(mecs_shower *s, const member *m, uint32_t first, const lorentz *moved) {
    const lorentz still = identity();

    for (uint32_t i = first; i != NONE; i = s->legs.at[i].next) {
        const vec4 before = momentum_of(m, &still, &s->legs.at[i]);
        member *made = &s->members.at[s->members.count++];
        *made = member_from(s, m, &s->legs.at[i], apply(moved, before));
        if (made->child != NONE)
            carry_decay(s, made, before, moved);
    }
}

mecs_status mecs_adopt_legs(mecs_shower *s, subsystem *system) {
    TRY(ROOM(s, members, system->incoming + system->products));
    const member *old = members_of(s, system);
    const uint32_t incoming = system->incoming, first = (uint32_t)s->members.count;
    /* The new frame is the rest frame of all that goes out. */
    const double plus =
        incoming == 0 ? system->mass : old[0].scale + (incoming == 1 ? system->q_plus : 0);
    const double minus = incoming == 0   ? system->mass
                         : incoming == 1 ? system->q_minus
                                         : old[1].scale;
    const double shift = sqrt(minus / plus);
    const lorentz to_rest = boost_along_z(shift), from_rest = boost_along_z(1 / shift);
    lorentz moved = to_rest;
    if (system->turned)
        compose(&moved, &to_rest, &system->inner);
    for (uint32_t i = 0; i < incoming; i++) {
        const double energy = old[i].scale * (i == 0 ? shift : 1 / shift) / 2;
        member *made = &s->members.at[s->members.count++];
        *made = member_from(s, &old[i], &s->legs.at[old[i].leg],
                            (vec4){0, 0, i == 0 ? energy : -energy, energy});
        made->species = find_species(s->model, made->id, colour_of_code(made->id));
        made->x = old[i].x * old[i].scale / (2 * old[i].p.e);
        made->logit = pdf_logit(made->x);
    }
    for (uint32_t i = incoming; i < system->count; i++)
        adopt_jet(s, &old[i], old[i].leg, &moved);
    for (uint32_t i = 0; i < incoming; i++)
        adopt_jet(s, &old[i], s->legs.at[old[i].leg].next, &to_rest);
    compose(&system->base, &system->base, &from_rest);
    system->mass = sqrt(plus * minus);
    if (incoming == 1) {
        system->q_plus *= shift;
        system->q_minus /= shift;
    }
    system->boson_ratio = incoming == 2 ? square(shift) : 0;
    system->first = first;
    system->count = (uint32_t)s->members.count - first;
    system->turned = false;
    return mecs_find_partners(s, system, NULL);
}
