/* A shard is the YODA file of part of a run: its provenance, its histograms, and Rivet's totals. */
#ifndef MECS_RUN_SHARDS_H
#define MECS_RUN_SHARDS_H

#include "analysis/histogram.h"
#include "analysis/provenance.h"

void print_shard(buffer *out, const book *b, const provenance *p);

typedef struct shard_sum {
    book book;
    provenance provenance;
    book anonymous; /* of the files with no provenance, until the sum is finished */
} shard_sum;

/* Both complain on failure. A file of mecs 1.0.0 may lack objects that the newer ones hold. */
bool add_shard(shard_sum *sum, lines *file);
bool finish_sum(shard_sum *sum);

void free_sum(shard_sum *sum);

#endif
