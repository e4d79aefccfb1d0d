/* Unit-weight Born events, by hit or miss under a grid of heights on the unit square. */
#include "base/memory.h"
#include "base/random.h"
#include "base/traps.h"
#include "event/record.h"
#include "process/born.h"
#include "process/electroweak.h"
#include "qcd/beams.h"

enum {
    SIDE = 64,
    CELLS = SIDE * SIDE,
    MOST_MISSES = 1000000
};

/* On a cell's largest value, for a peak between its five points. */
static const double margin = 1.15;

struct mecs_generator {
    mecs_allocator allocator;
    mecs_generator_config is;
    double beam_energy[2]; /* as it was given */
    const born_process *process;
    born_point constant;
    double cross_section, uncertainty;
    double below[CELLS + 1]; /* the sum of the heights of the cells before each */
};

mecs_particle mecs_born_particle(int32_t id, int32_t status, vec4 p, double mass) {
    mecs_particle made = {.mass = mass, .spin = UNKNOWN_SPIN, .id = id, .status = status};
    vec4_store(p, made.p);
    for (int k = 0; k < 2; k++) {
        made.mothers[k] = status == MECS_INCOMING ? 0 : k + 1;
        made.colour[k] = is_quark(id) && (id < 0) == k ? BORN_TAG : 0;
    }
    return made;
}

void mecs_born_pair(vec4 total, double q2, const double masses[2], vec4 n, vec4 products[2]) {
    const double mass = sqrt(q2),
                 size = root(kallen(q2, square(masses[0]), square(masses[1]))) / (2 * mass);
    const lorentz boost = boost_to(total, mass);
    for (int k = 0; k < 2; k++)
        products[k] = apply(&boost, on_shell(times(k == 0 ? size : -size, n), square(masses[k])));
}

/* Negative parton densities count as 0. */
static mecs_status weigh(const mecs_generator *g, double r0, double r1, born_point *point,
                         double *total, mecs_error *error) {
    point->count = 0;
    TRY(g->process->weigh(&g->is, r0, r1, point, error));
    *total = 0;
    for (size_t i = 0; i < point->count; i++)
        *total += point->subprocesses[i].weight = larger(point->subprocesses[i].weight, 0);
    return MECS_OK;
}

/* The corners and the middle of each cell give its height, and two rules for its integral. */
static mecs_status survey(mecs_generator *g, mecs_error *error) {
    double edges[2][SIDE + 1], midpoint = 0, trapezoid = 0;
    born_point point;
    for (int i = 0; i <= SIDE; i++) {
        double *upper = edges[i % 2], *lower = edges[1 - i % 2];
        for (int j = 0; j <= SIDE; j++)
            TRY(weigh(g, (double)i / SIDE, (double)j / SIDE, &point, &upper[j], error));
        for (int j = 0; j < SIDE && i > 0; j++) {
            double middle = 0, *below = &g->below[(i - 1) * SIDE + j];
            TRY(weigh(g, (i - 0.5) / SIDE, (j + 0.5) / SIDE, &point, &middle, error));
            const double top =
                larger(larger(lower[j], lower[j + 1]), larger(upper[j], upper[j + 1]));
            below[1] = below[0] + margin * larger(top, middle);
            midpoint += middle / CELLS;
            trapezoid += (lower[j] + lower[j + 1] + upper[j] + upper[j + 1]) / (4 * CELLS);
        }
    }
    g->cross_section = (2 * midpoint + trapezoid) / 3;
    g->uncertainty = fabs(midpoint - trapezoid) / 3;
    return MECS_OK;
}

static mecs_status missed(mecs_error *error) {
    return FAIL(error, MECS_ERROR_LIMIT, "no Born event was found in %d tries", MOST_MISSES);
}

/* A point above its cell's height, which a smooth density never has, takes the excess as weight. */
static mecs_status draw_point(const mecs_generator *g, mecs_stream *stream, born_point *point,
                              double *weight, mecs_error *error) {
    for (int tries = 0; tries < MOST_MISSES; tries++) {
        double u[4], total = 0;
        TRY(mecs_draw_four(&g->is.random, stream, u, error));
        size_t cell = 0;
        for (size_t half = CELLS / 2; half > 0; half /= 2)
            cell += g->below[cell + half] < u[0] * g->below[CELLS] ? half : 0;
        const size_t row = cell / SIDE, column = cell % SIDE;
        TRY(weigh(g, ((double)row + u[1]) / SIDE, ((double)column + u[2]) / SIDE, point, &total,
                  error));
        const double ratio = total / (g->below[cell + 1] - g->below[cell]);
        *weight = larger(ratio, 1);
        if (u[3] < ratio)
            return MECS_OK;
    }
    return missed(error);
}

static const subprocess *choose(const born_point *point, double u) {
    double total = 0;
    for (size_t i = 0; i < point->count; i++)
        total += point->subprocesses[i].weight;
    size_t i = 0;
    for (double rest = u * total; i + 1 < point->count && rest >= point->subprocesses[i].weight;
         i++)
        rest -= point->subprocesses[i].weight;
    return &point->subprocesses[i];
}

