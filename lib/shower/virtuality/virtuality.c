/* The virtuality-ordered shower of Bengtsson and Sjostrand. t is the parent's q^2 - m^2, and z the
 * share of its energy in the system's rest frame:
 *   dP = alpha(z (1 - z) t) / 2 pi * P dz dt / t.
 * An opening angle may not exceed the one before. Each parent keeps its mass. A free pair of heavy
 * quarks (coherence.h) has q^2 = 4 t. */
#include "shower/jets/coherence.h"
#include "shower/jets/light_cone.h"
#include "shower/model/kinematics.h"
#include "shower/ordering.h"

typedef struct virtuality_leg {
    jet_leg jet;
    double energy, slope; /* E = energy + slope t */
    double angle;         /* the widest that it may open, as 2 (1 - cos) */
} virtuality_leg;

static const evolution forward;

INLINE double offshell_of(bool is_emitted, const channel *c, double t) {
    return is_free_pair(is_emitted, c) ? 4 * t : t;
}

static double energy_at(const virtuality_leg *l, double t) {
    return l->energy + l->slope * t;
}

/* 2 (1 - cos) = t / (z (1 - z) E^2). */
static double opening_angle(const virtuality_leg *l, double t, double z, double z_bar) {
    return t / (z * z_bar * square(energy_at(l, t)));
}

/* With the particle that decays as its partner, a parton radiates for both: (1 + cos) / 2. */
static double toward_source(double angle) {
    return larger(1 - angle / 4, 0);
}

/* The emitted parton's light-cone share, from its energy:
 * 2 (1 - z) E = 2 |p| share + (q^2 + m1^2 - m0^2) / (E + |p|). */
INLINE double light_cone_part(const virtuality_leg *l, const channel *c, double t, double z_bar) {
    const double mass2 = l->jet.is.mass2, q2 = mass2 + t, energy = energy_at(l, t),
                 momentum = root(square(energy) - q2);
    return (2 * z_bar * energy - (q2 + c->mass2[1] - first_mass2(c, mass2)) / (energy + momentum)) /
           (2 * momentum);
}

/* Daughter 0's angle in the parent's rest frame:
 * cos = (q^2 + m1^2 - m0^2 - 2 share q^2) / sqrt(lambda(q^2, m0^2, m1^2)). */
static double decay_cosine(const virtuality_leg *l, const branching *b) {
    const double q2 = l->jet.is.mass2 + b->offshell, m0 = first_mass2(b->channel, l->jet.is.mass2),
                 m1 = b->channel->mass2[1];
    const double share = light_cone_part(l, b->channel, b->offshell, b->z_bar);
    return (q2 + m1 - m0 - 2 * share * q2) / root(kallen(q2, m0, m1));
}

/* On a Born line, hardness is the light-cone p_T from the nearer line: Q^2 y share (1 - share). */
static double born_hardness2(const leg *l, const channel *c, double t, double z_bar) {
    const mecs_born *born = l->system->born;
    const born_line on = line_of_decay(born, l->line);
    const double own = t / born->q2, other = z_bar * (1 + own - mass_gap(&on)) - own;
    const bool is_nearer = !c->keeps || born_lines(l->system->state) == 1 || own < other;
    const born_line from = is_nearer ? on : other_line(&on);
    const double nearer = is_nearer ? own : other;
    const double share = emitted_share(&from, nearer, own + other - nearer);
    return born->q2 * nearer * share * (1 - share);
}

static mecs_status weigh(void *self, trials *all) {
    (void)self;
    for (size_t k = 0; k < all->count; k++) {
        const leg *l = all->leg[k];
        const virtuality_leg *own = (const virtuality_leg *)l;
        const channel *c = all->channel[k];
        const double t = offshell_of(own->jet.is_emitted, c, all->t[k]), z = all->z[k],
                     z_bar = all->z_bar[k];
        const double share = light_cone_part(own, c, t, z_bar),
                     angle = opening_angle(own, t, z, z_bar);
        all->offshell[k] = t;
        all->scale2[k] = z * z_bar * t;
        all->pt2[k] = true_pt2(c, l->mass2, t, 1 - share, share);
        all->hardness2[k] = l->line >= 0 ? born_hardness2(l, c, t, z_bar) : share * (1 - share) * t;
        all->mass_term[k] = heaviest_mass2(c, l->mass2) / t;
        const bool is_free = is_free_pair(own->jet.is_emitted, c);
        const bool open = (all->scale2[k] > c->cutoff2) & (all->pt2[k] > c->least_pt2) &
                          (share > 0) & (share < 1) & ((angle < own->angle) | is_free) &
                          (all->hardness2[k] > 0) & allows(l, c, all->hardness2[k]);
        all->weight[k] = open;
        if (own->jet.has_cones)
            all->weight[k] *= share_at(&own->jet, c, angle, toward_source(angle));
    }
    return MECS_OK;
}

