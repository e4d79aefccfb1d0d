#include "matching/born_class.h"

#include "veto/enhancement.h"

enum {
    EXPONENT_BITS = 11,
    SPECIES_BITS = 10,
    /* Below rho = 2^-20, a mass changes the bound by less than a hat's margin. */
    LIGHTEST_OCTAVE = 1023 - 20
};

mecs_status mecs_ask_bound(const mecs_process *process, const mecs_born *sample,
                           const born_line *on, size_t count, const plane_point *at,
                           double *density, mecs_error *error) {
    const mecs_born *born[BLOCK];
    double y[2][BLOCK];
    for (size_t i = 0; i < count; i++) {
        born[i] = sample;
        y[on->line][i] = at[i].own;
        y[1 - on->line][i] = at[i].other;
    }
    const mecs_points points = {count, born, {y[0], y[1]}, channel_of(on)};
    TRY(callback_status(process->bound(process->user, &points, density), "matrix-element bound",
                        error));
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(density[i]))
            return FAIL(error, MECS_ERROR_CALLBACK,
                        "the matrix element's bound is %g at y = (%g, %g)", density[i], y[0][i],
                        y[1][i]);
        density[i] = fabs(density[i]) * at[i].jacobian;
    }
    return MECS_OK;
}

/* One channel of one line of one sample. */
typedef struct sample_line {
    const context *run;
    const match *of;
    const mecs_born *sample;
    const evolution *evolution;
    const channel *channel;
    born_line on;
} sample_line;

/* The ratio is bound * Jacobian * share / (kernel * largest weight), without parton densities. */
static mecs_status over_kernel(const void *line, const region_points *all, double *most) {
    const sample_line *s = line;
    const mecs_model *model = s->run->model;
    const double no_mass[BLOCK] = {0};
    double z[BLOCK], z_bar[BLOCK], pt2[BLOCK], density[BLOCK], kernel[BLOCK];
    plane_point at[BLOCK];
    size_t n = 0;
    for (size_t i = 0; i < all->count; i++) {
        z[n] = all->z[i];
        z_bar[n] = all->z_bar[i];
        at[n] = first_order_of(model)->point(&s->on, all->t, z[n], z_bar[n]);
        pt2[n] = larger(model->cutoff2, all->t * s->sample->q2 * square(z_bar[n]));
        n += in_phase_space(&s->on, &at[n]);
    }
    if (n == 0)
        return MECS_OK;
    TRY(mecs_ask_bound(s->of->process, s->sample, &s->on, n, at, density, s->run->error));
    const mecs_kernel *k = &model->kernels[s->channel->kernel];
    const mecs_splittings points = splittings_of(s->channel, n, z, z_bar, pt2, no_mass);
    TRY(callback_status(k->value(k->user, &points, kernel), "kernel", s->run->error));
    trial_bounds bounds[BLOCK];
    const bool timelike = !is_incoming(&s->on);
    if (timelike)
        s->evolution->bound(model, &(leg_class){.species = s->of->species[s->on.line], .reach = 1},
                            s->channel, &(points_at_t){all->t, n, z, z_bar}, bounds);
    for (size_t i = 0; i < n; i++) {
        if (!isfinite(kernel[i]))
            return FAIL(s->run->error, MECS_ERROR_CALLBACK, "the kernel of %d is %g at z = %g",
                        s->of->born.id[s->on.line], kernel[i], points.z[i]);
        const double shower = kernel[i] * s->channel->factor * (timelike ? bounds[i].weight : 1);
        *most = larger(density[i] * at[i].share / fabs(shower), *most);
    }
    return MECS_OK;
}

static mecs_status find_enhancement(const context *run, const match *of, int line,
                                    born_class *class) {
    const direction way = line < (int)of->process->topology ? SPACELIKE : TIMELIKE;
    const evolution *e = run->model->ordering->evolutions[way];
    double most = 0;
    for (uint32_t i = 0; i < of->species[line]->count[way]; i++) {
        const channel *c = &of->species[line]->channels[way][i];
        for (size_t k = 0; k < class->sample_count && c->role != NO_ROLE; k++) {
            sample_line s = {run, of, &class->samples[k], e, c, born_line_of(of, line, c)};
            s.on.rho = s.sample->mass2;
            TRY(mecs_scan_ratio(over_kernel, &s, first_order_of(run->model)->start(&s.on),
                                c->twins && e->harder_twin_leads, &most));
        }
    }
    class->enhancement[line] = mecs_enhancement_for(most);
    return MECS_OK;
}

/* The samples lie at the two ends of the class's octaves, and with masses in the middle too. */
static mecs_status build_class(const context *run, const match *of, uint64_t octave, uint64_t mass,
                               born_class *class) {
    const double steps[3] = {1, 2, sqrt(2)};
    class->sample_count = mass == 0 ? 2 : 3;
    class->q2[0] = from_bits(octave << MANTISSA_BITS);
    class->q2[1] = 2 * class->q2[0];
    for (size_t i = 0; i < class->sample_count; i++) {
        const double odds = steps[i] * from_bits(mass << MANTISSA_BITS);
        class->samples[i] = (mecs_born){
            .q2 = steps[i] * class->q2[0], .mass2 = odds / (1 + 4 * odds), .enhancement = 1};
        for (int line = 0; line < 2; line++)
            class->samples[i].id[line] = of->born.id[line] == GLUON ? GLUON : 1 - 2 * line;
    }
    for (int line = 0; line < 2; line++) {
        class->enhancement[line] = 1;
        if (run->model->is.soft != MECS_SOFT_NONE)
            TRY(find_enhancement(run, of, line, class));
    }
    return MECS_OK;
}

/* Classes are octaves in Q^2 and in rho / (1 - 4 rho), which resolves the threshold too. */
mecs_status mecs_classify_born(const context *run, cache *classes, match *of) {
    const mecs_born *born = &of->born;
    const uint64_t octave = bits_of(born->q2) >> MANTISSA_BITS,
                   exponent = bits_of(born->mass2 / (1 - 4 * born->mass2)) >> MANTISSA_BITS;
    const uint64_t mass = exponent < LIGHTEST_OCTAVE ? 0 : exponent;
    uint64_t key = (uint64_t)(of->process - run->model->processes);
    key = (key << SPECIES_BITS | of->species[0]->like) << SPECIES_BITS | of->species[1]->like;
    key = (key << EXPONENT_BITS | octave) << EXPONENT_BITS | mass;
    of->class = cache_find(classes, key);
    if (of->class != NULL)
        return MECS_OK;
    born_class class = {.key = key}, *kept = NULL;
    TRY(build_class(run, of, octave, mass, &class));
    TRY(ALLOCATE(&run->allocator, kept, 1, run->error));
    *kept = class;
    TRY(mecs_cache_keep(classes, &run->allocator, key, kept, run->error));
    of->class = kept;
    return MECS_OK;
}