/* Chooses the flavours once, and then a direction by hit or miss. */
static mecs_status draw_rest(const mecs_generator *g, mecs_stream *stream, const born_point *point,
                             const subprocess **chosen, vec4 *n, mecs_error *error) {
    for (int tries = 0; tries < MOST_MISSES; tries++) {
        double u[4];
        TRY(mecs_draw_four(&g->is.random, stream, u, error));
        const subprocess *s = *chosen = tries == 0 ? choose(point, u[0]) : *chosen;
        const double c = 2 * u[1] - 1, sine = 2 * sqrt(u[1] * (1 - u[1]));
        if (u[2] * (s->c0 + fabs(s->c1) + s->c2) > s->c0 + c * (s->c1 + c * s->c2))
            continue;
        double cos_phi = 0, sin_phi = 0;
        fast_sincos(u[3], &cos_phi, &sin_phi);
        *n = (vec4){sine * cos_phi, sine * sin_phi, c, 0};
        return MECS_OK;
    }
    return missed(error);
}

/* For the record alone: one loop and five flavours, from 0.118, and frozen below 1 GeV. */
static double nominal_alpha_s(double q2) {
    const double at_z = 0.118, b0 = 23 / (12 * PI);
    return at_z / (1 + at_z * b0 * fast_log(larger(q2, 1) / square(Z_MASS)));
}

UNTRAPPED static mecs_status generate(const mecs_generator *g, uint64_t number, mecs_event *event,
                                      mecs_error *error) {
    mecs_stream stream = {.event = number};
    born_point drawn;
    const born_point *point = g->process->constant ? &g->constant : &drawn;
    const subprocess *chosen = NULL;
    double weight = 1;
    vec4 n = {0, 0, 1, 0};
    if (!g->process->constant)
        TRY(draw_point(g, &stream, &drawn, &weight, error));
    TRY(draw_rest(g, &stream, point, &chosen, &n, error));
    mecs_particle particles[MOST_BORN_PARTICLES];
    TRY(mecs_event_set_particles(event, g->process->build(&g->is, point, chosen, n, particles),
                                 particles, error));
    event->has_number = true;
    event->info = (mecs_event_info){.number = number,
                                    .beam_energy = {g->beam_energy[0], g->beam_energy[1]},
                                    .scale = sqrt(point->q2),
                                    .alpha_qed = ALPHA_QED,
                                    .alpha_qcd = nominal_alpha_s(point->q2),
                                    .cross_section = {g->cross_section, g->uncertainty},
                                    .beam_id = {g->process->beam_id[0], g->process->beam_id[1]},
                                    .process = 1};
    return mecs_event_set_weights(event, 1, &weight, error);
}

mecs_status mecs_generator_event(const mecs_generator *generator, uint64_t number,
                                 mecs_event *event, mecs_error *error) {
    REQUIRE(generator != NULL && event != NULL, error, "mecs_generator_event was given a NULL");
    RETURN_UNTRAPPED(generate(generator, number, event, error));
}

static mecs_status integrate(mecs_generator *g, mecs_error *error) {
    TRY(g->process->constant ? weigh(g, 0, 0, &g->constant, &g->cross_section, error)
                             : survey(g, error));
    REQUIRE(g->cross_section > 0 && isfinite(g->cross_section), error,
            "the cross-section is %g pb, so there are no events", g->cross_section);
    return MECS_OK;
}

UNTRAPPED static mecs_status create(const mecs_generator_config *config, mecs_generator **generator,
                                    mecs_error *error) {
    static const born_process *const processes[] = {[MECS_EE_TO_QUARKS] = &mecs_born_ee,
                                                    [MECS_DIS] = &mecs_born_dis,
                                                    [MECS_DRELL_YAN] = &mecs_born_drell_yan};
    mecs_generator_config is;
    TRY(mecs_copy_sized(&is, sizeof is, config, "mecs_generator_config", error));
    REQUIRE((unsigned)is.process <= MECS_DRELL_YAN, error, "process %d has no generator",
            (int)is.process);
    REQUIRE((unsigned)is.boson <= MECS_PHOTON, error, "%d is no boson", (int)is.boson);
    for (int k = 0; k < 2; k++)
        REQUIRE(is.beam_energy[k] >= 1e-3 && is.beam_energy[k] <= 1e6, error,
                "a beam energy of %g must lie between 0.001 and 1e6 GeV", is.beam_energy[k]);
    const double given[2] = {is.beam_energy[0], is.beam_energy[1]};
    for (int k = 0; k < 2; k++) /* a massless beam of this energy has the same partons */
        is.beam_energy[k] = beam_plus(processes[is.process]->beam_id[k], given[k]) / 2;
    TRY(processes[is.process]->check(&is, error));
    const mecs_allocator allocator = mecs_choose_allocator(is.allocator);
    mecs_generator *made = NULL;
    TRY(ALLOCATE(&allocator, made, 1, error));
    made->allocator = allocator;
    made->is = is;
    memcpy(made->beam_energy, given, sizeof given);
    made->is.random = random_for(FOR_GENERATOR, is.random);
    made->process = processes[is.process];
    const mecs_status status = integrate(made, error);
    if (status == MECS_OK)
        *generator = made;
    else
        mecs_generator_destroy(made);
    return status;
}

mecs_status mecs_generator_create(const mecs_generator_config *config, mecs_generator **generator,
                                  mecs_error *error) {
    REQUIRE(generator != NULL, error, "there is no place for the new generator");
    *generator = NULL;
    RETURN_UNTRAPPED(create(config, generator, error));
}

void mecs_generator_destroy(mecs_generator *generator) {
    if (generator != NULL)
        mecs_release(&generator->allocator, generator);
}

void mecs_generator_cross_section(const mecs_generator *generator, double *value,
                                  double *uncertainty) {
    if (value != NULL)
        *value = generator != NULL ? generator->cross_section : 0;
    if (uncertainty != NULL)
        *uncertainty = generator != NULL ? generator->uncertainty : 0;
}
