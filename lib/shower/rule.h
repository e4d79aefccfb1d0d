/* A rule is all that tells one kind of evolution from another. The loop in evolve.c runs them all.
 */
#ifndef SHOWER_RULE_H
#define SHOWER_RULE_H

#include "shower/branch.h"
#include "shower/chart.h"

/* The legs that one hat serves. */
typedef struct hat_class {
    const species *species;
    double t[2];    /* the range of the ordering variable */
    double reach;   /* timelike: the largest scale of the leg's surroundings */
    uint32_t node;  /* spacelike: the first node of its range in x */
    bool conjugate; /* spacelike */
} hat_class;

/* Bounds at one point, for all the legs of a class. */
typedef struct outline {
    double scale2;    /* the least p_T^2 for the coupling */
    double weight;    /* the largest */
    double mass_term; /* the largest */
    bool open;        /* whether any can branch there */
} outline;

/* Some points at one t. */
typedef struct nodes {
    double t;
    size_t count;
    const double *z, *z_bar;
} nodes;

typedef struct rule {
    /* Sets the block's arrays from `scale2` to `weight`. */
    void (*weigh)(const mecs_shower *s, block *b);
    /* Acts on an accepted trial, and queues whatever goes on. There is room for one branching. */
    mecs_status (*accept)(mecs_shower *s, leg *l, choice *c);
    /* The first-order point of a trial on a Born line, with t in units of Q^2. */
    plane_point (*chart)(const born_line *on, double t, double z, double z_bar);
    /* The range of logit z for t between two values, and the bounds within it. */
    void (*window)(const mecs_model *model, const hat_class *of, const double t[2], double y[2]);
    void (*outline)(const mecs_model *model, const hat_class *of, const channel *c, const nodes *at,
                    outline *bounds);
    /* Sets up the leg of a member, and queues it. */
    mecs_status (*start)(mecs_shower *s, const subsystem *system, const member *m, leg *l);
    mecs_branching_kind kind;
    bool harder_twin_leads; /* of two like daughters, daughter 0 has z > 1/2 */
} rule;

extern const rule mecs_angular_rule, mecs_virtuality_rule, mecs_dipole_rule, mecs_backward_rule;

INLINE const rule *timelike_rule(const mecs_model *model) {
    return model->is.ordering == MECS_ANGULAR      ? &mecs_angular_rule
           : model->is.ordering == MECS_VIRTUALITY ? &mecs_virtuality_rule
                                                   : &mecs_dipole_rule;
}

/* Evolves the legs of one queue, and those that they add to it, until none is left. */
mecs_status mecs_evolve(mecs_shower *s, const rule *r, evolution way);

/* Builds the hat of a class, and keeps it under this key. */
mecs_status mecs_build_hat(mecs_shower *s, const rule *r, const hat_class *of, uint64_t key,
                           const hat **made);

/* The window in which z (1 - z) exceeds `least`. */
INLINE void central_window(double least, double y[2]) {
    const double far = 0.5 + root(0.25 - least);
    y[1] = larger(log(far * far / least), 0);
    y[0] = -y[1];
}

/* For hats in classes of a factor 4: the class of a scale, and the top of a class. */
INLINE uint64_t reach_class(double reach) {
    return bits_of(reach) >> 53;
}

INLINE double top_of_class(uint64_t reach) {
    return from_bits((reach + 1) << 53);
}

/* Queues a timelike leg that may branch between `lowest` and a quarter of its reach. */
INLINE mecs_status enter_timelike(mecs_shower *s, const rule *r, leg *l, const species *of,
                                  double lowest, double reach) {
    if (!(smaller(l->t, reach / 4) > lowest) || of->count[TIMELIKE] == 0)
        return MECS_OK;
    const uint64_t key = cache_key(TIMELIKE_HAT, reach_class(reach) << 16 | of->like);
    l->channels = of->channels[TIMELIKE];
    l->hat = cache_find(&s->cache, key);
    if (l->hat == NULL) {
        const double top = top_of_class(reach_class(reach));
        TRY(mecs_build_hat(s, r, &(hat_class){.species = of, .t = {lowest, top / 4}, .reach = top},
                           key, &l->hat));
    }
    enqueue(s, TIMELIKE, l);
    return MECS_OK;
}

/* The masses of a channel's daughters, for a parent of this mass. */
INLINE double first_mass2(const channel *c, double parent_mass2) {
    return c->keeps ? parent_mass2 : c->mass2[0];
}

/* p_T^2 of two daughters on their mass shells, for light-cone shares z and 1 - z. */
INLINE double true_pt2(const channel *c, double parent_mass2, double offshell, double z,
                       double z_bar) {
    return z * z_bar * (parent_mass2 + offshell) - z_bar * first_mass2(c, parent_mass2) -
           z * c->mass2[1];
}

INLINE double heaviest_mass2(const channel *c, double parent_mass2) {
    return larger(larger(parent_mass2, first_mass2(c, parent_mass2)), c->mass2[1]);
}

/* The least q^2 that a channel's daughters need, beside a mass that is kept. */
INLINE double threshold2(const channel *c) {
    return square(sqrt(first_mass2(c, 0)) + sqrt(c->mass2[1]));
}

/* A bound on the mass term, for any mass of a parent that the channel keeps. */
INLINE double largest_mass_term(const channel *c, double offshell, double z_bar) {
    return c->keeps ? (c->twins ? 0 : 1 / z_bar) : smaller(heaviest_mass2(c, 0) / offshell, 0.25);
}

/* Whether a leg may take a trial that lies in phase space. The hard correction limits only what
 * competed with it, and not a photon, say. */
INLINE bool allows(const leg *l, const channel *c, double hardness2) {
    return ((hardness2 < l->limit2) | (l->after_hard & (c->role == NO_ROLE))) &
           (c->keeps | !l->is_resonance);
}

/* An octet has two colour partners, and at angles beyond the nearer one it radiates half. */
INLINE double share_at(const leg *l, double angle) {
    return 1 - 0.5 * (angle > l->one_sided);
}

INLINE uint8_t side_at(const leg *l, double angle, uint8_t drawn) {
    return (uint8_t)(drawn ^ ((drawn ^ l->side) & (angle > l->one_sided)));
}

/* Starts a leg at the wider of its two sides' limits. */
INLINE double wider_side(leg *l, const double limits[2]) {
    const double nearer = smaller(limits[0], limits[1]);
    l->side = limits[1] > limits[0];
    l->one_sided = colour_of_tags(l->colour) == OCTET ? nearer : HUGE_VAL;
    return limits[l->side];
}

/* Queues a timelike leg of the angular-ordered shower. */
mecs_status mecs_enter_angular(mecs_shower *s, leg *l, const species *of);

/* Turns each c or b that would leave a beam into a gluon. */
mecs_status mecs_convert_heavy_quarks(mecs_shower *s, const subsystem *system);

#endif
