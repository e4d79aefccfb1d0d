/* Providers: squared matrix elements as functions of momenta, which correct any process.
 *
 * Say that a provider has g g -> t tbar. mecs then corrects the hardest emission of each such
 * production, and needs every reaction with one more parton that its shower can make of it:
 * g g -> t tbar g, u g -> t tbar u, and so on. Decays are corrected in the same way.
 */
#ifndef MECS_PROVIDER_H
#define MECS_PROVIDER_H

#include <mecs/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The most particles in a reaction, with those that come in. */
#define MECS_MOST_IN_REACTION 10

/* The library owns this struct, so it can grow at its end. */
typedef struct mecs_reaction {
    size_t incoming, count; /* 2 come in, or 1 decays; and how many there are in all */
    const int32_t *id;      /* the incoming ones first */
} mecs_reaction;

/* Sets *offered to 1 if the provider has this reaction, with the particles in this order. It starts
 * as 0. mecs tries the other orders, and remembers the answer.
 *
 * It may also set mass[i], which starts as -1, to the mass that particle i must have. Any other
 * keeps that of the event, but particles of one kind get their mean, and a new parton gets 0. */
typedef int (*mecs_offer_fn)(void *user, const mecs_reaction *reaction, int32_t *offered,
                             double *mass);

/* Sets a value for each of `count` points. `p` has px, py, pz and E for each particle of the first
 * point, and then for the next point. */
typedef int (*mecs_momenta_fn)(void *user, const mecs_reaction *reaction, size_t count,
                               const double *p, double *values);

typedef struct mecs_provider {
    size_t size;
    void *user;
    mecs_offer_fn offers;
    /* |M|^2 at tree level, in any frame. It is summed over outgoing and averaged over incoming
     * spins and colours, and has 1 / n! for n like particles that go out. */
    mecs_momenta_fn value;
    double alpha_s; /* with which the values are computed; any will do */
    /* A factor on the overestimate; 0 means 1. A larger one costs more calls, and leaves fewer
     * events with a weight. */
    double enhancement;
} mecs_provider;

/* The provider that every model has: g g and q qbar -> t tbar, and those with one more parton. */
MECS_API const mecs_provider *mecs_top_pair_provider(void);

#ifdef __cplusplus
}
#endif

#endif
