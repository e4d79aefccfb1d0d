/* The orientation of a corrected event, from the first-order point of its hardest emission. */
#include "shower/correct.h"
#include "shower/steps.h"

enum {
    MOST_AZIMUTH_TRIES = 1000
};

/* Draws from 1 + a cos(phi) + b cos(2 phi), starting with the numbers in u. */
static mecs_status draw_azimuth(mecs_shower *s, subsystem *system, const double ab[2],
                                double u[4]) {
    for (int tries = 0; tries < MOST_AZIMUTH_TRIES; tries++) {
        for (int k = 0; k < 4; k += 2) {
            double c = 0, sine = 0;
            fast_sincos(u[k], &c, &sine);
            s->branchings.at[system->hardest_branching].turn = u[k];
            if (u[k + 1] * (1 + fabs(ab[0]) + fabs(ab[1])) <
                1 + ab[0] * c + ab[1] * (2 * c * c - 1))
                return MECS_OK;
        }
        TRY(mecs_draw_four(&s->is.random, &system->stream, u, s->error));
    }
    return FAIL(s->error, MECS_ERROR_LIMIT, "no azimuth was found in %d tries", MOST_AZIMUTH_TRIES);
}

static mecs_status draw_block(mecs_shower *s, const inquiry *points) {
    draws *d = &s->block.proposals.draws;
    double answers[2 * BLOCK];
    TRY(mecs_draw_lanes(&s->is.random, points->count, d, s->error));
    TRY(mecs_ask_processes(s, points, ASK_ANGLES, answers));
    for (size_t i = 0; i < points->count; i++) {
        subsystem *system = &s->systems.at[points->system[i] - s->systems.at];
        const double *two = &answers[2 * i];
        if (system->incoming == 1)
            TRY(draw_azimuth(s, system, two,
                             (double[4]){d->u[0][i], d->u[1][i], d->u[2][i], d->u[3][i]}));
        else
            system->keeper = (int8_t)(d->u[0][i] * (two[0] + two[1]) > two[0]);
    }
    return MECS_OK;
}

mecs_status mecs_draw_orientations(mecs_shower *s) {
    inquiry points;
    points.count = 0;
    for (size_t i = 0; i < s->open.count; i++) {
        subsystem *system = &s->systems.at[s->open.at[i]];
        const choice *c = &system->hardest;
        system->keeper = -1;
        if ((system->stage != BORN && system->stage != EMIT) || c->hardness2 == 0 ||
            !(c->y[0] > 0) || system->process->angles == NULL)
            continue;
        const born_line on = born_line_of(system, system->hardest_line, c->channel);
        draws_load(&s->block.proposals.draws, points.count, &system->stream);
        points.system[points.count] = system;
        points.channel[points.count] = channel_of(&on);
        points.y[0][points.count] = c->y[0];
        points.y[1][points.count] = c->y[1];
        if (++points.count == BLOCK) {
            TRY(draw_block(s, &points));
            points.count = 0;
        }
    }
    return points.count > 0 ? draw_block(s, &points) : MECS_OK;
}

/* The jets leave the other line on its axis. To leave the emitter there instead, turn by the angle
 * that it makes with that axis at first order. */
static void orient_decay(const mecs_shower *s, subsystem *system) {
    const double *y = system->hardest.y, rho = system->born.mass2;
    const double sizes = parent_momentum(rho, y[0]) * parent_momentum(rho, y[1]);
    if (system->keeper != system->hardest_line || !(sizes > 0))
        return;
    const double cosine =
        clamp((2 * (1 - y[0] - y[1] - 2 * rho) - (1 - y[0]) * (1 - y[1])) / sizes, -1, 1);
    const lorentz basis = rotation_to(members_of(s, system)[system->keeper].axis);
    double c = 0, sine = 0;
    fast_sincos(system->hardest.turn, &c, &sine);
    system->inner = rotation_about(difference(times(sine, basis.x), times(c, basis.y)), cosine,
                                   sqrt(1 - cosine * cosine));
    system->turned = true;
}

/* In the Collins-Soper frame both beams lean by tan = p_T / M, against the boson's p_T. The decay
 * turns with the line that is kept, or with the emitted parton that continues it. */
static void orient_annihilation(const mecs_shower *s, const subsystem *system) {
    const uint32_t child = members_of(s, system)[2].child;
    const vec4 u = system->inner.e;
    const double lean = sqrt(u.x * u.x + u.y * u.y), *y = system->hardest.y;
    if (child == NONE || lean == 0)
        return;
    const double sign = system->keeper == 0 ? 1 : -1;
    vec4 kept = {-lean, 0, sign, 0}; /* x is along the p_T */
    if (system->keeper == system->hardest_line && system->hardest.channel->role == CONVERTS)
        kept = (vec4){-lean * (2 + y[0] + y[1]), 0, y[1] - y[0], 0};
    kept = times(sign, direction_of(kept));
    s->systems.at[child].twist =
        rotation_about((vec4){-u.y / lean, u.x / lean, 0, 0}, kept.z, kept.x);
    s->systems.at[child].twisted = true;
}

void mecs_orient(mecs_shower *s, subsystem *system) {
    if (system->keeper >= 0 && system->incoming == 0)
        orient_decay(s, system);
    else if (system->keeper >= 0)
        orient_annihilation(s, system);
}
