/* The provider of photon.h, with faults to order. */
#ifndef TESTS_PROVIDER_HOSTED_H
#define TESTS_PROVIDER_HOSTED_H

#include "check.h"
#include "photon.h"

typedef struct hosted {
    mecs_provider provider;
    const mecs_provider *list[1];
    double deformation; /* R has the factor 1 + deformation * softness */
    double factor;      /* and this, unless it is 0 */
    double quark_mass;  /* that it asks for */
    double power;       /* of the energy of its last particle, as a further factor on R */
    bool lacks_gluon_beams, fails;
    double poison_above; /* beyond this softness, R is `poison`; 0 for never */
    double poison;
} hosted;

static inline int offer_photon(void *user, const mecs_reaction *r, int32_t *offered, double *mass) {
    const hosted *h = user;
    *offered = is_photon_reaction(r->incoming, r->count, r->id) &&
               !(h->lacks_gluon_beams && (r->id[0] == 21 || r->id[1] == 21));
    for (size_t i = 0; i < r->count; i++)
        mass[i] = abs(r->id[i]) <= 5 ? h->quark_mass : 0;
    return 0;
}

static inline int value_of_photon(void *user, const mecs_reaction *r, size_t count, const double *p,
                                  double *values) {
    const hosted *h = user;
    for (size_t n = 0; n < count; n++, p += 4 * r->count) {
        double softness = 0;
        values[n] = photon_exchange(r->count, r->id, p, 3, 0.2, &softness);
        if (r->count == 5)
            values[n] *= (1 + h->deformation * softness) * (h->factor != 0 ? h->factor : 1) *
                         pow(p[19], h->power);
        if (h->poison_above > 0 && softness > h->poison_above) {
            values[n] = h->poison;
            if (h->fails)
                return 7;
        }
    }
    return 0;
}

static inline setup with_provider(setup s, hosted *h) {
    h->provider = (mecs_provider){sizeof h->provider, h, offer_photon, value_of_photon, 0.2, 0};
    h->list[0] = &h->provider;
    s.model.providers = h->list;
    s.model.provider_count = 1;
    return s;
}

/* The weight of the events above each of three cuts. */
typedef struct tails {
    measure_fn measure;
    double cuts[3], above[3];
} tails;

static inline void count_tails(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    tails *t = user;
    const double value = t->measure(showered);
    for (int k = 0; k < 3; k++)
        t->above[k] += (value > t->cuts[k]) * mecs_event_weights(showered, NULL)[0];
}

/* `rates` are in units of alpha_s / 2 pi. The allowance is for the second order. */
static inline counters check_tails(const setup *s, double events, tails t, const double rates[3],
                                   double allowance) {
    const double n = (double)sample_size(events);
    const counters c = simulate(s, (uint64_t)n, count_tails, &t);
    assert_true(c.of[MECS_COUNT_PROVIDED] == n);
    for (int k = 0; k < 3; k++)
        assert_chance(t.above[k] / n, 1 - exp(-s->model.alpha_s / (2 * PI) * rates[k]), n,
                      allowance);
    return c;
}

static inline void check_balance(void *user, const mecs_event *hard, const mecs_event *showered) {
    const char *flaw = flaw_of(hard, showered, ((const setup *)user)->model.ordering);
    if (flaw != NULL)
        fail_msg("event %d: %s", (int)mecs_event_about(hard)->number, flaw);
}

#endif
