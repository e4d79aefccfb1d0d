/* usage: speed [NAME=COMMAND...]
 * Times the shower step alone, in interleaved rounds, and prints medians. A peer's command is run
 * with ee, dis, dy or tt appended, and then the file of CT14lo if that is there. It must print its
 * nanoseconds per emitted parton first on its last line. Each ratio is taken within a round. */
#include "base/random.h"
#include "harness.h"
#include "run/densities.h"
#include "sample.h"
#include "timing.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum {
    EVENTS_AT_ONCE = 256,
    MOST_PEERS = 8,
    KEPT = 19
};

typedef struct trial {
    const char *name, *process; /* the second for the peers, or NULL */
    setup setup;
    size_t batch;
    mecs_generator *generator;
    mecs_model *model;
    mecs_shower *shower;
    mecs_event *hard[EVENTS_AT_ONCE], *showered[EVENTS_AT_ONCE];
    uint64_t next;
    double events, partons, seconds; /* of the last stint */
    double per_parton[ROUNDS], ratio[MOST_PEERS][ROUNDS];
} trial;

static void start_trial(trial *t) {
    OK(mecs_generator_create(&t->setup.born, &t->generator, &error));
    OK(mecs_model_create(&t->setup.model, &t->model, &error));
    t->setup.shower.model = t->model;
    OK(mecs_shower_create(&t->setup.shower, &t->shower, &error));
    for (size_t i = 0; i < EVENTS_AT_ONCE; i++) {
        OK(mecs_event_create(NULL, &t->hard[i], &error));
        OK(mecs_event_create(NULL, &t->showered[i], &error));
    }
}

static double final_partons(const mecs_event *event) {
    size_t count = 0, partons = 0;
    const mecs_particle *all = mecs_event_particles(event, &count);
    for (size_t i = 0; i < count; i++)
        partons += all[i].status == MECS_FINAL && all[i].colour[0] + all[i].colour[1] != 0;
    return (double)partons;
}

static void *stint(void *user) {
    trial *t = user;
    t->events = t->partons = t->seconds = 0;
    while (t->seconds < 0.4) {
        t->events += EVENTS_AT_ONCE;
        for (size_t i = 0; i < EVENTS_AT_ONCE; i++) {
            OK(mecs_generator_event(t->generator, t->next++, t->hard[i], &error));
            if (t->setup.vary != NULL)
                t->setup.vary(t->setup.user, t->hard[i]);
        }
        const double start = seconds_now();
        for (size_t i = 0; i < EVENTS_AT_ONCE; i += t->batch)
            OK(mecs_shower_run(t->shower, t->batch, t->hard + i, t->showered + i, NULL, &error));
        t->seconds += seconds_now() - start;
        for (size_t i = 0; i < EVENTS_AT_ONCE; i++)
            t->partons += final_partons(t->showered[i]) - final_partons(t->hard[i]);
    }
    return NULL;
}

static double ask_peer(const char *given, const char *process) {
    char command[4096], line[4096];
    double time = NAN;
    const char *grid = data_path("pdf/CT14lo/CT14lo_0000.dat");
    if (grid != NULL && setenv("MECS_GRID", grid, 1) != 0) /* so that a path is never shell code */
        return NAN;
    (void)snprintf(command, sizeof command, "%s %s%s", given + strcspn(given, "=") + 1, process,
                   grid != NULL ? " \"$MECS_GRID\"" : "");
    FILE *output = popen(command, "r"); /* NOLINT(cert-env33-c): the user's own command */
    while (output != NULL && fgets(line, sizeof line, output) != NULL)
        time = strtod(line, NULL);
    return output != NULL && pclose(output) == 0 ? time : NAN;
}

/* A host's copy of the built-in q -> q g. */
static int hosts_kernel(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        p[i] = (1 + at->z[i] * at->z[i]) / at->z_bar[i] - 2 * at->mass_term[i];
    return 0;
}

