/* The side, the azimuth and the last veto of a block of branchings. That veto restores what a trial
 * leaves out of the eikonal of two partons a and b,
 *
 *   W(a, b) = 2 p_a.p_b / (p_a.p_j p_b.p_j) - m_a^2 / (p_a.p_j)^2 - m_b^2 / (p_b.p_j)^2,
 *
 * which is its masses, and the colour beyond the leading order. A dipole (a, b) in a chain from q
 * to qbar has the factor
 *
 *   C_A / 2 - (C_A / 2 - C_F) W(q, qbar) / [W(q, a) + W(a, b) + W(b, qbar)].
 *
 * That is exact for three partons, and whenever the angles are strongly ordered. */
#include "shower/model/kinematics.h"
#include "shower/nll/nll.h"

INLINE map_point either(bool first, const map_point *a, const map_point *b) {
    return (map_point){{first ? a->first[0] : b->first[0], first ? a->first[1] : b->first[1]},
                       {first ? a->second[0] : b->second[0], first ? a->second[1] : b->second[1]},
                       first ? a->pt2 : b->pt2,
                       first ? a->set_minus : b->set_minus,
                       first ? a->jacobian : b->jacobian};
}

/* The unit vector of j's p_T. Its azimuth from the partner has the density 1 / (1 - e cos(phi)),
 * which is what aberration makes of a uniform one. With e = 0, it is opposite to `azimuth`. */
INLINE vec4 draw_across(const map_axes *axes, vec4 partner, double depth2, double azimuth) {
    double c = 0, sine = 0;
    fast_sincos(azimuth, &c, &sine);
    const double kx = -dot(partner, axes->x), ky = -dot(partner, axes->y),
                 size2 = kx * kx + ky * ky, depth = sqrt(depth2);
    const double scale = 1 / ((1 + depth * c) * sqrt(size2)), along = (c + depth) * scale,
                 aside = sqrt(1 - depth2) * sine * scale;
    const bool leans = (depth2 > 0) & (size2 > 0);
    return against_azimuth(axes, leans ? aside * ky - along * kx : c,
                           leans ? -along * ky - aside * kx : sine);
}

/* A parton as the emitted one sees it. */
typedef struct antenna {
    heading is;
    double per_gap;
} antenna;

INLINE antenna antenna_of(vec4 p, double mass2, const heading *emitted) {
    const heading is = heading_of(p, mass2);
    return (antenna){is, 1 / gap(&is, emitted)};
}

INLINE double massless_eikonal(const antenna *a, const antenna *b) {
    return 2 * gap(&a->is, &b->is) * a->per_gap * b->per_gap;
}

INLINE double dead_cones(const antenna *a, const antenna *b) {
    return a->is.mass2 * square(a->per_gap) + b->is.mass2 * square(b->per_gap);
}

INLINE double eikonal(const antenna *a, const antenna *b) {
    return larger(massless_eikonal(a, b) - dead_cones(a, b), 0);
}

/* The numbers of one attempt. A flag is 0 or 1. */
typedef struct given_attempt {
    double daughter_mass2[2], offshell, z, z_bar, azimuth, depth2;
    double sign, comes_in, scatters, q_plus;
    double soft_part; /* of its kernel: what the masses take from */
    double is_tinted, is_triplet;
    double is_near_end; /* of its chain */
} given_attempt;

/* The ends of the chain lie behind the leg, and beyond its partner. */
enum {
    OWN,
    SET,
    PARTNER,
    NEAR_END,
    FAR_END,
    POLES
};

typedef struct given_attempts {
    FOUR(given_attempt) numbers[BLOCK / VECTOR];
    const pole *poles[POLES][BLOCK];
    double share[BLOCK];
} given_attempts;

