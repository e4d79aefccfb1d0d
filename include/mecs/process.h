/* Born processes and their first-order matrix elements, as plug-ins that serve every shower.
 *
 * A Born process has two coloured lines, 0 and 1. One emission is a point (y0, y1), where y_i
 * vanishes as the emitted parton becomes collinear to line i:
 *
 *   topology       lines                   y0         y1        scale Q
 *   decay          both outgoing           1 - x_1    1 - x_0   their mass; x_i = 2 E_i / Q
 *   scattering     0 incoming, 1 outgoing  1 - z_p    1 - x_p   the root of -q^2
 *   annihilation   both incoming           -t / Q^2   -u / Q^2  the mass of what they make
 *
 * In a decay, y_i = 2 p_i.k / Q^2 for the emitted momentum k. That also holds for unequal masses,
 * where x_0 = 1 - y1 + (m_0^2 - m_1^2) / Q^2.
 */
#ifndef MECS_PROCESS_H
#define MECS_PROCESS_H

#include <mecs/event.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mecs_topology {
    MECS_DECAY = 0,       /* to two partons; see `accepts` for other decays */
    MECS_SCATTERING = 1,  /* a lepton off a parton, as in deep inelastic scattering */
    MECS_ANNIHILATION = 2 /* two partons to a colour singlet, as in Drell-Yan */
} mecs_topology;

typedef enum mecs_channel {
    /* A gluon is added. If the lines are outgoing gluons, it is the softest of the three, so the
     * matrix element is 0 wherever 1 - y0 - y1 is below y0 or y1. */
    MECS_EMIT_GLUON = 0,
    /* Line 0 or 1 changes its kind: an incoming quark comes from a gluon, an incoming gluon from
     * one given quark or antiquark, or an outgoing gluon splits to one given flavour. */
    MECS_CONVERT_LINE_0 = 1,
    MECS_CONVERT_LINE_1 = 2
} mecs_channel;

/* A Born configuration. The library owns this struct, so it can grow at its end. */
typedef struct mecs_born {
    const mecs_event *event; /* NULL when `bound` is asked */
    double q2;               /* Q^2 */
    double mass2;            /* of each outgoing line of a decay, over Q^2; or their mean */
    double inelasticity;     /* y of a scattering */
    int32_t id[2];           /* of the lines */
    int32_t source;          /* the code of the resonance that decays to them, or 0 */
    /* `recognise` may set these two, which start as 1 and as zeros. */
    double enhancement;   /* a factor on `bound` for this event: no value is above the product */
    double parameters[4]; /* whatever the matrix element needs */
    double line_mass2[2]; /* m^2 / Q^2 of line 0 and of line 1 of a decay */
} mecs_born;

/* The points at which a matrix element is asked for, as arrays of `count`. */
typedef struct mecs_points {
    size_t count;
    const mecs_born *const *born;
    const double *y[2];
    mecs_channel channel;
} mecs_points;

/* Sets *recognised to 1 if this Born configuration is of the process. It starts as 0. */
typedef int (*mecs_recognise_fn)(void *user, mecs_born *born, int32_t *recognised);

/* Sets values for each point: one each, unless stated. */
typedef int (*mecs_matrix_element_fn)(void *user, const mecs_points *points, double *values);

/* Bits of mecs_process.accepts: decays that a process is asked about only if it says so. */
#define MECS_UNEQUAL_MASSES 1 /* those to two different masses too */
/* Those to two colourless particles, in place of partons. A photon then stands for the gluon, and
 * the coupling of its kernel for alpha_s. That kernel must have MECS_CHARGE_PARTNERS. */
#define MECS_COLOURLESS_LINES 2
/* Those of a coloured particle, in place of a singlet's. Line 0 is then its coloured daughter, and
 * line 1 a colourless one, of any masses. The matrix element holds the parent's radiation too. */
#define MECS_COLOURED_SOURCE 4

typedef struct mecs_process {
    size_t size;
    void *user;
    mecs_recognise_fn recognise;
    /* dP / (dy0 dy1) in units of alpha_s / 2 pi. The library multiplies it, for each incoming
     * line, by the new x f(x) over the Born one. */
    mecs_matrix_element_fn value;
    /* A smooth upper bound on `value`, from which overestimates are built. It may depend on q2,
     * the masses and on whether a line is a gluon, and on nothing else of the Born configuration.
     * It is also asked a little outside a massive phase space. NULL if `value` itself is such. */
    mecs_matrix_element_fn bound;
    /* The orientation, as two values for each point, or NULL to leave it to the shower.
     * - Scattering: a and b of 1 + a cos(phi) + b cos(2 phi), where phi is the Breit-frame azimuth
     *   of line 1 from that of the leptons.
     * - Otherwise: the relative chances that line 0 and line 1 keep their Born direction, in the
     *   singlet's rest frame. If an incoming line has converted, the emitted parton stands for it.
     */
    mecs_matrix_element_fn angles;
    mecs_topology topology;
    uint64_t accepts;
} mecs_process;

typedef enum mecs_builtin {
    MECS_EE_TO_QUARKS = 0, /* l+ l- -> gamma/Z -> q qbar, with masses */
    MECS_DIS = 1,          /* l q -> l' q' by gamma, Z or W */
    MECS_DRELL_YAN = 2,    /* q qbar' -> any vector current */
    MECS_HIGGS_TO_QUARKS = 3,
    MECS_HIGGS_TO_GLUONS = 4, /* in the limit of a heavy top */
    MECS_GLUONS_TO_HIGGS = 5, /* in the limit of a heavy top */
    MECS_LEPTON_PAIR = 6,     /* a photon from gamma/Z or H -> l+ l-, with masses */
    /* Any other boson to two quarks of any masses. parameters[0] is the share of the axial, or the
     * pseudoscalar, current in the Born rate. */
    MECS_VECTOR_TO_QUARKS = 7,
    MECS_SCALAR_TO_QUARKS = 8,
    MECS_TOP_DECAY = 9 /* t -> q W */
} mecs_builtin;

/* Returns a built-in process, or NULL for a number that names none. */
MECS_API const mecs_process *mecs_builtin_process(mecs_builtin process);

/* The same, with a `size` of at most this, so that a copy of it is whole. The macro passes yours.
 */
MECS_API const mecs_process *mecs_builtin_process_sized(mecs_builtin process, size_t size);
#define mecs_builtin_process(process) mecs_builtin_process_sized(process, sizeof(mecs_process))

#ifdef __cplusplus
}
#endif

#endif
