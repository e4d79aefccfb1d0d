/* Colour factors, and the chains of colour partners. */
#include "shower/nll/nll.h"

/* Kernels whose soft limits differ by more than this are not those of one gauge theory. */
static const double widest_ratio = 2;

/* From the kernel's soft limit, 2 C / (1 - z). A gluon's has two ends. */
static mecs_status colour_of_end(const context *run, int32_t id, double *colour) {
    const double soft = 1e-9, z = 1 - soft, pt2 = run->model->cutoff2;
    const species *of = find_species(run->model, id, colour_of_code(id));
    *colour = 0;
    for (uint32_t i = 0; i < of->count[TIMELIKE]; i++) {
        const channel *c = &of->channels[TIMELIKE][i];
        const mecs_kernel *kernel = &run->model->kernels[c->kernel];
        const mecs_splittings at = splittings_of(c, 1, &z, &soft, &pt2);
        if (c->role != EMITS_GLUON)
            continue;
        TRY(callback_status(kernel->value(kernel->user, &at, colour), "kernel", run->error));
        *colour *= c->factor * soft / (id == GLUON ? 4 : 2);
    }
    return MECS_OK;
}

mecs_status mecs_find_colour_factors(nll *s) {
    double *c = s->colour;
    if (s->knows_colour)
        return MECS_OK;
    TRY(colour_of_end(s->run, 1, &c[0]));
    TRY(colour_of_end(s->run, GLUON, &c[1]));
    if (!(c[0] < widest_ratio * c[1] && c[1] < widest_ratio * c[0]))
        c[0] = c[1] = 0;
    for (int k = 0; k < 2; k++)
        s->tints[k] = c[k] != 0 ? larger(c[0], c[1]) / c[k] : 0;
    s->knows_colour = true;
    return MECS_OK;
}

/* The last leg on one side; THE_SOURCE if that is a triplet; NONE if the chain has no end. */
static uint32_t end_of_chain(const nll *s, uint32_t index, int side) {
    const int32_t *source = nll_leg_at(s, index)->is.system->state->source_tags;
    for (uint32_t at = index;;) {
        const nll_leg *l = nll_leg_at(s, at);
        if (l->is.colour[side] == 0)
            return at;
        at = l->partner[side];
        if (at == THE_SOURCE)
            return source[0] != 0 && source[1] != 0 ? NONE : THE_SOURCE;
        if (at == index)
            return NONE;
    }
}

void mecs_label_chain(const nll *s, uint32_t index) {
    nll_leg *start = nll_leg_at(s, index);
    uint32_t ends[2] = {NONE, NONE};
    for (int side = 0; side < 2 && start->species->colour != SINGLET; side++)
        ends[side] = end_of_chain(s, index, side);
    if (ends[0] == NONE || ends[1] == NONE)
        ends[0] = ends[1] = NONE;
    for (int side = 0; side < 2; side++)
        for (nll_leg *l = start; l != NULL;) {
            const uint32_t next = l->partner[side];
            memcpy(l->chain_end, ends, sizeof ends);
            l->tint = ends[0] != NONE ? s->tints[l->species->colour == OCTET] : 0;
            l = l->is.colour[side] == 0 || next == THE_SOURCE || next == index
                    ? NULL
                    : nll_leg_at(s, next);
        }
}

/* A daughter inherits the partner with the tag, and a new tag joins the two. Without a tag, a
 * parton that goes on keeps its partner, and a new one faces its sister. */
void mecs_link_daughters(const nll *s, nll_leg *const daughters[2], const int32_t tags[2],
                         bool keeps) {
    const uint32_t before[2] = {daughters[0]->partner[0], daughters[0]->partner[1]};
    for (int d = 0; d < 2; d++) {
        nll_leg *l = daughters[d];
        const uint32_t sister = daughters[1 - d]->is.index;
        for (int side = 0; side < 2; side++) {
            const int32_t tag = l->is.colour[side];
            if (tag != 0)
                l->partner[side] = tag == tags[side] ? before[side] : sister;
            else if (d == 1 || !keeps)
                l->partner[side] = sister;
            if (tag != 0 && tag == tags[side] && before[side] != THE_SOURCE)
                nll_leg_at(s, before[side])->partner[1 - side] = l->is.index;
        }
        if (d == 1 || !keeps)
            l->partner[CHARGE_SIDE] = sister;
    }
    if (keeps && daughters[1]->species->colour == OCTET) {
        memcpy(daughters[1]->chain_end, daughters[0]->chain_end, sizeof daughters[0]->chain_end);
        daughters[1]->tint = daughters[0]->tint > 0 ? s->tints[1] : 0;
        return;
    }
    for (int d = keeps; d < 2; d++)
        mecs_label_chain(s, daughters[d]->is.index);
}
