/* Overestimates of a matrix element, built from its `bound` for a class of Born configurations:
 * the enhancement that the soft correction needs, and the hats of the hard one. */
#include "shower/born_class.h"

#include "qcd/coupling.h"
#include "shower/rule.h"

enum {
    NODES = BLOCK,
    CELL_BITS = 6,
    CELLS = 1 << CELL_BITS,
    LIGHTEST_CLASS = 1023 - 20
};
static const double row_step = 0.25, margin = 1.25, slack = 1.25;

/* A row of points of one sample of a class. */
typedef struct probe {
    const mecs_process *process;
    const mecs_born *born;
    born_line on;
    size_t count;
    double z[NODES], z_bar[NODES];
    plane_point at[NODES];
    double density[NODES]; /* the bound times the Jacobian */
} probe;

static mecs_status ask_bound(probe *p, mecs_error *error) {
    const mecs_born *born[NODES];
    double y[2][NODES];
    for (size_t i = 0; i < p->count; i++) {
        born[i] = p->born;
        y[p->on.line][i] = p->at[i].own;
        y[1 - p->on.line][i] = p->at[i].other;
    }
    const mecs_points points = {p->count, born, {y[0], y[1]}, channel_of(&p->on)};
    if (p->count > 0)
        TRY(callback_status(p->process->bound(p->process->user, &points, p->density),
                            "matrix-element bound", error));
    for (size_t i = 0; i < p->count; i++) {
        if (!isfinite(p->density[i]))
            return FAIL(error, MECS_ERROR_CALLBACK,
                        "the matrix element's bound is %g at y = (%g, %g)", p->density[i], y[0][i],
                        y[1][i]);
        p->density[i] = fabs(p->density[i]) * p->at[i].jacobian;
    }
    return MECS_OK;
}

/* Raises *most to the largest matrix element over what a hat allows for, at one t. */
static mecs_status compare_with_kernel(mecs_shower *s, const rule *r, const member *m,
                                       const channel *c, double t, probe *p, double *most) {
    const double no_mass[NODES] = {0};
    double pt2[NODES], kernel[NODES];
    p->count = 0;
    for (int i = c->twins && r->harder_twin_leads ? 0 : -40; i < 80; i++) {
        const size_t n = p->count;
        from_logit(0.25 * i, &p->z[n], &p->z_bar[n]);
        p->at[n] = r->chart(&p->on, t, p->z[n], p->z_bar[n]);
        pt2[n] = larger(s->model->cutoff2, t * p->born->q2 * square(p->z_bar[n]));
        p->count += in_phase_space(&p->on, &p->at[n]);
    }
    if (p->count == 0)
        return MECS_OK;
    TRY(ask_bound(p, s->error));
    const mecs_kernel *k = &s->model->kernels[c->kernel];
    const mecs_splittings at = {p->count, c->swapped ? p->z_bar : p->z,
                                c->swapped ? p->z : p->z_bar, pt2, no_mass};
    TRY(callback_status(k->value(k->user, &at, kernel), "kernel", s->error));
    outline bounds[NODES];
    if (r->kind != MECS_SPACELIKE)
        r->outline(s->model, &(hat_class){.species = m->species, .reach = 1}, c,
                   &(nodes){t, p->count, p->z, p->z_bar}, bounds);
    for (size_t i = 0; i < p->count; i++) {
        if (!isfinite(kernel[i]))
            return FAIL(s->error, MECS_ERROR_CALLBACK, "the kernel of %d is %g at z = %g", m->id,
                        kernel[i], at.z[i]);
        const double weight = r->kind == MECS_SPACELIKE ? 1 : bounds[i].weight;
        *most =
            larger(p->density[i] * p->at[i].share / fabs(kernel[i] * c->factor * weight), *most);
    }
    return MECS_OK;
}

