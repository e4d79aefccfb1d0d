#include "run/job.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    PROTON = 2212,
    UNIT_WEIGHTS = 3
};

/* The cross-section of a file that counts its trials, from a first reading; or 0. */
static double cross_section_by_trials(const char *path) {
    struct stat is;
    input *in = strcmp(path, "-") != 0 && stat(path, &is) == 0 && S_ISREG(is.st_mode)
                    ? open_input(path)
                    : NULL;
    if (in == NULL)
        return 0;
    const mecs_source source = source_of(in);
    mecs_reader *reader = NULL;
    mecs_event *event = NULL;
    double found = 0;
    if (mecs_reader_create(NULL, &source, &reader, NULL) == MECS_OK &&
        mecs_event_create(NULL, &event, NULL) == MECS_OK)
        while (stop_signal == 0 && mecs_reader_next(reader, event, NULL) == MECS_OK &&
               mecs_event_about(event)->trials > 0)
            found = mecs_event_about(event)->cross_section[0];
    mecs_event_destroy(event);
    mecs_reader_destroy(reader);
    close_input(in);
    return found;
}

/* Sherpa's XSECUP only holds a place, but Pythia believes it. */
static void restate_cross_section(job *j) {
    const size_t count = j->run.subprocess_count;
    const double found = cross_section_by_trials(j->options->files[0]);
    if (found == 0)
        return;
    j->subprocesses = allocate(count, sizeof *j->subprocesses);
    for (size_t i = 0; i < count; i++) {
        j->subprocesses[i] = j->run.subprocesses[i];
        j->subprocesses[i].cross_section = found / (double)count;
    }
    j->run.subprocesses = j->subprocesses;
}

static bool open_file(job *j) {
    mecs_error error;
    j->input = open_input(j->options->files[0]);
    if (j->input == NULL)
        return false;
    const mecs_source source = source_of(j->input);
    if (!succeeded(mecs_reader_create(NULL, &source, &j->reader, &error), &error))
        return false;
    const double *given = j->options->born.beam_energy;
    j->run = *mecs_reader_run(j->reader);
    j->sample = mecs_reader_sample(j->reader);
    if (j->options->outputs[LHE_OUT] != NULL && (j->sample->notes & MECS_NOTE_TRIALS) != 0)
        restate_cross_section(j);
    if (given[0] > 0)
        memcpy(j->run.beam_energy, given, sizeof j->run.beam_energy);
    return given[0] > 0 || (j->sample->notes & MECS_NOTE_UNCLEAR_NUCLEUS) == 0 ||
           complain("%s: the beams have %g and %g GeV, which may be those of a nucleon or of a "
                    "whole nucleus: give each nucleon's energy with --beams GEV,GEV",
                    j->input->name, j->run.beam_energy[0], j->run.beam_energy[1]);
}

static void describe_born_run(job *j) {
    static const char *const nominal[] = {"Default"};
    static const int32_t beam_ids[][2] = {
        [EE] = {11, -11}, [DIS] = {-11, PROTON}, [DY] = {PROTON, PROTON}};
    const options *o = j->options;
    j->subprocesses = allocate(1, sizeof *j->subprocesses);
    *j->subprocesses = (mecs_subprocess){.largest_weight = 1, .id = 1};
    j->run = (mecs_run){.size = sizeof j->run,
                        .weight_names = nominal,
                        .weight_count = 1,
                        .subprocesses = j->subprocesses,
                        .subprocess_count = 1,
                        .beam_energy = {o->born.beam_energy[0], o->born.beam_energy[1]},
                        .beam_id = {beam_ids[o->command][0], beam_ids[o->command][1]},
                        .weighting = UNIT_WEIGHTS};
}

static bool make_generator(job *j) {
    options *o = j->options;
    mecs_error error;
    o->born.pdf = j->beams.pdf[1];
    o->born.random.seed = o->seed;
    if (!succeeded(mecs_generator_create(&o->born, &j->generator, &error), &error))
        return false;
    mecs_generator_cross_section(j->generator, &j->subprocesses->cross_section,
                                 &j->subprocesses->error);
    return true;
}

