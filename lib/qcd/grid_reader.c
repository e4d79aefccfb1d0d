/* An LHAPDF6 member: a header, then subgrids, each closed by "---". A subgrid has a line of x, a
 * line of Q, a line of flavours, and a line of x f for each (x, Q), with Q varying fastest. */
#include "base/number.h"
#include "base/text.h"
#include "qcd/constants.h"
#include "qcd/grid.h"

#include <math.h>
#include <string.h>

enum {
    MOST_POINTS = 1000000,
    MOST_COLUMNS = 64,
    MOST_SUBGRIDS = 1000
};
static const double huge = 1e100;      /* squares and products of such numbers stay finite */
static const double highest_x = 1.001; /* real grids round their last knot */
/* Knots must rise by the first, so that slopes are finite. Two subgrids must meet within the
 * second, in ln Q^2. */
static const double least_step = 1e-12, joint_tolerance = 1e-2;

typedef struct reader {
    text text;
    grid *grid;
    mecs_error *error;
    const char *line; /* without its leading blanks */
    size_t number;
    size_t points;
} reader;

#define DAMAGED(r, ...) FAIL_AT(&(r)->text, (r)->number, (r)->error, MECS_ERROR_FORMAT, __VA_ARGS__)

/* Passes over blank lines and comments. */
static mecs_status next_line(reader *r) {
    do {
        TRY(mecs_text_line(&r->text, &r->line, &r->number, r->error));
        r->line = skip_blanks(r->line);
    } while (*r->line == '\0' || *r->line == '#');
    return MECS_OK;
}

static bool at_separator(const reader *r) {
    return strncmp(r->line, "---", 3) == 0;
}

static mecs_status need_line(reader *r) {
    const mecs_status status = next_line(r);
    if (status == MECS_END || (status == MECS_OK && at_separator(r)))
        return DAMAGED(r, "the subgrid ends before all its values");
    return status;
}

/* Appends the line's numbers to the grid's. */
static mecs_status read_numbers(reader *r, size_t most, size_t *count) {
    grid *g = r->grid;
    *count = 0;
    for (const char *c = r->line; *c != '\0' && *c != '#'; c = skip_blanks(c)) {
        double value = 0;
        char word[32];
        const char *end = mecs_parse_double(c, &value);
        if (end == NULL || (*end != '\0' && !is_blank(*end)) || fabs(value) > huge)
            return DAMAGED(r, "expected a number, found \"%s\"", mecs_text_word(c, word));
        if (++*count > most)
            return FAIL_AT(&r->text, r->number, r->error, MECS_ERROR_LIMIT,
                           "the line holds more than the limit of %zu numbers", most);
        TRY(RESERVE(&r->text.allocator, g->numbers, g->numbers.count + 1, r->error));
        g->numbers.at[g->numbers.count++] = value;
        c = end;
    }
    return MECS_OK;
}

/* Stores ln x, or ln Q^2. */
static mecs_status read_knots(reader *r, bool is_q, size_t *count) {
    const char *name = is_q ? "Q" : "x";
    TRY(read_numbers(r, MOST_POINTS / 2, count));
    if (*count < 2)
        return DAMAGED(r, "a subgrid needs at least two knots in %s", name);
    double *knots = r->grid->numbers.at + r->grid->numbers.count - *count;
    for (size_t i = 0; i < *count; i++) {
        const double knot = knots[i];
        knots[i] = log(is_q ? knot * knot : knot);
        if (knot < 1 / huge || (!is_q && knot > highest_x) ||
            (i > 0 && knots[i] <= knots[i - 1] + least_step))
            return DAMAGED(r, "the knot %s = %g is out of order or out of range", name, knot);
    }
    return MECS_OK;
}

/* Sets each column's place in a row, or -1 for what is no quark or gluon. */
static mecs_status read_flavours(reader *r, int *places, size_t *count) {
    TRY(read_numbers(r, MOST_COLUMNS, count));
    r->grid->numbers.count -= *count;
    bool seen[MECS_FLAVOURS] = {false};
    for (size_t i = 0; i < *count; i++) {
        const double code = r->grid->numbers.at[r->grid->numbers.count + i];
        places[i] = code == GLUON ? TOP : fabs(code) <= TOP ? (int)code + TOP : -1;
        if (code != floor(code) || (places[i] >= 0 && seen[places[i]]))
            return DAMAGED(r, "the flavour %g is no particle code, or stands twice", code);
        if (places[i] >= 0)
            seen[places[i]] = true;
    }
    return MECS_OK;
}

