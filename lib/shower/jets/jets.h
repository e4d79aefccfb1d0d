/* Jets: a toolkit for orderings. Each parton of a system grows a tree of branchings along its own
 * axis, and momenta are built only once the trees are whole. An ordering whose state starts with a
 * `jets` can name the functions here that take `self` in its contract. */
#ifndef SHOWER_JETS_JETS_H
#define SHOWER_JETS_JETS_H

#include "shower/history.h"
#include "shower/jets/lean.h"
#include "shower/record.h"
#include "shower/veto_loop.h"

/* At each branching a leg goes on as daughter 0. So in the end the legs are the final partons, and
 * the two that leave the beams. */
typedef struct jet_leg {
    leg is;
    /* The momentum along its jet, in which the first parton has plus = 1. */
    union {
        double q2;    /* of an outgoing leg */
        double minus; /* of an incoming one */
    };
    double plus, kx, ky;
    uint32_t next;   /* in its jet */
    uint32_t leans;  /* the first of its three, by side and then for a charge partner; or NONE */
    uint32_t entry;  /* its latest in the history */
    bool is_emitted; /* by this shower */
    bool is_held;    /* it would branch, but waits for the outcome of a race */
    bool has_cones;  /* its rate or its side depends on the angle; only then is the rest set */
    uint8_t side, wider_kind;
    uint8_t to_source;  /* a bit for each side whose partner is the particle that decays */
    double first_t;     /* of its first branching, or 0 */
    double lowest_t;    /* at which it can branch, for an ordering that keeps that here */
    double one_sided;   /* at wider angles, an octet radiates from `side` alone */
    double one_kind;    /* and at wider angles than this, it has only the partners `wider_kind` */
    double source_cone; /* in angular order, where the share of a side `to_source` falls */
} jet_leg;

/* What a branching holds fixed as its daughters gain mass. */
typedef enum vertex_kind {
    KEEPS_DOT_PRODUCT,
    KEEPS_MASS,
    IS_SPACELIKE
} vertex_kind;

/* A branching within its tree. */
typedef struct vertex {
    double z, z_bar;
    double azimuth, sine; /* the first becomes its cosine as the momenta are built */
    double invariant;     /* 2 p.p of the daughters, or the parent's q^2 if it keeps that */
    union {
        double pt2;
        double
            cosine; /* with KEEPS_MASS, until p_T is known: daughter 0's, in the parent's frame */
    };
    uint32_t leg, emitted;
    uint32_t lean; /* or NONE */
    vertex_kind kind;
} vertex;

typedef struct jet {
    uint32_t root; /* the leg on which its parton has started */
    /* Where the recoil puts it. */
    vec4 axis;
    double plus;  /* E + p along it */
    double kt[2]; /* of an incoming one, as it leaves its beam */
} jet;

/* The latest attempt of one system. Parton i has the i-th jet from its first. */
typedef struct jet_system {
    uint32_t first_jet;
    uint32_t hardest_vertex;
    bool is_moved;
    lorentz moved; /* what the recoil does to the outgoing jets, if it `is_moved` */
} jet_system;

typedef struct jets {
    const context *run;
    veto_loop *loop;
    leg_pool legs;
    ARRAY(vertex) vertices; /* of this pass, each after the one that made its leg */
    ARRAY(lean) leans;      /* likewise */
    ARRAY(jet) jets;
    ARRAY(jet_system) systems; /* in the order of the batch's */
} jets;

/* The ordering's legs have `leg_size` bytes, and start with a jet_leg. */
void mecs_prepare_jets(jets *j, const context *run, veto_loop *loop, size_t leg_size);
void mecs_release_jets(void *self);
mecs_status mecs_begin_jets(void *self, size_t systems);

/* Gives a system at EMIT its hard emission, once it has its legs. */
mecs_status mecs_add_hard_vertex(jets *j, radiating_system *system);

/* Drops all the branchings of an outgoing Born line's jet, and gives it a new leg that is not yet
 * queued. The system's hardest branching must be on the other line. */
mecs_status mecs_restart_jet(jets *j, radiating_system *system, uint32_t i);

/* Evolves the queued legs of one direction. A leg that `awaits` an emission is given it once it has
 * come down to that one's t, and then goes on. */
mecs_status mecs_evolve_jets(jets *j, const system_list *open, direction way, const evolution *e,
                             void *self);

/* Makes parton i's leg take its branchings against its partners' directions. */
mecs_status mecs_lean_jet(jets *j, const radiating_system *system, uint32_t i,
                          uint32_t charge_partner);

/* Gives every leg its momentum along its jet. */
void mecs_reconstruct_jets(void *self, const system_list *open);

/* Fits the outgoing jets into their rest frame, and sets their joint mass. False if they do not. */
bool mecs_fit_outgoing(jets *j, const radiating_system *system, double *mass2);

/* The whole recoil of a system with no incoming parton. */
bool mecs_recoil_decay(void *self, radiating_system *system);

void mecs_adopt_jets(void *self, radiating_system *system, hard_system *after, parton *partons);
void mecs_write_jets(const void *self, const radiating_system *system, record *to);

INLINE jet_system *jet_system_of(const jets *j, const radiating_system *system) {
    return &j->systems.at[system->index];
}

INLINE jet *jets_of(const jets *j, const radiating_system *system) {
    return &j->jets.at[jet_system_of(j, system)->first_jet];
}

INLINE void *root_leg(const jets *j, const radiating_system *system, uint32_t i) {
    return leg_at(&j->legs, jets_of(j, system)[i].root);
}

INLINE jet_leg *as_jet_leg(leg *made) {
    jet_leg *l = (jet_leg *)made;
    l->q2 = made->mass2;
    l->plus = 1;
    l->kx = l->ky = l->first_t = 0;
    l->next = l->leans = l->entry = NONE;
    l->is_emitted = l->is_held = l->has_cones = false;
    return l;
}

