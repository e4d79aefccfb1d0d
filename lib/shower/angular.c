/* The angular-ordered shower. t = q~^2, z is a light-cone share, the parent has
 * q^2 - m^2 = z (1 - z) t, and the hardness is z (1 - z) q~. The daughters start at z q~ and
 * (1 - z) q~, which is the ordering in angle. */
#include "shower/rule.h"

static void weigh(const mecs_shower *s, block *b) {
    const double cutoff2 = s->model->cutoff2;
    for (size_t k = 0; k < b->count; k++) {
        const leg *l = b->leg[k];
        const channel *c = b->channel[k];
        const double both = b->z[k] * b->z_bar[k], offshell = both * b->t[k];
        b->offshell[k] = offshell;
        b->scale2[k] = b->hardness2[k] = both * offshell;
        b->pt2[k] = true_pt2(c, l->mass2, offshell, b->z[k], b->z_bar[k]);
        b->mass_term[k] = heaviest_mass2(c, l->mass2) / offshell;
        b->weight[k] =
            ((b->pt2[k] > cutoff2) & allows(l, c, b->hardness2[k])) * share_at(l, b->t[k]);
    }
}

/* One hat serves every scale, since nothing but t bounds a branching. */
static mecs_status find_hat(mecs_shower *s, const species *of) {
    const double top = 4 * square(HIGHEST_MASS);
    if (of->count[TIMELIKE] > 0)
        TRY(mecs_build_hat(s, &mecs_angular_rule,
                           &(hat_class){.species = of, .t = {16 * s->model->cutoff2, top}},
                           cache_key(TIMELIKE_HAT, of->like), &s->hats[of->like]));
    return MECS_OK;
}

/* Whether a leg goes on is a coin toss, so that is no branch. */
INLINE mecs_status enter(mecs_shower *s, leg *l, const species *of) {
    const hat *const *found = &s->hats[of->like];
    if (__builtin_expect(*found == NULL, 0)) {
        TRY(find_hat(s, of));
        if (*found == NULL)
            return MECS_OK;
    }
    l->hat = *found;
    l->channels = of->channels[TIMELIKE];
    queue *q = &s->queues[TIMELIKE];
    q->legs.at[q->legs.count] = l->index;
    q->legs.count += l->t > 16 * s->model->cutoff2;
    return MECS_OK;
}

mecs_status mecs_enter_angular(mecs_shower *s, leg *l, const species *of) {
    return enter(s, l, of);
}

static mecs_status accept(mecs_shower *s, leg *l, choice *c) {
    c->side = side_at(l, c->t, c->side);
    leg *emitted = NULL;
    TRY(split_leg(s, l, c, KEEPS_DOT_PRODUCT, &emitted));
    l->t = square(c->z) * c->t;
    l->one_sided *= square(c->z);
    emitted->t = square(c->z_bar) * c->t;
    TRY(enter(s, l, c->channel->species[0]));
    return enter(s, emitted, c->channel->species[1]);
}

static mecs_status start(mecs_shower *s, const subsystem *system, const member *m, leg *l) {
    (void)system;
    l->t = wider_side(l, m->start);
    return enter(s, l, m->species);
}

static void window(const mecs_model *model, const hat_class *of, const double t[2], double y[2]) {
    (void)of;
    central_window(model->is.cutoff / sqrt(t[1]), y);
}

static void bounds(const mecs_model *model, const hat_class *of, const channel *c, const nodes *at,
                   outline *o) {
    (void)of;
    for (size_t i = 0; i < at->count; i++) {
        const double z = at->z[i], z_bar = at->z_bar[i], offshell = z * z_bar * at->t;
        o[i] = (outline){z * z_bar * offshell, 1, largest_mass_term(c, offshell, z_bar),
                         true_pt2(c, 0, offshell, z, z_bar) > model->cutoff2};
    }
}

const rule mecs_angular_rule = {weigh,  accept, mecs_angular_chart, window,
                                bounds, start,  MECS_TIMELIKE,      true};
