/* The audit: probes a host's physics for the faults that would bias a sample. */
#ifndef MECS_AUDIT_H
#define MECS_AUDIT_H

#include <mecs/shower.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mecs_fault {
    MECS_FAULT_EXCEEDED = 0,        /* a density, kernel or matrix element above its overestimate */
    MECS_FAULT_INVERSE = 1,         /* an overestimate, its integral and their inverses disagree */
    MECS_FAULT_SOFT_LIMIT = 2,      /* the matrix element misses the shower for a soft gluon */
    MECS_FAULT_COLLINEAR_LIMIT = 3, /* or for a collinear parton */
    MECS_FAULT_OVERLAP = 4,         /* the shower and the hard correction both fill a point */
    MECS_FAULT_HOLE = 5,            /* neither does */
    MECS_FAULT_DUPLICATE = 6, /* two kernels give one branching, and neither replaces the other */
    MECS_FAULT_NEGATIVE =
        7, /* `angles` is; or, in strict mode, a kernel, matrix element or ratio */
    MECS_FAULT_ASYMMETRIC = 8,   /* a kernel with like daughters changes under z -> 1 - z */
    MECS_FAULT_RATIO = 9,        /* a host's `ratio` is not its matrix element over its shower */
    MECS_FAULT_UNREACHABLE = 10, /* a host's process cannot be called for the event */
    MECS_FAULT_STOPS = 11,       /* a trial run of the event failed */
    MECS_FAULT_NORMALISATION =
        12,              /* a provider misses a collinear limit by one factor at every z */
    MECS_FAULT_MASS = 13 /* a provider's mass is not the event's */
} mecs_fault;

/* The worst point of one kind of fault. */
typedef struct mecs_finding {
    double point[2]; /* (y0, y1) of a process; otherwise (t, z) */
    double ratio;    /* what was found over what should be; 2 in an overlap and 0 in a hole */
    mecs_fault fault;
    char message[228];
} mecs_finding;

/* Give a density, a model or a correction, or several. */
typedef struct mecs_audit_config {
    size_t size;
    const mecs_allocator *allocator;
    const mecs_density *density; /* one with its own overestimate */
    const mecs_model *model;     /* its kernels */
    const mecs_event *event;     /* the processes and providers that have this Born event */
    /* A host with its own shower gives its regions of that process, as values that are not 0
     * inside. NULL stands for the model's own. */
    mecs_matrix_element_fn shower_region, hard_region;
    void *user;
    /* The settings of a host's correction, whose `ratio` is checked against these two densities.
     * Both are in the variables of its trials, and the shower's is without enhancement. */
    const mecs_correction_config *correction;
    const mecs_density *shower, *matrix_element;
    mecs_density_fn hardness; /* of those trials, called with `user`; NULL gives them t */
    int32_t line;             /* and their label */
} mecs_audit_config;

/* Sets *count to the number of faults, and writes up to `capacity` findings. Faults are no failure
 * of the call. *enhancement, unless NULL, is the largest density over overestimate, or matrix
 * element over angular-ordered shower before parton densities, or `ratio`; 0 if only kernels are
 * probed. The probes are lattices, so a peak narrower than about 1% can pass between their points.
 */
MECS_API mecs_status mecs_audit(const mecs_audit_config *config, mecs_finding *findings,
                                size_t capacity, size_t *count, double *enhancement,
                                mecs_error *error);

#ifdef __cplusplus
}
#endif

#endif