INLINE jet_leg *plant_root(jets *j, radiating_system *system, uint32_t i) {
    const hard_system *state = system->state;
    jet_leg *l = as_jet_leg(leg_of_parton(&j->legs, j->run->model, system, &state->partons[i]));
    if (has_born_lines(system) && (int)i < born_lines(state))
        make_born_line(&l->is, (int)i);
    jets_of(j, system)[i].root = l->is.index;
    return l;
}

/* Starts a new attempt: gives each parton a jet, and a leg that is not yet queued. */
INLINE mecs_status start_jets(jets *j, radiating_system *system) {
    const hard_system *state = system->state;
    forget_attempt(j->run, system);
    TRY(make_room(&j->legs, j->run, state->count + 1));
    TRY(ROOM(j->run, j->jets, state->count));
    jet_system *attempt = jet_system_of(j, system);
    attempt->first_jet = (uint32_t)j->jets.count;
    attempt->is_moved = false;
    j->jets.count += state->count;
    for (uint32_t i = 0; i < state->count; i++)
        plant_root(j, system, i);
    if (system->stage == AROUND)
        ((leg *)root_leg(j, system, (uint32_t)system->placed.line))->awaits = true;
    return system->stage == EMIT ? mecs_add_hard_vertex(j, system) : MECS_OK;
}

/* Whether a leg that `awaits` an emission takes this earlier branching. It stops at the emission's
 * t. Above that it goes on, and drops a branching after which it could not make the emission. */
INLINE bool goes_before(jets *j, leg *l, direction way, const branching *b, bool leaves_room) {
    const bool is_earlier = b->t > l->system->placed.t;
    if (is_earlier && !(b->channel->keeps && leaves_room))
        enqueue(&j->legs, way, l);
    return is_earlier && b->channel->keeps && leaves_room;
}

/* Splits a leg, and sets the emitted one. There must be room in the pool. `relative` is the
 * vertex's `pt2` or `cosine`. */
INLINE mecs_status split_leg(jets *j, jet_leg *l, const branching *b, vertex_kind kind,
                             double relative, jet_leg **emitted) {
    const context *run = j->run;
    const channel *via = b->channel;
    radiating_system *system = l->is.system;
    if (raise_hardest(&l->is, b))
        jet_system_of(j, system)->hardest_vertex = (uint32_t)j->vertices.count;
    TRY(count_branching(run, system));
    TRY(ROOM(run, j->vertices, 1));
    jet_leg *e = *emitted =
        as_jet_leg(new_leg(&j->legs, run->model, system, via->id[1], via->mass2[1]));
    if (SELDOM(run->history != NULL)) {
        TRY(add_to_history(run, &l->is, b, kind == IS_SPACELIKE ? MECS_SPACELIKE : MECS_TIMELIKE,
                           &l->entry));
        e->entry = l->entry;
    }
    split_colour(system->event, b, l->is.colour, l->is.colour, e->is.colour);
    const double q2 = l->is.mass2 + b->offshell;
    const uint32_t toward =
        l->leans == NONE ? NONE : l->leans + (via->partners == MECS_CHARGE_PARTNERS ? 2 : b->side);
    if (SELDOM(!via->keeps)) {
        l->is.id = via->id[0];
        l->is.mass2 = l->q2 = via->mass2[0];
        l->is.enhancement = run->model->enhancement;
        l->is.origin = 0;
        l->is.line = -1;
        l->has_cones = false;
        l->leans = NONE;
    }
    e->is_emitted = true;
    l->first_t = larger(l->first_t, b->t);
    e->next = l->next;
    l->next = e->is.index;
    vertex *v = &j->vertices.at[j->vertices.count++];
    v->z = b->z;
    v->z_bar = b->z_bar;
    v->azimuth = b->azimuth;
    v->invariant = kind == KEEPS_MASS ? q2 : q2 - l->is.mass2 - via->mass2[1];
    v->pt2 = relative;
    v->leg = l->is.index;
    v->emitted = l->next;
    v->lean = toward;
    v->kind = kind;
    return MECS_OK;
}

/* The light-cone basis of a jet in some frame. */
typedef struct jet_basis {
    packed plus, minus, x, y;
} jet_basis;

INLINE void set_basis(jet_basis *basis, const jet *of, const lorentz *frame) {
    const lorentz turn = rotation_to(of->axis);
    packed axes[4];
    memcpy(axes, frame, sizeof axes);
    const packed along = turn.z.x * axes[0] + turn.z.y * axes[1] + turn.z.z * axes[2];
    basis->plus = of->plus / 2 * (axes[3] + along);
    basis->minus = 0.5 / of->plus * (axes[3] - along);
    basis->x = turn.x.x * axes[0] + turn.x.y * axes[1] + turn.x.z * axes[2];
    basis->y = turn.y.x * axes[0] + turn.y.y * axes[1] + turn.y.z * axes[2];
}

/* A leg on its mass shell has minus = (m^2 + k_T^2) / plus. */
INLINE void store_momentum(const jet_basis *basis, const jet_leg *l, double p[4]) {
    const double minus = (l->is.mass2 + square(l->kx) + square(l->ky)) / l->plus;
    const packed whole =
        (l->plus * basis->plus + minus * basis->minus) + (l->kx * basis->x + l->ky * basis->y);
    memcpy(p, &whole, sizeof whole);
}

INLINE vec4 momentum_of(const jet *of, const lorentz *frame, const jet_leg *l) {
    jet_basis basis;
    double p[4];
    set_basis(&basis, of, frame);
    store_momentum(&basis, l, p);
    return vec4_of(p);
}

#endif
