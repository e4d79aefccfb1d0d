#include "analysis/measurement.h"

#include "analysis/tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int by_edge(const void *a, const void *b) {
    return (((const point *)a)->low > ((const point *)b)->low) -
           (((const point *)a)->low < ((const point *)b)->low);
}

/* It has HEPData's notes, or its titles for the edges of a bin. */
static bool is_by_hepdata(const char *text) {
    const char *low = strstr(text, " LOW");
    return starts_with(text, "#: ") || strstr(text, "\n#: ") != NULL ||
           (low != NULL && low > text && strchr(",;\t \r\n#", low[-1]) == NULL &&
            strstr(low, " HIGH") != NULL);
}

static bool read_tables(tables *t) {
    const char *text = rest_of(t->file);
    if (strstr(text, "BEGIN YODA_") != NULL)
        return read_yoda_tables(t);
    return is_by_hepdata(text) ? read_hepdata_tables(t) : read_plain_table(t);
}

static bool found_one(const tables *t) {
    if (t->count == 0 || (t->matches == 1 && t->points.count == 0))
        return bad_line(t->file, "there is no row of numbers");
    return t->matches == 1 ||
           complain("%s: %zu of its %zu tables %s: write FILE:TABLE, with a name such as %s",
                    t->file->name, t->matches, t->count,
                    t->wanted != NULL ? "have that name" : "could be meant", t->names.at);
}

bool read_measurement(curve *c, lines *file, const char *table) {
    tables t = {.file = file, .wanted = table};
    const bool good = read_tables(&t) && found_one(&t);
    *c = (curve){(point *)(void *)t.points.at, t.points.count / sizeof(point)};
    if (c->at != NULL)
        qsort(c->at, c->count, sizeof *c->at, by_edge);
    free(t.names.at);
    return good;
}

bool load_measurement(curve *c, const char *given) {
    char *path = copy_of(given), *colon = access(path, F_OK) != 0 ? strrchr(path, ':') : NULL;
    if (colon != NULL)
        *colon = '\0';
    lines file;
    *c = (curve){0};
    const bool good =
        load_lines(&file, path) && read_measurement(c, &file, colon != NULL ? colon + 1 : NULL);
    free(file.text.at);
    free(path);
    return good;
}

double mean_deviation(const curve *simulation, const curve *data, double low, double high) {
    double sum = 0, bins = 0;
    for (size_t i = 0; i < data->count; i++)
        if (data->at[i].low > low - 1e-9 && data->at[i].high < high + 1e-9 &&
            data->at[i].value != 0) {
            sum += fabs(simulation->at[i].value / data->at[i].value - 1);
            bins++;
        }
    return sum / bins;
}
