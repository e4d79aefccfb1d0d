/* A model: its settings, and for each kind of particle the ways in which it branches. */
#ifndef SHOWER_MODEL_MODEL_H
#define SHOWER_MODEL_MODEL_H

#include "base/memory.h"
#include "qcd/colour.h"
#include "qcd/pdf_table.h"

#include <mecs/shower.h>

enum {
    MOST_KERNELS = 64,
    MOST_PROCESSES = 64,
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
    CONVERTS = 2
} role;

/* Where a daughter's tag comes from. */
enum {
    NO_TAG,
    PARENT_COLOUR,
    PARENT_ANTICOLOUR,
    NEW_TAG
};

struct species;

/* One way for a leg to branch. The leg goes on as daughter 0, and daughter 1 is emitted. Backward,
 * daughter 0 is the parton nearer the beam. Colours are those of outgoing particles. */
typedef struct channel {
    const struct species *species[2];
    double factor;
    double mass2[2];       /* that of daughter 0 is unused if it `keeps` */
    int32_t id[2];         /* likewise */
    uint8_t tags[2][2][2]; /* [the side that radiates][daughter][colour, anticolour] */
    uint8_t kernel;        /* in the model's list */
    uint8_t role;
    bool keeps;   /* the leg keeps its code and its mass */
    bool swapped; /* the kernel's z is our 1 - z */
    bool twins;   /* the kernel's daughters are alike, and `factor` counts both */
} channel;

/* The arguments of a channel's kernel, from the share z of daughter 0. */
INLINE mecs_splittings splittings_of(const channel *c, size_t count, const double *z,
                                     const double *z_bar, const double *pt2,
                                     const double *mass_term) {
    return (mecs_splittings){count, c->swapped ? z_bar : z, c->swapped ? z : z_bar, pt2, mass_term};
}

/* A kind of particle, with its channels. */
typedef struct species {
    const channel *channels[2]; /* by direction */
    uint32_t count[2];
    uint32_t index;
    uint32_t like; /* the first species with the same timelike rates, whose hats it shares */
    int32_t id;    /* 0 stands for every code that no kernel names */
    colour_kind colour;
} species;

typedef struct variation {
    mecs_variation is;
    size_t kernel; /* the one that it changes, or MOST_KERNELS */
} variation;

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
    size_t kernel_count, process_count;
    mecs_kernel kernels[MOST_KERNELS];
    mecs_process processes[MOST_PROCESSES];
    variation variations[MOST_VARIATIONS];
    ARRAY(species) species;
    ARRAY(channel) channels;
};

/* Fills a model whose allocator and settings are set, all but its ordering and its densities. */
mecs_status mecs_fill_model(mecs_model *model, mecs_error *error);

/* Fills `species` and `channels` from the kernels. */
mecs_status mecs_list_species(mecs_model *model, mecs_error *error);

/* The list starts with t-bar .. t, the gluon in the middle; then one nameless entry a colour. */
enum {
    PARTONS = 2 * TOP + 1,
    NAMED = PARTONS + OCTET + 1
};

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
