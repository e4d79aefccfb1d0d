#include "run/options.h"

#include "run/usage.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Each list is in the order of its enumerators. */
static const char *const commands[] = {"ee", "dis", "dy", "lhe", "merge", "compare", NULL};
static const char *const soft_modes[] = {"hardest", "first", "none", NULL};
static const char *const hard_modes[] = {"exclusive", "inclusive", "none", NULL};
static const char *const splittings[] = {"all", "quark", NULL};
static const char *const samples[] = {"auto", "born", "matched", NULL};
static const char *const listings[] = {"needed", "all", NULL};
static const char *const bosons[] = {"z", "w", NULL};
static const char *const loops[] = {"0", "1", "2", NULL};
static const char *const switches[] = {"off", "on", NULL};
static const char *const flavours[] = {"0", "1", "2", "3", "4", "5", "6", NULL};
static const char *const destinations[] = {"--hepmc", "--lhe-out", "--yoda", "--report", NULL};

/* In the order of mecs_ordering. */
static const struct {
    const char *name;
    bool takes_hadrons, has_dead_zone;
} showers[] = {{"angular", true, true},
               {"virtuality", false, false},
               {"dipole", false, false},
               {"nll", true, false}};

enum {
    SHOWERS = sizeof showers / sizeof *showers
};

bool takes_hadrons(const options *o) {
    return showers[o->model.ordering].takes_hadrons;
}

bool has_dead_zone(const options *o) {
    return showers[o->model.ordering].has_dead_zone;
}

typedef struct flag {
    const char *name, *value;
} flag;

static int place_in(const char *const *list, const char *word) {
    for (int i = 0; list[i] != NULL; i++)
        if (strcmp(list[i], word) == 0)
            return i;
    return -1;
}

/* `chosen` is an enumeration or an int32_t. */
static bool choose(flag f, const char *const *list, void *chosen) {
    const int32_t place = place_in(list, f.value);
    if (place >= 0)
        return memcpy(chosen, &place, sizeof place) != NULL;
    buffer choices = {0};
    for (int i = 0; list[i] != NULL; i++)
        print(&choices, "%s%s", i > 0 ? ", " : "", list[i]);
    complain("%s takes one of %s; not '%s'", f.name, choices.at, f.value);
    free(choices.at);
    return false;
}

/* Takes 1e6 too. */
static bool whole(flag f, uint64_t least, uint64_t most, uint64_t *value) {
    char *end = NULL;
    errno = 0;
    *value = strtoull(f.value, &end, 10);
    if (*end != '\0') {
        const double real = strtod(f.value, &end);
        errno = real >= 0 && real < 0x1p53 && real == floor(real) ? 0 : ERANGE;
        *value = errno == 0 ? (uint64_t)real : 0;
    }
    return (f.value[0] >= '0' && f.value[0] <= '9' && *end == '\0' && errno == 0 &&
            *value >= least && *value <= most) ||
           complain("%s takes a whole number from %llu to %llu, not '%s'", f.name,
                    (unsigned long long)least, (unsigned long long)most, f.value);
}

/* Reads `least` to `most` numbers, parted by commas, and returns how many; 0 on failure. */
static size_t reals(flag f, size_t least, size_t most, bool zero_too, double *values) {
    size_t count = 0;
    for (const char *c = f.value; count < most; c++) {
        char *end = NULL;
        const double value = values[count++] = strtod(c, &end);
        if (end == c || !isfinite(value) || value < 0 || (value == 0 && !zero_too) ||
            (*end != ',' && *end != '\0'))
            break;
        if (*(c = end) == '\0' && count >= least)
            return count;
        if (*c == '\0')
            break;
    }
    return complain("%s takes %s, not '%s'", f.name,
                    most == 1    ? "a positive number"
                    : least == 2 ? "two positive numbers with a comma between"
                                 : "up to 32 positive numbers with commas between",
                    f.value);
}

static bool real(flag f, double *value) {
    return reals(f, 1, 1, false, value) > 0;
}

static bool is(flag f, const char *name) {
    return strcmp(f.name, name) == 0;
}

