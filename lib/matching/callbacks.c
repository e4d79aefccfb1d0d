#include "matching/callbacks.h"

static mecs_status call(const context *run, const mecs_process *process, callback which,
                        const mecs_points *at, size_t width, double *values) {
    static const char *const names[] = {
        [MATRIX_ELEMENT] = "matrix-element", [ANGLES] = "angles", [HOSTS_REGION] = "region"};
    const mecs_model_config *is = &run->model->is;
    const int code = which == HOSTS_REGION ? is->region(is->region_user, at, values)
                     : which == ANGLES     ? process->angles(process->user, at, values)
                                           : process->value(process->user, at, values);
    TRY(callback_status(code, names[which], run->error));
    double total = 0; /* one test of it finds any value that is not finite */
    for (size_t i = 0; i < at->count * width; i++)
        total += values[i];
    for (size_t i = 0; i < at->count * width && !isfinite(total); i++)
        if (!isfinite(values[i]))
            return FAIL(run->error, MECS_ERROR_CALLBACK, "the %s callback gave %g at y = (%g, %g)",
                        names[which], values[i], at->y[0][i / width], at->y[1][i / width]);
    return MECS_OK;
}

INLINE bool are_alike(const first_order_points *points, size_t i, size_t j) {
    return (match_with(points->born[i])->process == match_with(points->born[j])->process) &
           (points->channel[i] == points->channel[j]);
}

/* Each point is stored in both lists, and counted in one, which needs no branch. */
INLINE mecs_status call_in_turn(const context *run, const first_order_points *points,
                                callback which, size_t width, double *values) {
    uint8_t waiting[BLOCK], taken[BLOCK];
    for (size_t i = 0; i < BLOCK; i++)
        waiting[i] = (uint8_t)i;
    for (size_t left = points->count; left > 0;) {
        const size_t first = waiting[0];
        const mecs_born *born[BLOCK];
        double y[2][BLOCK], answers[2 * BLOCK];
        size_t count = 0;
        for (size_t j = 0; j < left; j++) {
            const uint8_t i = waiting[j];
            born[count] = points->born[i];
            y[0][count] = points->y[0][i];
            y[1][count] = points->y[1][i];
            taken[count] = waiting[j - count] = i;
            count += are_alike(points, i, first);
        }
        left -= count;
        TRY(call(run, match_with(points->born[first])->process, which,
                 &(mecs_points){count, born, {y[0], y[1]}, points->channel[first]}, width,
                 answers));
        for (size_t j = 0; j < count; j++)
            memcpy(values + taken[j] * width, answers + j * width, width * sizeof *values);
    }
    return MECS_OK;
}

mecs_status mecs_call_processes(const context *run, const first_order_points *points,
                                callback which, double *values) {
    size_t alike = 1;
    while (alike < points->count && are_alike(points, alike, 0))
        alike++;
    if (alike != points->count)
        return which == ANGLES ? call_in_turn(run, points, which, 2, values)
                               : call_in_turn(run, points, which, 1, values);
    return call(
        run, match_with(points->born[0])->process, which,
        &(mecs_points){alike, points->born, {points->y[0], points->y[1]}, points->channel[0]},
        which == ANGLES ? 2 : 1, values);
}
