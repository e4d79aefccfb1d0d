/* The report: one HTML page that needs no other file. */
#ifndef MECS_RUN_REPORT_H
#define MECS_RUN_REPORT_H

#include "analysis/histogram.h"

/* A measurement, and the nominal histogram that it belongs to. */
typedef struct overlay {
    const char *label;
    char *path;
    curve data;
} overlay;

/* Loads "OBSERVABLE=FILE", or a FILE whose name holds the observable's. Returns an exit status. */
int load_overlay(overlay *o, const char *given, const book *b);

void free_overlay(overlay *o);

typedef struct labelled_book {
    const char *label;
    const book *book;
} labelled_book;

typedef struct page {
    const char *settings, *summary; /* lines of "name\tvalue" */
    const labelled_book *runs;      /* drawn together, with their ratios to the first */
    size_t run_count;
    const overlay *overlays;
    size_t overlay_count;
    /* These may be NULL. */
    const char *header;      /* of the input */
    const book *first_order; /* for one Born event */
    const char *about;       /* HTML, before the figures */
    const char *figures;     /* HTML, before the others */
} page;

void print_report(buffer *out, const page *p);

#endif