static bool set_shower(flag f, mecs_model_config *m) {
    const char *names[SHOWERS + 1] = {NULL};
    for (size_t i = 0; i < SHOWERS; i++)
        names[i] = showers[i].name;
    return choose(f, names, &m->ordering);
}

static bool set_border(flag f, mecs_model_config *m) {
    m->border = strncmp(f.value, "pt:", 3) == 0     ? MECS_BORDER_PT
                : strncmp(f.value, "mass:", 5) == 0 ? MECS_BORDER_MASS
                                                    : MECS_BORDER_DEAD_ZONE;
    if (m->border != MECS_BORDER_DEAD_ZONE)
        return real((flag){f.name, strchr(f.value, ':') + 1}, &m->border_value);
    return strcmp(f.value, "dead-zone") == 0 ||
           complain("--border takes dead-zone, pt:GEV or mass:GEV; not '%s'", f.value);
}

/* Each of these returns -1 for a flag that is not its own. */
static int set_physics(options *o, flag f) {
    mecs_model_config *m = &o->model;
    if (is(f, "--alphas"))
        return real(f, &m->alpha_s) && real(f, &m->initial_alpha_s);
    if (is(f, "--alphas-ceiling"))
        return real(f, &m->alpha_s_ceiling) && real(f, &m->initial_alpha_s_ceiling);
    if (is(f, "--vary-scale"))
        return (o->scale_count = reals(f, 1, MOST_SCALES, false, o->scales)) > 0;
    if (is(f, "--pdf") || is(f, "--pdf2"))
        return (o->pdf[is(f, "--pdf2")] = f.value) != NULL;
    if (is(f, "--matrix-elements"))
        return o->library_count < MOST_LIBRARIES
                   ? (o->libraries[o->library_count++] = f.value) != NULL
                   : complain("there are more than %d of --matrix-elements", MOST_LIBRARIES);
    o->has_intrinsic_kt |= is(f, "--intrinsic-kt");
    return is(f, "--shower")           ? set_shower(f, m)
           : is(f, "--soft")           ? choose(f, soft_modes, &m->soft)
           : is(f, "--hard")           ? choose(f, hard_modes, &m->hard)
           : is(f, "--border")         ? set_border(f, m)
           : is(f, "--alphas-loops")   ? choose(f, loops, &m->loops)
           : is(f, "--cmw")            ? choose(f, switches, &m->cmw)
           : is(f, "--photons")        ? choose(f, switches, &m->photons)
           : is(f, "--enhancement")    ? real(f, &o->enhancement)
           : is(f, "--list-processes") ? choose(f, listings, &o->listing)
           : is(f, "--cutoff")         ? real(f, &m->cutoff)
           : is(f, "--splittings")     ? choose(f, splittings, &m->splittings)
           : is(f, "--intrinsic-kt")   ? reals(f, 1, 1, true, &m->intrinsic_kt) > 0
                                       : -1;
}

static int set_source(options *o, flag f) {
    mecs_generator_config *g = &o->born;
    const command c = o->command;
    if (is(f, "--energy") && (c == EE || c == DY)) {
        const bool good = real(f, g->beam_energy);
        g->beam_energy[1] = g->beam_energy[0] /= 2;
        return good;
    }
    return is(f, "--flavour") && c == EE                ? choose(f, flavours, &g->flavour)
           : is(f, "--beams") && (c == DIS || c == LHE) ? reals(f, 2, 2, false, g->beam_energy) > 0
           : is(f, "--q2-min") && c == DIS              ? real(f, &g->q2_min)
           : is(f, "--boson") && (c == DIS || c == DY)  ? choose(f, bosons, &g->boson)
           : is(f, "--mass-window") && c == DY          ? reals(f, 2, 2, false, g->mass_window) > 0
           : is(f, "--repeat") && c == LHE              ? whole(f, 1, 1000000000, &o->repeat)
           : is(f, "--skip-bad") && c == LHE            ? whole(f, 0, INT64_MAX, &o->skip_bad)
           : is(f, "--sample") && c == LHE              ? choose(f, samples, &o->sample)
           : is(f, "--events")                          ? whole(f, 0, INT64_MAX / 2, &o->events)
           : is(f, "--first-event") ? whole(f, 0, INT64_MAX / 2, &o->first_event)
           : is(f, "--seed")        ? whole(f, 0, UINT64_MAX, &o->seed)
           : is(f, "--threads")     ? whole(f, 1, 1024, &o->threads)
           : is(f, "--batch")       ? whole(f, 1, 1000000, &o->batch)
                                    : set_physics(o, f);
}

