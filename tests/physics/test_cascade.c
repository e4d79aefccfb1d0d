/* The dipole cascade against a plain one, from the formulas of docs/physics.md. That one has only
 * gluons to emit, and draws every dipole anew at each step. */
#include "check.h"
#include "reference.h"

enum {
    LONGEST_CHAIN = 200
};
static const double alpha_s = 0.2, cutoff = 1;

typedef struct chain {
    vector p[LONGEST_CHAIN]; /* a quark, gluons, and an antiquark */
    int count;
    mecs_stream stream;
} chain;

static double uniform(chain *c) {
    double u = 0;
    OK(mecs_random_draw(&(mecs_random){.seed = 1}, &c->stream, 1, &u, &error));
    return u;
}

static double mass2_of(vector a, vector b) {
    return 2 * product(a, b);
}

static bool is_gluon(const chain *c, int i) {
    return i > 0 && i < c->count - 1;
}

/* Returns the next t of the dipole (i, i + 1) below this one, or 0, and sets its ends' x. */
static double next_of_dipole(chain *c, int i, double t, double x[2]) {
    const double w2 = mass2_of(c->p[i], c->p[i + 1]), width = log(w2 / (cutoff * cutoff)),
                 rate = alpha_s / PI * (c->count == 2 ? C_F : C_A / 2) * width;
    for (t = fmin(t, w2 / 4); width > 0 && (t *= pow(uniform(c), 1 / rate)) > cutoff * cutoff;) {
        const double ratio = exp(width * (uniform(c) - 0.5));
        x[0] = 1 - sqrt(t / w2) * ratio;
        x[1] = 1 - sqrt(t / w2) / ratio;
        if (x[0] + x[1] > 1 &&
            2 * uniform(c) < pow(x[0], 2 + is_gluon(c, i)) + pow(x[1], 2 + is_gluon(c, i + 1)))
            return t;
    }
    return 0;
}

/* The parton that keeps its direction is along a. The other is x (cos along a, sin across). */
static void emit(chain *c, int i, const double x[2]) {
    const int keeps = is_gluon(c, i) != is_gluon(c, i + 1)
                          ? is_gluon(c, i + 1)
                          : uniform(c) * (x[0] * x[0] + x[1] * x[1]) > x[0] * x[0];
    const vector a = c->p[i + keeps], b = c->p[i + 1 - keeps], zero = {0, 0, 0, 0};
    const double w2 = mass2_of(a, b), along_b = (x[0] + x[1] - 1) / x[keeps],
                 along_a = x[1 - keeps] - along_b, phi = 2 * PI * uniform(c);
    vector axes[2] = {{0.6, 0.48, 0.64, 0}, {-0.8, 0.36, 0.48, 0}};
    for (int k = 0; k < 2; k++) {
        vector v = axes[k];
        v = plus(plus(v, -mass2_of(v, b) / w2, a), -mass2_of(v, a) / w2, b);
        v = k == 1 ? plus(v, mass2_of(v, axes[0]) / 2, axes[0]) : v;
        axes[k] = plus(zero, 1 / sqrt(-mass2_of(v, v) / 2), v);
    }
    const vector across = plus(plus(zero, cos(phi), axes[0]), sin(phi), axes[1]),
                 kept = plus(zero, x[keeps], a),
                 other = plus(plus(plus(zero, along_a, a), along_b, b),
                              sqrt(along_a * along_b * w2), across);
    assert_true(c->count < LONGEST_CHAIN);
    memmove(c->p + i + 2, c->p + i + 1, (size_t)(c->count++ - i - 1) * sizeof *c->p);
    c->p[i + 2 * keeps] = kept;
    c->p[i + 2 - 2 * keeps] = other;
    c->p[i + 1] = plus(plus(plus(a, 1, b), -1, kept), -1, other);
}

