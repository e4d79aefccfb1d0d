#include "process/born.h"
#include "process/electroweak.h"

enum {
    ELECTRON = 11
};

static double quark_mass(int32_t id) {
    return id == CHARM ? CHARM_MASS : id == BOTTOM ? BOTTOM_MASS : id == TOP ? TOP_MASS : 0;
}

static mecs_status check(const mecs_generator_config *is, mecs_error *error) {
    REQUIRE(is->boson != MECS_W, error, "e+ e- annihilate to no W");
    REQUIRE(is->flavour >= 0 && is->flavour <= TOP, error, "the flavour %d must be 0 to 6",
            is->flavour);
    REQUIRE(collision_s(is) > 4 * square(quark_mass(is->flavour)), error,
            "the energy %g GeV is below the threshold at %g GeV", sqrt(collision_s(is)),
            2 * quark_mass(is->flavour));
    return MECS_OK;
}

/* d sigma / d cos = 3 pi alpha^2 v / 4s [V (2 - v^2 + v^2 cos^2) + A v^2 (1 + cos^2) + F v cos]. */
static mecs_status weigh(const mecs_generator_config *is, double r0, double r1, born_point *point,
                         mecs_error *error) {
    (void)r0, (void)r1, (void)error;
    point->q2 = collision_s(is);
    for (int32_t id = 1; id <= TOP; id++) {
        const double v2 = 1 - 4 * square(quark_mass(id)) / point->q2;
        if (v2 <= 0 || (is->flavour == 0 ? id == TOP : id != is->flavour))
            continue;
        const exchange e = mecs_exchange(is->boson, ELECTRON, id, point->q2);
        const double c0 = e.vector * (2 - v2) + e.axial * v2, c2 = (e.vector + e.axial) * v2;
        const double norm = 3 * PI * square(ALPHA_QED) * sqrt(v2) / (4 * point->q2) * PB_GEV2;
        point->subprocesses[point->count++] = (subprocess){
            norm * 2 * (c0 + c2 / 3), c0, (e.same - e.opposite) * sqrt(v2), c2, {id, -id}};
    }
    return MECS_OK;
}

static size_t build(const mecs_generator_config *is, const born_point *point,
                    const subprocess *chosen, vec4 n, mecs_particle *particles) {
    const vec4 beams[2] = {beam_momentum(is, 0, 1), beam_momentum(is, 1, 1)};
    const double mass = quark_mass(chosen->id[0]);
    vec4 quarks[2];
    mecs_born_pair(sum(beams[0], beams[1]), point->q2, (double[2]){mass, mass}, n, quarks);
    for (int k = 0; k < 2; k++) {
        particles[k] =
            mecs_born_particle(k == 0 ? ELECTRON : -ELECTRON, MECS_INCOMING, beams[k], 0);
        particles[2 + k] = mecs_born_particle(chosen->id[k], MECS_FINAL, quarks[k], mass);
    }
    return 4;
}

const born_process mecs_born_ee = {check, weigh, build, {ELECTRON, -ELECTRON}, true};