/* The set may have moved since the trial, so the point is found again. */
INLINE placed_attempt place(const given_attempt *a, const pole *own, const pole *set,
                            vec4 partner) {
    const double mass = sqrt(set->mass2);
    map_start start = start_of_map(WITHIN, own->p, own->mass2, set->p, mass);
    const map_point out =
        outgoing_point(&start, a->sign, a->daughter_mass2, a->offshell, a->z, a->z_bar);
    start.set[0] = a->scatters * a->comes_in != 0 ? larger(start.plus + a->q_plus, 0) : mass;
    const map_point in = incoming_point(&start, a->daughter_mass2[1], a->offshell, a->z, a->z_bar);
    const map_axes axes = axes_of_map(&start, own->p, set->p, mass);
    return (placed_attempt){start.plus,
                            start.minus,
                            start.set[0],
                            either(a->comes_in != 0, &in, &out),
                            axes.plus,
                            axes.minus,
                            draw_across(&axes, partner, a->depth2, a->azimuth)};
}

/* The share of the trials that the masses and the exact colour leave. */
INLINE double exact_share(const given_attempt *a, const placed_attempt *is, const pole poles[POLES],
                          double triplet, double octet) {
    const map_point *at = &is->at;
    const vec4 second = along_axes(is->plus_axis, is->minus_axis, at->second);
    const heading j =
        heading_of(sum(second, times(sqrt(at->pt2), is->across)), a->daughter_mass2[1]);
    const antenna own = antenna_of(along_axes(is->plus_axis, is->minus_axis, at->first),
                                   poles[OWN].mass2, &j),
                  other = antenna_of(poles[PARTNER].p, poles[PARTNER].mass2, &j),
                  near = antenna_of(poles[NEAR_END].p, poles[NEAR_END].mass2, &j),
                  far = antenna_of(poles[FAR_END].p, poles[FAR_END].mass2, &j);
    const double plain = massless_eikonal(&own, &other),
                 cones = smaller(dead_cones(&own, &other), plain);
    const bool is_end = a->is_near_end != 0;
    const double whole = is_end ? eikonal(&own, &far) : eikonal(&near, &far),
                 links =
                     (is_end ? 0 : eikonal(&near, &own)) + (plain - cones) + eikonal(&other, &far);
    const double colour = octet + (triplet - octet) * (links > 0 ? whole / links : a->is_triplet);
    return (1 - a->soft_part * cones / plain) *
           (a->is_tinted != 0 ? colour / larger(triplet, octet) : 1);
}

VECTORISED static void try_in_fours(given_attempts *restrict g, size_t count, double triplet,
                                    double octet, placed_attempts *restrict placed) {
    for (size_t first = 0; first < count; first += VECTOR) {
        FOUR(pole) fours[POLES];
#pragma GCC unroll 5
        for (size_t i = 0; i < POLES; i++)
            GATHER(fours[i], g->poles[i] + first);
        for (size_t k = 0; k < VECTOR; k++) {
            given_attempt a;
            pole poles[POLES];
            GET_LANE(g->numbers[first / VECTOR], k, &a);
#pragma GCC unroll 5
            for (size_t i = 0; i < POLES; i++)
                GET_LANE(fours[i], k, &poles[i]);
            const placed_attempt is = place(&a, &poles[OWN], &poles[SET], poles[PARTNER].p);
            PUT_LANE(placed[first / VECTOR], k, &is);
            g->share[first + k] = exact_share(&a, &is, poles, triplet, octet);
        }
    }
}

/* The matching orients a system's `hardest`. */
static mecs_status ask_orientations(const nll *s, attempt *all, size_t count) {
    radiating_system *systems[BLOCK];
    branching before[BLOCK];
    attempt *asked[BLOCK];
    size_t n = 0;
    for (attempt *a = all; a < all + count; a++)
        if (is_first_order(&a->is)) {
            systems[n] = nll_leg_at(s, a->leg)->is.system;
            mecs_settle_set(s, systems[n]);
            before[n] = systems[n]->hardest;
            systems[n]->hardest = a->is;
            asked[n++] = a;
        }
    TRY(mecs_draw_orientations(s->loop->matching, &(system_list){systems, n, n}));
    for (size_t i = 0; i < n; i++) {
        asked[i]->is.azimuth = systems[i]->hardest.azimuth;
        systems[i]->hardest = before[i];
    }
    return MECS_OK;
}

