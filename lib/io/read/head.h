/* The head of a Les Houches file: all that comes before its first event. */
#ifndef IO_READ_HEAD_H
#define IO_READ_HEAD_H

#include "io/read/cards.h"
#include "io/read/weights.h"

#include <mecs/io.h>

typedef struct file_head {
    mecs_run run; /* without the weights' names */
    ARRAY(mecs_subprocess) subprocesses;
    double stated[2]; /* the cross-section of <init>, and its error */
    weight_table weights;
    bool declares_in_header; /* all its weights, and none in <init> */
    kept_text header;
    cards cards;
    size_t line; /* of <init> */
} file_head;

/* Fills a zeroed head, which the caller frees even after a failure. */
mecs_status mecs_read_head(text *t, file_head *head, mecs_error *error);

void mecs_free_head(file_head *head, const mecs_allocator *allocator);

/* Whether the <init> here is followed by its numbers, and so is no mere text. */
bool mecs_is_real_init(const text *t);

/* What differs between two heads, so that their events are no one sample; or NULL. */
const char *mecs_head_difference(const file_head *a, const file_head *b);

#endif