static bool set(options *o, flag f) {
    const int place = place_in(destinations, f.name);
    if (place >= 0 && (o->command < MERGE || place == REPORT))
        return (o->outputs[place] = f.value) != NULL;
    if (is(f, "--data"))
        return o->overlay_count < MOST_OVERLAYS
                   ? (o->overlays[o->overlay_count++] = f.value) != NULL
                   : complain("there are more than %d of --data", MOST_OVERLAYS);
    const int result = o->command >= MERGE ? -1 : set_source(o, f);
    return result < 0 ? complain("%s is no flag of 'mecs-run %s'; see --help", f.name,
                                 commands[o->command])
                      : result > 0;
}

/* Takes "--name value" and "--name=value". With `only`, it passes over every other argument. */
static bool take_arguments(options *o, int count, char **arguments, const char *only) {
    for (int i = 2; i < count; i++) {
        const char *word = arguments[i], *equals = strchr(word, '=');
        char name[64];
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
        if (word[0] != '-' || word[1] == '\0') {
            if (only == NULL)
                o->files[o->file_count++] = word;
        } else if (strcmp(word, "--quiet") == 0) {
            o->quiet = true;
        } else if (strcmp(word, "--show-corrections") == 0 && o->command < MERGE) {
            o->shows_corrections = true;
        } else {
            const bool has_next = i + 1 < count && !starts_with(arguments[i + 1], "--");
            const flag f = {name, equals != NULL ? equals + 1 : has_next ? arguments[++i] : NULL};
            if (f.value == NULL && only == NULL)
                return complain("%s needs a value, or is no flag; see --help", name);
            if (f.value != NULL && (only == NULL || is(f, only)) && !set(o, f))
                return false;
        }
    }
    return true;
}

static void set_defaults(options *o) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    const double energies[][2] = {
        [EE] = {91.1876 / 2, 91.1876 / 2}, [DIS] = {27.5, 920}, [DY] = {3500, 3500}};
    o->events = o->command == LHE ? ALL_EVENTS : 100000;
    o->repeat = o->seed = 1;
    o->threads = cores > 0 ? (uint64_t)cores : 1;
    o->batch = 128;
    o->enhancement = 1;
    o->listing = NO_LIST;
    o->born =
        (mecs_generator_config){.size = sizeof o->born, .q2_min = 100, .mass_window = {66, 116}};
    o->model.size = sizeof o->model;
    if (o->command > DY)
        return;
    o->born.process = o->command == EE    ? MECS_EE_TO_QUARKS
                      : o->command == DIS ? MECS_DIS
                                          : MECS_DRELL_YAN;
    memcpy(o->born.beam_energy, energies[o->command], sizeof o->born.beam_energy);
}

static bool check_call(const options *o) {
    if (o->overlay_count > 0 && o->outputs[REPORT] == NULL)
        return complain("--data needs --report");
    if (o->enhancement != 1 && o->library_count == 0)
        return complain("--enhancement needs --matrix-elements");
    for (size_t i = 0; i < o->scale_count; i++)
        for (size_t k = 0; k < i; k++)
            if (fabs(o->scales[i] / o->scales[k] - 1) < 1e-4)
                return complain("--vary-scale has %g twice", o->scales[i]);
    if (o->pdf[1] != NULL && o->command == DY)
        return complain("dy has two like protons, so it takes --pdf and no --pdf2");
    if (o->outputs[REPORT] == NULL && (o->shows_corrections || o->command == COMPARE))
        return complain("%s needs --report",
                        o->shows_corrections ? "--show-corrections" : "compare");
    if (o->shows_corrections && o->command == LHE && o->file_count == 1 &&
        strcmp(o->files[0], "-") == 0)
        return complain("--show-corrections reads its events twice, so it needs a file");
    if (o->command == COMPARE)
        return (o->file_count >= 1 && o->file_count <= MOST_COMPARED) ||
               complain("compare takes 1 to %d YODA files", MOST_COMPARED);
    if (o->command == MERGE)
        return o->file_count >= 2 || complain("merge needs an output and at least one input");
    if (o->command == LHE)
        return o->file_count == 1 || complain("lhe needs one file, or - for standard input");
    return o->file_count == 0 || complain("'%s' is no flag; see --help", o->files[0]);
}

