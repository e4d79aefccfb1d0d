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
} book;

/* Adds a histogram, or a counter if `edges` is NULL. It may move the others. */
histogram *add_histogram(book *b, const char *path, const double *edges, size_t count);

histogram *find_histogram(const book *b, const char *path);

/* Copies the value of a note, or "" if there is none. */
const char *note_of(const histogram *h, const char *key, char *value, size_t size);

size_t find_bin(const histogram *h, double x);

/* An event of this weight adds `amount` at x. */
void fill_bin(histogram *h, size_t index, double x, double amount, double weight);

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
