/* The end of an NLL shower: heavy quarks leave the beams, which get their intrinsic k_T. */
#include "shower/nll/nll.h"

enum {
    MOST_TRIES = 20 /* of a forced branching. A quark whose beam has no room for one stays */
};

/* Its p_T is the cutoff, or the quark's mass if that is less: p_T^2 = (1 - z) |q^2 - m^2| - z m^2.
 */
static mecs_status force_conversion(nll *s, radiating_system *system, uint32_t i) {
    const uint32_t index = own_system(s, system)->first_leg + i;
    const channel *via = mecs_forced_channel(s->run->model, &nll_leg_at(s, index)->is);
    bool done = via == NULL || !has_densities(system, i);
    for (int tries = 0; tries < MOST_TRIES && !done; tries++) {
        nll_leg *l = nll_leg_at(s, index);
        branching b = {.channel = via, .t = s->run->model->cutoff2, .line = -1};
        TRY(mecs_draw_forced(s->run, &l->is, system->view[i], share_of_beam(l), &b));
        b.t = b.hardness2 = smaller(smaller(b.t, system->limit2), via->mass2[1]);
        b.offshell = (b.t + b.z * via->mass2[1]) / b.z_bar;
        l->is.origin = 0; /* it is no emission of the Born line */
        attempt a = {b, index, false};
        TRY(mecs_nll_branch(s, &a, 1));
        done = a.done;
    }
    return MECS_OK;
}

/* Box and Muller's pair of Gaussians, for each beam. */
static mecs_status draw_kt(const context *run, radiating_system *system, vec4 kt[2]) {
    double u[4];
    TRY(mecs_draw_four(&run->random, &system->stream, u, run->error));
    for (size_t i = 0; i < system->state->incoming; i++) {
        const double size = has_densities(system, (uint32_t)i)
                                ? run->model->is.intrinsic_kt * sqrt(-fast_log(u[2 * i]))
                                : 0;
        fast_sincos(u[2 * i + 1], &kt[i].x, &kt[i].y);
        kt[i] = (vec4){size * kt[i].x, size * kt[i].y, 0, 0};
    }
    return MECS_OK;
}

/* A moving beam must have the energy too. */
static bool fits_beam(const radiating_system *system, uint32_t i, vec4 p) {
    const parton *in = &system->state->partons[i];
    const lorentz *frame = &system->state->frame;
    return !has_densities(system, i) ||
           (in->x * (p.e + (i == 0 ? p.z : -p.z)) < 2 * in->p.e &&
            (in->from_target || in->x * apply(frame, p).e < apply(frame, in->p).e));
}

/* The two large parts grow by one factor, or only that of a beam with densities. Their product w
 * solves w + kt0^2 kt1^2 / w - 2 kt0.kt1 = s. Returns false if there is no room. */
static bool kick_annihilation(const radiating_system *system, const vec4 before[2],
                              const vec4 kt[2], vec4 after[2], lorentz *move) {
    const double s = 4 * before[0].e * before[1].e,
                 size2[2] = {dot3(kt[0], kt[0]), dot3(kt[1], kt[1])};
    const double half = s / 2 + dot3(kt[0], kt[1]),
                 growth = (half + sqrt(square(half) - size2[0] * size2[1])) / s;
    const double first = has_densities(system, 0) == has_densities(system, 1) ? sqrt(growth)
                         : has_densities(system, 0)                           ? growth
                                                                              : 1;
    const double large[2] = {2 * before[0].e * first, 2 * before[1].e * growth / first};
    after[0] = light_cone(large[0], size2[0] / large[0], kt[0].x, kt[0].y);
    after[1] = light_cone(size2[1] / large[1], large[1], kt[1].x, kt[1].y);
    const map_move turn = mecs_move_between(before[1], before[0], after[0]),
                   second =
                       mecs_move_between(after[0], times(1 / turn.stretch, before[1]), after[1]);
    *move = identity();
    move_axes(&turn, move);
    move_axes(&second, move);
    return growth > 0 && fits_beam(system, 0, after[0]) && fits_beam(system, 1, after[1]);
}

