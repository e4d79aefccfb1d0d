/* Backward evolution in angular order. t = q~^2, the hardness is (1 - z) q~, and with F = x f
 *   dP = alpha(hardness) / 2 pi * P dz dt / t * F_parent(x / z, t) / F(x, t).
 * The incoming line goes on from q~, and the emitted parton starts at (1 - z) q~. */
#include "shower/angular/angular.h"

VECTORISED static mecs_status weigh_backward_legs(void *self, trials *restrict t) {
    angular *a = self;
    const mecs_model *model = a->jets.run->model;
    const size_t count = t->count;
    pdf_ratios *pdf = &a->pdf;
    for (size_t k = 0; k < count; k++) {
        const angular_leg *l = (const angular_leg *)t->leg[k];
        t->x[k] = l->x;
        pdf->x[k] = l->x / t->z[k];
        pdf->old_logit[k] = t->logit[k] = l->logit;
        pdf->log_q2[k] = t->proposals.s[k];
        pdf->column[k] = pdf_column(t->channel[k]->id[0], l->view);
        pdf->old_column[k] = l->column;
    }
    mecs_pdf_ratios(&model->pdf, count, pdf);
    for (size_t k = 0; k < count; k++) {
        angular_leg *l = (angular_leg *)t->leg[k];
        const channel *c = t->channel[k];
        const double pt2 = square(t->z_bar[k]) * t->t[k];
        double weight = only_if((pt2 > c->cutoff2) & allows(&l->jet.is, c, pt2), pdf->ratio[k]);
        if (SELDOM(l->jet.has_cones))
            weight *= share_at(&l->jet, c, t->t[k], 0);
        l->next_logit = pdf->logit[k];
        l->next_column = pdf->column[k];
        t->scale2[k] = t->hardness2[k] = t->pt2[k] = pt2;
        t->mass_term[k] = t->offshell[k] = 0;
        t->weight[k] = weight;
    }
    return MECS_OK;
}

/* Any hat of its class that is high enough will do. A new one reaches as high as any other so far,
 * so that few are built twice. */
static mecs_status find_hat(angular *a, const angular_leg *in, const species *of,
                            hat_so_far *made) {
    const context *run = a->jets.run;
    const uint32_t group = group_of_x(in->logit);
    const uint64_t place = ((uint64_t)of->index << 8 | group) << VIEW_BITS | in->view;
    for (double t = in->jet.is.t;;) {
        t = power_above(t, POWER_OF_256);
        const uint64_t key = hat_key(BACKWARD_HAT, place << 8 | bits_of(t) >> POWER_OF_256);
        const backward_class class = {
            {of, {run->model->cutoff2, t}, 0, 0, 0}, group * NODES_A_CLASS, in->view};
        const hat *h = cache_find(run->hats, key);
        if (h == NULL && t >= a->highest_backward)
            TRY(mecs_build_hat(run, &mecs_backward_evolution, &class.is, key, &h));
        if (h != NULL) {
            a->highest_backward = larger(t, a->highest_backward);
            *made = (hat_so_far){h, run->model->cutoff2, t};
            return MECS_OK;
        }
    }
}

INLINE mecs_status queue_leg(angular *a, angular_leg *in, const species *of) {
    leg *l = &in->jet.is;
    if (!(l->t > a->jets.run->model->cutoff2) || of->count[SPACELIKE] == 0)
        return MECS_OK;
    hat_so_far *found = &a->backward[in->view][of->index][group_of_x(in->logit)];
    if (SELDOM(l->t >= found->highest))
        TRY(find_hat(a, in, of, found));
    l->hat = found->hat;
    l->channels = of->channels[SPACELIKE];
    queue_or_hold(a, SPACELIKE, &in->jet, true);
    return MECS_OK;
}

mecs_status mecs_start_backward(angular *a, angular_leg *l, const parton *in, pdf_view view,
                                const species *of) {
    l->x = in->x;
    l->logit = in->logit;
    l->view = view;
    l->column = pdf_column(in->id, view);
    l->end_t = 0;
    l->is_ghost = false;
    return queue_leg(a, l, of);
}

INLINE mecs_status step_back(angular *a, angular_leg *l, const branching *b) {
    jets *j = &a->jets;
    jet_leg *emitted = NULL;
    const uint32_t leans = l->jet.leans;
    TRY(split_leg(j, &l->jet, b, IS_SPACELIKE, b->hardness2, &emitted));
    if (leans != NONE) { /* a lean is in the parts of the parton that goes on inward */
        TRY(ROOM(j->run, j->leans, 3));
        l->jet.leans = (uint32_t)j->leans.count;
        for (const lean *old = j->leans.at + leans; old < j->leans.at + leans + 3; old++)
            j->leans.at[j->leans.count++] = (lean){b->z * old->x, b->z * old->y};
    }
    l->x /= b->z;
    emitted->is.t = b->hardness2;
    return queue_forward(a, emitted, b->channel->species[1]);
}

/* The ln t below which a leg's flavour has no density. */
static double threshold_of(const angular *a, const angular_leg *l) {
    const pdf_table *pdf = &a->jets.run->model->pdf;
    return pdf->s_low + PDF_ROW_STEP * pdf->threshold[l->column];
}

