#include "process/born.h"
#include "process/electroweak.h"

enum {
    POSITRON = -11,
    ANTINEUTRINO = -12
};

static mecs_status check(const mecs_generator_config *is, mecs_error *error) {
    REQUIRE(is->pdf != NULL, error, "deep inelastic scattering needs parton densities");
    REQUIRE(is->q2_min >= 1 && is->q2_min < collision_s(is), error,
            "the least Q^2 = %g must lie between 1 and s = %g GeV^2", is->q2_min, collision_s(is));
    return MECS_OK;
}

/* d sigma / (d ln x d ln Q^2) = pi alpha^2 / Q^2 * x f [same + opposite (1 - y)^2]. */
static mecs_status weigh(const mecs_generator_config *is, double r0, double r1, born_point *point,
                         mecs_error *error) {
    const double s = collision_s(is), range = log(s / is->q2_min), depth = (1 - r0) * range;
    const double x = exp(-r1 * depth), y = exp((r1 - 1) * depth);
    double xf[MECS_FLAVOURS];
    point->q2 = x * y * s;
    point->x[0] = y;
    point->x[1] = x;
    TRY(mecs_pdf_value(is->pdf, 1, &x, &point->q2, xf, error));
    const double norm = PI * square(ALPHA_QED) / point->q2 * range * depth * PB_GEV2;
    for (int32_t in = -BOTTOM; in <= BOTTOM; in++) {
        /* A positron gives its charge to a down quark or an up antiquark. */
        if (in == 0 || (is->boson == MECS_W && (in % 2 != 0) != (in > 0)))
            continue;
        const exchange e = mecs_exchange(is->boson, POSITRON, in, -point->q2);
        const double helicities =
            in < 0 ? e.same + e.opposite * square(1 - y) : e.opposite + e.same * square(1 - y);
        for (int32_t flavour = 1; flavour <= BOTTOM; flavour++) {
            const int32_t out = in > 0 ? flavour : -flavour;
            const double mixing = is->boson == MECS_W ? mecs_mixing(in, out) : in == out;
            if (mixing > 0)
                point->subprocesses[point->count++] =
                    (subprocess){norm * mixing * helicities * xf[TOP + in], 1, 0, 0, {in, out}};
        }
    }
    return MECS_OK;
}

static size_t build(const mecs_generator_config *is, const born_point *point,
                    const subprocess *chosen, vec4 n, mecs_particle *particles) {
    const vec4 lepton = beam_momentum(is, 0, 1), quark = beam_momentum(is, 1, point->x[1]);
    const double y = point->x[0], pt = sqrt(point->q2 * (1 - y));
    const vec4 sideways = times(pt, direction_of((vec4){n.x, n.y, 0, 0}));
    const vec4 scattered = sum(sum(times(1 - y, lepton), times(y, quark)), sideways);
    const vec4 struck = difference(sum(times(y, lepton), times(1 - y, quark)), sideways);
    particles[0] = mecs_born_particle(POSITRON, MECS_INCOMING, lepton, 0);
    particles[1] = mecs_born_particle(chosen->id[0], MECS_INCOMING, quark, 0);
    particles[2] =
        mecs_born_particle(is->boson == MECS_W ? ANTINEUTRINO : POSITRON, MECS_FINAL, scattered, 0);
    particles[3] = mecs_born_particle(chosen->id[1], MECS_FINAL, struck, 0);
    return 4;
}

const born_process mecs_born_dis = {check, weigh, build, {POSITRON, PROTON}, false};
