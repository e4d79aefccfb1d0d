#include "process/electroweak.h"

#include "base/maths.h"
#include "qcd/constants.h"

#include <stdlib.h>

static const double sin2_weak = 0.2312, sin2_cabibbo = 0.0506;

static double isospin(int32_t id) {
    return 0.5 - (id & 1);
}

static double charge(int32_t id) {
    return isospin(id) - 0.5 + is_quark(id) * (2. / 3);
}

/* g = T_3 - e sin^2, with T_3 = 0 for a right-handed fermion. */
static double z_coupling(int32_t id, bool left) {
    return (left ? isospin(id) : 0) - charge(id) * sin2_weak;
}

void mecs_z_couplings(int32_t id, double *vector, double *axial) {
    *vector = square(z_coupling(id, true) + z_coupling(id, false));
    *axial = square(z_coupling(id, true) - z_coupling(id, false));
}

/* For each pair of helicities, the amplitude over the photon's 1 / q^2 is
 *   e_l e_q + g_l g_q / (sin^2 cos^2) * q^2 / (q^2 - M_Z^2 + i M_Z Gamma_Z),
 * or for the W's left-handed pair q^2 / (2 sin^2 (q^2 - M_W^2 + i M_W Gamma_W)). */
exchange mecs_exchange(mecs_boson boson, int32_t lepton, int32_t quark, double q2) {
    const double mass = boson == MECS_W ? W_MASS : Z_MASS, off_shell = q2 - square(mass);
    const double damping = q2 > 0 ? mass * (boson == MECS_W ? W_WIDTH : Z_WIDTH) : 0;
    const double pole = q2 / (square(off_shell) + square(damping));
    if (boson == MECS_W)
        return (exchange){.same = q2 * pole / square(2 * sin2_weak)};
    const double strength = boson == MECS_PHOTON ? 0 : pole / (sin2_weak * (1 - sin2_weak));
    exchange total = {0, 0, 0, 0};
    for (int l = 0; l < 2; l++) {
        double re[2], im[2];
        for (int q = 0; q < 2; q++) {
            const double z = strength * z_coupling(lepton, l == 0) * z_coupling(quark, q == 0);
            re[q] = charge(lepton) * charge(quark) + z * off_shell;
            im[q] = z * damping;
            *(q == l ? &total.same : &total.opposite) += square(re[q]) + square(im[q]);
        }
        total.vector += (square(re[0] + re[1]) + square(im[0] + im[1])) / 4;
        total.axial += (square(re[0] - re[1]) + square(im[0] - im[1])) / 4;
    }
    return total;
}

double mecs_mixing(int32_t a, int32_t b) {
    a = abs(a);
    b = abs(b);
    if (a > CHARM || b > CHARM || (a + b) % 2 == 0)
        return 0;
    return (a - 1) / 2 == (b - 1) / 2 ? 1 - sin2_cabibbo : sin2_cabibbo;
}
