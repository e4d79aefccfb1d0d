/* The density of the NLL shower:
 *
 *   dP = alpha(t) / 2 pi * P(z) * w * dz dt / t,   times F_parent(x / z) / F(x) if it comes in.
 *
 * A leg that keeps its kind has w = J A / A_collinear, where A is its share of the eikonal of its
 * dipole. With energies in the rest frame of the set, and the colour partner k,
 *
 *   A = 2 (p_i.p_k) E_i / D,   D = (p_i.p_j) E_k + (p_j.p_k) E_i = D0 - D1 cos(phi).
 *
 * The trials take its mean over the azimuth, 1 / D -> 1 / sqrt(D0^2 - D1^2). Then w is 1 near the
 * leg, and falls as the square of the angle beyond its partner. Any other branching has w = J. */
#include "shower/model/kinematics.h"
#include "shower/nll/nll.h"

/* A / E_i = above / (level - swing cos(phi)). */
typedef struct eikonal_parts {
    double above, level2, swing2;
} eikonal_parts;

INLINE eikonal_parts parts_of(const map_point *at, const partner_view *k) {
    const double *i = at->first, *j = at->second, energy = (i[0] + i[1]) / 2;
    const double level =
        k->radiates * (i[0] * j[1] + i[1] * j[0]) + energy * (j[0] * k->minus + j[1] * k->plus);
    return (eikonal_parts){2 * (i[0] * k->minus + i[1] * k->plus), square(level),
                           4 * square(energy) * at->pt2 * k->pt2};
}

/* Keeps what an accepted trial needs to choose its side. Returns the mean of the two weights. */
INLINE double share_sides(nll *s, size_t k, const eikonal_parts e[2], double first, double second) {
    s->first_share[k] = first / (first + second);
    s->depth2[0][k] = e[0].swing2 / e[0].level2;
    s->depth2[1][k] = e[1].swing2 / e[1].level2;
    return (first + second) / 2;
}

/* Of g -> g g, a leg takes the part whose pole is that of a soft j: C_A [2 z / (1 - z) + z (1 -
 * z)]. */
INLINE double twin_share(bool is_gluon, double z, double z_bar) {
    return is_gluon ? square(z) * (2 + square(z_bar)) / (2 * square(1 - z * z_bar)) : 1;
}

/* With x = t / (z (1 - z)^2), the weight of one side is below 1 / sqrt(1 + steepness x^2). A trial
 * is held to that bound, times the leg's `excess`. */
INLINE double bounded_side(const eikonal_parts *e, double factor, double steep2, double excess) {
    const double above = factor * e->above;
    return above / sqrt(larger(e->level2 - e->swing2, square(above / excess) * (1 + steep2)));
}

/* A block of trials, by where their numbers lie. */
typedef struct gathered_trials {
    const double *faced[BLOCK];
    const channel_numbers *channel[BLOCK];
    double factor[BLOCK], sign[BLOCK];
    double set_plus[BLOCK], reach[BLOCK]; /* backward */
} gathered_trials;

INLINE void gather_trials(const nll *s, const trials *t, gathered_trials *to) {
    for (size_t k = 0; k < t->count; k++) {
        const nll_leg *l = (const nll_leg *)t->leg[k];
        const channel *c = t->channel[k];
        to->faced[k] = faced_lane(s, l, c->partners);
        to->channel[k] = &s->numbers.at[c->index];
        to->factor[k] =
            only_if(allows(&l->is, c, t->t[k]), choice(c->role == EMITS_GLUON, l->tint, 1));
        to->sign[k] = sign_of_map(l->kind);
    }
    PAD(to->faced, t->count);
    PAD(to->channel, t->count);
    PAD(to->factor, t->count);
    PAD(to->sign, t->count);
}

/* The cutoff acts on z t, which is the p_T^2 of collinear daughters without masses. With a new
 * mass, it acts on their true p_T too. */
INLINE void weigh_forward_lane(nll *restrict s, const faced_leg *l, const channel_numbers *c,
                               const gathered_trials *restrict g, trials *restrict t, size_t k) {
    const bool keeps = c->keeps != 0;
    const double z = t->z[k], z_bar = t->z_bar[k], offshell = t->t[k] / z_bar,
                 m2[2] = {keeps ? l->mass2 : c->mass2[0], c->mass2[1]};
    const map_start start = {l->plus, l->minus, l->mass2, {l->mass, l->mass}, WITHIN};
    const map_point at = outgoing_point(&start, g->sign[k], m2, offshell, z, z_bar);
    const eikonal_parts e[2] = {parts_of(&at, &l->views[0]), parts_of(&at, &l->views[1])};
    const double factor = at.jacobian * (at.first[0] + at.first[1]) * z_bar / (4 * z),
                 x2 = square(offshell / (z * z_bar));
    const double angular =
        share_sides(s, k, e, bounded_side(&e[0], factor, l->views[0].steepness * x2, l->excess),
                    bounded_side(&e[1], factor, l->views[1].steepness * x2, l->excess));
    const double pt2 = pt2_of_daughters(m2, l->mass2 + offshell, z, z_bar);
    const double weight = (keeps ? angular : smaller(at.jacobian, l->excess)) *
                          twin_share(c->is_gluon != 0, z, z_bar) * g->factor[k];
    t->scale2[k] = t->hardness2[k] = t->t[k];
    t->pt2[k] = z * t->t[k];
    t->offshell[k] = offshell;
    t->mass_term[k] = keeps ? 0 : larger(l->mass2, larger(m2[0], m2[1])) / offshell;
    t->weight[k] =
        ((at.jacobian > 0) & (z * t->t[k] > c->cutoff2) & (pt2 > c->least_pt2)) ? weight : 0;
}

