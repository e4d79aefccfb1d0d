/* A production or a decay showers alike, whatever is around it and however a file lists it. */
#include "check.h"
#include "observables/shapes.h"

enum {
    MOST = 400
};

/* What is measured: the final particles that come from the resonance `source`, or with no `source`
 * those that `is_coloured` asks for. */
typedef struct selection {
    int32_t source;
    bool is_coloured;
    double (*measure)(vector *p, const int32_t *id, size_t count);
    double sum, squares;
} selection;

static vector total_of_all(const vector *p, size_t count) {
    vector total = {0, 0, 0, 0};
    for (size_t i = 0; i < count; i++)
        total = plus(total, 1, p[i]);
    return total;
}

static double is_wide(vector *p, const int32_t *id, size_t count) {
    (void)id;
    const vector total = total_of_all(p, count);
    for (size_t i = 0; i < count; i++)
        p[i] = at_rest(p[i], total);
    return count > 2 && thrust(p, count) < 0.85;
}

static double is_kicked(vector *p, const int32_t *id, size_t count) {
    (void)id;
    return pt_of(total_of_all(p, count)) > 60;
}

static double joint_mass(vector *p, const int32_t *id, size_t count) {
    (void)id;
    const vector total = total_of_all(p, count);
    return sqrt(fabs(product(total, total)));
}

static double b_energy(vector *p, const int32_t *id, size_t count) {
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = id[i] == 5 ? fmax(most, p[i].e) : most;
    return most;
}

static void measure_selected(void *user, const mecs_event *hard, const mecs_event *showered) {
    selection *s = user;
    vector p[MOST];
    int32_t id[MOST];
    size_t count = 0, n = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    assert_null(flaw_of(hard, showered, MECS_DIPOLE));
    for (const mecs_particle *one = all; one < all + count && n < MOST; one++)
        if (one->status == MECS_FINAL &&
            (s->source != 0 ? all[one->mothers[0] - 1].id == s->source
                            : (one->colour[0] + one->colour[1] != 0) == s->is_coloured)) {
            id[n] = one->id;
            p[n++] = vector_of(one);
        }
    const double x = s->measure(p, id, n);
    s->sum += x;
    s->squares += x * x;
}

typedef struct mean {
    double value, error;
    counters counts;
} mean;

static mecs_pdf *pdf;
static const double events = 2e4;

/* It destroys the event. Each run has its own seed. */
static mean mean_of(mecs_ordering ordering, mecs_event *born, selection what) {
    static uint64_t seed;
    const double n = (double)sample_size(events);
    setup s = ee_setup(ordering);
    s.model.pdf = pdf = pdf != NULL ? pdf : static_proton();
    s.model.give_masses = 1;
    s.model.cutoff = 1;
    s.fixed = born;
    s.shower.random.seed = ++seed;
    const counters c = simulate(&s, (uint64_t)n, measure_selected, &what);
    mecs_event_destroy(born);
    return (mean){what.sum / n, sqrt(fabs(what.squares / n - pow(what.sum / n, 2)) / n), c};
}

#define assert_twins(a, b) assert_near((a).value, (b).value, 4 * hypot((a).error, (b).error))

static const selection of_partons = {.is_coloured = true, .measure = is_wide};

/* Gives the particles with the code `from` the code `to`. */
static mecs_event *renamed(mecs_event *event, int32_t from, int32_t to) {
    mecs_particle all[16];
    size_t count = 0;
    const mecs_particle *given = mecs_event_particles(event, &count);
    for (size_t i = 0; i < count; i++) {
        all[i] = given[i];
        all[i].id = abs(all[i].id) != from ? all[i].id : all[i].id < 0 ? -to : to;
    }
    OK(mecs_event_set_particles(event, count, all, &error));
    return event;
}

/* e+ e- -> Z H, with Z -> d dbar and a Higgs boson that stays whole. */
static mecs_event *z_beside_higgs(void) {
    mecs_event *event = case_event("control-listed-singlet");
    mecs_particle all[6];
    memcpy(all, mecs_event_particles(event, NULL), sizeof all);
    all[3].status = MECS_FINAL;
    for (int k = 0; k < 2; k++) {
        all[4 + k].id = 1 - 2 * k;
        all[4 + k].colour[k] = 501;
        all[4 + k].mass = 0;
    }
    OK(mecs_event_set_particles(event, 6, all, &error));
    mecs_event_edit(event)->scale = 2;
    return event;
}

