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

/* Trials reach to this u, as defined below. What lies beyond is 0.2% of one unit of rapidity. */
static const double tail = 128;
/* A leg of speed v has up to 1 / v in its weight. The slowest get too little, but radiate as v^2.
 */
static const double largest_excess = 30, least_speed = 1e-6;

enum {
    /* In the `kind` of a backward class. */
    IN_SCATTERING = FIRST_OWN_BIT,
    SHARES_COST = 2 * FIRST_OWN_BIT,
    POWER_OF_16 = MANTISSA_BITS + 2,
    POWER_BITS = 11,
    PRODUCT_STEP = 2 /* of logit(x0 x1), from one class to the next */
};

typedef struct incoming_class {
    backward_class is;
    double lowest_y; /* of logit z. z > x, or with a shared cost z > x0 x1 */
} incoming_class;

INLINE bool comes_in(const nll_leg *l) {
    return l->start.kind == INCOMING;
}

/* Returns A / E_i. Sets D1^2 / D0^2, unless `depth2` is NULL. */
INLINE double mean_eikonal(const map_point *at, const partner_view *k, double *depth2) {
    const double *i = at->first, *j = at->second, energy = (i[0] + i[1]) / 2;
    const double level =
        k->radiates * (i[0] * j[1] + i[1] * j[0]) + energy * (j[0] * k->minus + j[1] * k->plus);
    const double swing2 = 4 * square(energy) * at->pt2 * k->pt2;
    if (depth2 != NULL)
        *depth2 = swing2 / square(level);
    return 2 * (i[0] * k->minus + i[1] * k->plus) / sqrt(square(level) - swing2);
}

/* By its tags, since those of an incoming quark are crossed. */
INLINE int first_side(const nll_leg *l) {
    return l->is.colour[0] == 0 && l->is.colour[1] != 0;
}

/* An octet radiates half toward each of its partners. */
INLINE int only_side(const nll_leg *l, const channel *c) {
    return c->partners == MECS_CHARGE_PARTNERS ? CHARGE_SIDE
           : l->species->colour == OCTET       ? -1
                                               : first_side(l);
}

int mecs_choose_side(const nll_leg *l, const channel *c, const map_point *at, double u,
                     double *depth) {
    double depth2[2] = {0, 0};
    int side = only_side(l, c);
    if (side >= 0) {
        (void)mean_eikonal(at, &l->views[side], depth2);
    } else {
        const double first = mean_eikonal(at, &l->views[0], &depth2[0]),
                     second = mean_eikonal(at, &l->views[1], &depth2[1]);
        side = u * (first + second) > first;
        depth2[0] = depth2[side];
    }
    *depth = sqrt(depth2[0]);
    return side;
}

/* For a leg that comes in, A_collinear is 2 / (1 - z). For one that goes out, it is z times that.
 */
INLINE double backward_weight(const nll_leg *l, const channel *c, const map_point *at,
                              double z_bar) {
    const int side = only_side(l, c);
    const double eikonal =
        side >= 0
            ? mean_eikonal(at, &l->views[side], NULL)
            : (mean_eikonal(at, &l->views[0], NULL) + mean_eikonal(at, &l->views[1], NULL)) / 2;
    return eikonal * (at->first[0] + at->first[1]) * z_bar / 4;
}

INLINE double tint_of(const nll_leg *l, const channel *c) {
    return c->role == EMITS_GLUON && l->tint > 0 ? l->tint : 1;
}

/* Of g -> g g, a leg takes the part whose pole is that of a soft j: C_A [2 z / (1 - z) + z (1 -
 * z)]. */
INLINE double twin_share(bool is_gluon, double z, double z_bar) {
    return is_gluon ? square(z) * (2 + square(z_bar)) / (2 * square(1 - z * z_bar)) : 1;
}

/* With u = (1 - cos theta_ij) / (1 - cos theta_ik), which is above t / ((1 - z)^2 reach), the mean
 * over the azimuth is 1 / sqrt(1 + u^2 (2 + 2 cos theta_ik)). That is below 1 and 1 / (2 u - 1). */
