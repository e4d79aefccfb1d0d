#include "analysis/shards.h"

#include "analysis/yoda.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char events_path[] = "/MECS/events";

static double mean_weight(const histogram *events) {
    return events->bins->sum[SUM_W] / events->bins->sum[ENTRIES];
}

/* A weight of the file changes the cross-section as it changes the mean weight. A variation of the
 * shower leaves it. */
static void print_totals(buffer *out, const book *b, const double cross_section[2]) {
    const histogram *nominal = find_histogram(b, events_path);
    buffer path = {0}, notes = {0};
    for (const histogram *h = b->at; nominal != NULL && h < b->at + b->count; h++) {
        if (!starts_with(h->path, events_path))
            continue;
        const char *weight = h->path + strlen(events_path);
        const double change = mean_weight(h) / mean_weight(nominal),
                     ratio =
                         isfinite(change) && !starts_with(weight, "[shower_scale_") ? change : 1;
        path.count = notes.count = 0;
        print(&path, "/_EVTCOUNT%s", weight);
        print(&notes, "Path: %s\n", path.at);
        print_counter(out, path.at, notes.at, h->bins);
        path.count = 0;
        print(&path, "/_XSEC%s", weight);
        print_value(out, path.at, ratio * cross_section[0], fabs(ratio) * cross_section[1]);
    }
    free(path.at);
    free(notes.at);
}

void print_shard(buffer *out, const book *b, const provenance *p) {
    double cross_section[2];
    (void)mean_cross_section(p, cross_section);
    print_provenance(out, p);
    print_yoda(out, b);
    if (p->versions.count > 0)
        print_totals(out, b, cross_section);
}

bool add_shard(shard_sum *sum, lines *file) {
    sum->book.derives_totals = true;
    if (!has_provenance(file))
        return add_yoda(&sum->anonymous, file);
    const bool fits = add_provenance(&sum->provenance, file);
    return add_yoda(&sum->book, file) && fits;
}

bool finish_sum(shard_sum *sum) {
    const book *old = &sum->anonymous;
    if (sum->book.files == 0) {
        sum->book = *old;
        sum->anonymous = (book){0};
    }
    if (old->files > 0 && find_histogram(old, events_path) == NULL)
        return complain(
            "the files that name no settings lack %s: are they whole shards of mecs-run?",
            events_path);
    sum->provenance.is_partial |= old->files > 0;
    for (size_t place = 0; place < old->count; place++) {
        const histogram *h = &old->at[place];
        histogram *to = find_histogram(&sum->book, h->path);
        if (to == NULL || !has_edges(to, h->edges, h->count))
            return complain("the files that name no settings hold %s, which the others %s: their "
                            "settings differ",
                            h->path, to == NULL ? "lack" : "have with other bins");
        for (size_t i = 0; i < h->count + 2; i++)
            for (int k = 0; k < MOMENTS; k++)
                to->bins[i].sum[k] += h->bins[i].sum[k];
    }
    return true;
}

void free_sum(shard_sum *sum) {
    free_book(&sum->book);
    free_book(&sum->anonymous);
    free_provenance(&sum->provenance);
}
