/* MadGraph's Fortran standalone output. Its state is global, so each thread at work has a copy of
 * the library to itself. A particle that comes in or goes out must have no width, so there are also
 * copies for each set of such particles. */
#include "providers/card.h"
#include "providers/library.h"

#include <dlfcn.h>
#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PATH_LENGTH = 512,
    LONGEST_FOLDER = 70, /* of the cards; MadGraph stops at 77 */
    WARM_UP_CALLS = 20   /* after which it drops every helicity that has given only 0 */
};

/* It leaves the answer as it was for a reaction that it lacks. */
static const double no_answer = -0x1.2345p999;

/* Zeros follow them. */
typedef struct codes {
    int32_t id[MECS_MOST_IN_REACTION];
} codes;

typedef void (*matrix_fn)(const int32_t *id, const int32_t *process, const int32_t *count,
                          const double *p, const double *alpha_s, const double *scale2,
                          const int32_t *helicity, double *answer);

typedef struct copy {
    struct copy *next;
    matrix_fn matrix;
    codes stable;
    buffer warm; /* the codes of the reactions that it has been warmed up for */
    bool is_busy;
} copy;

typedef struct madgraph {
    pthread_mutex_t lock;
    card card;
    buffer code, names; /* the shared object, and ident_card.dat */
    copy *copies;
} madgraph;

static bool read_file(const char *path, buffer *bytes) {
    FILE *file = fopen(path, "rb");
    char part[1 << 16];
    for (size_t count = 0; file != NULL && (count = fread(part, 1, sizeof part, file)) > 0;)
        append(bytes, part, count);
    const bool good = file != NULL && ferror(file) == 0;
    return (file == NULL || fclose(file) == 0) && good;
}

static bool write_file(const char *path, const buffer *bytes) {
    FILE *file = fopen(path, "wb");
    const bool good =
        file != NULL && (bytes->count == 0 || fwrite(bytes->at, bytes->count, 1, file) == 1);
    return ((file == NULL || fclose(file) == 0) && good) ||
           complain("%s: cannot write: %s", path, strerror(errno));
}

static bool initialise(const library *l, copy *c, const char *code, const char *card_path) {
    void (*start)(const char *path, size_t length) = NULL;
    void (*set_log)(const int32_t *on) = NULL;
    void *handle = dlopen(code, RTLD_NOW | RTLD_LOCAL);
    if (handle == NULL)
        return complain("%s: cannot load a copy of it; TMPDIR names the folder for that: %s",
                        l->path, dlerror());
    if (!find_function(handle, "smatrixhel_", (void *)&c->matrix) ||
        !find_function(handle, "initialise_", (void *)&start))
        return complain("%s lacks MadGraph's initialise_", l->path);
    const void *couplings = dlsym(handle, "couplings_");
    if (couplings != NULL && couplings == dlsym(l->handle, "couplings_"))
        return complain("%s has its model in another shared object: link them into one", l->path);
    char padded[PATH_LENGTH + 1];
    (void)snprintf(padded, sizeof padded, "%-*s", PATH_LENGTH, card_path);
    enter_library(l);
    if (find_function(handle, "setparamlog_", (void *)&set_log))
        set_log(&(int32_t){0});
    start(padded, PATH_LENGTH);
    leave_library();
    return true;
}

/* The copy and its cards lie in a folder of their own, while it starts. */
static bool load_copy(const library *l, copy *c) {
    static const char *const names[] = {"library.so", "param_card.dat", "ident_card.dat"};
    static const char pattern[] = "/mecs-XXXXXX";
    const madgraph *m = l->own;
    const char *root = getenv("TMPDIR");
    char folder[LONGEST_FOLDER + 1], paths[3][2 * LONGEST_FOLDER];
    if (root == NULL || root[0] == '\0' || strlen(root) + sizeof pattern > sizeof folder)
        root = "/tmp";
    (void)snprintf(folder, sizeof folder, "%s%s", root, pattern);
    if (mkdtemp(folder) == NULL)
        return complain("%s: cannot make a folder: %s", root, strerror(errno));
    size_t stable = 0;
    while (stable < MECS_MOST_IN_REACTION && c->stable.id[stable] != 0)
        stable++;
    buffer text = {0};
    print_card(&text, &m->card, c->stable.id, stable);
    const buffer *contents[] = {&m->code, &text, &m->names};
    bool good = true;
    for (int k = 0; k < 3; k++) {
        (void)snprintf(paths[k], sizeof paths[k], "%s/%s", folder, names[k]);
        good = good && write_file(paths[k], contents[k]);
    }
    good = good && initialise(l, c, paths[0], paths[1]);
    for (int k = 0; k < 3; k++)
        unlink(paths[k]);
    rmdir(folder);
    free(text.at);
    return good;
}

