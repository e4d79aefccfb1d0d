#ifndef MECS_RUN_USAGE_H
#define MECS_RUN_USAGE_H

/* What --help prints. */
extern const char usage[];

#endif
