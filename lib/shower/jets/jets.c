/* Momenta within jets: virtualities from the leaves up, then light-cone momenta from the root down.
 * An incoming line runs from the beam to the hard process, so the first pass gives its momenta. */
#include "shower/jets/jets.h"

static const double least_share = 1e-15; /* no plus part may round to 0 */

void mecs_prepare_jets(jets *j, const context *run, veto_loop *loop, size_t leg_size) {
    j->run = run;
    j->loop = loop;
    j->legs.size = leg_size;
}

void mecs_release_jets(void *self) {
    jets *j = self;
    mecs_free_pool(&j->legs, &j->run->allocator);
    mecs_release(&j->run->allocator, j->vertices.at);
    mecs_release(&j->run->allocator, j->leans.at);
    mecs_release(&j->run->allocator, j->jets.at);
    mecs_release(&j->run->allocator, j->systems.at);
}

mecs_status mecs_begin_jets(void *self, size_t systems) {
    jets *j = self;
    empty_pool(&j->legs);
    j->vertices.count = j->leans.count = j->jets.count = 0;
    return ROOM(j->run, j->systems, systems);
}

mecs_status mecs_add_hard_vertex(jets *j, radiating_system *system) {
    const branching *hard = &system->hard;
    const bool incoming = direction_of_parton(system, hard->line) == SPACELIKE;
    jet_leg *emitted = NULL;
    return split_leg(j, root_leg(j, system, (uint32_t)hard->line), hard,
                     incoming ? IS_SPACELIKE : KEEPS_DOT_PRODUCT, hard->hardness2, &emitted);
}

/* The old legs and vertices stay, but nothing leads to them. */
mecs_status mecs_restart_jet(jets *j, radiating_system *system, uint32_t i) {
    TRY(make_room(&j->legs, j->run, 1));
    for (const jet_leg *l = root_leg(j, system, i); l->next != NONE; l = leg_at(&j->legs, l->next))
        system->products--;
    const jet_leg *fresh = plant_root(j, system, i);
    if (j->run->history != NULL)
        mecs_forget_line(j->run->history, system, fresh->is.origin);
    return MECS_OK;
}

mecs_status mecs_evolve_jets(jets *j, const system_list *open, direction way, const evolution *e,
                             void *self) {
    TRY(mecs_evolve(j->loop, &j->legs, way, e, self));
    for (size_t k = 0; k < open->count; k++) {
        const radiating_system *system = open->at[k];
        if (system->stage != AROUND || direction_of_parton(system, system->placed.line) != way)
            continue;
        TRY(make_room(&j->legs, j->run, 1));
        leg *l = root_leg(j, system, (uint32_t)system->placed.line);
        branching b = system->placed;
        l->awaits = false;
        l->t = b.t;
        TRY(e->accept(self, l, &b));
    }
    return mecs_evolve(j->loop, &j->legs, way, e, self);
}

/* A triplet has one partner, whichever side is drawn. */
mecs_status mecs_lean_jet(jets *j, const radiating_system *system, uint32_t i,
                          uint32_t charge_partner) {
    const parton *all = system->state->partons;
    const uint32_t *own = all[i].partner,
                   partners[3] = {own[own[0] == NONE], own[own[1] != NONE], charge_partner};
    TRY(ROOM(j->run, j->leans, 3));
    ((jet_leg *)root_leg(j, system, i))->leans = (uint32_t)j->leans.count;
    for (int k = 0; k < 3; k++)
        j->leans.at[j->leans.count++] = partners[k] < system->state->count
                                            ? lean_toward(&all[i], &all[partners[k]])
                                            : (lean){0, 0};
    return MECS_OK;
}

/* q^2 = q0^2 + q1^2 + 2 p0.p1, and p_T^2 = z (1 - z) q^2 - (1 - z) q0^2 - z q1^2. Where that is
 * negative, the daughters are collinear. */
INLINE void keep_dot_product(vertex *v, jet_leg *l, double emitted2) {
    const double both = v->z * v->z_bar, least = v->z_bar * l->q2 + v->z * emitted2;
    const double q2 = l->q2 + emitted2 + v->invariant;
    v->pt2 = both * q2 - least;
    l->q2 = v->invariant = larger(q2, least / both);
}

/* The parent keeps q^2, unless its daughters need more, and the daughters their direction in its
 * rest frame: 1 - z = (q^2 - q0^2 + q1^2 - sqrt(lambda(q^2, q0^2, q1^2)) cos) / (2 q^2). */
