#include "analysis/measurement.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    COLUMNS = 4,
    MOST_CELLS = 64,
    MOST_ROWS = 100000
};

/* Splits a row in place, drops its empty last cells, and returns their number. */
static size_t split(char *row, char *cells[MOST_CELLS]) {
    const char *parting = strchr(row, '\t') != NULL  ? "\t"
                          : strchr(row, ';') != NULL ? ";"
                          : strchr(row, ',') != NULL ? ","
                                                     : " ";
    size_t count = 0, filled = 0;
    for (bool more = true; more && count < MOST_CELLS;) {
        row += strspn(row, " ");
        const bool quoted = *row == '"';
        char *cell = row + quoted, *end = cell + strcspn(cell, quoted ? "\"" : parting);
        row = end + strcspn(end, parting);
        more = *row++ != '\0';
        while (end > cell && end[-1] == ' ')
            end--;
        *end = '\0';
        cells[count++] = cell;
        filled = *cell != '\0' ? count : filled;
    }
    return filled;
}

/* A comma within a cell is a decimal one, and word processors have their own minus. */
static bool read_cell(char *cell, double *value) {
    const bool minus = strncmp(cell, "\xe2\x88\x92", 3) == 0;
    char *end = NULL, *comma = strchr(cell, ',');
    cell += minus ? 3 : 0;
    if (comma != NULL)
        *comma = '.';
    *value = (minus ? -1 : 1) * strtod(cell, &end);
    return end != cell && *end == '\0' && isfinite(*value);
}

/* Columns keep their places unless all four are named. */
static void find_columns(char *const *cells, size_t count, size_t column[COLUMNS]) {
    static const char *const names[COLUMNS] = {"low", "high", "value", "error"};
    size_t found[COLUMNS];
    for (size_t k = 0; k < COLUMNS; k++) {
        for (found[k] = 0; found[k] < count && strcasecmp(cells[found[k]], names[k]) != 0;)
            found[k]++;
        if (found[k] == count)
            return;
    }
    memcpy(column, found, sizeof found);
}

/* A spreadsheet's errors, such as #N/A and #DIV/0!, start like a comment. */
static bool is_comment(const char *row) {
    const char *after = row + strspn(row, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return row[0] == '#' && strncmp(row, "#N/A", 4) != 0 && *after != '!' && *after != '?';
}

static int by_edge(const void *a, const void *b) {
    return (((const point *)a)->low > ((const point *)b)->low) -
           (((const point *)a)->low < ((const point *)b)->low);
}

static bool read_rows(buffer *points, lines *file) {
    size_t column[COLUMNS] = {0, 1, 2, 3};
    for (char *row = NULL, *cells[MOST_CELLS]; (row = next_line(file)) != NULL;) {
        const size_t count = is_comment(row) ? 0 : split(row, cells);
        double v[COLUMNS] = {0};
        size_t numbers = 0;
        for (size_t k = 0; k < COLUMNS; k++)
            numbers += column[k] < count && read_cell(cells[column[k]], &v[k]);
        if (count == 0 || (numbers == 0 && points->count == 0)) {
            find_columns(cells, count, column);
            continue;
        }
        if (numbers < COLUMNS)
            return bad_line(file, "a row needs four finite numbers: low, high, value and error");
        if (!(v[1] > v[0]) || v[3] < 0)
            return bad_line(file,
                            "a bin must end above its start, and its error must not be negative");
        if (points->count == MOST_ROWS * sizeof(point))
            return bad_line(file, "there are more rows than the limit of 100000");
        append(points, &(point){v[0], v[1], v[2], v[3]}, sizeof(point));
    }
    return points->count > 0 || bad_line(file, "there is no row of numbers");
}

bool read_measurement(curve *c, lines *file) {
    buffer points = {0};
    const bool good = read_rows(&points, file);
    *c = (curve){(point *)(void *)points.at, points.count / sizeof(point)};
    if (c->at != NULL)
        qsort(c->at, c->count, sizeof *c->at, by_edge);
    return good;
}

bool load_measurement(curve *c, const char *path) {
    lines file;
    *c = (curve){0};
    const bool good = load_lines(&file, path) && read_measurement(c, &file);
    free(file.text.at);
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
