#include "process/born.h"
#include "process/electroweak.h"

enum {
    MUON = 13,
    MUON_NEUTRINO = 14
};
static const double muon_mass = 0.1056584;

static mecs_status check(const mecs_generator_config *is, mecs_error *error) {
    const double *window = is->mass_window;
    REQUIRE(is->pdf != NULL, error, "Drell-Yan needs parton densities");
    REQUIRE(window[0] >= 1 && window[0] < window[1] && square(window[0]) < collision_s(is), error,
            "the mass window %g to %g must rise from between 1 GeV and the energy, %g GeV",
            window[0], window[1], sqrt(collision_s(is)));
    return MECS_OK;
}

/* ln M^2 = ln m^2 + (width / m) sinh u resolves both the peak and the tails. Returns M^2. */
static double map_mass(const mecs_generator_config *is, double r, double *jacobian) {
    const double mass = is->boson == MECS_W ? W_MASS : Z_MASS, width = Z_WIDTH / Z_MASS;
    const double top = smaller(is->mass_window[1], sqrt(collision_s(is)));
    const double low = asinh(2 * log(is->mass_window[0] / mass) / width);
    const double range = asinh(2 * log(top / mass) / width) - low, u = low + r * range;
    *jacobian = range * width * cosh(u);
    return square(mass) * exp(width * sinh(u));
}

/* d sigma / (d ln M^2 dY d cos) = pi alpha^2 / 24 M^2 * F F [same (1 + cos)^2 + opposite (1 -
 * cos)^2], with the angle between the quark and the lepton. */
static mecs_status weigh(const mecs_generator_config *is, double r0, double r1, born_point *point,
                         mecs_error *error) {
    double jacobian = 0, xf[2][MECS_FLAVOURS];
    point->q2 = map_mass(is, r0, &jacobian);
    const double depth = larger(log(collision_s(is) / point->q2), 0);
    point->x[0] = exp(-r1 * depth);
    point->x[1] = exp((r1 - 1) * depth);
    TRY(mecs_pdf_value(is->pdf, 2, point->x, (double[2]){point->q2, point->q2}, xf[0], error));
    const double norm = PI * square(ALPHA_QED) / (24 * point->q2) * jacobian * depth * PB_GEV2;
    for (int32_t quark = 1; quark <= BOTTOM; quark++) {
        const exchange e = mecs_exchange(is->boson, MUON, quark, point->q2);
        const double even = e.same + e.opposite, odd = 2 * (e.same - e.opposite);
        for (int32_t anti = -1; anti >= -BOTTOM; anti--) {
            const double mixing = is->boson == MECS_W ? mecs_mixing(quark, anti) : quark == -anti;
            for (int side = 0; side < 2 && mixing > 0; side++) {
                const double flux = larger(xf[side][TOP + quark], 0) * xf[1 - side][TOP + anti];
                point->subprocesses[point->count++] =
                    (subprocess){norm * mixing * flux * even * 8 / 3,
                                 even,
                                 side == 0 ? odd : -odd,
                                 even,
                                 {side == 0 ? quark : anti, side == 0 ? anti : quark}};
            }
        }
    }
    return MECS_OK;
}

static size_t build(const mecs_generator_config *is, const born_point *point,
                    const subprocess *chosen, vec4 n, mecs_particle *particles) {
    const vec4 partons[2] = {beam_momentum(is, 0, point->x[0]), beam_momentum(is, 1, point->x[1])};
    const vec4 total = sum(partons[0], partons[1]);
    const int32_t quark = chosen->id[chosen->id[0] < 0];
    const int charge = is->boson != MECS_W ? 0 : quark % 2 == 0 ? 1 : -1;
    const int32_t ids[2] = {charge > 0 ? MUON_NEUTRINO : MUON, charge < 0 ? -MUON_NEUTRINO : -MUON};
    const int32_t neutral = is->boson == MECS_PHOTON ? PHOTON : Z_BOSON;
    const double masses[2] = {charge > 0 ? 0 : muon_mass, charge < 0 ? 0 : muon_mass};
    vec4 leptons[2];
    mecs_born_pair(total, point->q2, masses, n, leptons);
    particles[2] = mecs_born_particle(charge != 0 ? charge * W_BOSON : neutral, MECS_RESONANCE,
                                      total, sqrt(point->q2));
    for (int k = 0; k < 2; k++) {
        particles[k] = mecs_born_particle(chosen->id[k], MECS_INCOMING, partons[k], 0);
        particles[3 + k] = mecs_born_particle(ids[k], MECS_FINAL, leptons[k], masses[k]);
        particles[3 + k].mothers[0] = particles[3 + k].mothers[1] = 3;
    }
    return 5;
}

const born_process mecs_born_drell_yan = {check, weigh, build, {PROTON, PROTON}, false};
