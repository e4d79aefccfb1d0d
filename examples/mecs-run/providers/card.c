#include "providers/card.h"

#include "common/lines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

double fortran_number(const char *text, const char **end) {
    char copy[64], *stop = NULL;
    const size_t blanks = strspn(text, " \t");
    (void)snprintf(copy, sizeof copy, "%.*s", (int)strspn(text + blanks, "0123456789+-.eEdD"),
                   text + blanks);
    if (strpbrk(copy, "dD") != NULL)
        *strpbrk(copy, "dD") = 'e';
    const double value = strtod(copy, &stop);
    *end = stop == copy ? text : text + blanks + (stop - copy);
    return value;
}

static size_t place_of(const card *c, int32_t id) {
    const card_particle *all = (const card_particle *)(const void *)c->particles.at;
    size_t i = 0;
    while (i < c->particles.count / sizeof *all && all[i].id != id && -all[i].id != id)
        i++;
    return i * sizeof *all;
}

const card_particle *find_in_card(const card *c, int32_t id) {
    const size_t place = place_of(c, id);
    return place < c->particles.count
               ? (const card_particle *)(const void *)(c->particles.at + place)
               : NULL;
}

/* Reads "ID NUMBER" from the line that ends the text so far. */
static bool take_entry(card *c, const char *entry, bool is_width) {
    const char *number = NULL, *end = NULL;
    const double id = fabs(fortran_number(entry, &number)), value = fortran_number(number, &end);
    if (!(id >= 1 && id <= INT32_MAX) || end == number || !isfinite(value))
        return false;
    const size_t place = place_of(c, (int32_t)id);
    if (place == c->particles.count)
        append(&c->particles, &(card_particle){.id = (int32_t)id, .mass = -1},
               sizeof(card_particle));
    card_particle *p = (card_particle *)(void *)(c->particles.at + place);
    if (is_width)
        *p = (card_particle){p->id, p->mass, value, (size_t)(number - c->text.at),
                             (size_t)(end - c->text.at)};
    else
        p->mass = fabs(value);
    return true;
}

bool read_card(card *c, const char *path) {
    lines file;
    bool good = load_lines(&file, path), in_masses = false;
    *c = (card){0};
    append(&c->text, "", 0);
    for (const char *read = NULL; good && (read = next_line(&file)) != NULL;) {
        const bool is_block = strncasecmp(read, "block", 5) == 0,
                   is_decay = strncasecmp(read, "decay", 5) == 0;
        const size_t start = c->text.count;
        print(&c->text, "%s%s\n", is_block || is_decay || read[0] == '#' ? "" : " ", read);
        if (is_block || is_decay) {
            const char *name = read + 5 + strspn(read + 5, " \t");
            in_masses = is_block && strcspn(name, " \t#") == 4 && strncasecmp(name, "mass", 4) == 0;
        }
        if (is_decay || (in_masses && !is_block && read[0] != '#' && read[0] != '\0'))
            good = take_entry(c, c->text.at + start + (is_decay ? 5 : 0), is_decay) ||
                   bad_line(&file, "a particle's code and a number are needed here");
    }
    free(file.text.at);
    return good;
}

void free_card(card *c) {
    free(c->text.at);
    free(c->particles.at);
}

void print_card(buffer *out, const card *c, const int32_t *stable, size_t count) {
    const size_t start = out->count;
    append(out, c->text.at, c->text.count);
    for (size_t i = 0; i < count; i++) {
        const card_particle *p = find_in_card(c, stable[i]);
        memset(out->at + start + p->width_from, ' ', p->width_to - p->width_from);
        out->at[start + p->width_to - 1] = '0';
    }
}