INLINE void keep_mass(vertex *v, jet_leg *l, double emitted2) {
    const double q2 = larger(v->invariant, l->q2 + emitted2 + 2 * sqrt(l->q2 * emitted2));
    const double lambda = larger(kallen(q2, l->q2, emitted2), 0), cosine = clamp(v->cosine, -1, 1);
    v->z_bar = clamp((q2 - l->q2 + emitted2 - sqrt(lambda) * cosine) / (2 * q2), least_share,
                     1 - least_share);
    v->z = 1 - v->z_bar;
    v->pt2 = v->z * v->z_bar * q2 - v->z_bar * l->q2 - v->z * emitted2;
    l->q2 = q2;
}

/* plus_1 = (1 - z) plus and k_1 = (1 - z) k - p_T. Daughter 0 takes the rest. */
INLINE void share_momentum(const vertex *v, double px, double py, jet_leg *l, jet_leg *emitted) {
    emitted->plus = v->z_bar * l->plus;
    emitted->kx = v->z_bar * l->kx - px;
    emitted->ky = v->z_bar * l->ky - py;
    l->plus *= v->z;
    l->kx -= emitted->kx;
    l->ky -= emitted->ky;
}

INLINE void transverse(const vertex *v, double *px, double *py) {
    *px = root(v->pt2) * v->azimuth;
    *py = root(v->pt2) * v->sine;
}

/* The incoming line loses the emitted jet's minus part, (q^2 + k_T^2) / plus. */
INLINE void step_inward(const lean *leans, vertex *v, jet_leg *l, jet_leg *emitted) {
    double px = 0, py = 0;
    transverse(v, &px, &py);
    if (v->lean != NONE) {
        const daughter d = lean_incoming(leans[v->lean], (daughter){v->z_bar / v->z, -px, -py});
        v->z = 1 / (1 + d.share);
        v->z_bar = d.share * v->z;
        px = -d.kx;
        py = -d.ky;
    }
    share_momentum(v, px, py, l, emitted);
    l->minus -= (emitted->q2 + square(emitted->kx) + square(emitted->ky)) / emitted->plus;
}

/* The vertex's `invariant` has become its parent's q^2. */
INLINE void lean_vertex(lean b, const jet_leg *l, double emitted2, vertex *v, double *px,
                        double *py) {
    const daughter d = lean_outgoing(lean_of_parent(b, l->plus, l->kx, l->ky), v->invariant,
                                     (daughter){v->z_bar, -*px, -*py}, emitted2);
    v->z_bar = clamp(d.share, least_share * v->z_bar, 1 - least_share);
    v->z = 1 - v->z_bar;
    *px = -d.kx;
    *py = -d.ky;
}

INLINE void turn_vertices(vertex *first, size_t count) {
    double cosine[BLOCK + VECTOR], sine[BLOCK];
    for (size_t i = 0; i < count; i++)
        cosine[i] = first[i].azimuth;
    for (size_t i = count; i < count + VECTOR; i++)
        cosine[i] = 0;
    for (size_t i = 0; i < whole_vectors(count); i++)
        fast_sincos(cosine[i], &cosine[i], &sine[i]);
    for (size_t i = 0; i < count; i++) {
        first[i].azimuth = cosine[i];
        first[i].sine = sine[i];
    }
}

VECTORISED static void build_jets(const leg_pool legs, const lean *leans, vertex *all,
                                  size_t count) {
    for (size_t i = 0; i < count; i += BLOCK)
        turn_vertices(all + i, block_of(count - i));
    for (size_t i = count; i > 0; i--) {
        vertex *v = &all[i - 1];
        jet_leg *l = leg_at(&legs, v->leg), *emitted = leg_at(&legs, v->emitted);
        if (v->kind == KEEPS_DOT_PRODUCT)
            keep_dot_product(v, l, emitted->q2);
        else if (v->kind == KEEPS_MASS)
            keep_mass(v, l, emitted->q2);
        else
            step_inward(leans, v, l, emitted);
    }
    for (size_t i = 0; i < count; i++) {
        vertex *v = &all[i];
        if (v->kind == IS_SPACELIKE)
            continue;
        jet_leg *l = leg_at(&legs, v->leg), *emitted = leg_at(&legs, v->emitted);
        double px = 0, py = 0;
        transverse(v, &px, &py);
        if (v->lean != NONE)
            lean_vertex(leans[v->lean], l, emitted->q2, v, &px, &py);
        share_momentum(v, px, py, l, emitted);
    }
}

void mecs_reconstruct_jets(void *self, const system_list *open) {
    jets *j = self;
    vertex *all = j->vertices.at;
    for (size_t i = 0; i < open->count; i++) {
        const radiating_system *system = open->at[i];
        if (system->state->incoming == 1 && system->hardest.hardness2 > 0 && !system->is_outdated)
            all[jet_system_of(j, system)->hardest_vertex].azimuth = system->hardest.azimuth;
    }
    build_jets(j->legs, j->leans.at, all, j->vertices.count);
    j->vertices.count = j->leans.count = 0;
}
