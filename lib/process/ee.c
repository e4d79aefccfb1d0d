/* l+ l- -> gamma/Z -> q qbar. For massless quarks, ME = C_F (x0^2 + x1^2) / ((1 - x0)(1 - x1)). */
#include "base/lorentz.h"
#include "process/builtin.h"
#include "process/electroweak.h"

enum {
    AXIAL_SHARE
};

static int recognise(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    if (!is_quark(born->id[0]) || born->id[1] != -born->id[0] ||
        (born->source != 0 && born->source != Z_BOSON && born->source != PHOTON))
        return 0;
    size_t count = 0;
    const mecs_particle *particles = mecs_event_particles(born->event, &count);
    vec4 total = {0, 0, 0, 0};
    int32_t lepton = 0;
    for (size_t i = 0; i < count; i++) {
        if (particles[i].status != MECS_INCOMING)
            continue;
        lepton = particles[i].id;
        if (!is_lepton(lepton))
            return 0;
        total = sum(total, vec4_of(particles[i].p));
    }
    /* The pair must be all that the leptons made. */
    *recognised = is_born_q2(born, dot(total, total));
    if (*recognised && born->mass2 > 0) {
        const exchange e = mecs_exchange(MECS_PHOTON_AND_Z, lepton, born->id[0], born->q2);
        born->parameters[AXIAL_SHARE] = axial_share_of(born->mass2, e.vector, e.axial);
    }
    return 0;
}

VECTORISED static int ee_value(void *user, const mecs_points *at, double *restrict me) {
    (void)user;
    for (size_t i = 0; i < at->count; i++) {
        const double rho = at->born[i]->mass2, share = at->born[i]->parameters[AXIAL_SHARE];
        const double y0 = at->y[0][i], y1 = at->y[1][i];
        const double hard = spin_1_part(rho, share, y0, y1);
        me[i] = C_F * fermion_pair(rho, y0, y1, hard, true);
    }
    return 0;
}

/* The axial current is the larger, and the dead cones only subtract. */
static int bound(void *user, const mecs_points *at, double *me) {
    (void)user;
    for (size_t i = 0; i < at->count; i++) {
        const double rho = at->born[i]->mass2, y0 = at->y[0][i], y1 = at->y[1][i];
        me[i] = C_F * fermion_pair(rho, y0, y1, spin_1_part(rho, 1, y0, y1), false);
    }
    return 0;
}

/* Kleiss's prescription: a quark keeps its direction in proportion to its squared momentum. */
int mecs_kleiss_angles(void *user, const mecs_points *at, double *chances) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        for (size_t line = 0; line < 2; line++)
            chances[2 * i + line] =
                larger(square(1 - at->y[1 - line][i]) - 4 * at->born[i]->mass2, 0);
    return 0;
}

const mecs_process mecs_ee_to_quarks[2] =
    IN_BOTH_SIZES(recognise, ee_value, bound, mecs_kleiss_angles, MECS_DECAY, 0);
