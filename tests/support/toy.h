/* A toy density with every callback of its own. */
#ifndef TESTS_SUPPORT_TOY_H
#define TESTS_SUPPORT_TOY_H

#include <mecs/density.h>

/* f = strength (1 + slope z) / t for 0.01 < t < 1 and 0 < z < 1, under g = height / t. The two
 * flaws multiply what the inverse and draw_z should give. */
typedef struct toy {
    double strength, slope, height;
    double inverse_flaw, draw_flaw;
} toy;

/* With a height of 0 it brings no overestimate. */
mecs_density *toy_density(toy *is);

#endif
