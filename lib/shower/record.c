#include "shower/record.h"

#include "shower/history.h"
#include "shower/ordering.h"

static int32_t incoming_count(const hard_event *event) {
    return (event->incoming[0] >= 0) + (event->incoming[1] >= 0);
}

mecs_status mecs_reserve_event(const context *run, const radiating_system *systems,
                               mecs_event *out) {
    const hard_event *hard = systems->event->hard;
    size_t particles = (size_t)incoming_count(hard), branchings = 0;
    for (uint32_t i = 0; i < hard->count; i++) {
        particles += systems[i].products;
        branchings += run->history != NULL ? mecs_history_length(run->history, &systems[i]) : 0;
    }
    TRY(RESERVE(&out->allocator, out->particles, particles, run->error));
    TRY(RESERVE(&out->allocator, out->cross_sections, hard->record->cross_sections.count,
                run->error));
    TRY(RESERVE(&out->allocator, out->history, branchings, run->error));
    return RESERVE(&out->allocator, out->weights,
                   hard->record->weights.count + run->model->is.variation_count, run->error);
}

/* A resonance that has radiated has new tags, and its daughters must take them over. */
static void rename_tags(const mecs_particle *before, const mecs_particle *after,
                        mecs_particle *first, const mecs_particle *end) {
    for (mecs_particle *p = first; p < end; p++)
        for (int k = 0; k < 2; k++)
            if (p->colour[k] != 0 && p->colour[k] == before->colour[k])
                p->colour[k] = after->colour[k];
}

VECTORISED static void write_inert_system(record *r, const hard_system *state) {
    for (uint32_t i = 0; i < state->count; i++)
        write_parton(r, &state->partons[i]);
}

static void write_system(record *r, const ordering *o, const void *self, radiating_system *system) {
    const hard_system *state = system->state;
    const int32_t incoming = incoming_count(r->hard);
    mecs_particle *first = r->next;
    r->system = system;
    r->frame = state->is_decay ? &system->frame : &state->frame;
    r->mothers[0] = system->mother > 0 ? system->mother : incoming > 0;
    r->mothers[1] = system->mother > 0 ? system->mother : incoming;
    if (state->is_remnant)
        r->mothers[0] = r->mothers[1] = 0;
    if (system->stage == INERT)
        write_inert_system(r, state);
    else
        o->write(self, system, r);
    if (state->is_decay && has_coloured_source(state))
        rename_tags(&r->hard->record->particles.at[state->source], &r->first[system->mother - 1],
                    first, r->next);
}

/* Counts the production and the decays, and sets what the event says of them. That speaks of QCD,
 * and not of photons from leptons. The production includes the clusters that share its scale. */
static void write_treatment(const radiating_system *systems, size_t count, uint64_t *counts,
                            mecs_event_info *info) {
    double hardest2 = 0;
    size_t coloured[2] = {0, 0}, corrected[2] = {0, 0};
    bool has_hard = false;
    for (const radiating_system *system = systems; system < systems + count; system++) {
        if (!has_colour(system->state))
            continue;
        const bool is_decay = system->state->source >= 0 || !system->state->takes_scale;
        coloured[is_decay]++;
        corrected[is_decay] += system->born != NULL || system->provided != NULL;
        has_hard |= system->hard.channel != NULL;
        hardest2 = larger(hardest2, larger(system->hardest.hardness2, system->hard.hardness2));
    }
    const size_t all = coloured[0] + coloured[1];
    info->hardest_pt = sqrt(hardest2);
    info->treatment = all == 0 || corrected[0] + corrected[1] < all ? MECS_UNCORRECTED
                      : has_hard                                    ? MECS_HARD_EMISSION
                                                                    : MECS_CORRECTED;
    counts[MECS_COUNT_EVENTS]++;
    counts[MECS_COUNT_CORRECTED] += info->treatment != MECS_UNCORRECTED;
    counts[MECS_COUNT_PRODUCTIONS] += coloured[0] > 0;
    counts[MECS_COUNT_PRODUCTIONS_CORRECTED] += coloured[0] > 0 && corrected[0] == coloured[0];
    counts[MECS_COUNT_DECAYS] += coloured[1];
    counts[MECS_COUNT_DECAYS_CORRECTED] += corrected[1];
}

static void write_beams(record *r) {
    for (int32_t k = 0; k < incoming_count(r->hard); k++, r->next++) {
        const mecs_particle *given = &r->hard->record->particles.at[r->hard->incoming[k]];
        *r->next = *given;
        r->next->mothers[0] = r->next->mothers[1] = 0;
        const vec4 p = repaired(given);
        r->next->mass = is_spacelike_boson(given) ? -root(-dot(p, p)) : larger(given->mass, 0);
        r->next->p[3] = p.e;
    }
}

/* The hard event's weights take the nominal factor. Each variation adds one to its first. */
static void write_weights(const mecs_event *hard, const double *factors, size_t variations,
                          mecs_event *out) {
    out->weights.count = 0;
    for (size_t i = 0; i < hard->weights.count; i++)
        out->weights.at[out->weights.count++] = hard->weights.at[i] * factors[0];
    for (size_t v = 1; v <= variations; v++)
        out->weights.at[out->weights.count++] = hard->weights.at[0] * factors[v];
}

void mecs_write_event(const context *run, const void *self, radiating_system *systems,
                      mecs_event *out) {
    const hard_event *hard = systems->event->hard;
    record r = {.hard = hard, .first = out->particles.at, .next = out->particles.at};
    write_beams(&r);
    out->history.count = out->scales.count = 0;
    copy_cross_sections(out, hard->record);
    for (radiating_system *system = systems; system < systems + hard->count; system++) {
        write_system(&r, run->model->ordering, self, system);
        if (run->history != NULL)
            mecs_write_history(run->history, system, out);
    }
    out->particles.count = (size_t)(r.next - r.first);
    out->info = hard->record->info;
    out->info.number = systems->event->number;
    out->has_number |= hard->record->has_number;
    write_treatment(systems, hard->count, run->counts, &out->info);
    write_weights(hard->record, systems->event->weights, run->model->is.variation_count, out);
}
