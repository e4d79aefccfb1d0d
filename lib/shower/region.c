#include "shower/region.h"

plane_point mecs_hard_chart(const mecs_model *model, const born_line *on, double t, double z,
                            double z_bar) {
    if (on->topology == MECS_SCATTERING && on->line == 0) {
        const plane_point p = mecs_angular_chart(
            &(born_line){.topology = MECS_SCATTERING, .line = 1}, t / square(z * z_bar), z, z_bar);
        return (plane_point){p.other, p.own, p.jacobian, on->converts || p.other <= p.own};
    }
    if (model->is.ordering != MECS_DIPOLE)
        return mecs_angular_chart(on, kappa_of(on, t, z, z_bar), z, z_bar);
    born_line whole = *on;
    whole.octet = false; /* one leg stands for both of a gluon's dipoles */
    return mecs_dipole_chart(&whole, t, z, z_bar);
}

unsigned mecs_border_conditions(const mecs_model *model, const born_line *on, const plane_point *p,
                                double q2, double hardness2) {
    const double border2 = square(model->is.border_value);
    if (model->is.border != MECS_BORDER_MASS)
        return model->is.border == MECS_BORDER_REGION ||
                       (model->is.border == MECS_BORDER_PT && hardness2 > border2)
                   ? BEYOND_BORDER
                   : 0;
    const double y0 = on->line == 0 ? p->own : p->other, y1 = on->line == 0 ? p->other : p->own;
    /* 2 p.p of the three pairs, in units of Q^2, or in a scattering of Q^2 / x_p. */
    const double least = border2 / q2 * (on->topology == MECS_SCATTERING ? 1 - y1 : 1);
    const double lines = on->topology == MECS_DECAY        ? 1 - y0 - y1 - 2 * on->rho
                         : on->topology == MECS_SCATTERING ? 1 - y0
                                                           : 1 + y0 + y1;
    return (unsigned)((y0 > least) | (y1 > least) << 1 | (lines > least) << 2);
}
