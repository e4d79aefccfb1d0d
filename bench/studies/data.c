/* The figures with the default settings, beside measurements. */
#include "figure.h"
#include "run/densities.h"

#include <stdio.h>

enum {
    SHOWERED = 1000000
};

static void add_run(plot *p, const char *label, const setup *s, const char *name,
                    const curve *bins) {
    book b = analyse(s, SHOWERED);
    add_series(p, label, observed(&b, name, bins), STEPS);
    free_book(&b);
}

static void thrust_corrections(void) {
    static const char *const labels[] = {"both corrections", "hard only", "neither"};
    plot p = {
        "Thrust in the angular shower", "T", "1/σ dσ/dT", "partons / data", false, true, 0, {{0}}};
    const curve *bins = add_data(&p, "ALEPH", "measurements/aleph_91_thrust.tsv");
    for (int mode = 0; mode < 3 && bins != NULL; mode++) {
        setup s = ee_setup(MECS_ANGULAR);
        s.model.soft = mode == 0 ? MECS_SOFT_HARDEST : MECS_SOFT_NONE;
        s.model.hard = mode < 2 ? MECS_HARD_EXCLUSIVE : MECS_HARD_NONE;
        add_run(&p, labels[mode], &s, "thrust", bins);
        printf("P(1 - T > 0.2) with %s: %.4f\n", labels[mode],
               chance_between(&s, SHOWERED, one_minus_thrust, 0.2, 1));
    }
    if (bins != NULL)
        save_figure(&p, "thrust-corrections");
}

static void jet_rates(void) {
    plot p = {"Durham y23 at 91.2 GeV",
              "−ln y23",
              "1/σ dσ/d ln y",
              "partons / data",
              false,
              true,
              0,
              {{0}}};
    const curve *bins = add_data(&p, "ALEPH", "measurements/aleph_91_minus_ln_y23.tsv");
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL && bins != NULL; ordering++) {
        const setup s = ee_setup(ordering);
        add_run(&p, shower_names[ordering], &s, "minus_ln_y23", bins);
    }
    if (bins != NULL)
        save_figure(&p, "aleph-y23");
}

static void atlas(const mecs_pdf *pdf) {
    plot p = {"The Z's pT at 7 TeV", "pT / GeV", "1/σ dσ/dpT", "mecs / data", true, true, 0, {{0}}};
    const curve *bins = add_data(&p, "ATLAS", "measurements/atlas_7tev_z_pt.tsv");
    const setup s = dy_setup(pdf);
    if (bins == NULL)
        return;
    add_run(&p, "mecs, CT14lo", &s, "z_pt", bins);
    save_figure(&p, "atlas-z-pt");
}

static void energy_flow(const mecs_pdf *pdf, bool low_x) {
    plot p = {low_x ? "Energy flow at x < 0.001" : "Energy flow at x > 0.001",
              "η*",
              "1/N dET/dη* / GeV",
              NULL,
              false,
              false,
              0,
              {{0}}};
    const curve *bins = add_data(&p, "H1, hadrons",
                                 low_x ? "measurements/h1_et_flow_low_x.tsv"
                                       : "measurements/h1_et_flow_high_x.tsv");
    for (int plain = 0; plain < 2 && bins != NULL; plain++) {
        setup s = dis_setup(pdf);
        s.born.beam_energy[0] = 26.7;
        s.born.beam_energy[1] = 820;
        s.born.q2_min = 5;
        s.model.soft = plain ? MECS_SOFT_NONE : MECS_SOFT_HARDEST;
        s.model.hard = plain ? MECS_HARD_NONE : MECS_HARD_EXCLUSIVE;
        add_run(&p, plain ? "partons, no correction" : "partons, both corrections", &s,
                low_x ? "et_flow_low_x" : "et_flow_high_x", bins);
    }
    if (bins != NULL)
        save_figure(&p, low_x ? "h1-low-x" : "h1-high-x");
}

void study_data(void) {
    thrust_corrections();
    jet_rates();
    mecs_pdf *pdf =
        data_path("pdf/CT14lo") != NULL ? load_densities(data_path("pdf/CT14lo")) : NULL;
    if (pdf == NULL) {
        complain(
            "pdf/CT14lo is not in MECS_DATA, so the figures that need it are left as they are");
        return;
    }
    atlas(pdf);
    energy_flow(pdf, true);
    energy_flow(pdf, false);
    mecs_pdf_destroy(pdf);
}
