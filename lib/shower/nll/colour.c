/* Colour chains, and the last veto of a soft emission. It restores what a trial leaves out of the
 * eikonal of two partons a and b,
 *
 *   W(a, b) = 2 p_a.p_b / (p_a.p_j p_b.p_j) - m_a^2 / (p_a.p_j)^2 - m_b^2 / (p_b.p_j)^2,
 *
 * which is its masses, and the colour beyond the leading order. A dipole (a, b) in a chain from q
 * to qbar has the factor
 *
 *   C_A / 2 - (C_A / 2 - C_F) W(q, qbar) / [W(q, a) + W(a, b) + W(b, qbar)].
 *
 * That is exact for three partons, and whenever the angles are strongly ordered. */
#include "shower/nll/nll.h"

/* Kernels whose soft limits differ by more than this are not those of one gauge theory. */
static const double widest_ratio = 2;

/* From the kernel's soft limit, 2 C / (1 - z). A gluon's has two ends. */
static mecs_status colour_of_end(const context *run, int32_t id, double *colour) {
    const double soft = 1e-9, z = 1 - soft, pt2 = run->model->cutoff2;
    const species *of = find_species(run->model, id, colour_of_code(id));
    *colour = 0;
    for (uint32_t i = 0; i < of->count[TIMELIKE]; i++) {
        const channel *c = &of->channels[TIMELIKE][i];
        const mecs_kernel *kernel = &run->model->kernels[c->kernel];
        const mecs_splittings at = splittings_of(c, 1, &z, &soft, &pt2);
        if (c->role != EMITS_GLUON)
            continue;
        TRY(callback_status(kernel->value(kernel->user, &at, colour), "kernel", run->error));
        *colour *= c->factor * soft / (id == GLUON ? 4 : 2);
    }
    return MECS_OK;
}

mecs_status mecs_find_colour_factors(nll *s) {
    double *c = s->colour;
    if (s->knows_colour)
        return MECS_OK;
    TRY(colour_of_end(s->run, 1, &c[0]));
    TRY(colour_of_end(s->run, GLUON, &c[1]));
    if (!(c[0] < widest_ratio * c[1] && c[1] < widest_ratio * c[0]))
        c[0] = c[1] = 0;
    s->knows_colour = true;
    return MECS_OK;
}

/* The last leg on one side; THE_SOURCE if that is a triplet; NONE if the chain has no end. */
static uint32_t end_of_chain(const nll *s, uint32_t index, int side) {
    const int32_t *source = nll_leg_at(s, index)->is.system->state->source_tags;
    for (uint32_t at = index;;) {
        const nll_leg *l = nll_leg_at(s, at);
        if (l->is.colour[side] == 0)
            return at;
        at = l->partner[side];
        if (at == THE_SOURCE)
            return source[0] != 0 && source[1] != 0 ? NONE : THE_SOURCE;
        if (at == index)
            return NONE;
    }
}

void mecs_label_chain(const nll *s, uint32_t index) {
    nll_leg *start = nll_leg_at(s, index);
    uint32_t ends[2] = {NONE, NONE};
    for (int side = 0; side < 2 && start->species->colour != SINGLET; side++)
        ends[side] = end_of_chain(s, index, side);
    if (ends[0] == NONE || ends[1] == NONE)
        ends[0] = ends[1] = NONE;
    for (int side = 0; side < 2; side++)
        for (nll_leg *l = start; l != NULL;) {
            const uint32_t next = l->partner[side];
            memcpy(l->chain_end, ends, sizeof ends);
            l = l->is.colour[side] == 0 || next == THE_SOURCE || next == index
                    ? NULL
                    : nll_leg_at(s, next);
        }
}

/* A daughter inherits the partner with the tag, and a new tag joins the two. Without a tag, a
 * parton that goes on keeps its partner, and a new one faces its sister. */
