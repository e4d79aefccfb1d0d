/* The figures with incoming partons at fixed Born points, and the bias of retries. */
#include "figure.h"
#include "run/densities.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    BINS = 20
};
static double edges[BINS + 1];

static double boson_pt(const mecs_event *showered) {
    return pt_of(vector_of(mecs_event_particles(showered, NULL) + 2));
}

static double drell_yan_above(const void *user, double pt) {
    hadron_point at = *(const hadron_point *)user;
    at.least_pt = pt;
    return A_S * annihilation_rate(&at);
}

static void z_pt(const mecs_pdf *pdf) {
    static const char *const labels[] = {"both corrections", "hard only", "soft only", "neither"};
    const hadron_point at = {static_densities,
                             {2, -2},
                             {0.04, Z_MASS * Z_MASS / (0.04 * 7000 * 7000)},
                             Z_MASS * Z_MASS,
                             0,
                             0,
                             0,
                             false};
    mecs_event *born = annihilation_event(2, -2, 23, Z_MASS, 7000, 0.04);
    plot p = {"The Z's pT, from u ubar at 7 TeV",
              "pT / GeV",
              "1/σ dσ/dpT",
              "ratio",
              true,
              true,
              0,
              {{0}}};
    add_series(&p, "first order",
               differences(drell_yan_above, &at, log_edges(edges, 3, 300, BINS), BINS), MARKERS);
    for (int mode = 0; mode < 4; mode++) {
        setup s = dy_setup(pdf);
        fix_coupling(&s, ALPHA_S);
        s.fixed = born;
        s.model.soft = mode % 2 == 0 ? MECS_SOFT_HARDEST : MECS_SOFT_NONE;
        s.model.hard = mode < 2 ? MECS_HARD_EXCLUSIVE : MECS_HARD_NONE;
        add_series(&p, labels[mode], distribution(&s, 1000000, boson_pt, edges, BINS), STEPS);
    }
    save_figure(&p, "z-pt-corrections");
    mecs_event_destroy(born);
}

static void dis_dead_zone(const mecs_pdf *pdf) {
    enum {
        POINTS = 8,
        EVENTS_A_POINT = 50000
    };
    static const char *const labels[] = {"Q² = 10 GeV²", "Q² = 100 GeV²", "Q² = 1000 GeV²",
                                         "Q² = 10000 GeV²"};
    plot p = {"DIS events whose hardest emission is in the dead zone",
              "x",
              "share of events",
              NULL,
              true,
              false,
              0,
              {{0}}};
    for (int k = 0; k < 4; k++) {
        const curve c = empty_curve(log_edges(edges, 1e-4, 0.7, POINTS), POINTS);
        for (point *q = c.at; q < c.at + POINTS; q++) {
            mecs_event *born =
                dis_event(-11, 2, false, sqrt(q->low * q->high), pow(10, k + 1), 0.4);
            setup s = dis_setup(pdf);
            s.fixed = born;
            q->value =
                simulate(&s, EVENTS_A_POINT, NULL, NULL).of[MECS_COUNT_HARD_TAKEN] / EVENTS_A_POINT;
            q->error = sqrt(q->value / EVENTS_A_POINT);
            mecs_event_destroy(born);
        }
        add_series(&p, labels[k], c, LINE);
    }
    save_figure(&p, "dis-dead-zone");
}

/* The least mass of a pair of partons at the hardest emission, for Q^2 = 400 GeV^2. */
static double least_pair_mass(const mecs_event *showered) {
    size_t count = 0;
    const mecs_branching *all = mecs_event_history(showered, &count);
    for (const mecs_branching *b = all; b < all + count; b++)
        if (b->pt == hardest_pt(showered) && b->y[0] > 0)
            return sqrt(400 * fmin(fmin(b->y[0], b->y[1]), 1 - b->y[0]) / (1 - b->y[1]));
    return 0;
}

static void dis_border(const mecs_pdf *pdf) {
    enum {
        SHOWERED = 100000
    };
    mecs_event *born = dis_event(-11, 2, false, 0.01, 400, 0.395);
    plot p = {"A DIS mass border at 5 GeV",
              "least pair mass at the hardest emission / GeV",
              "probability / GeV",
              "ratio",
              true,
              true,
              0,
              {{0}}};
    log_edges(edges, 2, 20, BINS);
    for (int mode = 0; mode < 3; mode++) {
        setup s = dis_setup(pdf);
        fix_coupling(&s, ALPHA_S);
        s.fixed = born;
        s.shower.history = 1;
        s.model.hard = mode == 2 ? MECS_HARD_INCLUSIVE : MECS_HARD_EXCLUSIVE;
        s.model.border = mode == 0 ? MECS_BORDER_DEAD_ZONE : MECS_BORDER_MASS;
        s.model.border_value = edges[8];
        add_series(
            &p,
            (const char *[]){"no border but the dead zone", "with the form factor",
                             "without it"}[mode],
            distribution(&s, mode == 2 ? SHOWERED : 5 * SHOWERED, least_pair_mass, edges, BINS),
            mode == 0 ? MARKERS : STEPS);
        if (mode == 2)
            printf("the DIS border's region holds %.2f of the events\n",
                   simulate(&s, SHOWERED / 10, NULL, NULL).of[MECS_COUNT_HARD_DRAWN] * 10 /
                       SHOWERED);
    }
    save_figure(&p, "dis-border");
    mecs_event_destroy(born);
}

/* The hardest Born-line emission of every attempt at each event of a batch, and sums over events.
 */
typedef struct attempts {
    double hardest[1024], ever, kept;
} attempts;

static int watch_attempts(void *user, size_t count, const mecs_branching *b, int32_t *veto) {
    (void)veto;
    attempts *a = user;
    for (size_t i = 0; i < count; i++)
        if (b[i].line > 0)
            a->hardest[b[i].event % 1024] = fmax(a->hardest[b[i].event % 1024], b[i].pt);
    return 0;
}

static void compare_attempts(void *user, const mecs_event *hard, const mecs_event *showered) {
    attempts *a = user;
    double *ever = &a->hardest[mecs_event_about(hard)->number % 1024];
    a->ever += *ever;
    a->kept += hardest_pt(showered);
    *ever = 0;
}

/* Without retries the first attempt would stand, which is no harder than the hardest of them. */
static void retry_bias(const mecs_pdf *pdf) {
    enum {
        SHOWERED = 500000
    };
    const setup setups[] = {ee_setup(MECS_ANGULAR), ee_setup(MECS_VIRTUALITY), dis_setup(pdf),
                            dy_setup(pdf)};
    for (size_t i = 0; i < 4; i++) {
        setup s = setups[i];
        attempts a = {{0}, 0, 0};
        s.shower.veto = watch_attempts;
        s.shower.user = &a;
        const counters c = simulate(&s, SHOWERED, compare_attempts, &a);
        printf("%s: %.4f%% retries lower the mean hardest pT by at most %.3f%%\n",
               (const char *[]){"angular", "virtuality", "DIS", "Drell-Yan"}[i],
               100 * c.of[MECS_COUNT_RETRIES] / SHOWERED, 100 * (1 - a.kept / a.ever));
    }
}

void study_hadrons(void) {
    mecs_pdf *fixed = static_proton(), *evolving = load_densities(NULL);
    z_pt(fixed);
    dis_dead_zone(evolving);
    dis_border(fixed);
    retry_bias(evolving);
    mecs_pdf_destroy(fixed);
    mecs_pdf_destroy(evolving);
}
