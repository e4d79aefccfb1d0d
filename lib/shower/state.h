/* What a shower holds while it runs a batch of events. Records name each other by index. */
#ifndef SHOWER_STATE_H
#define SHOWER_STATE_H

#include "base/lorentz.h"
#include "shower/cache.h"
#include "shower/model.h"
#include "veto/veto.h"

#define NONE UINT32_MAX

enum {
    BATCH = 256,           /* events that run together */
    MOST_PARTICLES = 1000, /* in a hard event */
    MOST_PARTONS = 100000, /* from one subsystem */
    MOST_RETRIES = 200,
    FIRST_TAG = 501,
    LARGEST_TAG = 1000000000
};

#define HIGHEST_MASS 2e6 /* of a subsystem */

/* A trial that was accepted. */
typedef struct choice {
    const channel *channel;
    double t, z, z_bar;
    double hardness2;
    double offshell; /* the timelike parent's q^2 - m^2 */
    double extra;    /* the rule's own */
    double y[2];     /* its first-order point, or zeros */
    double turn;     /* the azimuth of daughter 0, over 2 pi */
    uint8_t side;    /* whose colour line radiates: 0 for the colour, 1 for the anticolour */
} choice;

/* A parton as it evolves. At each branching it goes on as daughter 0, so that in the end the legs
 * are the final partons and the two that leave the beams. */
typedef struct leg {
    mecs_stream stream;
    const hat *hat;
    const channel *channels;
    double t;
    double enhancement;
    double mass2;
    double limit2;    /* of the hardness */
    double one_sided; /* at wider angles, an octet radiates from `side` alone */
    double hardest2;  /* so far, on a Born line */
    union {
        struct {
            double x, logit;
        }; /* spacelike */
        struct {
            double energy, slope, angle;
        }; /* virtuality: E = energy + slope t */
        struct {
            double w2, spectator_mass2;
            uint32_t parton;
            bool spectator_is_gluon, spectator_is_octet;
        }; /* the end of a dipole */
    };
    /* The momentum along its jet, in which the first parton has plus = 1. */
    union {
        double q2, minus;
    };
    double plus, kx, ky;
    uint32_t index, system;
    uint32_t next; /* in its jet */
    uint32_t last; /* its latest note, or as the end of a dipole its candidate */
    int32_t id, colour[2];
    int16_t origin; /* the hard particle whose line it is on, from 1; or 0 */
    int8_t line;    /* of the process that corrects it, or -1 */
    uint8_t side;
    uint8_t top;    /* spacelike: the class of its first scale */
    bool conjugate; /* spacelike: from an antihadron */
    bool is_resonance, after_hard;
} leg;

/* What a timelike branching holds fixed as its daughters gain mass. */
typedef enum preserved {
    KEEPS_DOT_PRODUCT,
    KEEPS_MASS,
    IS_SPACELIKE
} preserved;

typedef struct branching {
    double z, z_bar, turn;
    double invariant; /* 2 p.p of the daughters, or the parent's q^2 */
    union {
        double cosine, pt2;
    }; /* the angle in the parent's frame, until p_T is known */
    uint32_t leg, emitted;
    preserved kind;
} branching;

/* A branching as the history shows it. */
typedef struct note {
    mecs_branching is;
    uint32_t next, previous;
    int32_t number; /* in its event's history */
} note;

/* A particle from which a jet starts. */
typedef struct member {
    vec4 p; /* in its subsystem's frame */
    double mass2;
    double start[2]; /* q~^2 toward the partner on each side; 0 for none */
    double x, logit; /* if incoming */
    double rise;     /* the most that its density gains at a larger x, if it is corrected */
    /* Its jet: the axis, the light-cone momentum along it, and an incoming one's intrinsic k_T. */
    vec4 axis;
    double scale, kt[2];
    const species *species;
    uint32_t partner[2]; /* among the members, or NONE */
    uint32_t leg;
    uint32_t child;   /* the subsystem that it decays to, or NONE */
    int32_t particle; /* in the hard event, or -1 */
    int32_t id, colour[2];
    bool conjugate;
} member;

typedef enum stage {
    BORN,     /* shower the members as they came */
    EMIT,     /* build the hard correction's emission, and nothing else */
    AFTER,    /* shower the state that holds it */
    SILENT,   /* no shower fits: pass the members on */
    SHOWERED, /* the jets are final */
    AT_REST   /* the members are final, and have no jets */
} stage;

struct born_class;

/* Particles that shower together and keep their total: the production, or one decay. Its frame is
 * their rest frame, or the Breit frame of one lone parton; an incoming parton 0 runs along +z. */
