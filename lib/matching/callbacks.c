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
    for (size_t i = 0; i < at->count * width; i++)
        if (!isfinite(values[i]))
            return FAIL(run->error, MECS_ERROR_CALLBACK, "the %s callback gave %g at y = (%g, %g)",
                        names[which], values[i], at->y[0][i / width], at->y[1][i / width]);
    return MECS_OK;
}

mecs_status mecs_call_processes(const context *run, const first_order_points *points,
                                callback which, double *values) {
    const size_t width = which == ANGLES ? 2 : 1;
    uint8_t waiting[BLOCK], taken[BLOCK];
    for (size_t i = 0; i < points->count; i++)
        waiting[i] = (uint8_t)i;
    for (size_t left = points->count; left > 0;) {
        const mecs_process *process = points->match[waiting[0]]->process;
        const mecs_channel kind = points->channel[waiting[0]];
        const mecs_born *born[BLOCK];
        double y[2][BLOCK], answers[2 * BLOCK];
        size_t kept = 0, count = 0;
        /* Each point is stored in both lists, and counted in one, which needs no branch. */
        for (size_t j = 0; j < left; j++) {
            const uint8_t i = waiting[j];
            const bool same = (points->match[i]->process == process) & (points->channel[i] == kind);
            born[count] = &points->match[i]->born;
            y[0][count] = points->y[0][i];
            y[1][count] = points->y[1][i];
            taken[count] = waiting[kept] = i;
            count += same;
            kept += !same;
        }
        left = kept;
        TRY(call(run, process, which, &(mecs_points){count, born, {y[0], y[1]}, kind}, width,
                 answers));
        for (size_t j = 0; j < count; j++)
            for (size_t w = 0; w < width; w++)
                values[taken[j] * width + w] = answers[j * width + w];
    }
    return MECS_OK;
}
