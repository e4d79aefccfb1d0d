/* Both corrections inside a shower. They know a rule only by its chart. */
#ifndef SHOWER_CORRECT_H
#define SHOWER_CORRECT_H

#include "shower/region.h"
#include "shower/rule.h"

/* Points at which some Born configurations' callbacks are wanted. */
typedef struct inquiry {
    size_t count;
    const subsystem *system[BLOCK];
    mecs_channel channel[BLOCK];
    double y[2][BLOCK];
} inquiry;

typedef enum question {
    ASK_VALUE,
    ASK_ANGLES,
    ASK_REGION
} question;

/* Calls each process once for each channel. There are two answers a point for the angles. */
mecs_status mecs_ask_processes(const mecs_shower *s, const inquiry *points, question asked,
                               double *answers);

/* Puts the matrix element in place of the kernel for the trials that are to be corrected, and
 * closes those on the wrong side of the border. */
mecs_status mecs_correct_trials(mecs_shower *s, const rule *r);

/* A bound on the ratio of parton densities when an incoming member becomes `id` at a larger x. */
double mecs_density_rise(const mecs_model *model, const subsystem *system, const member *m,
                         int32_t id);

#define LARGEST_ENHANCEMENT 1e6

/* The factor on the hat of a Born line, given that on its own density. */
INLINE double line_enhancement(const mecs_shower *s, const subsystem *system, int line,
                               double own) {
    const member *other = &members_of(s, system)[1 - line];
    const double rise = 1 - line < (int)system->incoming ? other->rise : 1;
    return s->enhancement * smaller(own * system->born.enhancement * rise, LARGEST_ENHANCEMENT);
}

#endif
