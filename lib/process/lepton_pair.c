/* A photon from l+ l-. It is the gluon's matrix element of a quark pair, with the squared charge 1
 * for C_F. A Higgs boson is a scalar, a Z has its own couplings, and a photon or no listed boson is
 * a vector. Photons from the rest of the event do not interfere. */
#include "process/builtin.h"
#include "process/electroweak.h"

enum {
    AXIAL_SHARE
};

static int recognise(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    const int32_t source = born->source;
    *recognised = is_lepton(born->id[0]) && charge_thirds(born->id[0]) != 0 &&
                  born->id[1] == -born->id[0] &&
                  (source == 0 || source == PHOTON || source == Z_BOSON || source == HIGGS);
    if (*recognised && source == Z_BOSON) {
        double vector = 0, axial = 0;
        mecs_z_couplings(born->id[0], &vector, &axial);
        born->parameters[AXIAL_SHARE] = axial_share_of(born->mass2, vector, axial);
    }
    return 0;
}

static int value(void *user, const mecs_points *at, double *me) {
    (void)user;
    for (size_t i = 0; i < at->count; i++) {
        const mecs_born *born = at->born[i];
        const double rho = born->mass2, y0 = at->y[0][i], y1 = at->y[1][i];
        const double hard = born->source == HIGGS
                                ? spin_0_part(rho, y0, y1)
                                : spin_1_part(rho, born->parameters[AXIAL_SHARE], y0, y1);
        me[i] = fermion_pair(rho, y0, y1, hard, true);
    }
    return 0;
}

/* (1 + 2 rho) times the scalar's hard part is above all three. */
static int bound(void *user, const mecs_points *at, double *me) {
    (void)user;
    for (size_t i = 0; i < at->count; i++) {
        const double rho = at->born[i]->mass2, y0 = at->y[0][i], y1 = at->y[1][i];
        me[i] = fermion_pair(rho, y0, y1, (1 + 2 * rho) * spin_0_part(rho, y0, y1), false);
    }
    return 0;
}

const mecs_process mecs_lepton_pair[2] =
    IN_BOTH_SIZES(recognise, value, bound, mecs_kleiss_angles, MECS_DECAY, MECS_COLOURLESS_LINES);