/* Returns a copy that no other thread is using, or NULL. Fortran opens one file at a time, so
 * copies start in turn, whichever library they are of. */
static copy *take_copy(const library *l, codes stable) {
    static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
    madgraph *m = l->own;
    pthread_mutex_lock(&m->lock);
    copy *c = m->copies;
    while (c != NULL && (c->is_busy || memcmp(&c->stable, &stable, sizeof stable) != 0))
        c = c->next;
    if (c == NULL) {
        c = allocate(1, sizeof *c);
        *c = (copy){.next = m->copies, .stable = stable};
        m->copies = c;
    }
    c->is_busy = true;
    pthread_mutex_unlock(&m->lock);
    if (c->matrix != NULL)
        return c;
    pthread_mutex_lock(&starting);
    const bool good = load_copy(l, c);
    pthread_mutex_unlock(&starting);
    return good ? c : NULL;
}

static void return_copy(madgraph *m, copy *c) {
    pthread_mutex_lock(&m->lock);
    c->is_busy = false;
    pthread_mutex_unlock(&m->lock);
}

/* `p` has the energy of each particle first. */
static double call(const library *l, const copy *c, const mecs_reaction *r, const double *p) {
    const int32_t any_process = -1, all_helicities = -1, count = (int32_t)r->count;
    double answer = no_answer;
    enter_library(l);
    c->matrix(r->id, &any_process, &count, p, &l->provider.alpha_s, &(double){0}, &all_helicities,
              &answer);
    leave_library();
    return answer;
}

static double mass_in_card(const madgraph *m, int32_t id) {
    const card_particle *p = find_in_card(&m->card, id);
    return p != NULL ? p->mass : -1;
}

/* The n-th of some points with no special direction or frame. Sines of whole numbers scatter. */
static double at_generic_point(const library *l, const copy *c, const mecs_reaction *r, int n) {
    double p[MECS_MOST_IN_REACTION][4] = {{0}}, size = 100;
    for (size_t i = 0; i < r->count; i++)
        size += fmax(mass_in_card(l->own, r->id[i]), 0);
    for (size_t i = 1; i < r->count; i++) {
        double energy2 = i < r->incoming ? 0 : pow(fmax(mass_in_card(l->own, r->id[i]), 0), 2);
        for (size_t k = 1; k < 4; k++) {
            p[i][k] = size * sin(pow((double)(64 * (size_t)n + 4 * i + k), 2));
            energy2 += p[i][k] * p[i][k];
        }
        p[i][0] = sqrt(energy2);
        for (size_t k = 0; k < 4 && i >= r->incoming; k++)
            p[0][k] += p[i][k];
    }
    /* A second beam takes the part P^2 / (2 P.n) n of the total P. */
    double mass2 = 2 * p[0][0] * p[0][0], product = 2 * p[0][0] * p[1][0];
    for (size_t k = 0; k < 4; k++) {
        mass2 -= p[0][k] * p[0][k];
        product -= p[0][k] * p[1][k];
    }
    for (size_t k = 0; k < 4 && r->incoming == 2; k++)
        p[0][k] -= p[1][k] *= mass2 / (2 * product);
    return call(l, c, r, p[0]);
}

