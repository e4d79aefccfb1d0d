/* Probes what a model does with one event: which processes it can reach, and whether a run stops.
 */
#include "audit/probe_process.h"
#include "audit/probe_provider.h"
#include "shower/run/handle.h"

enum {
    TRIAL_EVENTS = 20000,
    WITH_PROVIDER = 100 /* which may be slow, and whose excesses stop no run */
};

/* Sets whether a process is for one of the systems, and whether it would say yes to one if asked.
 */
static mecs_status sound_out(const audit *a, const batch *b, const mecs_process *process,
                             bool *asked, bool *claims) {
    for (const radiating_system *system = b->systems.at; system < b->systems.at + b->systems.count;
         system++) {
        mecs_born born;
        uint64_t needs = 0;
        bool says_yes = false;
        if (system->stage != BORN || !mecs_describe_born(a->is.model, system, &born, &needs))
            continue;
        TRY(mecs_ask_process(process, &born, &says_yes, a->error));
        *asked |= is_asked(process, system->state, needs);
        *claims |= says_yes;
    }
    return MECS_OK;
}

static bool is_used(const matching *m, const mecs_process *from, const mecs_process *to) {
    for (size_t i = 0; i < m->matches.count; i++)
        if (m->matches.at[i].process >= from && m->matches.at[i].process < to)
            return true;
    return false;
}

/* Where one process of a host has the event, another may be meant for other events. It is at fault
 * only if it claims this one. */
static mecs_status find_unreachable(audit *a, const batch *b, const matching *m) {
    const mecs_process *first = a->is.model->processes,
                       *end = first + a->is.model->is.process_count;
    for (const mecs_process *p = first; p < end; p++) {
        bool asked = false, claims = false;
        if (is_used(m, p, p + 1))
            continue;
        TRY(sound_out(a, b, p, &asked, &claims));
        if (!claims && (asked || is_used(m, first, end)))
            continue;
        mecs_error text;
        mecs_describe(
            &text, MECS_OK, "process %zu is never called for this event: %s", (size_t)(p - first),
            asked ? "an earlier one takes it, or what it recognises does not fit its `accepts`"
                  : "no part that can be corrected fits its `topology` and `accepts`");
        mecs_report_text(a, MECS_FAULT_UNREACHABLE, &text);
    }
    return MECS_OK;
}

static mecs_status shower_copies(audit *a, mecs_shower *s, uint64_t count, mecs_event *hard,
                                 mecs_event *showered) {
    TRY(mecs_event_copy(hard, a->is.event, a->error));
    for (uint64_t number = 0; number < count; number++) {
        mecs_error failure;
        mecs_event_edit(hard)->number = number;
        const mecs_status status = mecs_shower_run(s, 1, &hard, &showered, NULL, &failure);
        if (status == MECS_ERROR_MEMORY)
            return FAIL(a->error, status, "%s", failure.message);
        if (status != MECS_OK) {
            mecs_locate(&failure, "a trial run stops at ");
            mecs_report_text(a, MECS_FAULT_STOPS, &failure);
            break;
        }
    }
    return MECS_OK;
}

/* The backstop for all that lies between the points of a lattice. A known fault could make it hang.
 */
static mecs_status try_a_run(audit *a, mecs_shower *s, uint64_t count) {
    for (int fault = 0; fault < FAULTS; fault++)
        if (a->badness[fault] != 0)
            return MECS_OK;
    mecs_event *hard = NULL, *showered = NULL;
    mecs_status status = mecs_event_create(a->is.allocator, &hard, a->error);
    if (status == MECS_OK)
        status = mecs_event_create(a->is.allocator, &showered, a->error);
    if (status == MECS_OK)
        status = shower_copies(a, s, count, hard, showered);
    mecs_event_destroy(hard);
    mecs_event_destroy(showered);
    return status;
}

/* Marks each system that a provider has, so that no process is asked about it. */
static mecs_status probe_providers(audit *a, matching *m, const system_list *open, bool *any) {
    first_emissions *f = NULL;
    TRY(mecs_first_emissions_of(m, &f));
    TRY(ROOM(m->run, f->systems, open->count));
    for (size_t i = 0; i < open->count; i++) {
        provided *of = &f->systems.at[i];
        TRY(mecs_provide(&f->weigher, open->at[i], of));
        if (of->born == NULL)
            continue;
        *any = true;
        open->at[i]->provided = of;
        TRY(mecs_probe_provider(a, &f->weigher, of));
    }
    return MECS_OK;
}

mecs_status mecs_probe_event(audit *a, mecs_shower *s) {
    matching *m = s->loop.matching;
    const system_list *open = &s->batch.open;
    TRY(mecs_split_events(&s->hard, &s->run.allocator, 1, &a->is.event,
                          rules_of(a->is.model, false), a->error));
    TRY(mecs_open_batch(&s->batch, &s->run, &s->hard, 0));
    bool is_provided = false;
    TRY(probe_providers(a, m, open, &is_provided));
    TRY(mecs_recognise_systems(m, open));
    TRY(find_unreachable(a, &s->batch, m));
    REQUIRE(m->matches.count > 0 || is_provided || a->badness[MECS_FAULT_UNREACHABLE] != 0,
            a->error, "no process of the model recognises the event");
    for (size_t i = 0; i < open->count; i++)
        if (open->at[i]->born != NULL)
            TRY(mecs_probe_process(a, m, open->at[i]));
    return try_a_run(a, s, is_provided ? WITH_PROVIDER : TRIAL_EVENTS);
}
