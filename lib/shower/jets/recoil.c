/* The recoil of outgoing jets. Each is boosted along its axis, by one common factor on the
 * three-momenta, so that together they keep their mass. */
#include "shower/first_order.h"
#include "shower/jets/jets.h"

bool mecs_fit_outgoing(jets *j, const radiating_system *system, double *mass2) {
    const hard_system *state = system->state;
    const parton *out = state->partons + state->incoming;
    const uint32_t count = state->count - state->incoming;
    jet *placed = jets_of(j, system) + state->incoming;
    double q2[MOST_AT_START];
    q2[0] = ((const jet_leg *)root_leg(j, system, state->incoming))->q2;
    if (count == 1) { /* the beams must make room for its mass */
        *mass2 = q2[0];
        placed->axis = (vec4){0, 0, -1, 0};
        placed->plus = sqrt(*mass2);
        return true;
    }
    for (uint32_t i = 1; i < count; i++)
        q2[i] = ((const jet_leg *)root_leg(j, system, state->incoming + i))->q2;
    const double factor = mecs_rescaling(out, q2, count, state->mass);
    for (uint32_t i = 0; i < count; i++) {
        const double size = sqrt(dot3(out[i].p, out[i].p)), momentum = factor * size;
        placed[i].axis = size > 0 ? times(1 / size, out[i].p) : (vec4){0, 0, 1, 0};
        placed[i].plus = sqrt(square(momentum) + q2[i]) + momentum;
    }
    *mass2 = square(state->mass);
    return factor >= 0;
}

/* The jets leave the other line on its axis. To leave the emitter there instead, turn by the angle
 * that it makes with that axis at first order:
 *   cos = (2 (1 - y0 - y1 - rho0 - rho1) - x0 x1) / (4 |p0| |p1| / Q^2). */
static void orient_decay(jets *j, const radiating_system *system) {
    if (system->kept_line != system->hardest.line)
        return;
    const born_line lines[2] = {line_of_decay(system->born, 0), line_of_decay(system->born, 1)};
    const double *y = system->hardest.y, rho = system->born->mass2, d = mass_gap(lines);
    const double sizes = parent_momentum(&lines[0], y[0]) * parent_momentum(&lines[1], y[1]);
    if (!(sizes > 0))
        return;
    const double cosine =
        clamp((2 * (1 - y[0] - y[1] - 2 * rho) - (1 - y[0] + d) * (1 - y[1] - d)) / sizes, -1, 1);
    const lorentz basis = rotation_to(jets_of(j, system)[system->kept_line].axis);
    double c = 0, sine = 0;
    fast_sincos(system->hardest.azimuth, &c, &sine);
    jet_system *attempt = jet_system_of(j, system);
    attempt->moved = rotation_about(difference(times(sine, basis.x), times(c, basis.y)), cosine,
                                    sqrt(1 - cosine * cosine));
    attempt->is_moved = true;
}

bool mecs_recoil_decay(void *self, radiating_system *system) {
    double mass2 = 0;
    if (!mecs_fit_outgoing(self, system, &mass2))
        return false;
    if (system->kept_line >= 0)
        orient_decay(self, system);
    return true;
}
