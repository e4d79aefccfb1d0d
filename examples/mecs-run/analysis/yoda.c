#include "analysis/yoda.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_OBJECTS = 250000
};

static void print_sums(buffer *out, const bin *b) {
    for (int k = 0; k < MOMENTS; k++)
        print(out, "\t%.17g", b->sum[k]);
    print(out, "\n");
}

static void print_histogram(buffer *out, const histogram *h) {
    const bin total = total_of(h);
    print(out, "BEGIN YODA_HISTO1D_V2 %s\n%sType: Histo1D\n---\n", h->path, h->notes.at);
    print(out, "# ID\tID\tsumw\tsumw2\tsumwx\tsumwx2\tnumEntries\nTotal\tTotal");
    print_sums(out, &total);
    print(out, "Underflow\tUnderflow");
    print_sums(out, &h->bins[0]);
    print(out, "Overflow\tOverflow");
    print_sums(out, &h->bins[h->count + 1]);
    print(out, "# xlow\txhigh\tsumw\tsumw2\tsumwx\tsumwx2\tnumEntries\n");
    for (size_t i = 0; i < h->count; i++) {
        print(out, "%.15g\t%.15g", h->edges[i], h->edges[i + 1]);
        print_sums(out, &h->bins[i + 1]);
    }
    print(out, "END YODA_HISTO1D_V2\n\n");
}

void print_counter(buffer *out, const char *path, const char *notes, const bin *sums) {
    print(out,
          "BEGIN YODA_COUNTER_V2 %s\n%sType: Counter\n---\n# "
          "sumW\tsumW2\tnumEntries\n%.17g\t%.17g\t%.17g\nEND YODA_COUNTER_V2\n\n",
          path, notes, sums->sum[SUM_W], sums->sum[SUM_W2], sums->sum[ENTRIES]);
}

void print_value(buffer *out, const char *path, double value, double error) {
    print(out,
          "BEGIN YODA_SCATTER1D_V2 %s\nPath: %s\nType: Scatter1D\n---\n# "
          "xval\txerr-\txerr+\n%.15g\t%.15g\t%.15g\nEND YODA_SCATTER1D_V2\n\n",
          path, path, value, error, error);
}

void print_yoda(buffer *out, const book *b) {
    for (size_t i = 0; i < b->count; i++) {
        const histogram *h = &b->at[i];
        if (h->verbatim.count > 0)
            print(out, "%s\n", h->verbatim.at);
        else if (h->edges != NULL)
            print_histogram(out, h);
        else
            print_counter(out, h->path, h->notes.at, h->bins);
    }
}

/* An object as it is read. */
typedef struct object {
    enum {
        HISTOGRAM,
        COUNTER,
        OTHER
    } kind;
    buffer path, notes, verbatim, edges, bins;
    bin outer[2];
    bool has_edge_list, past_notes;
} object;

bool read_numbers(const char *text, double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char *end = NULL;
        values[i] = strtod(text, &end);
        if (end == text || !isfinite(values[i]))
            return false;
        text = end;
    }
    return *text == '\0';
}

static bool add_edge(buffer *list, double edge) {
    const double *edges = (const double *)(void *)list->at;
    const size_t count = list->count / sizeof edge;
    if (count > 0 && !(edge > edges[count - 1]))
        return false;
    append(list, &edge, sizeof edge);
    return isfinite(edge);
}

bool read_edge_list(buffer *edges, const char *text) {
    for (text = strchr(text, '['); text != NULL && (*text == '[' || *text == ',');) {
        char *end = NULL;
        const double edge = strtod(text + 1, &end);
        if (end == text + 1 || !add_edge(edges, edge))
            return false;
        text = end + strspn(end, " \t");
    }
    return text != NULL && *text == ']';
}

static bool read_row(object *o, const char *line) {
    double v[2 + MOMENTS] = {0};
    if (o->kind == COUNTER) {
        const bool good = read_numbers(line, v, 3) && o->bins.count == 0;
        append(&o->bins, &(bin){{v[0], v[1], 0, 0, v[2]}}, sizeof(bin));
        return good;
    }
    if (starts_with(line, "Edges"))
        return o->has_edge_list = o->edges.count == 0 && read_edge_list(&o->edges, line);
    if (starts_with(line, "Total") || starts_with(line, "Underflow") ||
        starts_with(line, "Overflow"))
        return read_numbers(line + strspn(line, "TotalUnderflowOv \t"),
                            line[0] == 'T' ? v : o->outer[line[0] == 'O'].sum, MOMENTS);
    if (!read_numbers(line, o->has_edge_list ? v + 2 : v, o->has_edge_list ? MOMENTS : 2 + MOMENTS))
        return false;
    append(&o->bins, v + 2, sizeof(bin));
    if (o->has_edge_list)
        return true;
    const bool follows = o->edges.count == 0
                             ? add_edge(&o->edges, v[0])
                             : ((const double *)(void *)(o->edges.at + o->edges.count))[-1] == v[0];
    return follows && add_edge(&o->edges, v[1]);
}

