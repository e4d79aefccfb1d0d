/* HEPData's CSV. Each measured quantity has a row of titles, and then a row for each bin:
 *
 *   x, x LOW, x HIGH, value, and a + and a - for each source of error */
#include "analysis/tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct layout {
    size_t low; /* the column, or 0 if the table has no bins in one variable */
    size_t end; /* the column after the last error */
    size_t quantities;
    buffer name;
} layout;

static bool has_last_word(const char *title, const char *word) {
    const char *blank = strrchr(title, ' ');
    return blank != NULL && strcasecmp(blank + 1, word) == 0;
}

/* Returns the column of the last variable's low edge, or 0, and counts the variables. */
static size_t find_low_edge(char *const *cells, size_t count, size_t *variables) {
    size_t low = 0;
    for (size_t i = 1; i + 2 < count; i++)
        if (has_last_word(cells[i], "LOW") && has_last_word(cells[i + 1], "HIGH")) {
            low = i;
            ++*variables;
        }
    return low;
}

static void read_titles(tables *t, layout *l, char *const *cells, size_t count) {
    size_t variables = 0;
    const size_t low = find_low_edge(cells, count, &variables);
    l->low = variables == 1 ? low : 0;
    l->end = low + 3;
    while (l->end < count && (ends_with(cells[l->end], "+") || ends_with(cells[l->end], "-")))
        l->end++;
    buffer name = {0};
    print(&name, "%s", l->name.at);
    if (++l->quantities > 1)
        print(&name, " (%zu)", l->quantities);
    begin_table(t, name.at);
    free(name.at);
}

/* An error may be in percent. The two sides of each are averaged, and the sources add in
 * quadrature. A bin with no value is left out. */
static bool read_bin(tables *t, const layout *l, char *const *cells, size_t count) {
    point p = {0};
    if (l->low == 0)
        return bad_line(t->file, "this table has no LOW and HIGH of exactly one variable");
    count = count < l->end ? count : l->end;
    if (count > l->low + 2 && strcmp(cells[l->low + 2], "-") == 0)
        return true;
    bool good = count > l->low + 2 && read_cell(cells[l->low], &p.low) &&
                read_cell(cells[l->low + 1], &p.high) && read_cell(cells[l->low + 2], &p.value);
    for (size_t i = l->low + 3; i < count && good; i += 2) {
        double mean = 0;
        for (size_t k = i; k < i + 2 && k < count && good; k++) {
            const bool is_relative = ends_with(cells[k], "%");
            double side = 0;
            cells[k][strlen(cells[k]) - is_relative] = '\0';
            good = cells[k][0] == '\0' || strcmp(cells[k], "-") == 0 || read_cell(cells[k], &side);
            mean += fabs(is_relative ? side * p.value / 100 : side) / 2;
        }
        p.error = hypot(p.error, mean);
    }
    return good ? add_point(t, p)
                : bad_line(t->file,
                           "a bin needs finite numbers for its edges, its value and its errors");
}

bool read_hepdata_tables(tables *t) {
    static const char name_lead[] = "#: name: ";
    layout l = {0};
    bool good = true, after_notes = false;
    print(&l.name, "Table");
    for (char *row = NULL, *cells[MOST_CELLS]; good && (row = next_line(t->file)) != NULL;) {
        if (starts_with(row, name_lead)) {
            l.name.count = l.quantities = 0;
            print(&l.name, "%s", row + strlen(name_lead));
        }
        const size_t count = is_comment(row) ? 0 : split_row(row, parting_of(row), cells);
        size_t variables = 0;
        double number = 0;
        if (count > 0 && (find_low_edge(cells, count, &variables) > 0 ||
                          (after_notes && !read_cell(cells[0], &number))))
            read_titles(t, &l, cells, count);
        else if (count > 0 && t->is_taken)
            good = read_bin(t, &l, cells, count);
        after_notes = count == 0 && (after_notes || *row == '#');
    }
    free(l.name.at);
    return good;
}
