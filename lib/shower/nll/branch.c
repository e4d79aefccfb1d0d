/* A branching of the NLL shower that has passed its last veto: its recoil, and its daughters. */
#include "shower/history.h"
#include "shower/model/kinematics.h"
#include "shower/nll/nll.h"

/* A leg keeps its candidate until its dipoles change, or the set has gained this speed squared.
 * What that neglects is a power of p_T / M. In a decay, the set's moves wait until then too. */
static const double largest_drift2 = 0.01;

/* A branching whose momenta are known, and that has changed nothing yet. */
typedef struct outcome {
    const branching *is;
    map_result made;
    double struck_energy;  /* of the incoming parton of a scattering, afterward */
    double rapidity_shift; /* a factor on every plus part, or 1 */
    bool shakes;           /* every leg must draw again */
    bool is_postponed;
} outcome;

VECTORISED static void transform_set(const nll *s, nll_system *own, const lorentz *by) {
    for (uint32_t i = own->members.first; i != NONE; i = nll_leg_at(s, i)->next)
        nll_leg_at(s, i)->at.p = apply(by, nll_leg_at(s, i)->at.p);
    if (own->has_decays)
        compose(&own->moved, by, &own->moved);
}

void mecs_transform_outgoing(const nll *s, nll_system *own, const lorentz *by) {
    transform_set(s, own, by);
    for (uint32_t i = own->others.first; i != NONE; i = nll_leg_at(s, i)->next)
        nll_leg_at(s, i)->at.p = apply(by, nll_leg_at(s, i)->at.p);
}

void mecs_settle_set(const nll *s, const radiating_system *system) {
    nll_system *own = own_system(s, system);
    if (!own->is_displaced)
        return;
    const vec4 back = {-own->set.p.x, -own->set.p.y, -own->set.p.z, own->set.p.e};
    const lorentz boost = boost_to(back, system->state->mass);
    transform_set(s, own, &boost);
    own->set.p = (vec4){0, 0, 0, system->state->mass};
    own->is_displaced = false;
}

VECTORISED static void move_set(const nll *s, nll_system *own, const map_move *move) {
    for (uint32_t i = own->members.first; i != NONE; i = nll_leg_at(s, i)->next)
        nll_leg_at(s, i)->at.p = moved_by(move, nll_leg_at(s, i)->at.p);
    if (own->has_decays)
        move_axes(move, &own->moved);
}

/* Turns the set in its rest frame, so that what lay along `from` lies along `to`. */
static void turn_set(const nll *s, nll_system *own, double mass, vec4 from, vec4 to) {
    const lorentz boost = boost_to(own->set.p, mass), back = inverse(&boost);
    const vec4 a = direction_of(apply(&back, from)), b = direction_of(apply(&back, to)),
               axis = cross(a, b);
    const double sine = sqrt(dot3(axis, axis)), cosine = dot3(a, b), rounding = 1e-14;
    if (sine < rounding && cosine > 0)
        return;
    lorentz turn =
        rotation_about(sine < rounding ? rotation_to(a).x : times(1 / sine, axis), cosine, sine);
    compose(&turn, &turn, &back);
    compose(&turn, &boost, &turn);
    transform_set(s, own, &turn);
}

/* Gives the kept line its Born direction in the set's rest frame. If an incoming line has
 * converted, the emitted parton stands for it. What a coloured particle decays to beside its
 * partner keeps its direction. */
static void orient(const nll *s, const radiating_system *system, const branching *b,
                   const nll_leg *emitted) {
    const hard_system *state = system->state;
    nll_system *own = own_system(s, system);
    const int kept = system->kept_line < 0 && has_coloured_source(state) ? 1 : system->kept_line;
    if (kept < 0 || state->incoming == 1)
        return;
    const vec4 born = state->partons[kept].p,
               now = nll_leg_at(s, own->first_leg + (kept > 0))->at.p;
    if (state->incoming == 0)
        turn_set(s, own, state->mass, now, born);
    else if (own->has_decays)
        turn_set(s, own, state->mass, apply(&own->moved, born),
                 kept == b->line && !b->channel->keeps ? emitted->at.p : now);
}

