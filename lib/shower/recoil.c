/* Restores a subsystem's momentum by boosting each jet along its axis. Outgoing jets keep their
 * joint mass. Two incoming ones keep its rapidity too, and one keeps q. */
#include "shower/steps.h"

double mecs_rescaling(const member *members, size_t count, double mass) {
    double spare = mass, factor = 1;
    for (size_t i = 0; i < count; i++)
        spare -= sqrt(members[i].scale);
    if (!(spare > -1e-12 * mass))
        return -1;
    if (count == 2) {
        const double before = dot3(members->p, members->p), s = square(mass);
        return before > 0 ? root(kallen(s, members[0].scale, members[1].scale) / (4 * s * before))
               : spare < 1e-9 * mass ? 0
                                     : -1;
    }
    /* Newton's method, on a sum that is convex and rises. */
    for (int step = 0; step < 100; step++) {
        double excess = -mass, slope = 0;
        for (size_t i = 0; i < count; i++) {
            const double p2 = dot3(members[i].p, members[i].p),
                         energy = sqrt(square(factor) * p2 + members[i].scale);
            excess += energy;
            slope += factor * p2 / energy;
        }
        if (fabs(excess) < 1e-14 * mass || (step > 50 && fabs(excess) < 1e-11 * mass))
            return factor;
        factor -= excess / slope;
    }
    return -1;
}

/* Fits the outgoing jets into their rest frame, and sets their joint mass. */
static bool fit_outgoing(const mecs_shower *s, const subsystem *system, double *mass2) {
    member *out = members_of(s, system) + system->incoming;
    const size_t count = system->count - system->incoming;
    for (size_t i = 0; i < count; i++)
        out[i].scale = s->legs.at[out[i].leg].q2;
    if (count == 1) {
        *mass2 = out->scale;
        out->axis = (vec4){0, 0, -1, 0};
        out->scale = sqrt(*mass2);
        return true;
    }
    const double factor = mecs_rescaling(out, count, system->mass);
    for (size_t i = 0; i < count; i++) {
        const double size = sqrt(dot3(out[i].p, out[i].p)), momentum = factor * size;
        out[i].axis = size > 0 ? times(1 / size, out[i].p) : (vec4){0, 0, 1, 0};
        out[i].scale = sqrt(square(momentum) + out[i].scale) + momentum;
    }
    *mass2 = square(system->mass);

    return factor >= 0;
}

/* What enters the hard process from one side, with u = plus minus, which no boost changes. */
typedef struct entering {
    double share, u, kx, ky;
} entering;

/* Also sets the leg back to the parton that leaves the beam. */
static entering enter_process(const mecs_shower *s, member *m, double direction) {
    leg *l = &s->legs.at[m->leg];
    const entering e = {l->plus, l->plus * l->minus, l->kx, direction * l->ky};
    m->axis = (vec4){0, 0, direction, 0};
    l->plus = 1;
    l->kx = m->kt[0];
    l->ky = m->kt[1];
    return e;
}

/* Gives the entering parton this light-cone momentum, if its beam has enough. */
static bool draw_from_beam(const subsystem *system, member *m, const entering *e, double momentum) {
    m->scale = momentum / e->share;
    const double side = m->axis.z, minus = (square(m->kt[0]) + square(m->kt[1])) / m->scale;
    const vec4 p = {m->kt[0], side * m->kt[1], side * (m->scale - minus) / 2,
                    (m->scale + minus) / 2};
    const bool within = m->x * m->scale < 2 * m->p.e &&
                        m->x * apply(&system->base, p).e < apply(&system->base, m->p).e;
    return m->scale > 0 && (within || system->stage == SILENT);
}

static bool recoil_in_scattering(const mecs_shower *s, subsystem *system, double mass2) {
    member *in = members_of(s, system);
    const entering e = enter_process(s, in, 1);
    const double q2 = system->q_plus * system->q_minus;
    const double mt2 = mass2 + square(e.kx) + square(e.ky), d = mt2 - e.u - q2;
    const double plus = (d + sqrt(d * d - 4 * q2 * e.u)) / (2 * system->q_minus);
    /* The outgoing minus part, in the form that does not cancel. */
    const double total =
        plus > -2 * system->q_plus ? mt2 / (plus + system->q_plus) : system->q_minus + e.u / plus;
    const vec4 p = light_cone(plus + system->q_plus, total, e.kx, e.ky);
    system->turned = system->count > 2;
    if (system->turned) {
        system->inner = boost_to(p, sqrt(mass2));
    } else { /* one jet may have no rest frame */
        in[1].axis = direction_of(p);
        in[1].scale = p.e + sqrt(dot3(p, p));
    }
    return total > 0 && draw_from_beam(system, in, &e, plus);
}

/* The boost to the new transverse momentum makes the rest frame that of Collins and Soper. */
static bool recoil_in_annihilation(const mecs_shower *s, subsystem *system, double mass2) {
    member *in = members_of(s, system);
    const entering e[2] = {enter_process(s, &in[0], 1), enter_process(s, &in[1], -1)};
    const double kx = e[0].kx + e[1].kx, ky = e[0].ky + e[1].ky, mt2 = mass2 + kx * kx + ky * ky,
                 mt = sqrt(mt2);
    const double w = (mt2 - e[0].u - e[1].u + sqrt(kallen(mt2, e[0].u, e[1].u))) / 2;
    double shift = 1;
    system->inner = boost_to((vec4){kx, ky, 0, mt}, sqrt(mass2));
    if (system->boson_ratio != 0) {
        const vec4 p = momentum_of(&in[2], &system->inner, &s->legs.at[in[2].leg]);
        shift = sqrt(system->boson_ratio * (p.e - p.z) / (p.e + p.z));
        const lorentz along = boost_along_z(shift);
        compose(&system->inner, &along, &system->inner);
    }
    return w > 0 && draw_from_beam(system, &in[0], &e[0], (w + e[0].u) / mt * shift) &&
           draw_from_beam(system, &in[1], &e[1], (w + e[1].u) / mt / shift);
}

bool mecs_recoil(mecs_shower *s, subsystem *system) {
    double mass2 = 0;
    if (!fit_outgoing(s, system, &mass2))
        return false;
    system->turned = system->incoming > 0;
    return system->incoming == 0 ||
           (system->incoming == 1 ? recoil_in_scattering(s, system, mass2)
                                  : recoil_in_annihilation(s, system, mass2));
}
