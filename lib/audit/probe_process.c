/* Probes a matrix element: against the shower's limits, its own bound, and the two regions. */
#include "audit/findings.h"
#include "matching/region.h"
#include "shower/handle.h"

enum {
    STEPS = 160,
    LIMIT_POINTS = 50
};
/* A limit is taken at `near_zero`, where what remains of other terms is far below the tolerance. */
static const double limit_tolerance = 1e-3, near_zero = 1e-7;
static const double rounding = 1e-9; /* between two formulas for one value */
/* An overlap or a hole counts where the density, per d ln t d logit z, is above this. */
static const double least_density = 1e-6;
/* The lattices reach down to e^-12 of the first kappa, and out to |logit z| = 5 + 7. */
static const double kappa_range = 12, linear_logit = 5, cubic_logit = 7;

/* The limits and the enhancement are those of the angular-ordered shower, whatever the model's. */
static const first_order_map *angular(void) {
    return mecs_find_ordering(MECS_ANGULAR)->first_order;
}

/* A row of points on one channel of one Born line. */
typedef struct row {
    audit *audit;
    const context *run;
    const match *match;
    const channel *channel;
    mecs_born born;
    born_line on;
    size_t count;
    double t[BLOCK], z[BLOCK], z_bar[BLOCK], y[2][BLOCK];
    plane_point at[BLOCK];
} row;

static void add_point(row *r, double t, double z, double z_bar, plane_point p) {
    if (!in_phase_space(&r->on, &p))
        return;
    const size_t i = r->count++;
    r->t[i] = t;
    r->z[i] = z;
    r->z_bar[i] = z_bar;
    r->at[i] = p;
    r->y[r->on.line][i] = p.own;
    r->y[1 - r->on.line][i] = p.other;
}

static mecs_status ask(const row *r, mecs_matrix_element_fn function, void *user, double *values) {
    const mecs_born *born[BLOCK];
    for (size_t i = 0; i < r->count; i++)
        born[i] = &r->born;
    if (r->count > 0)
        TRY(callback_status(
            function(user, &(mecs_points){r->count, born, {r->y[0], r->y[1]}, channel_of(&r->on)},
                     values),
            "audited", r->audit->error));
    for (size_t i = 0; i < r->count; i++)
        if (!isfinite(values[i]))
            return FAIL(r->audit->error, MECS_ERROR_CALLBACK,
                        "a callback of the process gave %g at y = (%g, %g)", values[i], r->y[0][i],
                        r->y[1][i]);
    return MECS_OK;
}

static void report(const row *r, size_t i, mecs_fault fault, double badness, double ratio,
                   const char *what) {
    mecs_report(r->audit, fault, badness, ratio, what, "y0, y1", r->y[0][i], r->y[1][i]);
}

/* ME / PS at the row's points, whose t is kappa. */
static mecs_status over_shower(const row *r, double *ratio) {
    const mecs_kernel *kernel = &r->run->model->kernels[r->channel->kernel];
    double pt2[BLOCK], mass_term[BLOCK], p[BLOCK];
    for (size_t i = 0; i < r->count; i++) {
        pt2[i] = r->t[i] * r->born.q2 * square(r->z_bar[i] * (is_incoming(&r->on) ? 1 : r->z[i]));
        mass_term[i] = r->on.rho / r->at[i].own;
    }
    mecs_splittings at = splittings_of(r->channel, r->count, r->z, r->z_bar, pt2);
    at.mass_term = mass_term;
    TRY(ask(r, r->match->process->value, r->match->process->user, ratio));
    if (r->count > 0)
        TRY(callback_status(kernel->value(kernel->user, &at, p), "kernel", r->audit->error));
    for (size_t i = 0; i < r->count; i++)
        ratio[i] *= r->at[i].jacobian / (r->channel->factor * p[i]);
    return MECS_OK;
}

static double lowest_z(const row *r) {
    return r->channel->twins && !is_incoming(&r->on) ? 0.5 : 0;
}

/* The limits are universal only without masses. */
static mecs_status probe_limit(row r, mecs_fault fault) {
    double ratio[BLOCK];
    r.born.mass2 = r.born.line_mass2[0] = r.born.line_mass2[1] = r.on.rho = r.on.other_rho = 0;
    r.count = 0;
    for (int i = 0; i < LIMIT_POINTS; i++) {
        const double place = (i + 0.5) / LIMIT_POINTS,
                     kappa = fault == MECS_FAULT_SOFT_LIMIT ? place : near_zero;
        const double z_bar =
            fault == MECS_FAULT_SOFT_LIMIT ? near_zero : place * (1 - lowest_z(&r));
        add_point(&r, kappa, 1 - z_bar, z_bar, angular()->point(&r.on, kappa, 1 - z_bar, z_bar));
    }
    TRY(over_shower(&r, ratio));
    for (size_t i = 0; i < r.count; i++)
        if (fabs(ratio[i] - 1) > limit_tolerance)
            report(&r, i, fault, fabs(ratio[i] - 1), ratio[i],
                   fault == MECS_FAULT_SOFT_LIMIT
                       ? "for a soft gluon, matrix element over shower is"
                       : "for a collinear parton, matrix element over shower is");
    return MECS_OK;
}

static double staggered_logit(size_t i, int step) {
    const double place = 2 * ((double)i + stagger(step)) / BLOCK - 1;
    return place * (linear_logit + cubic_logit * place * place);
}