/* q and the mass of what goes out stay: plus q_minus + kt^2 q_plus / plus = 2 p.q. */
static bool kick_scattering(const radiating_system *system, vec4 before, vec4 kt, vec4 *after,
                            lorentz *move) {
    const hard_system *state = system->state;
    const vec4 q = light_cone(state->q_plus, state->q_minus, 0, 0);
    const double plus =
        before.e + sqrt(square(before.e) - dot3(kt, kt) * state->q_plus / state->q_minus);
    *after = light_cone(plus, dot3(kt, kt) / plus, kt.x, kt.y);
    const map_move m = mecs_move_between((vec4){0, 0, 1, 1}, sum(before, q), sum(*after, q));
    *move = identity();
    move_axes(&m, move);
    return plus > 0 && fits_beam(system, 0, *after);
}

static mecs_status give_kt(const nll *s, radiating_system *system) {
    nll_system *own = own_system(s, system);
    nll_leg *in = nll_leg_at(s, own->first_leg);
    vec4 kt[2] = {{0, 0, 0, 0}, {0, 0, 0, 0}}, after[2];
    lorentz move;
    TRY(draw_kt(s->run, system, kt));
    if (system->state->incoming == 1
            ? !kick_scattering(system, in->at.p, kt[0], after, &move)
            : !kick_annihilation(system, (vec4[]){in[0].at.p, in[1].at.p}, kt, after, &move))
        return MECS_OK;
    for (uint32_t i = 0; i < system->state->incoming; i++)
        in[i].at.p = after[i];
    mecs_transform_outgoing(s, own, &move);
    return MECS_OK;
}

static vec4 total_of(const nll *s, const leg_list *list) {
    vec4 total = {0, 0, 0, 0};
    for (uint32_t i = list->first; i != NONE; i = nll_leg_at(s, i)->next)
        total = sum(total, nll_leg_at(s, i)->at.p);
    return total;
}

/* The beams make up for the rounding, which a boost to the event's frame could magnify. */
static void balance_beams(const nll *s, const radiating_system *system) {
    const nll_system *own = own_system(s, system);
    nll_leg *in = nll_leg_at(s, own->first_leg);
    const vec4 total = sum(total_of(s, &own->members), total_of(s, &own->others));
    in[0].at.p = light_cone(
        total.e + total.z - (system->state->incoming == 1 ? system->state->q_plus : 0), 0, 0, 0);
    if (system->state->incoming == 2)
        in[1].at.p = light_cone(0, total.e - total.z, 0, 0);
}

mecs_status mecs_nll_finish(nll *s, radiating_system *system) {
    const hard_system *state = system->state;
    system->stage = SHOWERED;
    for (uint32_t i = 0; i < state->incoming; i++)
        TRY(force_conversion(s, system, i));
    if (state->incoming > 0)
        balance_beams(s, system);
    if (state->incoming > 0 && s->run->model->is.intrinsic_kt > 0)
        TRY(give_kt(s, system));
    mecs_settle_set(s, system);
    return MECS_OK;
}

/* A decay follows all that its resonance has been through. */
static void write_leg(const nll_system *own, const nll_leg *l, record *to) {
    vec4_store(apply(to->frame, l->at.p), write_final(to, l->is.id, l->is.colour, l->is.mass2)->p);
    if (l->from == NULL)
        return;
    if (l->from->decay != 0)
        carry_decay(to->system + l->from->decay, seen_from(&own->moved, l->at.p), l->at.p,
                    &own->moved);
    write_origin(to, l->from, to->frame, l->at.p);
}

VECTORISED static void write_legs(const nll *s, const radiating_system *system, record *to) {
    const nll_system *own = own_system(s, system);
    for (uint32_t i = 0; i < system->state->incoming; i++) {
        const nll_leg *l = nll_leg_at(s, own->first_leg + i);
        vec4_store(apply(to->frame, l->at.p),
                   write_incoming(to, l->from, l->is.id, l->is.colour)->p);
    }
    for (int k = 0; k < 2; k++)
        for (uint32_t i = k == 0 ? own->members.first : own->others.first; i != NONE;
             i = nll_leg_at(s, i)->next)
            write_leg(own, nll_leg_at(s, i), to);
}

void mecs_nll_write(const void *self, const radiating_system *system, record *to) {
    write_legs(self, system, to);
}
