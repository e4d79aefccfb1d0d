/* Tables of measurements: the low and high edge of each bin, its value and its error. */
#ifndef MECS_RUN_MEASUREMENT_H
#define MECS_RUN_MEASUREMENT_H

#include "analysis/histogram.h"
#include "common/lines.h"

/* Cells may be parted by tabs, semicolons, commas or blanks, and may be quoted. A first row of
 * names may give the columns in another order. Both complain on failure; the caller frees c->at. */
bool read_measurement(curve *c, lines *file);
bool load_measurement(curve *c, const char *path);

/* The mean of |simulation / data - 1| over the bins between two values. */
double mean_deviation(const curve *simulation, const curve *data, double low, double high);

#endif