/* A trial takes two logarithms. A branching takes two more, two exponentials, a sine and a cosine.
 */
VECTORISED static void trial_functions(draws *d) {
    for (size_t i = 0; i < BLOCK; i++)
        d->u[0][i] = fast_log(d->u[0][i]) + fast_log(d->u[1][i]);
}

VECTORISED static void branching_functions(draws *d) {
    for (size_t i = 0; i < BLOCK; i++) {
        const double u = d->u[2][i], v = d->u[3][i];
        d->u[1][i] = fast_log(u) + fast_log(v) + fast_exp(u) + fast_exp(v);
        fast_sincos(u, &d->u[2][i], &d->u[3][i]);
    }
}

/* In nanoseconds, with the random numbers. */
static double least_cost(bool branching) {
    enum {
        REPEATS = 100000
    };
    static draws d;
    const double start = seconds_now();
    for (int i = 0; i < REPEATS; i++) {
        OK(mecs_draw_lanes(&(mecs_random){0}, BLOCK, &d, &error));
        trial_functions(&d);
        if (branching)
            branching_functions(&d);
    }
    return 1e9 * (seconds_now() - start) / REPEATS / BLOCK;
}

static double two_threads_over_one(trial *first, trial *second) {
    pthread_t thread;
    stint(first);
    const double alone = first->partons / first->seconds;
    if (pthread_create(&thread, NULL, stint, second) != 0)
        return NAN;
    stint(first);
    pthread_join(thread, NULL);
    return (first->partons / first->seconds + second->partons / second->seconds) / alone;
}

static double allocations;

static void *counted_allocate(void *user, size_t bytes) {
    (void)user;
    allocations++;
    return malloc(bytes);
}

static void counted_release(void *user, void *block) {
    (void)user;
    free(block);
}

static const mecs_allocator counting = {counted_allocate, counted_release, NULL};

/* Returns their number. Top pairs need their file. */
static int set_trials(trial *t, const mecs_pdf *pdf) {
    static const mecs_kernel own = {.size = sizeof own,
                                    .value = hosts_kernel,
                                    .factor = 4. / 3,
                                    .parent = MECS_ANY_TRIPLET,
                                    .daughters = {MECS_ANY_TRIPLET, 21}},
                             *list = &own;
    const setup ee = ee_setup(MECS_ANGULAR), dis = dis_setup(pdf), dy = dy_setup(pdf);
    static sample top_pairs;
    const char *file = data_path("lhe/static-proton-ttbar.lhe.gz");
    const setup tops = file != NULL ? with_sample(dy, &top_pairs, file) : ee;
    setup high = ee, quarks = ee, hosts = ee;
    high.born.beam_energy[0] = high.born.beam_energy[1] = 5000;
    quarks.model.splittings = MECS_QUARK_SPLITTINGS;
    hosts.model.splittings = MECS_NO_SPLITTINGS;
    hosts.model.kernels = &list;
    hosts.model.kernel_count = 1;
    /* The last two serve the threads. */
    const struct {
        const char *name, *process;
        setup setup;
    } all[KEPT] = {{"ee, angular", "ee", ee},
                   {"ee, one event a call", "ee", ee},
                   {"ee, virtuality", "ee", ee_setup(MECS_VIRTUALITY)},
                   {"ee, dipole", "ee", ee_setup(MECS_DIPOLE)},
                   {"ee, nll", "ee", ee_setup(MECS_NLL)},
                   {"DIS, angular", "dis", dis},
                   {"DIS, nll", "dis", with_ordering(dis, MECS_NLL)},
                   {"Drell-Yan, angular", "dy", dy},
                   {"Drell-Yan, nll", "dy", with_ordering(dy, MECS_NLL)},
                   {"top pairs, angular", "tt", tops},
                   {"top pairs, nll", "tt", with_ordering(tops, MECS_NLL)},
                   {"10 TeV, angular", NULL, high},
                   {"10 TeV, virtuality", NULL, with_ordering(high, MECS_VIRTUALITY)},
                   {"10 TeV, dipole", NULL, with_ordering(high, MECS_DIPOLE)},
                   {"10 TeV, nll", NULL, with_ordering(high, MECS_NLL)},
                   {"q -> q g, built in", NULL, quarks},
                   {"q -> q g, a host's", NULL, hosts},
                   {NULL, NULL, ee},
                   {NULL, NULL, ee}};
    int count = 0;
    for (int i = 0; i < KEPT; i++)
        if (file != NULL || all[i].process == NULL || strcmp(all[i].process, "tt") != 0)
            t[count++] = (trial){all[i].name, all[i].process, all[i].setup,
                                 .batch = i == 1 ? 1 : EVENTS_AT_ONCE};
    return count;
}

