/* Born events of the three basic processes, with unit weight. */
#ifndef MECS_GENERATOR_H
#define MECS_GENERATOR_H

#include <mecs/pdf.h>
#include <mecs/process.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mecs_boson {
    MECS_PHOTON_AND_Z = 0,
    MECS_W = 1,     /* not for e+ e- */
    MECS_PHOTON = 2 /* alone */
} mecs_boson;

/* The beams are e- and e+; or e+ and a proton; or two protons, which make a muon pair or a muon
 * and its neutrino. */
typedef struct mecs_generator_config {
    size_t size;
    const mecs_allocator *allocator;
    const mecs_pdf *pdf;   /* needed for protons */
    double beam_energy[2]; /* the first beam runs along +z */
    double q2_min;         /* of DIS, at least 1 GeV^2 */
    double mass_window[2]; /* of Drell-Yan, from at least 1 GeV */
    mecs_random random;
    mecs_builtin process; /* MECS_EE_TO_QUARKS, MECS_DIS or MECS_DRELL_YAN */
    mecs_boson boson;
    int32_t flavour; /* of e+ e-: only this quark, 1 to 6; or 0 for each of d to b that is open */
} mecs_generator_config;

typedef struct mecs_generator mecs_generator;

/* Makes an immutable generator, and integrates its cross-section. */
MECS_API mecs_status mecs_generator_create(const mecs_generator_config *config,
                                           mecs_generator **generator, mecs_error *error);

/* Frees a generator. */
MECS_API void mecs_generator_destroy(mecs_generator *generator);

/* Fills `event` with the event of this number, which is the same whatever was asked before. */
MECS_API mecs_status mecs_generator_event(const mecs_generator *generator, uint64_t number,
                                          mecs_event *event, mecs_error *error);

/* Sets the leading-order cross-section in pb, and the error of its integration. */
MECS_API void mecs_generator_cross_section(const mecs_generator *generator, double *value,
                                           double *uncertainty);

#ifdef __cplusplus
}
#endif

#endif
