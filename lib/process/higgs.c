/* H -> q qbar, and in the limit of a heavy top H -> g g and g g -> H. The last lacks q qbar -> H g,
 * which continues no Born line. A scalar leaves no orientation to correct. */
#include "process/builtin.h"

static int recognise_quarks(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    *recognised = born->source == HIGGS && is_quark(born->id[0]) && born->id[1] == -born->id[0];
    return 0;
}

INLINE void to_quarks(const mecs_points *at, bool dead_cones, double *me) {
    for (size_t i = 0; i < at->count; i++) {
        const double rho = at->born[i]->mass2, y0 = at->y[0][i], y1 = at->y[1][i];
        me[i] = C_F * fermion_pair(rho, y0, y1, spin_0_part(rho, y0, y1), dead_cones);
    }
}

static int quarks_value(void *user, const mecs_points *at, double *me) {
    (void)user;
    to_quarks(at, true, me);
    return 0;
}

static int quarks_bound(void *user, const mecs_points *at, double *me) {
    (void)user;
    to_quarks(at, false, me);
    return 0;
}

static int recognise_gluons(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    *recognised = born->source == HIGGS && born->id[0] == GLUON && born->id[1] == GLUON;
    return 0;
}

INLINE double fourth(double x) {
    return square(x * x);
}

/* With y2 = 1 - y0 - y1:
 *   g g g:       C_A (1 + y0^4 + y1^4 + y2^4) / (y0 y1 y2), where the emitted gluon is the softest;
 *   q qbar g:    T_R (y_other^2 + y2^2) / y_own.
 * The bound goes on smoothly to where the emitted gluon is not the softest. */
INLINE void to_gluons(const mecs_points *at, bool softest_only, double *me) {
    for (size_t i = 0; i < at->count; i++) {
        const double y0 = at->y[0][i], y1 = at->y[1][i], y2 = 1 - y0 - y1, widest = larger(y0, y1);
        if (at->channel != MECS_EMIT_GLUON)
            me[i] = T_R * (square(other_y(at)[i]) + square(y2)) / converted_y(at)[i];
        else if (softest_only && y2 < widest)
            me[i] = 0;
        else
            me[i] =
                C_A * (1 + fourth(y0) + fourth(y1) + fourth(y2)) / (y0 * y1 * larger(y2, widest));
    }
}

static int gluons_value(void *user, const mecs_points *at, double *me) {
    (void)user;
    to_gluons(at, true, me);
    return 0;
}

static int gluons_bound(void *user, const mecs_points *at, double *me) {
    (void)user;
    to_gluons(at, false, me);
    return 0;
}

/* The gluons must make one Higgs boson, and nothing beside it. */
static int recognise_fusion(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    size_t count = 0;
    const mecs_particle *particles = mecs_event_particles(born->event, &count);
    for (size_t i = 0; i < count && born->id[0] == GLUON && born->id[1] == GLUON; i++)
        if (particles[i].id == HIGGS && is_born_q2(born, square(particles[i].mass)))
            *recognised = 1;
    return 0;
}

/* With s = 1 + y0 + y1:
 *   g g -> H g:  C_A (1 + s^4 + y0^4 + y1^4) / (s^4 y0 y1);
 *   q g -> H q:  C_F (s^2 + y_other^2) / (s^3 y_own). */
static int fusion_value(void *user, const mecs_points *at, double *me) {
    (void)user;
    for (size_t i = 0; i < at->count; i++) {
        const double y0 = at->y[0][i], y1 = at->y[1][i], s = 1 + y0 + y1;
        if (at->channel == MECS_EMIT_GLUON)
            me[i] = C_A * (1 + fourth(s) + fourth(y0) + fourth(y1)) / (fourth(s) * y0 * y1);
        else
            me[i] = C_F * (square(s) + square(other_y(at)[i])) / (s * s * s * converted_y(at)[i]);
    }
    return 0;
}

const mecs_process mecs_higgs_to_quarks[2] =
    IN_BOTH_SIZES(recognise_quarks, quarks_value, quarks_bound, NULL, MECS_DECAY, 0);
const mecs_process mecs_higgs_to_gluons[2] =
    IN_BOTH_SIZES(recognise_gluons, gluons_value, gluons_bound, NULL, MECS_DECAY, 0);
const mecs_process mecs_gluons_to_higgs[2] =
    IN_BOTH_SIZES(recognise_fusion, fusion_value, NULL, NULL, MECS_ANNIHILATION, 0);
