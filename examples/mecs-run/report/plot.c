#include "report/plot.h"

#include <math.h>
#include <stdlib.h>

enum {
    WIDTH = 520,
    LEFT = 66,
    RIGHT = 506,
    TOP = 32,
    MAIN_HEIGHT = 250,
    RATIO_HEIGHT = 96,
    LEGEND_ROW = 16
};

static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73",
                                      "#cc79a7", "#e69f00", "#56b4e9"};

typedef struct axis {
    double low, high;
    double from, to; /* in pixels */
    bool log;
} axis;

static double place(const axis *a, double value) {
    const double share = a->log ? log(fmax(value, 1e-300) / a->low) / log(a->high / a->low)
                                : (value - a->low) / (a->high - a->low);
    return a->from + (a->to - a->from) * fmin(fmax(share, 0), 1);
}

static void print_text(buffer *out, double x, double y, const char *attributes, const char *text) {
    print(out, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    print_escaped(out, text);
    print(out, "</text>\n");
}

/* The i-th round value from the low end of an axis. A short logarithmic one has 1, 2 and 5. */
static double tick_at(const axis *a, int i) {
    const double low = a->log ? log10(a->low) : a->low, high = a->log ? log10(a->high) : a->high;
    const double rough = (high - low) / fmin(fabs(a->to - a->from) / 16, 8),
                 unit = pow(10, floor(log10(rough)));
    const double step = a->log ? ceil(rough)
                               : unit * (rough > 5 * unit   ? 10
                                         : rough > 2 * unit ? 5
                                                            : 2);
    const double tick = (ceil(low / step - 1e-9) + i) * step + 0.;
    const int decades = i / 3;
    if (a->log && high - low < 2.5)
        return (double[]){1, 2, 5}[i % 3] * pow(10, floor(low) + decades);
    return a->log ? pow(10, tick) : tick;
}

static void print_ticks(buffer *out, const axis *a, const axis *across, bool vertical,
                        bool labelled) {
    for (int i = 0; i < 12; i++) {
        const double value = tick_at(a, i), at = place(a, value);
        if (!(value >= a->low - 1e-9 * fabs(a->low) && value <= a->high + 1e-9 * fabs(a->high)))
            continue;
        print(out, vertical ? "<path d=\"M%.1f %.1fH%.1f\"" : "<path d=\"M%.1f %.1fV%.1f\"",
              vertical ? across->from : at, vertical ? at : across->from, across->to);
        print(out, " stroke=\"#e4e4e4\"/>");
        if (labelled)
            print(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%g</text>\n",
                  vertical ? across->from - 5 : at, vertical ? at + 4 : across->from + 15,
                  vertical ? "end" : "middle", value);
    }
}

static void print_frame(buffer *out, const axis *x, const axis *y, const char *label,
                        bool is_lowest) {
    print_ticks(out, x, y, false, is_lowest);
    print_ticks(out, y, x, true, true);
    print(out, "<path d=\"M%d %.1fH%dV%.1fH%dz\" fill=\"none\" stroke=\"#444\"/>\n", LEFT, y->to,
          RIGHT, y->from, LEFT);
    print_text(out, -(y->from + y->to) / 2, 14, "transform=\"rotate(-90)\" text-anchor=\"middle\"",
               label);
}

static const char *colour_of(const plot *p, size_t index) {
    size_t before = 0;
    for (size_t i = 0; i < index; i++)
        before += p->series[i].style != MARKERS && p->series[i].style != BAND;
    return p->series[index].style == MARKERS ? "#000"
           : p->series[index].style == BAND  ? colours[0]
                                             : colours[before % (sizeof colours / sizeof *colours)];
}

/* A point, or its ratio to that of the first series. */
static point shown(const plot *p, size_t index, size_t i, bool ratio) {
    point q = p->series[index].curve.at[i];
    const double reference = ratio ? p->series[0].curve.at[i].value : 1;
    q.value /= reference;
    q.error /= fabs(reference);
    return q;
}

static void print_area(buffer *out, const plot *p, size_t index, const axis *x, const axis *y) {
    const curve *c = &p->series[index].curve;
    print(out, "<path fill=\"%s\" opacity=\".25\" d=\"M%.1f %.1f", colour_of(p, index),
          place(x, c->at->low), y->from);
    for (const point *q = c->at; q < c->at + c->count; q++)
        print(out, "L%.1f %.1f", (place(x, q->low) + place(x, q->high)) / 2, place(y, q->value));
    print(out, "H%.1fV%.1fz\"/>\n", place(x, c->at[c->count - 1].high), y->from);
}

static void print_series(buffer *out, const plot *p, size_t index, const axis *x, const axis *y,
                         bool ratio) {
    const series *s = &p->series[index];
    bool joined = false;
    const bool smooth = s->style == LINE || s->style == AREA;
    buffer bars = {0};
    if (s->style == AREA && !ratio)
        print_area(out, p, index, x, y);
    print(out,
          s->style == BAND ? "<path fill=\"%s\" opacity=\".25\" d=\""
                           : "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.4\" d=\"",
          colour_of(p, index));
    for (size_t i = 0; i < s->curve.count; i++) {
        const point q = shown(p, index, i, ratio);
        const double left = place(x, q.low), right = place(x, q.high), middle = (left + right) / 2;
        const double level = place(y, q.value), top = place(y, q.value + q.error),
                     bottom = place(y, q.value - q.error);
        const bool visible = isfinite(q.value) && (!y->log || q.value > 0);
        if (visible && s->style == BAND)
            print(out, "M%.1f %.1fH%.1fV%.1fH%.1fz", left, top, right, bottom, left);
        else if (visible && s->style == DOTS)
            print(out, "M%.1f %.1fh1.5", middle - 0.75, level);
        else if (visible && s->style == MARKERS)
            print(out, "M%.1f %.1fh2v2h-2z", middle - 1, level - 1);
        else if (visible)
            print(out, "%c%.1f %.1fH%.1f", joined ? 'L' : 'M', smooth ? middle : left, level,
                  smooth ? middle : right);
        if (visible && s->style != BAND && bottom - top > 0.5)
            print(&bars, "M%.1f %.1fV%.1f", middle, top, bottom);
        joined = visible;
    }
    print(out, "\"/>\n<path stroke=\"%s\" d=\"%s\"/>\n", colour_of(p, index),
          bars.count > 0 ? bars.at : "");
    free(bars.at);
}

/* Points that are mostly noise do not widen the ratio panel. */
static axis y_axis(const plot *p, bool ratio, double top, double height) {
    axis y = {ratio      ? 0.97
              : p->log_y ? HUGE_VAL
                         : 0,
              ratio ? 1.03 : 0, top + height, top, p->log_y && !ratio};
    for (size_t s = 0; s < p->count; s++)
        for (size_t i = 0; i < p->series[s].curve.count; i++) {
            const point q = shown(p, s, i, ratio);
            if (!isfinite(q.value + q.error) || (y.log && q.value <= 0) ||
                (ratio && q.error > 0.25))
                continue;
            y.low = fmin(y.low, q.value - (y.log ? 0 : q.error));
            y.high = fmax(y.high, q.value + q.error);
        }
    if (!(y.high > y.low * (1 + 1e-9)))
        return (axis){y.log ? 0.1 : 0, 1, y.from, y.to, y.log};
    if (y.log)
        return (axis){fmax(y.low / 2, y.high * 1e-7), y.high * 2, y.from, y.to, true};
    const double pad = 0.07 * (y.high - y.low);
    return (axis){ratio ? fmax(y.low - pad, 0) : y.low,
                  ratio ? fmin(y.high + pad, 2) : y.high + pad, y.from, y.to, false};
}

static void print_legend(buffer *out, const plot *p, int top) {
    for (size_t s = 0; s < p->count; s++) {
        const int x = LEFT + (int)(s % 2) * (RIGHT - LEFT) / 2, y = top + (int)(s / 2) * LEGEND_ROW;
        const style kind = p->series[s].style;
        const bool filled = kind == BAND || kind == AREA, is_dot = kind == MARKERS || kind == DOTS;
        print(out, "<path d=\"M%d %dh%d\" stroke=\"%s\" stroke-width=\"%d\" opacity=\"%g\"/>",
              is_dot ? x + 7 : x, y - 4, is_dot ? 4 : 18, colour_of(p, s),
              filled   ? 9
              : is_dot ? 4
                       : 2,
              filled ? 0.25 : 1);
        print_text(out, x + 24, y, "", p->series[s].label);
    }
}

void print_plot(buffer *out, const plot *p) {
    const bool has_ratio = p->ratio_label != NULL;
    const int bottom = TOP + MAIN_HEIGHT + (has_ratio ? 12 + RATIO_HEIGHT : 0),
              height = bottom + 46 + LEGEND_ROW * (int)((p->count + 1) / 2);
    axis x = {HUGE_VAL, -HUGE_VAL, LEFT, RIGHT, p->log_x};
    for (const series *s = p->series; s < p->series + p->count; s++)
        for (size_t i = 0; i < s->curve.count; i++) {
            const point *q = &s->curve.at[i];
            x.low = fmin(x.low, x.log && q->low <= 0 ? q->high / 2 : q->low);
            x.high = fmax(x.high, q->high);
        }
    print(out,
          "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" width=\"%d\" "
          "role=\"img\" font-family=\"sans-serif\" font-size=\"12\">\n<title>",
          WIDTH, height, WIDTH);
    print_escaped(out, p->title);
    print(out, "</title><rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n", WIDTH, height);
    print_text(out, LEFT, 20, "font-size=\"14\" font-weight=\"bold\"", p->title);
    for (int ratio = 0; ratio <= has_ratio; ratio++) {
        const axis y = ratio ? y_axis(p, true, bottom - RATIO_HEIGHT, RATIO_HEIGHT)
                             : y_axis(p, false, TOP, MAIN_HEIGHT);
        print_frame(out, &x, &y, ratio ? p->ratio_label : p->y_label, ratio == has_ratio);
        for (size_t s = 0; s < p->count; s++)
            print_series(out, p, s, &x, &y, ratio);
    }
    print_text(out, (LEFT + RIGHT) / 2., bottom + 32, "text-anchor=\"middle\"", p->x_label);
    print_legend(out, p, bottom + 52);
    print(out, "</svg>\n");
}

void free_plot(plot *p) {
    for (size_t s = 0; s < p->count; s++)
        free(p->series[s].curve.at);
    p->count = 0;
}