static int offers(void *user, const mecs_reaction *r, int32_t *offered, double *mass) {
    const library *l = user;
    copy *c = take_copy(l, (codes){{0}});
    if (c == NULL)
        return 1;
    *offered = at_generic_point(l, c, r, 0) != no_answer;
    return_copy(l->own, c);
    for (size_t i = 0; i < r->count && *offered; i++)
        mass[i] = mass_in_card(l->own, r->id[i]);
    return 0;
}

static void warm_up(const library *l, copy *c, const mecs_reaction *r) {
    codes all = {{0}};
    memcpy(all.id, r->id, r->count * sizeof *r->id);
    for (size_t place = 0; place < c->warm.count; place += sizeof all)
        if (memcmp(c->warm.at + place, &all, sizeof all) == 0)
            return;
    append(&c->warm, &all, sizeof all);
    for (int n = 0; n < WARM_UP_CALLS; n++)
        (void)at_generic_point(l, c, r, n);
}

/* The particles of a reaction that have a width, in the card's order. */
static codes unstable_in(const madgraph *m, const mecs_reaction *r) {
    const card_particle *all = (const card_particle *)(const void *)m->card.particles.at;
    codes found = {{0}};
    for (size_t k = 0, count = 0; k < m->card.particles.count / sizeof *all; k++)
        for (size_t i = 0; i < r->count && all[k].width != 0; i++)
            if (all[k].id == r->id[i] || -all[k].id == r->id[i]) {
                found.id[count++] = all[k].id;
                break;
            }
    return found;
}

/* Its spinors divide by E + p_z, and so lose their digits near the -z axis, though not on it. A
 * point with such a particle is turned, so that its axes x, y and z become y, z and x. */
static void to_madgraph(const mecs_reaction *r, const double *p, double *made) {
    const double near_axis = 1e-3;
    size_t turn = 0;
    for (const double *q = p; q < p + 4 * r->count; q += 4)
        turn |= (q[0] != 0 || q[1] != 0) && fabs(q[0]) + fabs(q[1]) < -near_axis * q[2];
    for (size_t i = 0; i < 4 * r->count; i += 4) {
        made[i] = p[i + 3];
        for (size_t k = 0; k < 3; k++)
            made[i + 1 + (k + turn) % 3] = p[i + k];
    }
}

static int value(void *user, const mecs_reaction *r, size_t count, const double *p,
                 double *values) {
    library *l = user;
    copy *c = take_copy(l, unstable_in(l->own, r));
    if (c == NULL)
        return 1;
    warm_up(l, c, r);
    for (size_t n = 0; n < count; n++, p += 4 * r->count) {
        double turned[4 * MECS_MOST_IN_REACTION];
        to_madgraph(r, p, turned);
        const double answer = call(l, c, r, turned);
        values[n] = answer == no_answer ? NAN : answer;
    }
    return_copy(l->own, c);
    l->is_used = true;
    return 0;
}

static void release(void *own) {
    madgraph *m = own;
    for (copy *c = m->copies, *next = NULL; c != NULL; c = next) {
        next = c->next;
        free(c->warm.at);
        free(c);
    }
    pthread_mutex_destroy(&m->lock);
    free_card(&m->card);
    free(m->code.at);
    free(m->names.at);
    free(m);
}

bool start_madgraph(library *l) {
    madgraph *m = l->own = allocate(1, sizeof *m);
    pthread_mutex_init(&m->lock, NULL);
    l->release = release;
    l->provider.offers = offers;
    l->provider.value = value;
    buffer names = {0};
    print(&names, "%.*sident_card.dat", (int)(last_part(l->card) - l->card), l->card);
    const bool good =
        read_card(&m->card, l->card) &&
        (read_file(names.at, &m->names) ||
         complain("%s: cannot read: %s; MadGraph needs it beside the parameter card", names.at,
                  strerror(errno))) &&
        (read_file(l->path, &m->code) || complain("%s: cannot read: %s", l->path, strerror(errno)));
    free(names.at);
    copy *first = good ? take_copy(l, (codes){{0}}) : NULL;
    if (first != NULL)
        return_copy(m, first);
    return first != NULL;
}
