/* A move is a Lorentz transformation, also where it stretches by much. */
#include "shower/maps/maps.h"

#undef PI
#include "check.h"

static vec4 massless(double minus, double kx, double ky) {
    return light_cone((kx * kx + ky * ky) / minus, minus, kx, ky);
}

/* Two partons lie ever nearer to the beam, and the move brings them to rest. */
TEST(a_pair_near_the_beam_stays_on_its_mass_shell) {
    const vec4 beam = {0, 0, 1, 1};
    for (int power = 0; power <= 4; power++) {
        const double near = pow(10, -power);
        const vec4 pair[2] = {massless(3 * near, 2 * sqrt(near), sqrt(near)),
                              massless(near, -sqrt(near), 2 * sqrt(near))},
                   from = sum(pair[0], pair[1]), to = {0, 0, 0, sqrt(dot(from, from))};
        const map_move there = mecs_move_between(beam, from, to),
                       back = mecs_move_between(beam, to, from);
        const double digits = 1e-14 / near;
        const vec4 missed = difference(moved_by(&there, from), to),
                   returned = difference(moved_by(&back, to), from);
        assert_near(sqrt(dot3(missed, missed)) + fabs(missed.e), 0, digits * to.e);
        assert_near(sqrt(dot3(returned, returned)) + fabs(returned.e), 0, digits * from.e);
        for (int k = 0; k < 2; k++) {
            const vec4 p = moved_by(&there, pair[k]);
            assert_near(dot(p, p) / square(p.e), 0, digits);
        }
    }
}

RUN_TESTS(CASE(a_pair_near_the_beam_stays_on_its_mass_shell))
