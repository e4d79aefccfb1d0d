/* What the files of the dipole cascade share. In a dipole of mass W, one end branches and the other
 * is its spectator. a = 1 - x_own and b = 1 - x_spectator, so a W^2 is twice the product of the
 * emitted parton with the spectator, and b W^2 is the parent's q^2 - m^2. */
#ifndef SHOWER_DIPOLE_DIPOLE_H
#define SHOWER_DIPOLE_DIPOLE_H

#include "shower/first_order.h"
#include "shower/model/kinematics.h"
#include "shower/veto_loop.h"

enum {
    CHARGE_SIDE = 2,
    SIDES
};

enum {
    WHOLE_PLANE = FIRST_OWN_BIT /* in the `kind` of a class: its ends are `to_source` */
};

/* The leg of the cascade. */
typedef struct dipole_end {
    leg is;
    double w2, spectator_mass2;
    uint32_t parton;
    uint8_t side; /* 0 or 1 for a colour partner, or CHARGE_SIDE */
    bool spectator_is_gluon, spectator_is_octet;
    bool to_source; /* its partner is the particle that decays, and not its spectator */
} dipole_end;

extern const first_order_map mecs_dipole_first_order;

/* The density: the `weigh`, `range` and `bound` of the cascade's evolution. */
mecs_status mecs_weigh_dipoles(void *self, trials *t);
void mecs_dipole_range(const mecs_model *model, const leg_class *of, const double t[2],
                       double y[2]);
void mecs_dipole_bound(const mecs_model *model, const leg_class *of, const channel *c,
                       const points_at_t *at, trial_bounds *bounds);

/* Sets the momenta of daughter 0, daughter 1 and the spectator, unless the branching no longer fits
 * the dipole. `end` is the one that drew it. */
mecs_status mecs_radiate(const context *run, mecs_stream *stream, const parton *own,
                         const parton *spectator, const branching *chosen, const dipole_end *end,
                         vec4 out[3], bool *fits);

/* The emitted parton's share of its parent's light-cone momentum, in the dipole's rest frame. With
 * lambda = sqrt(lambda(W^2, q^2, m_s^2)) and the product of the two plus parts, it solves
 *   a W^2 = share lambda + (q^2 + m1^2 - m0^2) m_s^2 / product. */
INLINE double dipole_share(const channel *c, double mass2, double spectator_mass2, double w2,
                           double a, double b) {
    const double q2 = mass2 + b * w2, lambda = root(kallen(w2, q2, spectator_mass2));
    const double product = (w2 - q2 - spectator_mass2 + lambda) / 2;
    return (a * w2 - (q2 + c->mass2[1] - first_mass2(c, mass2)) * spectator_mass2 / product) /
           lambda;
}

/* W > q + m_s, and the daughters have a real p_T. */
INLINE bool dipole_fits(const channel *c, double mass2, double spectator_mass2, double w2,
                        double offshell, double share) {
    return w2 > mass2 + offshell + spectator_mass2 &&
           kallen(w2, mass2 + offshell, spectator_mass2) > 0 && share > 0 && share < 1 &&
           true_pt2(c, mass2, offshell, 1 - share, share) > 0;
}

#endif
