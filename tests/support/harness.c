#include "harness.h"

#include "observables/shapes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    BATCH = 128
};

void give_up(const char *call, const mecs_error *error) {
    complain("%s failed: %s", call, error->message);
    exit(EXIT_FAILURE);
}

static setup setup_of(mecs_builtin process, mecs_ordering ordering, const mecs_pdf *pdf,
                      double energy0, double energy1) {
    setup s = {.born = {.size = sizeof s.born,
                        .pdf = pdf,
                        .beam_energy = {energy0, energy1},
                        .q2_min = 100,
                        .mass_window = {66, 116},
                        .random = {.seed = 1},
                        .process = process},
               .model = {.size = sizeof s.model},
               .shower = {.size = sizeof s.shower, .random = {.seed = 1}}};
    OK(mecs_model_defaults(ordering, &s.model, &error));
    s.model.pdf = pdf;
    return s;
}

setup ee_setup(mecs_ordering ordering) {
    return setup_of(MECS_EE_TO_QUARKS, ordering, NULL, Z_MASS / 2, Z_MASS / 2);
}

setup dis_setup(const mecs_pdf *pdf) {
    return setup_of(MECS_DIS, MECS_ANGULAR, pdf, 27.5, 920);
}

setup dy_setup(const mecs_pdf *pdf) {
    return setup_of(MECS_DRELL_YAN, MECS_ANGULAR, pdf, 3500, 3500);
}

setup with_ordering(setup s, mecs_ordering ordering) {
    OK(mecs_model_defaults(ordering, &s.model, &error));
    s.model.pdf = s.born.pdf;
    return s;
}

void fix_coupling(setup *s, double alpha_s) {
    s->model.alpha_s = s->model.initial_alpha_s = alpha_s;
    s->model.loops = 0;
    s->model.cutoff = 1;
    s->model.intrinsic_kt = 0;
}

setup plain_ee_setup(mecs_ordering ordering, double alpha_s) {
    setup s = ee_setup(ordering);
    s.born.flavour = 1;
    fix_coupling(&s, alpha_s);
    return s;
}

void copy_event(mecs_event *to, const mecs_event *from) {
    size_t count = 0;
    const mecs_particle *particles = mecs_event_particles(from, &count);
    OK(mecs_event_set_particles(to, count, particles, &error));
    *mecs_event_edit(to) = *mecs_event_about(from);
}

counters simulate(const setup *s, uint64_t count, visit_fn visit, void *user) {
    mecs_generator *generator = NULL;
    mecs_model *model = NULL;
    mecs_shower *shower = NULL;
    mecs_event *hard[BATCH], *showered[BATCH];
    mecs_shower_config config = s->shower;
    if (s->fixed == NULL)
        OK(mecs_generator_create(&s->born, &generator, &error));
    OK(mecs_model_create(&s->model, &model, &error));
    if (s->adapt != NULL)
        s->adapt(model);
    config.model = model;
    OK(mecs_shower_create(&config, &shower, &error));
    for (size_t i = 0; i < BATCH; i++) {
        OK(mecs_event_create(NULL, &hard[i], &error));
        OK(mecs_event_create(NULL, &showered[i], &error));
        if (s->fixed != NULL)
            copy_event(hard[i], s->fixed);
    }
    for (uint64_t first = 0; first < count; first += BATCH) {
        const size_t n = count - first < BATCH ? (size_t)(count - first) : BATCH;
        for (size_t i = 0; i < n; i++) {
            mecs_event_edit(hard[i])->number = first + i;
            if (s->vary != NULL)
                s->vary(s->user, hard[i]);
            if (generator != NULL)
                OK(mecs_generator_event(generator, first + i, hard[i], &error));
        }
        OK(mecs_shower_run(shower, n, hard, showered, NULL, &error));
        for (size_t i = 0; i < n && visit != NULL; i++)
            visit(user, hard[i], showered[i]);
    }
    counters c;
    for (int k = 0; k <= MECS_COUNT_PROVIDER_POINTS; k++)
        c.of[k] = (double)mecs_shower_count(shower, (mecs_counter)k);
    for (size_t i = 0; i < BATCH; i++) {
        mecs_event_destroy(hard[i]);
        mecs_event_destroy(showered[i]);
    }
    mecs_shower_destroy(shower);
    mecs_model_destroy(model);
    mecs_generator_destroy(generator);
    return c;
}