/* In a scattering, what goes out is K + (P_plus + q_plus - M) along the beam, and so a move's
 * stretch divides that part. Returns whether the beam has enough. */
static bool draw_from_beam(const nll *s, const nll_leg *l, outcome *a) {
    const radiating_system *system = l->is.system;
    if (comes_in(l) && a->rapidity_shift == 1)
        return share_of_beam(l) < a->is->z;
    if (comes_in(l)) {
        const nll_leg *in = nll_leg_at(s, own_system(s, system)->first_leg);
        return share_of_beam(in) * a->rapidity_shift < (l == in ? a->is->z : 1) &&
               share_of_beam(in + 1) < a->rapidity_shift * (l == in ? 1 : a->is->z);
    }
    if (l->kind != STRUCK)
        return true;
    const nll_leg *in = nll_leg_at(s, own_system(s, system)->first_leg);
    const double fixed = (system->state->mass - system->state->q_plus) / 2;
    a->struck_energy = fixed + (in->at.p.e - fixed) / a->made.move.stretch;
    return a->struck_energy > 0 &&
           (share_of_beam(in) * a->struck_energy < in->at.p.e || !has_densities(system, 0));
}

/* Returns whether it fits. */
static bool find_outcome(const nll *s, const nll_leg *l, const placed_attempt *place, outcome *a) {
    const hard_system *state = l->is.system->state;
    nll_system *own = own_system(s, l->is.system);
    const double drift2 =
        own->drift2 + (place->at.pt2 + square(place->at.second[1])) / square(state->mass);
    a->shakes = is_first_order(a->is) || a->is->is_hard || drift2 > largest_drift2;
    a->is_postponed = state->incoming == 0 && !a->shakes;
    const map_start start = {
        place->plus, place->minus, l->is.mass2, {place->set_plus, state->mass}, l->kind};
    mecs_map_forward(&start, &(map_axes){.plus = place->plus_axis, .minus = place->minus_axis},
                     &place->at, place->across, own->set.p, a->is_postponed, &a->made);
    const vec4 set = a->made.set;
    a->rapidity_shift =
        state->incoming == 2 && is_first_order(a->is) && is_exact(s->run->model, a->is)
            ? sqrt((set.e - set.z) / (set.e + set.z))
            : 1;
    if (!draw_from_beam(s, l, a))
        return false;
    own->drift2 = drift2;
    return true;
}

static void recoil(const nll *s, const nll_leg *l, const outcome *a) {
    nll_system *own = own_system(s, l->is.system);
    if (l->is.system->state->incoming != 1)
        own->set.p = a->made.set;
    if (a->is_postponed)
        own->is_displaced = true;
    else
        move_set(s, own, &a->made.move);
    if (l->kind == STRUCK)
        nll_leg_at(s, own->first_leg)->at.p = (vec4){0, 0, a->struck_energy, a->struck_energy};
}

/* Returns the new leg. */
static nll_leg *make_daughters(nll *s, nll_leg *l, const outcome *a) {
    const channel *c = a->is->channel;
    radiating_system *system = l->is.system;
    nll_system *own = own_system(s, system);
    nll_leg *emitted = (nll_leg *)new_leg(&s->legs, s->run->model, system, c->id[1], c->mass2[1]);
    emitted->species = c->species[1];
    emitted->from = NULL;
    emitted->at.radiates = 1;
    emitted->entry = l->entry;
    emitted->kind = !comes_in(l) ? l->kind : system->state->incoming == 1 ? STRUCK : BESIDE;
    append_leg(s, emitted->kind == BESIDE ? &own->others : &own->members, emitted);
    if (!c->keeps) {
        l->is.id = c->id[0];
        l->is.mass2 = c->mass2[0];
        l->species = c->species[0];
        l->from = comes_in(l) ? l->from : NULL;
    }
    split_colour(system->event, a->is, l->is.colour, l->is.colour, emitted->is.colour);
    complete_leg(l);
    complete_leg(emitted);
    const bool swapped = is_swapped(a->is, comes_in(l) ? SPACELIKE : TIMELIKE);
    l->at.p = a->made.daughters[swapped];
    emitted->at.p = a->made.daughters[!swapped];
    mecs_link_daughters(s, (nll_leg *[]){l, emitted}, a->is);
    return emitted;
}

