/* Tells a host which reactions would correct an event. */
#include "matching/provider/first.h"

#include "matching/match.h"

typedef struct needs {
    const context *run;
    mecs_need_fn need;
    void *user;
    bool is_built_in;
} needs;

static mecs_status tell(void *user, const shape *born, uint32_t i, const channel *c) {
    const needs *n = user;
    const shape real = mecs_real_shape(born, i, c, false);
    return callback_status(n->need(n->user, &(mecs_reaction){born->incoming, born->count, born->id},
                                   &(mecs_reaction){real.incoming, real.count, real.id},
                                   n->is_built_in),
                           "need", n->run->error);
}

/* Every resonance is left whole, since any model has that reaction. */
mecs_status mecs_list_needs(matching *m, const system_list *open, mecs_need_fn need, void *user) {
    first_emissions *f = NULL;
    TRY(mecs_first_emissions_of(m, &f));
    TRY(mecs_recognise_systems(m, open));
    for (size_t i = 0; i < open->count; i++) {
        listing listed;
        reaction *built_in = NULL;
        if (!mecs_list_system(open->at[i], WITHOUT_DECAYS, &listed) &&
            !mecs_list_system(open->at[i], WITHOUT_DECAYS | WITHOUT_BEAMS, &listed))
            continue;
        listed.shape.is_built_in = true;
        TRY(mecs_find_reaction(&f->weigher.reactions, &listed.shape, &built_in));
        TRY(mecs_each_channel(
            m->run->model, &listed.shape, tell,
            &(needs){m->run, need, user, open->at[i]->born != NULL || built_in->provider != NULL}));
    }
    return MECS_OK;
}
