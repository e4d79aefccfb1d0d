/* Probes a matrix element: against the shower's limits, its overestimates, and the two regions. */
#include "audit/probe_process.h"

#include "matching/region.h"
#include "qcd/coupling.h"

enum {
    STEPS = 160,
    LIMIT_POINTS = 50
};
/* A limit is taken at `near_zero`, where what remains of other terms is far below the tolerance. */
static const double near_zero = 1e-7;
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

/* `width` values for each point. */
static mecs_status ask_for(const row *r, mecs_matrix_element_fn function, void *user, size_t width,
                           double *values) {
    const mecs_born *born[BLOCK];
    for (size_t i = 0; i < r->count; i++)
        born[i] = &r->born;
    if (r->count > 0)
        TRY(callback_status(
            function(user, &(mecs_points){r->count, born, {r->y[0], r->y[1]}, channel_of(&r->on)},
                     values),
            "audited", r->audit->error));
    for (size_t i = 0; i < r->count * width; i++)
        if (!isfinite(values[i]))
            return FAIL(r->audit->error, MECS_ERROR_CALLBACK,
                        "a callback of the process gave %g at y = (%g, %g)", values[i],
                        r->y[0][i / width], r->y[1][i / width]);
    return MECS_OK;
}

static mecs_status ask(const row *r, mecs_matrix_element_fn function, void *user, double *values) {
    return ask_for(r, function, user, 1, values);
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

/* ME over the eikonal with masses, which the shower has only for a collinear gluon. Without its
 * colour factor that is 2 (y0 y1 (1 - rho0 - rho1) - rho0 y1^2 - rho1 y0^2) / (y0 y1)^2 /
 * sqrt(lambda). A coloured source takes the other line's place, with y0 + y1 and rho = 1. The
 * colour factor is (1 - z) P / 2 of the massless kernel. */
static mecs_status over_eikonal(row r, double *ratio) {
    const born_line on = r.on;
    r.on.rho = 0;
    TRY(over_shower(&r, ratio));
    for (size_t i = 0; i < r.count; i++) {
        const plane_point *p = &r.at[i];
        const double other = on.alone ? p->own + p->other : p->other;
        const double gram = p->own * other * (1 + (on.alone ? on.rho : -on.rho) - on.other_rho) -
                            on.rho * square(other) - (on.alone ? 1 : on.other_rho) * square(p->own);
        ratio[i] *=
            square(p->own * other) * parent_momentum(&on, 0) / (gram * p->jacobian * r.z_bar[i]);
    }
    return MECS_OK;
}

static double lowest_z(const row *r) {
    return r->channel->twins && !is_incoming(&r->on) ? 0.5 : 0;
}

/* A soft limit is probed from the dead cone's edge, kappa = rho, to the end of the shower's region.
 */
static mecs_status probe_limit(row r, mecs_fault fault) {
    const bool soft = fault == MECS_FAULT_SOFT_LIMIT;
    double ratio[BLOCK];
    r.count = 0;
    for (int i = 0; i < LIMIT_POINTS; i++) {
        const double place = (i + 0.5) / LIMIT_POINTS,
                     kappa =
                         soft ? r.on.rho + place * (angular()->start(&r.on) - r.on.rho) : near_zero;
        const double z_bar = soft ? near_zero : place * (1 - lowest_z(&r));
        add_point(&r, kappa, 1 - z_bar, z_bar, angular()->point(&r.on, kappa, 1 - z_bar, z_bar));
    }
    TRY(r.born.mass2 > 0 || (soft && r.on.alone) ? over_eikonal(r, ratio) : over_shower(&r, ratio));
    for (size_t i = 0; i < r.count; i++)
        if (fabs(ratio[i] - 1) > TOLERANCE)
            report(
                &r, i, fault, fabs(ratio[i] - 1), ratio[i],
                soft && r.born.mass2 > 0
                    ? "for a soft gluon, matrix element over the eikonal with the event's masses is"
                : soft ? "for a soft gluon, matrix element over shower is"
                       : "for a collinear parton, matrix element over shower is");
    return MECS_OK;
}

/* Whether the matrix element changes with the masses that it is told, or has its own written in. */
static mecs_status reads_masses(row heavy, row light, bool *reads) {
    const double kappa = (heavy.on.rho + angular()->start(&heavy.on)) / 2, z_bar = 1e-3;
    const plane_point p = angular()->point(&heavy.on, kappa, 1 - z_bar, z_bar);
    const mecs_process *process = heavy.match->process;
    double values[2] = {0, 0};
    heavy.count = light.count = 0;
    add_point(&heavy, kappa, 1 - z_bar, z_bar, p);
    add_point(&light, kappa, 1 - z_bar, z_bar, p);
    TRY(ask(&heavy, process->value, process->user, &values[0]));
    TRY(ask(&light, process->value, process->user, &values[1]));
    *reads = values[0] != values[1];
    return MECS_OK;
}

/* The soft limit holds at any masses, and matters if one is above the cutoff. The collinear limit
 * holds only without them. */
static mecs_status probe_limits(const row *r) {
    const bool is_heavy = larger(r->on.rho, r->on.other_rho) * r->born.q2 > r->channel->cutoff2;
    row light = *r;
    light.born.mass2 = light.born.line_mass2[0] = light.born.line_mass2[1] = 0;
    light.on = with_masses(light.on, &light.born);
    bool has_massless_form = true;
    if (is_heavy)
        TRY(reads_masses(*r, light, &has_massless_form));
    if (has_massless_form)
        TRY(probe_limit(light, MECS_FAULT_COLLINEAR_LIMIT));
    return r->on.converts ? MECS_OK : probe_limit(is_heavy ? *r : light, MECS_FAULT_SOFT_LIMIT);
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

/* `ratio` lacks the factors that both corrections share. */
static void report_excess(const row *r, size_t i, double ratio) {
    ratio = fabs(ratio) * r->at[i].jacobian * r->at[i].share / r->born.enhancement;
    if (ratio > 1 + ROUNDING)
        report(r, i, MECS_FAULT_EXCEEDED, ratio, ratio,
               "the matrix element needs a smooth `bound`: over its overestimate it is");
}

/* In the model's own ordering. With an incoming parton an excess stops no run, so it is for decays.
 */
static mecs_status probe_soft_hat(row *r, int step) {
    const mecs_model *model = r->run->model;
    const evolution *e = model->ordering->evolutions[TIMELIKE];
    const mecs_kernel *kernel = &model->kernels[r->channel->kernel];
    const double t =
        first_order_of(model)->start(&r->on) * exp(-kappa_range * square((step + 0.5) / STEPS));
    double value[BLOCK], pt2[BLOCK], p[BLOCK], z = 0, z_bar = 0;
    trial_bounds bounds[BLOCK];
    r->count = 0;
    for (size_t i = 0; i < BLOCK; i++) {
        from_logit(staggered_logit(i, step), &z, &z_bar);
        pt2[r->count] = larger(t * r->born.q2 * square(z_bar), r->channel->cutoff2);
        if (!e->harder_twin_leads || z > lowest_z(r))
            add_point(r, t, z, z_bar, first_order_of(model)->point(&r->on, t, z, z_bar));
    }
    if (r->count == 0)
        return MECS_OK;
    const mecs_splittings at = splittings_of(r->channel, r->count, r->z, r->z_bar, pt2);
    TRY(callback_status(kernel->value(kernel->user, &at, p), "kernel", r->audit->error));
    TRY(ask(r, r->match->process->value, r->match->process->user, value));
    e->bound(model, &(leg_class){.species = r->match->species[r->on.line], .reach = 1}, r->channel,
             &(points_at_t){t, r->count, r->z, r->z_bar}, bounds);
    const double room = r->match->class->enhancement[r->on.line] * model->is.headroom *
                        (1 + TOLERANCE); /* a hat has more margin */
    for (size_t i = 0; i < r->count; i++)
        report_excess(r, i, value[i] / (room * r->channel->factor * p[i] * bounds[i].weight));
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
                  mecs_hat_height(h, 0, log(r->t[i]), log(r->z[i] / r->z_bar[i])) > 0;
    }
    if (is->shower_region != NULL)
        TRY(ask(r, is->shower_region, is->user, shower));
    return is->hard_region != NULL ? ask(r, is->hard_region, is->user, hard) : MECS_OK;
}

static mecs_status probe_hard_hat(const row *r, const hat *h, const double *value,
                                  const double *shower) {
    double mu2[BLOCK] = {0}, alpha[BLOCK], factor = 1;
    const mecs_coupling *coupling = coupling_of(r->run->model, r->channel, TIMELIKE, &factor);
    if (r->count == 0)
        return MECS_OK;
    mu2[0] = coupling_scale2(r->run->model, factor, r->t[0] * r->born.q2);
    TRY(mecs_coupling_lanes(coupling, 1, mu2, alpha, r->audit->error));
    for (size_t i = 0; i < r->count; i++) {
        const double height = mecs_hat_height(h, 0, log(r->t[i]), log(r->z[i] / r->z_bar[i]));
        if (shower[i] == 0 && height > 0)
            report_excess(r, i, alpha[0] * value[i] * r->z[i] * r->z_bar[i] / (2 * PI * height));
    }
    return MECS_OK;
}

/* The least of 1 + a cos(phi) + b cos(2 phi). */
static double least_of_azimuth(double a, double b) {
    return 4 * b > fabs(a) ? 1 - b - a * a / (8 * b) : 1 - fabs(a) + b;
}

static mecs_status probe_angles(const row *r) {
    double angles[2 * BLOCK];
    TRY(ask_for(r, r->match->process->angles, r->match->process->user, 2, angles));
    for (size_t i = 0; i < r->count; i++) {
        const double a = angles[2 * i], b = angles[2 * i + 1];
        const double least = r->on.topology == MECS_SCATTERING
                                 ? least_of_azimuth(a, b)
                                 : smaller(a, b) / (fabs(a) + fabs(b));
        if (least < -ROUNDING)
            report(r, i, MECS_FAULT_NEGATIVE, -least, least, "`angles` gives the chance");
    }
    return MECS_OK;
}

static mecs_status probe_plane(row *r, const hat *h, double top, int step) {
    const mecs_process *process = r->match->process;
    const double bottom = r->channel->cutoff2 / r->born.q2,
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
    if (h != NULL && r->on.topology == MECS_DECAY && r->audit->is.shower_region == NULL)
        TRY(probe_hard_hat(r, h, value, shower));
    if (process->angles != NULL)
        TRY(probe_angles(r));
    for (size_t i = 0; i < r->count; i++) {
        const double density = fabs(value[i]) * r->at[i].jacobian * r->z[i] * r->z_bar[i];
        const double ratio = fabs(value[i]) / (r->born.enhancement * fabs(bound[i]));
        if (value[i] < 0 && density > least_density && r->run->model->is.veto != MECS_VETO_WEIGHTED)
            report(r, i, MECS_FAULT_NEGATIVE, density, value[i], "the matrix element is");
        if (ratio > 1 + ROUNDING)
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

static mecs_status probe_channel(row *r, double top) {
    const hat *h = NULL;
    TRY(probe_limits(r));
    const bool is_open = top * r->born.q2 > r->channel->cutoff2;
    if (is_open && r->run->model->is.hard != MECS_HARD_NONE)
        TRY(find_hard_hat(r->run, r->match, r->on.line, r->channel, top, &h));
    for (int step = 0; step < STEPS; step++) {
        TRY(probe_enhancement(r, step));
        if (r->on.topology == MECS_DECAY && r->run->model->is.soft != MECS_SOFT_NONE)
            TRY(probe_soft_hat(r, step));
        if (is_open)
            TRY(probe_plane(r, h, top, step));
    }
    return MECS_OK;
}

mecs_status mecs_probe_process(audit *a, matching *m, const radiating_system *system) {
    const match *of = match_of(system);
    for (int line = 0; line < of->lines; line++) {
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
                                  hardest_possible(m->run->model, system->state)));
    }
    return MECS_OK;
}
