/* The figures for e+ e- -> q qbar at a fixed coupling. */
#include "figure.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    BINS = 24
};
static double edges[101];

static setup quark_lines(mecs_ordering ordering, mecs_soft_mode soft, mecs_hard_mode hard,
                         double border) {
    setup s = plain_ee_setup(ordering, ALPHA_S);
    s.model.splittings = MECS_QUARK_SPLITTINGS;
    s.model.soft = soft;
    s.model.hard = hard;
    s.model.border = border > 0 ? MECS_BORDER_PT : MECS_BORDER_DEAD_ZONE;
    s.model.border_value = border;
    return s;
}

static double all_above(const void *ordering, double pt) {
    return A_S * ee_rate_above(*(const mecs_ordering *)ordering, pt / Z_MASS);
}

static double first_above(const void *ordering, double pt) {
    return 1 - exp(-all_above(ordering, pt));
}

static void add_hardest(plot *p, const char *label, setup s, uint64_t events) {
    add_series(p, label, distribution(&s, events, hardest_pt, edges, BINS), STEPS);
}

static plot hardest_plot(const char *title, mecs_ordering ordering, double low) {
    plot p = {
        title, "pT of the hardest emission / GeV", "probability / GeV", "ratio", true, true, 0,
        {{0}}};
    add_series(&p, "ME × Δ, by quadrature",
               differences(first_above, &ordering, log_edges(edges, low, 25, BINS), BINS), MARKERS);
    return p;
}

static void first_emissions(void) {
    const mecs_ordering ordering = MECS_DIPOLE;
    plot p = hardest_plot("First emissions, and all emissions", ordering, 0.1);
    setup s = quark_lines(ordering, MECS_SOFT_NONE, MECS_HARD_NONE, 0);
    s.model.cutoff = 0.1;
    p.ratio_label = NULL;
    p.x_label = "pT / GeV";
    add_hardest(&p, "first emission of the dipole cascade", s, 500000);
    add_series(&p, "ME: all emissions", differences(all_above, &ordering, edges, BINS), STEPS);
    printf("above 0.1 GeV: %.2f emissions, and %.3f first emissions\n", all_above(&ordering, 0.1),
           first_above(&ordering, 0.1));
    save_figure(&p, "first-emissions");
}

static void dead_zones(void) {
    enum {
        STEPS_IN_X = 100,
        SCAN = 4000
    };
    plot p = {"Dead zones in e+e- → q qbar g",
              "x of the gluon",
              "|x0 − x1|",
              NULL,
              false,
              false,
              0,
              {{0}}};
    for (int zone = 0; zone < 3; zone++) {
        const curve c = empty_curve(even_edges(edges, 0, 1, STEPS_IN_X), STEPS_IN_X);
        for (point *q = c.at; q < c.at + STEPS_IN_X; q++)
            for (int i = 0; i < SCAN; i++) {
                const double gluon = (q->low + q->high) / 2, apart = gluon * i / SCAN,
                             y0 = (gluon - apart) / 2, y1 = gluon - y0;
                double inside = zone == 0 ? ee_kappa(y0, y1) > 1 : 1;
                if (zone == 1)
                    marchesini_webber_region(NULL, &(mecs_points){.count = 1, .y = {&y0, &y1}},
                                             &inside);
                q->value = inside != 0 ? apart : q->value;
            }
        add_series(&p,
                   (const char *[]){"our angular shower", "Marchesini and Webber's",
                                    "edge of phase space"}[zone],
                   c, zone < 2 ? AREA : LINE);
    }
    save_figure(&p, "dead-zones");
}

static void borders(void) {
    plot p = hardest_plot("The border, in the angular shower", MECS_ANGULAR, 1);
    add_hardest(&p, "exclusive, border at 5 GeV",
                quark_lines(MECS_ANGULAR, MECS_SOFT_HARDEST, MECS_HARD_EXCLUSIVE, 5), 500000);
    add_hardest(&p, "exclusive, dead zone alone",
                quark_lines(MECS_ANGULAR, MECS_SOFT_HARDEST, MECS_HARD_EXCLUSIVE, 0), 500000);
    add_hardest(&p, "inclusive, border at 5 GeV",
                quark_lines(MECS_ANGULAR, MECS_SOFT_HARDEST, MECS_HARD_INCLUSIVE, 5), 100000);
    save_figure(&p, "borders");
}

