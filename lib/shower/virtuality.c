/* The virtuality-ordered shower. t is the parent's q^2 - m^2, and z the share of its energy in the
 * subsystem's rest frame. An opening angle, 2 (1 - cos) = t / (z (1 - z) E^2), may not exceed the
 * one before. The coupling is taken at z (1 - z) t. */
#include "shower/rule.h"

static double energy_at(const leg *l, double t) {
    return l->energy + l->slope * t;
}

static double opening_angle(const leg *l, double t, double z, double z_bar) {
    return t / (z * z_bar * square(energy_at(l, t)));
}

/* On a Born line, hardness is the p_T from the nearer line, as in the angular-ordered shower. */
static double born_hardness2(const mecs_born *born, const channel *c, double t, double z_bar) {
    const double own = t / born->q2, other = z_bar * (1 + own) - own;
    const double nearer = c->keeps ? smaller(own, other) : own;
    const double share = emitted_share(born->mass2, nearer, own + other - nearer);
    return born->q2 * nearer * share * (1 - share);
}

static void weigh(const mecs_shower *s, block *b) {
    const double cutoff2 = s->model->cutoff2;
    for (size_t k = 0; k < b->count; k++) {
        const leg *l = b->leg[k];
        const channel *c = b->channel[k];
        const double t = b->t[k], z = b->z[k], z_bar = b->z_bar[k];
        const double q2 = l->mass2 + t, energy = energy_at(l, t),
                     momentum = root(square(energy) - q2);
        const double m0 = first_mass2(c, l->mass2), m1 = c->mass2[1];
        /* The emitted parton's light-cone share, from its energy. */
        const double share =
            (2 * z_bar * energy - (q2 + m1 - m0) / (energy + momentum)) / (2 * momentum);
        const double angle = opening_angle(l, t, z, z_bar);
        b->offshell[k] = t;
        b->scale2[k] = z * z_bar * t;
        b->pt2[k] = true_pt2(c, l->mass2, t, 1 - share, share);
        b->hardness2[k] = l->line >= 0 ? born_hardness2(&system_of(s, l)->born, c, t, z_bar)
                                       : share * (1 - share) * t;
        b->mass_term[k] = heaviest_mass2(c, l->mass2) / t;
        /* The cosine of daughter 0's angle in the parent's rest frame. */
        b->extra[k] = (q2 + m1 - m0 - 2 * share * q2) / root(kallen(q2, m0, m1));
        const bool open = (b->scale2[k] > cutoff2) & (b->pt2[k] > cutoff2) & (share > 0) &
                          (share < 1) & (angle < l->angle) & (b->hardness2[k] > 0) &
                          allows(l, c, b->hardness2[k]);
        b->weight[k] = open * share_at(l, angle);
    }
}

static mecs_status enter(mecs_shower *s, leg *l, const species *of) {
    const double reach = l->angle * square(energy_at(l, l->t));
    l->t = smaller(l->t, reach / 4);
    return enter_timelike(s, &mecs_virtuality_rule, l, of, 4 * s->model->cutoff2, reach);
}

static void hand_down(leg *l, double energy, double angle, double spare_mass) {
    l->energy = energy;
    l->slope = 0;
    l->angle = angle;
    l->t = spare_mass * (spare_mass + 2 * sqrt(l->mass2));
}

/* The daughters' masses must add up to less than the parent's. The angular veto leaves the softer
 * one at most sqrt(z_soft / z_hard) / 2 of it, and the harder one may take the rest. */
static mecs_status accept(mecs_shower *s, leg *l, choice *c) {
    const double energy = energy_at(l, c->t), angle = opening_angle(l, c->t, c->z, c->z_bar);
    const double mass = sqrt(l->mass2 + c->t);
    c->side = side_at(l, angle, c->side);
    leg *emitted = NULL;
    TRY(split_leg(s, l, c, KEEPS_MASS, &emitted));
    const double spare = mass - sqrt(l->mass2) - sqrt(emitted->mass2);
    const double softer = sqrt(smaller(c->z, c->z_bar) / larger(c->z, c->z_bar)) / 2;
    const double part = c->z_bar < c->z ? softer : 1 - softer;
    hand_down(l, c->z * energy, angle, (1 - part) * spare);
    hand_down(emitted, c->z_bar * energy, angle, part * spare);
    TRY(enter(s, l, c->channel->species[0]));
    return enter(s, emitted, c->channel->species[1]);
}

/* A member gains energy with its mass, and radiates within the angle to its partner. */
static mecs_status start(mecs_shower *s, const subsystem *system, const member *m, leg *l) {
    const member *all = members_of(s, system);
    double spare = system->mass, angles[2];
    for (uint32_t i = 0; i < system->count; i++)
        spare -= sqrt(all[i].mass2);
    for (int side = 0; side < 2; side++) {
        const bool alone = m->partner[side] == NONE || system->count == 2;
        const double cosine =
            alone ? -1 : dot3(direction_of(m->p), direction_of(all[m->partner[side]].p));
        angles[side] = m->start[side] > 0 ? 2 * (1 - cosine) : 0;
    }
    hand_down(l, m->p.e, wider_side(l, angles), spare);
    l->slope = 0.5 / system->mass;
    l->t = smaller(l->t, larger(m->start[0], m->start[1]));
    return enter(s, l, m->species);
}

static void window(const mecs_model *model, const hat_class *of, const double t[2], double y[2]) {
    central_window(larger(model->cutoff2 / t[1], t[0] / of->reach), y);
}

static void bounds(const mecs_model *model, const hat_class *of, const channel *c, const nodes *at,
                   outline *o) {
    (void)of;
    for (size_t i = 0; i < at->count; i++) {
        const double scale2 = at->z[i] * at->z_bar[i] * at->t;
        o[i] = (outline){scale2, 1, largest_mass_term(c, at->t, at->z_bar[i]),
                         scale2 > model->cutoff2 && at->t > threshold2(c)};
    }
}

const rule mecs_virtuality_rule = {weigh,  accept, mecs_virtuality_chart, window,
                                   bounds, start,  MECS_TIMELIKE,         true};
