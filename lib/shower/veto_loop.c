/* The veto algorithm (Seymour, hep-ph/9410414, appendix A.1) for a batch. Each round proposes,
 * weighs and decides one trial for each leg of a block. The queue is first in, first out, and a
 * round acts in the order of its lanes. So the legs of one event meet in the same order whatever
 * else is in the batch. */
#include "shower/veto_loop.h"

#include "shower/history.h"

VECTORISED static void to_logarithms(size_t lanes, double *t) {
    for (size_t i = 0; i < whole_vectors(lanes); i++)
        t[i] = fast_log(t[i]);
}

VECTORISED static void to_variables(trials *t) {
    const size_t count = whole_vectors(t->count);
    for (size_t k = 0; k < count; k++) {
        t->t[k] = fast_exp(t->proposals.s[k]);
        from_logit(t->proposals.y[k], &t->z[k], &t->z_bar[k]);
        t->y[0][k] = t->y[1][k] = 0;
    }
}

INLINE void set_chance(trials *t, size_t k, double chance) {
    const double turn = 2 * t->proposals.u[k] / chance;
    t->chance[k] = chance;
    t->turn[k] = turn;
    t->azimuth[k] = turn - (turn >= 1 ? 1 : 0);
}

/* f / g, with dz = z (1 - z) dy. Returns whether every ratio is a probability. That is gathered in
 * integers, so that the loop vectorises. */
VECTORISED static bool to_ratios(trials *t) {
    const size_t count = t->count, padded = whole_vectors(count);
    uint64_t improper = 0;
    for (size_t k = 0; k < padded; k++) {
        const double density = t->alpha[k] * t->value[k] * t->weight[k] * t->z[k] * t->z_bar[k];
        t->ratio[k] = density / (2 * PI * t->proposals.height[k]);
        set_chance(t, k, t->ratio[k]);
        improper |= (uint64_t)((int64_t)k < (int64_t)count) &
                    ~((uint64_t)(t->ratio[k] >= 0) & (uint64_t)(t->ratio[k] <= 1));
    }
    return improper == 0;
}

static void drop_from_queue(queue *q, size_t count) {
    q->head += count;
    if (2 * q->head >= q->legs.count) {
        q->legs.count -= q->head;
        memmove(q->legs.at, q->legs.at + q->head, q->legs.count * sizeof *q->legs.at);
        q->head = 0;
    }
}

mecs_status mecs_propose_trials(veto_loop *loop, const leg_pool *pool, queue *q) {
    const context *run = loop->run;
    trials *t = &loop->trials;
    proposals *p = &t->proposals;
    const size_t lanes = block_of(q->legs.count - q->head);
    leg *in_lane[BLOCK];
    uint32_t most_draws = 0;
    for (size_t i = 0; i < lanes; i++) {
        leg *l = in_lane[i] = leg_at(pool, q->legs.at[q->head + i]);
        draws_load(&p->draws, i, &l->stream);
        most_draws = l->stream.draw > most_draws ? l->stream.draw : most_draws;
        p->hat[i] = l->hat;
        __builtin_prefetch(l->hat);
        p->from[i] = l->t;
        p->enhancement[i] = l->enhancement;
    }
    if (most_draws > MOST_TRIALS)
        return FAIL(run->error, MECS_ERROR_LIMIT,
                    "a parton took more than the limit of %d trials: an overestimate is far above "
                    "its density",
                    MOST_TRIALS);
    drop_from_queue(q, lanes);
    TRY(mecs_draw_lanes(&run->random, lanes, &p->draws, run->error));
    to_logarithms(lanes, p->from); /* second, so that it runs while those numbers are stored */
    mecs_propose(p, lanes);
    run->counts[MECS_COUNT_TRIALS] += lanes;
    t->count = p->count;
    for (size_t k = 0; k < t->count; k++) {
        t->leg[k] = in_lane[p->lane[k]];
        t->channel[k] = t->leg[k]->channels + p->channel[k];
    }
    return MECS_OK;
}

/* The hard correction has no kernel: its whole value comes from the matrix element. */
static mecs_status densities(veto_loop *loop, const evolution *e, direction way,
                             const variation *varied, double *alpha, double *value) {
    TRY(mecs_trial_couplings(loop->run, &loop->trials, way, varied, &loop->calls, alpha));
    if (e->kind != MECS_HARD)
        return mecs_trial_kernels(loop->run, &loop->trials, varied, &loop->calls, alpha, value);
    memset(value, 0, loop->trials.count * sizeof *value);
    return mecs_own_couplings(loop->run, &loop->trials, &loop->calls, alpha);
}

