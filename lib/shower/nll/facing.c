/* A leg that must draw again faces its partners, finds its hat, and joins a queue. */
#include "shower/nll/nll.h"

/* A leg of speed v has up to 1 / v in its weight. The slowest get too little, but radiate as v^2.
 */
static const double largest_excess = 30, least_speed = 1e-6;
/* Around a dead cone, x is m^2 / z^2 more than the angle alone makes it. */
static const double dead_cone_room = 8;
static const double past_rounding = 1 + 1e-9;

enum {
    POWER_BITS = 11,
    PRODUCT_STEP = 2 /* of logit(x0 x1), from one class to the next */
};

/* With no partner, a leg faces a massless one that is opposite to it. */
static const pole nobody = {{0, 0, 0, 1}, 1, -1};

/* With b = (1 - cos theta_ik) / 2 and P the leg's plus part, the reach is P^2 b, and the steepness
 * is 4 (1 - b) / reach^2. */
INLINE partner_view view_of(const pole *own, const pole *k, vec4 set, const map_start *start,
                            double *reach) {
    const double per_energy = start->set[0] / dot(k->p, set), most = square(start->plus),
                 product = fine_dot(own->p, own->mass2, k->p, k->mass2) * per_energy;
    const double minus =
        k->radiates >= 0 ? 2 * (product - start->minus) / (start->plus - start->minus) : 2;
    *reach = k->radiates > 0 ? (start->plus + start->minus) * product : most;
    return (partner_view){
        2 - minus, minus, larger((2 - minus) * minus - k->mass2 * square(per_energy), 0),
        fabs(k->radiates),
        4 * larger(most - *reach, 0) / (most * square(*reach + dead_cone_room * own->mass2))};
}

enum {
    STEEP_STEPS = 3 /* from here on the wall hardly matters, and goes to the last step */
};

/* By how many powers of 4 a number exceeds 1, up to a limit. */
INLINE uint64_t steps_of(double x, int most) {
    return (bits_of(clamp(x, 1, 1 << 2 * most)) - bits_of(1)) >> POWER_OF_4;
}

/* Legs share a hat if they have their wall within one octave, and the steepness of each side within
 * the same steps. A class is the exponent of that wall, and then a `kind`. */
INLINE uint64_t class_of(double wall, double one, double other) {
    const uint64_t power = (bits_of(wall) >> MANTISSA_BITS) + 1;
    const double top2 = square(from_bits(power << MANTISSA_BITS)),
                 flatter = smaller(one, other) * top2;
    const uint64_t least = steps_of(flatter, MOST_WIDE_STEPS),
                   wide = flatter < 1 << 2 * STEEP_STEPS ? least : MOST_WIDE_STEPS;
    const double rest = larger(one, other) * top2 * from_bits(bits_of(1) - (least << POWER_OF_4));
    return (power + wide - least) << STEP_BITS | wide * WIDE_STEP |
           steps_of(rest, 2 * MOST_NARROW_STEPS) / 2 * NARROW_STEP;
}

/* The poles that a block of legs face with, and what sorts each into its class. */
typedef struct facing {
    const pole *own[BLOCK], *set[BLOCK], *partners[2][BLOCK];
    double least_wall[BLOCK], wall[BLOCK], excess[BLOCK];
    uint64_t class[BLOCK];
} facing;

/* Phase space needs t < (1 - z)^2 P^2. That is not so for a leg of a scattering with P > Q, which
 * gets four times as much. */
