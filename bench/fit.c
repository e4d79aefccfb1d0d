/* Fits the defaults: each shower's alpha_s and cutoff to ALEPH's y23, and the initial state's
 * alpha_s and intrinsic k_T to ATLAS's Z p_T. For each value of the second parameter, two runs give
 * every bin as a straight line in alpha_s, and the mean |simulation / data - 1| is minimised. */
#include "analysis/measurement.h"
#include "harness.h"
#include "run/densities.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct target {
    const char *name, *file;
    double low, high;
} target;

static const target y23 = {"minus_ln_y23", "measurements/aleph_91_minus_ln_y23.tsv", 1.4, 5};
/* The cutoff acts at small y23, so it is chosen down to a k_T of 2.8 GeV. alpha_s is then fitted
 * again where hadronisation is small. */
static const target y23_fitted = {"minus_ln_y23", "measurements/aleph_91_minus_ln_y23.tsv", 1.4, 7};
static const target thrust = {"thrust", "measurements/aleph_91_thrust.tsv", 0.67, 0.9};
static const target y34 = {"minus_ln_y34", "measurements/aleph_91_minus_ln_y34.tsv", 3, 6};
static const target z_pt = {"z_pt", "measurements/atlas_7tev_z_pt.tsv", 0, 200};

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

static void print_deviation(const book *b, const target *t) {
    const curve data = data_of(t), run = observed(b, t->name, &data);
    printf("  %s %.1f%%", t->name, 100 * mean_deviation(&run, &data, t->low, t->high));
    free(data.at);
    free(run.at);
}

/* Sets the best *alpha_s, which lies in the setup, and returns its deviation. */
static double fit_coupling(setup *s, double *alpha_s, const target *t, uint64_t events) {
    const double start = *alpha_s, step = 0.004;
    const curve data = data_of(t);
    curve runs[2];
    for (int k = 0; k < 2; k++) {
        *alpha_s = start + (2 * k - 1) * step;
        book b = analyse(s, events);
        runs[k] = observed(&b, t->name, &data);
        free_book(&b);
    }
    const curve between = {allocate(data.count, sizeof(point)), data.count};
    double best = HUGE_VAL;
    for (int trial = -40; trial <= 40; trial++) {
        const double shift = 0.0002 * trial;
        for (size_t i = 0; i < data.count; i++)
            between.at[i].value =
                runs[0].at[i].value +
                (runs[1].at[i].value - runs[0].at[i].value) * (shift + step) / (2 * step);
        const double deviation = mean_deviation(&between, &data, t->low, t->high);
        *alpha_s = deviation < best ? start + shift : *alpha_s;
        best = fmin(best, deviation);
    }
    void *const blocks[] = {data.at, runs[0].at, runs[1].at, between.at};
    for (size_t i = 0; i < 4; i++)
        free(blocks[i]);
    return best;
}

/* Leaves the best point of a scan in the setup. */
static void scan(setup *s, double *alpha_s, double *second, const char *name, const double *values,
                 const target *t, uint64_t events) {
    double best = HUGE_VAL, found[2] = {0, 0};
    for (const double *value = values; *value > 0; value++) {
        *second = *value;
        const double deviation = fit_coupling(s, alpha_s, t, events);
        printf("  %s %.2f  alpha_s %.4f  deviation %.2f%%\n", name, *second, *alpha_s,
               100 * deviation);
        found[0] = deviation < best ? *alpha_s : found[0];
        found[1] = deviation < best ? *second : found[1];
        best = fmin(best, deviation);
    }
    *alpha_s = found[0];
    *second = found[1];
}

static void fit_final_state(mecs_ordering ordering, uint64_t events) {
    static const char *const names[] = {"angular", "virtuality", "dipole"};
    /* Below 0.8 GeV, an ordinary alpha_s would put the Landau pole at the cutoff. */
    static const double cutoffs[] = {1.5, 1.2, 1, 0.8, 0};
    setup s = ee_setup(ordering);
    printf("%s shower\n", names[ordering]);
    scan(&s, &s.model.alpha_s, &s.model.cutoff, "cutoff", cutoffs, &y23_fitted, events);
    fit_coupling(&s, &s.model.alpha_s, &y23, 4 * events);
    printf("best: cutoff %.2f  alpha_s %.4f", s.model.cutoff, s.model.alpha_s);
    book b = analyse(&s, 4 * events);
    print_deviation(&b, &y23);
    print_deviation(&b, &thrust);
    print_deviation(&b, &y34);
    printf("\n");
    free_book(&b);
}

static void fit_initial_state(uint64_t events) {
    static const double widths[] = {0.4, 0.8, 1.2, 1.6, 2, 0};
    mecs_pdf *pdf = load_densities(needed("pdf/CT14lo"));
    if (pdf == NULL)
        exit(EXIT_FAILURE);
    setup s = dy_setup(pdf);
    printf("initial state\n");
    scan(&s, &s.model.initial_alpha_s, &s.model.intrinsic_kt, "intrinsic k_T", widths, &z_pt,
         events);
    printf("best: intrinsic k_T %.2f  alpha_s %.4f", s.model.intrinsic_kt, s.model.initial_alpha_s);
    book b = analyse(&s, 4 * events);
    print_deviation(&b, &z_pt);
    printf("\n");
    free_book(&b);
    mecs_pdf_destroy(pdf);
}

/* usage: fit [EVENTS [PART]], with the parts 0 to 2 for the showers and 3 for the initial state. */
int main(int count, char **arguments) {
    const uint64_t events = count > 1 ? strtoull(arguments[1], NULL, 10) : 500000;
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    for (int part = 0; part < 4; part++) {
        if (count > 2 && arguments[2][0] != '0' + part)
            continue;
        if (part < 3)
            fit_final_state((mecs_ordering)part, events);
        else
            fit_initial_state(events);
    }
    return 0;
}
