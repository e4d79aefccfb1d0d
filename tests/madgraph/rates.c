/* usage: rates LIB.so,CARD zh|ww|ee|zj|zj20 [MILLIONS]
 * Showers a Born sample at a weak coupling, with MadGraph's matrix elements. Its rates must be
 * those of a plain integration of the real ones, which shares nothing with the shower but their
 * values. */
#include "harness.h"
#include "observables/shapes.h"
#include "providers/library.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST = 6,
    MOST_CHANNELS = 400,
    BORN_EVENTS = 200000,
    CUTS = 3
};
static const double collider = 13000, coupling = 0.002;

typedef struct state {
    size_t count;
    int32_t id[MOST];
    vector p[MOST];
    double mass[MOST], weight;
} state;

typedef struct process {
    const char *name;
    int32_t singlets[2]; /* beside the partons; zeros for e+ e- */
    size_t jets;
    double born_cut; /* on the resolution of the Born sample's jets */
    double cuts[CUTS];
    double published[CUTS]; /* from another integration, for u ubar alone; or zeros */
} process;

static const process processes[] = {{"zh", {23, 25}, 0, 0, {30, 100, 300}, {25.2, 7.42, 1.176}},
                                    {"ww", {24, -24}, 0, 0, {30, 100, 300}, {28.5, 10.3, 1.92}},
                                    {"ee", {0, 0}, 3, 0.005, {0.01, 0.02, 0.04}, {0}},
                                    {"zj", {23, 0}, 1, 12, {30, 50, 100}, {0}},
                                    {"zj20", {23, 0}, 1, 20, {30, 50, 100}, {0}}};
static const process *chosen;
static library loaded;

static double uniform(void) {
    static mecs_stream stream;
    double u = 0;
    OK(mecs_random_draw(&(mecs_random){.seed = 2}, &stream, 1, &u, &error));
    return u;
}

static bool is_parton(int32_t id) {
    return id == 21 || abs(id) <= 5;
}

/* Partons with no mass, evenly in phase space (Kleiss, Stirling and Ellis's RAMBO). */
static void draw_decay(state *at) {
    const double n = (double)at->count - 2, s = Z_MASS * Z_MASS;
    vector total = {0, 0, 0, 0};
    for (size_t i = 2; i < at->count; i++) {
        const double c = 2 * uniform() - 1, phi = 2 * PI * uniform(),
                     e = -log(uniform() * uniform()), pt = e * sqrt(1 - c * c);
        total = plus(total, 1, at->p[i] = (vector){pt * cos(phi), pt * sin(phi), e * c, e});
    }
    for (size_t i = 2; i < at->count; i++)
        at->p[i] =
            plus((vector){0, 0, 0, 0}, sqrt(s / product(total, total)), at_rest(at->p[i], total));
    at->p[0] = (vector){0, 0, Z_MASS / 2, Z_MASS / 2};
    at->p[1] = (vector){0, 0, -Z_MASS / 2, Z_MASS / 2};
    at->weight =
        pow(PI / 2, n - 1) * pow(s, n - 2) / (tgamma(n) * tgamma(n - 1) * pow(2 * PI, 3 * n));
}

/* Per p_T^2. */
static double falling(double a2, double pt) {
    return a2 / pow(a2 + pt * pt, 2);
}

