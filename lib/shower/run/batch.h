/* A batch of events, from their systems as hard_event/ hands them on until each is final. */
#ifndef SHOWER_RUN_BATCH_H
#define SHOWER_RUN_BATCH_H

#include "shower/veto_loop.h"

/* Zeroed, it is empty. Nothing in it moves while the batch runs. */
typedef struct batch {
    ARRAY(event_state) events;
    ARRAY(double) weights;
    ARRAY(radiating_system) systems; /* in the order of the hard batch's */
    system_list open;
    /* The states after a hard emission. */
    ARRAY(hard_system) states;
    ARRAY(parton) partons;
} batch;

/* The number of an event that is the shower's `place`-th. */
INLINE uint64_t number_of(const mecs_event *event, uint64_t place) {
    return event->has_number ? event->info.number : place;
}

/* A provider has a scattering's own matrix element, and needs its partons in one system. */
INLINE split_rules rules_of(const mecs_model *model, bool for_providers) {
    return (split_rules){model->is.give_masses != 0 ? model->is.quark_masses : NULL,
                         for_providers || model->is.provider_count > 0};
}

/* Sets up each system, and lists those that can radiate. The first event has this place. */
mecs_status mecs_open_batch(batch *b, const context *run, const hard_batch *hard, uint64_t place);

/* Showers the open systems, with both corrections. `self` is the ordering's state. */
mecs_status mecs_shower_batch(batch *b, veto_loop *loop, void *self);

void mecs_free_batch(batch *b, const mecs_allocator *allocator);

#endif