static void print_trials(const trial *trials, int peers, char *const *names) {
    const double lane = least_cost(false), branching = least_cost(true) - lane;
    printf("%-22s %9s %9s %8s %10s %9s", "", "ns/event", "ns/parton", "partons", "trials/br.",
           "floor ns");
    for (int p = 0; p < peers; p++)
        printf(" %9.*s", (int)strcspn(names[p], "="), names[p]);
    for (const trial *t = trials; t->name != NULL; t++) {
        const double tries = (double)mecs_shower_count(t->shower, MECS_COUNT_TRIALS) /
                             (double)mecs_shower_count(t->shower, MECS_COUNT_EMISSIONS);
        const double time = median_of_rounds(t->per_parton), partons = t->partons / t->events;
        printf("\n%-22s %9.0f %9.0f %8.2f %10.2f %9.0f", t->name, time * partons, time, partons,
               tries, tries * lane + branching);
        for (int p = 0; p < peers && t->process != NULL; p++)
            printf(" %8.1fx", median_of_rounds(t->ratio[p]));
    }
    printf("\n");
}

int main(int count, char **arguments) {
    static trial trials[KEPT];
    const int peers = count - 1 < MOST_PEERS ? count - 1 : MOST_PEERS;
    const char *grid = data_path("pdf/CT14lo");
    mecs_pdf *pdf = load_densities(grid);
    double scaling[ROUNDS], theirs[MOST_PEERS] = {0};

    const int kept = set_trials(trials, pdf);
    trials->setup.shower.allocator = &counting;
    for (trial *t = trials; t < trials + kept; t++) {
        start_trial(t);
        for (int warm = 0; warm < (t->setup.model.pdf != NULL ? 4 : 1); warm++)
            stint(t);
    }
    const double warm_allocations = allocations, warm_events = (double)trials->next;
    for (int round = 0; round < ROUNDS; round++) {
        for (trial *t = trials; t->name != NULL; t++) {
            stint(t);
            t->per_parton[round] = 1e9 * t->seconds / t->partons;
            for (int p = 0; p < peers && t->process != NULL; p++) {
                theirs[p] = t == trials || strcmp(t->process, t[-1].process) != 0
                                ? ask_peer(arguments[1 + p], t->process)
                                : theirs[p];
                t->ratio[p][round] = theirs[p] / t->per_parton[round];
            }
        }
        scaling[round] = two_threads_over_one(&trials[kept - 2], &trials[kept - 1]);
    }
    printf("Per emitted parton, with both corrections and %s. The floor is the cost of\nthe random "
           "numbers and elementary functions alone.\n\n",
           grid != NULL ? "CT14lo" : "the built-in proton");
    print_trials(trials, peers, arguments + 1);
    printf("\nTwo threads do %.2f times the work of one.\n", median_of_rounds(scaling));
    printf("The first shower allocated %.0f blocks for its first %.0f events, and %.0f for %.0f "
           "more.\n",
           warm_allocations, warm_events, allocations - warm_allocations,
           (double)trials->next - warm_events);
    return 0;
}
