#include "analysis/tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    COLUMNS = 4,
    MOST_ROWS = 100000,
    NAMES_SHOWN = 4
};

void begin_table(tables *t, const char *name) {
    const bool matches =
        t->wanted == NULL || strcmp(name, t->wanted) == 0 ||
        (ends_with(name, t->wanted) && name[strlen(name) - strlen(t->wanted) - 1] == '/');
    t->matches += matches;
    t->is_taken = matches && t->matches == 1;
    if (++t->count <= NAMES_SHOWN)
        print(&t->names, "%s'%.100s'", t->count > 1 ? ", " : "", name);
}

bool add_point(tables *t, point p) {
    if (!(p.high > p.low && p.error >= 0 && isfinite(p.high - p.low + p.value + p.error)))
        return bad_line(t->file,
                        "a bin must end above its start, and its error must not be negative");
    if (t->points.count == MOST_ROWS * sizeof p)
        return bad_line(t->file, "there are more rows than the limit of 100000");
    append(&t->points, &p, sizeof p);
    return true;
}

size_t split_row(char *row, const char *parting, char *cells[MOST_CELLS]) {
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
bool read_cell(char *cell, double *value) {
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
bool is_comment(const char *row) {
    const char *after = row + strspn(row, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return row[0] == '#' && strncmp(row, "#N/A", 4) != 0 && *after != '!' && *after != '?';
}

const char *parting_of(const char *row) {
    static const char *const marks[] = {"\t", ";", ","};
    for (size_t k = 0; k < sizeof marks / sizeof *marks; k++) {
        bool is_quoted = false;
        for (const char *c = row; *c != '\0'; c++) {
            is_quoted ^= *c == '"';
            if (!is_quoted && *c == marks[k][0])
                return marks[k];
        }
    }
    return " ";
}

bool read_plain_table(tables *t) {
    size_t column[COLUMNS] = {0, 1, 2, 3};
    begin_table(t, last_part(t->file->name));
    for (char *row = NULL, *cells[MOST_CELLS]; (row = next_line(t->file)) != NULL;) {
        const size_t count = is_comment(row) ? 0 : split_row(row, parting_of(row), cells);
        double v[COLUMNS] = {0};
        size_t numbers = 0;
        for (size_t k = 0; k < COLUMNS; k++)
            numbers += column[k] < count && read_cell(cells[column[k]], &v[k]);
        if (count == 0 || (numbers == 0 && t->points.count == 0))
            find_columns(cells, count, column);
        else if (numbers < COLUMNS)
            return bad_line(t->file, "a row needs four finite numbers: low, high, value and error");
        else if (!add_point(t, (point){v[0], v[1], v[2], v[3]}))
            return false;
    }
    return true;
}
