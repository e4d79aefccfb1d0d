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
    MECS_FAULT_HOLE = 5             /* neither does */
} mecs_fault;

/* The worst point of one kind of fault. */
typedef struct mecs_finding {
    double point[2]; /* (t, z) of a density or a kernel; (y0, y1) of a matrix element */
    double ratio;    /* what was found over what should be; 2 in an overlap and 0 in a hole */
    mecs_fault fault;
    char message[228];
} mecs_finding;

/* Give any of the three things to probe. */
typedef struct mecs_audit_config {
    size_t size;
    const mecs_allocator *allocator;
    const mecs_density *density; /* one with its own overestimate */
    const mecs_model *model;     /* its kernels */
    const mecs_event *event;     /* the process of the model that recognises this Born event */
    /* A host with its own shower gives its regions of that process, as values that are not 0
     * inside. NULL stands for the model's own. */
    mecs_matrix_element_fn shower_region, hard_region;
    void *user;
} mecs_audit_config;

/* Sets *count to the number of faults, and writes up to `capacity` findings. Faults are no failure
 * of the call. *enhancement, unless NULL, is the largest density over overestimate, or matrix
 * element over angular-ordered shower before parton densities; 0 if only kernels are probed. The
 * probes are lattices, so a peak narrower than about 1% can pass between their points. */
MECS_API mecs_status mecs_audit(const mecs_audit_config *config, mecs_finding *findings,
                                size_t capacity, size_t *count, double *enhancement,
                                mecs_error *error);

#ifdef __cplusplus
}
#endif

#endif
