/* q qbar' -> gamma/Z or W -> leptons. With s = 1 + y0 + y1, the numerator is the sum of the two
 * quarks' squared energies in the boson's frame, and each square is the chance that the leptons
 * keep their Born distribution about that quark. */
#include "process/builtin.h"

#include <stdlib.h>

static bool is_vector_boson(int32_t id) {
    return id == PHOTON || id == Z_BOSON || abs(id) == W_BOSON;
}

static int recognise(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    if (!is_quark(born->id[0]) || !is_quark(born->id[1]))
        return 0;
    size_t count = 0, leptons = 0, bosons = 0, undecayed = 0, others = 0;
    const mecs_particle *particles = mecs_event_particles(born->event, &count);
    for (size_t i = 0; i < count; i++) {
        const mecs_particle *p = &particles[i];
        if (p->status == MECS_FINAL || p->status == MECS_RESONANCE)
            ++*(is_lepton(p->id) ? &leptons : is_vector_boson(p->id) ? &bosons : &others);
        undecayed += p->status == MECS_FINAL && is_vector_boson(p->id);
    }
    *recognised = others == 0 && bosons <= 1 && leptons + 2 * undecayed == 2;
    return 0;
}

/* Twice the energy, over Q, of the quark that stands for a line. */
INLINE double energy(const mecs_points *at, size_t i, size_t line) {
    const bool converted = at->channel == (line == 0 ? MECS_CONVERT_LINE_0 : MECS_CONVERT_LINE_1);
    return at->y[1 - line][i] + (converted ? at->y[line][i] : 1);
}

/*   q qbar -> V g:     C_F [(1 + y0)^2 + (1 + y1)^2] / (s^3 y0 y1);
 *   g qbar -> V qbar:  T_R [(y0 + y1)^2 + (1 + y_own)^2] / (s^4 y_own). */
static int value(void *user, const mecs_points *at, double *me) {
    (void)user;
    for (size_t i = 0; i < at->count; i++) {
        const double y0 = at->y[0][i], y1 = at->y[1][i], s = 1 + y0 + y1;
        const double squares = square(energy(at, i, 0)) + square(energy(at, i, 1));
        me[i] = at->channel == MECS_EMIT_GLUON
                    ? C_F * squares / (s * s * s * y0 * y1)
                    : T_R * squares / (square(s * s) * converted_y(at)[i]);
    }
    return 0;
}

static int angles(void *user, const mecs_points *at, double *chances) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        for (size_t line = 0; line < 2; line++)
            chances[2 * i + line] = square(energy(at, i, line));
    return 0;
}

const mecs_process mecs_drell_yan[2] =
    IN_BOTH_SIZES(recognise, value, NULL, angles, MECS_ANNIHILATION, 0);