VECTORISED static void face_in_fours(facing *restrict f, size_t count, faced_legs *restrict made) {
    for (size_t first = 0; first < count; first += VECTOR) {
        FOUR(pole) owns, sets, ones, others;
        GATHER(owns, f->own + first);
        GATHER(sets, f->set + first);
        GATHER(ones, f->partners[0] + first);
        GATHER(others, f->partners[1] + first);
        for (size_t k = 0; k < VECTOR; k++) {
            pole own, set, one, other;
            GET_LANE(owns, k, &own);
            GET_LANE(sets, k, &set);
            GET_LANE(ones, k, &one);
            GET_LANE(others, k, &other);
            const double mass = sqrt(set.mass2);
            const map_start start = start_of_map(WITHIN, own.p, own.mass2, set.p, mass);
            double reach[2];
            const faced_leg l = {
                start.plus,
                start.minus,
                own.mass2,
                mass,
                smaller((start.plus + start.minus) / (start.plus - start.minus), largest_excess),
                {view_of(&own, &one, set.p, &start, &reach[0]),
                 view_of(&own, &other, set.p, &start, &reach[1])}};
            PUT_LANE(made[first / VECTOR], k, &l);
            const double wall =
                smaller(square(start.plus) * (start.plus > past_rounding * mass ? 4 : 1),
                        TAIL * larger(reach[0], reach[1]));
            const bool moves = start.plus - start.minus > least_speed * (start.plus + start.minus);
            f->wall[first + k] = moves ? larger(wall, f->least_wall[first + k]) : 0;
            f->excess[first + k] = l.excess;
            f->class[first + k] =
                class_of(f->wall[first + k], l.views[0].steepness, l.views[1].steepness);
        }
    }
}

/* Faces a block of legs toward their partners of one kind, and adds them to `faced`. */
INLINE void face(nll *s, const uint32_t *legs, size_t count, mecs_partners by, facing *f) {
    for (size_t k = 0; k < count; k++) {
        nll_leg *l = nll_leg_at(s, legs[k]);
        const nll_system *own = own_system(s, l->is.system);
        l->lanes[by] = (uint32_t)(s->faced.count * VECTOR + k);
        f->own[k] = &l->at;
        f->set[k] = &own->set;
        for (int i = 0; i < 2; i++) {
            const uint32_t other =
                l->partner[by == MECS_CHARGE_PARTNERS ? CHARGE_SIDE : l->sides[i]];
            f->partners[i][k] = other != NONE ? pole_of(s, own, other) : &nobody;
        }
    }
    PAD(f->own, count);
    PAD(f->set, count);
    PAD(f->partners[0], count);
    PAD(f->partners[1], count);
    face_in_fours(f, count, s->faced.at + s->faced.count);
    s->faced.count += whole_vectors(count) / VECTOR;
}

INLINE mecs_status queue_forward(nll *s, nll_leg *l, double wall, uint64_t class) {
    const species *of = l->species;
    if (!(smaller(l->is.t, wall) > of->cutoff2))
        return MECS_OK;
    const uint64_t key =
        hat_key(FORWARD_HAT, (uint64_t)of->like << (POWER_BITS + STEP_BITS) | class);
    l->is.channels = of->channels[TIMELIKE];
    l->is.hat = cache_find(s->run->hats, key);
    if (l->is.hat == NULL) {
        const double top = from_bits(class >> STEP_BITS << MANTISSA_BITS);
        const unsigned kind = class % (1 << STEP_BITS);
        TRY(mecs_build_hat(s->run, &mecs_nll_forward,
                           &(leg_class){of, {of->cutoff2, top}, top, kind, 0}, key, &l->is.hat));
    }
    enqueue(&s->legs, TIMELIKE, &l->is);
    return MECS_OK;
}

/* These are classed by x too, and so by powers of 16. */
static mecs_status queue_backward(nll *s, nll_leg *l, double plus) {
    const radiating_system *system = l->is.system;
    const species *of = l->species;
    const double low = s->run->model->cutoff2;
    const pdf_view view = system->view[l->from - system->state->partons];
    if (view == NO_DENSITIES || !(l->is.t > low))
        return MECS_OK;
    const hard_system *state = system->state;
    const parton *in = state->partons;
    l->logit = pdf_logit(share_of_beam(l));
    const uint32_t group = group_of_x(l->logit), kind = state->incoming == 1 ? IN_SCATTERING
                                                        : shares_cost(s->run->model, l)
                                                            ? SHARES_COST
                                                            : 0;
    const double step =
        kind != SHARES_COST ? 0 : floor(pdf_logit(in[0].x * in[1].x) / PRODUCT_STEP);
    const uint64_t power = bits_of(backward_reach(l, plus)) >> POWER_OF_16,
                   place = ((uint64_t)of->index << 8 | (uint8_t)(int8_t)step) << 8 | group,
                   seen = (place << POWER_BITS | power) << VIEW_BITS | view,
                   key = hat_key(BACKWARD_HAT, seen << KIND_BITS | kind);
    l->is.channels = of->channels[SPACELIKE];
    l->is.hat = cache_find(s->run->hats, key);
    if (l->is.hat == NULL) {
        const double top = power_above(backward_reach(l, plus), POWER_OF_16);
        incoming_class class = {{{of, {low, 0}, top, kind, 0}, group * NODES_A_CLASS, view}, 0};
        class.lowest_y = kind == SHARES_COST ? step * PRODUCT_STEP : lowest_logit(&class.is);
        class.is.is.t[1] = larger(top * exp(-class.lowest_y), low);
        TRY(mecs_build_hat(s->run, &mecs_nll_backward, &class.is.is, key, &l->is.hat));
    }
    enqueue(&s->legs, SPACELIKE, &l->is);
    return MECS_OK;
}

