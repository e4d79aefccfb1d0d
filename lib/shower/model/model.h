/* A model: its settings, and for each kind of particle the ways in which it branches. */
#ifndef SHOWER_MODEL_MODEL_H
#define SHOWER_MODEL_MODEL_H

#include "base/memory.h"
#include "qcd/colour.h"
#include "qcd/pdf_table.h"

#include <mecs/shower.h>

enum {
    MOST_HOST_KERNELS = 60,
    MOST_KERNELS = MOST_HOST_KERNELS + 13, /* with four of QCD, and nine of photons */
    MOST_HOST_PROCESSES = 58,
    BUILT_IN_PROCESSES = MECS_TOP_DECAY + 1,
    MOST_HOST_PROVIDERS = 64,
    MOST_VARIATIONS = 64
};

/* Forward evolution of an outgoing parton, or backward evolution of an incoming one. */
typedef enum direction {
    TIMELIKE = 0,
    SPACELIKE = 1
} direction;

/* The part of a first-order matrix element that describes a channel, if one does. */
typedef enum role {
    NO_ROLE = 0,
    EMITS_GLUON = 1,
    CONVERTS = 2,
    EMITS_PHOTON = 3 /* from a colourless line */
} role;

/* Where the daughters' tags come from, as masks, each [daughter][colour, anticolour]. */
typedef struct colour_flow {
    int32_t from_parent[2][2], is_new[2][2];
} colour_flow;

struct species;

/* One way for a leg to branch. The leg goes on as daughter 0, and daughter 1 is emitted. Backward,
 * daughter 0 is the parton nearer the beam. Colours are those of outgoing particles. */
typedef struct channel {
    const struct species *species[2];
    double factor;
    double cutoff2;
    double least_pt2;    /* of the true p_T. For a pair of quarks, the cutoff acts on p_T^2 + m^2 */
    double mass2[2];     /* that of daughter 0 is unused if it `keeps` */
    int32_t id[2];       /* likewise */
    uint32_t index;      /* in the model's list */
    uint8_t kernel;      /* likewise */
    uint8_t kernel_list; /* twice that, and 1 if it is `swapped` */
    uint8_t role;
    uint8_t partners;    /* a mecs_partners */
    bool keeps;          /* the leg keeps its code and its mass */
    bool swapped;        /* the kernel's z is our 1 - z */
    bool is_heavy_pair;  /* a timelike gluon splits to quarks with a mass */
    bool twins;          /* the kernel's daughters are alike, and `factor` counts both */
    colour_flow flow[2]; /* by the side that radiates */
} channel;

/* Whether an outgoing parton becomes a particle and its antiparticle. */
INLINE bool is_pair(const channel *c, direction way) {
    return way == TIMELIKE && !c->keeps && c->id[0] == -c->id[1];
}

/* The arguments of a channel's kernel without masses, for up to BLOCK shares z of daughter 0. */
INLINE mecs_splittings splittings_of(const channel *c, size_t count, const double *z,
                                     const double *z_bar, const double *pt2) {
    static const double no_mass[BLOCK] = {0};
    return (mecs_splittings){count,  c->swapped ? z_bar : z, c->swapped ? z : z_bar, pt2, no_mass,
                             no_mass};
}

INLINE bool are_same_pair(const int32_t a[2], const int32_t b[2]) {
    return (a[0] == b[0] && a[1] == b[1]) || (a[0] == b[1] && a[1] == b[0]);
}

/* A kind of particle, with its channels. */
typedef struct species {
    const channel *channels[2]; /* by direction */
    uint32_t count[2];
    double cutoff2;       /* the lowest of its timelike channels */
    bool has_partners[2]; /* whether one of those has colour partners, and charge partners */
    uint32_t index;
    uint32_t like; /* the first species with the same timelike rates, whose hats it shares */
    int32_t id;    /* 0 stands for every code that no kernel names */
    colour_kind colour;
} species;

typedef struct variation {
    mecs_variation is;
    size_t kernel; /* the one that it changes, or MOST_KERNELS */
} variation;