#define FOR_EACH_TRIAL(weigh_lane)                                                                 \
    for (size_t first = 0, count = t->count; first < count; first += VECTOR) {                     \
        faced_legs legs;                                                                           \
        FOUR(channel_numbers) channels;                                                            \
        REGATHER(legs, g->faced + first);                                                          \
        GATHER(channels, g->channel + first);                                                      \
        for (size_t k = 0; k < VECTOR; k++) {                                                      \
            faced_leg l;                                                                           \
            channel_numbers c;                                                                     \
            GET_LANE(legs, k, &l);                                                                 \
            GET_LANE(channels, k, &c);                                                             \
            weigh_lane(s, &l, &c, g, t, first + k);                                                \
        }                                                                                          \
    }

VECTORISED static void weigh_forward_fours(nll *restrict s, const gathered_trials *restrict g,
                                           trials *restrict t) {
    FOR_EACH_TRIAL(weigh_forward_lane)
}

static mecs_status weigh_forward(void *self, trials *t) {
    gathered_trials g;
    gather_trials(self, t, &g);
    weigh_forward_fours(self, &g, t);
    return MECS_OK;
}

static void forward_range(const mecs_model *model, const leg_class *of, const double t[2],
                          double y[2]) {
    (void)model;
    const double least_z = of->species->cutoff2 / t[1], least_z_bar = sqrt(t[0] / of->reach);
    y[0] = log(least_z / (1 - least_z));
    y[1] = log((1 - least_z_bar) / least_z_bar);
}

/* The `reach` of a class is its wall, and its `kind` has the steps of its steepness. Those are for
 * colour partners. */
static void bound_forward(const mecs_model *model, const leg_class *of, const channel *c,
                          const points_at_t *at, trial_bounds *bounds) {
    (void)model;
    const unsigned kind = c->keeps && c->partners == MECS_COLOUR_PARTNERS ? of->kind : 0,
                   wide = kind % NARROW_STEP / WIDE_STEP, narrow = wide + 2 * (kind / NARROW_STEP);
    const double steepness[2] = {wide > 0 ? 1U << 2 * wide : 0, narrow > 0 ? 1U << 2 * narrow : 0};
    for (size_t i = 0; i < at->count; i++) {
        const double z = at->z[i], z_bar = at->z_bar[i],
                     x2 = square(at->t / (z * square(z_bar) * of->reach));
        const double angular =
            (1 / sqrt(1 + steepness[0] * x2) + 1 / sqrt(1 + steepness[1] * x2)) / 2;
        bounds[i] =
            (trial_bounds){at->t, angular * twin_share(c->twins && c->keeps, z, z_bar),
                           c->keeps ? 0 : largest_mass_term(c, at->t, z_bar),
                           z * at->t > c->cutoff2 && at->t > threshold2(c) * z_bar, angular};
    }
}

/* Between two beams, phase space ends before this falls. The 2 leaves room for a matrix element. */
INLINE double backward_bound(double reach, double t, double z, double z_bar) {
    return smaller(2 * square(z_bar / z) * reach / t, 1);
}

/* For a leg that comes in, A_collinear is 2 / (1 - z). For one that goes out, it is z times that.
 */
INLINE void weigh_backward_lane(nll *restrict s, const faced_leg *l, const channel_numbers *c,
                                const gathered_trials *restrict g, trials *restrict t, size_t k) {
    const bool keeps = c->keeps != 0;
    const double z = t->z[k], z_bar = t->z_bar[k], offshell = t->t[k] / z_bar;
    const map_start start = {l->plus, 0, 0, {g->set_plus[k], l->mass}, INCOMING};
    const map_point at = incoming_point(&start, c->mass2[1], offshell, z, z_bar);
    const eikonal_parts e[2] = {parts_of(&at, &l->views[0]), parts_of(&at, &l->views[1])};
    const double angular = share_sides(s, k, e, e[0].above / sqrt(e[0].level2 - e[0].swing2),
                                       e[1].above / sqrt(e[1].level2 - e[1].swing2)) *
                           at.first[0] * z_bar / 4;
    const double most = backward_bound(g->reach[k], t->t[k], z, z_bar),
                 weight = (keeps ? smaller(angular, most) : 1) * g->factor[k];
    t->hardness2[k] = t->pt2[k] = t->t[k];
    t->scale2[k] = incoming_scale2(&at, c->mass2[1], t->t[k]);
    t->offshell[k] = offshell;
    t->mass_term[k] = 0;
    t->weight[k] = ((at.jacobian > 0) & (t->t[k] > c->cutoff2)) ? weight : 0;
}

