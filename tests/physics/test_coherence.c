/* Soft gluons off three partons as alpha_s -> 0, in rings about one of them, against the eikonal.
 */
#include "check.h"
#include "reference.h"

enum {
    RINGS = 8
};
static const double edges[RINGS + 1] = {0.05, 0.1, 0.2, 0.3, 0.5, 0.8, 1.2, 1.8, 2.6};
/* Gluons count between these energies, and outside this angle from each hard parton. */
static const double lowest = 2e-3, highest = 0.1, cone = 0.05;

/* The gluon is the second. */
typedef struct antenna {
    vector p[3];
    double mass[3];
    int axis, ring;
    double found[RINGS];
} antenna;

static double angle_between(vector a, vector b) {
    return acos(fmin(space_product(a, b) / (length_of(a) * length_of(b)), 1));
}

static bool is_apart(const antenna *a, vector k) {
    return fmin(fmin(angle_between(k, a->p[0]), angle_between(k, a->p[1])),
                angle_between(k, a->p[2])) > cone;
}

static double dipole(const antenna *a, int i, int j, vector k) {
    const double ik = product(a->p[i], k), jk = product(a->p[j], k);
    return product(a->p[i], a->p[j]) / (ik * jk) -
           (pow(a->mass[i] / ik, 2) + pow(a->mass[j] / jk, 2)) / 2;
}

/* Per dE / E, in units of alpha_s / 2 pi. The partons lie in the x-z plane. */
static double eikonal(const void *user, double u, double v) {
    const antenna *a = user;
    const double width = edges[a->ring + 1] - edges[a->ring], theta = edges[a->ring] + u * width;
    const vector axis = a->p[a->axis];
    const double s = axis.x / length_of(axis), c = axis.z / length_of(axis),
                 x = sin(theta) * cos(PI * v);
    const vector k = {c * x + s * cos(theta), sin(theta) * sin(PI * v), c * cos(theta) - s * x, 1};
    return is_apart(a, k) * width * sin(theta) *
           (C_A * (dipole(a, 0, 1, k) + dipole(a, 1, 2, k)) - dipole(a, 0, 2, k) / 3);
}

static void count_in_rings(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    antenna *a = user;
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    for (const mecs_particle *p = all; p < all + count; p++)
        if (p->id == 21 && p->p[3] > lowest && p->p[3] < highest && is_apart(a, vector_of(p)))
            for (int i = 0; i < RINGS; i++) {
                const double angle = angle_between(vector_of(p), a->p[a->axis]);
                a->found[i] += angle > edges[i] && angle < edges[i + 1];
            }
}

/* A gluon that is not soft would move the hard partons. */
static int only_soft(void *user, size_t count, const mecs_branching *b, int32_t *veto) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        veto[i] = b[i].pt > 2 * highest || b[i].z < 0.8;
    return 0;
}

/* The NLL shower must be exact, so its second order must be small too. */
static void check_rings(setup s, mecs_event *born, antenna a, double allowance) {
    const bool is_exact = s.model.ordering == MECS_NLL;
    const double n = (double)sample_size(is_exact ? 8e5 : 2e5), alpha_s = is_exact ? 5e-4 : 0.003;
    allowance = is_exact ? 0.02 : allowance;
    fix_coupling(&s, alpha_s);
    s.fixed = born;
    s.model.cutoff = lowest * cone / 2;
    s.shower.veto = only_soft;
    simulate(&s, (uint64_t)n, count_in_rings, &a);
    for (a.ring = 0; a.ring < RINGS; a.ring++) {
        const double expected =
            alpha_s / (2 * PI) * log(highest / lowest) * coarse_integral(eikonal, &a);
        assert_near(a.found[a.ring] / n / expected, 1, allowance + 4 / sqrt(n * expected));
    }
    mecs_event_destroy(born);
}

static mecs_particle parton_at(int32_t id, int32_t status, vector p, double mass, int32_t colour,
                               int32_t anticolour) {
    return (mecs_particle){{p.x, p.y, p.z, p.e}, mass, 0, 9, id, status, {0, 0},
                           {colour, anticolour}};
}

/* The quark runs along z, and the antiquark balances the other two. */
static void check_decay(mecs_ordering ordering, double quark, double gluon, double angle,
                        double mass, int axis) {
    antenna a = {.p = {{0, 0, quark, hypot(quark, mass)},
                       {gluon * sin(angle), 0, gluon * cos(angle), gluon}},
                 .mass = {mass, 0, mass},
                 .axis = axis};
    a.p[2] = plus(plus(a.p[2], -1, a.p[0]), -1, a.p[1]);
    a.p[2].e = hypot(length_of(a.p[2]), mass);
    const mecs_particle all[] = {parton_at(5, MECS_FINAL, a.p[0], mass, 501, 0),
                                 parton_at(21, MECS_FINAL, a.p[1], 0, 502, 501),
                                 parton_at(-5, MECS_FINAL, a.p[2], mass, 0, 502)};
    check_rings(ee_setup(ordering), event_of(all, 3, 0, 0, 0, 0), a, 0.2);
}

TEST(rings_about_a_quark_in_every_shower) {
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        check_decay(ordering, 35, 10, 0.4, 0, 0);
        check_decay(ordering, 10, 35, 0.4, 0, 0);
        check_decay(ordering, 30, 8, 1.5, 0, 1);
        check_decay(ordering, 30, 15, 0.65, 4.75, 0);
    }
}

/* u ubar -> Z g. */
TEST(rings_about_a_gluon_from_two_beams) {
    mecs_pdf *pdf = static_proton();
    for (int k = 0; k < 4; k++) {
        const double e = 100, angle = k % 2 == 0 ? 0.4 : 1.5,
                     g = e * (1 - Z_MASS * Z_MASS / (4 * e * e));
        const antenna a = {
            .p = {{0, 0, e, e}, {g * sin(angle), 0, g * cos(angle), g}, {0, 0, -e, e}},
            .axis = k % 2};
        const mecs_particle all[] = {
            parton_at(2, MECS_INCOMING, a.p[0], 0, 501, 0),
            parton_at(-2, MECS_INCOMING, a.p[2], 0, 0, 502),
            parton_at(21, MECS_FINAL, a.p[1], 0, 501, 502),
            parton_at(23, MECS_FINAL, plus((vector){0, 0, 0, 2 * e}, -1, a.p[1]), Z_MASS, 0, 0)};
        check_rings(with_ordering(dy_setup(pdf), k < 2 ? MECS_ANGULAR : MECS_NLL),
                    event_of(all, 4, 2212, -2212, 3500, 3500), a, 0.2);
    }
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(rings_about_a_quark_in_every_shower), CASE(rings_about_a_gluon_from_two_beams))
