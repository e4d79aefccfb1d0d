#include "io/colour.h"

#include "qcd/constants.h"

enum {
    FIRST_TAG = 501,
    MOST_INFERRED = 1000,
    MOST_ENDS = 3
};

/* A parton of one production or decay. An incoming or decaying one is crossed. */
typedef struct end {
    mecs_particle *is;
    bool crossed;
} end;

static bool is_coloured(const mecs_particle *p) {
    return is_quark(p->id) || p->id == GLUON;
}

/* The resonance that a particle comes from, counted from 1, or 0. */
static size_t owner_of(const mecs_particle *all, size_t count, size_t i) {
    const size_t mother = (size_t)all[i].mothers[0];
    return mother >= 1 && mother <= count && all[mother - 1].status == MECS_RESONANCE ? mother : 0;
}

/* Joins the colour of one end to the anticolour of the next, with any tag that either has. */
static void join(end from, end to, int32_t *next_tag) {
    int32_t *a = &from.is->colour[from.crossed], *b = &to.is->colour[!to.crossed];
    *a = *b = *a != 0 ? *a : *b != 0 ? *b : (*next_tag)++;
}

/* The flow is unique for q qbar, q g qbar and g g. */
static bool link_ends(const end *ends, size_t count, int32_t *next_tag) {
    end chain[MOST_ENDS] = {{0}};
    size_t quarks = 0, antiquarks = 0, gluons = 0;
    for (size_t i = 0; i < count; i++) {
        const bool gluon = ends[i].is->id == GLUON,
                   quark = !gluon && (ends[i].is->id > 0) != ends[i].crossed;
        ++*(gluon ? &gluons : quark ? &quarks : &antiquarks);
        chain[gluon ? 1 : quark ? 0 : count - 1] = ends[i];
    }
    if (count == 2 && gluons == 2) {
        join(ends[0], ends[1], next_tag);
        join(ends[1], ends[0], next_tag);
    }
    for (size_t i = 0; i + 1 < count && quarks == 1 && antiquarks == 1; i++)
        join(chain[i], chain[i + 1], next_tag);
    return count == 0 || (count == 2 && gluons == 2) || (quarks == 1 && antiquarks == 1);
}

static mecs_status infer_group(mecs_particle *all, size_t count, size_t owner, int32_t *next_tag,
                               mecs_error *error) {
    end ends[MOST_ENDS];
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        const int32_t status = all[i].status;
        const bool counts =
            status == MECS_INCOMING || status == MECS_FINAL || status == MECS_RESONANCE;
        if (counts && is_coloured(&all[i]) &&
            (i + 1 == owner || owner_of(all, count, i) == owner) && found++ < MOST_ENDS)
            ends[found - 1] = (end){&all[i], status == MECS_INCOMING || i + 1 == owner};
    }
    if (found > MOST_ENDS || !link_ends(ends, found, next_tag))
        return FAIL(error, MECS_ERROR_EVENT,
                    "the colour tags are all 0, and the colour flow of %zu partons is not unique",
                    found);
    return MECS_OK;
}

mecs_status mecs_infer_colour(mecs_particle *particles, size_t count, mecs_error *error) {
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        if (particles[i].colour[0] != 0 || particles[i].colour[1] != 0)
            return MECS_OK;
        any |= is_coloured(&particles[i]);
    }
    if (any && count > MOST_INFERRED)
        return FAIL(error, MECS_ERROR_LIMIT,
                    "the colour tags are all 0, and %zu particles are more than the %d for which "
                    "they are inferred",
                    count, MOST_INFERRED);
    int32_t next_tag = FIRST_TAG;
    for (size_t owner = 0; owner <= count && any; owner++)
        if (owner == 0 || particles[owner - 1].status == MECS_RESONANCE)
            TRY(infer_group(particles, count, owner, &next_tag, error));
    return MECS_OK;
}
