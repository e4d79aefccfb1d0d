/* YODA files. Version 2 is written; histograms of versions 1 to 3 are read. */
#ifndef MECS_RUN_YODA_H
#define MECS_RUN_YODA_H

#include "analysis/histogram.h"
#include "common/lines.h"

void print_yoda(buffer *out, const book *b);

/* Single objects. `notes` are lines of "Key: value". */
void print_counter(buffer *out, const char *path, const char *notes, const bin *sums);
void print_value(buffer *out, const char *path, double value, double error);

/* Adds a file's histograms and counters to those of the book. All files must hold the same objects,
 * and those of any other kind must be equal. Complains on failure. */
bool add_yoda(book *b, lines *file);

/* Reads a row of exactly `count` finite numbers. */
bool read_numbers(const char *text, double *values, size_t count);

/* Appends the rising numbers of "Edges(A1): [0, 1, 2]". */
bool read_edge_list(buffer *edges, const char *text);

#endif
