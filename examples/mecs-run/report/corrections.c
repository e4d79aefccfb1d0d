#include "report/corrections.h"

#include "analysis/analysis.h"
#include "report/plot.h"

#include <stdlib.h>

enum {
    STEPS_IN_Y = 600,
    EVENTS_IN_PLANE = 6000,
    STEPS_IN_X = 200
};

static const double pi = 3.14159265358979323846;

/* The quarks have x_0 = 1 - y1 and x_1 = 1 - y0. */
static void set_three_partons(mecs_event *event, double y0, double y1) {
    const double first = 1 - y1, second = 1 - y0, c = 1 - 2 * (1 - y0 - y1) / (first * second),
                 s = sqrt(fmax(1 - c * c, 0));
    const mecs_particle all[] = {
        {.p = {0, 0, first, first}, .status = MECS_FINAL, .colour = {1, 0}},
        {.p = {second * s, 0, second * c, second}, .status = MECS_FINAL, .colour = {0, 2}},
        {.p = {-second * s, 0, -first - second * c, y0 + y1},
         .status = MECS_FINAL,
         .colour = {2, 1}}};
    (void)mecs_event_set_particles(event, 3, all, NULL);
}

/* A lattice in the root of each y, whose rows are staggered by the golden ratio. */
book first_order_book(const mecs_model_config *model, double energy) {
    const mecs_coupling_config config = {.size = sizeof config,
                                         .alpha = model->alpha_s,
                                         .loops = model->loops,
                                         .cmw = model->cmw,
                                         .ceiling = model->alpha_s_ceiling};
    mecs_coupling *coupling = NULL;
    mecs_event *event = NULL;
    buffer entries = {0}, scratch = {0};
    analysis a;
    start_analysis(&a, LEPTONS, energy, (const char *[]){""}, 1);
    const bool good = mecs_coupling_create(&config, &coupling, NULL) == MECS_OK &&
                      mecs_event_create(NULL, &event, NULL) == MECS_OK;
    for (int n = 0; n < STEPS_IN_Y * STEPS_IN_Y && good; n++) {
        const double along = (n + 0.5) / (STEPS_IN_Y * STEPS_IN_Y),
                     across = fmod(n * 0.6180339887 + 0.5, 1), y0 = along * along,
                     y1 = across * across, pt2 = energy * energy * y0 * y1;
        double weight = 0;
        if (y0 + y1 >= 1 || pt2 < pow(model->cutoff, 2) ||
            mecs_coupling_value(coupling, 1, &pt2, &weight, NULL) != MECS_OK)
            continue;
        weight *= 4. / 3 / (2 * pi) * (pow(1 - y0, 2) + pow(1 - y1, 2)) * 4 /
                  (along * across * STEPS_IN_Y * STEPS_IN_Y);
        entries.count = 0;
        set_three_partons(event, y0, y1);
        observe(NULL, event, &entries, &scratch);
        fill_analysis(&a, &entries, &weight);
    }
    for (size_t k = a.first[LN_Y34]; k < a.book.count; k++) /* these say nothing at first order */
        for (size_t i = 0; i < a.book.at[k].count + 2; i++)
            a.book.at[k].bins[i] = (bin){{0}};
    free(entries.at);
    free(scratch.at);
    mecs_event_destroy(event);
    mecs_coupling_destroy(coupling);
    return a.book;
}

/* A line of the angular shower reaches kappa = y_own / (z (1 - z)) < 1, where
 * 1 - z = y_other / (1 - y_own). This is the largest |x_0 - x_1| that neither reaches. */
static double edge_of_dead_zone(double gluon) {
    double inside = 0, outside = gluon;
    for (int step = 0; step < 30; step++) {
        const double apart = (inside + outside) / 2, own = (gluon - apart) / 2,
                     z_bar = (gluon - own) / (1 - own);
        *(own > z_bar * (1 - z_bar) ? &inside : &outside) = apart;
    }
    return inside;
}

/* Adds an event's hardest corrected emission to the shower's points or to the hard correction's. */
static void add_hardest(const mecs_event *event, buffer points[2]) {
    size_t count = 0;
    const mecs_branching *all = mecs_event_history(event, &count), *hardest = NULL;
    for (size_t i = 0; i < count; i++)
        if (all[i].y[0] > 0 && (hardest == NULL || all[i].pt > hardest->pt))
            hardest = &all[i];
    if (hardest == NULL)
        return;
    const double gluon = hardest->y[0] + hardest->y[1];
    append(&points[hardest->kind == MECS_HARD],
           &(point){gluon, gluon, fabs(hardest->y[0] - hardest->y[1]), 0}, sizeof(point));
}

void print_plane(buffer *out, const mecs_model *model, const mecs_generator *generator,
                 bool has_dead_zone) {
    const mecs_shower_config config = {.size = sizeof config, .model = model, .history = 1};
    mecs_shower *shower = NULL;
    mecs_event *hard = NULL, *showered = NULL;
    buffer points[2] = {{0}, {0}};
    bool good = mecs_shower_create(&config, &shower, NULL) == MECS_OK &&
                mecs_event_create(NULL, &hard, NULL) == MECS_OK &&
                mecs_event_create(NULL, &showered, NULL) == MECS_OK;
    for (uint64_t n = 0; n < EVENTS_IN_PLANE && good; n++)
        if ((good = mecs_generator_event(generator, n, hard, NULL) == MECS_OK &&
                    mecs_shower_run(shower, 1, &hard, &showered, NULL, NULL) == MECS_OK))
            add_hardest(showered, points);
    plot p = {.title = "The hardest emission of each event",
              .x_label = "energy of the gluon, 2E / Q",
              .y_label = "difference of the quarks' 2E / Q"};
    if (points[0].count > 0)
        p.series[p.count++] =
            (series){"from the shower",
                     {(point *)(void *)points[0].at, points[0].count / sizeof(point)},
                     DOTS};
    if (points[1].count > 0)
        p.series[p.count++] =
            (series){"from the hard correction",
                     {(point *)(void *)points[1].at, points[1].count / sizeof(point)},
                     DOTS};
    if (has_dead_zone && p.count > 0) {
        const curve edge = {allocate(STEPS_IN_X, sizeof(point)), STEPS_IN_X};
        for (int i = 0; i < STEPS_IN_X; i++)
            edge.at[i] = (point){(double)i / STEPS_IN_X, (i + 1.) / STEPS_IN_X,
                                 edge_of_dead_zone((i + 0.5) / STEPS_IN_X), 0};
        p.series[p.count++] = (series){"dead zone of the shower", edge, AREA};
    }
    if (p.count > 0) {
        print(out, "<figure>");
        print_plot(out, &p);
        print(out,
              "<figcaption>%d events. Soft gluons lie at the left, and collinear ones along the "
              "diagonal. "
              "The soft correction has thinned the shower's to the matrix "
              "element.</figcaption></figure>\n",
              EVENTS_IN_PLANE);
    }
    free_plot(&p);
    mecs_event_destroy(showered);
    mecs_event_destroy(hard);
    mecs_shower_destroy(shower);
}
