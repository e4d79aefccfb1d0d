/*   events that count their trials    the sum of the weights over that of the trials
 *   IDWTUP = +-2 or +-3               the sum of XSECUP
 *   IDWTUP = +-1                      the sum of each process's mean weight
 *   otherwise                         the mean weight, unless a card says that it is not that
 * Each further weight has that, times its sum over the nominal weight's. */
#include "io/read/cross_section.h"

#include "base/maths.h"

#include <stdlib.h>

mecs_status mecs_prepare_sums(running_sums *sums, const file_head *head, size_t weights,
                              const mecs_allocator *allocator, mecs_error *error) {
    const size_t processes = abs(head->run.weighting) == 1 ? head->run.subprocess_count + 1 : 0;
    TRY(RESERVE(allocator, sums->by_process, processes, error));
    TRY(RESERVE(allocator, sums->by_weight, weights, error));
    while (sums->by_process.count < processes)
        sums->by_process.at[sums->by_process.count++] = (weight_sum){0, 0, 0};
    while (sums->by_weight.count < weights)
        sums->by_weight.at[sums->by_weight.count++] = 0;
    return MECS_OK;
}

/* All its trials but the last had the weight 0. */
static void add_weight(weight_sum *s, double weight, double trials) {
    const double own = weight / trials, step = own - s->mean, before = s->trials;
    s->trials += trials;
    s->mean += step * trials / s->trials;
    s->spread += weight * (weight - own) + square(step) * before * trials / s->trials;
}

static double squared_error(const weight_sum *s) {
    return s->trials > 0 ? s->spread / square(s->trials) : 0;
}

static void add_to_process(running_sums *sums, const mecs_run *run, const mecs_event *event) {
    size_t i = 0;
    while (i < run->subprocess_count && run->subprocesses[i].id != event->info.process)
        i++;
    weight_sum *own = &sums->by_process.at[i];
    const weight_sum before = *own;
    add_weight(own, event->weights.at[0], 1);
    sums->processes[0] += own->mean - before.mean;
    sums->processes[1] += squared_error(own) - squared_error(&before);
}

static uint32_t nominal(const running_sums *sums, const file_head *head, double found[2]) {
    const int kind = abs(head->run.weighting);
    const bool is_summed = kind == 4 && head->cards.is_summed;
    if (!sums->has_trials && (kind == 2 || kind == 3 || is_summed)) {
        const bool is_known = head->stated[0] > 0;
        for (int k = 0; k < 2; k++)
            found[k] = is_known ? head->stated[k] : 0;
        return !is_known ? MECS_NOTE_NO_CROSS_SECTION : is_summed ? MECS_NOTE_WEIGHTS_SUM : 0;
    }
    const bool by_process = kind == 1 && !sums->has_trials;
    found[0] = by_process ? sums->processes[0] : sums->all.mean;
    found[1] = larger(root(by_process ? sums->processes[1] : squared_error(&sums->all)),
                      sums->has_trials ? 0 : head->stated[1]);
    return sums->has_trials ? MECS_NOTE_TRIALS : 0;
}

uint32_t mecs_add_to_sums(running_sums *sums, const file_head *head, mecs_event *event) {
    double *found = event->info.cross_section, *total = sums->by_weight.at;
    sums->has_trials |= event->info.trials > 0;
    add_weight(&sums->all, event->weights.at[0], larger(event->info.trials, 1));
    if (sums->by_process.count > 0)
        add_to_process(sums, &head->run, event);
    const uint32_t notes = nominal(sums, head, found);
    event->cross_sections.count = 0;
    for (size_t i = 0; i < event->weights.count; i++) {
        total[i] += event->weights.at[i];
        const double ratio = isfinite(total[i] / total[0]) ? total[i] / total[0] : 1;
        event->cross_sections.at[event->cross_sections.count++] = ratio * found[0];
        event->cross_sections.at[event->cross_sections.count++] = fabs(ratio) * found[1];
    }
    return notes;
}

void mecs_free_sums(running_sums *sums, const mecs_allocator *allocator) {
    mecs_release(allocator, sums->by_process.at);
    mecs_release(allocator, sums->by_weight.at);
}
