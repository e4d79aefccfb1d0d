/* Rivet's reference data: a Scatter2D up to YODA 1, and an Estimate1D from YODA 2 on. */
#include "analysis/tables.h"
#include "analysis/yoda.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* x, its two errors, y, and its two errors. */
static bool read_scatter_row(tables *t, const char *row) {
    double v[6];
    return read_numbers(row, v, 6) ? add_point(t, (point){v[0] - v[1], v[0] + v[2], v[3],
                                                          (fabs(v[4]) + fabs(v[5])) / 2})
                                   : bad_line(t->file, "a point needs six finite numbers");
}

/* A value, and the two sides of each source of error. The rows run from the underflow to the
 * overflow, and one with no value is a gap. */
static bool read_estimate_row(tables *t, char *row, const buffer *list, size_t place) {
    const double *edges = (const double *)(void *)list->at;
    char *cells[MOST_CELLS];
    const size_t count = split_row(row, " \t", cells), edge_count = list->count / sizeof *edges;
    if (place > edge_count || count == 0)
        return bad_line(t->file, "this row belongs to no bin");
    if (place == 0 || place == edge_count || ends_with(cells[0], "nan"))
        return true;
    point p = {edges[place - 1], edges[place], 0, 0};
    bool good = read_cell(cells[0], &p.value);
    double mean = 0, side = 0;
    for (size_t i = 1, sides = 0; i < count && good; i++) {
        if (cells[i][0] == '\0' || strcmp(cells[i], "---") == 0)
            continue;
        good = read_cell(cells[i], &side);
        mean = (sides % 2 == 0 ? 0 : mean) + fabs(side) / 2;
        p.error = ++sides % 2 == 0 ? hypot(p.error, mean) : p.error;
    }
    return good ? add_point(t, p)
                : bad_line(t->file, "a bin needs finite numbers for its value and its errors");
}

/* Version 1 has no line between an object's notes and its rows. */
static bool read_object(tables *t, bool is_scatter, bool in_notes) {
    buffer edges = {0};
    bool good = true;
    char *line = NULL;
    for (size_t rows = 0; good && (line = next_line(t->file)) != NULL &&
                          !starts_with(line + strspn(line, "# "), "END YODA");) {
        if (in_notes)
            in_notes = strcmp(line, "---") != 0;
        else if (starts_with(line, "Edges"))
            good = read_edge_list(&edges, line) || bad_line(t->file, "these edges do not rise");
        else if (*line != '\0' && *line != '#' && strpbrk(line, ":=") == NULL)
            good =
                is_scatter ? read_scatter_row(t, line) : read_estimate_row(t, line, &edges, rows++);
    }
    free(edges.at);
    return good && (line != NULL || bad_line(t->file, "the file ends inside an object"));
}

bool read_yoda_tables(tables *t) {
    for (const char *line = NULL; (line = next_line(t->file)) != NULL;) {
        line += strspn(line, "# ");
        const bool is_scatter = starts_with(line, "BEGIN YODA_SCATTER2D");
        if (!is_scatter && !starts_with(line, "BEGIN YODA_ESTIMATE1D"))
            continue;
        const char *kind = line + strlen("BEGIN "), *path = kind + strcspn(kind, " \t");
        begin_table(t, path + strspn(path, " \t"));
        if (t->is_taken && !read_object(t, is_scatter, path[-2] == 'V'))
            return false;
    }
    return t->count > 0 || bad_line(t->file, "there is no Scatter2D and no Estimate1D");
}
