#include "providers/processes.h"

#include "providers/header.h"

#include <stdlib.h>
#include <string.h>

/* Its codes are sorted on each side, so that it is listed once. */
typedef struct process {
    int32_t incoming, count, is_real;
    int32_t id[MECS_MOST_IN_REACTION];
} process;

/* The heavier comes first, and a particle before its antiparticle. */
static int64_t rank_of(int32_t id) {
    return id == 21 ? -1 : -2 * llabs(id) + (id < 0);
}

static int by_rank(const void *a, const void *b) {
    const int64_t first = rank_of(*(const int32_t *)a), second = rank_of(*(const int32_t *)b);
    return (first > second) - (first < second);
}

static int by_process(const void *a, const void *b) {
    int32_t first[sizeof(process) / sizeof(int32_t)], second[sizeof first / sizeof *first];
    memcpy(first, a, sizeof first);
    memcpy(second, b, sizeof second);
    size_t k = 0;
    while (k + 1 < sizeof first / sizeof *first && first[k] == second[k])
        k++;
    return (first[k] > second[k]) - (first[k] < second[k]);
}

enum {
    BOTTOM = 5,
    GLUON = 21,
    ANY_PARTON = 0
};

static void insert(buffer *list, process p) {
    qsort(p.id, (size_t)p.incoming, sizeof *p.id, by_rank);
    qsort(p.id + p.incoming, (size_t)(p.count - p.incoming), sizeof *p.id, by_rank);
    const size_t count = list->count / sizeof p;
    if (count > 0 && bsearch(&p, list->at, count, sizeof p, by_process) != NULL)
        return;
    append(list, &p, sizeof p);
    qsort(list->at, count + 1, sizeof p, by_process);
}

static void add_process(process_list *list, const mecs_reaction *r, bool is_real) {
    process p = {(int32_t)r->incoming, (int32_t)r->count, is_real, {0}};
    memcpy(p.id, r->id, r->count * sizeof *r->id);
    insert(&list->processes, p);
}

int add_processes(void *user, const mecs_reaction *born, const mecs_reaction *real,
                  int32_t is_built_in) {
    process_list *list = user;
    if (is_built_in == 0 || list->with_built_in) {
        add_process(list, born, false);
        add_process(list, real, true);
    }
    return 0;
}

/* MadGraph takes any other particle by its code. */
static void print_particle(buffer *out, int32_t id) {
    static const char *const names[][2] = {
        [1] = {"d", "d~"},     [2] = {"u", "u~"},    [3] = {"s", "s~"},     [4] = {"c", "c~"},
        [5] = {"b", "b~"},     [6] = {"t", "t~"},    [11] = {"e-", "e+"},   [12] = {"ve", "ve~"},
        [13] = {"mu-", "mu+"}, [14] = {"vm", "vm~"}, [15] = {"ta-", "ta+"}, [16] = {"vt", "vt~"},
        [21] = {"g"},          [22] = {"a"},         [23] = {"z"},          [24] = {"w+", "w-"},
        [25] = {"h"}};
    const size_t size = (size_t)llabs(id);
    if (size < sizeof names / sizeof *names && names[size][id < 0] != NULL)
        print(out, " %s", names[size][id < 0]);
    else
        print(out, " %d", id);
}

/* The sample's own limits on diagrams and orders follow its particles, up to any decay chain. A
 * real process has one more order of QCD. */
static void print_limits(buffer *out, const char *command, bool is_real) {
    bool has_begun = false;
    for (const char *word = command;
         *(word += strspn(word, " \t")) != '\0' && !strchr(",@", *word);) {
        const int length = (int)strcspn(word, " \t,@"), name = (int)strcspn(word, "0123456789");
        const bool squared = starts_with(word, "QCD^2");
        const int before = squared ? 5 + (int)strspn(word + 5, "<=>") : name;
        has_begun |= strchr("$/", *word) != NULL || memchr(word, '=', (size_t)length) != NULL;
        if (has_begun && is_real && starts_with(word, "QCD") && before < length)
            print(out, " %.*s%.0f", before, word, strtod(word + before, NULL) + 1 + squared);
        else if (has_begun)
            print(out, " %.*s", length, word);
        word += length;
    }
}

/* A b must be massless if it comes in. It is best so too if it is only ever emitted. */
static bool has_light_bottom(const process *all, size_t count) {
    bool comes_in = false, in_born = false, in_real = false;
    for (const process *p = all; p < all + count; p++)
        for (int32_t i = 0; i < p->count; i++)
            *(i < p->incoming ? &comes_in
              : p->is_real    ? &in_real
                              : &in_born) |= llabs(p->id[i]) == BOTTOM;
    return comes_in || (in_real && !in_born);
}

static void print_model(buffer *out, const process *all, size_t count, const char *header) {
    const bool light_bottom = has_light_bottom(all, count);
    buffer model = {0};
    bool is_standard = true;
    for (const process *p = all; p < all + count; p++)
        for (int32_t i = 0; i < p->count; i++)
            is_standard &= llabs(p->id[i]) <= 25;
    print_command(&model, header, "import model ");
    const bool is_named = model.count > 0 && strcmp(model.at, "sm") != 0;
    if (is_named ? light_bottom : !is_standard)
        print(out, "# %s\n",
              is_named ? "This model must have a massless b." : "Import the sample's model here.");
    print(out, "import model %s\n", is_named ? model.at : light_bottom ? "sm-no_b_mass" : "sm");
    print(out, "define p = g d u s c%s d~ u~ s~ c~%s\ndefine j = p\n", light_bottom ? " b" : "",
          light_bottom ? " b~" : "");
    free(model.at);
}

/* Each light parton stands for them all. That brings in the Born processes which the events happen
 * to lack, and which still take their shares of a real one. */
static void print_folder(buffer *out, const process *given, size_t count, const char *header) {
    const bool collides = given->incoming == 2;
    const int32_t heaviest = has_light_bottom(given, count) ? BOTTOM : BOTTOM - 1;
    buffer list = {0}, command = {0};
    print_model(out, given, count, header);
    print_command(&command, collides ? header : "", "generate ");
    for (size_t k = 0; k < count; k++) {
        process p = given[k];
        for (int32_t i = 0; i < p.count; i++)
            p.id[i] = p.id[i] == GLUON || llabs(p.id[i]) <= heaviest ? ANY_PARTON : p.id[i];
        insert(&list, p);
    }
    const process *all = (const process *)(const void *)list.at;
    for (const process *p = all; p < all + list.count / sizeof *all; p++) {
        print(out, p == all ? "generate" : "add process");
        for (int32_t i = 0; i < p->count; i++) {
            print(out, "%s", i == p->incoming ? " >" : "");
            if (p->id[i] == ANY_PARTON)
                print(out, i < p->incoming ? " p" : " j");
            else
                print_particle(out, p->id[i]);
        }
        print_limits(out, command.at, p->is_real);
        print(out, "\n");
    }
    print(out, "output standalone %s --prefix=int\n", collides ? "production" : "decays");
    free(command.at);
    free(list.at);
}

/* MadGraph cannot write decays and collisions to one folder. */
void print_processes(buffer *out, const process_list *list, const char *header) {
    const process *all = (const process *)(const void *)list->processes.at;
    const size_t count = list->processes.count / sizeof *all;
    if (count == 0)
        print(out,
              "# No library is needed: what can be corrected has a built-in matrix element.\n");
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && all[end].incoming == all[first].incoming)
            end++;
        print_folder(out, all + first, end - first, header);
    }
}
