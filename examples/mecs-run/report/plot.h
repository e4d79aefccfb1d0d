/* Plots as SVG: binned curves with error bars, and their ratios to the first. */
#ifndef MECS_RUN_PLOT_H
#define MECS_RUN_PLOT_H

#include "analysis/histogram.h"

enum {
    MOST_SERIES = 10
};

typedef enum style {
    STEPS,
    MARKERS,
    LINE,
    BAND,
    AREA, /* a line, shaded below */
    DOTS  /* in any order */
} style;

/* A band is value +- error, in the first colour. */
typedef struct series {
    const char *label;
    curve curve;
    style style;
} series;

typedef struct plot {
    const char *title, *x_label, *y_label;
    const char *ratio_label; /* NULL for no ratio panel; otherwise all have the bins of the first */
    bool log_x, log_y;
    size_t count;
    series series[MOST_SERIES];
} plot;

void print_plot(buffer *out, const plot *p);

/* Frees the curves. */
void free_plot(plot *p);

#endif
