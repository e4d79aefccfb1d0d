/* Numbers to and from text, exactly and whatever the locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Room for any number that is printed here. */
enum {
    NUMBER_SIZE = 40
};

/* Like %.*g, with a terminator. */
void mecs_print_rounded(char text[NUMBER_SIZE], double value, int digits);

char *mecs_print_integer(char *text, int64_t value);

/* Reads a finite number, as C or Fortran write it, and returns its end; or NULL. */
const char *mecs_parse_double(const char *text, double *value);

/* The same, and faster where it may read ahead as far as `readable`. */
const char *mecs_parse_within(const char *text, const char *readable, double *value);

#endif