static void cascade(chain *c, double mass) {
    c->p[0] = (vector){0, 0, mass / 2, mass / 2};
    c->p[1] = (vector){0, 0, -mass / 2, mass / 2};
    c->count = 2;
    for (double t = HUGE_VAL; t > 0;) {
        double hardest = 0, x[2], best[2];
        int where = -1;
        for (int i = 0; i + 1 < c->count; i++) {
            const double next = next_of_dipole(c, i, t, x);
            if (next > hardest) {
                hardest = next;
                where = i;
                memcpy(best, x, sizeof best);
            }
        }
        if (where >= 0)
            emit(c, where, best);
        t = hardest;
    }
}

/* Sums of the number of partons, and of their squared energies; and the squares of those. */
typedef struct moments {
    double sum[2], squares[2];
} moments;

static void add_event(moments *m, double partons, double energies2) {
    const double values[2] = {partons, energies2};
    for (int k = 0; k < 2; k++) {
        m->sum[k] += values[k];
        m->squares[k] += values[k] * values[k];
    }
}

static void add_showered(void *user, const mecs_event *hard, const mecs_event *showered) {
    size_t count = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    double energies2 = 0;
    (void)hard;
    for (size_t i = 2; i < count; i++)
        energies2 += all[i].p[3] * all[i].p[3];
    add_event(user, (double)count - 2, energies2);
}

TEST(it_equals_a_cascade_that_keeps_no_trial) {
    const mecs_kernel *kernels[] = {mecs_qcd_kernel(MECS_GLUON_TO_GLUONS)};
    const double n = (double)sample_size(1.5e5);
    setup s = plain_ee_setup(MECS_DIPOLE, alpha_s);
    s.model.splittings = MECS_QUARK_SPLITTINGS;
    s.model.kernels = kernels;
    s.model.kernel_count = 1;
    s.model.cutoff = cutoff;
    moments ours = {0}, plain = {0};
    simulate(&s, (uint64_t)n, add_showered, &ours);
    static chain c;
    for (uint64_t event = 0; event < (uint64_t)n; event++) {
        double energies2 = 0;
        c.stream = (mecs_stream){.event = event};
        cascade(&c, Z_MASS);
        for (int i = 0; i < c.count; i++)
            energies2 += c.p[i].e * c.p[i].e;
        add_event(&plain, c.count, energies2);
    }
    for (int k = 0; k < 2; k++) {
        const double mean = plain.sum[k] / n, variance = plain.squares[k] / n - mean * mean;
        assert_near(ours.sum[k] / n, mean, 4 * sqrt(2 * variance / n));
    }
}

/* In e+ nu -> u dbar g, a quark's charge partner may face another one, or be no more than the
 * parton that is furthest from it. That one's recoil must not take the dipole beyond its
 * overestimate. */
TEST(an_end_follows_a_spectator_that_does_not_face_it) {
    const double y = sqrt(160);
    const mecs_particle all[] = {
        {.p = {0, 0, 40, 40}, .id = -11, .status = MECS_INCOMING},
        {.p = {0, 0, -40, 40}, .id = 12, .status = MECS_INCOMING},
        {.p = {-18, y, 0, 22}, .id = 2, .status = MECS_FINAL, .colour = {501, 0}},
        {.p = {-18, -y, 0, 22}, .id = -1, .status = MECS_FINAL, .colour = {0, 502}},
        {.p = {36, 0, 0, 36}, .id = 21, .status = MECS_FINAL, .colour = {502, 501}}};
    mecs_kernel bright[] = {*mecs_photon_kernel(1), *mecs_photon_kernel(2)};
    const mecs_kernel *kernels[] = {&bright[0], &bright[1]};
    mecs_event *born = event_of(all, COUNT(all), -11, 12, 40, 40);
    setup s = ee_setup(MECS_DIPOLE);
    bright[0].factor = bright[1].factor = 30;
    s.fixed = born;
    s.model.kernels = kernels;
    s.model.kernel_count = COUNT(kernels);
    s.model.veto = MECS_VETO_WEIGHTED;
    assert_int_equal(simulate(&s, 50000, NULL, NULL).of[MECS_COUNT_REWEIGHTED], 0);
    mecs_event_destroy(born);
}

RUN_TESTS(CASE(it_equals_a_cascade_that_keeps_no_trial),
          CASE(an_end_follows_a_spectator_that_does_not_face_it))
