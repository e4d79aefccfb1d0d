/* usage: fit [EVENTS [PART]]
 *        fit hadrons BUILD [EVENTS [PART]]
 * Fits the defaults. The parts 0 to 3 are the showers, and 4 and 5 the initial states of the
 * angular and the NLL shower.
 *
 * The first form fits each shower's alpha_s to ALEPH's y23 at the default cutoff, and the initial
 * state's alpha_s and intrinsic k_T to ATLAS's Z p_T, all as partons. The second fits alpha_s and
 * the cutoff to that y23 and to ALEPH's thrust as hadrons, through the programs in BUILD.
 *
 * For each value of the second parameter, two runs give every bin as a straight line in alpha_s. */
#include "analysis/measurement.h"
#include "harness.h"
#include "run/densities.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct target {
    const char *name, *file;
    double low, high;
    double aim; /* the mean |simulation / data - 1| that counts as one unit */
    bool as_hadrons;
} target;

static const char thrust_file[] = "measurements/aleph_91_thrust.tsv";
static const target y23 = {"minus_ln_y23", "measurements/aleph_91_minus_ln_y23.tsv", 1.4, 5, 0.03,
                           false};
static const target thrust = {"thrust", thrust_file, 0.67, 0.98, 0.05, true};
static const target y34 = {"minus_ln_y34", "measurements/aleph_91_minus_ln_y34.tsv", 3, 6, 0,
                           false};
static const target z_pt = {"z_pt", "measurements/atlas_7tev_z_pt.tsv", 0, 200, 0.03, false};

static const char *const showers[] = {"angular", "virtuality", "dipole", "nll"};

/* What is fitted, and to what. The two parameters lie in the setup. */
typedef struct fit {
    setup setup;
    double *alpha_s, *second;
    const target *targets[2];
    size_t target_count;
    const char *build;
    uint64_t events;
} fit;

static const char *needed(const char *name) {
    const char *path = data_path(name);
    if (path == NULL)
        exit(
            !complain("%s is not in MECS_DATA; docs/validation.md says where it comes from", name));
    return path;
}

static curve data_of(const target *t) {
    curve data;
    if (!load_measurement(&data, needed(t->file)))
        exit(EXIT_FAILURE);
    return data;
}

static curve hadronised(const fit *f) {
    const mecs_model_config *m = &f->setup.model;
    buffer command = {0}, text = {0};
    char line[256];
    print(&command,
          "'%s/mecs-run' ee --energy 91.2 --shower %s --alphas %g --cutoff %g --events %llu "
          "--threads 1 --quiet --lhe-out - | '%s/bench/hadronise' thrust",
          f->build, showers[m->ordering], m->alpha_s, m->cutoff, (unsigned long long)f->events,
          f->build);
    FILE *output = popen(command.at, "r"); /* NOLINT(cert-env33-c): the user's own folder */
    while (output != NULL && fgets(line, sizeof line, output) != NULL)
        print(&text, "%s", line[0] == '#' ? "" : line);
    lines table;
    curve made = {0};
    if (output == NULL || pclose(output) != 0 ||
        !take_lines(&table, "hadronise", text.at, text.count) ||
        !read_measurement(&made, &table, NULL))
        exit(!complain("this failed: %s", command.at));
    free(table.text.at);
    free(text.at);
    free(command.at);
    return made;
}

/* In the bins of the data. */
static curve simulated(const fit *f, const target *t, const curve *data) {
    if (t->as_hadrons) {
        const curve all = hadronised(f);
        if (all.count != data->count || all.at->low != data->at->low)
            exit(!complain("Rivet's bins are not those of %s", t->file));
        return all;
    }
    book b = analyse(&f->setup, f->events);
    const curve made = observed(&b, t->name, data);
    free_book(&b);
    return made;
}

/* The deviation at this place between two runs. */
static double deviation_at(double place, const curve runs[2], const curve *data, const target *t) {
    const curve between = {allocate(data->count, sizeof(point)), data->count};
    for (size_t i = 0; i < data->count; i++)
        between.at[i].value =
            runs[0].at[i].value + (runs[1].at[i].value - runs[0].at[i].value) * place;
    const double deviation = mean_deviation(&between, data, t->low, t->high);
    free(between.at);
    return deviation;
}

/* Sets the alpha_s at which the worst target is best, prints it, and returns that one in its units.
 */
