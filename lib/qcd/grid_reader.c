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
    MOST_SUBGRIDS = 1000,
    ALL_FLAVOURS = (1 << MECS_FLAVOURS) - 1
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

/* Stores ln x, or ln Q^2. Some real grids give their first x twice, and *repeats counts that. */
static mecs_status read_knots(reader *r, bool is_q, size_t *count, size_t *repeats) {
    const char *name = is_q ? "Q" : "x";
    TRY(read_numbers(r, MOST_POINTS / 2, count));
    double *knots = r->grid->numbers.at + r->grid->numbers.count - *count;
    if (!is_q && *count > 1 && knots[0] == knots[1]) {
        memmove(knots, knots + 1, --*count * sizeof *knots);
        r->grid->numbers.count--;
        ++*repeats;
    }
    if (*count < 2)
        return DAMAGED(r, "a subgrid needs at least two knots in %s", name);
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
    for (unsigned f = 0; f < MECS_FLAVOURS; f++)
        r->grid->lacks &= ~((unsigned)seen[f] << f);
    if (r->grid->lacks == ALL_FLAVOURS)
        return DAMAGED(r, "the grid has no quark and no gluon: give a set of a hadron's partons");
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
    size_t columns = 0, repeats = 0;
    TRY(read_knots(r, false, &part.x_count, &repeats));
    TRY(need_line(r));
    TRY(read_knots(r, true, &part.q_count, &repeats));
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
    for (size_t i = 0; i < repeats * part.q_count; i++) {
        TRY(read_row(r, places, columns));
        g->numbers.count -= MECS_FLAVOURS;
    }
    for (size_t i = 0; i < part.x_count * part.q_count; i++)
        TRY(read_row(r, places, columns));
    const mecs_status status = next_line(r);
    if (status == MECS_END || (status == MECS_OK && !at_separator(r)))
        return DAMAGED(r, "expected \"---\" after the %zu rows of the subgrid",
                       (part.x_count + repeats) * part.q_count);
    TRY(status);
    TRY(RESERVE(&r->text.allocator, g->parts, g->parts.count + 1, r->error));
    g->parts.at[g->parts.count++] = part;
    return MECS_OK;
}

/* Whether a line has this key. Sets its value, without quotes and in lower case. */
static bool has_key(const char *line, const char *key, char value[32]) {
    if (strncmp(line, key, strlen(key)) != 0 || *(line = skip_blanks(line + strlen(key))) != ':')
        return false;
    line = skip_blanks(line + 1);
    mecs_text_word(line + (*line == '"' || *line == '\''), value);
    value[strcspn(value, "\"'#")] = '\0';
    for (char *c = value; *c != '\0'; c++)
        *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    return true;
}

static mecs_status read_setting(reader *r) {
    grid *g = r->grid;
    char value[32];
    double number = 0;
    const bool is_particle = has_key(r->line, "Particle", value);
    if (is_particle || has_key(r->line, "ForcePositive", value)) {
        number = strcmp(value, "true") == 0;
        if (number == 0 && strcmp(value, "false") != 0 &&
            (mecs_parse_double(value, &number) == NULL ||
             fabs(number) > (is_particle ? INT32_MAX : 2)))
            return DAMAGED(r, "expected %s, found \"%s\"",
                           is_particle ? "a particle's code" : "0, 1 or 2", value);
        *(is_particle ? &g->particle : &g->force_positive) = (int32_t)number;
    } else if (has_key(r->line, "Extrapolator", value)) {
        g->is_continued = strcmp(value, "continuation") == 0;
    } else if (has_key(r->line, "Interpolator", value)) {
        g->is_linear = strcmp(value, "log") == 0;
        if (!g->is_linear && strcmp(value, "logcubic") != 0)
            return FAIL_AT(&r->text, r->number, r->error, MECS_ERROR_UNSUPPORTED,
                           "the interpolator \"%s\" is not known: use logcubic or log", value);
    }
    return MECS_OK;
}

static mecs_status read_info(reader *r) {
    mecs_status status = MECS_OK;
    while ((status = next_line(r)) == MECS_OK)
        TRY(read_setting(r));
    return status == MECS_END ? MECS_OK : status;
}

/* A member's own header overrides its set's description. */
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
        else
            TRY(read_setting(r));
    }
    if (status == MECS_END && r->grid->parts.count == 0)
        return DAMAGED(r, "no subgrid follows a line \"---\": this is no LHAPDF6 member file");
    return status == MECS_END ? MECS_OK : status;
}

static mecs_status read_source(grid *g, const mecs_allocator *allocator, const mecs_source *source,
                               mecs_status (*read)(reader *), mecs_error *error) {
    reader *r = NULL;
    TRY(ALLOCATE(allocator, r, 1, error));
    r->grid = g;
    r->error = error;
    mecs_status status = mecs_text_open(&r->text, allocator, source, error);
    if (status == MECS_OK)
        status = read(r);
    mecs_text_close(&r->text);
    mecs_release(allocator, r);
    return status;
}

mecs_status mecs_grid_read(grid *g, const mecs_allocator *allocator, const mecs_source *info,
                           const mecs_source *source, mecs_error *error) {
    g->is_continued = true;
    g->lacks = ALL_FLAVOURS;
    if (info != NULL)
        TRY(read_source(g, allocator, info, read_info, error));
    return read_source(g, allocator, source, read_all, error);
}
