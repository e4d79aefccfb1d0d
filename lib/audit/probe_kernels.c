/* Probes a model's kernels: their sign, their symmetry, and the hats that are built from them. */
#include "audit/findings.h"
#include "qcd/coupling.h"
#include "shower/model/kinematics.h"
#include "shower/ordering.h"

#include <stdlib.h>

enum {
    STEPS = 200
};
/* The probe reaches (10 TeV)^2, and at least this many times the squared cutoff. */
static const double highest_t = 1e8, least_range = 1e4;
/* Masses are tried up to this share of where p_T vanishes. */
static const double near_edge = 0.999;

/* One channel at one t. */
typedef struct row {
    audit *audit;
    const mecs_model *model;
    const channel *channel;
    double t, z[BLOCK], z_bar[BLOCK], pt2[BLOCK];
    double mass_term[BLOCK]; /* the largest that can come */
    double factor[BLOCK];    /* from P to the density over its hat; 0 where nothing can branch */
} row;

static mecs_status ask(const row *r, const mecs_splittings *at, double *p) {
    const mecs_kernel *kernel = &r->model->kernels[r->channel->kernel];
    return callback_status(kernel->value(kernel->user, at, p), "kernel", r->audit->error);
}

static void report(const row *r, mecs_fault fault, double badness, double ratio, const char *what,
                   double z) {
    const mecs_kernel *k = &r->model->kernels[r->channel->kernel];
    mecs_error text;
    if (badness <= r->audit->badness[fault])
        return;
    mecs_describe(&text, MECS_OK, "the kernel %d -> %d %d %s", k->parent, k->daughters[0],
                  k->daughters[1], what);
    mecs_report(r->audit, fault, badness, ratio, text.message, "t, z", r->t, z);
}

static mecs_status probe_values(const row *r, const mecs_splittings *at) {
    double p[BLOCK];
    TRY(ask(r, at, p));
    for (size_t i = 0; i < BLOCK; i++) {
        const double ratio = p[i] * r->factor[i];
        if (p[i] == 0 || r->factor[i] == 0)
            continue;
        if (!(fabs(ratio) <= 1))
            report(r, MECS_FAULT_EXCEEDED, isnan(ratio) ? HUGE_VAL : fabs(ratio), fabs(ratio),
                   "needs `headroom`: over its overestimate it is", at->z[i]);
        if (ratio < 0 && r->model->is.veto != MECS_VETO_WEIGHTED)
            report(r, MECS_FAULT_NEGATIVE, -ratio,
                   p[i] * r->model->kernels[r->channel->kernel].factor,
                   "has a negative density: factor times P is", at->z[i]);
    }
    return MECS_OK;
}

/* A kernel is linear in its mass terms, so it is tried at their extremes. */
static mecs_status probe_masses(const row *r) {
    const mecs_splittings massless = splittings_of(r->channel, BLOCK, r->z, r->z_bar, r->pt2);
    mecs_splittings heavy = massless, emits_heavy = massless;
    double emitted_term[BLOCK];
    for (size_t i = 0; i < BLOCK; i++)
        emitted_term[i] = near_edge * r->z_bar[i];
    heavy.mass_term = r->mass_term;
    emits_heavy.emitted_mass_term = emitted_term;
    TRY(probe_values(r, &massless));
    TRY(probe_values(r, &heavy));
    return emitted_mass2(r->channel) > 0 ? probe_values(r, &emits_heavy) : MECS_OK;
}

static mecs_status probe_symmetry(const row *r) {
    const mecs_splittings at = splittings_of(r->channel, BLOCK, r->z, r->z_bar, r->pt2),
                          mirrored = splittings_of(r->channel, BLOCK, r->z_bar, r->z, r->pt2);
    double p[BLOCK], other[BLOCK];
    TRY(ask(r, &at, p));
    TRY(ask(r, &mirrored, other));
    for (size_t i = 0; i < BLOCK; i++) {
        const double off = fabs(p[i] - other[i]) / (fabs(p[i]) + fabs(other[i]));
        if (r->factor[i] != 0 && off > TOLERANCE / 2)
            report(r, MECS_FAULT_ASYMMETRIC, off, p[i] / other[i],
                   "has like daughters, but P(z) over P(1 - z) is", r->z[i]);
    }
    return MECS_OK;
}