void mecs_link_daughters(const nll *s, nll_leg *const daughters[2], const int32_t tags[2],
                         bool keeps) {
    const uint32_t before[2] = {daughters[0]->partner[0], daughters[0]->partner[1]};
    for (int d = 0; d < 2; d++) {
        nll_leg *l = daughters[d];
        const uint32_t sister = daughters[1 - d]->is.index;
        for (int side = 0; side < 2; side++) {
            const int32_t tag = l->is.colour[side];
            if (tag != 0)
                l->partner[side] = tag == tags[side] ? before[side] : sister;
            else if (d == 1 || !keeps)
                l->partner[side] = sister;
            if (tag != 0 && tag == tags[side] && before[side] != THE_SOURCE)
                nll_leg_at(s, before[side])->partner[1 - side] = l->is.index;
        }
        if (d == 1 || !keeps)
            l->partner[CHARGE_SIDE] = sister;
    }
    if (keeps && daughters[1]->species->colour == OCTET) {
        memcpy(daughters[1]->chain_end, daughters[0]->chain_end, sizeof daughters[0]->chain_end);
        return;
    }
    for (int d = keeps; d < 2; d++)
        mecs_label_chain(s, daughters[d]->is.index);
}

vec4 mecs_partner_momentum(const nll *s, const nll_leg *l, uint32_t partner, double *mass2) {
    if (partner != THE_SOURCE) {
        *mass2 = nll_leg_at(s, partner)->is.mass2;
        return nll_leg_at(s, partner)->p;
    }
    *mass2 = square(l->is.system->state->mass);
    return own_system(s, l->is.system)->set;
}

/* A parton as the emitted one sees it. */
typedef struct antenna {
    vec4 p;
    double mass2, with_emitted;
    uint32_t index;
} antenna;

INLINE antenna antenna_of(const nll *s, const nll_leg *l, uint32_t index, vec4 emitted,
                          double emitted_mass2) {
    antenna a = {.index = index};
    a.p = mecs_partner_momentum(s, l, index, &a.mass2);
    a.with_emitted = 1 / fine_dot(a.p, a.mass2, emitted, emitted_mass2);
    return a;
}

INLINE double massless_eikonal(const antenna *a, const antenna *b) {
    return 2 * fine_dot(a->p, a->mass2, b->p, b->mass2) * a->with_emitted * b->with_emitted;
}

INLINE double dead_cones(const antenna *a, const antenna *b) {
    return a->mass2 * square(a->with_emitted) + b->mass2 * square(b->with_emitted);
}

INLINE double eikonal(const antenna *a, const antenna *b) {
    return a->index == b->index ? 0 : larger(massless_eikonal(a, b) - dead_cones(a, b), 0);
}

/* Of a kernel that keeps its kind, the masses take only from the soft part 2 z / (1 - z). */
double mecs_exact_share(const nll *s, const nll_leg *l, int side, const branching *b,
                        const vec4 daughters[2]) {
    const uint32_t partner = l->partner[side];
    const double emitted_mass2 = b->channel->mass2[1];
    const bool is_tinted = b->channel->role == EMITS_GLUON && l->tint > 0;
    if (partner == NONE)
        return 1 - 2 * l->is.mass2 * b->z_bar / (b->offshell * (1 + square(b->z)));
    const antenna own = {daughters[0], l->is.mass2,
                         1 / fine_dot(daughters[0], l->is.mass2, daughters[1], emitted_mass2),
                         l->is.index};
    const antenna other = antenna_of(s, l, partner, daughters[1], emitted_mass2);
    const double plain = massless_eikonal(&own, &other),
                 cones = smaller(dead_cones(&own, &other), plain);
    const double soft_part =
        b->channel->twins || l->start.kind == INCOMING ? 1 : 2 * b->z / (1 + square(b->z));
    const double share = 1 - soft_part * cones / plain;
    if (!is_tinted)
        return share;
    const uint32_t near_end = l->chain_end[1 - side], far_end = l->chain_end[side];
    const antenna near = near_end == own.index ? own : antenna_of(s, l, near_end, daughters[1], 0),
                  far = far_end == partner ? other : antenna_of(s, l, far_end, daughters[1], 0);
    const double chain = eikonal(&near, &own) + (plain - cones) + eikonal(&other, &far);
    const double triplet_share =
        chain > 0 ? eikonal(&near, &far) / chain : l->species->colour != OCTET;
    return share * (s->colour[1] + (s->colour[0] - s->colour[1]) * triplet_share) /
           larger(s->colour[0], s->colour[1]);
}