INLINE double forward_bound(bool keeps, double reach, double t, double z_bar) {
    const double inside = square(z_bar) * reach;
    return keeps ? inside / larger(2 * t - inside, inside) : 1;
}

/* What a forward trial needs of its leg and its channel, as columns. */
typedef struct forward_columns {
    double plus[BLOCK], minus[BLOCK], mass2[BLOCK], set[BLOCK], sign[BLOCK];
    double first_mass2[BLOCK], second_mass2[BLOCK];
    double views[2][4][BLOCK]; /* of the two sides that radiate, which may be the same */
    double reach[BLOCK], excess[BLOCK], factor[BLOCK];
    double keeps[BLOCK], twins[BLOCK], cutoff2[BLOCK], least_pt2[BLOCK];
} forward_columns;

INLINE void gather(forward_columns *to, size_t k, const nll_leg *l, const channel *c, double t) {
    const int side = only_side(l, c);
    to->plus[k] = l->start.plus;
    to->minus[k] = l->start.minus;
    to->mass2[k] = l->start.mass2;
    to->set[k] = l->start.set[0];
    to->sign[k] = l->start.kind == BESIDE ? -1 : 1;
    to->first_mass2[k] = first_mass2(c, l->start.mass2);
    to->second_mass2[k] = c->mass2[1];
    for (int i = 0; i < 2; i++) {
        const partner_view *view = &l->views[side < 0 ? i : side];
        to->views[i][0][k] = view->plus;
        to->views[i][1][k] = view->minus;
        to->views[i][2][k] = view->pt2;
        to->views[i][3][k] = view->radiates;
    }
    to->reach[k] = l->reach;
    to->excess[k] = l->excess;
    to->factor[k] = allows(&l->is, c, t) * tint_of(l, c);
    to->keeps[k] = c->keeps;
    to->twins[k] = c->twins & c->keeps;
    to->cutoff2[k] = c->cutoff2;
    to->least_pt2[k] = (c->keeps & (c->mass2[1] == 0)) ? -HUGE_VAL : c->least_pt2;
}

/* The cutoff acts on z t, which is the p_T^2 of collinear daughters without masses. With a new
 * mass, it acts on their true p_T too. */
VECTORISED static void weigh_columns(const forward_columns *restrict c, trials *restrict t) {
    const size_t count = whole_vectors(t->count);
    for (size_t k = 0; k < count; k++) {
        const double z = t->z[k], z_bar = t->z_bar[k], offshell = t->t[k] / z_bar,
                     m2[2] = {c->first_mass2[k], c->second_mass2[k]};
        const map_start start = {
            c->plus[k], c->minus[k], c->mass2[k], {c->set[k], c->set[k]}, WITHIN};
        const map_point at = outgoing_point(&start, c->sign[k], m2, offshell, z, z_bar);
        const partner_view one = {c->views[0][0][k], c->views[0][1][k], c->views[0][2][k],
                                  c->views[0][3][k]},
                           other = {c->views[1][0][k], c->views[1][1][k], c->views[1][2][k],
                                    c->views[1][3][k]};
        const bool keeps = c->keeps[k] != 0;
        const double angular = (mean_eikonal(&at, &one, NULL) + mean_eikonal(&at, &other, NULL)) *
                               (at.first[0] + at.first[1]) * z_bar / (8 * z);
        const double pt2 = z * z_bar * (c->mass2[k] + offshell) - z_bar * m2[0] - z * m2[1];
        const double weight =
            smaller(at.jacobian * (keeps ? angular : 1),
                    c->excess[k] * forward_bound(keeps, c->reach[k], t->t[k], z_bar)) *
            twin_share(c->twins[k] != 0, z, z_bar) * c->factor[k];
        t->scale2[k] = t->hardness2[k] = t->t[k];
        t->pt2[k] = z * t->t[k];
        t->offshell[k] = offshell;
        t->mass_term[k] = keeps ? 0 : larger(c->mass2[k], larger(m2[0], m2[1])) / offshell;
        t->weight[k] = ((at.jacobian > 0) & (t->pt2[k] > c->cutoff2[k]) & (pt2 > c->least_pt2[k]))
                           ? weight
                           : 0;
    }
}

