/* The shower's handle. Only shower.c and the audit see it whole. */
#ifndef SHOWER_RUN_HANDLE_H
#define SHOWER_RUN_HANDLE_H

#include "shower/history.h"
#include "shower/run/batch.h"

struct mecs_shower {
    context run;
    uint64_t counts[COUNTERS];
    uint64_t place;       /* of the next event, among all that were showered or have failed */
    uint64_t last_number; /* that was showered */
    history history;
    cache hats;
    hard_batch hard;
    batch batch;
    void *ordering;                       /* its state */
    void (*release_ordering)(void *self); /* a host may have freed the model first */
    veto_loop loop;
};

#endif
