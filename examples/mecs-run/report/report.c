#include "report/report.h"

#include "analysis/analysis.h"
#include "analysis/measurement.h"
#include "report/plot.h"

#include <stdlib.h>
#include <string.h>

enum {
    LABEL = 200
};

static bool is_nominal(const histogram *h) {
    return h->edges != NULL && strchr(h->path, '[') == NULL;
}

int load_overlay(overlay *o, const char *given, const book *b) {
    const histogram *best = NULL;
    const char *file = given;
    for (const histogram *h = b->at; h < b->at + b->count && file == given; h++) {
        const char *name = last_part(h->path);
        if (is_nominal(h) && strncmp(given, name, strlen(name)) == 0 && given[strlen(name)] == '=')
            file = given + strlen(name) + 1;
        if (file != given || (is_nominal(h) && strstr(last_part(given), name) != NULL &&
                              (best == NULL || strlen(h->path) > strlen(best->path))))
            best = h;
    }
    *o = (overlay){.label = last_part(file)};
    if (best == NULL) {
        buffer names = {0};
        for (const histogram *h = b->at; h < b->at + b->count; h++)
            print(&names, "%s%s", is_nominal(h) ? " " : "",
                  is_nominal(h) ? last_part(h->path) : "");
        complain("--data %s names no observable: write OBSERVABLE=FILE, with one of%s", given,
                 names.count > 0 ? names.at : " none");
        free(names.at);
        return EXIT_WRONG_CALL;
    }
    o->path = copy_of(best->path);
    return load_measurement(&o->data, file) ? 0 : EXIT_BAD_INPUT;
}

void free_overlay(overlay *o) {
    free(o->path);
    free(o->data.at);
}

/* Adds the envelope of the variations of the shower's scale, if it has any. */
static void add_band(plot *p, const book *b, const histogram *nominal, const curve *bins) {
    const size_t length = strlen(nominal->path);
    curve band = curve_of(nominal, norm_of(b, nominal), bins);
    bool any = false;
    for (size_t i = 0; i < band.count; i++)
        band.at[i].error = 0;
    for (const histogram *h = b->at; h < b->at + b->count; h++) {
        if (h->edges == NULL || strncmp(h->path, nominal->path, length) != 0 ||
            !starts_with(h->path + length, "[shower_scale_"))
            continue;
        const curve varied = curve_of(h, norm_of(b, h), &band);
        for (size_t i = 0; i < band.count; i++) {
            point *q = &band.at[i];
            const double low = fmin(q->value - q->error, varied.at[i].value),
                         high = fmax(q->value + q->error, varied.at[i].value);
            *q = (point){q->low, q->high, (low + high) / 2, (high - low) / 2};
        }
        free(varied.at);
        any = true;
    }
    if (any)
        p->series[p->count++] = (series){"scale variations", band, BAND};
    else
        free(band.at);
}

/* The ratio is to the data if there are any, and otherwise to the run itself. */
static void print_figure(buffer *out, const book *b, const histogram *h, const overlay *data) {
    char title[LABEL], x_label[LABEL], y_label[LABEL], flag[2];
    plot p = {note_of(h, "Title", title, LABEL),
              note_of(h, "XLabel", x_label, LABEL),
              note_of(h, "YLabel", y_label, LABEL),
              data != NULL ? "mecs / data" : "ratio to mecs",
              false,
              false,
              1,
              {{0}}};
    const curve *bins = data != NULL ? &data->data : NULL;
    const series own = {"mecs, partons", curve_of(h, norm_of(b, h), bins), STEPS};
    p.log_x = note_of(h, "LogX", flag, sizeof flag)[0] == '1';
    p.log_y = note_of(h, "LogY", flag, sizeof flag)[0] == '1';
    p.title = title[0] != '\0' ? title : h->path;
    p.series[0] = data != NULL ? (series){data->label, data->data, MARKERS} : own;
    add_band(&p, b, h, bins);
    if (data != NULL)
        p.series[p.count++] = own;
    print(out, "<figure>");
    print_plot(out, &p);
    print(out, "<figcaption><code>");
    print_escaped(out, last_part(h->path));
    print(out, "</code>, %.0f entries</figcaption></figure>\n", total_of(h).sum[ENTRIES]);
    p.series[0].curve.at = data != NULL ? NULL : p.series[0].curve.at;
    free_plot(&p);
}

static void print_table(buffer *out, const char *heading, const char *rows) {
    char *copy = copy_of(rows), *rest = NULL;
    print(out, "<section><h2>%s</h2><table>\n", heading);
    for (char *row = strtok_r(copy, "\n", &rest); row != NULL; row = strtok_r(NULL, "\n", &rest)) {
        char *value = row + strcspn(row, "\t");
        if (*value != '\0')
            *value++ = '\0';
        print(out, "<tr><th>");
        print_escaped(out, row);
        print(out, "</th><td>");
        print_escaped(out, value);
        print(out, "</td></tr>\n");
    }
    print(out, "</table></section>\n");
    free(copy);
}

void print_report(buffer *out, const char *settings, const char *summary, const char *header,
                  const book *b, const overlay *overlays, size_t count) {
    print(out,
          "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>mecs "
          "report</title>\n<style>\n"
          "body{font:15px/1.4 sans-serif;margin:1.5em auto;padding:0 "
          "1em;max-width:1100px;color:#222;background:#fff}\n"
          "div{display:flex;flex-wrap:wrap;gap:1em 2em}section{flex:1 1 400px}figure{margin:0}\n"
          "svg{max-width:100%%;height:auto}figcaption{color:#555;font-size:13px;margin-left:66px}\n"
          "th{text-align:left;font-weight:normal;color:#555;padding-right:1.5em;vertical-align:top;"
          "white-space:nowrap}\n"
          "td{overflow-wrap:anywhere}pre{overflow-x:auto}\n</style></head><body>\n<h1>mecs "
          "%s</h1>\n<div>\n",
          mecs_version());
    print_table(out, "Settings", settings);
    print_table(out, "Summary", summary);
    print(out, "</div>\n<h2>Distributions</h2>\n<p>These are partons, with no hadronisation. Error "
               "bars are statistical.</p>\n<div>\n");
    for (const histogram *h = b->at; h < b->at + b->count; h++) {
        size_t drawn = 0;
        for (size_t i = 0; i < count; i++)
            if (strcmp(overlays[i].path, h->path) == 0) {
                print_figure(out, b, h, &overlays[i]);
                drawn++;
            }
        if (drawn == 0 && is_nominal(h) && total_of(h).sum[ENTRIES] > 0)
            print_figure(out, b, h, NULL);
    }
    print(out, "</div>\n");
    if (header != NULL && *header != '\0') {
        print(out, "<details><summary>The input's header</summary><pre>");
        print_escaped(out, header);
        print(out, "</pre></details>\n");
    }
    print(out, "</body></html>\n");
}