static mecs_status weigh_forward(void *self, trials *t) {
    (void)self;
    forward_columns columns;
    for (size_t k = 0; k < whole_vectors(t->count); k++) {
        const size_t from = k < t->count ? k : 0;
        gather(&columns, k, (const nll_leg *)t->leg[from], t->channel[from], t->t[from]);
    }
    weigh_columns(&columns, t);
    return MECS_OK;
}

static void forward_range(const mecs_model *model, const leg_class *of, const double t[2],
                          double y[2]) {
    (void)model;
    const double widest = 0.5, least_z = smaller(of->species->cutoff2 / t[1], widest),
                 least_z_bar = smaller(sqrt(t[0] / (tail * of->reach)), widest);
    y[0] = log(least_z / (1 - least_z));
    y[1] = log((1 - least_z_bar) / least_z_bar);
}

static void bound_forward(const mecs_model *model, const leg_class *of, const channel *c,
                          const points_at_t *at, trial_bounds *bounds) {
    (void)model;
    for (size_t i = 0; i < at->count; i++) {
        const double z = at->z[i], z_bar = at->z_bar[i];
        const double tail_weight = forward_bound(c->keeps, of->reach, at->t, z_bar);
        bounds[i] =
            (trial_bounds){at->t, tail_weight * twin_share(c->twins && c->keeps, z, z_bar),
                           c->keeps ? 0 : largest_mass_term(c, at->t, z_bar),
                           z * at->t > c->cutoff2 && at->t > threshold2(c) * z_bar, tail_weight};
    }
}

/* Between two beams, phase space ends before this falls. The 2 leaves room for a matrix element. */
INLINE double backward_bound(const channel *c, double reach, double t, double z, double z_bar) {
    return c->keeps ? smaller(2 * square(z_bar / z) * reach / t, 1) : 1;
}

/* After a corrected emission, what two beams made is brought back to its Born rapidity. */
INLINE bool shares_cost(const mecs_model *model, const nll_leg *l) {
    return l->is.line >= 0 && l->is.system->state->incoming == 2 &&
           model->is.soft != MECS_SOFT_NONE;
}

static mecs_status weigh_backward(void *self, trials *t) {
    nll *s = self;
    pdf_ratios *pdf = &s->pdf;
    for (size_t k = 0; k < t->count; k++) {
        const nll_leg *l = (const nll_leg *)t->leg[k];
        const pdf_view view = l->is.system->view[l->from - l->is.system->state->partons];
        t->x[k] = share_of_beam(l);
        pdf->x[k] = t->x[k] / t->z[k];
        pdf->old_logit[k] = t->logit[k] = l->logit;
        pdf->log_q2[k] = t->proposals.s[k];
        pdf->column[k] = pdf_column(t->channel[k]->id[0], view);
        pdf->old_column[k] = pdf_column(l->is.id, view);
    }
    mecs_pdf_ratios(&s->run->model->pdf, t->count, pdf);
    for (size_t k = 0; k < t->count; k++) {
        const nll_leg *l = (const nll_leg *)t->leg[k];
        const channel *c = t->channel[k];
        const double z = t->z[k], z_bar = t->z_bar[k], offshell = t->t[k] / z_bar;
        const map_point at = incoming_point(&l->start, c->mass2[1], offshell, z, z_bar);
        t->hardness2[k] = t->pt2[k] = t->t[k];
        t->scale2[k] = clamp(at.pt2 + c->mass2[1], LEAST_SCALE * t->t[k], t->t[k]);
        t->offshell[k] = offshell;
        t->mass_term[k] = t->weight[k] = 0;
        if (at.jacobian > 0 && t->t[k] > c->cutoff2 && allows(&l->is, c, t->t[k]))
            t->weight[k] =
                smaller(c->keeps ? backward_weight(l, c, &at, z_bar) : 1,
                        backward_bound(c, l->reach, t->t[k], z, z_bar)) *
                tint_of(l, c) *
                (shares_cost(s->run->model, l) && c->role != NO_ROLE ? 1 : pdf->ratio[k]);
    }
    return MECS_OK;
}

