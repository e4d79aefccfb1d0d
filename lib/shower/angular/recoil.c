/* The recoil with incoming partons. Each incoming jet is boosted along its beam. With two, what
 * goes out keeps its mass and its rapidity. With one, q is kept, and so are x and Q^2. */
#include "shower/angular/angular.h"

/* What enters the hard process from one side: its share of the parton that left the beam, its k_T,
 * and u = plus minus, which no boost along the beam changes. */
typedef struct entering {
    double share, u, kx, ky;
} entering;

/* Also sets the leg back to the parton that leaves the beam. */
static entering enter_process(const jets *j, const radiating_system *system, uint32_t i) {
    const double sign = i == 0 ? 1 : -1;
    jet_leg *l = root_leg(j, system, i);
    jet *placed = &jets_of(j, system)[i];
    const entering e = {l->plus, l->plus * l->minus, l->kx, sign * l->ky};
    placed->axis = (vec4){0, 0, sign, 0};
    l->plus = 1;
    l->kx = placed->kt[0];
    l->ky = placed->kt[1];
    return e;
}

/* Gives the entering parton this light-cone momentum, if its beam has enough. A moving beam must
 * have the energy too. One with no densities gives what is asked. */
static bool draw_from_beam(const radiating_system *system, uint32_t i, jet *placed,
                           const entering *e, double momentum) {
    const parton *in = &system->state->partons[i];
    const lorentz *frame = &system->state->frame;
    const double plus = placed->plus = momentum / e->share, *kt = placed->kt;
    const double sign = placed->axis.z, minus = (square(kt[0]) + square(kt[1])) / plus;
    const vec4 p = {kt[0], sign * kt[1], sign * (plus - minus) / 2, (plus + minus) / 2};
    const bool within = in->x * plus < 2 * in->p.e &&
                        (in->from_target || in->x * apply(frame, p).e < apply(frame, in->p).e);
    return plus > 0 && (within || system->stage == GIVEN_UP || !has_densities(system, i));
}

/* The entering plus part solves (plus + q_plus) (u / plus + q_minus) = m^2 + k_T^2. */
static bool recoil_in_scattering(jets *j, const radiating_system *system, double mass2) {
    const hard_system *state = system->state;
    jet_system *attempt = jet_system_of(j, system);
    jet *placed = jets_of(j, system);
    const entering e = enter_process(j, system, 0);
    const double q2 = state->q_plus * state->q_minus;
    const double mt2 = mass2 + square(e.kx) + square(e.ky), d = mt2 - e.u - q2;
    const double plus = (d + sqrt(d * d - 4 * q2 * e.u)) / (2 * state->q_minus);
    /* The outgoing minus part, in the form that does not cancel. */
    const double minus =
        plus > -2 * state->q_plus ? mt2 / (plus + state->q_plus) : state->q_minus + e.u / plus;
    const vec4 p = light_cone(plus + state->q_plus, minus, e.kx, e.ky);
    attempt->is_moved = state->count > 2;
    if (attempt->is_moved) {
        attempt->moved = boost_to(p, sqrt(mass2));
    } else { /* one jet may have no rest frame */
        placed[1].axis = direction_of(p);
        placed[1].plus = p.e + sqrt(dot3(p, p));
    }
    return minus > 0 && draw_from_beam(system, 0, placed, &e, plus);
}

/* The product w of the two entering large parts solves (w + u0) (w + u1) = w (m^2 + k_T^2). The
 * pure boost to the new k_T makes the rest frame that of Collins and Soper. */
static bool recoil_in_annihilation(angular *a, const radiating_system *system, double mass2) {
    const jets *j = &a->jets;
    jet_system *attempt = jet_system_of(j, system);
    jet *placed = jets_of(j, system);
    const entering e[2] = {enter_process(j, system, 0), enter_process(j, system, 1)};
    const double kx = e[0].kx + e[1].kx, ky = e[0].ky + e[1].ky, mt2 = mass2 + kx * kx + ky * ky,
                 mt = sqrt(mt2);
    const double w = (mt2 - e[0].u - e[1].u + sqrt(kallen(mt2, e[0].u, e[1].u))) / 2;
    double shift = 1;
    attempt->is_moved = true;
    attempt->moved = boost_to((vec4){kx, ky, 0, mt}, sqrt(mass2));
    if (system->born != NULL && !has_born_lines(system) && system->hard.channel != NULL) {
        /* After a hard emission it is still the boson that keeps its rapidity. */
        const vec4 p = momentum_of(&placed[2], &attempt->moved, root_leg(j, system, 2));
        shift = sqrt(a->boson_ratios.at[system->index] * (p.e - p.z) / (p.e + p.z));
    }
    /* A parton from a beam with no densities keeps its momentum, as a lepton does. */
    if (has_densities(system, 0) != has_densities(system, 1))
        shift = has_densities(system, 0) ? (w + e[1].u) / (mt * system->state->mass)
                                         : mt * system->state->mass / (w + e[0].u);
    if (shift != 1) {
        const lorentz along = boost_along_z(shift);
        compose(&attempt->moved, &along, &attempt->moved);
    }
    return w > 0 && draw_from_beam(system, 0, &placed[0], &e[0], (w + e[0].u) / mt * shift) &&
           draw_from_beam(system, 1, &placed[1], &e[1], (w + e[1].u) / mt / shift);
}

/* In the Collins-Soper frame both beams lean by tan = p_T / M, against the boson's p_T. The decay
 * turns with the line that is kept, or with the emitted parton that continues it. */
static void orient_annihilation(const jets *j, radiating_system *system) {
    const uint32_t offset = system->state->partons[2].decay;
    const vec4 u = jet_system_of(j, system)->moved.e;
    const double tilt = sqrt(u.x * u.x + u.y * u.y), *y = system->hardest.y;
    if (offset == 0 || tilt == 0)
        return;
    const double sign = system->kept_line == 0 ? 1 : -1;
    vec4 kept = {-tilt, 0, sign, 0}; /* x is along the p_T */
    if (system->kept_line == system->hardest.line && system->hardest.channel->role == CONVERTS)
        kept = (vec4){-tilt * (2 + y[0] + y[1]), 0, y[1] - y[0], 0};
    kept = times(sign, direction_of(kept));
    radiating_system *decay = system + offset;
    decay->rotation = rotation_about((vec4){-u.y / tilt, u.x / tilt, 0, 0}, kept.z, kept.x);
    decay->is_rotated = true;
}

bool mecs_recoil_with_beams(angular *a, radiating_system *system) {
    double mass2 = 0;
    if (!mecs_fit_outgoing(&a->jets, system, &mass2))
        return false;
    if (system->state->incoming == 1)
        return recoil_in_scattering(&a->jets, system, mass2);
    if (!recoil_in_annihilation(a, system, mass2))
        return false;
    if (system->kept_line >= 0)
        orient_annihilation(&a->jets, system);
    return true;
}
