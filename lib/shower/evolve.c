/* The veto algorithm for a batch: each round proposes, weighs and decides one trial for each leg
 * of a block. The queue is first in, first out, and a round acts in the order of its lanes. So the
 * legs of one event meet in the same order whatever else is in the batch. */
#include "shower/correct.h"
#include "shower/density.h"

VECTORISED static void to_logarithms(size_t lanes, double *t) {
    for (size_t i = 0; i < whole_vectors(lanes); i++)
        t[i] = fast_log(t[i]);
}

VECTORISED static void to_variables(block *b) {
    const size_t count = whole_vectors(b->count);
    for (size_t k = 0; k < count; k++) {
        b->t[k] = fast_exp(b->proposals.s[k]);
        from_logit(b->proposals.y[k], &b->z[k], &b->z_bar[k]);
        b->y[0][k] = b->y[1][k] = 0;
    }
}

/* dz = z (1 - z) dy. Returns whether every ratio is a probability. */
VECTORISED static bool to_ratios(block *b) {
    const size_t count = b->count, padded = whole_vectors(count);
    uint64_t improper = 0;
    for (size_t k = 0; k < padded; k++) {
        const double density = b->alpha[k] * b->value[k] * b->weight[k] * b->z[k] * b->z_bar[k];
        b->ratio[k] = b->chance[k] = density / (2 * PI * b->proposals.height[k]);
        improper |= (uint64_t)((int64_t)k < (int64_t)count) &
                    ~((uint64_t)(b->ratio[k] >= 0) & (uint64_t)(b->ratio[k] <= 1));
    }
    return improper == 0;
}

static mecs_status propose(mecs_shower *s, queue *q) {
    block *b = &s->block;
    proposals *p = &b->proposals;
    const size_t lanes = block_of(q->legs.count - q->head);
    uint32_t most_draws = 0;
    for (size_t i = 0; i < lanes; i++) {
        leg *l = &s->legs.at[b->index[i] = q->legs.at[q->head + i]];
        draws_load(&p->draws, i, &l->stream);
        most_draws = l->stream.draw > most_draws ? l->stream.draw : most_draws;
        p->hat[i] = l->hat;
        p->from[i] = l->t;
        p->enhancement[i] = l->enhancement;
    }
    if (most_draws > MOST_TRIALS)
        return FAIL(s->error, MECS_ERROR_LIMIT,
                    "a parton took more than the limit of %d trials: an overestimate is far above "
                    "its density",
                    MOST_TRIALS);
    q->head += lanes;
    if (2 * q->head >= q->legs.count) {
        q->legs.count -= q->head;
        memmove(q->legs.at, q->legs.at + q->head, q->legs.count * sizeof *q->legs.at);
        q->head = 0;
    }
    to_logarithms(lanes, p->from);
    TRY(mecs_draw_lanes(&s->is.random, lanes, &p->draws, s->error));
    mecs_propose(p, lanes);
    s->counts[MECS_COUNT_TRIALS] += lanes;
    b->count = p->count;
    for (size_t k = 0; k < b->count; k++) {
        b->leg[k] = &s->legs.at[b->index[p->lane[k]]];
        b->channel[k] = b->leg[k]->channels + p->channel[k];
    }
    return MECS_OK;
}

/* Real parton densities are too rough for any bound to be certain, so with an incoming parton an
 * exceeded overestimate is always repaired by a weight. */
static mecs_status repair(mecs_shower *s, evolution way) {
    block *b = &s->block;
    for (size_t k = 0; k < b->count; k++) {
        if (is_probability(b->ratio[k]))
            continue;
        const subsystem *system = system_of(s, b->leg[k]);
        const bool rough =
            b->ratio[k] > 0 && (way == SPACELIKE || (b->corrected[k] && system->incoming > 0));
        bool accepted = false;
        TRY(veto(b->ratio[k], b->proposals.u[k], rough ? MECS_VETO_WEIGHTED : s->model->is.veto,
                 b->corrected[k] ? "the matrix element" : "a kernel",
                 &(mecs_emission){.t = b->t[k], .z = b->z[k]}, &accepted,
                 &s->weights[system->slot * s->weight_count], &s->counts[MECS_COUNT_REWEIGHTED],
                 s->error));
        b->chance[k] = veto_chance(b->ratio[k]);
    }
    return MECS_OK;
}

/* An accepted u is uniform below its chance, and serves again for the side and the azimuth. */
INLINE choice choice_of(const block *b, size_t k) {
    const double twice = 2 * b->proposals.u[k] / b->chance[k];
    const int side = (int)smaller(twice, 1.5);
    return (choice){b->channel[k],   b->t[k],        b->z[k],     b->z_bar[k],
                    b->hardness2[k], b->offshell[k], b->extra[k], {b->y[0][k], b->y[1][k]},
                    twice - side,    (uint8_t)side};
}

static mecs_status ask_host(mecs_shower *s, const rule *r) {
    block *b = &s->block;
    mecs_branching asked[BLOCK];
    int32_t vetoed[BLOCK] = {0};
    size_t trial[BLOCK], count = 0;
    for (size_t k = 0; k < b->count; k++)
        if (b->proposals.u[k] < b->chance[k]) {
            const choice c = choice_of(b, k);
            asked[count] = mecs_describe_branching(s, b->leg[k], &c, r->kind);
            trial[count++] = k;
        }
    if (count > 0)
        TRY(callback_status(s->is.veto(s->is.user, count, asked, vetoed), "veto", s->error));
    for (size_t i = 0; i < count; i++)
        if (vetoed[i] != 0)
            b->chance[trial[i]] = 0;
    return MECS_OK;
}

/* After a veto, a leg goes on downward from the trial. */
static mecs_status advance(mecs_shower *s, const rule *r, evolution way) {
    const block *b = &s->block;
    for (size_t k = 0; k < b->count; k++) {
        leg *l = b->leg[k];
        l->t = b->t[k];
        if (b->proposals.u[k] < b->chance[k]) {
            choice c = choice_of(b, k);
            s->counts[MECS_COUNT_SOFT_KEPT] += b->corrected[k] & (r->kind != MECS_HARD);
            TRY(r->accept(s, l, &c));
        } else {
            enqueue(s, way, l);
        }
    }
    return MECS_OK;
}

mecs_status mecs_evolve(mecs_shower *s, const rule *r, evolution way) {
    block *b = &s->block;
    while (s->queues[way].legs.count > 0) {
        TRY(make_room(s, block_of(s->queues[way].legs.count)));
        TRY(propose(s, &s->queues[way]));
        if (b->count == 0)
            continue;
        to_variables(b);
        r->weigh(s, b);
        TRY(mecs_trial_densities(s, r, way, NULL, b->alpha, b->value));
        TRY(mecs_correct_trials(s, r));
        if (!to_ratios(b))
            TRY(repair(s, way));
        if (s->weight_count > 1)
            TRY(mecs_vary_weights(s, r, way));
        if (s->is.veto != NULL)
            TRY(ask_host(s, r));
        TRY(advance(s, r, way));
    }
    return MECS_OK;
}