INLINE mecs_status accept(void *self, leg *parent, branching *b) {
    angular_leg *l = (angular_leg *)parent;
    angular *a = self;
    if (l->is_ghost) {
        if (fast_log(b->t) < threshold_of(a, l)) /* its quark is no longer in the beam */
            return MECS_OK;
        if (raise_hardest(parent, b))
            jet_system_of(&a->jets, parent->system)->hardest_vertex = NONE;
        if (b->t > parent->hardest2)
            enqueue(&a->jets.legs, SPACELIKE, parent);
        return MECS_OK;
    }
    if (parent->awaits &&
        !goes_before(&a->jets, parent, SPACELIKE, b, l->x < b->z * parent->system->placed.z))
        return MECS_OK;
    if (SELDOM(l->jet.has_cones))
        choose_side(&l->jet, b->t, 0, b);
    if (parent->line >= 0 && !b->channel->keeps &&
        a->jets.run->model->is.soft == MECS_SOFT_HARDEST) {
        l->end_t = b->t;
        l->end_x = l->x;
        parent->limit2 = smaller(parent->limit2, larger(parent->hardest2, b->hardness2));
    }
    TRY(step_back(self, l, b));
    l->logit = l->next_logit;
    l->column = l->next_column;
    if (b->t <= parent->hardest2) /* no later trial is corrected */
        parent->enhancement = a->jets.run->model->enhancement;
    return queue_leg(self, l, b->channel->species[0]);
}

/* For a branching that has not been weighed here. */
static mecs_status accept_placed(void *self, leg *parent, branching *b) {
    angular_leg *l = (angular_leg *)parent;
    l->next_logit = pdf_logit(l->x / b->z);
    l->next_column = pdf_column(b->channel->id[0], l->view);
    return accept(self, parent, b);
}

VECTORISED static mecs_status advance_backward_legs(void *self, trials *t) {
    return advance_legs(t, &((angular *)self)->jets.legs, SPACELIKE, accept, self);
}

/* Only an emission above this hardness^2 is of any account. */
static double hardness_to_beat(const radiating_system *system) {
    return larger(system->hardest.hardness2, is_racing(system) ? system->hard.hardness2 : 0);
}

static mecs_status start_ghost(angular *a, radiating_system *system, uint32_t i) {
    const mecs_model *model = a->jets.run->model;
    TRY(make_room(&a->jets.legs, a->jets.run, 1));
    angular_leg *ended = root_leg(&a->jets, system, i);
    parton in = system->state->partons[i];
    in.x = ended->end_x;
    in.logit = pdf_logit(in.x);
    angular_leg *l = (angular_leg *)as_jet_leg(leg_of_parton(&a->jets.legs, model, system, &in));
    make_born_line(&l->jet.is, (int)i);
    l->jet.is.t = ended->end_t;
    l->jet.is.hardest2 = hardness_to_beat(system);
    TRY(mecs_start_backward(a, l, &in, system->view[i], species_of(model, in.id, in.colour)));
    l->is_ghost = true;
    ended->end_t = 0;
    return MECS_OK;
}

mecs_status mecs_evolve_ghosts(angular *a, const system_list *open) {
    for (size_t k = 0; k < open->count; k++) {
        radiating_system *system = open->at[k];
        for (uint32_t i = 0;
             i < system->state->incoming && system->stage == BORN && system->born != NULL; i++)
            if (((const angular_leg *)root_leg(&a->jets, system, i))->end_t >
                hardness_to_beat(system))
                TRY(start_ghost(a, system, i));
    }
    return mecs_evolve(a->jets.loop, &a->jets.legs, SPACELIKE, &mecs_backward_evolution, a);
}

/* g -> Q Qbar at the quark's threshold. */
static mecs_status force_conversion(angular *a, angular_leg *in, const channel *via) {
    leg *l = &in->jet.is;
    branching b = {.channel = via, .t = smaller(fast_exp(threshold_of(a, in)), l->t), .line = -1};
    TRY(mecs_draw_forced(a->jets.run, l, in->view, in->x, &b));
    b.hardness2 = smaller(square(b.z_bar) * b.t, l->limit2);
    l->origin = 0; /* it is no emission of the Born line */
    return step_back(a, in, &b);
}

mecs_status mecs_convert_heavy_quarks(angular *a, radiating_system *system) {
    for (uint32_t i = 0; i < system->state->incoming; i++) {
        TRY(make_room(&a->jets.legs, a->jets.run, 1));
        angular_leg *in = root_leg(&a->jets, system, i);
        const channel *via = mecs_forced_channel(a->jets.run->model, &in->jet.is);
        if (via != NULL && has_densities(system, i))
            TRY(force_conversion(a, in, via));
    }
    return MECS_OK;
}

/* z > x, and (1 - z) q~ > cutoff. */
static void range(const mecs_model *model, const leg_class *of, const double t[2], double y[2]) {
    y[0] = lowest_logit((const backward_class *)of);
    y[1] = log(sqrt(t[1]) / model->is.cutoff - 1);
}

static void bound(const mecs_model *model, const leg_class *class, const channel *c,
                  const points_at_t *at, trial_bounds *bounds) {
    double ratio[BLOCK];
    const bool exists =
        mecs_bound_densities(&model->pdf, (const backward_class *)class, c, at, ratio);
    for (size_t i = 0; i < at->count; i++) {
        const double pt2 = square(at->z_bar[i]) * at->t;
        bounds[i] = (trial_bounds){pt2, ratio[i], 0, exists && pt2 > c->cutoff2, 1};
    }
}

const evolution mecs_backward_evolution = {.weigh = weigh_backward_legs,
                                           .accept = accept_placed,
                                           .range = range,
                                           .bound = bound,
                                           .kind = MECS_SPACELIKE,
                                           .advance = advance_backward_legs};