static mecs_status read_row(reader *r, const int *places, size_t columns) {
    grid *g = r->grid;
    size_t count = 0;
    double row[MECS_FLAVOURS] = {0};
    TRY(need_line(r));
    TRY(read_numbers(r, MOST_COLUMNS, &count));
    if (count != columns)
        return DAMAGED(r, "expected %zu values, one for each flavour, found %zu", columns, count);
    g->numbers.count -= count;
    for (size_t i = 0; i < count; i++)
        if (places[i] >= 0)
            row[places[i]] = g->numbers.at[g->numbers.count + i];
    TRY(RESERVE(&r->text.allocator, g->numbers, g->numbers.count + MECS_FLAVOURS, r->error));
    memcpy(g->numbers.at + g->numbers.count, row, sizeof row);
    g->numbers.count += MECS_FLAVOURS;
    return MECS_OK;
}

static mecs_status read_subgrid(reader *r) {
    grid *g = r->grid;
    subgrid part = {.first = g->numbers.count};
    int places[MOST_COLUMNS];
    size_t columns = 0;
    TRY(read_knots(r, false, &part.x_count));
    TRY(need_line(r));
    TRY(read_knots(r, true, &part.q_count));
    if (g->parts.count > 0) {
        const subgrid *last = &g->parts.at[g->parts.count - 1];
        const double top = g->numbers.at[last->first + last->x_count + last->q_count - 1];
        if (fabs(g->numbers.at[part.first + part.x_count] - top) > joint_tolerance)
            return DAMAGED(r, "this subgrid does not start at Q = %g, where the last one ends",
                           exp(top / 2));
    }
    if (part.x_count > (MOST_POINTS - r->points) / part.q_count || g->parts.count == MOST_SUBGRIDS)
        return FAIL_AT(&r->text, r->number, r->error, MECS_ERROR_LIMIT,
                       "the grid is beyond the limit of %d points or %d subgrids", MOST_POINTS,
                       MOST_SUBGRIDS);
    r->points += part.x_count * part.q_count;
    TRY(need_line(r));
    TRY(read_flavours(r, places, &columns));
    for (size_t i = 0; i < part.x_count * part.q_count; i++)
        TRY(read_row(r, places, columns));
    const mecs_status status = next_line(r);
    if (status == MECS_END || (status == MECS_OK && !at_separator(r)))
        return DAMAGED(r, "expected \"---\" after the %zu rows of the subgrid",
                       part.x_count * part.q_count);
    TRY(status);
    TRY(RESERVE(&r->text.allocator, g->parts, g->parts.count + 1, r->error));
    g->parts.at[g->parts.count++] = part;
    return MECS_OK;
}

static mecs_status read_all(reader *r) {
    mecs_status status = next_line(r);
    /* The header is YAML: its lines, the first "---" included, start with no digit. */
    for (bool opened = false; status == MECS_OK; status = next_line(r)) {
        const char first = *r->line;
        if (at_separator(r))
            opened = true;
        else if (r->points > 0 ||
                 (opened && ((first >= '0' && first <= '9') || first == '.' || first == '+')))
            TRY(read_subgrid(r));
    }
    if (status == MECS_END && r->grid->parts.count == 0)
        return DAMAGED(r, "no subgrid follows a line \"---\": this is no LHAPDF6 member file");
    return status == MECS_END ? MECS_OK : status;
}

mecs_status mecs_grid_read(grid *g, const mecs_allocator *allocator, const mecs_source *source,
                           mecs_error *error) {
    reader *r = NULL;
    TRY(ALLOCATE(allocator, r, 1, error));
    r->grid = g;
    r->error = error;
    mecs_status status = mecs_text_open(&r->text, allocator, source, error);
    if (status == MECS_OK)
        status = read_all(r);
    mecs_text_close(&r->text);
    mecs_release(allocator, r);
    return status;
}