/* z (1 - z) <= 1/4, so t lies between 4 cutoff^2 and a quarter of angle E^2. */
static mecs_status queue_leg(jets *j, virtuality_leg *own, const species *of) {
    leg *l = &own->jet.is;
    const double reach = own->angle * square(energy_at(own, l->t));
    l->t = smaller(l->t, reach / 4);
    const double pair2 = own->jet.is_emitted && l->id == GLUON ? lightest_pair2(of) : HUGE_VAL;
    return queue_within_reach(j->run, &forward, &j->legs, l, of,
                              smaller(4 * of->cutoff2, pair2 / 4), reach,
                              pair2 < HUGE_VAL ? EMITTED : 0);
}

/* It may gain the mass `spare`: t = (m + spare)^2 - m^2. */
static void hand_down(virtuality_leg *l, double energy, double angle, double spare) {
    l->energy = energy;
    l->slope = 0;
    l->angle = angle;
    l->jet.is.t = spare * (spare + 2 * sqrt(l->jet.is.mass2));
}

/* The daughters' masses must add up to less than the parent's. The angular veto leaves the softer
 * one at most sqrt(z_soft / z_hard) / 2 of it, and the harder one may take the rest. This is the
 * part of daughter 1. */
static double emitted_part(const branching *b) {
    const double softer = sqrt(smaller(b->z, b->z_bar) / larger(b->z, b->z_bar)) / 2;
    return b->z_bar < b->z ? softer : 1 - softer;
}

static double spare_mass(const leg *parent, const branching *b) {
    return sqrt(parent->mass2 + b->offshell) - sqrt(first_mass2(b->channel, parent->mass2)) -
           sqrt(b->channel->mass2[1]);
}

/* Whether a leg could make the emission that it awaits, after this branching. */
static bool leaves_room(virtuality_leg l, const branching *b) {
    const branching *placed = &l.jet.is.system->placed;
    hand_down(&l, b->z * energy_at(&l, b->t), opening_angle(&l, b->t, b->z, b->z_bar),
              (1 - emitted_part(b)) * spare_mass(&l.jet.is, b));
    const double share = light_cone_part(&l, placed->channel, placed->t, placed->z_bar);
    return placed->t < l.jet.is.t && share > 0 && share < 1 &&
           opening_angle(&l, placed->t, placed->z, placed->z_bar) < l.angle;
}

static mecs_status accept(void *self, leg *parent, branching *b) {
    jets *j = self;
    virtuality_leg *l = (virtuality_leg *)parent;
    if (parent->awaits && !goes_before(j, parent, TIMELIKE, b, leaves_room(*l, b)))
        return MECS_OK;
    const double energy = energy_at(l, b->offshell),
                 angle = smaller(opening_angle(l, b->offshell, b->z, b->z_bar), l->angle);
    const double spare = spare_mass(parent, b), part = emitted_part(b);
    if (l->jet.has_cones)
        choose_side(&l->jet, angle, toward_source(angle), b);
    jet_leg *made = NULL;
    TRY(split_leg(j, &l->jet, b, KEEPS_MASS, decay_cosine(l, b), &made));
    virtuality_leg *emitted = (virtuality_leg *)made;
    hand_down(l, b->z * energy, angle, (1 - part) * spare);
    hand_down(emitted, b->z_bar * energy, angle, part * spare);
    TRY(queue_leg(j, l, b->channel->species[0]));
    return queue_leg(j, emitted, b->channel->species[1]);
}

static void range(const mecs_model *model, const leg_class *of, const double t[2], double y[2]) {
    (void)model;
    const double least = larger(of->species->cutoff2 / t[1], t[0] / of->reach);
    central_range(
        of->kind == EMITTED ? smaller(least, lightest_pair2(of->species) / (16 * t[1])) : least, y);
}

static void bound(const mecs_model *model, const leg_class *of, const channel *c,
                  const points_at_t *at, trial_bounds *bounds) {
    (void)model;
    for (size_t i = 0; i < at->count; i++) {
        const double both = at->z[i] * at->z_bar[i], t = offshell_of(of->kind == EMITTED, c, at->t);
        const bool within = is_free_pair(of->kind == EMITTED, c) || both * of->reach > t;
        bounds[i] = (trial_bounds){both * t, 1, largest_mass_term(c, t, at->z_bar[i]),
                                   both * t > c->cutoff2 && t > threshold2(c) && within, 1};
    }
}

static const evolution forward = {.weigh = weigh,
                                  .accept = accept,
                                  .range = range,
                                  .bound = bound,
                                  .kind = MECS_TIMELIKE,
                                  .harder_twin_leads = true};