static mecs_status find_enhancement(mecs_shower *s, const subsystem *system, int line,
                                    born_class *class) {
    const member *m = &members_of(s, system)[line];
    const evolution way = line < (int)system->incoming ? SPACELIKE : TIMELIKE;
    const rule *r = way == SPACELIKE ? &mecs_backward_rule : timelike_rule(s->model);
    double most = 0;
    for (uint32_t i = 0; i < m->species->count[way]; i++) {
        const channel *c = &m->species->channels[way][i];
        for (size_t sample = 0; sample < class->sample_count && c->role != NO_ROLE; sample++) {
            probe p = {.process = system->process,
                       .born = &class->samples[sample],
                       .on = born_line_of(system, line, c)};
            p.on.rho = p.born->mass2;
            const double top = r == &mecs_virtuality_rule ? widest(&p.on)
                               : r == &mecs_dipole_rule   ? square(widest(&p.on))
                                                          : first_kappa(&p.on);
            for (int step = 0; step < 24; step++)
                TRY(compare_with_kernel(s, r, m, c, top * exp(-step * (0.1 + 0.02 * step)), &p,
                                        &most));
        }
    }
    /* The hats' own margin covers a ratio that only just passes 1. */
    class->enhancement[line] = most < 1.01 ? 1 : 1.1 * most;
    return MECS_OK;
}

static double rho_of(double odds) {
    return odds / (1 + 4 * odds);
}

/* Classes are octaves in Q^2 and in rho / (1 - 4 rho). */
mecs_status mecs_classify_born(mecs_shower *s, subsystem *system) {
    const mecs_born *born = &system->born;
    const member *lines = members_of(s, system);
    const uint64_t octave = bits_of(born->q2) >> 52,
                   exponent = bits_of(born->mass2 / (1 - 4 * born->mass2)) >> 52;
    const uint64_t mass = exponent < LIGHTEST_CLASS ? 0 : exponent;
    const uint64_t kinds = (uint64_t)lines[0].species->like << 10 | lines[1].species->like;
    const uint64_t key =
        (((uint64_t)(system->process - s->model->processes) << 20 | kinds) << 11 | octave) << 11 |
        mass;
    system->born_class = cache_find(&s->cache, cache_key(BORN_CLASS, key));
    if (system->born_class != NULL)
        return MECS_OK;
    born_class class = {.key = key,
                        .sample_count = mass == 0 ? 2 : 3,
                        .q2 = {from_bits(octave << 52), from_bits((octave + 1) << 52)}};
    const double steps[3] = {1, 2, sqrt(2)};
    for (size_t i = 0; i < class.sample_count; i++) {
        class.samples[i] = (mecs_born){.q2 = steps[i] * class.q2[0],
                                       .mass2 = rho_of(steps[i] * from_bits(mass << 52)),
                                       .enhancement = 1};
        for (int line = 0; line < 2; line++)
            class.samples[i].id[line] = born->id[line] == GLUON ? GLUON : 1 - 2 * line;
    }
    for (int line = 0; line < 2; line++) {
        class.enhancement[line] = 1;
        if (s->model->is.soft != MECS_SOFT_NONE)
            TRY(find_enhancement(s, system, line, &class));
    }
    born_class *kept = NULL;
    TRY(ALLOCATE(&s->allocator, kept, 1, s->error));
    *kept = class;
    TRY(mecs_cache_keep(&s->cache, &s->allocator, cache_key(BORN_CLASS, key), kept, s->error));
    system->born_class = kept;
    return MECS_OK;
}

typedef struct builder {
    const mecs_shower *s;
    const subsystem *system;
    born_line on;
} builder;

/* What a point meets, as bits beside the border's. A cell counts if its corners meet all between
 * them, so that a region narrower than a cell is not missed. */
enum {
    DEAD = 8,
    OWN_HALF = 16,
    LIGHT_ENOUGH = 32,
    OUTSIDE_CONE = 64,
    PHYSICAL = OWN_HALF | LIGHT_ENOUGH | OUTSIDE_CONE
};

static unsigned conditions(const mecs_model *model, const born_line *on, double q2, double t,
                           double z, double z_bar, plane_point *p) {
    *p = mecs_hard_chart(model, on, t, z, z_bar);
    unsigned met = (in_dead_zone(model, on, t, z, z_bar) ? DEAD : 0) |
                   (on->converts || p->own < slack * p->other ? OWN_HALF : 0);
    if (on->topology != MECS_DECAY)
        return met | LIGHT_ENOUGH | OUTSIDE_CONE |
               mecs_border_conditions(model, on, p, slack * q2, t * q2);
    const bool dipole = model->is.ordering == MECS_DIPOLE;
    const double own = p->own, most = widest(on);
    met |= own < slack * most && (!dipole || own < slack * z) ? LIGHT_ENOUGH : 0;
    met |= slack * own > (dipole ? z_bar : z_bar / z) * on->rho ? OUTSIDE_CONE : 0;
    met |= mecs_border_conditions(model, on, p, slack * q2, t * q2);
    /* The density falls to the edge of phase space, so a point pulled inside bounds it there. */
    if (!dipole && own > 0.8 * most)
        *p = mecs_hard_chart(model, on, t * 0.8 * most / own, z, z_bar);
    p->own = smaller(p->own, dipole ? larger(z, z_bar) : most);
    p->other = larger(p->other, 1e-3 * p->own);
    return met;
}

