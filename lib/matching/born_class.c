#include "matching/born_class.h"

#include "veto/enhancement.h"

enum {
    EXPONENT_BITS = 11,
    SPECIES_BITS = 10,
    MASS_BITS = 7,
    /* Below rho = 2^-20, a mass changes the bound by less than a hat's margin. */
    LIGHTEST_OCTAVE = 1023 - 20,
    RATIO_BITS = 6,
    LAST_RATIO = 21 /* likewise for the lighter of two masses */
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
    double z[BLOCK], z_bar[BLOCK], pt2[BLOCK], density[BLOCK], kernel[BLOCK];
    plane_point at[BLOCK];
    size_t n = 0;
    for (size_t i = 0; i < all->count; i++) {
        z[n] = all->z[i];
        z_bar[n] = all->z_bar[i];
        at[n] = first_order_of(model)->point(&s->on, all->t, z[n], z_bar[n]);
        pt2[n] = larger(s->channel->cutoff2, all->t * s->sample->q2 * square(z_bar[n]));
        n += in_phase_space(&s->on, &at[n]);
    }
    if (n == 0)
        return MECS_OK;
    TRY(mecs_ask_bound(s->of->process, s->sample, &s->on, n, at, density, s->run->error));
    const mecs_kernel *k = &model->kernels[s->channel->kernel];
    const mecs_splittings points = splittings_of(s->channel, n, z, z_bar, pt2);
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
            sample_line s = {run, of, &class->samples[k],
                             e,   c,  with_masses(born_line_of(of, line, c), &class->samples[k])};
            TRY(mecs_scan_ratio(over_kernel, &s, first_order_of(run->model)->start(&s.on),
                                c->twins && e->harder_twin_leads, &most));
        }
    }
    class->enhancement[line] = mecs_enhancement_for(most);
    return MECS_OK;
}

/* Where a Born configuration lies, in octaves. rho is (m0 + m1)^2 / 4 Q^2. */
typedef struct class_place {
    uint64_t q2;
    uint64_t mass;  /* of rho / (1 - 4 rho), which resolves the threshold too; 0 for no mass */
    uint64_t ratio; /* of the larger m^2 over the smaller, from 1; 0 for equal ones */
    bool second_is_heavier;
} class_place;

static class_place place_of(const mecs_born *born) {
    const double *m2 = born->line_mass2;
    const double rho = m2[0] == m2[1] ? m2[0] : square(sqrt(m2[0]) + sqrt(m2[1])) / 4;
    class_place at = {bits_of(born->q2) >> MANTISSA_BITS,
                      bits_of(rho / (1 - 4 * rho)) >> MANTISSA_BITS, 0, false};
    at.mass = at.mass < LIGHTEST_OCTAVE ? 0 : at.mass;
    if (at.mass != 0 && m2[0] != m2[1]) {
        at.ratio = (uint64_t)smaller(1 + fabs(log2(m2[1] / m2[0])), LAST_RATIO);
        at.second_is_heavier = m2[1] > m2[0];
    }
    return at;
}

/* The samples lie at the two ends of each octave, and with masses in the middle too. The last class
 * of ratios reaches down to a massless line. */
static mecs_born sample_of(class_place at, size_t index) {
    const double steps[3] = {1, 2, sqrt(2)}, step = steps[index % 3];
    const double odds = step * from_bits(at.mass << MANTISSA_BITS), rho = odds / (1 + 4 * odds);
    mecs_born made = {.q2 = step * from_bits(at.q2 << MANTISSA_BITS),
                      .mass2 = rho,
                      .enhancement = 1,
                      .line_mass2 = {rho, rho}};
    if (at.ratio == 0)
        return made;
    const double lighter = at.ratio == LAST_RATIO && index / 3 == 1
                               ? 0
                               : 1 / sqrt(ldexp(steps[index / 3], (int)at.ratio - 1));
    made.line_mass2[at.second_is_heavier] = 4 * rho / square(1 + lighter);
    made.line_mass2[!at.second_is_heavier] = 4 * rho * square(lighter / (1 + lighter));
    made.mass2 = (made.line_mass2[0] + made.line_mass2[1]) / 2;
    return made;
}

static mecs_status build_class(const context *run, const match *of, class_place at,
                               born_class *class) {
    class->sample_count = at.mass == 0 ? 2 : at.ratio == 0 ? 3 : 9;
    class->q2[0] = from_bits(at.q2 << MANTISSA_BITS);
    class->q2[1] = 2 * class->q2[0];
    for (size_t i = 0; i < class->sample_count; i++) {
        class->samples[i] = sample_of(at, i);
        for (int line = 0; line < 2; line++) {
            const int32_t id = of->born.id[line];
            class->samples[i].id[line] =
                id == GLUON || of->species[line]->colour == SINGLET ? id : 1 - 2 * line;
        }
    }
    for (int line = 0; line < 2; line++) {
        class->enhancement[line] = 1;
        if (run->model->is.soft != MECS_SOFT_NONE && line < of->lines)
            TRY(find_enhancement(run, of, line, class));
    }
    return MECS_OK;
}

mecs_status mecs_classify_born(const context *run, cache *classes, match *of) {
    const class_place at = place_of(&of->born);
    uint64_t key = (uint64_t)(of->process - run->model->processes);
    key = (key << SPECIES_BITS | of->species[0]->like) << SPECIES_BITS | of->species[1]->like;
    key = (key << EXPONENT_BITS | at.q2) << MASS_BITS |
          (at.mass != 0 ? at.mass - LIGHTEST_OCTAVE + 1 : 0);
    key = key << RATIO_BITS | at.ratio << 1 | at.second_is_heavier;
    of->class = cache_find(classes, key);
    if (of->class != NULL)
        return MECS_OK;
    born_class class = {.key = key}, *kept = NULL;
    TRY(build_class(run, of, at, &class));
    TRY(ALLOCATE(&run->allocator, kept, 1, run->error));
    *kept = class;
    TRY(mecs_cache_keep(classes, &run->allocator, key, kept, run->error));
    of->class = kept;
    return MECS_OK;
}
