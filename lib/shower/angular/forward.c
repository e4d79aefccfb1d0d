/* Forward evolution in angular order. t = q~^2, and z is a light-cone share:
 *   q^2 - m^2 = z (1 - z) t,   hardness = z (1 - z) q~,   dP = alpha(hardness) / 2 pi P dz dt / t.
 * The daughters start at z q~ and (1 - z) q~, which is the ordering in angle. For a free pair of
 * heavy quarks (coherence.h), t is 2 q^2. */
#include "shower/angular/angular.h"
#include "shower/model/kinematics.h"

/* q^2 / t of a free pair. This brings both c and b within 20% of their rates at second order. */
static const double pair_share = 0.5;

INLINE double offshell_of(bool is_emitted, const channel *c, double t, double both) {
    return is_free_pair(is_emitted, c) ? pair_share * t : both * t;
}

INLINE double toward_source(const jet_leg *l, double t) {
    return square(l->source_cone / (l->source_cone + t));
}

VECTORISED static mecs_status weigh_forward_legs(void *self, trials *restrict t) {
    (void)self;
    const size_t count = t->count;
    for (size_t k = 0; k < count; k++) {
        const jet_leg *l = (const jet_leg *)t->leg[k];
        const channel *c = t->channel[k];
        const double angle = t->t[k], both = t->z[k] * t->z_bar[k],
                     offshell = offshell_of(l->is_emitted, c, angle, both),
                     hardness2 = both * offshell,
                     pt2 = true_pt2(c, l->is.mass2, offshell, t->z[k], t->z_bar[k]),
                     mass_term = heaviest_mass2(c, l->is.mass2) / offshell;
        double weight = only_if((pt2 > c->least_pt2) & allows(&l->is, c, hardness2), 1);
        if (SELDOM(l->has_cones))
            weight *= share_at(l, c, angle, toward_source(l, angle));
        t->offshell[k] = offshell;
        t->scale2[k] = t->hardness2[k] = hardness2;
        t->pt2[k] = pt2;
        t->mass_term[k] = mass_term;
        t->weight[k] = weight;
    }
    return MECS_OK;
}

/* The hardness is at most q~ / 4, which sets the lowest t. */
mecs_status mecs_find_forward_hat(angular *a, const jet_leg *l, const species *of, double mass2,
                                  hat_so_far *made) {
    const unsigned kind = l->is_emitted && lightest_pair2(of) < HUGE_VAL ? EMITTED : 0;
    const double lowest = smaller(16 * of->cutoff2,
                                  kind == EMITTED ? lightest_pair2(of) / pair_share : HUGE_VAL),
                 highest = power_above(larger(l->is.t, 4 * lowest), POWER_OF_256);
    const uint64_t scales = bits_of(mass2) >> MANTISSA_BITS << 8 | bits_of(highest) >> POWER_OF_256,
                   key = hat_key(FORWARD_HAT, (scales << 16 | of->like) << KIND_BITS | kind);
    const hat *h = cache_find(a->jets.run->hats, key);
    if (h == NULL && of->count[TIMELIKE] > 0)
        TRY(mecs_build_hat(a->jets.run, &mecs_forward_evolution,
                           &(leg_class){of, {lowest, highest}, 0, kind, mass2}, key, &h));
    *made = h != NULL ? (hat_so_far){h, lowest, highest} : (hat_so_far){NULL, HUGE_VAL, HUGE_VAL};
    return MECS_OK;
}

INLINE mecs_status accept(void *self, leg *parent, branching *b) {
    angular *a = self;
    jet_leg *l = (jet_leg *)parent, *emitted = NULL;
    if (SELDOM(parent->awaits) &&
        !goes_before(&a->jets, parent, TIMELIKE, b, square(b->z) * b->t > parent->system->placed.t))
        return MECS_OK;
    if (SELDOM(l->has_cones)) {
        choose_side(l, b->t, toward_source(l, b->t), b);
        l->source_cone *= square(b->z);
        l->one_sided *= square(b->z);
        l->one_kind *= square(b->z);
    }
    TRY(split_leg(&a->jets, l, b, KEEPS_DOT_PRODUCT, b->hardness2, &emitted));
    l->is.t = square(b->z) * b->t;
    emitted->is.t = square(b->z_bar) * b->t;
    if (SELDOM(!b->channel->keeps))
        TRY(queue_forward(a, l, b->channel->species[0]));
    else
        queue_or_hold(a, TIMELIKE, l, l->is.t > l->lowest_t);
    return queue_forward(a, emitted, b->channel->species[1]);
}

VECTORISED static mecs_status advance_forward_legs(void *self, trials *t) {
    return advance_legs(t, &((angular *)self)->jets.legs, TIMELIKE, accept, self);
}

static void range(const mecs_model *model, const leg_class *of, const double t[2], double y[2]) {
    (void)model;
    const double least = sqrt(of->species->cutoff2 / t[1]);
    central_range(of->kind == EMITTED
                      ? smaller(least, lightest_pair2(of->species) / (4 * pair_share * t[1]))
                      : least,
                  y);
}

static void bound(const mecs_model *model, const leg_class *of, const channel *c,
                  const points_at_t *at, trial_bounds *bounds) {
    (void)model;
    for (size_t i = 0; i < at->count; i++) {
        const double z = at->z[i], z_bar = at->z_bar[i],
                     offshell = offshell_of(of->kind == EMITTED, c, at->t, z * z_bar);
        bounds[i] = (trial_bounds){
            z * z_bar * offshell, 1, largest_mass_term(c, offshell, z_bar),
            true_pt2(c, c->keeps ? of->least_mass2 : 0, offshell, z, z_bar) > c->least_pt2, 1};
    }
}

const evolution mecs_forward_evolution = {.weigh = weigh_forward_legs,
                                          .accept = accept,
                                          .range = range,
                                          .bound = bound,
                                          .kind = MECS_TIMELIKE,
                                          .harder_twin_leads = true,
                                          .advance = advance_forward_legs,
                                          .has_fine_hats = true};
