/* The trials of a provider's correction, before their weight w is known:
 *
 *   dP = alpha(t) / 2 pi * K(z) * J * E * dz dt / t,   times F_parent(x / z) / F(x) if it comes in.
 *
 * The enhancement E stands for a bound on w. It depends on the trial alone. */
#include "matching/provider/first.h"

#include "qcd/coupling.h"
#include "shower/backward/densities.h"
#include "shower/model/kinematics.h"
#include "veto/splitting_hat.h"

/* A slow emitter has up to 1 / v in its Jacobian. Beyond the first, that is left to w. */
static const double largest_excess = 30, least_speed = 1e-6;

enum {
    POWER_BITS = 11,
    IN_SCATTERING = FIRST_OWN_BIT
};

/* w is near 1 for a soft or collinear emission, and these are many. Where it has a long tail, for a
 * hard emission or a new quark, the trials are few and E can be large. */
static double bound_on_weight(const channel *c, double t_over_reach) {
    const double soft[2] = {12, 5}, hard[2] = {28, 18}; /* for a quark, and for a gluon */
    return soft[c->keeps] + hard[c->keeps] * sqrt(smaller(t_over_reach, 1));
}

static double enhancement_of(const provided_leg *l, const channel *c, double t) {
    return l->is.enhancement / l->excess * bound_on_weight(c, t / l->reach);
}

static map_point point_in_event(const provided_leg *l, const channel *c, double offshell, double z,
                                double z_bar) {
    return point_of_map(&l->in_event.start, (double[]){first_mass2(c, l->is.mass2), c->mass2[1]},
                        offshell, z, z_bar);
}

double mecs_trial_excess(const provided_leg *l, const branching *b) {
    return enhancement_of(l, b->channel, b->t) *
           smaller(point_in_event(l, b->channel, b->offshell, b->z, b->z_bar).jacobian, l->excess);
}

/* A quark that the provider takes as massless still has its dead cone. */
static double dead_cone(const provided_leg *l, const channel *c, double offshell, double z,
                        double z_bar) {
    const double mass2 = c->keeps && l->of->twin.mass2[l->in_event.place] == 0 ? l->is.mass2 : 0;
    return larger(1 - 2 * mass2 * z_bar / (offshell * (1 + square(z))), 0);
}

static void weigh_trial(const mecs_model *model, trials *t, size_t k) {
    const provided_leg *l = (const provided_leg *)t->leg[k];
    const channel *c = t->channel[k];
    const direction way = l->in_event.start.kind == INCOMING ? SPACELIKE : TIMELIKE;
    const double z = t->z[k], z_bar = t->z_bar[k], offshell = t->offshell[k] = t->t[k] / z_bar;
    const map_point at = point_in_event(l, c, offshell, z, z_bar);
    const bool fits = at.jacobian > 0 && (way == SPACELIKE ? 1 : z) * t->t[k] > model->cutoff2;
    t->hardness2[k] = t->t[k];
    t->scale2[k] = way == SPACELIKE ? incoming_scale2(&at, c->mass2[1], t->t[k]) : t->t[k];
    t->weight[k] = !fits ? 0
                         : plain_kernel(c, way, z, z_bar) * dead_cone(l, c, offshell, z, z_bar) *
                               enhancement_of(l, c, t->t[k]) * smaller(at.jacobian, l->excess);
}

static mecs_status weigh(void *self, trials *t) {
    first_emissions *f = self;
    const mecs_model *model = f->weigher.reactions.run->model;
    pdf_ratios *pdf = &f->pdf;
    for (size_t k = 0; k < t->count; k++)
        weigh_trial(model, t, k);
    if (((const provided_leg *)t->leg[0])->in_event.start.kind != INCOMING)
        return MECS_OK;
    for (size_t k = 0; k < t->count; k++) {
        const provided_leg *l = (const provided_leg *)t->leg[k];
        const pdf_view view = l->is.system->view[l->is.line];
        pdf->x[k] = l->x / t->z[k];
        pdf->old_logit[k] = l->logit;
        pdf->log_q2[k] = t->proposals.s[k];
        pdf->column[k] = pdf_column(t->channel[k]->id[0], view);
        pdf->old_column[k] = pdf_column(l->is.id, view);
    }
    mecs_pdf_ratios(&model->pdf, t->count, pdf);
    for (size_t k = 0; k < t->count; k++)
        t->weight[k] *= pdf->ratio[k];
    return MECS_OK;
}

static mecs_status accept(void *self, leg *is, branching *b) {
    first_emissions *f = self;
    provided_leg *l = (provided_leg *)is;
    l->next = *b;
    return offer_candidate(f->weigher.reactions.run, &f->candidates, &l->of->contest, is, b->t);
}

const evolution mecs_provided_trials = {.weigh = weigh, .accept = accept, .kind = MECS_HARD};

/* The legs that share a hat. Their reaches lie within a factor of 16. */
typedef struct provided_class {
    backward_class is;
    const context *run;
    const provided_leg *one;
    direction way;
} provided_class;