/* Sets the heights of `cells` cells between two values of t and of y, without the coupling. */
static mecs_status survey(const builder *b, const double t[2], const double y[2], size_t cells,
                          double *heights) {
    const born_class *class = b->system->born_class;
    unsigned met[NODES] = {0};
    double most[NODES] = {0};
    probe p = {.process = b->system->process, .on = b->on, .count = cells + 1};
    for (size_t i = 0; i <= cells; i++)
        from_logit(y[0] + (y[1] - y[0]) * (double)i / (double)cells, &p.z[i], &p.z_bar[i]);
    for (size_t pass = 0; pass < 2 * class->sample_count; pass++) {
        p.born = &class->samples[pass / 2];
        p.on.rho = p.born->mass2;
        for (size_t i = 0; i <= cells; i++)
            met[i] |= conditions(b->s->model, &p.on, class->q2[1], t[pass % 2], p.z[i], p.z_bar[i],
                                 &p.at[i]);
        TRY(ask_bound(&p, b->s->error));
        for (size_t i = 0; i <= cells; i++)
            most[i] = larger(most[i], p.density[i] * p.z[i] * p.z_bar[i]);
    }
    for (size_t i = 0; i < cells; i++) {
        const unsigned all = met[i] | met[i + 1];
        const bool live = (all & PHYSICAL) == PHYSICAL &&
                          ((all & DEAD) != 0 || (all & BEYOND_BORDER) == BEYOND_BORDER);
        heights[i] = live ? larger(most[i], most[i + 1]) : 0;
    }
    return MECS_OK;
}

/* A first, wide survey finds the window, which leaves out tails below 1e-9 of the peak. */
static mecs_status fill_row(void *context, const double s[2], double y[2], double *heights) {
    const builder *b = context;
    const mecs_model *model = b->s->model;
    const double t[2] = {exp(s[0]), exp(s[1])},
                 wide[2] = {-19 + smaller(s[0], 0) / 2, 15 - smaller(s[0], 0)};
    double coarse[NODES - 1], peak = 0;
    TRY(survey(b, t, wide, NODES - 1, coarse));
    for (size_t i = 0; i < NODES - 1; i++)
        peak = larger(peak, coarse[i]);
    if (peak == 0)
        return MECS_OK;
    size_t first = 0, end = NODES - 1;
    while (coarse[first] < 1e-9 * peak)
        first++;
    while (coarse[end - 1] < 1e-9 * peak)
        end--;
    y[0] = wide[0] + (wide[1] - wide[0]) * (double)first / (NODES - 1);
    y[1] = wide[0] + (wide[1] - wide[0]) * (double)end / (NODES - 1);
    TRY(survey(b, t, y, CELLS, heights));
    double mu2[BLOCK] = {0}, alpha[BLOCK];
    for (int k = 0; k < 2; k++)
        mu2[k] =
            coupling_scale2(model, model->is.scale_factor, t[k] * b->system->born_class->q2[k]);
    TRY(mecs_coupling_lanes(model->strong[is_incoming(b->on.topology, b->on.line)], 2, mu2, alpha,
                            b->s->error));
    for (size_t i = 0; i < CELLS; i++)
        heights[i] *=
            margin * model->is.headroom * larger(fabs(alpha[0]), fabs(alpha[1])) / (2 * PI);
    return MECS_OK;
}

mecs_status mecs_build_hard_hat(mecs_shower *s, const subsystem *system, const born_line *on,
                                double top, uint64_t key, const hat **found) {
    const double low = log(s->model->cutoff2 / system->born_class->q2[1]);
    const double high =
        log(on->topology == MECS_DECAY ? top : from_bits(((bits_of(top) >> 55) + 1) << 55));
    builder b = {s, system, *on};
    hat *h = NULL;
    TRY(mecs_hat_create(
        &s->allocator,
        (hat_shape){low, row_step, 1 + (uint32_t)((high - low) / row_step), 1, CELL_BITS}, fill_row,
        &b, &h, s->error));
    TRY(mecs_cache_keep(&s->cache, &s->allocator, key, h, s->error));
    *found = h;
    return MECS_OK;
}
