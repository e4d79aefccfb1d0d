/* Photons, a dark photon and unequal masses: first-order spectra, read from the final momenta. */
#include "check.h"
#include "reference.h"

enum {
    BINS = 4,
    DARK_PHOTON = 4900022
};
static const double fine_structure = 1 / 137.036;

typedef struct spectrum {
    double q, rho[2];
    int32_t emitted;
    double mass, cutoff; /* of the emitted particle */
    bool is_dipole;
    double found[BINS], without;
    int bin; /* that is being integrated */
} spectrum;

/* Sorts the final state into the two lines, and returns the number of emitted particles. */
static size_t sort_out(const spectrum *s, const mecs_event *showered, vector line[2], vector *k) {
    size_t count = 0, emitted = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    for (const mecs_particle *p = all; p < all + count; p++)
        if (p->status == MECS_FINAL)
            *(p->id == s->emitted ? &k[emitted++] : &line[p->id < 0]) = vector_of(p);
    return emitted;
}

/* A vector current to two fermions: the eikonal, and a hard part. It is exact for equal masses. */
static double vector_decay(const double rho[2], double y0, double y1) {
    const double gram =
        y0 * y1 * (1 - y0 - y1 - rho[0] - rho[1]) - rho[0] * y1 * y1 - rho[1] * y0 * y0;
    return (2 * gram / pow(y0 * y1, 2) + (y0 / y1 + y1 / y0) / (1 + rho[0] + rho[1])) /
           sqrt(pow(1 - rho[0] - rho[1], 2) - 4 * rho[0] * rho[1]);
}

/* The nearer line, and whether the emission is far from it. */
static const double y_edges[] = {0.02, 0.07, 0.5};

static int bin_of_plane(double y0, double y1) {
    return fmin(y0, y1) < y_edges[0] ? -1 : 2 * (y1 < y0) + (fmin(y0, y1) > y_edges[1]);
}

static double in_plane(const void *user, double u, double v) {
    const spectrum *s = user;
    const double *rho = s->rho, *edge = &y_edges[s->bin % 2];
    const double near = edge[0] + (edge[1] - edge[0]) * u, far = near + (1 - near) * v;
    const double y0 = s->bin < 2 ? near : far, y1 = s->bin < 2 ? far : near;
    return y0 * y1 * (1 - y0 - y1 - rho[0] - rho[1]) > rho[0] * y1 * y1 + rho[1] * y0 * y0
               ? vector_decay(rho, y0, y1) * (edge[1] - edge[0]) * (1 - near)
               : 0;
}

/* All but the most isolated emission join their nearer line, so higher orders have no large log. */
static void count_in_plane(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    spectrum *s = user;
    vector line[2], k[64];
    const size_t n = sort_out(s, showered, line, k);
    size_t lone = 0;
    for (size_t i = 1; i < n; i++)
        if (fmin(product(k[i], line[0]), product(k[i], line[1])) >
            fmin(product(k[lone], line[0]), product(k[lone], line[1])))
            lone = i;
    for (size_t i = 0; i < n; i++) {
        const int nearer = product(k[i], line[1]) < product(k[i], line[0]);
        line[nearer] = plus(line[nearer], i != lone, k[i]);
    }
    const double half = s->q * s->q / 2;
    const int which =
        n == 0 ? -1
               : bin_of_plane(product(line[0], k[lone]) / half, product(line[1], k[lone]) / half);
    if (which >= 0)
        s->found[which]++;
}

/* An emission counts if none is more isolated, which has a form factor. The allowance is for the
 * rest of the second order. */
static void check_plane(const setup *run, spectrum s, double alpha, double events) {
    const double n = (double)sample_size(events);
    double rate[BINS];
    simulate(run, (uint64_t)n, count_in_plane, &s);
    for (s.bin = 0; s.bin < BINS; s.bin++)
        rate[s.bin] = alpha / (2 * PI) * square_integral(in_plane, &s);
    const double near = rate[0] + rate[2], far = rate[1] + rate[3];
    for (int i = 0; i < BINS; i++)
        assert_chance(s.found[i] / n, rate[i] * exp(i % 2 == 0 ? -far - near / 2 : -far / 2), n,
                      0.01);
}

