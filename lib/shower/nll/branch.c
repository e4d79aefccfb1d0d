/* One branching of the NLL shower: its azimuth, its last veto, its recoil, and its daughters. */
#include "shower/history.h"
#include "shower/model/kinematics.h"
#include "shower/nll/nll.h"

/* A leg keeps its candidate until its dipoles change, or the set has gained this speed squared.
 * What that neglects is a power of p_T / M. In a decay, the set's moves wait until then too. */
static const double largest_drift2 = 0.01;

/* A branching whose momenta are known, and that has changed nothing yet. */
typedef struct attempt {
    branching is;
    map_result made;
    double struck_energy;  /* of the incoming parton of a scattering, afterward */
    double rapidity_shift; /* a factor on every plus part, or 1 */
    bool is_first_order;   /* it is the one that the matrix element describes */
    bool shakes;           /* every leg must draw again */
    bool is_postponed;
} attempt;

static void transform_set(const nll *s, nll_system *own, const lorentz *by) {
    for (uint32_t i = own->members.first; i != NONE; i = nll_leg_at(s, i)->next)
        nll_leg_at(s, i)->p = apply(by, nll_leg_at(s, i)->p);
    if (own->has_decays)
        compose(&own->moved, by, &own->moved);
}

void mecs_transform_outgoing(const nll *s, nll_system *own, const lorentz *by) {
    transform_set(s, own, by);
    for (uint32_t i = own->others.first; i != NONE; i = nll_leg_at(s, i)->next)
        nll_leg_at(s, i)->p = apply(by, nll_leg_at(s, i)->p);
}

void mecs_settle_set(const nll *s, const radiating_system *system) {
    nll_system *own = own_system(s, system);
    if (!own->is_displaced)
        return;
    const vec4 back = {-own->set.x, -own->set.y, -own->set.z, own->set.e};
    const lorentz boost = boost_to(back, system->state->mass);
    transform_set(s, own, &boost);
    own->set = (vec4){0, 0, 0, system->state->mass};
    own->is_displaced = false;
}

VECTORISED static void move_set(const nll *s, nll_system *own, const map_move *move) {
    for (uint32_t i = own->members.first; i != NONE; i = nll_leg_at(s, i)->next)
        nll_leg_at(s, i)->p = moved_by(move, nll_leg_at(s, i)->p);
    if (own->has_decays)
        move_axes(move, &own->moved);
}

/* Turns the set in its rest frame, so that what lay along `from` lies along `to`. */
static void turn_set(const nll *s, nll_system *own, double mass, vec4 from, vec4 to) {
    const lorentz boost = boost_to(own->set, mass), back = inverse(&boost);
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
    const vec4 born = state->partons[kept].p, now = nll_leg_at(s, own->first_leg + (kept > 0))->p;
    if (state->incoming == 0)
        turn_set(s, own, state->mass, now, born);
    else if (own->has_decays)
        turn_set(s, own, state->mass, apply(&own->moved, born),
                 kept == b->line && !b->channel->keeps ? emitted->p : now);
}

/* The matching orients a system's `hardest`. */
static mecs_status ask_orientation(const nll *s, radiating_system *system, branching *b) {
    const branching before = system->hardest;
    system->hardest = *b;
    const mecs_status status =
        mecs_draw_orientations(s->loop->matching, &(system_list){&system, 1, 1});
    b->azimuth = system->hardest.azimuth;
    system->hardest = before;
    return status;
}

/* The unit vector of j's p_T. Its azimuth from the partner has the density 1 / (1 - e cos(phi)),
 * which is what aberration makes of a uniform one. With e = 0, it is opposite to `azimuth`. */
INLINE vec4 draw_across(const map_axes *axes, vec4 partner, double depth, double azimuth) {
    double c = 0, sine = 0;
    fast_sincos(azimuth, &c, &sine);
    const double kx = -dot(partner, axes->x), ky = -dot(partner, axes->y),
                 size2 = kx * kx + ky * ky;
    if (!(depth > 0 && size2 > 0))
        return sum(times(-c, axes->x), times(-sine, axes->y));
    const double scale = 1 / ((1 + depth * c) * sqrt(size2)), along = (c + depth) * scale,
                 aside = sqrt(1 - square(depth)) * sine * scale;
    return sum(times(along * kx - aside * ky, axes->x), times(along * ky + aside * kx, axes->y));
}

/* In a scattering, what goes out is K + (P_plus + q_plus - M) along the beam, and so a move's
 * stretch divides that part. Returns whether the beam has enough. */