/* Each but the first has a soft or a hard p_T spectrum, and each a rapidity as 1 / cosh. */
static void draw_collision(state *at) {
    vector total = {0, 0, 0, 0};
    at->weight = 1;
    for (size_t i = at->count - 1; i >= 2; i--) {
        const double soft = pow(at->mass[i] > 0 ? 100 : 40, 2), hard = 250 * 250,
                     phi = 2 * PI * uniform(), a2 = uniform() < 0.7 ? soft : hard,
                     pt = sqrt(a2 * (1 / uniform() - 1)), y = 1.5 * log(tan(PI / 2 * uniform()));
        vector p = i > 2 ? (vector){pt * cos(phi), pt * sin(phi), 0, 0}
                         : (vector){-total.x, -total.y, 0, 0};
        const double mt = hypot(pt_of(p), at->mass[i]);
        p.z = mt * sinh(y);
        p.e = mt * cosh(y);
        total = plus(total, 1, at->p[i] = p);
        at->weight *= (i > 2 ? PI / (0.7 * falling(soft, pt) + 0.3 * falling(hard, pt)) : 1) * 1.5 *
                      PI * cosh(y / 1.5) / (2 * pow(2 * PI, 3));
    }
    for (int k = 0; k < 2; k++) {
        const double e = (total.e + (1 - 2 * k) * total.z) / 2;
        double xf[MECS_FLAVOURS] = {0};
        at->p[k] = (vector){0, 0, (1 - 2 * k) * e, e};
        if (2 * e < collider)
            static_densities(2 * e / collider, xf);
        at->weight *= xf[6 + at->id[k] % 21] / (e * e);
    }
}

/* The smallest k_T distance among the partons, once they are `jets`. */
static double resolution(const state *at, size_t jets, vector *p, size_t n) {
    for (size_t i = 2; at != NULL && i < at->count; i++)
        if (is_parton(at->id[i]))
            p[n++] = at->p[i];
    double y[2], least = 0;
    if (chosen->singlets[0] == 0) {
        durham(p, n, y);
        return y[jets - 3];
    }
    for (; n >= jets && n > 0; n--) {
        size_t a = 0, b = 0;
        least = HUGE_VAL;
        for (size_t i = 0; i < n; i++)
            for (size_t k = 0; k <= i; k++) {
                const double apart =
                                 hypot(asinh(p[i].z / pt_of(p[i])) - asinh(p[k].z / pt_of(p[k])),
                                       atan2(p[i].x * p[k].y - p[i].y * p[k].x,
                                             p[i].x * p[k].x + p[i].y * p[k].y)),
                             d = fmin(pt_of(p[i]), pt_of(p[k])) * (k == i ? 1 : apart);
                a = d < least ? i : a;
                b = d < least ? k : b;
                least = fmin(d, least);
            }
        p[b] = plus(p[b], a != b, p[a]);
        p[a] = p[n - 1];
    }
    return least;
}

static bool passes(const state *at) {
    vector p[MOST];
    return chosen->jets == 0 || resolution(at, chosen->jets, p, 0) > chosen->born_cut;
}

static int born_cuts(void *user, const mecs_reaction *r, size_t count, const double *p,
                     double *values) {
    (void)user, (void)count;
    state at = {.count = r->count};
    memcpy(at.id, r->id, r->count * sizeof *r->id);
    memcpy(at.p, p, r->count * sizeof *at.p);
    *values = passes(&at);
    return 0;
}

static bool is_up_or_gluon(int32_t id) {
    return abs(id) == 2 || id == 21;
}

/* Lists each channel once, in MadGraph's order, and again with its beams exchanged. */
static size_t list_channels(size_t partons, state *all) {
    const bool has_beams = chosen->singlets[0] != 0;
    const size_t first = 2U + has_beams + (chosen->singlets[1] != 0);
    size_t count = 0;
    for (int64_t code = 0; code < (int64_t)pow(11, (double)partons + 2 * has_beams); code++) {
        state at = {.count = first + partons,
                    .id = {-11, 11, chosen->singlets[0], chosen->singlets[1]}};
        int64_t rest = code;
        for (size_t i = has_beams ? 0 : first; i < at.count; i = i == 1 ? first : i + 1, rest /= 11)
            at.id[i] = rest % 11 == 5 ? 21 : (int32_t)(rest % 11) - 5;
        int32_t offered = 0;
        if (loaded.provider.offers(&loaded, &(mecs_reaction){2, at.count, at.id}, &offered,
                                   at.mass) != 0 ||
            offered == 0 || (has_beams && (abs(at.id[0]) % 21 > 3 || abs(at.id[1]) % 21 > 3)) ||
            (chosen->published[0] > 0 && !(is_up_or_gluon(at.id[0]) && is_up_or_gluon(at.id[1]))))
            continue;
        /* With no c or b in the beams, no Born event leads to g g -> Z c cbar. */
        if (at.id[0] == 21 && at.id[1] == 21 && abs(at.id[at.count - 1]) % 21 > 3)
            continue;
        all[count++] = at;
        at.weight = -1;
        if (has_beams && at.id[0] != at.id[1])
            all[count++] = at;
    }
    return count;
}

