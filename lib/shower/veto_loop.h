/* The one veto loop, which every ordering and the hard correction run. */
#ifndef SHOWER_VETO_LOOP_H
#define SHOWER_VETO_LOOP_H

#include "shower/hook.h"

typedef struct veto_loop {
    const context *run;
    matching *matching;
    mecs_veto_fn host_veto; /* may be NULL */
    void *host_user;
    trials trials;
    kernel_calls calls;
} veto_loop;

/* Evolves the legs of one queue, and those that they add to it, until none is left. */
mecs_status mecs_evolve(veto_loop *loop, leg_pool *pool, direction way, const evolution *e,
                        void *self);

/* The two halves of one of its rounds, for an ordering that lets trials wait between them. The
 * first fills the loop's `trials` for the legs at the head of a queue. A leg with none has
 * finished. */
mecs_status mecs_propose_trials(veto_loop *loop, const leg_pool *pool, queue *q);
mecs_status mecs_decide_trials(veto_loop *loop, leg_pool *pool, direction way, const evolution *e,
                               void *self);

#endif
