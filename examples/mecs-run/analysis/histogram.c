#include "analysis/histogram.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Where a path is in the table, or else where it belongs. The hash is FNV-1a. */
static size_t *place_of(const book *b, const char *path) {
    uint64_t hash = 0xcbf29ce484222325;
    for (const char *c = path; *c != '\0'; c++)
        hash = (hash ^ (unsigned char)*c) * 0x100000001b3;
    size_t i = (size_t)(hash % b->place_count);
    while (b->places[i] != 0 && strcmp(b->at[b->places[i] - 1].path, path) != 0)
        i = (i + 1) % b->place_count;
    return &b->places[i];
}

static void widen(book *b) {
    histogram *wider = allocate(2 * b->count, sizeof *wider);
    if (b->count > 0)
        memcpy(wider, b->at, b->count * sizeof *wider);
    free(b->at);
    free(b->places);
    b->at = wider;
    b->places = allocate(b->place_count = 4 * b->count + 3, sizeof *b->places);
    for (size_t i = 0; i < b->count; i++)
        *place_of(b, b->at[i].path) = i + 1;
}

histogram *add_histogram(book *b, const char *path, const double *edges, size_t count) {
    if ((b->count & (b->count - 1)) == 0)
        widen(b);
    *place_of(b, path) = b->count + 1;
    histogram *h = &b->at[b->count++];
    *h = (histogram){
        .path = copy_of(path), .count = count, .bins = allocate(count + 2, sizeof(bin))};
    append(&h->notes, "", 0);
    if (edges != NULL)
        h->edges = memcpy(allocate(count + 1, sizeof *edges), edges, (count + 1) * sizeof *edges);
    return h;
}

histogram *find_histogram(const book *b, const char *path) {
    const size_t place = b->count > 0 ? *place_of(b, path) : 0;
    return place > 0 ? &b->at[place - 1] : NULL;
}

const char *note_of(const histogram *h, const char *key, char *value, size_t size) {
    const size_t length = strlen(key);
    value[0] = '\0';
    for (const char *line = h->notes.at; *line != '\0'; line += strcspn(line, "\n") + 1)
        if (strncmp(line, key, length) == 0 && line[length] == ':') {
            const char *text = line + length + 1 + strspn(line + length + 1, " ");
            (void)snprintf(value, size, "%.*s", (int)strcspn(text, "\n"), text);
        }
    return value;
}

size_t find_bin(const histogram *h, double x) {
    size_t low = 0, high = h->edges != NULL ? h->count + 1 : 0;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (x >= h->edges[middle])
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Sums of multiples of 2^-16 are exact, so with unit weights shards add up to the very same bits.
 */
static double rounded(double x) {
    return nearbyint(x * 0x1p16) * 0x1p-16;
}

void fill_bins(histogram *h, size_t count, double x, double amount, const double *weights) {
    const size_t index = find_bin(h, x);
    const double parts[] = {rounded(amount), rounded(amount * amount), rounded(amount * x),
                            rounded(amount * x * x)};
    for (size_t w = 0; w < count; w++) {
        double *sum = h[w].bins[index].sum;
        sum[SUM_W] += weights[w] * parts[SUM_W];
        sum[SUM_W2] += weights[w] * weights[w] * parts[SUM_W2];
        sum[SUM_WX] += weights[w] * parts[SUM_WX];
        sum[SUM_WX2] += weights[w] * parts[SUM_WX2];
        sum[ENTRIES] += 1;
    }
}

bool has_edges(const histogram *h, const double *edges, size_t count) {
    bool same = (h->edges == NULL) == (edges == NULL) && h->count == count;
    for (size_t i = 0; same && edges != NULL && i <= count; i++) /* other programs print 7 digits */
        same = fabs(h->edges[i] - edges[i]) <= 1e-6 * fabs(edges[i]);
    return same;
}

bin total_of(const histogram *h) {
    bin total = {{0}};
    for (size_t i = 0; i < h->count + 2; i++)
        for (int k = 0; k < MOMENTS; k++)
            total.sum[k] += h->bins[i].sum[k];
    return total;
}

void free_book(book *b) {
    for (size_t i = 0; i < b->count; i++) {
        void *const blocks[] = {b->at[i].path, b->at[i].notes.at, b->at[i].verbatim.at,
                                b->at[i].edges, b->at[i].bins};
        for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++)
            free(blocks[k]);
    }
    free(b->at);
    free(b->places);
    *b = (book){0};
}

curve curve_of(const histogram *h, double norm, const curve *bins) {
    curve c = {.count = bins != NULL ? bins->count : h->count};
    c.at = allocate(c.count, sizeof *c.at);
    for (size_t i = 0; i < c.count; i++) {
        const double low = bins != NULL ? bins->at[i].low : h->edges[i],
                     high = bins != NULL ? bins->at[i].high : h->edges[i + 1];
        double sum = 0, variance = 0;
        for (size_t k = find_bin(h, low); k <= h->count && (k == 0 || h->edges[k - 1] < high);
             k++) {
            const double share = k == 0 ? 0
                                        : (fmin(high, h->edges[k]) - fmax(low, h->edges[k - 1])) /
                                              (h->edges[k] - h->edges[k - 1]);
            sum += share * h->bins[k].sum[SUM_W];
            variance += share * h->bins[k].sum[SUM_W2];
        }
        const double scale = norm != 0 ? 1 / (norm * (high - low)) : 0;
        c.at[i] = (point){low, high, sum * scale, sqrt(fmax(variance, 0)) * fabs(scale)};
    }
    return c;
}
