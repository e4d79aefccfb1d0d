/* What the probes of an audit report to. */
#ifndef AUDIT_FINDINGS_H
#define AUDIT_FINDINGS_H

#include "base/error.h"

#include <mecs/audit.h>

enum {
    FAULTS = MECS_FAULT_HOLE + 1
};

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

mecs_status mecs_probe_density(audit *a);
mecs_status mecs_probe_kernels(audit *a, mecs_shower *s);
mecs_status mecs_probe_process(audit *a, mecs_shower *s);

#endif