static bool draw_from_beam(const nll *s, const nll_leg *l, attempt *a) {
    const radiating_system *system = l->is.system;
    if (l->start.kind == INCOMING && a->rapidity_shift == 1)
        return share_of_beam(l) < a->is.z;
    if (l->start.kind == INCOMING) {
        const nll_leg *in = nll_leg_at(s, own_system(s, system)->first_leg);
        return share_of_beam(in) * a->rapidity_shift < (l == in ? a->is.z : 1) &&
               share_of_beam(in + 1) < a->rapidity_shift * (l == in ? 1 : a->is.z);
    }
    if (l->start.kind != STRUCK)
        return true;
    const nll_leg *in = nll_leg_at(s, own_system(s, system)->first_leg);
    const double fixed = (system->state->mass - system->state->q_plus) / 2;
    a->struck_energy = fixed + (in->p.e - fixed) / a->made.move.stretch;
    return a->struck_energy > 0 &&
           (share_of_beam(in) * a->struck_energy < in->p.e || !has_densities(system, 0));
}

VECTORISED static mecs_status try_branching(nll *s, nll_leg *l, attempt *a, bool *passes) {
    radiating_system *system = l->is.system;
    const hard_system *state = system->state;
    const nll_system *own = own_system(s, system);
    branching *b = &a->is;
    const channel *c = b->channel;
    const bool is_exact =
        a->is_first_order && (b->is_hard || s->run->model->is.soft != MECS_SOFT_NONE);
    place_in_set(s, l);
    const map_point at =
        point_of_map(&l->start, (double[]){first_mass2(c, l->is.mass2), c->mass2[1]}, b->offshell,
                     b->z, b->z_bar);
    *passes = false;
    if (!(at.jacobian > 0))
        return MECS_OK;
    double u[4] = {0, 0, 0, 0}, depth = 0, partner_mass2 = 0;
    int side = -1;
    vec4 partner = l->p;
    if (c->keeps && !is_exact) {
        TRY(mecs_draw_four(&s->run->random, &system->stream, u, s->run->error));
        side = mecs_choose_side(l, c, &at, u[0], &depth);
        b->side = side == 1;
        partner =
            depth > 0 ? mecs_partner_momentum(s, l, l->partner[side], &partner_mass2) : partner;
    }
    if (a->is_first_order)
        TRY(ask_orientation(s, system, b));
    const map_axes axes = mecs_map_axes(&l->start, l->p, own->set, state->mass);
    const vec4 across = draw_across(&axes, partner, depth, b->azimuth);
    if (side >= 0) {
        const vec4 unmoved[2] = {
            assembled(&axes, across, at.first[0], at.first[1], 0),
            assembled(&axes, across, at.second[0], at.second[1], sqrt(at.pt2))};
        if (!(u[1] < mecs_exact_share(s, l, side, b, unmoved)))
            return MECS_OK;
    }
    a->shakes = a->is_first_order ||
                own->drift2 + at.pt2 / square(state->mass) + square(at.second[1] / state->mass) >
                    largest_drift2;
    a->is_postponed = state->incoming == 0 && !a->shakes;
    mecs_map_forward(&l->start, &axes, &at, across, own->set, a->is_postponed, &a->made);
    const vec4 set = a->made.set;
    a->rapidity_shift =
        is_exact && state->incoming == 2 ? sqrt((set.e - set.z) / (set.e + set.z)) : 1;
    *passes = draw_from_beam(s, l, a);
    own_system(s, system)->drift2 +=
        *passes ? (at.pt2 + square(at.second[1])) / square(state->mass) : 0;
    return MECS_OK;
}

static void recoil(const nll *s, const nll_leg *l, const attempt *a) {
    nll_system *own = own_system(s, l->is.system);
    if (l->is.system->state->incoming != 1)
        own->set = a->made.set;
    if (a->is_postponed)
        own->is_displaced = true;
    else
        move_set(s, own, &a->made.move);
    if (l->start.kind == STRUCK)
        nll_leg_at(s, own->first_leg)->p = (vec4){0, 0, a->struck_energy, a->struck_energy};
}

