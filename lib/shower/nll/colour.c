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
        s->tints[k] = c[k] != 0 ? larger(c[0], c[1]) / c[k] : 1;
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
            l->is_tinted = ends[0] != NONE && s->colour[0] != 0;
            l->tint = l->is_tinted ? s->tints[l->species->colour == OCTET] : 1;
            l = l->is.colour[side] == 0 || next == THE_SOURCE || next == index
                    ? NULL
                    : nll_leg_at(s, next);
        }
}

/* A daughter inherits the partner with the tag, and a new tag joins the two. Without a tag, a
 * parton that goes on keeps its partner, and a new one faces its sister. */
void mecs_link_daughters(const nll *s, nll_leg *const daughters[2], const branching *b) {
    const bool keeps = b->channel->keeps;
    const uint32_t before[2] = {daughters[0]->partner[0], daughters[0]->partner[1]},
                   first = daughters[0]->is.index, second = daughters[1]->is.index;
    const colour_flow *flow = &b->channel->flow[b->side];
    for (int k = 0, side = b->side; k < 2; k++, side ^= 1) {
        const uint32_t stays =
            (uint32_t)(keeps ? ~flow->is_new[0][side] : flow->from_parent[0][side]);
        const bool passes = flow->from_parent[1][side] != 0;
        daughters[0]->partner[side] = (before[side] & stays) | (second & ~stays);
        daughters[1]->partner[side] = passes ? before[side] : first;
        if (passes && before[side] != THE_SOURCE)
            nll_leg_at(s, before[side])->partner[1 - side] = second;
    }
    daughters[1]->partner[CHARGE_SIDE] = first;
    if (!keeps)
        daughters[0]->partner[CHARGE_SIDE] = second;
    if (keeps && daughters[1]->species->colour == OCTET) {
        memcpy(daughters[1]->chain_end, daughters[0]->chain_end, sizeof daughters[0]->chain_end);
        daughters[1]->is_tinted = daughters[0]->is_tinted;
        daughters[1]->tint = daughters[0]->is_tinted ? s->tints[1] : 1;
        return;
    }
    for (int d = keeps; d < 2; d++)
        mecs_label_chain(s, daughters[d]->is.index);
}
