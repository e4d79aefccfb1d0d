/* What the probes of an audit report to. */
#ifndef AUDIT_FINDINGS_H
#define AUDIT_FINDINGS_H

#include "base/error.h"

#include <math.h>
#include <mecs/audit.h>

enum {
    FAULTS = MECS_FAULT_MASS + 1
};

struct context;

typedef struct audit {
    mecs_audit_config is;
    mecs_error *error;
    mecs_finding worst[FAULTS];
    double badness[FAULTS]; /* 0 while there is none */
    double enhancement;
} audit;

/* Keeps a point if it is the worst of its kind. `what` is followed by the ratio and the point. */
void mecs_report(audit *a, mecs_fault fault, double badness, double ratio, const char *what,
                 const char *variables, double first, double second);

/* The same for a fault that has its own text, and no point. */
void mecs_report_text(audit *a, mecs_fault fault, const mecs_error *text);

/* A limit or a ratio may be off by this share, and two formulas for one value by the next. */
#define TOLERANCE 1e-3
#define ROUNDING 1e-9

/* Where the points of a lattice's row start, as a share of their spacing. Steps of the golden ratio
 * keep the rows from lining up. */
static inline double stagger(int row) {
    return fmod(0.618034 * row + 0.3, 1);
}

mecs_status mecs_probe_density(audit *a);
mecs_status mecs_probe_ratio(audit *a);
mecs_status mecs_probe_kernels(audit *a, const struct context *run);
mecs_status mecs_probe_event(audit *a, mecs_shower *s);

#endif