static bool read_body(object *o, lines *file, bool may_be_scaled) {
    for (const char *line = NULL; (line = next_line(file)) != NULL;) {
        const char *bare = line + strspn(line, "# ");
        const size_t key =
            strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");
        if (o->kind == OTHER)
            print(&o->verbatim, "%s\n", line);
        if (starts_with(bare, "END YODA"))
            return true;
        if (starts_with(bare, "BEGIN YODA"))
            return bad_line(file, "an object begins before the last one has ended");
        if (o->kind == OTHER || *line == '\0' || *line == '#')
            continue;
        if (strcmp(line, "---") == 0) {
            o->past_notes = true;
        } else if (!o->past_notes && key > 0 && (line[key] == ':' || line[key] == '=')) {
            const char *value = line + key + 1 + strspn(line + key + 1, " ");
            if (key != 4 || !starts_with(line, "Type"))
                print(&o->notes, "%.*s: %s\n", (int)key, line, value);
            if (!may_be_scaled && starts_with(line, "ScaledBy") && strtod(value, NULL) != 1)
                return bad_line(file, "this histogram was scaled, and only raw sums can be added");
        } else if (!read_row(o, line)) {
            return bad_line(file,
                            "this is no row of finite sums, with bins that follow each other");
        }
    }
    return bad_line(file, "the file ends inside an object");
}

static bool add_object(book *b, const object *o, const lines *file) {
    const double *edges = (const double *)(void *)o->edges.at;
    const bin *rows = (const bin *)(void *)o->bins.at;
    const size_t count = edges != NULL ? o->edges.count / sizeof *edges - 1 : 0,
                 row_count = o->bins.count / sizeof *rows;
    if (o->kind != OTHER &&
        (row_count != (o->kind == COUNTER ? 1 : count + (o->has_edge_list ? 2 : 0)) ||
         (o->kind == HISTOGRAM && count == 0)))
        return bad_line(file, "this object lacks some of its rows");
    histogram *h = find_histogram(b, o->path.at);
    if (h == NULL && b->files > 1)
        return bad_line(
            file, "the earlier files lack this object: are they shards of one run, and whole?");
    if (h == NULL && b->count == MOST_OBJECTS)
        return bad_line(file, "there are more objects than the limit of 250000");
    if (h == NULL) {
        h = add_histogram(b, o->path.at, edges, count);
        append(&h->notes, o->notes.at, o->notes.count);
        append(&h->verbatim, o->verbatim.at, o->verbatim.count);
    }
    if (strcmp(h->verbatim.at != NULL ? h->verbatim.at : "", o->verbatim.at) != 0)
        return bad_line(file, "this object differs from that of an earlier file, and only "
                              "histograms and counters can be added");
    h->last_file = b->files;
    if (!has_edges(h, edges, count))
        return bad_line(file, "this histogram has other bins than that of an earlier file");
    for (int k = 0; k < MOMENTS; k++) {
        for (size_t i = 0; i < row_count; i++)
            h->bins[i + (o->kind == HISTOGRAM && !o->has_edge_list)].sum[k] += rows[i].sum[k];
        h->bins[0].sum[k] += o->outer[0].sum[k];
        h->bins[count + 1].sum[k] += o->outer[1].sum[k];
    }
    return true;
}

bool add_yoda(book *b, lines *file) {
    size_t objects = 0;
    b->files++;
    for (const char *line = NULL; (line = next_line(file)) != NULL;) {
        const char *bare = line + strspn(line, "# ");
        if (!starts_with(bare, "BEGIN YODA_")) {
            if (*line != '\0' && *line != '#')
                return bad_line(file, "an object should begin here: is this a YODA file?");
            continue;
        }
        const char *kind = bare + strlen("BEGIN YODA_"), *path = kind + strcspn(kind, " \t");
        object o = {.kind = starts_with(kind, "HISTO1D")   ? HISTOGRAM
                            : starts_with(kind, "COUNTER") ? COUNTER
                                                           : OTHER};
        print(&o.path, "%s", path + strspn(path, " \t"));
        append(&o.notes, "", 0);
        print(&o.verbatim, "%s%s", o.kind == OTHER ? line : "", o.kind == OTHER ? "\n" : "");
        const bool is_derived = b->derives_totals && starts_with(o.path.at, "/_");
        const bool good =
            read_body(&o, file, b->is_only_drawn) && (is_derived || add_object(b, &o, file));
        objects += !is_derived;
        void *const blocks[] = {o.path.at, o.notes.at, o.verbatim.at, o.edges.at, o.bins.at};
        for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++)
            free(blocks[k]);
        if (!good)
            return false;
    }
    for (size_t i = 0; i < b->count && objects > 0; i++)
        if (b->at[i].last_file != b->files)
            return complain("%s:%zu: it lacks %s, which the earlier files have: is it whole?",
                            file->name, file->number, b->at[i].path);
    return objects > 0 || bad_line(file, "there is no object: is this a YODA file?");
}
