/* The orientation of a corrected system, from the first-order point of its hardest emission. */
#include "matching/callbacks.h"

enum {
    MOST_AZIMUTH_TRIES = 1000 /* a distribution that is nowhere negative needs about two */
};

/* Draws from 1 + a cos(phi) + b cos(2 phi), starting with the numbers in u. */
static mecs_status draw_azimuth(const context *run, radiating_system *system, const double ab[2],
                                double u[4]) {
    for (int tries = 0; tries < MOST_AZIMUTH_TRIES; tries++) {
        for (int k = 0; k < 4; k += 2) {
            double c = 0, sine = 0;
            fast_sincos(u[k], &c, &sine);
            system->hardest.azimuth = u[k];
            if (u[k + 1] * (1 + fabs(ab[0]) + fabs(ab[1])) <
                1 + ab[0] * c + ab[1] * (2 * c * c - 1))
                return MECS_OK;
        }
        TRY(mecs_draw_four(&run->random, &system->stream, u, run->error));
    }
    return FAIL(run->error, MECS_ERROR_LIMIT, "no azimuth was found in %d tries",
                MOST_AZIMUTH_TRIES);
}

/* Line i keeps its direction with the chance angles_i / (angles_0 + angles_1). */
static mecs_status draw_block(const context *run, draws *d, const first_order_points *points,
                              radiating_system *const *systems) {
    double angles[2 * BLOCK];
    TRY(mecs_draw_lanes(&run->random, points->count, d, run->error));
    TRY(mecs_call_processes(run, points, ANGLES, angles));
    for (size_t i = 0; i < points->count; i++) {
        const double *two = &angles[2 * i];
        if (systems[i]->state->incoming == 1)
            TRY(draw_azimuth(run, systems[i], two,
                             (double[4]){d->u[0][i], d->u[1][i], d->u[2][i], d->u[3][i]}));
        else
            systems[i]->kept_line = (int8_t)(d->u[0][i] * (two[0] + two[1]) > two[0]);
    }
    return MECS_OK;
}

mecs_status mecs_draw_orientations(matching *m, const system_list *open) {
    first_order_points points;
    radiating_system *systems[BLOCK];
    points.count = 0;
    for (size_t i = 0; i < open->count; i++) {
        radiating_system *system = open->at[i];
        const branching *b = &system->hardest;
        system->kept_line = -1;
        if (!has_born_lines(system) || b->hardness2 == 0 || !(b->y[0] > 0) ||
            match_of(system)->process->angles == NULL)
            continue;
        const born_line on = born_line_of(match_of(system), b->line, b->channel);
        draws_load(&m->draws, points.count, &system->stream);
        systems[points.count] = system;
        points.born[points.count] = system->born;
        points.channel[points.count] = channel_of(&on);
        points.y[0][points.count] = b->y[0];
        points.y[1][points.count] = b->y[1];
        if (++points.count == BLOCK) {
            TRY(draw_block(m->run, &m->draws, &points, systems));
            points.count = 0;
        }
    }
    return points.count > 0 ? draw_block(m->run, &m->draws, &points, systems) : MECS_OK;
}