/* The Born lines last until the first emission that a matrix element describes. */
static void find_born_line(const nll *s, nll_leg *l) {
    const radiating_system *system = l->is.system;
    const uint32_t place = l->is.index - own_system(s, system)->first_leg;
    if (has_born_lines(system) && l->from != NULL && place < (uint32_t)born_lines(system->state)) {
        l->is.line = (int8_t)place;
        l->is.enhancement = larger(system->enhancement[place], l->is.enhancement);
    }
}

/* A Born line has no steepness, since a matrix element has none. */
static mecs_status queue_other(nll *s, nll_leg *l, double wall, uint64_t class) {
    const double plus = *faced_lane(s, l, MECS_COLOUR_PARTNERS);
    if (l->is.system->hardest.hardness2 == 0)
        find_born_line(s, l);
    if (comes_in(l))
        return queue_backward(s, l, plus);
    if (l->is.line < 0 || wall == 0)
        return queue_forward(s, l, wall, class);
    const double whole = larger(square(plus), l->is.system->born->q2);
    return queue_forward(s, l, whole, class_of(whole, 0, 0));
}

/* The wall toward a charge partner is the least that a leg's class may have. */
static void face_charges(nll *s, const uint32_t *legs, size_t count, facing *f) {
    uint32_t charged[BLOCK];
    size_t place[BLOCK], n = 0;
    for (size_t k = 0; k < count; k++)
        if (nll_leg_at(s, legs[k])->species->has_partners[MECS_CHARGE_PARTNERS]) {
            place[n] = k;
            charged[n++] = legs[k];
        }
    face(s, charged, n, MECS_CHARGE_PARTNERS, f);
    for (size_t i = 0; i < n; i++)
        f->least_wall[place[i]] = f->wall[i];
}

static mecs_status queue_block(nll *s, const uint32_t *legs, size_t count) {
    const double enhancement = s->run->model->enhancement;
    facing f;
    TRY(make_room(&s->legs, s->run, count));
    TRY(ROOM(s->run, s->faced, 2 * BLOCK / VECTOR));
    memset(f.least_wall, 0, whole_vectors(count) * sizeof *f.least_wall);
    if (s->has_charge_partners)
        face_charges(s, legs, count, &f);
    face(s, legs, count, MECS_COLOUR_PARTNERS, &f);
    for (size_t k = 0; k < count; k++) {
        nll_leg *l = nll_leg_at(s, legs[k]);
        l->is.line = -1;
        l->is.enhancement = enhancement * f.excess[k] * l->tint;
        TRY(comes_in(l) || l->is.system->hardest.hardness2 == 0
                ? queue_other(s, l, f.wall[k], f.class[k])
                : queue_forward(s, l, f.wall[k], f.class[k]));
    }
    return MECS_OK;
}

mecs_status mecs_queue_unfaced(nll *s) {
    s->faced.count = 0;
    for (size_t first = 0; first < s->unfaced.count; first += BLOCK)
        TRY(queue_block(s, s->unfaced.at + first, block_of(s->unfaced.count - first)));
    s->unfaced.count = 0;
    return MECS_OK;
}