/* Real parton densities are too rough for any bound to be certain, so with an incoming parton an
 * exceeded overestimate is always repaired by a weight. */
static mecs_status repair(const context *run, trials *t, direction way) {
    for (size_t k = 0; k < t->count; k++) {
        if (is_probability(t->ratio[k]))
            continue;
        const radiating_system *system = t->leg[k]->system;
        const bool rough = t->ratio[k] > 0 &&
                           (way == SPACELIKE || (t->corrected[k] && system->state->incoming > 0));
        bool accepted = false;
        TRY(veto(t->ratio[k], t->proposals.u[k], rough ? MECS_VETO_WEIGHTED : run->model->is.veto,
                 t->corrected[k] ? "the matrix element" : "a kernel",
                 &(mecs_emission){.t = t->t[k], .z = t->z[k]}, &accepted, system->event->weights,
                 &run->counts[MECS_COUNT_REWEIGHTED], run->error));
        set_chance(t, k, veto_chance(t->ratio[k]));
    }
    return MECS_OK;
}

/* A variation with the ratio r, for a trial decided with the chance p, has the weight r / p or
 * (1 - r) / (1 - p). A corrected trial uses no kernel, so only the coupling varies it. */
static mecs_status vary_weights(veto_loop *loop, const evolution *e, direction way) {
    const mecs_model *model = loop->run->model;
    const trials *t = &loop->trials;
    for (size_t v = 0; v < model->is.variation_count; v++) {
        double alpha[BLOCK], value[BLOCK];
        TRY(densities(loop, e, way, &model->variations[v], alpha, value));
        for (size_t k = 0; k < t->count; k++) {
            if (t->ratio[k] == 0)
                continue;
            const double ratio = t->ratio[k] * alpha[k] / t->alpha[k] *
                                 (t->corrected[k] ? 1 : value[k] / t->value[k]);
            TRY(mecs_allow_weight(ratio, MECS_VETO_WEIGHTED, "a variation", t->t[k], t->z[k],
                                  loop->run->error));
            t->leg[k]->system->event->weights[1 + v] *=
                veto_weight(ratio, t->chance[k], is_accepted(t, k));
        }
    }
    return MECS_OK;
}

static mecs_status ask_host(veto_loop *loop, mecs_branching_kind kind) {
    trials *t = &loop->trials;
    mecs_branching asked[BLOCK];
    int32_t vetoed[BLOCK] = {0};
    size_t trial[BLOCK], count = 0;
    for (size_t k = 0; k < t->count; k++)
        if (is_accepted(t, k)) {
            const branching b = branching_of(t, k);
            asked[count] = mecs_describe_branching(t->leg[k], &b, kind);
            trial[count++] = k;
        }
    if (count > 0)
        TRY(callback_status(loop->host_veto(loop->host_user, count, asked, vetoed), "veto",
                            loop->run->error));
    for (size_t i = 0; i < count; i++)
        if (vetoed[i] != 0)
            t->chance[trial[i]] = 0;
    return MECS_OK;
}

mecs_status mecs_decide_trials(veto_loop *loop, leg_pool *pool, direction way, const evolution *e,
                               void *self) {
    const context *run = loop->run;
    trials *t = &loop->trials;
    to_variables(t);
    TRY(e->weigh(self, t));
    TRY(densities(loop, e, way, NULL, t->alpha, t->value));
    TRY(mecs_correct_trials(loop->matching, e->kind, t));
    if (!to_ratios(t))
        TRY(repair(run, t, way));
    if (run->model->is.variation_count > 0)
        TRY(vary_weights(loop, e, way));
    if (loop->host_veto != NULL)
        TRY(ask_host(loop, e->kind));
    TRY(e->advance != NULL ? e->advance(self, t) : advance_legs(t, pool, way, e->accept, self));
    run->counts[MECS_COUNT_SOFT_KEPT] += e->kind != MECS_HARD ? t->kept : 0;
    return MECS_OK;
}

mecs_status mecs_evolve(veto_loop *loop, leg_pool *pool, direction way, const evolution *e,
                        void *self) {
    queue *q = &pool->queues[way];
    while (q->legs.count > 0) {
        TRY(make_room(pool, loop->run, block_of(q->legs.count)));
        TRY(mecs_propose_trials(loop, pool, q));
        if (loop->trials.count > 0)
            TRY(mecs_decide_trials(loop, pool, way, e, self));
    }
    return MECS_OK;
}
