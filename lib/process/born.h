/* What each Born process gives the generator: a map from the unit square to its phase space. */
#ifndef PROCESS_BORN_H
#define PROCESS_BORN_H

#include "base/error.h"
#include "base/lorentz.h"
#include "qcd/constants.h"

#include <mecs/generator.h>

enum {
    MOST_SUBPROCESSES = 16,
    MOST_BORN_PARTICLES = 5,
    BORN_TAG = 501
};

/* One flavour assignment. Its lepton or quark has the distribution c0 + c1 cos + c2 cos^2. */
typedef struct subprocess {
    double weight; /* the cross-section in pb, per unit of the square */
    double c0, c1, c2;
    int32_t id[2];
} subprocess;

typedef struct born_point {
    double q2, x[2];
    size_t count;
    subprocess subprocesses[MOST_SUBPROCESSES];
} born_point;

typedef struct born_process {
    mecs_status (*check)(const mecs_generator_config *is, mecs_error *error);
    /* Fills a zeroed point. */
    mecs_status (*weigh)(const mecs_generator_config *is, double r0, double r1, born_point *point,
                         mecs_error *error);
    /* Sets the particles and returns their number. `n` is a direction drawn from `chosen`. */
    size_t (*build)(const mecs_generator_config *is, const born_point *point,
                    const subprocess *chosen, vec4 n, mecs_particle *particles);
    int32_t beam_id[2];
    bool constant; /* the point does not depend on r0 and r1 */
} born_process;

extern const born_process mecs_born_ee, mecs_born_dis, mecs_born_drell_yan;

/* A particle whose mothers are the two incoming ones, unless it is one. Quarks share one tag. */
mecs_particle mecs_born_particle(int32_t id, int32_t status, vec4 p, double mass);

INLINE double collision_s(const mecs_generator_config *is) {
    return 4 * is->beam_energy[0] * is->beam_energy[1];
}

/* The share x of a massless beam. */
INLINE vec4 beam_momentum(const mecs_generator_config *is, int side, double x) {
    const double energy = x * is->beam_energy[side];
    return (vec4){0, 0, side == 0 ? energy : -energy, energy};
}

/* The two products of `total`, with the first along n in its rest frame. */
void mecs_born_pair(vec4 total, double q2, const double masses[2], vec4 n, vec4 products[2]);

#endif
