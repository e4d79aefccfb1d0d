/* The trials of one round of the veto loop, as columns. Each leg has at most one. */
#ifndef SHOWER_TRIALS_H
#define SHOWER_TRIALS_H

#include "shower/leg.h"
#include "veto/veto.h"

/* The density of a trial is alpha / 2 pi * value * weight, per d ln t dz. */
typedef struct trials {
    proposals proposals; /* its `s` is ln t */
    size_t count;
    leg *leg[BLOCK];
    const channel *channel[BLOCK];
    double t[BLOCK], z[BLOCK], z_bar[BLOCK];

    /* Set by the evolution. */
    double scale2[BLOCK]; /* the p_T^2 for the coupling */
    double hardness2[BLOCK];
    double pt2[BLOCK], mass_term[BLOCK]; /* for the kernel */
    double offshell[BLOCK];
    double weight[BLOCK];          /* 0 outside phase space */
    double x[BLOCK], logit[BLOCK]; /* of a spacelike leg, before the trial */

    double alpha[BLOCK], value[BLOCK]; /* the coupling and the kernel */

    /* Set by the matching, which also replaces `value` and `weight` where it corrects. */
    double y[2][BLOCK];
    bool corrected[BLOCK];

    double ratio[BLOCK];  /* the density over its overestimate */
    double chance[BLOCK]; /* of acceptance */
    /* An accepted u is uniform below its chance, and serves again: twice u / chance has a whole
     * part, which is the side, and a rest, which is the azimuth. */
    double turn[BLOCK], azimuth[BLOCK];
    size_t kept; /* how many were corrected and accepted */
} trials;

/* A trial that has been proposed, and not yet weighed. */
typedef struct waiting_trial {
    const channel *channel;
    double s, y, height, u;
} waiting_trial;

INLINE waiting_trial set_aside(const trials *t, size_t k) {
    const proposals *p = &t->proposals;
    return (waiting_trial){t->channel[k], p->s[k], p->y[k], p->height[k], p->u[k]};
}

INLINE void take_up(trials *t, leg *l, const waiting_trial *w) {
    const size_t k = t->count++;
    t->leg[k] = l;
    t->channel[k] = w->channel;
    t->proposals.s[k] = w->s;
    t->proposals.y[k] = w->y;
    t->proposals.height[k] = w->height;
    t->proposals.u[k] = w->u;
}

INLINE bool is_accepted(const trials *t, size_t k) {
    return t->proposals.u[k] < t->chance[k];
}

INLINE branching branching_of(const trials *t, size_t k) {
    return (branching){.channel = t->channel[k],
                       .t = t->t[k],
                       .z = t->z[k],
                       .z_bar = t->z_bar[k],
                       .hardness2 = t->hardness2[k],
                       .offshell = t->offshell[k],
                       .y = {t->y[0][k], t->y[1][k]},
                       .azimuth = t->azimuth[k],
                       .side = t->turn[k] >= 1,
                       .line = t->leg[k]->line};
}

/* The trials that one call of a kernel is for, and its arguments. */
typedef struct kernel_list {
    size_t count;
    double z[BLOCK], z_bar[BLOCK], pt2[BLOCK], mass_term[BLOCK];
    uint8_t trial[BLOCK];
} kernel_list;

typedef struct kernel_calls {
    /* By kernel, and by whether its z is the trials' 1 - z. One more takes those that are closed.
     */
    kernel_list *lists;
    double emitted_term[BLOCK], value[BLOCK], mu2[BLOCK];
} kernel_calls;

INLINE size_t kernel_lists(const mecs_model *model) {
    return 2 * model->kernel_count + 1;
}

/* Sets the strong coupling of each trial, for the model or for a variation of it. */
mecs_status mecs_trial_couplings(const context *run, const trials *t, direction way,
                                 const variation *varied, kernel_calls *scratch, double *alpha);

/* Replaces alpha where a kernel has its own coupling, for trials that use no kernel. */
mecs_status mecs_own_couplings(const context *run, const trials *t, kernel_calls *scratch,
                               double *alpha);

/* Sets the kernel of each trial likewise, and replaces alpha where a kernel has its own. */
mecs_status mecs_trial_kernels(const context *run, const trials *t, const variation *varied,
                               kernel_calls *scratch, double *alpha, double *value);

#endif
