#include "report/report.h"

#include "analysis/analysis.h"
#include "analysis/measurement.h"
#include "report/plot.h"

#include <stdlib.h>
#include <string.h>

enum {
    LABEL = 200,
    FIRST_ORDER_ROOM = 3 /* it is not drawn where it is this many times the shower */
};

static bool is_nominal(const histogram *h) {
    return h->edges != NULL && strchr(h->path, '[') == NULL;
}

int load_overlay(overlay *o, const char *given, const book *b) {
    const histogram *best = NULL;
    const char *file = given;
    for (size_t i = 0; i < b->count && file == given; i++) {
        const histogram *h = &b->at[i];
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
        for (size_t i = 0; i < b->count; i++)
            if (is_nominal(&b->at[i]))
                print(&names, " %s", last_part(b->at[i].path));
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

/* Rivet keeps a measurement under /REF, and what it does not draw under /RAW, /TMP and /_. */
static const char *drawn_path(const histogram *h) {
    const bool is_table =
        h->verbatim.count > 0 && (strstr(h->verbatim.at, "YODA_ESTIMATE1D") != NULL ||
                                  strstr(h->verbatim.at, "YODA_SCATTER2D") != NULL);
    if (strchr(h->path, '[') != NULL || starts_with(h->path, "/RAW/") ||
        strstr(h->path, "/TMP/") != NULL || strstr(h->path, "/_") != NULL ||
        !(is_table || (h->edges != NULL && total_of(h).sum[ENTRIES] > 0)))
        return NULL;
    return h->path + (starts_with(h->path, "/REF/") ? strlen("/REF") : 0);
}

static const histogram *find_drawn(const book *b, const char *path) {
    buffer measured = {0};
    print(&measured, "/REF%s", path);
    const histogram *h = find_histogram(b, path);
    h = h != NULL ? h : find_histogram(b, measured.at);
    free(measured.at);
    return h != NULL && drawn_path(h) != NULL ? h : NULL;
}

/* A histogram of ours is divided by its sum, and any other is drawn as it stands. */
static series series_of(const labelled_book *run, const histogram *h, const curve *bins) {
    series made = {run->label, {0}, starts_with(h->path, "/REF/") ? MARKERS : STEPS};
    lines text = {0};
    if (h->edges != NULL)
        made.curve = curve_of(h, starts_with(h->path, "/MECS/") ? norm_of(run->book, h) : 1, bins);
    else if (!take_lines(&text, h->path, h->verbatim.at, h->verbatim.count) ||
             !read_measurement(&made.curve, &text, NULL))
        made.curve.count = 0;
    free(text.text.at);
    return made;
}

static bool have_one_binning(const plot *p) {
    const curve *first = &p->series->curve;
    bool same = true;
    for (const series *s = p->series + 1; s < p->series + p->count; s++)
        for (size_t i = 0; i < first->count && same; i++)
            same =
                s->curve.count == first->count && fabs(s->curve.at[i].low - first->at[i].low) <=
                                                      1e-3 * (first->at[i].high - first->at[i].low);
    return same;
}

/* It diverges where the shower's form factor takes over. */
static void add_first_order(plot *p, const histogram *h, const curve *shower) {
    const curve c = curve_of(h, 1, shower);
    for (size_t i = 0; i < c.count; i++) {
        c.at[i].value = c.at[i].value > 0 && c.at[i].value < FIRST_ORDER_ROOM * shower->at[i].value
                            ? c.at[i].value
                            : NAN;
        c.at[i].error = 0;
    }
    p->series[p->count++] = (series){"first order", c, LINE};
}

static void print_caption(buffer *out, const histogram *h) {
    print(out, "<figcaption><code>");
    print_escaped(out, starts_with(h->path, "/MECS/") ? last_part(h->path) : h->path);
    print(out, "</code>");
    if (h->edges != NULL) {
        const double entries = total_of(h).sum[ENTRIES],
                     beyond = h->bins[h->count + 1].sum[ENTRIES];
        print(out,
              beyond > 0.05 * entries ? ", %.0f entries, of which %.0f%% lie beyond the right edge"
                                      : ", %.0f entries",
              entries, 100 * beyond / entries);
    }
    print(out, "</figcaption>");
}

/* The ratio is to the data if there are any, and otherwise to the first run. `h` is of that. */
static void print_figure(buffer *out, const page *all, size_t first, const histogram *h,
                         const overlay *data) {
    char title[LABEL], x_label[LABEL], y_label[LABEL], flag[2];
    buffer ratio = {0};
    plot p = {.title = note_of(h, "Title", title, LABEL)[0] != '\0' ? title : h->path,
              .x_label = note_of(h, "XLabel", x_label, LABEL),
              .y_label = note_of(h, "YLabel", y_label, LABEL)};
    p.log_x = note_of(h, "LogX", flag, sizeof flag)[0] == '1';
    p.log_y = note_of(h, "LogY", flag, sizeof flag)[0] != '0';
    if (data != NULL)
        p.series[p.count++] = (series){data->label, data->data, MARKERS};
    const size_t own = p.count;
    for (const labelled_book *run = all->runs + first; run < all->runs + all->run_count; run++) {
        const histogram *alike = find_drawn(run->book, drawn_path(h));
        if (alike == NULL)
            continue;
        p.series[p.count] = series_of(run, alike, p.count > 0 ? &p.series->curve : NULL);
        if (p.series[p.count].curve.count > 0)
            p.count++;
        else
            free(p.series[p.count].curve.at);
    }
    if (p.count == own)
        return;
    const histogram *exact =
        all->first_order != NULL ? find_drawn(all->first_order, h->path) : NULL;
    if (exact != NULL)
        add_first_order(&p, exact, &p.series[own].curve);
    if (h->edges != NULL)
        add_band(&p, all->runs[first].book, h, &p.series->curve);
    print(&ratio, "over %s",
          data != NULL                   ? "data"
          : strlen(p.series->label) < 12 ? p.series->label
                                         : "the first");
    p.ratio_label = p.count > 1 && have_one_binning(&p) ? ratio.at : NULL;
    print(out, "<figure>");
    print_plot(out, &p);
    print_caption(out, h);
    print(out, "</figure>\n");
    p.series[0].curve.at = data != NULL ? NULL : p.series[0].curve.at;
    free_plot(&p);
    free(ratio.at);
}

/* Each object is drawn with the first run that has it. */
static void print_figures(buffer *out, const page *p, size_t run) {
    const book *b = p->runs[run].book;
    for (size_t i = 0; i < b->count; i++) {
        const histogram *h = &b->at[i];
        const histogram *first = drawn_path(h) != NULL ? find_drawn(b, drawn_path(h)) : NULL;
        bool is_new = first != NULL && first == h, has_data = false;
        for (size_t k = 0; k < run && is_new; k++)
            is_new = find_drawn(p->runs[k].book, drawn_path(h)) == NULL;
        for (size_t k = 0; k < p->overlay_count && is_new; k++)
            if (strcmp(p->overlays[k].path, h->path) == 0) {
                print_figure(out, p, run, h, &p->overlays[k]);
                has_data = true;
            }
        if (is_new && !has_data)
            print_figure(out, p, run, h, NULL);
    }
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

static const char style_sheet[] =
    "body{font:15px/1.4 sans-serif;margin:1.5em auto;padding:0 1em;max-width:1100px;color:#222;"
    "background:#fff}\n"
    "div{display:flex;flex-wrap:wrap;gap:1em 2em}section{flex:1 1 400px;min-width:0}\n"
    "figure{margin:0;max-width:520px}svg{max-width:100%;height:auto}\n"
    "figcaption{color:#555;font-size:13px;margin-left:12.7%;overflow-wrap:anywhere}\n"
    "th{text-align:left;font-weight:normal;color:#555;padding-right:1em;vertical-align:top}\n"
    "td{overflow-wrap:anywhere}pre{overflow-x:auto}p{max-width:48em}\n";

void print_report(buffer *out, const page *p) {
    print(out,
          "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<title>mecs report</title>\n<style>\n%s</style></head><body>\n<h1>mecs "
          "%s</h1>\n%s<div>\n%s",
          style_sheet, mecs_version(), p->about != NULL ? p->about : "",
          p->figures != NULL ? p->figures : "");
    for (size_t run = 0; run < p->run_count; run++)
        print_figures(out, p, run);
    print(out, "</div>\n<div>\n");
    print_table(out, "Settings", p->settings);
    if (*p->summary != '\0')
        print_table(out, "Summary", p->summary);
    print(out, "</div>\n");
    if (p->header != NULL && *p->header != '\0') {
        print(out, "<details><summary>The input's header</summary><pre>");
        print_escaped(out, p->header);
        print(out, "</pre></details>\n");
    }
    print(out, "</body></html>\n");
}
