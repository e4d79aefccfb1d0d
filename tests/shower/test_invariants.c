/* Seeded properties: every process, shower and mode keeps momentum, colour, flavour and ordering.
 */
#include "check.h"

enum {
    CASES = 360,
    EVENTS_A_CASE = 150
};

static mecs_stream stream;

static double uniform(void) {
    double u = 0;
    OK(mecs_random_draw(&(mecs_random){.seed = 6}, &stream, 1, &u, &error));
    return u;
}

static int choose(int count) {
    return (int)(uniform() * count);
}

static double between(double low, double high) {
    return low * pow(high / low, uniform());
}

static double near_0_or_1(double least) {
    return choose(2) ? between(least, 1) : 1 - between(1e-5, 0.5);
}

static void boost(mecs_event *event, double rapidity) {
    mecs_particle all[8];
    size_t count = 0;
    const mecs_particle *given = mecs_event_particles(event, &count);
    memcpy(all, given, count * sizeof *all);
    const vector frame = {sinh(rapidity) * 0.6, -sinh(rapidity) * 0.8, 0, cosh(rapidity)};
    for (size_t i = 0; i < count; i++) {
        const vector p = at_rest(vector_of(&all[i]), frame);
        memcpy(all[i].p, &p, sizeof p);
    }
    OK(mecs_event_set_particles(event, count, all, &error));
}

static mecs_event *draw_born(int kind) {
    const int32_t quark = 1 + choose(5);
    if (kind == 0 && choose(3) == 0) {
        const double q = between(2, 1e4), sum = q * near_0_or_1(1e-4), share = near_0_or_1(1e-3);
        const double m[3] = {q, choose(3) ? sum * share : 0, sum * (1 - share)};
        mecs_event *event = choose(2) ? top_decay_event(choose(2) ? 6 : -6, m)
                                      : two_body(choose(2) ? 34 : 37, 6, -5, q, m + 1);
        boost(event, choose(3) ? 0 : 5 * uniform());
        return event;
    }
    if (kind == 0) {
        const int32_t id = (int32_t[]){1, 4, 5, 6, 21}[choose(5)];
        const double mass = id == 4 ? 1.5 : id == 5 ? 4.75 : id == 6 ? 172.5 : 0;
        mecs_event *event = decay_event(id == 21 || choose(2) ? 25 : 23, id,
                                        choose(3) ? between(2 * mass + 0.1, 1e5)
                                                  : 2 * mass * (1 + between(1e-6, 1)) + (mass == 0),
                                        mass);
        boost(event, choose(3) ? 0 : 7 * uniform());
        return event;
    }
    if (kind == 1) {
        const double x = near_0_or_1(1e-6), y = near_0_or_1(1e-2);
        return dis_event(choose(2) ? 11 : -11, choose(2) ? quark : -quark, quark < 5 && choose(2),
                         x, fmax(between(1, 1e10) * x * y, 1), y);
    }
    const double energy = between(20, 1e5), tau = fmax(near_0_or_1(1e-7), 4 / (energy * energy));
    const bool gluons = choose(3) == 0;
    return annihilation_event(gluons ? 21 : quark, gluons ? 21 : -quark, gluons ? 25 : 23,
                              energy * sqrt(tau), energy, pow(tau, uniform()));
}

static void check_event(void *user, const mecs_event *hard, const mecs_event *showered) {
    const setup *s = user;
    const char *flaw = flaw_of(hard, showered, s->model.ordering);
    size_t count = 0;
    for (int k = 0; k < 2 && flaw != NULL; k++)
        for (const mecs_particle *p = mecs_event_particles(k == 0 ? hard : showered, &count);
             count-- > 0; p++)
            print_error("%3d %2d  %.12g %.12g %.12g %.12g  %g\n", p->id, p->status, p->p[0],
                        p->p[1], p->p[2], p->p[3], p->mass);
    if (flaw != NULL)
        fail_msg("case %d: %s", (int)stream.event, flaw);
    const mecs_particle *before = mecs_event_particles(hard, NULL),
                        *after = mecs_event_particles(showered, NULL);
    const double energy = before[0].p[3] + before[1].p[3];
    if (before[1].status != MECS_INCOMING)
        return;
    /* The boson keeps its mass, in angular order its rapidity, and the lepton of a scattering its
     * momentum. */
    assert_true(fabs(after[2].mass - before[2].mass) <= 1e-9 * energy);
    if (before[1].colour[0] + before[1].colour[1] == 0)
        return;
    assert_true(
        before[2].status == MECS_RESONANCE
            ? s->model.ordering == MECS_NLL ||
                  fabs(after[2].p[2] / after[2].p[3] - before[2].p[2] / before[2].p[3]) < 1e-9
            : length_of(plus(vector_of(&after[2]), -1, vector_of(&before[2]))) < 1e-9 * energy);
    for (int k = 0; k < 2; k++)
        assert_true(after[k].p[3] <= mecs_event_about(hard)->beam_energy[k] * (1 + 1e-6));
}

TEST(every_event_balances) {
    mecs_pdf *pdf = NULL;
    OK(mecs_pdf_create(&(mecs_pdf_config){.size = sizeof(mecs_pdf_config)}, &pdf, &error));
    for (uint64_t i = 0; i < sample_size(CASES); i++) {
        stream = (mecs_stream){.event = i};
        const int kind = i % 6 < 4 ? 0 : (int)(i % 6) - 3;
        mecs_event *born = draw_born(kind);
        setup s = kind == 0 ? ee_setup((mecs_ordering)choose(SHOWERS))
                            : with_ordering(dy_setup(pdf), choose(2) ? MECS_ANGULAR : MECS_NLL);
        const double scale = kind == 1 ? 2 * sqrt(mecs_event_particles(born, NULL)[1].p[3] * 27.5)
                                       : fmax(mecs_event_particles(born, NULL)[0].mass,
                                              mecs_event_particles(born, NULL)[2].mass);
        s.fixed = born;
        s.shower.history = 1;
        s.shower.random.seed = i;
        s.model.soft = (mecs_soft_mode)choose(3);
        s.model.hard = (mecs_hard_mode)choose(3);
        s.model.border = (mecs_border)choose(3);
        s.model.border_value = scale * between(0.01, 0.5);
        if (s.model.hard == MECS_HARD_INCLUSIVE) /* its region must hold less than one emission */
            fix_coupling(&s, kind == 0 ? 0.01 : 1e-7);
        mecs_event_edit(born)->has_emission = choose(8) == 0;
        if (getenv("MECS_VERBOSE") != NULL)
            print_error("case %d\n", (int)i);
        simulate(&s, EVENTS_A_CASE, check_event, &s);
        mecs_event_destroy(born);
    }
    mecs_pdf_destroy(pdf);
}

RUN_TESTS(CASE(every_event_balances))