/* A matrix element's densities are those of a boson that keeps its rapidity. */
static void restore_rapidity(const nll *s, nll_system *own, double shift) {
    const lorentz boost = boost_along_z(shift);
    mecs_transform_outgoing(s, own, &boost);
    own->set.p = apply(&boost, own->set.p);
    nll_leg *in = nll_leg_at(s, own->first_leg);
    in[0].at.p = times(shift, in[0].at.p);
    in[1].at.p = times(1 / shift, in[1].at.p);
}

static void draw_all_again(nll *s, const radiating_system *system, double t) {
    nll_system *own = own_system(s, system);
    own->drift2 = 0;
    own->contest = no_contest;
    for (uint32_t i = 0; i < system->state->incoming; i++)
        draw_again(s, nll_leg_at(s, own->first_leg + i), t);
    for (int k = 0; k < 2; k++)
        for (uint32_t i = k == 0 ? own->members.first : own->others.first; i != NONE;
             i = nll_leg_at(s, i)->next)
            draw_again(s, nll_leg_at(s, i), t);
}

/* The two daughters, and the partners that have another leg to face. Taking the side that has
 * radiated first makes the branches here go the same way most times. */
static void draw_around(nll *s, nll_leg *const daughters[2], const branching *b) {
    const colour_flow *flow = &b->channel->flow[b->side];
    uint32_t last = NONE;
    for (int d = 0; d < 2; d++) {
        draw_again(s, daughters[d], b->t);
        for (int k = 0, side = b->side; k < 2 && (d == 1 || !b->channel->keeps); k++, side ^= 1) {
            const uint32_t other = daughters[d]->partner[side];
            if (flow->from_parent[d][side] != 0 && other != THE_SOURCE && other != last)
                draw_again(s, nll_leg_at(s, last = other), b->t);
        }
    }
}

static mecs_status carry_out(nll *s, nll_leg *l, const outcome *a) {
    const context *run = s->run;
    radiating_system *system = l->is.system;
    const branching *b = a->is;
    raise_hardest(&l->is, b);
    TRY(count_branching(run, system));
    if (run->history != NULL)
        TRY(mecs_add_to_history(run, &l->is, b, comes_in(l) ? MECS_SPACELIKE : MECS_TIMELIKE,
                                &l->entry));
    recoil(s, l, a);
    nll_leg *emitted = make_daughters(s, l, a);
    if (a->rapidity_shift != 1)
        restore_rapidity(s, own_system(s, system), a->rapidity_shift);
    if (is_first_order(b))
        orient(s, system, b, emitted);
    if (system->stage == SHOWERED)
        return MECS_OK;
    TRY(ROOM(run, s->unfaced, system->products + system->state->incoming + 1));
    if (a->shakes)
        draw_all_again(s, system, b->t);
    else
        draw_around(s, (nll_leg *[]){l, emitted}, b);
    return MECS_OK;
}

mecs_status mecs_nll_branch(nll *s, attempt *all, size_t count) {
    placed_attempts placed[BLOCK / VECTOR];
    TRY(make_room(&s->legs, s->run, count));
    for (size_t k = 0; k < count; k++) {
        if (k % BLOCK == 0)
            TRY(mecs_try_branchings(s, all + k, block_of(count - k), placed));
        nll_leg *l = nll_leg_at(s, all[k].leg);
        placed_attempt place;
        GET_LANE(placed[k % BLOCK / VECTOR], k % VECTOR, &place);
        outcome a;
        a.is = &all[k].is;
        all[k].done = all[k].done && place.at.jacobian > 0 && find_outcome(s, l, &place, &a);
        if (all[k].done)
            TRY(carry_out(s, l, &a));
    }
    return MECS_OK;
}
