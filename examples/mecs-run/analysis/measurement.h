/* Tables of measurements: the low and high edge of each bin, its value and its error. */
#ifndef MECS_RUN_MEASUREMENT_H
#define MECS_RUN_MEASUREMENT_H

#include "analysis/histogram.h"
#include "common/lines.h"

/* Reads a plain table, HEPData's CSV or Rivet's YODA. `table` names one of several, or is NULL.
 * `given` is FILE or FILE:TABLE. Both complain on failure; the caller frees c->at. */
bool read_measurement(curve *c, lines *file, const char *table);
bool load_measurement(curve *c, const char *given);

/* The mean of |simulation / data - 1| over the bins between two values. */
double mean_deviation(const curve *simulation, const curve *data, double low, double high);

#endif