/* Returns the point of a channel, with its weight in the cross-section, up to a constant. */
static state draw(const state *channel, bool is_born) {
    state at = *channel;
    vector p[MOST];
    double value = 0;
    (chosen->singlets[0] != 0 ? draw_collision : draw_decay)(&at);
    if (at.weight > 0 &&
        (is_born ? passes(&at) : resolution(&at, chosen->jets + 1, p, 0) > chosen->cuts[0]))
        (void)loaded.provider.value(&loaded, &(mecs_reaction){2, at.count, at.id}, 1, &at.p->x,
                                    &value);
    at.weight *= value;
    for (size_t i = 0; i < at.count && channel->weight < 0; i++)
        at.p[i] = (vector){at.p[i].x, -at.p[i].y, -at.p[i].z, at.p[i].e};
    return at;
}

typedef struct sampler {
    state channels[MOST_CHANNELS];
    double below[MOST_CHANNELS + 1];
    size_t count;
    bool is_born;
} sampler;

/* A first run gives each channel its share of the points. */
static void start_sampler(sampler *s, bool is_born) {
    s->is_born = is_born;
    s->count = list_channels(chosen->jets + !is_born, s->channels);
    for (size_t c = 0; c < s->count; c++) {
        double squares = 0;
        for (int n = 0; n < 2000; n++)
            squares += pow(draw(&s->channels[c], is_born).weight, 2);
        s->below[c + 1] = s->below[c] + sqrt(squares);
    }
}

static state next_point(const sampler *s) {
    const double u = uniform() * s->below[s->count];
    size_t c = 0;
    while (s->below[c + 1] < u)
        c++;
    state at = draw(&s->channels[c], s->is_born);
    at.weight *= s->below[s->count] / (s->below[c + 1] - s->below[c]);
    return at;
}

static state borns[BORN_EVENTS];

/* Fills the sample, and returns its cross-section. An overweight point keeps its excess. */
static double make_borns(void) {
    static sampler s;
    double total = 0, squares = 0, tries = 0;
    start_sampler(&s, true);
    for (int n = 0; n < 100000; n++) {
        const double w = next_point(&s).weight;
        total += w;
        squares += w * w;
    }
    const double unit = 2 * squares / total;
    total = 0;
    for (size_t n = 0; n < BORN_EVENTS;) {
        tries++;
        borns[n] = next_point(&s);
        total += borns[n].weight;
        if (uniform() * unit < borns[n].weight) {
            borns[n].weight = fmax(borns[n].weight / unit, 1);
            n++;
        }
    }
    return total / tries;
}

/* Every Born state here has one quark line, and at most one gluon. */
static void take_born(const void *user, mecs_event *hard) {
    (void)user;
    const state *at = &borns[mecs_event_about(hard)->number % BORN_EVENTS];
    mecs_particle all[MOST];
    for (size_t i = 0; i < at->count; i++) {
        const int32_t id = at->id[i], last = 501 + (chosen->jets > 0), in = i < 2;
        all[i] = (mecs_particle){
            .mass = at->mass[i], .id = id, .status = in ? MECS_INCOMING : MECS_FINAL};
        memcpy(all[i].p, &at->p[i], sizeof all[i].p);
        const bool is_quark_end = (id > 0) != in;
        all[i].colour[in] = id == 21 ? last : is_parton(id) && is_quark_end ? 501 : 0;
        all[i].colour[!in] = id == 21 ? 501 : is_parton(id) && !is_quark_end ? last : 0;
    }
    OK(mecs_event_set_particles(hard, at->count, all, &error));
    OK(mecs_event_set_weights(hard, 1, &at->weight, &error));
}

typedef struct sums {
    double all, above[CUTS], squares[CUTS];
} sums;