TEST(a_z_decays_alike_wherever_it_is) {
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        const mean alone = mean_of(ordering, decay_event(23, 1, 91.2, 0), of_partons),
                   beside = mean_of(ordering, z_beside_higgs(), of_partons),
                   unmade = mean_of(ordering, case_event("decay-only-z"), of_partons);
        assert_twins(beside, alone);
        assert_twins(unmade, alone);
        assert_true(beside.counts.of[MECS_COUNT_DECAYS_CORRECTED] ==
                    beside.counts.of[MECS_COUNT_EVENTS]);
    }
    const mean alone = mean_of(MECS_ANGULAR, decay_event(23, 1, 91.2, 0), of_partons),
               at_hadrons = mean_of(MECS_ANGULAR, case_event("drell-yan-z-to-quarks"),
                                    (selection){.source = 23, .measure = is_wide});
    assert_twins(at_hadrons, alone);
}

TEST(listed_photons_from_the_beams_change_nothing) {
    const double mass = 2 * sqrt((120 - 15) * (120 - 0.01));
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        const mean with = mean_of(ordering, case_event("ee-isr-photons-listed"), of_partons),
                   without = mean_of(ordering, decay_event(23, 1, mass, 0), of_partons);
        assert_twins(with, without);
    }
}

TEST(the_scale_of_a_matched_sample_limits_only_its_production) {
    const selection of_w = {.source = 24, .measure = is_wide};
    const mean inside = mean_of(MECS_ANGULAR, case_event("powheg-scale-limits-w-decay"), of_w),
               alone = mean_of(MECS_ANGULAR, two_body(24, 2, -1, 80.4, (double[]){0, 0}), of_w);
    const double *n = inside.counts.of, all = n[MECS_COUNT_EVENTS];
    assert_twins(inside, alone);
    assert_true(n[MECS_COUNT_PRODUCTIONS] == all && n[MECS_COUNT_PRODUCTIONS_CORRECTED] == 0);
    assert_true(n[MECS_COUNT_DECAYS] == 2 * all && n[MECS_COUNT_DECAYS_CORRECTED] == 2 * all);
    assert_true(n[MECS_COUNT_CORRECTED] == 0);
    /* Here the decay is all that could have held the sample's emission. */
    mecs_event *limited = decay_event(23, 1, 91.2, 0);
    mecs_event_edit(limited)->scale = 1;
    mecs_event_edit(limited)->has_emission = 1;
    assert_true(mean_of(MECS_ANGULAR, limited, of_partons).value < 0.05 * alone.value);
}

/* The pair of muons becomes a Z and a Higgs boson, or any two that stay whole. */
static mecs_event *two_bosons(int32_t first, int32_t second) {
    mecs_event *event = case_event("control-z-prime-unlisted");
    mecs_particle all[4];
    memcpy(all, mecs_event_particles(event, NULL), sizeof all);
    all[2].id = first;
    all[3].id = second;
    OK(mecs_event_set_particles(event, 4, all, &error));
    return event;
}

TEST(any_vector_current_has_the_pt_of_a_z_to_leptons) {
    const selection of_colourless = {.measure = is_kicked},
                    of_z = {.source = 23, .measure = is_kicked};
    const mean leptons =
        mean_of(MECS_ANGULAR, case_event("control-z-prime-unlisted"), of_colourless);
    mecs_event *twins[] = {case_event("z-prime"), renamed(case_event("z-prime"), 32, 9000002),
                           renamed(case_event("z-prime"), 13, 1000022), two_bosons(23, 25)};
    for (size_t i = 0; i < COUNT(twins); i++) {
        const mean other = mean_of(MECS_ANGULAR, twins[i], of_colourless);
        assert_twins(other, leptons);
    }
    const mean to_quarks = mean_of(MECS_ANGULAR, case_event("drell-yan-z-to-quarks"), of_z),
               to_muons = mean_of(MECS_ANGULAR, case_event("control-dy"), of_z);
    assert_twins(to_quarks, to_muons);
}

static double corrected_share(mecs_event *born, mecs_counter counter) {
    setup s = dy_setup(pdf = pdf != NULL ? pdf : static_proton());
    s.fixed = born;
    const counters c = simulate(&s, 10, NULL, NULL);
    mecs_event_destroy(born);
    return c.of[counter] / 10;
}

