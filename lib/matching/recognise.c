/* Finds the process of each system. */
#include "matching/born_class.h"
#include "matching/provider/first.h"

/* The two lines of a decay have one mass if their m^2 differ by less than this share of 4 |p|^2. */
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
    mecs_free_pool(&m->legs, allocator);
    mecs_free_first_emissions(m->first, allocator);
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

/* Two colourless lines can be corrected only if a matrix element may describe their photons. */
static bool are_lines(const mecs_model *model, const hard_system *state, uint64_t *needs) {
    const parton *p = state->partons;
    const bool colourless = colour_of_tags(p[1].colour) == SINGLET;
    if (has_coloured_source(state)) {
        *needs = MECS_COLOURED_SOURCE;
        return colourless;
    }
    if (colourless != (colour_of_tags(p[0].colour) == SINGLET))
        return false;
    *needs = colourless ? MECS_COLOURLESS_LINES : 0;
    return !colourless || (emits_photons(species_of(model, p[0].id, p[0].colour)) &&
                           emits_photons(species_of(model, p[1].id, p[1].colour)));
}

static bool describe_decay(const parton *p, mecs_born *born, uint64_t *needs) {
    born->mass2 = (p[0].mass2 + p[1].mass2) / (2 * born->q2);
    born->line_mass2[0] = born->line_mass2[1] = born->mass2;
    if (fabs(p[0].mass2 - p[1].mass2) <= mass_tolerance * born->q2 * (1 - 4 * born->mass2))
        return born->mass2 < 0.25 - above_threshold;
    *needs |= *needs == MECS_COLOURED_SOURCE ? 0 : MECS_UNEQUAL_MASSES;
    for (int line = 0; line < 2; line++)
        born->line_mass2[line] = p[line].mass2 / born->q2;
    return square(sqrt(born->line_mass2[0]) + sqrt(born->line_mass2[1])) / 4 <
           0.25 - above_threshold;
}

bool mecs_describe_born(const mecs_model *model, const radiating_system *system, mecs_born *born,
                        uint64_t *needs) {
    const hard_event *event = system->event->hard;
    const hard_system *state = system->state;
    const parton *p = state->partons;
    if (state->may_be_scattered || state->count != (state->incoming == 2 ? 3 : 2) ||
        !are_lines(model, state, needs))
        return false;
    for (uint32_t i = 0; i < state->incoming; i++)
        if (!has_densities(system, i))
            return false;
    /* A matched sample holds its hard parton, and no photon. */
    if (((event->record->info.has_emission != 0 && state->takes_scale) || state->limit2 > 0) &&
        *needs != MECS_COLOURLESS_LINES)
        return false;
    *born = (mecs_born){.event = event->record,
                        .q2 = square(state->mass),
                        .id = {p[0].id, p[1].id},
                        .source = state->source_id};
    return state->incoming == 2   ? colour_of_tags(p[2].colour) == SINGLET
           : state->incoming == 1 ? describe_scattering(event, state, born)
                                  : describe_decay(p, born, needs);
}

mecs_status mecs_ask_process(const mecs_process *process, mecs_born *born, bool *recognised,
                             mecs_error *error) {
    int32_t answer = 0;
    born->enhancement = 1;
    memset(born->parameters, 0, sizeof born->parameters);
    TRY(callback_status(process->recognise(process->user, born, &answer), "recognise", error));
    *recognised = answer != 0;
    if (*recognised && !(born->enhancement > 0 && isfinite(born->enhancement)))
        return FAIL(error, MECS_ERROR_CALLBACK,
                    "the recognise callback set the enhancement %g, which must be positive",
                    born->enhancement);
    return MECS_OK;
}

static mecs_status recognise(matching *m, radiating_system *system) {
    const mecs_model *model = m->run->model;
    const hard_system *state = system->state;
    match *made = &m->matches.at[m->matches.count];
    uint64_t needs = 0;
    bool recognised = false;
    if (system->provided != NULL || !mecs_describe_born(model, system, &made->born, &needs))
        return MECS_OK;
    for (size_t i = 0; i < model->process_count && !recognised; i++) {
        made->process = &model->processes[i];
        if (is_asked(made->process, state, needs))
            TRY(mecs_ask_process(made->process, &made->born, &recognised, m->run->error));
    }
    if (!recognised)
        return MECS_OK;
    m->matches.count++;
    made->seen = made->wanted = 0;
    made->lines = born_lines(state);
    made->log_q2 = state->incoming > 0 ? fast_log(made->born.q2) : 0;
    for (uint32_t line = 0; line < 2; line++) {
        const parton *p = &state->partons[line];
        made->species[line] = species_of(model, p->id, p->colour);
        made->pdf_rise[line] = 1;
        if (line < state->incoming) {
            made->column[line] = pdf_column(p->id, system->view[line]);
            made->pdf_rise[line] = pdf_rise(&model->pdf, made, line, p, made->column[line]);
        }
    }
    TRY(mecs_classify_born(m->run, &m->classes, made));
    system->born = &made->born;
    /* The shower must fill exactly its part of the plane, whatever scale the event names. */
    system->limit2 = HUGE_VAL;
    for (int line = 0; line < made->lines; line++)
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