typedef struct analysing {
    analysis analysis;
    buffer entries, scratch;
} analysing;

static void analyse_event(void *user, const mecs_event *hard, const mecs_event *showered) {
    analysing *a = user;
    a->entries.count = 0;
    observe(hard, showered, &a->entries, &a->scratch);
    fill_analysis(&a->analysis, &a->entries, mecs_event_weights(showered, NULL));
}

book analyse(const setup *s, uint64_t count) {
    static const collision kinds[] = {
        [MECS_EE_TO_QUARKS] = LEPTONS, [MECS_DIS] = LEPTON_HADRON, [MECS_DRELL_YAN] = HADRONS};
    analysing a = {0};
    start_analysis(&a.analysis, kinds[s->born.process], 2 * s->born.beam_energy[0],
                   (const char *[]){"Default"}, 1);
    simulate(s, count, analyse_event, &a);
    free(a.entries.at);
    free(a.scratch.at);
    return a.analysis.book;
}

curve observed(const book *b, const char *name, const curve *bins) {
    char path[100];
    (void)snprintf(path, sizeof path, "/MECS/%s", name);
    const histogram *h = find_histogram(b, path);
    return curve_of(h, norm_of(b, h), bins);
}

typedef struct measuring {
    measure_fn measure;
    histogram *histogram;
} measuring;

static void measure_event(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    const measuring *m = user;
    fill_bins(m->histogram, 1, m->measure(showered), 1, mecs_event_weights(showered, NULL));
}

curve distribution(const setup *s, uint64_t count, measure_fn measure, const double *edges,
                   size_t bins) {
    book b = {0};
    measuring m = {measure, add_histogram(&b, "", edges, bins)};
    simulate(s, count, measure_event, &m);
    const curve c = curve_of(m.histogram, (double)count, NULL);
    free_book(&b);
    return c;
}

double hardest_pt(const mecs_event *showered) {
    return mecs_event_about(showered)->hardest_pt;
}

double one_minus_thrust(const mecs_event *showered) {
    enum {
        MOST = 1000
    };
    vector p[MOST];
    size_t count = 0, n = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    for (size_t i = 0; i < count && n < MOST; i++)
        if (all[i].status == MECS_FINAL)
            p[n++] = vector_of(&all[i]);
    return n > 2 ? 1 - thrust(p, n) : 0;
}

const double *even_edges(double *edges, double low, double high, size_t bins) {
    for (size_t i = 0; i <= bins; i++)
        edges[i] = low + (high - low) * (double)i / (double)bins;
    return edges;
}

const double *log_edges(double *edges, double low, double high, size_t bins) {
    for (size_t i = 0; i <= bins; i++)
        edges[i] = low * pow(high / low, (double)i / (double)bins);
    return edges;
}

const char *data_path(const char *name) {
    static char path[4096];
    const char *folder = getenv("MECS_DATA");
    (void)snprintf(path, sizeof path, "%s/%s", folder != NULL ? folder : "../shared/data", name);
    return access(path, R_OK) == 0 ? path : NULL;
}

double chance_between(const setup *s, double count, measure_fn measure, double low, double high) {
    const curve c = distribution(s, (uint64_t)count, measure, (double[]){low, high}, 1);
    const double chance = c.at->value * (high - low);
    free(c.at);
    return chance;
}

int read_memory(void *user, char *bytes, size_t capacity, size_t *count) {
    memory *m = user;
    *count = m->left < capacity ? m->left : capacity;
    *count = m->step > 0 && m->step < *count ? m->step : *count;
    memcpy(bytes, m->at, *count);
    m->at += *count;
    m->left -= *count;
    return 0;
}

int write_buffer(void *user, const char *bytes, size_t count) {
    append(user, bytes, count);
    return 0;
}