/* Phase space needs t < reach (1 - z)^2 / z, or in a scattering t < reach (1 - z) / z. */
static void backward_range(const mecs_model *model, const leg_class *of, const double t[2],
                           double y[2]) {
    (void)model;
    const double ratio = t[0] / of->reach;
    y[0] = ((const incoming_class *)of)->lowest_y;
    y[1] = -log((of->kind & IN_SCATTERING) != 0 ? larger(ratio, sqrt(ratio / tail))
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
        const double tail_weight = backward_bound(c, of->reach, at->t, at->z[i], at->z_bar[i]);
        bounds[i] = (trial_bounds){LEAST_SCALE * at->t, ratio[i] * tail_weight, 0,
                                   exists && at->t > c->cutoff2, tail_weight};
    }
}

static mecs_status accept(void *self, leg *l, branching *b) {
    nll *s = self;
    return offer_candidate(s->run, &s->candidates, &own_system(s, l->system)->heap, l, b);
}

const evolution mecs_nll_forward = {weigh_forward, accept,        forward_range,
                                    bound_forward, MECS_TIMELIKE, false};
const evolution mecs_nll_backward = {weigh_backward, accept,         backward_range,
                                     bound_backward, MECS_SPACELIKE, false};

/* The particle that decays cannot radiate. Nor can one that is all that two beams made. */
static bool is_at_rest(const nll *s, const hard_system *state, uint32_t partner) {
    return partner == THE_SOURCE || (state->incoming == 2 && state->count == 3 &&
                                     nll_leg_at(s, partner)->start.kind == WITHIN);
}

/* With no partner, a leg faces a massless one that is opposite to it. Returns the side's reach. */
INLINE double face(const nll *s, nll_leg *l, int side, double per_span) {
    const hard_system *state = l->is.system->state;
    const uint32_t partner = l->partner[side];
    if (partner == NONE || is_at_rest(s, state, partner)) {
        l->views[side] = partner == NONE ? (partner_view){0, 2, 0, 1} : (partner_view){1, 1, 0, 0};
        return square(l->start.plus);
    }
    const nll_leg *k = nll_leg_at(s, partner);
    const double per_energy = state->mass / dot(k->p, own_system(s, l->is.system)->set),
                 product = fine_dot(l->p, l->is.mass2, k->p, k->is.mass2) * per_energy;
    const double minus = 2 * (product - l->start.minus) * per_span;
    l->views[side] = (partner_view){
        2 - minus, minus, larger((2 - minus) * minus - k->is.mass2 * square(per_energy), 0), 1};
    return (l->start.plus + l->start.minus) * product;
}

static void face_partners(const nll *s, nll_leg *l) {
    const hard_system *state = l->is.system->state;
    const colour_kind colour = l->species->colour;
    place_in_set(s, l);
    const double per_span = 1 / (l->start.plus - l->start.minus);
    l->reach = face(s, l, first_side(l), per_span);
    if (colour == OCTET)
        l->reach = larger(face(s, l, 1, per_span), l->reach);
    if (l->species->has_partners[MECS_CHARGE_PARTNERS])
        l->reach = larger(face(s, l, CHARGE_SIDE, per_span), l->reach);
    l->excess = (l->start.plus + l->start.minus) * per_span;
    if (!comes_in(l))
        return;
    l->reach =
        l->start.plus * (state->incoming == 1 ? larger(l->start.plus, state->mass) : state->mass);
    l->logit = pdf_logit(share_of_beam(l));
}

/* Legs share a hat if their reaches lie between the same two powers of 2. */
static mecs_status queue_forward(nll *s, nll_leg *l) {
    const species *of = l->species;
    if (of->count[TIMELIKE] == 0 || !(smaller(l->is.t, tail * l->reach) > of->cutoff2))
        return MECS_OK;
    const uint64_t power = bits_of(l->reach) >> MANTISSA_BITS,
                   key = ((uint64_t)of->like << POWER_BITS | power) << 1;
    l->is.channels = of->channels[TIMELIKE];
    l->is.hat = cache_find(&s->hats, key);
    if (l->is.hat == NULL) {
        const double top = from_bits((power + 1) << MANTISSA_BITS);
        TRY(mecs_build_hat(s->run, &mecs_nll_forward,
                           &(leg_class){of, {of->cutoff2, tail * top}, top, 0}, &s->hats, key,
                           &l->is.hat));
    }
    enqueue(&s->legs, TIMELIKE, &l->is);
    return MECS_OK;
}

