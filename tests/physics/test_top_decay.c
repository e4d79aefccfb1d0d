/* t -> q W as alpha_s -> 0, from the final momenta in the top's frame. */
#include "check.h"
#include "reference.h"

enum {
    CUTS = 4,
    BINS = CUTS + 5
};
static const double alpha_s = 0.002, degree = PI / 180;
static const double least_kt[CUTS] = {5, 10, 20, 40}, angles[] = {15, 30, 60, 90, 120, 180};

typedef struct decay {
    double mass[3]; /* of the top, the quark and the W */
    double found[BINS];
    int bin; /* that is being integrated */
} decay;

/* The Durham k_T of the quark and the gluon, and then the angle of a gluon above 5 GeV. Those
 * scales are for a top of 172.5 GeV. */
static bool is_in_bin(const decay *d, int which, double quark, double gluon, double cosine) {
    const double unit = d->mass[0] / 172.5;
    if (which < CUTS)
        return 2 * pow(fmin(quark, gluon), 2) * (1 - cosine) > pow(unit * least_kt[which], 2);
    return gluon > 5 * unit && cosine < cos(angles[which - CUTS] * degree) &&
           cosine >= cos(angles[which - CUTS + 1] * degree);
}

/* Of several gluons, each is counted against the quark together with those that lie nearer to it.
 */
static void count_gluons(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    decay *d = user;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count), *quark = all + 1;
    for (const mecs_particle *g = all + 2; g < all + count; g++) {
        if (g->id != 21)
            continue;
        const vector k = vector_of(g);
        vector jet = vector_of(quark);
        for (const mecs_particle *p = all + 2; p < all + count; p++)
            jet = plus(jet,
                       p->id == 21 &&
                           product(vector_of(p), vector_of(quark)) < product(k, vector_of(quark)),
                       vector_of(p));
        for (int which = 0; which < BINS; which++)
            d->found[which] +=
                is_in_bin(d, which, jet.e, k.e, space_product(jet, k) / (length_of(jet) * k.e));
    }
}

/* In x = 2 E_g / m_t and y = 2 p.k / m_t^2. Without the quark's mass it is a closed form. With it,
 * it is the built-in matrix element, which is checked against Dirac traces. */
static double density(const void *user, double x, double y) {
    const decay *d = user;
    const double m = d->mass[0], rho = pow(d->mass[1] / m, 2), a = pow(d->mass[2] / m, 2);
    const double quark = (1 + rho - a + y - x) / 2, gluon = x / 2;
    const double cosine = (quark - y / x) / sqrt(quark * quark - rho);
    if (!(quark > 0 && fabs(cosine) < 1 && is_in_bin(d, d->bin, m * quark, m * gluon, cosine)))
        return 0;
    if (rho == 0)
        return 2 * C_F / (y * x * x) *
               (x - (y * (1 - x) + x * x) / (1 - a) + x * pow(x - y, 2) / (2 * pow(1 - a, 2)) +
                2 * a * y * x * x / (pow(1 - a, 2) * (1 + 2 * a)));
    const mecs_born born = {.line_mass2 = {rho, a}}, *list = &born;
    double value = 0;
    mecs_builtin_process(MECS_TOP_DECAY)
        ->value(NULL, &(mecs_points){1, &list, {&y, &(double){x - y}}, MECS_EMIT_GLUON}, &value);
    return value;
}

/* It starts at the least x of its bin, since an edge along a row would not average out. */
static double in_square(const void *user, double u, double v) {
    const double least = ((const decay *)user)->bin < CUTS ? 0 : 2 * 5 / 172.5,
                 x = least + (1 - least) * u;
    return (1 - least) * x * density(user, x, x * v);
}

static void check_rates(setup s, decay d, int32_t sign, double events, double least_rate) {
    const double n = (double)sample_size(events), a = s.model.alpha_s / (2 * PI);
    mecs_event *born = top_decay_event(6 * sign, d.mass);
    s.fixed = born;
    s.model.splittings = MECS_QUARK_SPLITTINGS;
    simulate(&s, (uint64_t)n, count_gluons, &d);
    for (d.bin = 0; d.bin < BINS; d.bin++) {
        const double rate = square_integral(in_square, &d);
        if (rate > least_rate)
            assert_chance(d.found[d.bin] / n, a * rate, n, 0.01);
    }
    mecs_event_destroy(born);
}

TEST(the_quadrature_has_the_published_rates) {
    const double expected[BINS] = {14.35, 7.651, 3.192, 0.771, 6.90, 6.27, 2.82, 1.25, 0.531};
    decay d = {.mass = {172.5, 0, 80.4}};
    for (d.bin = 0; d.bin < BINS; d.bin++)
        assert_near(square_integral(in_square, &d) / expected[d.bin], 1, 0.005);
}

TEST(each_shower_has_the_matrix_element) {
    const double masses[][3] = {
        {172.5, 0, 80.4}, {172.5, 4.75, 80.4}, {500, 100, 80.4}, {120, 0, 95}};
    for (size_t i = 0; i < SHOWERS * COUNT(masses); i++) {
        const double *m = masses[i / SHOWERS];
        setup s = plain_ee_setup((mecs_ordering)(i % SHOWERS), alpha_s);
        s.model.cutoff = 0.3;
        s.model.border = i / SHOWERS == 1 ? MECS_BORDER_PT : MECS_BORDER_DEAD_ZONE;
        s.model.border_value = 10;
        check_rates(s, (decay){.mass = {m[0], m[1], m[2]}}, (i + i / SHOWERS) % 2 == 0 ? 1 : -1,
                    1e6, 0.1);
    }
}

static void count_backward(void *user, const mecs_event *hard, const mecs_event *showered) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    const vector axis = vector_of(mecs_event_particles(hard, NULL) + 2);
    for (const mecs_particle *g = all; g < all + count; g++)
        if (g->id == 21 && g->p[3] > 0.1 && g->p[3] < 1) {
            const double cosine = space_product(axis, vector_of(g)) / (length_of(axis) * g->p[3]);
            ((double *)user)[(cosine < 0.5) + (cosine < -0.3)] += cosine < 0.9;
        }
}

/* Soft gluons have (alpha_s / 2 pi) C_F dE / E dcos (1 + cos) / (1 - cos). */
TEST(with_no_correction_the_quark_still_radiates_for_the_top) {
    const double edges[] = {0.9, 0.5, -0.3, -1}, n = (double)sample_size(3e5), coupling = 0.005;
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        mecs_event *born = top_decay_event(6, (double[]){172.5, 0, 80.4});
        setup s = plain_ee_setup(ordering, coupling);
        double found[3] = {0};
        s.fixed = born;
        s.model.cutoff = 0.005;
        s.model.splittings = MECS_QUARK_SPLITTINGS;
        s.model.soft = MECS_SOFT_NONE;
        s.model.hard = MECS_HARD_NONE;
        simulate(&s, (uint64_t)n, count_backward, found);
        for (int i = 0; i < 3; i++) {
            const double low = edges[i + 1];
            const double ring = 2 * log((1 - low) / (1 - edges[i])) - (edges[i] - low);
            assert_chance(found[i] / n, coupling / (2 * PI) * C_F * log(10) * ring, n, 0.04);
        }
        mecs_event_destroy(born);
    }
}

RUN_TESTS(CASE(the_quadrature_has_the_published_rates),
          LONG_CASE(each_shower_has_the_matrix_element),
          CASE(with_no_correction_the_quark_still_radiates_for_the_top))
