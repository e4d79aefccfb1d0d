/* What is measured in a showered event, for each kind of collision. */
#ifndef MECS_RUN_OBSERVABLES_H
#define MECS_RUN_OBSERVABLES_H

#include "common/common.h"
#include "observables/vector.h"

/* By the number of hadron beams. */
typedef enum collision {
    LEPTONS = 0,
    LEPTON_HADRON = 1,
    HADRONS = 2,
    ANY_COLLISION = 3
} collision;

typedef enum observable {
    THRUST,
    C_PARAMETER,
    LN_Y23,
    LN_Y34,
    BREIT_PT,
    ET_FLOW,
    H1_LOW_X,
    H1_HIGH_X,
    FLOW_EVENTS,
    H1_LOW_X_EVENTS,
    H1_HIGH_X_EVENTS,
    BOSON_PT,
    ATLAS_Z_PT,
    BOSON_RAPIDITY,
    LEPTON_COS_THETA,
    LEPTON_PHI,
    BORN_PT,
    JET_PT,
    MULTIPLICITY,
    HARDEST_PT,
    EVENTS,
    OBSERVABLES
} observable;

typedef struct entry {
    observable of;
    double x, amount;
} entry;

collision collision_of(const int32_t beam_id[2]);

/* Appends the event's entries, the last of which is that of EVENTS. `scratch` is room to work in.
 * With no `hard` event, that is taken to have no jets. */
void observe(const mecs_event *hard, const mecs_event *event, buffer *entries, buffer *scratch);

/* The first lepton's cos(theta) and phi in the Collins-Soper frame of a pair, with z along +z. */
void collins_soper(vector first, vector second, double *cos_theta, double *phi);

#endif
