/* Both corrections inside a shower. They know a rule only by its chart. */
#ifndef SHOWER_CORRECT_H
#define SHOWER_CORRECT_H

#include "shower/rule.h"

/* Born configurations near in Q^2 and in mass, which share their overestimates. */
typedef struct born_class {
    uint64_t key;
    mecs_born samples[3]; /* that span it */
    size_t sample_count;
    double q2[2];
    double enhancement[2]; /* that each line needs, before parton densities */
} born_class;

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

/* Finds or builds the class of a recognised subsystem. */
mecs_status mecs_classify_born(mecs_shower *s, subsystem *system);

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

/* Draws the hard correction's emission for every open subsystem. */
mecs_status mecs_draw_hard(mecs_shower *s);

mecs_status mecs_build_hard_hat(mecs_shower *s, const subsystem *system, const born_line *on,
                                double top, uint64_t key, const hat **found);

/* Finds or builds the hat of the hard correction for one line and role, up to this h^2 / Q^2. */
INLINE mecs_status find_hard_hat(mecs_shower *s, const subsystem *system, const born_line *on,
                                 double top, const hat **found) {
    const uint64_t height = bits_of(top) >> 55; /* classes of a factor 256 */
    const uint64_t key =
        cache_key(HARD_HAT, ((system->born_class->key << 8 | height) << 1 | on->converts) << 1 |
                                (uint64_t)on->line);
    *found = cache_find(&s->cache, key);
    return *found != NULL ? MECS_OK : mecs_build_hard_hat(s, system, on, top, key, found);
}

/* The chart of the hard correction, whose t is h^2 / Q^2. */
plane_point mecs_hard_chart(const mecs_model *model, const born_line *on, double t, double z,
                            double z_bar);

/* The conditions of the border, as bits. A point with all of them is the matrix element's. */
enum {
    BEYOND_BORDER = 7
};
unsigned mecs_border_conditions(const mecs_model *model, const born_line *on, const plane_point *p,
                                double q2, double hardness2);

/* Both lines of a scattering take z = z_p there, since the incoming line's own chart is singular
 * where x_p and 1 - z_p near 1. This is the 1 - z of the angular-ordered shower. */
INLINE double angular_share(const born_line *on, double t, double z, double z_bar) {
    return on->topology == MECS_SCATTERING && on->line == 0 ? z * t / (z * z_bar + t) : z_bar;
}

/* And this is its kappa. */
INLINE double kappa_of(const born_line *on, double t, double z, double z_bar) {
    return t /
           square(is_incoming(on->topology, on->line) ? angular_share(on, t, z, z_bar) : z * z_bar);
}

INLINE bool in_dead_zone(const mecs_model *model, const born_line *on, double t, double z,
                         double z_bar) {
    return model->is.ordering == MECS_ANGULAR && kappa_of(on, t, z, z_bar) > first_kappa(on);
}

/* The largest h^2 / Q^2 that the energy allows. */
INLINE double hardest_possible(const subsystem *system, const member *lines) {
    if (system->incoming == 2)
        return 1 / square(larger(lines[0].x, lines[1].x));
    return system->incoming == 1 ? 0.25 / lines[0].x : 0.25;
}

INLINE born_line born_line_of(const subsystem *system, int line, const channel *c) {
    return (born_line){system->process->topology, system->born.mass2, line, c->role == CONVERTS,
                       system->born.id[line] == GLUON};
}

INLINE mecs_channel channel_of(const born_line *on) {
    return !on->converts   ? MECS_EMIT_GLUON
           : on->line == 0 ? MECS_CONVERT_LINE_0
                           : MECS_CONVERT_LINE_1;
}

#endif
