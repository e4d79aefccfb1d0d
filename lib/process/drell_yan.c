/* q qbar' -> a vector current. With s = 1 + y0 + y1, the numerator is the sum of the two quarks'
 * squared energies in the boson's frame, and each square is the chance that the decay keeps its
 * Born distribution about that quark. */
#include "process/builtin.h"
#include "process/sources.h"

/* What the quarks make directly. */
typedef struct products {
    size_t vectors, scalars, others;
} products;

/* A light parton with status 2 only documents a diagram, and so does a resonance with no daughter.
 */
static bool is_resonance(const mecs_particle *all, size_t count, int32_t number) {
    const mecs_particle *p = &all[number - 1];
    for (size_t i = 0; i < count && p->status == MECS_RESONANCE && !is_parton(p->id); i++)
        if (all[i].mothers[0] == number)
            return true;
    return false;
}

static products products_of(const mecs_event *event) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(event, &count);
    products made = {0, 0, 0};
    for (const mecs_particle *p = all; p < all + count; p++) {
        if ((p->status != MECS_FINAL && !is_resonance(all, count, (int32_t)(p - all) + 1)) ||
            (p->mothers[0] > 0 && is_resonance(all, count, p->mothers[0])))
            continue;
        const boson_kind kind = mecs_boson_kind(p->id);
        ++*(kind == SPIN_1 ? &made.vectors : kind == OTHER_SPIN ? &made.others : &made.scalars);
    }
    return made;
}

/* The current makes a vector, or two fermions that stand for one; and beside that, at most one
 * scalar, as in Z H. Or it makes two scalars. Two vectors may also come from a quark's exchange. */
static int recognise(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    if (!is_quark(born->id[0]) || !is_quark(born->id[1]))
        return 0;
    const products made = products_of(born->event);
    const size_t halves = 2 * made.vectors + made.others;
    *recognised = halves == 2 ? made.scalars <= 1 : halves == 0 && made.scalars == 2;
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
