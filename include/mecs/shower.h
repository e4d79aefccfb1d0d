/* The shower kernel. A model describes the physics, and threads share it; a shower runs it. */
#ifndef MECS_SHOWER_H
#define MECS_SHOWER_H

#include <mecs/correction.h>
#include <mecs/kernel.h>
#include <mecs/pdf.h>
#include <mecs/process.h>
#include <mecs/provider.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mecs_ordering {
    MECS_ANGULAR = 0,    /* t = q~^2 */
    MECS_VIRTUALITY = 1, /* t = the parent's q^2 - m^2, with an angular veto; no incoming partons */
    MECS_DIPOLE = 2,     /* t = the dipole's p_T^2; no incoming partons */
    MECS_NLL = 3         /* t = (1 - z) |q^2 - m^2|, with a global recoil */
} mecs_ordering;

/* Which built-in kernels run beside the host's. */
typedef enum mecs_splitting_set {
    MECS_ALL_SPLITTINGS = 0,
    MECS_QUARK_SPLITTINGS = 1, /* only q -> q g */
    MECS_NO_SPLITTINGS = 2
} mecs_splitting_set;

/* What the matrix element fills, beside the dead zone that the shower cannot reach. */
typedef enum mecs_border {
    MECS_BORDER_DEAD_ZONE = 0, /* nothing more */
    MECS_BORDER_PT = 1,        /* hardness above border_value */
    MECS_BORDER_MASS = 2,      /* every pair of partons with sqrt(2 p.p) above border_value */
    MECS_BORDER_REGION = 3     /* wherever `region` gives a value that is not 0 */
} mecs_border;

/* One more weight, which turns the sample into that of a changed model. */
typedef struct mecs_variation {
    size_t size;
    double scale_factor;       /* on the model's own; 0 means 1 */
    const mecs_kernel *kernel; /* a kernel of the model to change, or NULL */
    mecs_kernel_fn value;      /* in place of that kernel's own */
    void *user;
} mecs_variation;

/* Start from mecs_model_defaults. */
typedef struct mecs_model_config {
    size_t size;
    const mecs_allocator *allocator;

    double alpha_s;                /* at M_Z, for timelike branchings */
    double initial_alpha_s;        /* at M_Z, for spacelike ones */
    const mecs_coupling *coupling; /* if not NULL, in place of both and of `loops` and `cmw` */
    /* f: above 2 GeV the coupling is taken at mu^2 = p_T^2 + (f^2 - 1) (p_T^2 - 4 GeV^2). */
    double scale_factor;
    double cutoff;          /* the smallest p_T */
    double quark_masses[3]; /* of the c, b and t that the shower makes */

    const mecs_pdf *pdf; /* of the beam hadrons; see its `particle`, and `pdf2` */
    double intrinsic_kt; /* the root mean square p_T of a parton in its beam */

    const mecs_kernel *const *kernels; /* the host's own */
    size_t kernel_count;
    const mecs_process *const *processes; /* the host's own, tried before the built-in ones */
    size_t process_count;
    const mecs_variation *const *variations; /* their weights follow those of the hard event */
    size_t variation_count;

    double border_value;
    mecs_matrix_element_fn region;
    void *region_user;

    double headroom; /* at least 1: a factor on every overestimate, for a spiky plug-in */

    mecs_ordering ordering;
    mecs_splitting_set splittings;
    mecs_soft_mode soft;
    mecs_hard_mode hard;
    mecs_border border;
    mecs_veto_mode veto;
    int32_t loops;
    int32_t cmw;
    int32_t photons; /* not 0: outgoing quarks and charged leptons emit photons */
    /* Not 0: an outgoing c or b that comes massless gets its `quark_masses`, if there is room. */
    int32_t give_masses;
    /* Each alpha_s stops rising at its ceiling, so any cutoff is safe. 0 stands for the default. */
    double alpha_s_ceiling, initial_alpha_s_ceiling;
    const mecs_pdf *pdf2; /* of the second beam, if they are not those of `pdf` */

    /* The host's own, tried before any process. Each reaction comes from the first that has it. */
    const mecs_provider *const *providers;
    size_t provider_count;
    /* Sets a value that is not 0 for each Born point that passes the cuts with which the sample was
     * made. The momenta are in the event's frame. NULL stands for no cuts. */
    mecs_momenta_fn cuts;
    void *cuts_user;
} mecs_model_config;

/* Fills a config whose `size` is set with the defaults of this ordering, fitted to data. */
MECS_API mecs_status mecs_model_defaults(mecs_ordering ordering, mecs_model_config *config,
                                         mecs_error *error);

typedef struct mecs_model mecs_model;

/* Checks a config and makes an immutable model of it. */
MECS_API mecs_status mecs_model_create(const mecs_model_config *config, mecs_model **model,
                                       mecs_error *error);

/* Frees a model, after its showers. */
MECS_API void mecs_model_destroy(mecs_model *model);

/* Sets veto[i] to 1 to drop branchings[i] and go on below it; it starts as 0. A shower also asks
 * about branchings that then lose a competition, so the answer should rest on the branching alone.
 * `previous` is 0 here. */
typedef int (*mecs_veto_fn)(void *user, size_t count, const mecs_branching *branchings,
                            int32_t *veto);

typedef struct mecs_shower_config {
    size_t size;
    const mecs_allocator *allocator;
    const mecs_model *model;
    mecs_random random;
    mecs_veto_fn veto; /* may be NULL */
    void *user;
    int32_t history; /* not 0: keep each event's branchings */
} mecs_shower_config;

typedef struct mecs_shower mecs_shower;

/* Makes a shower, for one thread at a time. */
MECS_API mecs_status mecs_shower_create(const mecs_shower_config *config, mecs_shower **shower,
                                        mecs_error *error);

/* Frees a shower. */
MECS_API void mecs_shower_destroy(mecs_shower *shower);

/* Showers hard[i], which is only read, into showered[i], a different event. A showered event holds
 * the two incoming particles as they leave the beams, the resonances and the final particles.
 * It is fastest with a hundred events or more, and the result does not depend on their number.
 * `done`, if not NULL, is set to the number of events showered: after a failure, hard[*done] is
 * its cause, and showered[*done] and those after it are untouched. */
MECS_API mecs_status mecs_shower_run(mecs_shower *shower, size_t count, mecs_event *const *hard,
                                     mecs_event *const *showered, size_t *done, mecs_error *error);

/* Is told one real reaction of a Born one. `is_built_in` is 1 if that is corrected already, by the
 * library's own matrix elements or by a mecs_process. */
typedef int (*mecs_need_fn)(void *user, const mecs_reaction *born, const mecs_reaction *real,
                            int32_t is_built_in);

/* Calls `need` for all that a provider must have to correct each part of a hard event. */
MECS_API mecs_status mecs_shower_needs(mecs_shower *shower, const mecs_event *hard,
                                       mecs_need_fn need, void *user, mecs_error *error);

/* Reads a counter. */
MECS_API uint64_t mecs_shower_count(const mecs_shower *shower, mecs_counter counter);

#ifdef __cplusplus
}
#endif

#endif
