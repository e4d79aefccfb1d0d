#include "run/job.h"

#include "run/densities.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PROTON = 2212,
    UNIT_WEIGHTS = 3
};

static bool open_file(job *j) {
    mecs_error error;
    j->input = open_input(j->options->files[0]);
    if (j->input == NULL)
        return false;
    const mecs_source source = source_of(j->input);
    if (!succeeded(mecs_reader_create(NULL, &source, &j->reader, &error), &error))
        return false;
    j->run = *mecs_reader_run(j->reader);
    return true;
}

static bool make_generator(job *j) {
    static const char *const nominal[] = {"Default"};
    options *o = j->options;
    mecs_error error;
    o->born.pdf = j->pdf;
    o->born.random.seed = o->seed;
    if (!succeeded(mecs_generator_create(&o->born, &j->generator, &error), &error))
        return false;
    j->born = (mecs_subprocess){.largest_weight = 1, .id = 1};
    mecs_generator_cross_section(j->generator, &j->born.cross_section, &j->born.error);
    j->run = (mecs_run){.size = sizeof j->run,
                        .weight_names = nominal,
                        .weight_count = 1,
                        .subprocesses = &j->born,
                        .subprocess_count = 1,
                        .beam_energy = {o->born.beam_energy[0], o->born.beam_energy[1]},
                        .beam_id = {o->command == EE    ? 11
                                    : o->command == DIS ? -11
                                                        : PROTON,
                                    o->command == EE ? -11 : PROTON},
                        .weighting = UNIT_WEIGHTS};
    return true;
}

static bool make_model(job *j) {
    options *o = j->options;
    mecs_variation variations[MOST_SCALES];
    const mecs_variation *list[MOST_SCALES];
    mecs_error error;
    j->names = allocate(j->run.weight_count + o->scale_count, sizeof *j->names);
    memcpy((void *)j->names, j->run.weight_names, j->run.weight_count * sizeof *j->names);
    j->run.weight_names = j->names;
    for (size_t i = 0; i < o->scale_count; i++) {
        variations[i] = (mecs_variation){.size = sizeof *variations, .scale_factor = o->scales[i]};
        list[i] = &variations[i];
        (void)snprintf(j->scale_names[i], sizeof j->scale_names[i], "shower_scale_%g",
                       o->scales[i]);
        j->names[j->run.weight_count++] = j->scale_names[i];
    }
    o->model.pdf = j->pdf;
    mecs_model_config config = o->model;
    config.give_masses = 1;
    config.variations = list;
    config.variation_count = o->scale_count;
    return succeeded(mecs_model_create(&config, &j->model, &error), &error);
}

int start_job(job *j, options *o) {
    *j = (job){.options = o};
    if (o->command == LHE && !open_file(j))
        return EXIT_BAD_INPUT;
    const bool hadrons =
        o->command == LHE ? collision_of(j->run.beam_id) != LEPTONS : o->command != EE;
    if (hadrons && !takes_hadrons(o)) {
        complain("the virtuality and dipole showers are for final states only: incoming partons "
                 "need --shower angular");
        return EXIT_BAD_INPUT;
    }
    if ((hadrons || o->pdf != NULL) && (j->pdf = load_densities(o->pdf)) == NULL)
        return EXIT_BAD_INPUT;
    if ((o->command != LHE && !make_generator(j)) || !make_model(j))
        return EXIT_BAD_INPUT;
    j->run.has_emission = 1; /* what is written has been showered */
    if (o->outputs[YODA] != NULL || o->outputs[REPORT] != NULL)
        start_analysis(&j->analysis, collision_of(j->run.beam_id),
                       2 * sqrt(fabs(j->run.beam_energy[0] * j->run.beam_energy[1])),
                       j->names + j->run.weight_count - o->scale_count - 1, 1 + o->scale_count);
    return 0;
}