/* These are classed by x too, and so by powers of 16. Their keys are odd. */
static mecs_status queue_backward(nll *s, nll_leg *l) {
    const radiating_system *system = l->is.system;
    const species *of = l->species;
    const double low = s->run->model->cutoff2;
    const pdf_view view = system->view[l->from - system->state->partons];
    if (view == NO_DENSITIES || of->count[SPACELIKE] == 0 || !(l->is.t > low))
        return MECS_OK;
    const parton *in = system->state->partons;
    const uint32_t group = group_of_x(l->logit), kind = system->state->incoming == 1 ? IN_SCATTERING
                                                        : shares_cost(s->run->model, l)
                                                            ? SHARES_COST
                                                            : 0;
    const double step =
        kind != SHARES_COST ? 0 : floor(pdf_logit(in[0].x * in[1].x) / PRODUCT_STEP);
    const uint64_t power = bits_of(l->reach) >> POWER_OF_16,
                   place = ((uint64_t)of->index << 8 | (uint8_t)(int8_t)step) << 8 | group,
                   key = ((place << POWER_BITS | power) << VIEW_BITS | view) << KIND_BITS << 1 |
                         kind | 1;
    l->is.channels = of->channels[SPACELIKE];
    l->is.hat = cache_find(&s->hats, key);
    if (l->is.hat == NULL) {
        const double top = from_bits((power + 1) << POWER_OF_16);
        incoming_class class = {{{of, {low, 0}, top, kind}, group * NODES_A_CLASS, view}, 0};
        class.lowest_y = kind == SHARES_COST ? step * PRODUCT_STEP : lowest_logit(&class.is);
        class.is.is.t[1] = larger(top * exp(-class.lowest_y), low);
        TRY(mecs_build_hat(s->run, &mecs_nll_backward, &class.is.is, &s->hats, key, &l->is.hat));
    }
    enqueue(&s->legs, SPACELIKE, &l->is);
    return MECS_OK;
}

/* A chain of two triplets, or of gluons alone, has one colour factor. */
static double tint(const nll *s, const nll_leg *l) {
    const bool is_octet = l->species->colour == OCTET;
    const int side = first_side(l);
    return l->chain_end[side] == NONE || (!is_octet && l->partner[side] == l->chain_end[side]) ||
                   s->colour[0] == 0
               ? 0
               : larger(s->colour[0], s->colour[1]) / s->colour[is_octet];
}

/* The Born lines last until the first emission that a matrix element describes. */
mecs_status mecs_draw_again(nll *s, nll_leg *l, double t) {
    const radiating_system *system = l->is.system;
    const uint32_t place = l->is.index - own_system(s, system)->first_leg;
    l->is.candidate = NONE;
    l->is.line = -1;
    if (system->stage == SHOWERED || l->species->count[comes_in(l) ? SPACELIKE : TIMELIKE] == 0 ||
        is_at_rest(s, system->state, l->is.index))
        return MECS_OK;
    face_partners(s, l);
    if (!(l->excess * least_speed < 1 && l->excess > 0))
        return MECS_OK;
    l->excess = smaller(l->excess, largest_excess);
    l->tint = tint(s, l);
    l->is.enhancement = s->run->model->enhancement * l->excess * larger(l->tint, 1);
    if (system->hardest.hardness2 == 0 && has_born_lines(system) && l->from != NULL &&
        place < (uint32_t)born_lines(system->state)) {
        l->is.line = (int8_t)place;
        l->is.enhancement = larger(system->enhancement[place], l->is.enhancement);
        l->reach = larger(l->reach, system->born->q2);
    }
    l->is.t = smaller(t, l->is.limit2);
    return comes_in(l) ? queue_backward(s, l) : queue_forward(s, l);
}
