/* Reads a table of measurements, and plots it. */
#include "analysis/measurement.h"
#include "fuzz.h"
#include "report/plot.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    plot p = {"", "", "", "", false, size % 2, 1, {{"", {0}, MARKERS}}};
    buffer out = {0};
    lines file;
    if (take_lines(&file, "", (const char *)data, size) &&
        read_measurement(&p.series->curve, &file, size % 3 == 0 ? "d01" : NULL))
        print_plot(&out, &p);
    free(out.at);
    free(file.text.at);
    free_plot(&p);
    return 0;
}
