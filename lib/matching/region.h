/* The matrix element's region: the ordering's dead zone, and all that lies beyond the border. Its
 * points are given in the ordering's hardness variables. */
#ifndef MATCHING_REGION_H
#define MATCHING_REGION_H

#include "matching/born_class.h"

/* The conditions of the border, as bits. A point with all of them is the matrix element's. With a
 * host's region, every point has them, and its callback decides. */
enum {
    BEYOND_BORDER = 7
};
unsigned mecs_border_conditions(const mecs_model *model, const born_line *on, const plane_point *p,
                                double q2, double hardness2);

INLINE bool in_dead_zone(const first_order_map *map, const born_line *on, double t, double z,
                         double z_bar) {
    return map->in_dead_zone != NULL && map->in_dead_zone(on, t, z, z_bar);
}

/* The largest hardness^2 / Q^2 that the energy allows. */
INLINE double hardest_possible(const mecs_model *model, const hard_system *state) {
    const parton *in = state->partons;
    const double first = state->incoming > 0 ? in[0].x : 1,
                 second = state->incoming > 1 ? in[1].x : first;
    const double x[2] = {smaller(first, second), larger(first, second)};
    return first_order_of(model)->hardness->largest((mecs_topology)state->incoming, x);
}

mecs_status mecs_build_hard_hat(const context *run, const match *of, int line, const channel *c,
                                double top, uint64_t key, const hat **made);

/* Finds or builds the hat of the region for one kind of emission, up to hardness^2 / Q^2 = top.
 * With beams, one serves each `top` between two powers of 256. */
INLINE mecs_status find_hard_hat(const context *run, const match *of, int line, const channel *c,
                                 double top, const hat **found) {
    const uint64_t height = bits_of(top) >> POWER_OF_256; /* it fits a byte */
    const uint64_t key =
        hat_key(REGION_HAT, ((of->class->key << 8 | height) << 1 | (c->role == CONVERTS)) << 1 |
                                (uint64_t)line);
    *found = cache_find(run->hats, key);
    return *found != NULL ? MECS_OK : mecs_build_hard_hat(run, of, line, c, top, key, found);
}

#endif
