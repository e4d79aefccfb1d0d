/* The event record: a flat list of particles in the form of Les Houches, with weights. */
#ifndef MECS_EVENT_H
#define MECS_EVENT_H

#include <mecs/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Values of mecs_particle.status. The shower passes over particles with any other. */
#define MECS_INCOMING (-1)
#define MECS_FINAL 1
#define MECS_RESONANCE 2 /* it keeps its mass, and its daughters shower inside it */

typedef struct mecs_particle {
    double p[4]; /* px, py, pz, E */
    double mass;
    double lifetime; /* c tau in mm */
    double spin;     /* as in Les Houches: 9 is unknown */
    int32_t id;
    int32_t status;
    int32_t mothers[2]; /* first and last, counted from 1; 0 for none */
    int32_t colour[2];  /* colour and anticolour tags; 0 for none */
} mecs_particle;

/* How the shower treated an event's coloured systems: its production, and each decay. */
typedef enum mecs_treatment {
    MECS_NOT_SHOWERED = 0,
    MECS_UNCORRECTED = 1,  /* one or more were showered from their colour flow alone */
    MECS_CORRECTED = 2,    /* each is a recognised process, with the corrections that are on */
    MECS_HARD_EMISSION = 3 /* the same, and the hard correction gave one its hardest emission */
} mecs_treatment;

/* What an event holds beside its particles. Events own this struct, so it can grow at its end. */
typedef struct mecs_event_info {
    uint64_t number;       /* with the seed, it alone decides the shower's random numbers */
    uint64_t line;         /* where it starts in the file that it was read from, or 0 */
    double beam_energy[2]; /* the first beam runs along +z; needed only for incoming partons */
    double scale;          /* SCALUP, which limits a production with no known process; <= 0: none */
    double alpha_qed, alpha_qcd; /* carried along, and not used */
    double hardest_pt;           /* on the Born lines or from the hard correction; 0 for none */
    double cross_section[2];     /* of the sample up to this event, and its error */
    int32_t beam_id[2];
    int32_t process; /* IDPRUP, carried along */
    int32_t
        has_emission; /* not 0: from a matched or multi-jet sample, so only decays are corrected */
    mecs_treatment treatment;
    double trials; /* the attempts that it stands for, if its file counts them; or 0 */
} mecs_event_info;

typedef enum mecs_branching_kind {
    MECS_TIMELIKE = 0,
    MECS_SPACELIKE = 1, /* `id` is the parton nearer the beam, and daughters[0] goes on inward */
    MECS_HARD = 2       /* from the hard correction; t is its hardness squared */
} mecs_branching_kind;

/* One step of a shower, in the variables in which it was drawn. */
typedef struct mecs_branching {
    uint64_t event;
    double t, z;
    double pt;   /* its hardness */
    double y[2]; /* its first-order point (see process.h) on a corrected line; otherwise 0 */
    int32_t id;
    int32_t daughters[2];
    int32_t previous; /* the branching that made its leg, counted from 1; 0 for none */
    int32_t line;     /* the particle of the hard event whose line it is on, from 1; or 0 */
    mecs_branching_kind kind;
} mecs_branching;

typedef struct mecs_event mecs_event;

/* Makes an empty event. It keeps its memory when it is filled again. */
MECS_API mecs_status mecs_event_create(const mecs_allocator *allocator, mecs_event **event,
                                       mecs_error *error);

/* Frees an event. */
MECS_API void mecs_event_destroy(mecs_event *event);

/* Replaces the particles by a copy of these, and drops the history. */
MECS_API mecs_status mecs_event_set_particles(mecs_event *event, size_t count,
                                              const mecs_particle *particles, mecs_error *error);

/* Replaces the weights by a copy of these. The first is the nominal one; a new event has just 1. */
MECS_API mecs_status mecs_event_set_weights(mecs_event *event, size_t count, const double *weights,
                                            mecs_error *error);

/* Replaces an event by a copy of another, all but the history. That includes what a reader has
 * found beside the particles and the weights, such as their own scales. */
MECS_API mecs_status mecs_event_copy(mecs_event *to, const mecs_event *from, mecs_error *error);

/* Returns the event's own info, to read or to change. From then on its `number` stands. An event
 * that was never edited, read or generated takes its shower's next number, from 0. */
MECS_API mecs_event_info *mecs_event_edit(mecs_event *event);

/* Returns the same info, to read. */
MECS_API const mecs_event_info *mecs_event_about(const mecs_event *event);

/* Returns the particles and sets their number. They last until the event next changes. */
MECS_API const mecs_particle *mecs_event_particles(const mecs_event *event, size_t *count);

/* Returns the weights in the same way. */
MECS_API const double *mecs_event_weights(const mecs_event *event, size_t *count);

/* Returns the branchings in the same way, each after the one that made its leg. There are none
 * unless the shower was asked for its history. */
MECS_API const mecs_branching *mecs_event_history(const mecs_event *event, size_t *count);

#ifdef __cplusplus
}
#endif

#endif