/* u ubar -> q qbar, where those two are each other's colour partners. */
static mecs_event *unlisted_pair(int32_t flavour) {
    mecs_event *event = two_bosons(flavour, -flavour);
    mecs_particle all[4];
    memcpy(all, mecs_event_particles(event, NULL), sizeof all);
    all[2].colour[0] = all[3].colour[1] = 502;
    OK(mecs_event_set_particles(event, 4, all, &error));
    return event;
}

TEST(what_need_not_be_a_vector_current_is_left_alone) {
    mecs_event *others[] = {two_bosons(24, -24),
                            two_bosons(22, 23),
                            unlisted_pair(2),
                            unlisted_pair(1000002),
                            renamed(case_event("z-prime"), 32, 25),
                            renamed(case_event("z-prime"), 32, 5000039)};
    for (size_t i = 0; i < COUNT(others); i++)
        assert_true(corrected_share(others[i], MECS_COUNT_PRODUCTIONS_CORRECTED) == 0);
    assert_true(corrected_share(unlisted_pair(2), MECS_COUNT_DECAYS_CORRECTED) == 0);
    assert_true(corrected_share(unlisted_pair(3), MECS_COUNT_CORRECTED) == 1);
}

/* The muons become a u and a dbar of another colour line, and no boson is listed. */
static mecs_event *two_singlets(void) {
    mecs_event *event = case_event("unlisted-singlet");
    mecs_particle all[6];
    memcpy(all, mecs_event_particles(event, NULL), sizeof all);
    for (int k = 0; k < 2; k++) {
        all[2 + k].id = 2 - 3 * k;
        all[2 + k].colour[k] = 502;
    }
    OK(mecs_event_set_particles(event, 6, all, &error));
    return event;
}

/* Follows the colour from the b to the bbar, where no gluon has split. */
static void check_chain_mass(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)hard;
    size_t count = 0, quarks = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count), *at = NULL;
    for (const mecs_particle *p = all; p < all + count; p++) {
        quarks += abs(p->id) <= 6;
        at = p->id == 5 ? p : at;
    }
    if (quarks != 4 || at == NULL)
        return;
    vector total = vector_of(at);
    for (size_t i = 0; at->colour[0] != 0; i = (i + 1) % count)
        if (all[i].colour[1] == at->colour[0])
            total = plus(total, 1, vector_of(at = &all[i]));
    assert_true(fabs(sqrt(product(total, total)) - 125) < 1e-6);
    ++*(int *)user;
}

TEST(a_singlet_keeps_its_mass_with_no_boson_listed) {
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        const mean mass = mean_of(ordering, case_event("unlisted-singlet"),
                                  (selection){.is_coloured = true, .measure = joint_mass});
        assert_near(mass.value, 125, 1e-6);
        assert_near(mass.error, 0, 1e-5);
        mecs_event *born = two_singlets();
        setup s = ee_setup(ordering);
        int checked = 0;
        s.fixed = born;
        simulate(&s, 2000, check_chain_mass, &checked);
        assert_true(checked > 100);
        mecs_event_destroy(born);
    }
}

TEST(a_massless_heavy_quark_is_given_its_mass) {
    const selection of_b = {.is_coloured = true, .measure = b_energy};
    for (mecs_ordering ordering = MECS_ANGULAR; ordering <= MECS_NLL; ordering++) {
        const mean given = mean_of(ordering, case_event("massless-b"), of_b),
                   own = mean_of(ordering, case_event("control-massive-b"), of_b);
        assert_twins(given, own);
    }
    /* A struck quark takes its mass from the beam, and a pair with no room stays as it is. */
    const selection mass = {.is_coloured = true, .measure = joint_mass};
    assert_true(mean_of(MECS_ANGULAR, dis_event(11, 1, false, 0.1, 0.3, 0.1), mass).value < 0.5);
    assert_true(
        mean_of(MECS_ANGULAR, renamed(dis_event(11, 2, true, 0.1, 0.3, 0.1), 1, 5), mass).value >
        4.749);
    assert_near(mean_of(MECS_ANGULAR, decay_event(23, 5, 9, 0), mass).value, 9, 1e-9);
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(a_z_decays_alike_wherever_it_is), CASE(listed_photons_from_the_beams_change_nothing),
          CASE(the_scale_of_a_matched_sample_limits_only_its_production),
          CASE(any_vector_current_has_the_pt_of_a_z_to_leptons),
          CASE(what_need_not_be_a_vector_current_is_left_alone),
          CASE(a_singlet_keeps_its_mass_with_no_boson_listed),
          CASE(a_massless_heavy_quark_is_given_its_mass))
