/* Events in and out: Les Houches files, HepMC3 files, and the HEPEVT common block. */
#ifndef MECS_IO_H
#define MECS_IO_H

#include <mecs/event.h>
#include <mecs/pdf.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One line of a Les Houches <init> block. */
typedef struct mecs_subprocess {
    double cross_section, error, largest_weight;
    int32_t id;
} mecs_subprocess;

/* What holds for a whole file. */
typedef struct mecs_run {
    size_t size;
    const char *const *weight_names; /* the nominal weight's first */
    size_t weight_count;
    const mecs_subprocess *subprocesses;
    size_t subprocess_count;
    uint64_t absent_weights; /* so far: those that an event lacked, which a reader sets to 0 */
    double beam_energy[2];   /* for a nucleus, that of one nucleon */
    int32_t beam_id[2];
    int32_t pdf_group[2], pdf_set[2];
    int32_t weighting;    /* IDWTUP */
    int32_t has_emission; /* not 0: a POWHEG, MC@NLO or multi-jet sample */
} mecs_run;

/* Bits of mecs_sample.notes: what a user should be told. */
#define MECS_NOTE_NO_CROSS_SECTION 1 /* the file gives none, so the events have 0 */
#define MECS_NOTE_WEIGHTS_SUM 2      /* its cross-section is XSECUP, and not the mean weight */
#define MECS_NOTE_WHOLE_NUCLEUS 4    /* its EBMUP has been divided among the nucleons */
#define MECS_NOTE_UNCLEAR_NUCLEUS 8  /* its EBMUP is taken for one nucleon's, but need not be */
#define MECS_NOTE_SEVERAL_FILES 16   /* other files of the same run follow it */
#define MECS_NOTE_HEADER_DROPPED 32  /* its header is too long to keep */
#define MECS_NOTE_TRIALS 64          /* its cross-section comes from the trials of its events */

/* What else a reader has found. The reader owns this struct, so it can grow at its end. */
typedef struct mecs_sample {
    const char *header; /* the text before <init>, without the tags that frame it */
    /* The weights' names as Rivet wants them: a number with its description, and IRREG before what
     * is no variation. */
    const char *const *weight_labels;
    size_t weight_count;
    size_t header_weights; /* how many of them the header declares; they follow the nominal one */
    /* From the first event. Added to a seed, it keeps the showers of two files independent. */
    uint64_t key;
    double beam_direction[2][3];
    uint32_t notes; /* so far */
} mecs_sample;

typedef struct mecs_reader mecs_reader;

/* Starts to read a Les Houches file: its header, and up to 64 events ahead. */
MECS_API mecs_status mecs_reader_create(const mecs_allocator *allocator, const mecs_source *source,
                                        mecs_reader **reader, mecs_error *error);

/* Frees a reader. */
MECS_API void mecs_reader_destroy(mecs_reader *reader);

/* Returns the run, which lasts as long as the reader. `has_emission` may still become set, at the
 * first event that differs from an earlier one by a parton. */
MECS_API const mecs_run *mecs_reader_run(const mecs_reader *reader);

/* Returns the rest of what is known, which lasts as long. */
MECS_API const mecs_sample *mecs_reader_sample(const mecs_reader *reader);

/* Fills `event` with the next one, numbered from 0, or returns MECS_END after the last. Damage is
 * reported, with its line, once every event before it has been given. */
MECS_API mecs_status mecs_reader_next(mecs_reader *reader, mecs_event *event, mecs_error *error);

/* After damage within one event, passes over that event, which uses up its number. It fails for any
 * other damage, such as a file that ends early. */
MECS_API mecs_status mecs_reader_skip(mecs_reader *reader, mecs_error *error);

typedef enum mecs_format {
    MECS_HEPMC3 = 0, /* ASCII */
    MECS_LES_HOUCHES = 1
} mecs_format;

typedef struct mecs_writer_config {
    size_t size;
    const mecs_allocator *allocator;
    const mecs_run *run; /* it is needed only while the writer is made */
    mecs_write_fn write; /* called once by each call below */
    void *user;
    mecs_format format;
    /* These may be NULL. The first two are needed only while the writer is made. */
    const mecs_sample *sample; /* of the input, whose header, labels and beams are carried on */
    const char *provenance;    /* how the events were made, as lines of "name\tvalue" */
    const mecs_pdf *pdf[2];    /* of the beams, for HepMC3's GenPdfInfo */
    /* Not 0: a Les Houches event is turned so that what comes in lies as in its hard event. That
     * takes out the intrinsic k_T, which a program that adds beam remnants cannot use. */
    int32_t along_beams;
} mecs_writer_config;

/* A writer keeps nothing between calls, so threads may each format a part of one file. */
typedef struct mecs_writer mecs_writer;

/* Makes a writer, and writes nothing. */
MECS_API mecs_status mecs_writer_create(const mecs_writer_config *config, mecs_writer **writer,
                                        mecs_error *error);

/* Frees a writer. */
MECS_API void mecs_writer_destroy(mecs_writer *writer);

/* Writes the head of a file. */
MECS_API mecs_status mecs_writer_begin(mecs_writer *writer, mecs_error *error);

/* Writes an event that has the run's number of weights. In HepMC3, the production of the `hard`
 * event that it was showered from goes before it, unless that is NULL. Numbers read back exactly.
 */
MECS_API mecs_status mecs_writer_event(mecs_writer *writer, const mecs_event *hard,
                                       const mecs_event *event, mecs_error *error);

/* Writes the end of a file. */
MECS_API mecs_status mecs_writer_end(mecs_writer *writer, mecs_error *error);

/* `hepevt` is the double-precision HEPEVT common block, declared with this NMXHEP. It has no room
 * for colour, so `colour` holds two Les Houches tags for each entry, as INTEGER COLOUR(2,NMXHEP).
 */

/* Sets the particles and the number of an event. Entries of status 1 are final, those of status 2
 * are resonances, and their mothers of any other status are the incoming particles. Entries of
 * status 4 set the beams. With a NULL `colour`, the tags are inferred if they are unique. */
MECS_API mecs_status mecs_hepevt_read(const void *hepevt, size_t nmxhep, const int32_t *colour,
                                      mecs_event *event, mecs_error *error);

/* Fills the block with an event, whose incoming particles get status 3. `colour` may be NULL. */
MECS_API mecs_status mecs_hepevt_write(const mecs_event *event, void *hepevt, size_t nmxhep,
                                       int32_t *colour, mecs_error *error);

#ifdef __cplusplus
}
#endif

#endif