void end_job(job *j) {
    free_book(&j->analysis.book);
    free((void *)j->names);
    mecs_model_destroy(j->model);
    mecs_generator_destroy(j->generator);
    mecs_pdf_destroy(j->pdf);
    mecs_reader_destroy(j->reader);
    close_input(j->input);
}

bool holds_emission(const job *j) {
    const sample given = j->options->sample;
    return j->reader != NULL && (given == AS_FOUND ? mecs_reader_run(j->reader)->has_emission != 0
                                                   : given == MATCHED_SAMPLE);
}

static void print_name(buffer *out, const char *what, const char *name) {
    print(out, "%s\t", what);
    for (; *name != '\0'; name++)
        append(out, (unsigned char)*name < ' ' || *name == 0x7f ? "?" : name, 1);
    print(out, "\n");
}

void print_sources(buffer *out, const job *j) {
    if (j->input != NULL)
        print_name(out, "input", j->input->name);
    if (j->pdf != NULL)
        print_name(out, "parton densities",
                   j->options->pdf != NULL
                       ? j->options->pdf
                       : "the built-in proton, a demonstration only: give --pdf for physics");
}

void print_summary(buffer *out, const job *j) {
    const tally *t = &j->tally;
    const double events = t->events > 0 ? (double)t->events : 1;
    double n[COUNTS];
    for (int c = 0; c < COUNTS; c++)
        n[c] = (double)t->counts[c];
    print(out, "events\t%.0f\n", (double)t->events);
    if (t->negative > 0)
        print(out, "negative weights\t%.0f\n", (double)t->negative);
    print(out, "cross-section\t%.6g +- %.2g pb\n", t->cross_section[0], t->cross_section[1]);
    print(out, "mean final partons\t%.3f\n", (double)t->partons / events);
    if (n[MECS_COUNT_PRODUCTIONS] > 0)
        print(
            out,
            "productions\t%.0f corrected as a known Born process, %.0f uncorrected below SCALUP\n",
            n[MECS_COUNT_PRODUCTIONS_CORRECTED],
            n[MECS_COUNT_PRODUCTIONS] - n[MECS_COUNT_PRODUCTIONS_CORRECTED]);
    if (n[MECS_COUNT_DECAYS] > 0)
        print(out, "decays\t%.0f corrected as a known Born process, %.0f uncorrected\n",
              n[MECS_COUNT_DECAYS_CORRECTED],
              n[MECS_COUNT_DECAYS] - n[MECS_COUNT_DECAYS_CORRECTED]);
    print(out, "soft correction\t%.0f trials weighed, %.0f kept\n", n[MECS_COUNT_SOFT_TRIED],
          n[MECS_COUNT_SOFT_KEPT]);
    print(out, "hard correction\t%.0f emissions drawn, %.0f taken\n", n[MECS_COUNT_HARD_DRAWN],
          n[MECS_COUNT_HARD_TAKEN]);
    print(out, "trials per branching\t%.2f\n",
          n[MECS_COUNT_TRIALS] / fmax(n[MECS_COUNT_EMISSIONS], 1));
    print(out, "retries\t%.0f, and %.0f left without radiation\n", n[MECS_COUNT_RETRIES],
          n[MECS_COUNT_GIVEN_UP]);
    print(out, "exceeded overestimates\t%.0f%s\n", n[MECS_COUNT_REWEIGHTED],
          n[MECS_COUNT_REWEIGHTED] > 0 ? ", each repaired by an exact weight" : "");
    if (j->reader != NULL && mecs_reader_run(j->reader)->absent_weights > 0)
        print(out, "note\tSome events lack weights that the file names. Those are written as 0.\n");
    if (holds_emission(j))
        print(out, "note\tThis sample already holds its hard emission, so its production gets no "
                   "correction "
                   "and nothing above SCALUP.\n"
                   "note\tmecs does no merging, and MC@NLO subtraction is specific to the shower "
                   "that it was made for.\n");
}
