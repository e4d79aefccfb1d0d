/* Event shapes of momenta in their rest frame. */
#ifndef MECS_RUN_SHAPES_H
#define MECS_RUN_SHAPES_H

#include "observables/vector.h"

double thrust(const vector *given, size_t count);

double c_parameter(const vector *p, size_t count);

/* Sets Durham's y23 and y34 in the E scheme, or 0 if there are too few. Each is the largest
 * distance merged so far, as in Rivet. It uses the momenta up. */
void durham(vector *p, size_t count, double y[2]);

#endif
