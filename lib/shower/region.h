/* The matrix element's region: its chart, the dead zone and the border. */
#ifndef SHOWER_REGION_H
#define SHOWER_REGION_H

#include "shower/chart.h"
#include "shower/state.h"

/* The chart of the hard correction, whose t is h^2 / Q^2. */
plane_point mecs_hard_chart(const mecs_model *model, const born_line *on, double t, double z,
                            double z_bar);

/* The conditions of the border, as bits. A point with all of them is the matrix element's. */
enum {
    BEYOND_BORDER = 7
};
unsigned mecs_border_conditions(const mecs_model *model, const born_line *on, const plane_point *p,
                                double q2, double hardness2);

/* Both lines of a scattering take z = z_p there, since the incoming line's own chart is singular
 * where x_p and 1 - z_p near 1. This is the 1 - z of the angular-ordered shower. */
INLINE double angular_share(const born_line *on, double t, double z, double z_bar) {
    return on->topology == MECS_SCATTERING && on->line == 0 ? z * t / (z * z_bar + t) : z_bar;
}

/* And this is its kappa. */
INLINE double kappa_of(const born_line *on, double t, double z, double z_bar) {
    return t /
           square(is_incoming(on->topology, on->line) ? angular_share(on, t, z, z_bar) : z * z_bar);
}

INLINE bool in_dead_zone(const mecs_model *model, const born_line *on, double t, double z,
                         double z_bar) {
    return model->is.ordering == MECS_ANGULAR && kappa_of(on, t, z, z_bar) > first_kappa(on);
}

/* The largest h^2 / Q^2 that the energy allows. */
INLINE double hardest_possible(const subsystem *system, const member *lines) {
    if (system->incoming == 2)
        return 1 / square(larger(lines[0].x, lines[1].x));
    return system->incoming == 1 ? 0.25 / lines[0].x : 0.25;
}

INLINE born_line born_line_of(const subsystem *system, int line, const channel *c) {
    return (born_line){system->process->topology, system->born.mass2, line, c->role == CONVERTS,
                       system->born.id[line] == GLUON};
}

INLINE mecs_channel channel_of(const born_line *on) {
    return !on->converts   ? MECS_EMIT_GLUON
           : on->line == 0 ? MECS_CONVERT_LINE_0
                           : MECS_CONVERT_LINE_1;
}

#endif
