/* What the readers of measurements share. A file may hold many tables, of which one is taken. */
#ifndef MECS_RUN_TABLES_H
#define MECS_RUN_TABLES_H

#include "analysis/histogram.h"
#include "common/lines.h"

enum {
    MOST_CELLS = 4096
};

typedef struct tables {
    lines *file;
    const char *wanted; /* a table's name, or its end after a slash; NULL for any */
    size_t count, matches;
    buffer names;  /* of the first few */
    bool is_taken; /* the table that is being read */
    buffer points;
} tables;

/* Starts a table, and sets `is_taken`. */
void begin_table(tables *t, const char *name);

/* Complains of a bin that cannot be. */
bool add_point(tables *t, point p);

/* Splits a row in place at these characters, drops its empty last cells, and returns their number.
 */
size_t split_row(char *row, const char *parting, char *cells[MOST_CELLS]);

/* A tab, a semicolon, a comma or a blank: the first of these that the row has outside quotes. */
const char *parting_of(const char *row);

bool is_comment(const char *row);

bool read_cell(char *cell, double *value);

/* Each reads the rest of the file, and complains on failure. */
bool read_plain_table(tables *t);
bool read_hepdata_tables(tables *t);
bool read_yoda_tables(tables *t);

#endif