static bool can_be_heavy(const species *of) {
    return of->id == 0 || !(abs(of->id) < CHARM || of->id == GLUON || of->id == PHOTON);
}

static mecs_status probe_row(row *r, const leg_class *of, const hat *h, uint32_t index, int step) {
    const evolution *e = r->model->ordering->evolutions[TIMELIKE];
    const channel *c = r->channel;
    double window[2], y[BLOCK], mu2[BLOCK], alpha[BLOCK], scale_factor = 1;
    const mecs_coupling *coupling = coupling_of(r->model, c, TIMELIKE, &scale_factor);
    trial_bounds o[BLOCK];
    r->t = of->t[0] * pow(of->t[1] / of->t[0], (step + 0.5) / STEPS);
    e->range(r->model, of, (double[2]){r->t, r->t}, window);
    window[0] = c->twins && e->harder_twin_leads ? 0 : window[0];
    for (size_t i = 0; i < BLOCK; i++) {
        y[i] = window[0] + (window[1] - window[0]) * ((double)i + stagger(step)) / BLOCK;
        from_logit(y[i], &r->z[i], &r->z_bar[i]);
    }
    e->bound(r->model, of, c, &(points_at_t){r->t, BLOCK, r->z, r->z_bar}, o);
    for (size_t i = 0; i < BLOCK; i++)
        mu2[i] = coupling_scale2(r->model, scale_factor, o[i].scale2);
    TRY(mecs_coupling_lanes(coupling, BLOCK, mu2, alpha, r->audit->error));
    for (size_t i = 0; i < BLOCK; i++) {
        const double both = r->z[i] * r->z_bar[i];
        const double edge = !c->keeps                   ? both
                            : can_be_heavy(of->species) ? r->z[i] / r->z_bar[i]
                                                        : 0;
        r->pt2[i] = larger(o[i].scale2, c->cutoff2);
        r->mass_term[i] = smaller(o[i].mass_term, near_edge * edge);
        r->factor[i] = !o[i].open || alpha[i] == 0
                           ? 0
                           : alpha[i] * c->factor * o[i].weight * both /
                                 (2 * PI * mecs_hat_height(h, index, log(r->t), y[i]));
    }
    TRY(probe_masses(r));
    return c->twins ? probe_symmetry(r) : MECS_OK;
}

static mecs_status probe_species(audit *a, const context *run, const species *of) {
    const mecs_model *model = run->model;
    const double top = larger(highest_t, least_range * of->cutoff2);
    const leg_class class = {.species = of, .t = {16 * of->cutoff2, top}, .reach = 4 * top};
    const hat *h = NULL;
    TRY(mecs_build_hat(run, model->ordering->evolutions[TIMELIKE], &class,
                       hat_key(AUDIT_HAT, of->index), &h));
    for (uint32_t c = 0; c < of->count[TIMELIKE]; c++) {
        row r = {.audit = a, .model = model, .channel = &of->channels[TIMELIKE][c]};
        for (int step = 0; step < STEPS; step++)
            TRY(probe_row(&r, &class, h, c, step));
    }
    return MECS_OK;
}

static void find_duplicates(audit *a, const species *of) {
    const channel *first = of->channels[TIMELIKE];
    for (const channel *c = first; c < first + of->count[TIMELIKE]; c++)
        for (const channel *earlier = first; earlier < c; earlier++) {
            if (!are_same_pair(c->id, earlier->id) || c->mass2[1] != earlier->mass2[1])
                continue;
            const mecs_kernel *k = &a->is.model->kernels[c->kernel];
            mecs_error text;
            mecs_describe(&text, MECS_OK,
                          "the kernel %d -> %d %d adds to another for the same branching: %s",
                          k->parent, k->daughters[0], k->daughters[1],
                          earlier->kernel < a->is.model->built_in_kernels
                              ? "set `replaces` to take the place of the built-in one"
                              : "a kernel serves the antiparticle too");
            mecs_report_text(a, MECS_FAULT_DUPLICATE, &text);
        }
}

mecs_status mecs_probe_kernels(audit *a, const context *run) {
    const species *all = run->model->species.at;
    for (size_t i = 0; i < run->model->species.count; i++) {
        find_duplicates(a, &all[i]);
        if (all[i].like == i && all[i].count[TIMELIKE] > 0)
            TRY(probe_species(a, run, &all[i]));
    }
    return MECS_OK;
}
