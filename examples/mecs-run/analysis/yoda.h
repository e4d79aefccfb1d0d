/* YODA files. Version 2 is written; histograms of versions 1 to 3 are read. */
#ifndef MECS_RUN_YODA_H
#define MECS_RUN_YODA_H

#include "analysis/histogram.h"
#include "common/lines.h"

void print_yoda(buffer *out, const book *b);

/* Adds a file's histograms and counters to those of the book. All files must hold the same objects,
 * and those of any other kind must be equal. Complains on failure. */
bool add_yoda(book *b, lines *file);

#endif
