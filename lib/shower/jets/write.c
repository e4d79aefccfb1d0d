/* Writes a system's jets to the showered event. */
#include "shower/jets/jets.h"

INLINE void write_emitted(record *to, const leg_pool *legs, const jet_basis *basis,
                          const jet_leg *root) {
    for (uint32_t i = root->next; i != NONE;) {
        const jet_leg *l = leg_at(legs, i);
        store_momentum(basis, l, write_final(to, l->is.id, l->is.colour, l->is.mass2)->p);
        i = l->next;
    }
}

VECTORISED static void write_whole_jets(const jets *j, const radiating_system *system, record *to) {
    const hard_system *state = system->state;
    const jet_system *attempt = jet_system_of(j, system);
    const jet *placed = jets_of(j, system);
    lorentz moved;
    jet_basis basis;
    const lorentz *frame = attempt->is_moved ? &moved : to->frame;
    if (attempt->is_moved)
        compose(&moved, to->frame, &attempt->moved);
    for (uint32_t i = state->incoming; i < state->count; i++) {
        const jet_leg *l = root_leg(j, system, i);
        vec4 local = {0, 0, 0, 0};
        if (state->partons[i].decay != 0) {
            const lorentz still = identity();
            local = momentum_of(&placed[i], &still, l);
        }
        set_basis(&basis, &placed[i], frame);
        store_momentum(&basis, l, write_final(to, l->is.id, l->is.colour, l->is.mass2)->p);
        write_origin(to, &state->partons[i], frame, local);
        write_emitted(to, &j->legs, &basis, l);
    }
    for (uint32_t i = 0; i < state->incoming; i++) {
        const jet_leg *l = root_leg(j, system, i);
        set_basis(&basis, &placed[i], to->frame);
        store_momentum(&basis, l,
                       write_incoming(to, &state->partons[i], l->is.id, l->is.colour)->p);
        write_emitted(to, &j->legs, &basis, l);
    }
}

void mecs_write_jets(const void *self, const radiating_system *system, record *to) {
    write_whole_jets(self, system, to);
}
