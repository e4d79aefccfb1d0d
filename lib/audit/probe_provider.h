#ifndef AUDIT_PROBE_PROVIDER_H
#define AUDIT_PROBE_PROVIDER_H

#include "audit/findings.h"
#include "matching/provider/first.h"

/* Probes the matrix elements of a system that a provider has. */
mecs_status mecs_probe_provider(audit *a, weigher *w, provided *of);

#endif