/* Of a pair, the daughter next to the partner in colour is j. Returns the new leg. */
static nll_leg *make_daughters(nll *s, nll_leg *l, const attempt *a) {
    const channel *c = a->is.channel;
    radiating_system *system = l->is.system;
    nll_system *own = own_system(s, system);
    const bool comes_in = l->start.kind == INCOMING;
    const int32_t tags[2] = {l->is.colour[0], l->is.colour[1]};
    nll_leg *emitted = (nll_leg *)new_leg(&s->legs, s->run->model, system, c->id[1], c->mass2[1]);
    emitted->species = c->species[1];
    emitted->from = NULL;
    emitted->entry = l->entry;
    emitted->start.kind = !comes_in                      ? l->start.kind
                          : system->state->incoming == 1 ? STRUCK
                                                         : BESIDE;
    append_leg(s, emitted->start.kind == BESIDE ? &own->others : &own->members, emitted);
    if (!c->keeps) {
        l->is.id = c->id[0];
        l->is.mass2 = c->mass2[0];
        l->species = c->species[0];
        l->from = comes_in ? l->from : NULL;
    }
    split_colour(system->event, &a->is, tags, l->is.colour, emitted->is.colour);
    const bool swapped = !comes_in && !c->keeps && c->id[0] == -c->id[1] && a->is.side == 0;
    l->p = a->made.daughters[swapped];
    emitted->p = a->made.daughters[!swapped];
    mecs_link_daughters(s, (nll_leg *[]){l, emitted}, tags, c->keeps);
    return emitted;
}

/* A matrix element's densities are those of a boson that keeps its rapidity. */
static void restore_rapidity(const nll *s, nll_system *own, double shift) {
    const lorentz boost = boost_along_z(shift);
    mecs_transform_outgoing(s, own, &boost);
    own->set = apply(&boost, own->set);
    nll_leg *in = nll_leg_at(s, own->first_leg);
    in[0].p = times(shift, in[0].p);
    in[1].p = times(1 / shift, in[1].p);
}

static mecs_status draw_all_again(nll *s, const radiating_system *system, double t) {
    nll_system *own = own_system(s, system);
    own->drift2 = 0;
    own->heap = NONE;
    TRY(make_room(&s->legs, s->run, system->products + system->state->incoming));
    for (uint32_t i = 0; i < system->state->incoming; i++)
        TRY(mecs_draw_again(s, nll_leg_at(s, own->first_leg + i), t));
    for (int k = 0; k < 2; k++)
        for (uint32_t i = k == 0 ? own->members.first : own->others.first; i != NONE;
             i = nll_leg_at(s, i)->next)
            TRY(mecs_draw_again(s, nll_leg_at(s, i), t));
    return MECS_OK;
}

/* The two daughters, and the partners that have another leg to face. */
static mecs_status draw_around(nll *s, nll_leg *const daughters[2], bool keeps, double t) {
    uint32_t last = NONE;
    for (int d = 0; d < 2; d++) {
        TRY(mecs_draw_again(s, daughters[d], t));
        for (int side = 0; side < 2 && (d == 1 || !keeps); side++) {
            const uint32_t other = daughters[d]->partner[side];
            if (daughters[d]->is.colour[side] != 0 && other != THE_SOURCE && other != last &&
                other != daughters[1 - d]->is.index)
                TRY(mecs_draw_again(s, nll_leg_at(s, last = other), t));
        }
    }
    return MECS_OK;
}

mecs_status mecs_nll_branch(nll *s, uint32_t index, branching b, bool *done) {
    enum {
        MOST_REDRAWN = 4
    };
    const context *run = s->run;
    TRY(make_room(&s->legs, run, MOST_REDRAWN));
    nll_leg *l = nll_leg_at(s, index);
    radiating_system *system = l->is.system;
    attempt a;
    a.is = b;
    a.is_first_order = b.line >= 0 && b.channel->role != NO_ROLE;
    if (a.is_first_order)
        mecs_settle_set(s, system);
    TRY(try_branching(s, l, &a, done));
    if (!*done)
        return MECS_OK;
    raise_hardest(&l->is, &a.is);
    TRY(count_branching(run, system));
    if (run->history != NULL)
        TRY(mecs_add_to_history(run, &l->is, &a.is,
                                l->start.kind == INCOMING ? MECS_SPACELIKE : MECS_TIMELIKE,
                                &l->entry));
    recoil(s, l, &a);
    nll_leg *emitted = make_daughters(s, l, &a);
    if (a.rapidity_shift != 1)
        restore_rapidity(s, own_system(s, system), a.rapidity_shift);
    if (a.is_first_order)
        orient(s, system, &a.is, emitted);
    return a.shakes ? draw_all_again(s, system, b.t)
                    : draw_around(s, (nll_leg *[]){l, emitted}, b.channel->keeps, b.t);
}