static void add(sums *s, double value, double weight) {
    for (int k = 0; k < CUTS; k++) {
        s->above[k] += (value > chosen->cuts[k]) * weight;
        s->squares[k] += (value > chosen->cuts[k]) * weight * weight;
    }
}

static void measure(void *user, const mecs_event *hard, const mecs_event *showered) {
    vector p[200], singlets = {0, 0, 0, 0};
    size_t count = 0, n = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    for (size_t i = 2; i < count; i++)
        if (is_parton(all[i].id))
            p[n++] = vector_of(&all[i]);
        else
            singlets = plus(singlets, 1, vector_of(&all[i]));
    ((sums *)user)->all += mecs_event_weights(hard, NULL)[0];
    if (n > chosen->jets)
        add(user, chosen->jets == 0 ? pt_of(singlets) : resolution(NULL, chosen->jets + 1, p, n),
            mecs_event_weights(showered, NULL)[0]);
}

/* In units of alpha_s / 2 pi, once divided by `all`. */
static sums integrate(double born, double points) {
    static sampler s;
    sums found = {.all = born * points * LIBRARY_ALPHA_S / (2 * PI)};
    start_sampler(&s, false);
    for (int64_t n = 0; n < (int64_t)points; n++) {
        const state at = next_point(&s);
        vector p[MOST];
        if (at.weight > 0)
            add(&found, resolution(&at, chosen->jets + 1, p, 0), at.weight);
    }
    return found;
}

static bool compare(mecs_ordering ordering, const sums *exact, double events) {
    const bool has_beams = chosen->singlets[0] != 0;
    mecs_pdf *pdf = static_proton();
    mecs_event *empty = event_of(NULL, 0, has_beams ? 2212 : -11, has_beams ? 2212 : 11,
                                 collider / 2, collider / 2);
    setup s = with_ordering(dy_setup(pdf), ordering);
    sums found = {0};
    bool good = true;
    fix_coupling(&s, coupling);
    s.model.cutoff = has_beams ? 5 : 1;
    s.model.quark_masses[0] = s.model.quark_masses[1] = 0;
    s.model.providers = (const mecs_provider *[]){&loaded.provider};
    s.model.provider_count = 1;
    s.model.cuts = born_cuts;
    s.fixed = empty;
    s.vary = take_born;
    const counters c = simulate(&s, (uint64_t)events, measure, &found);
    for (int k = 0; k < CUTS; k++) {
        const double rate = -log(1 - found.above[k] / found.all) / (coupling / (2 * PI)),
                     expected = exact->above[k] / exact->all,
                     error = hypot(sqrt(found.squares[k]) / found.above[k],
                                   sqrt(exact->squares[k]) / exact->above[k]);
        printf("%s, shower %d, above %g: %.4g for %.4g; ratio %.3f +- %.3f\n", chosen->name,
               ordering, chosen->cuts[k], rate, expected, rate / expected, error);
        good &= fabs(rate / expected - 1) < 0.03 + 3 * error && c.of[MECS_COUNT_PROVIDED] == events;
    }
    mecs_event_destroy(empty);
    mecs_pdf_destroy(pdf);
    return good;
}

int main(int count, char **arguments) {
    for (size_t k = 0; k < sizeof processes / sizeof *processes && count > 2; k++)
        chosen = strcmp(arguments[2], processes[k].name) == 0 ? &processes[k] : chosen;
    if (chosen == NULL || !open_library(&loaded, arguments[1]))
        return EXIT_WRONG_CALL;
    const double events = count > 3 ? round(1e6 * strtod(arguments[3], NULL)) : 2e6,
                 born = make_borns();
    const sums exact = integrate(born, events / 4);
    for (int k = 0; k < CUTS && chosen->published[0] > 0; k++)
        printf("%s, above %g: integrated %.4g, published %.4g\n", chosen->name, chosen->cuts[k],
               exact.above[k] / exact.all, chosen->published[k]);
    const bool angular = compare(MECS_ANGULAR, &exact, events),
               nll = compare(MECS_NLL, &exact, events);
    close_library(&loaded);
    return !(angular && nll);
}