static double fit_coupling(fit *f) {
    const double start = *f->alpha_s, step = 0.002;
    curve data[2], runs[2][2];
    for (size_t t = 0; t < f->target_count; t++) {
        data[t] = data_of(f->targets[t]);
        for (int k = 0; k < 2; k++) {
            *f->alpha_s = start + (2 * k - 1) * step;
            runs[t][k] = simulated(f, f->targets[t], &data[t]);
        }
    }
    double best = HUGE_VAL, best_place = 0;
    for (int trial = -60; trial <= 100; trial++) {
        double worst = 0;
        for (size_t t = 0; t < f->target_count; t++)
            worst = fmax(worst, deviation_at(trial / 40., runs[t], &data[t], f->targets[t]) /
                                    f->targets[t]->aim);
        best_place = worst < best ? trial / 40. : best_place;
        best = fmin(best, worst);
    }
    *f->alpha_s = start + (2 * best_place - 1) * step;
    printf("  %.2f  alpha_s %.4f", *f->second, *f->alpha_s);
    for (size_t t = 0; t < f->target_count; t++) {
        printf("  %s %.1f%%", f->targets[t]->name,
               100 * deviation_at(best_place, runs[t], &data[t], f->targets[t]));
        void *const blocks[] = {data[t].at, runs[t][0].at, runs[t][1].at};
        for (size_t i = 0; i < 3; i++)
            free(blocks[i]);
    }
    printf("\n");
    return best;
}

/* Tries the second parameter at its default times each factor, and leaves the best in the setup. */
static void scan(fit *f, const double *factors, size_t count) {
    const double given = *f->second;
    double best = HUGE_VAL, found[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        *f->second = given * factors[i];
        const double deviation = fit_coupling(f);
        found[0] = deviation < best ? *f->alpha_s : found[0];
        found[1] = deviation < best ? *f->second : found[1];
        best = fmin(best, deviation);
    }
    printf("best: %.2f  alpha_s %.4f\n", *f->second = found[1], *f->alpha_s = found[0]);
}

static void fit_final_state(mecs_ordering ordering, const char *build, uint64_t events) {
    static const double factors[] = {1, 0.85, 1.15};
    fit f = {
        .setup = ee_setup(ordering), .targets = {&y23, &thrust}, .build = build, .events = events};
    f.alpha_s = &f.setup.model.alpha_s;
    f.second = &f.setup.model.cutoff;
    f.target_count = build != NULL ? 2 : 1;
    printf("%s shower, by cutoff\n", showers[ordering]);
    scan(&f, factors, build != NULL ? sizeof factors / sizeof *factors : 1);
    const curve data = data_of(&y34), run = simulated(&f, &y34, &data);
    printf("not fitted: %s %.1f%%\n", y34.name,
           100 * mean_deviation(&run, &data, y34.low, y34.high));
    free(data.at);
    free(run.at);
}

static void fit_initial_state(mecs_ordering ordering, uint64_t events) {
    static const double factors[] = {1, 0.7, 1.3};
    mecs_pdf *pdf = load_densities(needed("pdf/CT14lo"));
    if (pdf == NULL)
        exit(EXIT_FAILURE);
    fit f = {.setup = with_ordering(dy_setup(pdf), ordering),
             .targets = {&z_pt},
             .target_count = 1,
             .events = events};
    f.alpha_s = &f.setup.model.initial_alpha_s;
    f.second = &f.setup.model.intrinsic_kt;
    printf("%s shower's initial state, by intrinsic k_T\n", showers[ordering]);
    scan(&f, factors, sizeof factors / sizeof *factors);
    mecs_pdf_destroy(pdf);
}

int main(int count, char **arguments) {
    const bool hadrons = count > 2 && strcmp(arguments[1], "hadrons") == 0;
    const char *build = hadrons ? arguments[2] : NULL;
    const int first = hadrons ? 3 : 1;
    const uint64_t events = count > first ? strtoull(arguments[first], NULL, 10)
                            : hadrons     ? 200000
                                          : 1000000;
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    for (int part = 0; part < (hadrons ? SHOWERS : SHOWERS + 2); part++) {
        if (count > first + 1 && arguments[first + 1][0] != '0' + part)
            continue;
        if (part < SHOWERS)
            fit_final_state((mecs_ordering)part, build, events);
        else
            fit_initial_state(part == SHOWERS ? MECS_ANGULAR : MECS_NLL, events);
    }
    return 0;
}
