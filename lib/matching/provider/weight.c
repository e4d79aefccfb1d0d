#include "matching/provider/weight.h"

#include "shower/leg.h"

#include <stdlib.h>

/* Clusterings that fail the cuts leave their shares to the others, but raise those by at most this
 * factor. Beyond that the point belongs to a softer sample, and would have a huge weight here. */
static const double most_inherited = 4;
/* The inverse of an outgoing map magnifies rounding by 1 / z^2. Below this z, its share is nil. */
static const double least_z = 1e-5;

/* The m^2 that a provider is to see. */
static double mass2_for(const listing *listed, const reaction *born, uint32_t i) {
    const shape *of = &listed->shape;
    if (born->mass[i] >= 0)
        return square(born->mass[i]);
    double total = 0, alike = 0;
    for (uint32_t k = of->incoming; k < of->count; k++)
        if (abs(of->id[k]) == abs(of->id[i])) {
            total += sqrt(listed->given_mass2[k]);
            alike++;
        }
    return i >= of->incoming && alike > 1 ? square(total / alike) : listed->given_mass2[i];
}

mecs_status mecs_provide(weigher *w, radiating_system *system, provided *made) {
    const listing *listed = &made->listed;
    TRY(mecs_find_born(&w->reactions, system, &made->listed, &made->born));
    if (made->born == NULL)
        return MECS_OK;
    double mass2[MOST_LEGS] = {0};
    for (uint32_t i = 0; i < listed->shape.count; i++)
        mass2[i] = mass2_for(listed, made->born, i);
    made->system = system;
    made->born_value = 0;
    made->contest = no_contest;
    made->scale2 = listed->shape.incoming == 1 ? mass2[0] / listed->event.mass2[0] : 1;
    if (mecs_with_masses(&listed->shape, system->state, &listed->event, mass2, &made->twin))
        return MECS_OK;
    return FAIL(w->reactions.run->error, MECS_ERROR_CALLBACK,
                "with the masses of its matrix element, the decay %s is closed",
                mecs_name_reaction(&listed->shape).text);
}

static mecs_reaction as_asked(const reaction *r) {
    return (mecs_reaction){r->shape.incoming, r->shape.count, r->id};
}

/* A point whose |M|^2 is wanted, without the factor for like particles. */
typedef struct request {
    const reaction *reaction;
    const point *at;
    double *value;
} request;

/* Calls the provider for all the requests of the first one's reaction, and drops those. */
static mecs_status call_provider(weigher *w, request *all, size_t *count, bool needs_positive) {
    const context *run = w->reactions.run;
    const reaction *r = all->reaction;
    const mecs_reaction asked = as_asked(r);
    double *p = w->p[0][0], *results[BLOCK], values[BLOCK];
    size_t n = 0, left = 0;
    for (size_t k = 0; k < *count; k++) {
        if (all[k].reaction != r || n == BLOCK) {
            all[left++] = all[k];
            continue;
        }
        for (size_t i = 0; i < asked.count; i++)
            vec4_store(all[k].at->p[r->place[i]], p + 4 * (n * asked.count + i));
        values[n] = NAN;
        results[n++] = all[k].value;
    }
    *count = left;
    run->counts[MECS_COUNT_PROVIDER_POINTS] += n;
    const int code = r->provider->value(r->provider->user, &asked, n, p, values);
    for (size_t k = 0; k < n; k++) {
        if (code != 0)
            return FAIL(run->error, MECS_ERROR_CALLBACK,
                        "the matrix element of %s failed with code %d",
                        mecs_name_reaction(&r->shape).text, code);
        if (!isfinite(values[k]) || values[k] < 0 || (needs_positive && values[k] == 0))
            return FAIL(run->error, MECS_ERROR_CALLBACK,
                        "the matrix element of %s is %g, but must be finite and %s",
                        mecs_name_reaction(&r->shape).text, values[k],
                        needs_positive ? "positive" : "not negative");
        *results[k] = values[k] * r->symmetry;
    }
    return MECS_OK;
}

static mecs_status evaluate(weigher *w, request *all, size_t count, bool needs_positive) {
    while (count > 0)
        TRY(call_provider(w, all, &count, needs_positive));
    return MECS_OK;
}

/* The cuts speak of the production, in the event's frame. */
static mecs_status apply_cuts(const context *run, const hard_system *state, const reaction *born,
                              term *t) {
    const mecs_model_config *is = &run->model->is;
    const mecs_reaction asked = as_asked(born);
    double p[MOST_LEGS][4], value = 1;
    if (is->cuts != NULL && state->takes_scale) {
        for (size_t k = 0; k < asked.count; k++)
            vec4_store(apply(&state->frame, t->born.p[born->place[k]]), p[k]);
        TRY(callback_status(is->cuts(is->cuts_user, &asked, 1, p[0], &value), "cuts", run->error));
    }
    t->passes = value != 0;
    return MECS_OK;
}

/* Either daughter of a pair may be j, and each takes half. */
static double singular_part(const channel *c, direction way, double offshell, double z,
                            double z_bar) {
    return plain_kernel(c, way, z, z_bar) / (offshell * (way == SPACELIKE  ? z
                                                         : is_pair(c, way) ? 2
                                                                           : 1));
}

