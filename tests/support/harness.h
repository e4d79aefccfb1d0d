/* Runs the library for the tests and the studies. Any failure ends the program with its message. */
#ifndef TESTS_SUPPORT_HARNESS_H
#define TESTS_SUPPORT_HARNESS_H

#include "analysis/analysis.h"

#include <mecs/mecs.h>

#define PI 3.14159265358979323846
#define Z_MASS 91.1876

enum {
    SHOWERS = MECS_NLL + 1
};

/* Checks a call whose last argument is `&error`. */
#define OK(call)                                                                                   \
    do {                                                                                           \
        mecs_error error;                                                                          \
        if ((call) != MECS_OK)                                                                     \
            give_up(#call, &error);                                                                \
    } while (0)

_Noreturn void give_up(const char *call, const mecs_error *error);

/* All that a run needs. Its Born events are copies of `fixed`, or else come from `born`. */
typedef struct setup {
    mecs_generator_config born;
    const mecs_event *fixed;
    void (*vary)(const void *user, mecs_event *hard); /* changes each copy, unless it is NULL */
    const void *user;
    void (*adapt)(mecs_model *model); /* changes the model once it is made, unless it is NULL */
    mecs_model_config model;
    mecs_shower_config shower;
} setup;

/* The defaults of mecs-run. */
setup ee_setup(mecs_ordering ordering);
setup dis_setup(const mecs_pdf *pdf);
setup dy_setup(const mecs_pdf *pdf);

/* The same beams and densities, with the defaults of another shower. */
setup with_ordering(setup s, mecs_ordering ordering);

/* Massless quarks, and a fixed coupling. */
setup plain_ee_setup(mecs_ordering ordering, double alpha_s);
void fix_coupling(setup *s, double alpha_s);

typedef void (*visit_fn)(void *user, const mecs_event *hard, const mecs_event *showered);

typedef struct counters {
    double of[MECS_COUNT_PROVIDER_POINTS + 1];
} counters;

/* Showers events 0 to count - 1, and shows each to `visit` unless that is NULL. */
counters simulate(const setup *s, uint64_t count, visit_fn visit, void *user);

/* The histograms of mecs-run. The caller frees the book. */
book analyse(const setup *s, uint64_t count);

/* An observable of such a book, normalised, in its own bins or in those of `bins`. */
curve observed(const book *b, const char *name, const curve *bins);

/* A histogram of one number of each event, per event and per unit. The caller frees `at`. */
typedef double (*measure_fn)(const mecs_event *showered);
curve distribution(const setup *s, uint64_t count, measure_fn measure, const double *edges,
                   size_t bins);

/* The share of events whose number lies between two values. */
double chance_between(const setup *s, double count, measure_fn measure, double low, double high);

double hardest_pt(const mecs_event *showered);
double one_minus_thrust(const mecs_event *showered);

/* Fills bins + 1 edges, evenly or in equal ratios. */
const double *even_edges(double *edges, double low, double high, size_t bins);
const double *log_edges(double *edges, double low, double high, size_t bins);

void copy_event(mecs_event *to, const mecs_event *from);

/* The Les Houches benchmark input at every scale, as x f with the index code + 6. */
void static_densities(double x, double *xf);
mecs_pdf *static_proton(void);

/* An allocator that overwrites what it frees, and counts the bytes that are in use. */
mecs_allocator spoiling_allocator(size_t *bytes);

/* Bytes in memory as a source, given `step` at a time. */
typedef struct memory {
    const char *at;
    size_t left, step;
} memory;

int read_memory(void *user, char *bytes, size_t capacity, size_t *count);
int write_buffer(void *user, const char *bytes, size_t count);

/* The path of a public data file, in MECS_DATA or ../shared/data; NULL if it is not there. It lasts
 * until the next call. */
const char *data_path(const char *name);

/* What is wrong with a showered event's momenta, colour, flavour or history; NULL if nothing. */
const char *flaw_of(const mecs_event *hard, const mecs_event *showered, mecs_ordering ordering);

/* Born events at a fixed point. The caller destroys them. */
mecs_event *event_of(const mecs_particle *particles, size_t count, int32_t beam0, int32_t beam1,
                     double energy0, double energy1);
mecs_event *decay_event(int32_t source, int32_t id, double mass, double daughter_mass);
mecs_event *two_body(int32_t source, int32_t first, int32_t second, double q, const double mass[2]);
/* A top at rest, the W and the b. The masses are those of the top, the b and the W. */
mecs_event *top_decay_event(int32_t top, const double mass[3]);
/* The first event of tests/cases/NAME.lhe. */
mecs_event *case_event(const char *name);
mecs_event *dis_event(int32_t lepton, int32_t quark, bool charged, double x, double q2, double y);
mecs_event *annihilation_event(int32_t first, int32_t second, int32_t boson, double mass,
                               double energy, double x0);

#endif
