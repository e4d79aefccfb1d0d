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

/* `settings` and `summary` are lines of "name\tvalue". The input's `header` may be NULL. */
void print_report(buffer *out, const char *settings, const char *summary, const char *header,
                  const book *b, const overlay *overlays, size_t count);

#endif