/* Returns the clustering's t, or 0 if it has no Born point. */
static double cluster_point(const candidate_point *at, const clustering *h, vec4 set,
                            bool with_born, term *made) {
    const shape *of = &at->real->shape;
    const map_kind kind = map_of(of, h->i);
    const vec4 *p = at->at.p, daughters[2] = {p[h->i], p[h->j]};
    const double *m2 = at->at.mass2,
                 mass2[3] = {h->channel->keeps ? m2[h->i] : 0, m2[h->i], m2[h->j]};
    map_origin from;
    if (!mecs_map_inverse(kind, daughters, mass2,
                          kind == INCOMING ? difference(set, daughters[1]) : set, &from) ||
        (kind != INCOMING && from.z < least_z))
        return 0;
    if (kind == INCOMING) /* exactly along its beam */
        from.p = times(from.z, p[h->i]);
    made->j = h->j;
    made->singular =
        singular_part(h->channel, direction_in(of, h->i), from.offshell, from.z, 1 - from.z);
    for (uint32_t k = 0; k < of->count && with_born; k++)
        if (k != h->j)
            made->born.p[k - (k > h->j)] = k == h->i                   ? from.p
                                           : of->part[k] == IN_THE_SET ? moved_by(&from.move, p[k])
                                                                       : p[k];
    return from.offshell * (1 - from.z);
}

/* Sets w / over_born. The first term is that of the clustering which made the point. */
static mecs_status find_share(weigher *w, candidate_point *at) {
    const context *run = w->reactions.run;
    const provided *of = at->of;
    const branching *b = &at->is;
    const reaction *real = at->real;
    const uint8_t last = of->listed.shape.count;
    const vec4 set = set_of(&real->shape, &at->at);
    const bool needs_borns = real->clusterings[0].j != last;
    double least_t[MOST_LEGS], all = 0, passing = 0;
    request borns[MOST_CLUSTERINGS];
    size_t count = 1;
    for (size_t j = 0; j < last; j++)
        least_t[j] = HUGE_VAL;
    least_t[last] = b->offshell * b->z_bar * of->scale2;
    w->terms->singular = singular_part(b->channel, direction_in(&real->shape, (uint32_t)b->line),
                                       b->offshell * of->scale2, b->z, b->z_bar);
    w->terms->born_value = of->born_value;
    w->terms->j = last;
    w->terms->passes = true;
    for (const clustering *h = real->clusterings; h < real->clusterings + real->clustering_count;
         h++) {
        term *made = &w->terms[count];
        const double t =
            h->i == (uint8_t)b->line && h->j == last
                ? 0
                : cluster_point(at, h, set, needs_borns || run->model->is.cuts != NULL, made);
        if (!(t > 0))
            continue;
        least_t[h->j] = smaller(t, least_t[h->j]);
        made->born_value = of->born_value;
        borns[count++ - 1] = (request){h->born, &made->born, &made->born_value};
        TRY(apply_cuts(run, of->system->state, h->born, made));
        made->passes &= h->is_in_beam;
    }
    TRY(evaluate(w, borns, needs_borns ? count - 1 : 0, false));
    for (const term *t = w->terms; t < w->terms + count; t++) {
        const double size = t->born_value * t->singular / least_t[t->j];
        all += size;
        passing += t->passes ? size : 0;
    }
    at->weight = of->born_value / (least_t[last] * larger(passing, all / most_inherited));
    return MECS_OK;
}

static mecs_status place_point(weigher *w, candidate_point *at) {
    const provided *of = at->of;
    const shape *born = &of->listed.shape;
    const branching *b = &at->is;
    const uint32_t i = (uint32_t)b->line;
    TRY(mecs_find_real(&w->reactions, of->born, i, b->channel, is_swapped(b, direction_in(born, i)),
                       &at->real));
    const emitter from = mecs_emitter(born, &of->twin, i);
    const double mass2[2] = {b->channel->keeps ? of->twin.mass2[i]
                                               : square(larger(at->real->mass[i], 0)),
                             square(larger(at->real->mass[born->count], 0))};
    const map_point placed =
        point_of_map(&from.start, mass2, b->offshell * of->scale2, b->z, b->z_bar);
    at->jacobian = placed.jacobian;
    at->weight = at->over_born = 0;
    if (placed.jacobian > 0)
        mecs_emit(born, &of->twin, &from, &placed, b->azimuth, &at->at);
    at->at.mass2[i] = mass2[0];
    at->at.mass2[born->count] = mass2[1];
    return MECS_OK;
}

mecs_status mecs_weigh_points(weigher *w, candidate_point *all, size_t count) {
    request borns[BLOCK], reals[BLOCK];
    size_t born_count = 0, real_count = 0;
    for (candidate_point *at = all; at < all + count; at++) {
        TRY(place_point(w, at));
        if (at->jacobian > 0)
            reals[real_count++] = (request){at->real, &at->at, &at->over_born};
        if (at->jacobian > 0 && at->of->born_value == 0)
            borns[born_count++] = (request){at->of->born, &at->of->twin, &at->of->born_value};
    }
    TRY(evaluate(w, borns, born_count, true));
    TRY(evaluate(w, reals, real_count, false));
    for (candidate_point *at = all; at < all + count; at++) {
        if (at->over_born == 0)
            continue;
        at->over_born /= 8 * PI * at->of->born->provider->alpha_s * at->of->born_value;
        TRY(find_share(w, at));
        at->weight *= at->over_born;
    }
    return MECS_OK;
}