static void thrust_by_border(void) {
    const char *const labels[] = {"dead zone alone", "border at 4 GeV", "at 8 GeV", "at 20 GeV"};
    const double values[] = {0, 4, 8, 20};
    plot p = {"Thrust of the default shower", "1 − T", "1/σ dσ/dT", "ratio", false, true, 0, {{0}}};
    for (int i = 0; i < 4; i++) {
        setup s = ee_setup(MECS_ANGULAR);
        s.model.border = i > 0 ? MECS_BORDER_PT : MECS_BORDER_DEAD_ZONE;
        s.model.border_value = values[i];
        add_series(&p, labels[i],
                   distribution(&s, 1000000, one_minus_thrust, even_edges(edges, 0, 0.35, 14), 14),
                   i == 0 ? MARKERS : STEPS);
    }
    save_figure(&p, "border-thrust");
}

static void soft_and_hard(void) {
    plot p = hardest_plot("Both corrections, in the virtuality shower", MECS_VIRTUALITY, 2);
    add_hardest(&p, "no correction",
                quark_lines(MECS_VIRTUALITY, MECS_SOFT_NONE, MECS_HARD_NONE, 0), 1000000);
    add_hardest(&p, "soft correction",
                quark_lines(MECS_VIRTUALITY, MECS_SOFT_HARDEST, MECS_HARD_NONE, 0), 1000000);
    add_hardest(&p, "hard correction, over the whole plane",
                quark_lines(MECS_VIRTUALITY, MECS_SOFT_NONE, MECS_HARD_EXCLUSIVE, 1), 1000000);
    save_figure(&p, "soft-and-hard");
}

static double hard_rate(mecs_ordering ordering, mecs_soft_mode soft, double cutoff, double events) {
    setup s = quark_lines(ordering, soft, MECS_HARD_NONE, 0);
    s.model.cutoff = cutoff;
    return chance_between(&s, events, hardest_pt, 10, 100);
}

static void cutoff_drift(mecs_ordering ordering) {
    enum {
        CUTOFFS = 4
    };
    const double events = 4e6, right = hard_rate(ordering, MECS_SOFT_HARDEST, 1, events),
                 correction = hard_rate(ordering, MECS_SOFT_NONE, 1, events) - right;
    plot p = {ordering == MECS_ANGULAR ? "Drift with the cutoff: angular order"
                                       : "Drift with the cutoff: virtuality order",
              "cutoff / GeV",
              "share of the correction that is lost",
              NULL,
              true,
              false,
              0,
              {{0}}};
    for (int kind = 0; kind < 3; kind++) {
        const curve c = empty_curve(log_edges(edges, 1e-7, 10, CUTOFFS), CUTOFFS);
        for (point *q = c.at; q < c.at + CUTOFFS; q++) {
            const double cutoff = fmax(10 * q->low, 1e-6);
            q->value = kind == 2
                           ? expected_drift(ordering, ALPHA_S, 10 / Z_MASS, cutoff / Z_MASS)
                           : (hard_rate(ordering, (mecs_soft_mode)kind, cutoff, events) - right) /
                                 correction;
            q->error = kind == 2 ? 0 : sqrt(2 * right / events) / correction;
        }
        printf("%s, %s: the drift at 1e-6 GeV is %.3f +- %.3f of %.4f\n", shower_names[ordering],
               (const char *[]){"hardest", "first", "formula"}[kind], c.at->value, c.at->error,
               correction);
        add_series(&p, (const char *[]){"hardest", "first", "ME Δ + PS (1 − Δ)"}[kind], c,
                   kind == 2 ? MARKERS : LINE);
    }
    save_figure(&p, ordering == MECS_ANGULAR ? "drift-angular" : "drift-virtuality");
}

static double thrust_density(const void *least, double y0, double y1) {
    return fmin(fmin(y0, y1), 1 - y0 - y1) > *(const double *)least ? ee_matrix_element(y0, y1) : 0;
}

static double thrust_above(const void *alpha_s, double tau) {
    return *(const double *)alpha_s / (2 * PI) * square_integral(thrust_density, &tau);
}

static void first_order_thrust(void) {
    const double weak = 0.003;
    plot p = {"Thrust at αs = 0.003", "1 − T", "1/σ dσ/dT", "ratio", false, true, 0, {{0}}};
    add_series(&p, "first order",
               differences(thrust_above, &weak, even_edges(edges, 0.02, 0.32, 15), 15), MARKERS);
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        const setup s = plain_ee_setup(ordering, weak);
        add_series(&p, shower_names[ordering],
                   distribution(&s, 10000000, one_minus_thrust, edges, 15), STEPS);
    }
    save_figure(&p, "first-order-thrust");
}

void study_method(void) {
    first_emissions();
    dead_zones();
    borders();
    thrust_by_border();
    soft_and_hard();
    cutoff_drift(MECS_ANGULAR);
    cutoff_drift(MECS_VIRTUALITY);
    first_order_thrust();
}
