/* The command line. */
#ifndef MECS_RUN_OPTIONS_H
#define MECS_RUN_OPTIONS_H

#include "common/common.h"

#include <mecs/mecs.h>

typedef enum command {
    EE,
    DIS,
    DY,
    LHE,
    MERGE,
    COMPARE
} command;
typedef enum destination {
    HEPMC,
    LHE_OUT,
    YODA,
    REPORT,
    DESTINATIONS
} destination;

typedef enum sample {
    AS_FOUND,
    BORN_SAMPLE,
    MATCHED_SAMPLE
} sample;

typedef enum listing {
    NO_LIST = -1,
    LIST_NEEDED,
    LIST_ALL
} listing;

enum {
    MOST_LIBRARIES = 32,
    MOST_COMPARED = 6,
    MOST_SCALES = 32,
    MOST_OVERLAYS = 32,
    EXIT_DONE = -1
};

#define ALL_EVENTS UINT64_MAX

typedef struct options {
    command command;
    sample sample;
    const char **files; /* the arguments that are no flags */
    size_t file_count;
    uint64_t events, first_event, seed, repeat, threads, batch, skip_bad;
    mecs_generator_config born;
    mecs_model_config model;
    bool has_intrinsic_kt; /* it was given */
    const char *pdf[2];
    double scales[MOST_SCALES];
    size_t scale_count;
    const char *overlays[MOST_OVERLAYS];
    size_t overlay_count;
    const char *libraries[MOST_LIBRARIES];
    size_t library_count;
    double enhancement;
    listing listing;
    const char *outputs[DESTINATIONS];
    bool quiet, shows_corrections;
} options;

/* Returns 0 to go on, EXIT_DONE after --help or --version, or EXIT_WRONG_CALL. The caller frees
 * `files` in any case. */
int parse_options(options *o, int count, char **arguments);

/* Appends the physics settings as lines of "name\tvalue". */
void print_settings(buffer *out, const options *o);

/* Whether the chosen shower evolves incoming partons. */
bool takes_hadrons(const options *o);

/* Whether it leaves part of the first-order plane to the hard correction. */
bool has_dead_zone(const options *o);

#endif