typedef struct subsystem {
    lorentz base;  /* from its frame to the event's */
    lorentz inner; /* what the recoil does to the outgoing members, if `turned` */
    lorentz twist; /* a rotation of a decay, if `twisted` */
    double mass;
    double q_plus, q_minus; /* with one incoming parton: what the rest of the event gives it */
    double boson_ratio;     /* with two, if not 0: the first outgoing member's plus over minus */
    double limit2;
    mecs_born born;
    double log_q2;
    const mecs_process *process; /* NULL unless recognised */
    const struct born_class *born_class;
    choice hard;    /* from the hard correction, if its channel is not NULL */
    choice hardest; /* on the members' own lines, likewise */
    uint32_t hardest_branching;
    mecs_stream stream;
    uint32_t slot;
    uint32_t first, incoming, count; /* of its members, the incoming ones first */
    uint32_t products;               /* outgoing */
    uint32_t first_note, last_note;
    uint32_t hard_note;
    uint32_t retries;
    uint32_t seen, wanted;        /* emissions of the inclusive correction */
    uint32_t candidates, partons; /* of a dipole cascade: its heap, and its list */
    int32_t source;               /* the hard particle that decays to it, or -1 */
    int32_t mother; /* the same in the showered event, from 1; 0 for the incoming ones */
    int8_t hard_line, hardest_line;
    int8_t keeper; /* the line that keeps its Born direction, or -1 */
    bool turned, twisted, is_decay;
    stage stage;
} subsystem;

/* An event of the batch. */
typedef struct slot {
    const mecs_event *hard;
    uint32_t first, count; /* of its subsystems, each after the one that holds it */
    uint32_t streams;      /* used so far */
    int32_t last_tag;
    int32_t incoming[2]; /* hard particles, or -1 */
} slot;

/* The trials in phase space, sorted by kernel, so that each kernel is called once. */
typedef struct sorted {
    uint8_t trial[BLOCK];
    uint8_t end[MOST_KERNELS + 2]; /* of each kernel's stretch */
} sorted;

/* The trials of one round. */
typedef struct block {
    proposals proposals;
    uint32_t index[BLOCK]; /* of each lane's leg */
    size_t count;
    leg *leg[BLOCK];
    const channel *channel[BLOCK];
    double t[BLOCK], z[BLOCK], z_bar[BLOCK];
    /* From the rule. A trial outside phase space has no weight. */
    double scale2[BLOCK], hardness2[BLOCK], pt2[BLOCK], mass_term[BLOCK], offshell[BLOCK],
        extra[BLOCK];
    double weight[BLOCK];
    /* The density is alpha / 2 pi * value * weight, per d ln t dz. */
    double alpha[BLOCK], value[BLOCK];
    double y[2][BLOCK];
    bool corrected[BLOCK];
    double ratio[BLOCK], chance[BLOCK];
    double work[6][BLOCK + VECTOR];
    sorted order;
    pdf_ratios pdf;
} block;

typedef struct queue {
    ARRAY(uint32_t) legs;
    size_t head;
} queue;

/* A parton of a dipole cascade. */
typedef struct parton {
    member is; /* its partners are partons, and take its recoil */
    uint32_t end[2];
    uint32_t next, note;
} parton;

/* The next branching of the end of a dipole, in a skew heap by hardness. */
typedef struct candidate {
    choice is;
    uint32_t end, below[2];
} candidate;

struct mecs_shower {
    mecs_allocator allocator;
    mecs_shower_config is;
    const mecs_model *model;
    mecs_error *error;  /* of the call that is running */
    double enhancement; /* of every line */
    uint64_t counts[COUNTERS];
    cache cache;
    const hat **hats; /* of the angular-ordered shower, by species */
    slot slots[BATCH];
    size_t weight_count; /* of each event */
    double *weights;
    ARRAY(subsystem) systems;
    ARRAY(member) members;
    ARRAY(leg) legs;
    ARRAY(branching) branchings;
    ARRAY(note) notes;
    ARRAY(parton) partons;
    ARRAY(candidate) candidates;
    ARRAY(uint32_t) open; /* subsystems that are not yet final */
    ARRAY(int32_t) owners;
    size_t room;     /* for at least this many more branchings */
    queue queues[2]; /* by evolution */
    block block;
};

/* Makes room for `more` items in one of a shower's arrays. */
#define ROOM(s, array, more)                                                                       \
    RESERVE(&(s)->allocator, (s)->array, (s)->array.count + (more), (s)->error)

/* Whether its members radiate at this stage. */
INLINE bool is_evolving(const subsystem *system) {
    return system->stage == BORN || system->stage == AFTER;
}

INLINE member *members_of(const mecs_shower *s, const subsystem *system) {
    return s->members.at + system->first;
}

INLINE subsystem *system_of(const mecs_shower *s, const leg *l) {
    return s->systems.at + l->system;
}

INLINE mecs_stream new_stream(mecs_shower *s, const subsystem *system) {
    return (mecs_stream){system->stream.event, s->slots[system->slot].streams++, 0};
}

#endif
