/* A library with the interface of the Binoth Les Houches Accord, version 2. Its card is its
 * contract. Such a library may have state in others that it loads, so threads call it in turn. */
#include "common/lines.h"
#include "providers/library.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    BORN_OF_LOOP = 3, /* its place among the results, after the poles and the finite part */
    MOST_RESULTS = 128
};

typedef enum amplitude_type {
    TREE,
    LOOP,
    OTHER_TYPE
} amplitude_type;

typedef struct subprocess {
    size_t incoming, count;
    int32_t id[MECS_MOST_IN_REACTION];
    int32_t label;
    amplitude_type type;
} subprocess;

typedef struct blha {
    void (*evaluate)(const int32_t *label, const double *p, const double *mu, double *results,
                     double *accuracy);
    buffer subprocesses;
} blha;

/* "2 -2 -> 23 25 | 1 7" has one label, which is 7. Returns false for any other answer. */
static bool take_subprocess(blha *b, char *line, amplitude_type type) {
    subprocess s = {.type = type};
    for (char *end = NULL; *(line += strspn(line, " \t")) != '|'; line = end) {
        if (starts_with(line, "->")) {
            s.incoming = s.count;
            end = line + 2;
            continue;
        }
        const long id = strtol(line, &end, 10);
        if (end == line)
            return false;
        if (s.count++ < MECS_MOST_IN_REACTION)
            s.id[s.count - 1] = (int32_t)id;
    }
    char *label = NULL, *end = NULL;
    const long labels = strtol(line + 1, &label, 10);
    s.label = (int32_t)strtol(label, &end, 10);
    if (type != OTHER_TYPE && s.count <= MECS_MOST_IN_REACTION)
        append(&b->subprocesses, &s, sizeof s);
    return labels == 1 && end != label;
}

static amplitude_type type_named(const char *name) {
    const size_t length = strcspn(name += strspn(name, " \t"), " \t|");
    return length == 4 && strncasecmp(name, "loop", 4) == 0 ? LOOP
           : (length == 4 && strncasecmp(name, "tree", 4) == 0) ||
                   strncasecmp(name, "loopinduced", 11) == 0
               ? TREE
               : OTHER_TYPE;
}

static bool read_contract(blha *b, const char *path) {
    static const char type_key[] = "AmplitudeType";
    lines file;
    amplitude_type type = TREE;
    bool good = load_lines(&file, path);
    for (char *line = NULL; good && (line = next_line(&file)) != NULL;) {
        line[strcspn(line, "#")] = '\0';
        if (strncasecmp(line, type_key, strlen(type_key)) == 0)
            type = type_named(line + strlen(type_key));
        else if (strstr(line, "->") != NULL)
            good = take_subprocess(b, line, type) ||
                   bad_line(&file, "a subprocess needs one label, as in '2 -2 -> 23 25 | 1 7'");
    }
    free(file.text.at);
    return good && (b->subprocesses.count > 0 ||
                    complain("%s has no subprocess of the type Tree or Loop", path));
}

/* One of the type Tree is the faster. */
static const subprocess *find_subprocess(const blha *b, const mecs_reaction *r) {
    const subprocess *all = (const subprocess *)(const void *)b->subprocesses.at, *found = NULL;
    for (size_t i = 0; i < b->subprocesses.count / sizeof *all; i++) {
        const subprocess *s = &all[i];
        if (s->incoming == r->incoming && s->count == r->count &&
            memcmp(s->id, r->id, r->count * sizeof *r->id) == 0 &&
            (found == NULL || s->type < found->type))
            found = s;
    }
    return found;
}

static int offers(void *user, const mecs_reaction *r, int32_t *offered, double *mass) {
    (void)mass;
    *offered = find_subprocess(((const library *)user)->own, r) != NULL;
    return 0;
}

/* Some libraries put a tree's value where a loop has its Born value. The scale plays no part. */
static double evaluate(const blha *b, const subprocess *s, const double *p) {
    const double rounding = 1e-10, scale = 91.1876;
    double five[MECS_MOST_IN_REACTION][5], results[MOST_RESULTS] = {0}, accuracy = 0;
    for (size_t i = 0; i < s->count; i++, p += 4) {
        const double mass2 = p[3] * p[3] - p[0] * p[0] - p[1] * p[1] - p[2] * p[2];
        five[i][0] = p[3];
        memcpy(&five[i][1], p, 3 * sizeof *p);
        five[i][4] = mass2 > rounding * p[3] * p[3] ? sqrt(mass2) : 0;
    }
    b->evaluate(&s->label, five[0], &scale, results, &accuracy);
    return results[s->type == LOOP || results[0] == 0 ? BORN_OF_LOOP : 0];
}

static int value(void *user, const mecs_reaction *r, size_t count, const double *p,
                 double *values) {
    static pthread_mutex_t in_turn = PTHREAD_MUTEX_INITIALIZER;
    library *l = user;
    const subprocess *s = find_subprocess(l->own, r);
    pthread_mutex_lock(&in_turn);
    enter_library(l);
    for (size_t n = 0; n < count; n++)
        values[n] = evaluate(l->own, s, p + 4 * r->count * n);
    leave_library();
    pthread_mutex_unlock(&in_turn);
    l->is_used = true;
    return 0;
}

static void release(void *own) {
    free(((blha *)own)->subprocesses.at);
    free(own);
}

/* OpenLoops writes its labels into the contract as it starts, so that is read afterward. */
bool start_blha(library *l) {
    void (*start)(const char *contract, int32_t *status) = NULL;
    void (*set)(const char *name, const double *real, const double *imaginary, int32_t *status) =
        NULL;
    blha *b = l->own = allocate(1, sizeof *b);
    lines file;
    int32_t started = 0, was_set = 1;
    l->release = release;
    l->provider.offers = offers;
    l->provider.value = value;
    const bool is_readable = load_lines(&file, l->card);
    free(file.text.at);
    if (!is_readable)
        return false;
    if (!find_function(l->handle, "OLP_EvalSubProcess2", (void *)&b->evaluate) ||
        !find_function(l->handle, "OLP_Start", (void *)&start))
        return complain("%s lacks OLP_Start", l->path);
    enter_library(l);
    start(l->card, &started);
    if (started == 1 && find_function(l->handle, "OLP_SetParameter", (void *)&set))
        set("alphas", &l->provider.alpha_s, &(double){0}, &was_set);
    leave_library();
    if (started != 1 || was_set == 0)
        return complain("%s refuses %s", l->path, started != 1 ? l->card : "to set alphas");
    return read_contract(b, l->card);
}