int parse_options(options *o, int count, char **arguments) {
    *o = (options){.files = allocate((size_t)count, sizeof *o->files)};
    for (int i = 1; i < count; i++) {
        const bool version = strcmp(arguments[i], "--version") == 0;
        if (version || strcmp(arguments[i], "--help") == 0 || strcmp(arguments[i], "-h") == 0)
            return (version ? printf("mecs-run %s\n", mecs_version()) : fputs(usage, stdout)) < 0 ||
                           fflush(stdout) != 0
                       ? EXIT_BAD_INPUT
                       : EXIT_DONE;
    }
    if (count < 2)
        (void)fputs(usage, stderr);
    if (count < 2 || !choose((flag){"the command", arguments[1]}, commands, &o->command))
        return EXIT_WRONG_CALL;
    set_defaults(o);
    /* The defaults of the other settings are the shower's own. */
    const bool good = take_arguments(o, count, arguments, "--shower") &&
                      mecs_model_defaults(o->model.ordering, &o->model, NULL) == MECS_OK &&
                      take_arguments(o, count, arguments, NULL) && check_call(o);
    return good ? 0 : EXIT_WRONG_CALL;
}

static void print_process(buffer *out, const options *o) {
    const mecs_generator_config *g = &o->born;
    const char *boson = g->boson == MECS_W ? "W" : "gamma/Z";
    if (o->command == EE)
        print(out, "process\te+ e- -> %c %cbar at %.12g GeV\n", "qduscbt"[g->flavour],
              "qduscbt"[g->flavour], 2 * g -> beam_energy[0]);
    if (o->command == DIS)
        print(out, "process\te+ p by %s, %.12g on %.12g GeV, Q^2 above %.12g GeV^2\n", boson,
              g->beam_energy[0], g->beam_energy[1], g->q2_min);
    if (o->command == DY)
        print(out, "process\tp p -> %s at %.12g GeV, mass %.12g to %.12g GeV\n", boson,
              2 * g->beam_energy[0], g->mass_window[0], g->mass_window[1]);
    if (o->command == LHE)
        print(out, "process\tLes Houches events, sample %s, repeat %llu\n", samples[o->sample],
              (unsigned long long)o->repeat);
}

void print_settings(buffer *out, const options *o) {
    const mecs_model_config *m = &o->model;
    print_process(out, o);
    print(out, "shower\t%s, %s splittings%s, cutoff %.12g GeV\n", showers[m->ordering].name,
          splittings[m->splittings], m->photons ? " and photons" : "", m->cutoff);
    print(out, "corrections\tsoft %s, hard %s, ", soft_modes[m->soft], hard_modes[m->hard]);
    print(out,
          m->border == MECS_BORDER_DEAD_ZONE ? "in the dead zone\n" : "above a %s of %.12g GeV\n",
          m->border == MECS_BORDER_PT ? "p_T" : "mass", m->border_value);
    print(out, "alpha_s(M_Z)\t%.12g, %d loops%s", m->alpha_s, m->loops,
          m->loops > 0 && m->cmw ? ", CMW" : "");
    print(out, m->loops > 0 ? ", at most %.12g\n" : "\n", m->alpha_s_ceiling);
    if (m->pdf != NULL)
        print(out, "initial state\talpha_s(M_Z) %.12g, at most %.12g, intrinsic k_T %.12g GeV\n",
              m->initial_alpha_s, m->initial_alpha_s_ceiling, m->intrinsic_kt);
}