static setup variant_of(int variant, double alpha_s) {
    setup s = plain_ee_setup((mecs_ordering)(variant % SHOWERS), alpha_s);
    s.model.border = variant < SHOWERS    ? MECS_BORDER_DEAD_ZONE
                     : variant == SHOWERS ? MECS_BORDER_MASS
                                          : MECS_BORDER_PT;
    s.model.border_value = 12;
    return s;
}

TEST(a_lepton_pair_has_the_exact_matrix_element) {
    for (int variant = 0; variant < 3 * SHOWERS; variant++) {
        const double m = variant < 2 * SHOWERS ? 0.10566 : 15, rho = pow(m / Z_MASS, 2);
        const int32_t id = variant < 2 * SHOWERS ? 13 : 15;
        mecs_event *born =
            two_body(variant < 2 * SHOWERS ? 23 : 22, id, -id, Z_MASS, (double[]){m, m});
        setup s = variant_of(variant % (2 * SHOWERS), 0.118);
        s.fixed = born;
        s.model.photons = 1;
        check_plane(&s, (spectrum){.q = Z_MASS, .rho = {rho, rho}, .emitted = 22}, fine_structure,
                    4e5);
        mecs_event_destroy(born);
    }
}

static int recognise_w_prime(void *user, mecs_born *born, int32_t *recognised) {
    (void)user;
    *recognised = born->source == 34;
    return 0;
}

static int w_prime(void *user, const mecs_points *at, double *values) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        values[i] = C_F * vector_decay(at->born[i]->line_mass2, at->y[0][i], at->y[1][i]);
    return 0;
}

TEST(a_decay_to_unequal_masses_has_its_matrix_element) {
    const mecs_process process = {.size = sizeof process,
                                  .recognise = recognise_w_prime,
                                  .value = w_prime,
                                  .accepts = MECS_UNEQUAL_MASSES},
                       *list = &process;
    const double q = 400, alpha_s = 0.005, masses[][2] = {{172.5, 4.75}, {0, 172.5}, {60, 110}};
    for (int variant = 0; variant < 3 * SHOWERS; variant++) {
        const double *m = masses[(variant % SHOWERS + variant / SHOWERS) % 3];
        mecs_event *born = two_body(34, 6, -5, q, m);
        setup s = variant_of(variant % (2 * SHOWERS), alpha_s);
        s.fixed = born;
        s.model.splittings = MECS_QUARK_SPLITTINGS;
        s.model.border_value = 40;
        s.model.processes = &list;
        s.model.process_count = 1;
        check_plane(&s,
                    (spectrum){.q = q, .rho = {pow(m[0] / q, 2), pow(m[1] / q, 2)}, .emitted = 21},
                    C_F * alpha_s, 6e5);
        mecs_event_destroy(born);
    }
}

/* Collinear emissions, by the parent's mass q and the quark's share z. */
static const double q_range[2] = {5, 60};

static int bin_of_jet(double q2, double z) {
    return q2 < pow(q_range[0], 2) || q2 > pow(q_range[1], 2) || z < 0.1 || z > 0.9
               ? -1
               : 2 * (q2 > 25 * 25) + (z > 0.6);
}

/* dP = P dz dq^2 / q^2 for each of two massless lines, where the p_T is above the cutoff. The
 * square of a dipole's p_T is the true one over z. */
static double in_jet(const void *user, double u, double z) {
    const spectrum *s = user;
    const double range = 2 * log(q_range[1] / q_range[0]), m2 = s->mass * s->mass,
                 q2 = pow(q_range[0], 2) * exp(range * u);
    return bin_of_jet(q2, z) == s->bin &&
                   (s->is_dipole ? 1 : z) * ((1 - z) * q2 - m2) > s->cutoff * s->cutoff
               ? 2 * range * ((1 + z * z) / (1 - z) - m2 / q2)
               : 0;
}