/* 2 (1 - cos) between parton i and a partner, or 0 for none. Raises *cone to that partner's. */
static double angle_to(const hard_system *state, uint32_t i, uint32_t partner, double *cone) {
    const double own = cone_of(state, i, partner);
    const uint32_t other =
        state->count == 2 || partner == THE_SOURCE ? NONE : spectator_of(state, i, partner);
    const double cosine = other == NONE ? -1
                                        : dot3(direction_of(state->partons[i].p),
                                               direction_of(state->partons[other].p));
    *cone = larger(own, *cone);
    return own > 0 ? 2 * (1 - cosine) : 0;
}

/* A parton radiates within the angle to its partner. It gains energy with its mass, as in a
 * two-body decay: dE / dt = 1 / 2 M. `spare` is the system's mass less those of its partons. */
static mecs_status start_parton(jets *j, const radiating_system *system, uint32_t i, double spare) {
    const hard_system *state = system->state;
    const parton *p = &state->partons[i];
    const species *of = species_of(j->run->model, p->id, p->colour);
    if (of->count[TIMELIKE] == 0)
        return MECS_OK;
    virtuality_leg *l = root_leg(j, system, i);
    double cone = 0, angles[2];
    for (int side = 0; side < 2; side++)
        angles[side] = angle_to(state, i, p->partner[side], &cone);
    double angle = wider_side(&l->jet, p, angles);
    if (of->has_partners[MECS_CHARGE_PARTNERS])
        angle = wider_kind(&l->jet, of, angle,
                           angle_to(state, i, mecs_charge_partner(state, i), &cone));
    hand_down(l, p->p.e, angle, spare);
    l->slope = 0.5 / state->mass;
    l->jet.is.t = smaller(l->jet.is.t, cone);
    return queue_leg(j, l, of);
}

static mecs_status evolve(void *self, const system_list *open) {
    jets *j = self;
    for (size_t k = 0; k < open->count; k++) {
        radiating_system *system = open->at[k];
        const hard_system *state = system->state;
        TRY(start_jets(j, system));
        double spare = state->mass;
        for (uint32_t i = 0; i < state->count; i++)
            spare -= sqrt(state->partons[i].mass2);
        for (uint32_t i = 0; i < state->count && is_evolving(system); i++)
            TRY(start_parton(j, system, i, spare));
    }
    return mecs_evolve_jets(j, open, TIMELIKE, &forward, j);
}

static mecs_status prepare(void *self, const context *run, veto_loop *loop) {
    mecs_prepare_jets(self, run, loop, sizeof(virtuality_leg));
    return MECS_OK;
}

/* y_own = t, and the daughters share x = 1 + t - d. Both lines cover the plane, and share it by its
 * poles. */
static plane_point first_order_point(const born_line *on, double t, double z, double z_bar) {
    (void)z;
    const double parent = 1 + t - mass_gap(on), gluon = z_bar * parent;
    return (plane_point){t, gluon - t, t * parent, on->converts || on->alone ? 1 : 1 - t / gluon};
}

static line_trial first_order_trial(const born_line *on, double own, double other) {
    return (line_trial){own, (own + other) / (1 + own - mass_gap(on))};
}

static double log_scale2(const born_line *on, double own, double other) {
    const double z_bar = first_order_trial(on, own, other).z_bar;
    return fast_log(z_bar * (1 - z_bar) * own);
}

/* z (1 - z) t. Its logarithm is averaged over the lines, with their shares. */
static double first_order_scale2(const born_line *on, double t, double own, double other) {
    (void)t;
    const born_line far = other_line(on);
    if (on->converts || on->alone)
        return fast_exp(log_scale2(on, own, other));
    return fast_exp((other * log_scale2(on, own, other) + own * log_scale2(&far, other, own)) /
                    (own + other));
}

static const first_order_map first_order = {.point = first_order_point,
                                            .start = largest_y,
                                            .hardness = &mecs_light_cone_hardness,
                                            .trial = first_order_trial,
                                            .scale2 = first_order_scale2};

const ordering mecs_virtuality_ordering = {.name = "virtuality-ordered",
                                           .alpha_s = 0.1205,
                                           .initial_alpha_s = 0.125,
                                           .cutoff = 0.5,
                                           .events_at_once = 256,
                                           .evolutions = {[TIMELIKE] = &forward},
                                           .first_order = &first_order,
                                           .state_size = sizeof(jets),
                                           .prepare = prepare,
                                           .release = mecs_release_jets,
                                           .begin = mecs_begin_jets,
                                           .evolve = evolve,
                                           .reconstruct = mecs_reconstruct_jets,
                                           .recoil = mecs_recoil_decay,
                                           .adopt = mecs_adopt_jets,
                                           .write = mecs_write_jets};
