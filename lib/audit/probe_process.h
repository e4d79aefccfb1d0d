#ifndef AUDIT_PROBE_PROCESS_H
#define AUDIT_PROBE_PROCESS_H

#include "audit/findings.h"
#include "matching/match.h"

/* Probes the process that has recognised a system. */
mecs_status mecs_probe_process(audit *a, matching *m, const radiating_system *system);

#endif