/* Outgoing, t < reach (1 - z)^2. Incoming, t < reach (1 - z)^2 / z, or in a scattering
 * t < reach (1 - z) / z. */
static void range_of_class(const void *class, uint32_t which, const double t[2], double y[2]) {
    (void)which;
    const provided_class *c = class;
    const double ratio = t[0] / c->is.is.reach, least_z = c->run->model->cutoff2 / t[1];
    y[0] = c->way == SPACELIKE ? lowest_logit(&c->is) : log(least_z / (1 - least_z));
    y[1] = c->way == TIMELIKE                     ? log(1 / sqrt(ratio) - 1)
           : (c->is.is.kind & IN_SCATTERING) != 0 ? -log(ratio)
                                                  : -log(ratio / 2 + sqrt(ratio * (1 + ratio / 4)));
}

static mecs_status factors_of_class(const void *class, uint32_t which, const row_corners *at,
                                    splitting_factors *f) {
    const provided_class *of = class;
    const mecs_model *model = of->run->model;
    const channel *c = &of->is.is.species->channels[of->way][which];
    double mu2[BLOCK] = {0};
    bool open = mecs_is_provided(model, &of->one->of->listed.shape, of->one->in_event.place, c);
    for (size_t i = 0; i < ROW_CORNERS; i++) {
        const double t = at->t[i / EDGE_CORNERS];
        mu2[i] = coupling_scale2(model, model->is.scale_factor,
                                 of->way == SPACELIKE ? LEAST_SCALE * t : t);
        f->kernel[i] = plain_kernel(c, of->way, at->z[i], at->z_bar[i]) *
                       bound_on_weight(c, 16 * t / of->is.is.reach);
        f->weight[i] = f->open[i] = 1;
    }
    for (size_t edge = 0; edge < 2 && open && of->way == SPACELIKE; edge++)
        open = mecs_bound_densities(&model->pdf, &of->is, c,
                                    &(points_at_t){at->t[edge], EDGE_CORNERS, at->z, at->z_bar},
                                    f->weight + edge * EDGE_CORNERS);
    f->constant = open;
    return mecs_coupling_lanes(model->strong[of->way], ROW_CORNERS, mu2, f->coupling,
                               of->run->error);
}

static mecs_status find_hat(first_emissions *f, provided_leg *l, const species *of, direction way) {
    const context *run = f->weigher.reactions.run;
    const radiating_system *system = l->is.system;
    const bool comes_in = way == SPACELIKE;
    const uint32_t group = comes_in ? group_of_x(l->logit) : 0,
                   kind = comes_in && system->state->incoming == 1 ? IN_SCATTERING : 0;
    const pdf_view view = comes_in ? system->view[l->is.line] : 0;
    const uint64_t power = bits_of(l->reach) >> POWER_OF_16,
                   place = ((uint64_t)of->index << 8 | group) << POWER_BITS | power,
                   key =
                       hat_key(PROVIDER_HAT, (place << VIEW_BITS | view) << KIND_BITS | kind | way);
    l->is.hat = cache_find(run->hats, key);
    if (l->is.hat != NULL)
        return MECS_OK;
    const double top = power_above(l->reach, POWER_OF_16), low = run->model->cutoff2;
    const provided_class class = {
        {{of, {0, 0}, top, kind, 0}, group * NODES_A_CLASS, view}, run, l, way};
    const splitting_density density = {
        .range = range_of_class,
        .factors = factors_of_class,
        .context = &class,
        .t = {low, larger(comes_in ? top * exp(-lowest_logit(&class.is)) : top, low)},
        .row_step = PDF_ROW_STEP,
        .headroom = run->model->is.headroom,
        .channels = of->count[way],
        .pieces = 1};
    hat *made = NULL;
    TRY(mecs_splitting_hat(&run->allocator, density, &made, run->error));
    l->is.hat = made;
    return mecs_cache_keep(run->hats, &run->allocator, key, made, run->error);
}

mecs_status mecs_start_provided_leg(first_emissions *f, provided_leg *l) {
    const mecs_model *model = f->weigher.reactions.run->model;
    const shape *born = &l->of->listed.shape;
    const map_start *start = &l->in_event.start;
    const species *of = species_in(model, born, l->in_event.place);
    const direction way = direction_in(born, l->in_event.place);
    const double speed = (start->plus - start->minus) / (start->plus + start->minus);
    l->reach = start->plus * (way == SPACELIKE ? start->set[1] : start->plus);
    l->excess = smaller(1 / speed, largest_excess);
    l->is.enhancement *= l->of->born->provider->enhancement * l->excess;
    l->is.channels = of->channels[way];
    l->is.t = HUGE_VAL;
    if (!(speed > least_speed) || of->count[way] == 0 ||
        (way == TIMELIKE && !(l->reach > model->cutoff2)))
        return MECS_OK;
    TRY(find_hat(f, l, of, way));
    enqueue(&f->legs, way, &l->is);
    return MECS_OK;
}