VECTORISED static void weigh_backward_fours(nll *restrict s, const gathered_trials *restrict g,
                                            trials *restrict t) {
    FOR_EACH_TRIAL(weigh_backward_lane)
}

static mecs_status weigh_backward(void *self, trials *t) {
    nll *s = self;
    pdf_ratios *pdf = &s->pdf;
    gathered_trials g;
    gather_trials(s, t, &g);
    for (size_t k = 0; k < t->count; k++) {
        const nll_leg *l = (const nll_leg *)t->leg[k];
        const hard_system *state = l->is.system->state;
        const pdf_view view = l->is.system->view[l->from - state->partons];
        const double plus = *g.faced[k];
        g.set_plus[k] = state->incoming == 1 ? larger(plus + state->q_plus, 0) : state->mass;
        g.reach[k] = backward_reach(l, plus);
        t->x[k] = share_of_beam(l);
        pdf->x[k] = t->x[k] / t->z[k];
        pdf->old_logit[k] = t->logit[k] = l->logit;
        pdf->log_q2[k] = t->proposals.s[k];
        pdf->column[k] = pdf_column(t->channel[k]->id[0], view);
        pdf->old_column[k] = pdf_column(l->is.id, view);
    }
    PAD(g.set_plus, t->count);
    PAD(g.reach, t->count);
    mecs_pdf_ratios(&s->run->model->pdf, t->count, pdf);
    for (size_t k = 0; k < t->count; k++)
        if (g.factor[k] > 0 && !(shares_cost(s->run->model, (const nll_leg *)t->leg[k]) &&
                                 t->channel[k]->role != NO_ROLE))
            g.factor[k] *= pdf->ratio[k];
    weigh_backward_fours(s, &g, t);
    return MECS_OK;
}

/* Phase space needs t < reach (1 - z)^2 / z, or in a scattering t < reach (1 - z) / z. */
static void backward_range(const mecs_model *model, const leg_class *of, const double t[2],
                           double y[2]) {
    (void)model;
    const double ratio = t[0] / of->reach;
    y[0] = ((const incoming_class *)of)->lowest_y;
    y[1] = -log((of->kind & IN_SCATTERING) != 0 ? larger(ratio, sqrt(ratio / TAIL))
                                                : ratio / 2 + sqrt(ratio * (1 + ratio / 4)));
}

static void bound_backward(const mecs_model *model, const leg_class *of, const channel *c,
                           const points_at_t *at, trial_bounds *bounds) {
    double ratio[BLOCK], z[BLOCK];
    for (size_t i = 0; i < at->count; i++)
        z[i] = (of->kind & SHARES_COST) != 0 ? 1 : at->z[i];
    const bool exists = mecs_bound_densities(&model->pdf, (const backward_class *)of, c,
                                             &(points_at_t){at->t, at->count, z, NULL}, ratio);
    for (size_t i = 0; i < at->count; i++) {
        const double tail_weight =
            c->keeps ? backward_bound(of->reach, at->t, at->z[i], at->z_bar[i]) : 1;
        bounds[i] = (trial_bounds){LEAST_SCALE * at->t, ratio[i] * tail_weight, 0,
                                   exists && at->t > c->cutoff2, tail_weight};
    }
}

/* One uniform number gave the side and the azimuth. A soft emission shares it out again, by the
 * weights of its two views. */
INLINE mecs_status offer(nll *s, const trials *t, size_t k) {
    nll_leg *l = (nll_leg *)t->leg[k];
    branching b = branching_of(t, k);
    if (is_soft(s->run->model, &b)) {
        const double u = t->turn[k] / 2, share = s->first_share[k];
        const int which = u >= share;
        b.azimuth = (which - u) / (which - share);
        b.side = (b.channel->partners == MECS_COLOUR_PARTNERS) & l->sides[which];
        l->depth2 = s->depth2[which][k];
    }
    keep_branching(&l->candidate, &b);
    return offer_candidate(s->run, &s->candidates, &own_system(s, l->is.system)->contest, &l->is,
                           b.t);
}

static mecs_status advance(void *self, trials *t) {
    nll *s = self;
    uint8_t accepted[BLOCK] = {0};
    const size_t count = requeue_vetoed(
        t, &s->legs, comes_in((nll_leg *)t->leg[0]) ? SPACELIKE : TIMELIKE, accepted);
    for (size_t i = 0; i < count; i++)
        TRY(offer(s, t, accepted[i]));
    return MECS_OK;
}

const evolution mecs_nll_forward = {.weigh = weigh_forward,
                                    .advance = advance,
                                    .range = forward_range,
                                    .bound = bound_forward,
                                    .kind = MECS_TIMELIKE};
const evolution mecs_nll_backward = {.weigh = weigh_backward,
                                     .advance = advance,
                                     .range = backward_range,
                                     .bound = bound_backward,
                                     .kind = MECS_SPACELIKE};
