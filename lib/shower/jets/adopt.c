/* Makes a new starting state of the jets that hold the hard correction's emission. */
#include "shower/jets/jets.h"

/* `from` is the parton whose jet holds the leg, and `goes_on` says that this is its own leg. */
static parton parton_of_leg(const parton *from, const jet_leg *l, bool goes_on, vec4 p) {
    return (parton){.p = p,
                    .mass2 = l->is.mass2,
                    .decay = goes_on ? from->decay : 0,
                    .particle = goes_on ? from->particle : -1,
                    .id = l->is.id,
                    .colour = {l->is.colour[0], l->is.colour[1]},
                    .beam = from->beam,
                    .from_target = from->from_target};
}

/* Appends the outgoing legs of parton i's jet, moved, and returns the end. */
static parton *adopt_jet(const jets *j, radiating_system *system, uint32_t i, const lorentz *moved,
                         parton *made) {
    const lorentz still = identity();
    const jet_leg *first = root_leg(j, system, i);
    for (uint32_t k = i < system->state->incoming ? first->next : first->is.index; k != NONE;
         made++) {
        const jet_leg *l = leg_at(&j->legs, k);
        const vec4 before = momentum_of(&jets_of(j, system)[i], &still, l);
        *made = parton_of_leg(&system->state->partons[i], l, l == first, apply(moved, before));
        if (made->decay != 0)
            carry_decay(system + made->decay, before, made->p, moved);
        k = l->next;
    }
    return made;
}

void mecs_adopt_jets(void *self, radiating_system *system, hard_system *after, parton *partons) {
    const jets *j = self;
    const hard_system *old = system->state;
    const jet_system *attempt = jet_system_of(j, system);
    const jet *placed = jets_of(j, system);
    const uint32_t incoming = old->incoming;
    const double shift = mecs_bring_to_rest(after, placed[0].plus, placed[1].plus);
    const lorentz to_rest = boost_along_z(shift);
    lorentz moved = to_rest;
    if (attempt->is_moved)
        compose(&moved, &to_rest, &attempt->moved);
    parton *made = partons;
    for (uint32_t i = 0; i < incoming; i++, made++) {
        const parton *in = &old->partons[i];
        const double energy = placed[i].plus * (i == 0 ? shift : 1 / shift) / 2;
        *made = parton_of_leg(in, root_leg(j, system, i), true,
                              (vec4){0, 0, i == 0 ? energy : -energy, energy});
        made->x = in->x * placed[i].plus / (2 * in->p.e);
        made->logit = pdf_logit(made->x);
    }
    for (uint32_t i = incoming; i < old->count; i++)
        made = adopt_jet(j, system, i, &moved, made);
    for (uint32_t i = 0; i < incoming; i++)
        made = adopt_jet(j, system, i, &to_rest, made);
    after->count = (uint32_t)(made - partons);
}
