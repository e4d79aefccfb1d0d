/* Finds the process of each system. */
#include "matching/born_class.h"

/* The two lines of a decay must have one mass: their m^2 may differ by this share of 4 |p|^2. */
static const double mass_tolerance = 1e-4;
/* A decay needs m^2 / Q^2 this far below 1/4, and a scattering this Q^2 in GeV^2. */
static const double above_threshold = 1e-9, least_q2 = 1e-6;

mecs_status mecs_matching_create(const context *run, matching **made) {
    TRY(ALLOCATE(&run->allocator, *made, 1, run->error));
    (*made)->run = run;
    (*made)->legs.size = sizeof(leg);
    return MECS_OK;
}

void mecs_matching_destroy(matching *m) {
    if (m == NULL)
        return;
    const mecs_allocator *allocator = &m->run->allocator;
    mecs_release(allocator, m->matches.at);
    mecs_cache_free(&m->classes, allocator);
    mecs_cache_free(&m->hats, allocator);
    mecs_free_pool(&m->legs, allocator);
    mecs_release(allocator, m);
}

/* One lepton must scatter to one lepton. Q^2 = -q_plus q_minus, and y = p.q / p.l. */
static bool describe_scattering(const hard_event *event, const hard_system *state,
                                mecs_born *born) {
    const mecs_particle *lepton =
        &event->record->particles
             .at[event->incoming[event->incoming[0] == state->partons[0].particle]];
    const hard_system *spectators = state - 1;
    const vec4 l = seen_from(&state->frame, vec4_of(lepton->p));
    born->q2 = -state->q_plus * state->q_minus;
    born->inelasticity = smaller(state->q_minus / (l.e - l.z), 1);
    return is_lepton(lepton->id) && spectators->count == 1 && is_lepton(spectators->partons->id) &&
           born->q2 > least_q2;
}

/* Sets the Born configuration, and returns false if the partons have no topology of process.h. */
static bool describe_born(const hard_event *event, const hard_system *state, mecs_born *born) {
    const parton *p = state->partons;
    if (state->source_is_coloured || state->count != (state->incoming == 2 ? 3 : 2) ||
        colour_of_tags(p[0].colour) == SINGLET || colour_of_tags(p[1].colour) == SINGLET)
        return false;
    *born = (mecs_born){.event = event->record,
                        .q2 = square(state->mass),
                        .id = {p[0].id, p[1].id},
                        .source = state->source_id};
    if (state->incoming == 2)
        return colour_of_tags(p[2].colour) == SINGLET;
    if (state->incoming == 1)
        return describe_scattering(event, state, born);
    born->mass2 = (p[0].mass2 + p[1].mass2) / (2 * born->q2);
    return fabs(p[0].mass2 - p[1].mass2) <= mass_tolerance * born->q2 * (1 - 4 * born->mass2) &&
           born->mass2 < 0.25 - above_threshold;
}

/* Sets the first process of this topology that recognises the Born configuration, or NULL. */
static mecs_status find_process(const context *run, mecs_topology topology, match *made) {
    const mecs_model *model = run->model;
    mecs_born *born = &made->born;
    made->process = NULL;
    for (size_t i = 0; i < model->process_count && made->process == NULL; i++) {
        const mecs_process *process = &model->processes[i];
        int32_t recognised = 0;
        if (process->topology != topology)
            continue;
        born->enhancement = 1;
        memset(born->parameters, 0, sizeof born->parameters);
        TRY(callback_status(process->recognise(process->user, born, &recognised), "recognise",
                            run->error));
        made->process = recognised != 0 ? process : NULL;
    }
    if (made->process != NULL && !(born->enhancement > 0 && isfinite(born->enhancement)))
        return FAIL(run->error, MECS_ERROR_CALLBACK,
                    "the recognise callback set the enhancement %g, which must be positive",
                    born->enhancement);
    return MECS_OK;
}

static mecs_status recognise(matching *m, radiating_system *system) {
    const mecs_model *model = m->run->model;
    const hard_event *event = system->event->hard;
    const hard_system *state = system->state;
    match *made = &m->matches.at[m->matches.count];
    if (event->record->info.has_emission != 0 || !describe_born(event, state, &made->born))
        return MECS_OK;
    /* The topologies are numbered by their incoming partons. */
    TRY(find_process(m->run, (mecs_topology)state->incoming, made));
    if (made->process == NULL)
        return MECS_OK;
    m->matches.count++;
    made->seen = made->wanted = 0;
    made->log_q2 = state->incoming > 0 ? fast_log(made->born.q2) : 0;
    for (uint32_t line = 0; line < 2; line++) {
        const parton *p = &state->partons[line];
        made->species[line] = species_of(model, p->id, p->colour);
        made->pdf_rise[line] =
            line < state->incoming ? pdf_rise(&model->pdf, made->log_q2, p, p->id) : 1;
    }
    TRY(mecs_classify_born(m->run, &m->classes, made));
    system->born = &made->born;
    /* The shower must fill exactly its part of the plane, whatever scale the event names. */
    system->limit2 = HUGE_VAL;
    for (int line = 0; line < 2; line++)
        system->enhancement[line] =
            line_enhancement(model, made, line, made->class->enhancement[line]);
    return MECS_OK;
}

mecs_status mecs_recognise_systems(matching *m, const system_list *open) {
    m->matches.count = 0;
    TRY(ROOM(m->run, m->matches, open->count));
    for (size_t i = 0; i < open->count; i++)
        TRY(recognise(m, open->at[i]));
    return MECS_OK;
}