static mecs_status probe_enhancement(row *r, int step) {
    const double kappa =
        angular()->start(&r->on) * exp(-kappa_range * square((double)step / STEPS));
    double ratio[BLOCK], z = 0, z_bar = 0;
    r->count = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        from_logit(staggered_logit(i, step), &z, &z_bar);
        if (z > lowest_z(r))
            add_point(r, kappa, z, z_bar, angular()->point(&r->on, kappa, z, z_bar));
    }
    TRY(over_shower(r, ratio));
    for (size_t i = 0; i < r->count; i++)
        r->audit->enhancement = larger(ratio[i], r->audit->enhancement);
    return MECS_OK;
}

/* Who fills each point. The hard correction reaches only where its hat is. */
static mecs_status find_regions(const row *r, const hat *h, double *shower, double *hard) {
    const mecs_model *model = r->run->model;
    const mecs_audit_config *is = &r->audit->is;
    memset(hard, 0, r->count * sizeof *hard);
    if (has_border(model) && model->is.border == MECS_BORDER_REGION)
        TRY(ask(r, model->is.region, model->is.region_user, hard));
    for (size_t i = 0; i < r->count; i++) {
        const bool beyond =
            has_border(model) && (model->is.border != MECS_BORDER_REGION || hard[i] != 0) &&
            mecs_border_conditions(model, &r->on, &r->at[i], r->born.q2, r->t[i] * r->born.q2) ==
                BEYOND_BORDER;
        shower[i] =
            !beyond && !in_dead_zone(first_order_of(model), &r->on, r->t[i], r->z[i], r->z_bar[i]);
        hard[i] = shower[i] == 0 && h != NULL &&
                  hat_height(h, 0, log(r->t[i]), log(r->z[i] / r->z_bar[i])) > 0;
    }
    if (is->shower_region != NULL)
        TRY(ask(r, is->shower_region, is->user, shower));
    return is->hard_region != NULL ? ask(r, is->hard_region, is->user, hard) : MECS_OK;
}

static mecs_status probe_plane(row *r, const hat *h, double top, int step) {
    const mecs_process *process = r->match->process;
    const double bottom = r->run->model->cutoff2 / r->born.q2,
                 t = bottom * pow(top / bottom, (step + 0.5) / STEPS);
    double value[BLOCK], bound[BLOCK], shower[BLOCK], hard[BLOCK], z = 0, z_bar = 0;
    r->count = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        from_logit(staggered_logit(i, step), &z, &z_bar);
        add_point(r, t, z, z_bar,
                  first_order_of(r->run->model)->hardness->point(&r->on, t, z, z_bar));
    }
    TRY(ask(r, process->value, process->user, value));
    TRY(ask(r, process->bound, process->user, bound));
    TRY(find_regions(r, h, shower, hard));
    for (size_t i = 0; i < r->count; i++) {
        const double density = fabs(value[i]) * r->at[i].jacobian * r->z[i] * r->z_bar[i];
        const double ratio = fabs(value[i]) / (r->born.enhancement * fabs(bound[i]));
        if (ratio > 1 + rounding)
            report(r, i, MECS_FAULT_EXCEEDED, ratio, ratio, "the matrix element over its bound is");
        if (density > least_density && shower[i] != 0 && hard[i] != 0)
            report(r, i, MECS_FAULT_OVERLAP, density, 2,
                   "the regions overlap: the number that hold the point is");
        if (density > least_density && shower[i] == 0 && hard[i] == 0)
            report(r, i, MECS_FAULT_HOLE, density, 0,
                   "the regions leave a hole: the number that hold the point is");
    }
    return MECS_OK;
}

static mecs_status probe_channel(row *r, cache *hats, double top) {
    const hat *h = NULL;
    TRY(probe_limit(*r, MECS_FAULT_COLLINEAR_LIMIT));
    if (!r->on.converts)
        TRY(probe_limit(*r, MECS_FAULT_SOFT_LIMIT));
    const bool is_open = top * r->born.q2 > r->run->model->cutoff2;
    if (is_open && r->run->model->is.hard != MECS_HARD_NONE)
        TRY(find_hard_hat(r->run, hats, r->match, r->on.line, r->channel, top, &h));
    for (int step = 0; step < STEPS; step++) {
        TRY(probe_enhancement(r, step));
        if (is_open)
            TRY(probe_plane(r, h, top, step));
    }
    return MECS_OK;
}

static mecs_status probe_system(audit *a, matching *m, const radiating_system *system) {
    const match *of = match_of(system);
    for (int line = 0; line < 2; line++) {
        const direction way = direction_of_parton(system, line);
        const channel *first = of->species[line]->channels[way];
        for (const channel *c = first; c < first + of->species[line]->count[way]; c++)
            if (c->role != NO_ROLE)
                TRY(probe_channel(&(row){.audit = a,
                                         .run = m->run,
                                         .match = of,
                                         .channel = c,
                                         .born = of->born,
                                         .on = born_line_of(of, line, c)},
                                  &m->hats, hardest_possible(m->run->model, system->state)));
    }
    return MECS_OK;
}

mecs_status mecs_probe_process(audit *a, mecs_shower *s) {
    matching *m = s->loop.matching;
    const system_list *open = &s->batch.open;
    TRY(mecs_split_events(&s->hard, &s->run.allocator, 1, &a->is.event, a->error));
    TRY(mecs_open_batch(&s->batch, &s->run, &s->hard, 0));
    TRY(mecs_recognise_systems(m, open));
    REQUIRE(m->matches.count > 0, a->error, "no process of the model recognises the event");
    for (size_t i = 0; i < open->count; i++)
        if (open->at[i]->born != NULL)
            TRY(probe_system(a, m, open->at[i]));
    return MECS_OK;
}