/* What outlasts a set's handle: see grid.h. */
typedef struct pdf_facts {
    int32_t particle;
    unsigned lacks;
} pdf_facts;

struct ordering;

struct mecs_model {
    mecs_allocator allocator;
    mecs_model_config is;
    const struct ordering *ordering;
    double cutoff2;
    double enhancement;             /* on the overestimate of every leg */
    const mecs_coupling *strong[2]; /* by direction */
    mecs_coupling *owned[2];
    pdf_table pdf;
    pdf_facts sets[PDF_SETS];
    size_t kernel_count, process_count;
    size_t built_in_kernels; /* they come first */
    bool has_massive_kernel; /* one whose `emitted_mass_term` is not always 0 */
    mecs_kernel kernels[MOST_KERNELS];
    mecs_process processes[MOST_HOST_PROCESSES + BUILT_IN_PROCESSES];
    mecs_provider providers[MOST_HOST_PROVIDERS + 1]; /* the built-in one follows the host's */
    variation variations[MOST_VARIATIONS];
    ARRAY(species) species;
    ARRAY(channel) channels;
};

/* Fills a model whose allocator and settings are set, all but its ordering and its densities. */
mecs_status mecs_fill_model(mecs_model *model, mecs_error *error);

/* Sets how a parton from this one of two beams sees the model's densities, or NO_DENSITIES. `both`
 * says that a parton comes from the other beam too. */
mecs_status mecs_view_beam(const mecs_model *model, const int32_t beam_id[2], int beam, bool both,
                           int32_t id, pdf_view *view, mecs_error *error);

/* Fills `species` and `channels` from the kernels. */
mecs_status mecs_list_species(mecs_model *model, mecs_error *error);

/* The list starts with t-bar .. t, the gluon in the middle; then one nameless entry a colour. */
enum {
    PARTONS = 2 * TOP + 1,
    NAMED = PARTONS + OCTET + 1
};

INLINE bool emits_photons(const species *of) {
    for (uint32_t c = 0; c < of->count[TIMELIKE]; c++)
        if (of->channels[TIMELIKE][c].role == EMITS_PHOTON)
            return true;
    return false;
}

/* The coupling of a channel, and the factor on its scale. */
INLINE const mecs_coupling *coupling_of(const mecs_model *model, const channel *c, direction way,
                                        double *scale_factor) {
    const mecs_coupling *own = model->kernels[c->kernel].coupling;
    *scale_factor = own != NULL ? 1 : model->is.scale_factor;
    return own != NULL ? own : model->strong[way];
}

INLINE const species *find_species(const mecs_model *model, int32_t id, colour_kind colour) {
    const species *all = model->species.at;
    if ((id == GLUON) | is_quark(id))
        return &all[TOP + (id == GLUON ? 0 : id)];
    for (size_t i = NAMED; i < model->species.count; i++)
        if (all[i].id == id && all[i].colour == colour)
            return &all[i];
    return &all[PARTONS + colour];
}

/* The coupling's scale: mu^2 = p_T^2 + (f^2 - 1) (p_T^2 - onset^2), above the onset. Below 2 GeV
 * the coupling is so steep that variation weights would be all noise. */
INLINE double scaled_pt2(double factor, double pt2, double cutoff2) {
    const double onset2 = 4;
    return larger(pt2 + (square(factor) - 1) * larger(pt2 - onset2, 0), cutoff2);
}

INLINE double coupling_scale2(const mecs_model *model, double factor, double pt2) {
    return scaled_pt2(factor, pt2, model->cutoff2);
}

/* The tags do not matter for a quark or a gluon, so they may be crossed. */
INLINE const species *species_of(const mecs_model *model, int32_t id, const int32_t tags[2]) {
    return find_species(model, id, colour_of_tags(tags));
}

/* Whether the matrix element fills more than the dead zone. */
INLINE bool has_border(const mecs_model *model) {
    return model->is.hard != MECS_HARD_NONE && model->is.border != MECS_BORDER_DEAD_ZONE;
}

#endif
