#include "figure.h"

#include "analysis/measurement.h"
#include "common/output.h"

#include <stdio.h>
#include <stdlib.h>

const char *const shower_names[4] = {"angular", "virtuality", "dipole", "nll"};
const char *figure_folder;

void add_series(plot *p, const char *label, curve c, style how) {
    p->series[p->count++] = (series){label, c, how};
}

const curve *add_data(plot *p, const char *label, const char *file) {
    curve data;
    if (data_path(file) == NULL || !load_measurement(&data, data_path(file))) {
        complain("%s is not in MECS_DATA, so '%s' is left as it is", file, p->title);
        return NULL;
    }
    add_series(p, label, data, MARKERS);
    return &p->series[p->count - 1].curve;
}

curve empty_curve(const double *edges, size_t bins) {
    const curve c = {allocate(bins, sizeof(point)), bins};
    for (size_t i = 0; i < bins; i++)
        c.at[i] = (point){edges[i], edges[i + 1], 0, 0};
    return c;
}

curve differences(double (*above)(const void *user, double x), const void *user,
                  const double *edges, size_t bins) {
    const curve c = empty_curve(edges, bins);
    double lower = above(user, edges[0]);
    for (size_t i = 0; i < bins; i++) {
        const double upper = above(user, edges[i + 1]);
        c.at[i].value = (lower - upper) / (edges[i + 1] - edges[i]);
        lower = upper;
    }
    return c;
}

void save_figure(plot *p, const char *name) {
    buffer path = {0}, svg = {0};
    output out;
    print(&path, "%s/%s.svg", figure_folder, name);
    print_plot(&svg, p);
    if (open_output(&out, 0, path.at) != 0 || !write_output(&out, &svg) || !close_output(&out))
        exit(EXIT_FAILURE);
    printf("wrote %s\n", path.at);
    free(path.at);
    free(svg.at);
    free_plot(p);
}