/* Of a kernel that keeps its kind, the masses take only from the soft part 2 z / (1 - z). Returns
 * whether the veto is that of a dipole. */
INLINE bool give_attempt(const nll *s, const attempt *a, given_attempts *to, size_t lane) {
    const nll_leg *l = nll_leg_at(s, a->leg);
    const nll_system *own = own_system(s, l->is.system);
    const branching *b = &a->is;
    const channel *c = b->channel;
    const uint32_t self = a->leg,
                   partner =
                       l->partner[c->partners == MECS_CHARGE_PARTNERS ? CHARGE_SIDE : b->side];
    const bool has_dipole = is_soft(s->run->model, b) & (partner != NONE),
               is_tinted = has_dipole & (c->role == EMITS_GLUON) & l->is_tinted;
    const uint32_t near = is_tinted ? l->chain_end[1 - b->side] : self;
    to->poles[OWN][lane] = &l->at;
    to->poles[SET][lane] = &own->set;
    to->poles[PARTNER][lane] = pole_of(s, own, has_dipole ? partner : self);
    to->poles[NEAR_END][lane] = pole_of(s, own, near);
    to->poles[FAR_END][lane] = pole_of(s, own, is_tinted ? l->chain_end[b->side] : self);
    const double soft_parts[2] = {2 * b->z / (1 + square(b->z)), 1};
    const given_attempt given = {.daughter_mass2 = {first_mass2(c, l->is.mass2), c->mass2[1]},
                                 .offshell = b->offshell,
                                 .z = b->z,
                                 .z_bar = b->z_bar,
                                 .azimuth = b->azimuth,
                                 .depth2 = has_dipole ? l->depth2 : 0,
                                 .sign = sign_of_map(l->kind),
                                 .comes_in = comes_in(l),
                                 .scatters = l->is.system->state->incoming == 1,
                                 .q_plus = l->is.system->state->q_plus,
                                 .soft_part = soft_parts[c->twins | comes_in(l)],
                                 .is_tinted = is_tinted,
                                 .is_triplet = l->sides[0] == l->sides[1],
                                 .is_near_end = near == self};
    PUT_LANE(to->numbers[lane / VECTOR], lane % VECTOR, &given);
    return has_dipole;
}

/* With no partner, a leg has only its own dead cone. */
INLINE double share_alone(const nll *s, const attempt *a) {
    const branching *b = &a->is;
    return is_soft(s->run->model, b) ? 1 - 2 * nll_leg_at(s, a->leg)->is.mass2 * b->z_bar /
                                               (b->offshell * (1 + square(b->z)))
                                     : 1;
}

mecs_status mecs_try_branchings(nll *s, attempt *all, size_t count, placed_attempts *placed) {
    given_attempts given;
    bool has_dipole[BLOCK];
    TRY(ask_orientations(s, all, count));
    for (size_t k = 0; k < count; k++)
        draws_load(&s->draws, k, &nll_leg_at(s, all[k].leg)->is.system->stream);
    TRY(mecs_draw_lanes(&s->run->random, count, &s->draws, s->run->error));
    for (size_t k = 0; k < whole_vectors(count); k++)
        has_dipole[k] = give_attempt(s, &all[k < count ? k : 0], &given, k);
    try_in_fours(&given, count, s->colour[0], s->colour[1], placed);
    for (size_t k = 0; k < count; k++)
        all[k].done = s->draws.u[0][k] < (has_dipole[k] ? given.share[k] : share_alone(s, &all[k]));
    return MECS_OK;
}
