/* Charts: maps from a shower's variables on a Born line to the first-order plane of process.h. */
#ifndef SHOWER_CHART_H
#define SHOWER_CHART_H

#include "base/maths.h"

#include <mecs/process.h>

typedef struct born_line {
    mecs_topology topology;
    double rho; /* the lines' m^2 / Q^2 */
    int line;
    bool converts;
    bool octet;
} born_line;

typedef struct plane_point {
    double own, other; /* the y of this line, and of the other one */
    double jacobian;   /* dy0 dy1 / (d ln t dz) */
    double share;      /* of the matrix element that belongs to this line */
} plane_point;

INLINE bool is_incoming(mecs_topology topology, int line) {
    return topology == MECS_ANNIHILATION || (topology == MECS_SCATTERING && line == 0);
}

/* Where the angular-ordered shower starts, in kappa = q~^2 / Q^2. */
INLINE double first_kappa(const born_line *on) {
    return (1 + root(1 - 4 * on->rho)) / 2;
}

/* In a decay: twice the momentum over Q of a parent with q^2 - m^2 = y Q^2. */
INLINE double parent_momentum(double rho, double y) {
    return root(square(1 - y) - 4 * rho);
}

/* In a decay: the emitted parton's share of that parent's light-cone momentum. */
INLINE double emitted_share(double rho, double own, double other) {
    const double lambda = parent_momentum(rho, own), plus = (1 + own + lambda) / 2;
    return ((own + other) * plus - own) / (plus * lambda);
}

/* The largest y of a line in a decay. */
INLINE double widest(const born_line *on) {
    return 1 - 2 * sqrt(on->rho);
}

INLINE bool in_phase_space(const born_line *on, const plane_point *p) {
    if (!(p->share > 0 && p->other > 0) || on->topology != MECS_DECAY)
        return p->share > 0 && p->other > 0;
    const double share = emitted_share(on->rho, p->own, p->other);
    return p->own < widest(on) && share > 0 && (1 - share) * p->own > share * on->rho * (1 + 1e-9);
}

/* For any kappa; beyond the first it charts the dead zone. */
plane_point mecs_angular_chart(const born_line *on, double kappa, double z, double z_bar);
plane_point mecs_virtuality_chart(const born_line *on, double t, double z, double z_bar);
plane_point mecs_dipole_chart(const born_line *on, double t, double z, double z_bar);

#endif
