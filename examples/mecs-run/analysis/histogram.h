/* Histograms of raw sums, which add up across runs. */
#ifndef MECS_RUN_HISTOGRAM_H
#define MECS_RUN_HISTOGRAM_H

#include "common/common.h"

enum {
    SUM_W,
    SUM_W2,
    SUM_WX,
    SUM_WX2,
    ENTRIES,
    MOMENTS
};

typedef struct bin {
    double sum[MOMENTS];
} bin;

/* One object of a YODA file. A counter has one bin and no edges. */
typedef struct histogram {
    char *path;
    buffer notes;     /* lines of "Key: value" */
    buffer verbatim;  /* the whole text of an object of a kind that cannot be added */
    size_t last_file; /* that added to it, from 1 */
    size_t count;     /* of the bins within the edges */
    double *edges;
    bin *bins; /* the underflow first, and the overflow last */
} histogram;

typedef struct book {
    histogram *at;
    size_t count, files;
    size_t *places, place_count; /* a hash table by path, of places in `at` from 1 */
    bool is_only_drawn;          /* so it may hold histograms that were scaled */
    bool derives_totals; /* /_XSEC and /_EVTCOUNT are not read, since they follow from the rest */
} book;

/* Adds a histogram, or a counter if `edges` is NULL. It may move the others. */
histogram *add_histogram(book *b, const char *path, const double *edges, size_t count);

histogram *find_histogram(const book *b, const char *path);

/* Copies the value of a note, or "" if there is none. */
const char *note_of(const histogram *h, const char *key, char *value, size_t size);

size_t find_bin(const histogram *h, double x);

/* An event adds `amount` at x to `count` histograms with the same bins, each with its weight. */
void fill_bins(histogram *h, size_t count, double x, double amount, const double *weights);

bool has_edges(const histogram *h, const double *edges, size_t count);

bin total_of(const histogram *h);

void free_book(book *b);

/* Values with errors over bins, which need not touch. */
typedef struct point {
    double low, high, value, error;
} point;

typedef struct curve {
    point *at;
    size_t count;
} curve;

/* The density over `norm` in the histogram's own bins, or in those of another curve. */
curve curve_of(const histogram *h, double norm, const curve *bins);

#endif