static bool make_model(job *j) {
    options *o = j->options;
    mecs_variation variations[MOST_SCALES];
    const mecs_variation *list[MOST_SCALES];
    mecs_error error;
    j->labels = allocate(j->run.weight_count + o->scale_count, sizeof *j->labels);
    memcpy((void *)j->labels, j->sample != NULL ? j->sample->weight_labels : j->run.weight_names,
           j->run.weight_count * sizeof *j->labels);
    j->names = allocate(j->run.weight_count + o->scale_count, sizeof *j->names);
    memcpy((void *)j->names, j->run.weight_names, j->run.weight_count * sizeof *j->names);
    j->run.weight_names = j->names;
    for (size_t i = 0; i < o->scale_count; i++) {
        variations[i] = (mecs_variation){.size = sizeof *variations, .scale_factor = o->scales[i]};
        list[i] = &variations[i];
        (void)snprintf(j->scale_names[i], sizeof j->scale_names[i], "shower_scale_%g",
                       o->scales[i]);
        j->labels[j->run.weight_count] = j->scale_names[i];
        j->names[j->run.weight_count++] = j->scale_names[i];
    }
    mecs_pdf *const *pdf = j->beams.pdf;
    o->model.pdf = pdf[pdf[0] == NULL];
    o->model.pdf2 = pdf[1] != o->model.pdf ? pdf[1] : NULL;
    /* No remnant is made that could balance the k_T, and a lepton must not. */
    if (!o->has_intrinsic_kt && collision_of(j->run.beam_id) == LEPTON_HADRON)
        o->model.intrinsic_kt = 0;
    mecs_model_config config = o->model;
    config.give_masses = 1;
    config.variations = list;
    config.variation_count = o->scale_count;
    return open_libraries(&j->libraries, o, j->sample != NULL ? j->sample->header : "", &config) &&
           succeeded(mecs_model_create(&config, &j->model, &error), &error);
}

static void list_settings(job *j) {
    const mecs_run *run = &j->run;
    print_settings(&j->settings, j->options);
    if (j->reader != NULL)
        print(&j->settings, "beams\t%d and %d, at %.7g and %.7g GeV\n", run->beam_id[0],
              run->beam_id[1], run->beam_energy[0], run->beam_energy[1]);
    print_densities(&j->settings, &j->beams);
    if (j->libraries.count > 0)
        print(&j->settings, "%s", j->libraries.settings.at);
}

int start_job(job *j, options *o) {
    *j = (job){.options = o, .end = o->first_event};
    for (size_t k = 0; k < DESTINATIONS; k++)
        j->outputs[k].file = -1;
    if (o->command != LHE)
        describe_born_run(j);
    if ((o->command == DIS || o->command == DY) && !takes_hadrons(o)) {
        complain("the virtuality and dipole showers are for final states only: incoming partons "
                 "need --shower angular or nll");
        return EXIT_BAD_INPUT;
    }
    if ((o->command == LHE && !open_file(j)) || !load_beams(&j->beams, o->pdf, &j->run) ||
        (o->command != LHE && !make_generator(j)) || !make_model(j))
        return EXIT_BAD_INPUT;
    j->run.has_emission = 1; /* what is written has been showered */
    list_settings(j);
    if (o->outputs[YODA] != NULL || o->outputs[REPORT] != NULL)
        start_analysis(&j->analysis, collision_of(j->run.beam_id),
                       2 * sqrt(fabs(j->run.beam_energy[0] * j->run.beam_energy[1])), j->labels,
                       j->run.weight_count);
    return 0;
}

void end_job(job *j) {
    free_book(&j->analysis.book);
    free((void *)j->names);
    free((void *)j->labels);
    free(j->settings.at);
    free(j->subprocesses);
    mecs_model_destroy(j->model);
    close_libraries(&j->libraries);
    mecs_generator_destroy(j->generator);
    free_beams(&j->beams);
    mecs_reader_destroy(j->reader);
    close_input(j->input);
}

bool holds_emission(const job *j) {
    const sample given = j->options->sample;
    return j->reader != NULL && (given == AS_FOUND ? mecs_reader_run(j->reader)->has_emission != 0
                                                   : given == MATCHED_SAMPLE);
}

void adapt_event(const job *j, uint64_t number, mecs_event *event) {
    mecs_event_info *info = mecs_event_edit(event);
    info->number = number;
    memcpy(info->beam_energy, j->run.beam_energy, sizeof info->beam_energy);
    if (j->options->sample != AS_FOUND)
        info->has_emission = holds_emission(j);
}
