/* The momenta of a dipole after a branching. The spectator takes the recoil. */
#include "shower/dipole/dipole.h"

typedef struct radiation {
    double w2, q2, spectator_mass2, daughter_mass2[2], share, azimuth;
    double u; /* the parent keeps its direction if this is below its share of the two |p|^2 */
} radiation;

typedef struct radiated {
    vec4 daughters[2], spectator;
} radiated;

typedef struct radiations {
    FOUR(radiation) numbers[BLOCK / VECTOR];
    const vec4 *own[BLOCK], *spectator[BLOCK];
} radiations;

/* In the dipole's rest frame, with the parent along +z and the daughters in the x-z plane. The
 * parent has |p| = sqrt(lambda(W^2, q^2, m_s^2)) / 2 W. */
INLINE radiated in_rest_frame(const radiation *r, double w) {
    const double momentum = sqrt(kallen(r->w2, r->q2, r->spectator_mass2)) / (2 * w),
                 plus = sqrt(square(momentum) + r->q2) + momentum;
    const double pt2 = pt2_of_daughters(r->daughter_mass2, r->q2, 1 - r->share, r->share),
                 pt = sqrt(pt2), parts[2] = {(1 - r->share) * plus, r->share * plus};
    const vec4 first = light_cone(parts[0], (r->daughter_mass2[0] + pt2) / parts[0], pt, 0),
               second = light_cone(parts[1], (r->daughter_mass2[1] + pt2) / parts[1], -pt, 0);
    return (radiated){{first, second}, {0, 0, -momentum, w - first.e - second.e}};
}

INLINE vec4 in_plane(vec4 p, vec4 x, vec4 z, vec4 e) {
    return sum(sum(times(p.x, x), times(p.z, z)), times(p.e, e));
}

INLINE radiated radiate(const radiation *r, vec4 own, vec4 spectator) {
    const double w = sqrt(r->w2);
    const radiated rest = in_rest_frame(r, w);
    const vec4 first = rest.daughters[0];
    const double size2 = square(first.x) + square(first.z), per_size = 1 / sqrt(size2);
    const bool own_keeps = r->u * (size2 + square(rest.spectator.z)) < size2;
    const double kept_x = own_keeps ? first.x * per_size : 0,
                 kept_z = own_keeps ? first.z * per_size : 1;
    const lorentz boost = boost_to(sum(own, spectator), w),
                  turn = rotation_to(direction_of(seen_from(&boost, own)));
    double cosine = 0, sine = 0;
    fast_sincos(r->azimuth, &cosine, &sine);
    const vec4 across = sum(times(cosine, turn.x), times(sine, turn.y)),
               x = apply(&boost, sum(times(kept_z, across), times(kept_x, turn.z))),
               z = apply(&boost, difference(times(kept_z, turn.z), times(kept_x, across)));
    return (radiated){{in_plane(first, x, z, boost.e), in_plane(rest.daughters[1], x, z, boost.e)},
                      in_plane(rest.spectator, x, z, boost.e)};
}

VECTORISED static void radiate_in_fours(const radiations *restrict all, size_t count,
                                        radiated_four *restrict made) {
    for (size_t first = 0; first < count; first += VECTOR) {
        FOUR(vec4) owns, spectators;
        GATHER(owns, all->own + first);
        GATHER(spectators, all->spectator + first);
        for (size_t k = 0; k < VECTOR; k++) {
            radiation r;
            vec4 own, spectator;
            GET_LANE(all->numbers[first / VECTOR], k, &r);
            GET_LANE(owns, k, &own);
            GET_LANE(spectators, k, &spectator);
            const radiated after = radiate(&r, own, spectator);
            for (int d = 0; d < 2; d++)
                PUT_LANE(made[first / VECTOR].p[d], k, &after.daughters[d]);
            PUT_LANE(made[first / VECTOR].p[2], k, &after.spectator);
        }
    }
}

/* Of two like ends, one keeps its direction with a chance in proportion to |p|^2, which is Kleiss's
 * rule. Beside a quark, the gluon keeps it. A spectator that is no partner does too. */
INLINE double kleiss_number(const dipole_end *end, const channel *via, int32_t spectator,
                            double u) {
    const double numbers[2][2] = {{u, 1}, {0, u}};
    return SELDOM(!via->keeps || (end->kind & TO_SOURCE) != 0)
               ? 1
               : numbers[end->is.id == GLUON][spectator == GLUON];
}

mecs_status mecs_radiate(cascade *c, const trials *t, const uint8_t *which, size_t count,
                         radiated_four *made) {
    const context *run = c->jets.run;
    radiations all;
    for (size_t i = 0; i < count; i++)
        draws_load(&c->draws, i, &t->leg[which[i]]->system->stream);
    TRY(mecs_draw_lanes(&run->random, count, &c->draws, run->error));
    for (size_t i = 0; i < whole_vectors(count); i++) {
        const size_t k = which[i < count ? i : 0];
        const dipole_end *end = (const dipole_end *)t->leg[k];
        const cascade_parton *spectator = &c->partons.at[end->spectator];
        dipole_masses m;
        GET_LANE(c->masses[k / VECTOR], k % VECTOR, &m);
        const radiation r = {m.w2,
                             m.own + t->offshell[k],
                             m.spectator,
                             {m.daughters[0], m.daughters[1]},
                             c->share[k],
                             branching_of(t, k).azimuth,
                             kleiss_number(end, t->channel[k], spectator->id, c->draws.u[0][i])};
        PUT_LANE(all.numbers[i / VECTOR], i % VECTOR, &r);
        all.own[i] = &c->partons.at[end->parton].at.p;
        all.spectator[i] = &spectator->at.p;
    }
    radiate_in_fours(&all, count, made);
    return MECS_OK;
}