static void count_in_jet(void *user, const mecs_event *hard, const mecs_event *showered) {
    spectrum *s = user;
    vector line[2], k[64];
    const size_t n = sort_out(s, showered, line, k);
    s->without += n == 0;
    if (n != 1)
        return;
    assert_null(flaw_of(hard, showered, MECS_DIPOLE));
    assert_near(product(*k, *k), s->mass * s->mass, 1e-6);
    const int nearer = product(*k, line[1]) < product(*k, line[0]);
    const vector parent = plus(line[nearer], 1, *k);
    const int which = bin_of_jet(product(parent, parent), line[nearer].e / parent.e);
    if (which >= 0)
        s->found[which]++;
}

/* Events with one emission, over those with none, in which the form factor all but cancels. */
static void check_jet(setup run, spectrum s, double alpha) {
    mecs_event *born = decay_event(23, 2, 2000, 0);
    run.fixed = born;
    s.is_dipole = run.model.ordering == MECS_DIPOLE;
    run.model.splittings = MECS_NO_SPLITTINGS;
    simulate(&run, sample_size(5e5), count_in_jet, &s);
    for (s.bin = 0; s.bin < BINS; s.bin++)
        assert_chance(s.found[s.bin] / s.without, alpha / (2 * PI) * square_integral(in_jet, &s),
                      s.without, 0.01);
    mecs_event_destroy(born);
}

static int massive_vector(void *user, const mecs_splittings *at, double *p) {
    (void)user;
    for (size_t i = 0; i < at->count; i++)
        p[i] = (1 + at->z[i] * at->z[i]) / at->z_bar[i] - 2 * at->mass_term[i] -
               at->emitted_mass_term[i];
    return 0;
}

TEST(a_dark_photon_has_its_spectrum) {
    const mecs_kernel kernel = {.size = sizeof kernel,
                                .value = massive_vector,
                                .factor = 1,
                                .parent = 2,
                                .daughters = {2, DARK_PHOTON},
                                .mass = 8,
                                .cutoff = 3,
                                .partners = MECS_CHARGE_PARTNERS},
                      *list = &kernel;
    for (int variant = 0; variant < SHOWERS; variant++) {
        setup s = variant_of(variant, 0.005);
        s.model.kernels = &list;
        s.model.kernel_count = 1;
        check_jet(s, (spectrum){.emitted = DARK_PHOTON, .mass = 8, .cutoff = 3}, 0.005);
    }
}

TEST(a_quarks_photon_has_its_spectrum) {
    for (int variant = 0; variant < SHOWERS; variant++) {
        setup s = variant_of(variant, 0.118);
        s.model.photons = 1;
        s.model.cutoff = 2;
        check_jet(s, (spectrum){.emitted = 22, .cutoff = 2}, 4. / 9 * fine_structure);
    }
}

static double hardest_photon(const mecs_event *showered) {
    size_t count = 0;
    const mecs_branching *all = mecs_event_history(showered, &count);
    double hardest = 0;
    for (size_t i = 0; i < count; i++)
        hardest = all[i].daughters[1] == 22 ? fmax(hardest, all[i].pt) : hardest;
    return hardest;
}

/* The charge is raised for the sake of statistics. Borders agree only at first order, so they may
 * differ by alpha_s / pi. */
TEST(a_border_loses_no_hard_photon_of_a_quark) {
    mecs_kernel kernel = *mecs_photon_kernel(1);
    const mecs_kernel *list = &kernel;
    const double n = (double)sample_size(1e5);
    kernel.factor = 20;
    for (int variant = 0; variant < SHOWERS; variant++) {
        setup s = variant_of(variant, 0.06);
        s.model.kernels = &list;
        s.model.kernel_count = 1;
        s.shower.history = 1;
        const double found = chance_between(&s, n, hardest_photon, 10, 100);
        s.model.border_value = 3;
        for (s.model.border = MECS_BORDER_PT; s.model.border <= MECS_BORDER_MASS; s.model.border++)
            assert_chance(chance_between(&s, n, hardest_photon, 10, 100), found, n / 2, 0.06 / PI);
    }
}

RUN_TESTS(CASE(a_lepton_pair_has_the_exact_matrix_element),
          LONG_CASE(a_decay_to_unequal_masses_has_its_matrix_element),
          CASE(a_dark_photon_has_its_spectrum), CASE(a_quarks_photon_has_its_spectrum),
          CASE(a_border_loses_no_hard_photon_of_a_quark))
