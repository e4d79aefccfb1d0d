/* How an ordering's variables on a Born line map to the first-order plane (y0, y1) of
 * <mecs/process.h>. It is the second part of the contract in ordering.h, and all that the matching
 * knows of an ordering's kinematics. Scales here are in units of Q^2. */
#ifndef SHOWER_FIRST_ORDER_H
#define SHOWER_FIRST_ORDER_H

#include "base/maths.h"

#include <mecs/process.h>

/* One kind of emission from one line of a Born process. */
typedef struct born_line {
    mecs_topology topology;
    double rho, other_rho; /* m^2 / Q^2 of this line, and of the other one */
    int line;
    bool converts; /* the line changes its kind, and does not just emit a gluon */
    bool octet;
    bool alone; /* its partner is the particle that decays, so the whole plane is its own */
} born_line;

typedef struct plane_point {
    double own, other; /* the y of this line, and of the other one */
    double jacobian;   /* dy0 dy1 / (d ln t dz) */
    double share;      /* of the matrix element that belongs to this line */
} plane_point;

typedef plane_point (*plane_map)(const born_line *on, double t, double z, double z_bar);

/* An emission as a branching of its line. */
typedef struct line_kinematics {
    double offshell; /* an outgoing parent's q^2 - m^2 */
    double share;    /* the emitted parton's part of the light-cone momentum */
} line_kinematics;

/* The conditions that a point of a decay must meet to lie in phase space, as bits. */
enum {
    LIGHT_ENOUGH = 1, /* the parent leaves room for the other line */
    OUTSIDE_CONE = 2  /* its daughters have a real p_T */
};

/* The variables in which the hard correction is drawn: the hardness squared as t, and some z. They
 * cover the whole plane. */
typedef struct hardness_variables {
    plane_map point;
    /* A bound on t. x has the smaller and the larger share that a line has of its beam, or 1. */
    double (*largest)(mecs_topology topology, const double x[2]);
    line_kinematics (*kinematics)(const born_line *on, double t, double z, double z_bar);
    /* For the hat of a decay: the conditions that the point *p meets, each loosened by the factor
     * `slack`. Moves *p to where a bound on the matrix element may be asked in its place. */
    unsigned (*near_decay)(const born_line *on, double t, double z, double z_bar, double slack,
                           plane_point *p);
    bool cuts_true_pt; /* the cutoff holds for the p_T with masses, and not just for the hardness */
    bool overlap;      /* each line has a share of the whole plane, which is part of its Jacobian */
} hardness_variables;

/* A trial's variables. */
typedef struct line_trial {
    double t, z_bar;
} line_trial;

typedef struct first_order_map {
    plane_map point;                      /* of a trial, as though it were the first emission */
    double (*start)(const born_line *on); /* the largest t of a Born line */
    const hardness_variables *hardness;
    /* Whether the shower misses a point of the hardness variables. NULL if it misses none. */
    bool (*in_dead_zone)(const born_line *on, double t, double z, double z_bar);
    /* The inverse of `point`, for an ordering that can shower AROUND an emission. NULL for one
     * whose first emission is its hardest, since nothing comes before that. */
    line_trial (*trial)(const born_line *on, double own, double other);
    /* The coupling's p_T^2 at a point of this hardness^2, which the hard correction takes too. NULL
     * stands for the hardness^2. Only an incoming line's may be less, by up to the share
     * `scale_drop`. */
    double (*scale2)(const born_line *on, double t, double own, double other);
    double scale_drop;
} first_order_map;

INLINE bool is_incoming(const born_line *on) {
    return on->topology == MECS_ANNIHILATION || (on->topology == MECS_SCATTERING && on->line == 0);
}

/* A gluon belongs to the line that it is nearer to. A conversion has only its own. */
INLINE double nearer_share(const born_line *on, const plane_point *p) {
    return on->converts || on->alone || p->own <= p->other;
}

/* In a decay, a parent with q^2 - m^2 = y Q^2 has 2 E / Q = 1 + y - d, where d is this. */
INLINE double mass_gap(const born_line *on) {
    return on->other_rho - on->rho;
}

/* It has 2 |p| / Q = sqrt((1 - y + d)^2 - 4 rho_other). */
INLINE double parent_momentum(const born_line *on, double y) {
    return root(square(1 - y + mass_gap(on)) - 4 * on->other_rho);
}

/* It is at rest when y = 1 - 2 sqrt(rho_other) + d, which is the largest. */
INLINE double largest_y(const born_line *on) {
    return 1 - 2 * sqrt(on->other_rho) + mass_gap(on);
}

/* The same decay, seen from its other line. */
INLINE born_line other_line(const born_line *on) {
    return (born_line){on->topology, on->other_rho, on->rho,  1 - on->line,
                       false,        on->octet,     on->alone};
}

INLINE born_line line_of_decay(const mecs_born *born, int line) {
    return (born_line){
        MECS_DECAY, born->line_mass2[line], born->line_mass2[1 - line], line, false, false, false};
}

/* A massless daughter's share of that parent's plus part P = (E + |p|) / Q. It solves
 * x = y_own + y_other = share P + (y_own - share (y_own + rho)) / P. */
INLINE double emitted_share(const born_line *on, double own, double other) {
    const double lambda = parent_momentum(on, own), plus = (1 + own - mass_gap(on) + lambda) / 2;
    return ((own + other) * plus - own) / (plus * lambda);
}

/* In a decay, p_T^2 > 0 needs (1 - share) y_own > share rho. */
INLINE bool in_phase_space(const born_line *on, const plane_point *p) {
    const double rounding = 1e-9;
    if (!(p->share > 0 && p->other > 0) || on->topology != MECS_DECAY)
        return p->share > 0 && p->other > 0;
    const double share = emitted_share(on, p->own, p->other);
    return p->own < largest_y(on) && share > 0 &&
           (1 - share) * p->own > share * on->rho * (1 + rounding);
}

/* Keeps y_other off its pole, for a bound that is asked at or beyond the edge of the plane. Points
 * so near that pole belong to the other line. */
INLINE void keep_off_pole(plane_point *p) {
    const double least_ratio = 1e-3;
    p->other = larger(p->other, least_ratio * p->own);
}

#endif
