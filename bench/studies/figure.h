/* What the studies share. Each writes SVG files into one folder. */
#ifndef BENCH_STUDIES_FIGURE_H
#define BENCH_STUDIES_FIGURE_H

#include "harness.h"
#include "reference.h"
#include "report/plot.h"

#define ALPHA_S 0.118
#define A_S (ALPHA_S / (2 * PI))

extern const char *const shower_names[4];
extern const char *figure_folder;

void add_series(plot *p, const char *label, curve c, style how);

/* Adds a measurement, and returns its bins; or NULL, with a message, if its file is absent. */
const curve *add_data(plot *p, const char *label, const char *file);

/* The density whose integral above x is above(user, x). */
curve differences(double (*above)(const void *user, double x), const void *user,
                  const double *edges, size_t bins);

curve empty_curve(const double *edges, size_t bins);

/* Writes the plot, and frees its curves. */
void save_figure(plot *p, const char *name);

void study_method(void);
void study_hadrons(void);
void study_data(void);
void study_logarithms(void);

#endif
