/* |M|^2 for l+ l- q qbar by a photon, with or without a gluon, in every crossing. With all momenta
 * going out, and S the sum of (2 p_l.p_q)^2 over the four pairs of a lepton and a quark,
 *
 *   B = S / (2 s_ll^2),   R = 8 pi alpha_s C_F S / (s_ll s_qg s_qbarg).
 *
 * The leptons come before the partons on each side. */
#ifndef TESTS_PROVIDER_PHOTON_H
#define TESTS_PROVIDER_PHOTON_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

static inline bool is_photon_reaction(size_t incoming, size_t count, const int32_t *id) {
    int32_t net[2] = {0, 0}, kinds[3] = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        const int kind = id[i] == 21 ? 2 : abs(id[i]) <= 5 ? 1 : 0;
        if ((kind == 0 && abs(id[i]) != 11 && abs(id[i]) != 13) ||
            (kind == 0 && i != 0 && i != incoming && abs(id[i - 1]) != abs(id[i])))
            return false;
        kinds[kind]++;
        net[kind % 2] += kind == 2 ? 0 : i < incoming ? -id[i] : id[i];
    }
    return incoming == 2 && kinds[0] == 2 && kinds[1] == 2 && kinds[2] <= 1 && net[0] == 0 &&
           net[1] == 0;
}

/* The energy of each momentum stands at `e`, which is 0 or 3. */
static inline double invariant(const double *a, const double *b, int e) {
    return 4 * a[e] * b[e] - 2 * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]);
}

/* Of the real reaction, *softness is s_qg s_qbarg / s_ll^2. */
static inline double photon_exchange(size_t count, const int32_t *id, const double *p, int e,
                                     double alpha_s, double *softness) {
    const double *leptons[2] = {p, p}, *quarks[2] = {p, p}, *gluon = NULL;
    double states = 1, sum = 0;
    for (size_t i = 0, l = 0, q = 0; i < count; i++) {
        *(id[i] == 21       ? &gluon
          : abs(id[i]) <= 5 ? &quarks[q++ % 2]
                            : &leptons[l++ % 2]) = p + 4 * i;
        states *= i >= 2 ? 1 : id[i] == 21 ? 8 : abs(id[i]) <= 5 ? 3 : 1;
    }
    for (int k = 0; k < 4; k++)
        sum += pow(invariant(leptons[k / 2], quarks[k % 2], e), 2);
    const double s = invariant(leptons[0], leptons[1], e);
    *softness = gluon != NULL
                    ? invariant(quarks[0], gluon, e) * invariant(quarks[1], gluon, e) / (s * s)
                    : 0;
    return sum / (s * s * states) *
           (gluon == NULL ? 0.5 : 8 * 3.14159265358979323846 * alpha_s * 4 / 3 / (s * *softness));
}

#endif
