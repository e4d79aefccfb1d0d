/* Tree-level electroweak amplitudes between a lepton and a quark, in units of the photon's. */
#ifndef PROCESS_ELECTROWEAK_H
#define PROCESS_ELECTROWEAK_H

#include <mecs/generator.h>

#define ALPHA_QED (1 / 128.9)
#define W_MASS 80.379
#define W_WIDTH 2.085
#define Z_WIDTH 2.4952
#define PB_GEV2 0.3893794e9

/* Sums over the fermions' helicities. */
typedef struct exchange {
    double same, opposite; /* |LL|^2 + |RR|^2 and |LR|^2 + |RL|^2, of the particles */
    double vector, axial;  /* |V|^2 and |A|^2 of the quark, summed over the lepton's two */
} exchange;

/* q2 is the boson's virtuality, negative in a scattering. The W's is without quark mixing. */
exchange mecs_exchange(mecs_boson boson, int32_t lepton, int32_t quark, double q2);

/* The squares of the Z's vector and axial couplings to a fermion. */
void mecs_z_couplings(int32_t id, double *vector, double *axial);

/* |V|^2 between two quarks of the first two generations; 0 for any other pair. */
double mecs_mixing(int32_t a, int32_t b);

#endif
