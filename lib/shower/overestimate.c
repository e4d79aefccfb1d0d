/* Builds the hat of a class of legs from the values of its kernels. The hat has s = ln t and
 * y = logit z, in which a splitting function is nearly flat. In each cell it takes the largest
 * coupling, the largest kernel and the largest weight at the corners. */
#include "qcd/coupling.h"
#include "shower/rule.h"

enum {
    CELL_BITS = 5,
    CELLS = 1 << CELL_BITS,
    NODES = CELLS + 1,
    POINTS = 2 * NODES
};
static const double margin = 1.03;

typedef struct builder {
    const mecs_model *model;
    const rule *rule;
    const hat_class *of;
    evolution way;
    mecs_error *error;
} builder;

/* The nodes along a row's lower edge, and then along its upper one. */
typedef struct edges {
    double t[2], z[POINTS], z_bar[POINTS];
    double mu2[BLOCK], alpha[BLOCK];
    double pt2[POINTS], mass_term[POINTS], kernel[POINTS], weight[POINTS], open[POINTS];
} edges;

static mecs_status ask_kernel(const mecs_kernel *kernel, const mecs_splittings *at, double *values,
                              mecs_error *error) {
    return callback_status(kernel->value(kernel->user, at, values), "kernel", error);
}

/* A kernel is linear in the mass term, so its two extremes bound it. */
static mecs_status bound_kernel(const builder *b, const channel *c, edges *e) {
    const mecs_kernel *kernel = &b->model->kernels[c->kernel];
    const double no_mass[POINTS] = {0};
    double massive[POINTS];
    mecs_splittings at = {POINTS, c->swapped ? e->z_bar : e->z, c->swapped ? e->z : e->z_bar,
                          e->pt2, no_mass};
    TRY(ask_kernel(kernel, &at, e->kernel, b->error));
    at.mass_term = e->mass_term;
    TRY(ask_kernel(kernel, &at, massive, b->error));
    for (size_t i = 0; i < POINTS; i++) {
        if (!isfinite(e->kernel[i] + massive[i]))
            return FAIL(b->error, MECS_ERROR_CALLBACK, "the kernel %d -> %d %d is %g at z = %g",
                        kernel->parent, kernel->daughters[0], kernel->daughters[1],
                        e->kernel[i] + massive[i], at.z[i]);
        const double same_sign = e->kernel[i] < 0 ? -massive[i] : massive[i];
        e->kernel[i] = larger(fabs(e->kernel[i]), same_sign) * e->z[i] * e->z_bar[i];
    }
    return MECS_OK;
}

static double largest(const double *at_nodes, size_t cell) {
    return largest_corner(at_nodes, at_nodes + NODES, cell);
}

static mecs_status fill_channel(const builder *b, const channel *c, edges *e, double *heights) {
    const mecs_model *model = b->model;
    const mecs_coupling *own = model->kernels[c->kernel].coupling;
    bool open = false;
    outline bounds[POINTS];
    for (size_t edge = 0; edge < 2; edge++)
        b->rule->outline(model, b->of, c, &(nodes){e->t[edge], NODES, e->z, e->z_bar},
                         bounds + edge * NODES);
    for (size_t i = 0; i < POINTS; i++) {
        const outline o = bounds[i];
        e->mu2[i] = coupling_scale2(model, own != NULL ? 1 : model->is.scale_factor, o.scale2);
        e->pt2[i] = larger(o.scale2, model->cutoff2);
        e->mass_term[i] = o.mass_term;
        e->weight[i] = o.weight;
        e->open[i] = o.open;
        open |= o.open;
    }
    if (!open)
        return MECS_OK;
    TRY(mecs_coupling_lanes(own != NULL ? own : model->strong[b->way], POINTS, e->mu2, e->alpha,
                            b->error));
    for (size_t i = 0; i < POINTS; i++)
        e->alpha[i] = fabs(e->alpha[i]);
    TRY(bound_kernel(b, c, e));
    const double factor = margin * model->is.headroom * fabs(c->factor) / (2 * PI);
    for (size_t i = c->twins && b->rule->harder_twin_leads ? CELLS / 2 : 0; i < CELLS; i++)
        heights[i] = factor * largest(e->open, i) * largest(e->alpha, i) * largest(e->kernel, i) *
                     largest(e->weight, i);
    return MECS_OK;
}

static mecs_status fill_row(void *context, const double s[2], double y[2], double *heights) {
    const builder *b = context;
    edges e = {.t = {exp(s[0] + 1e-9), exp(s[1] - 1e-9)}}; /* just inside, where densities jump */
    b->rule->window(b->model, b->of, e.t, y);
    if (!(y[1] > y[0])) {
        y[0] = y[1] = 0;
        return MECS_OK;
    }
    for (size_t i = 0; i < NODES; i++) {
        from_logit(y[0] + (y[1] - y[0]) * (double)i / CELLS, &e.z[i], &e.z_bar[i]);
        e.z[NODES + i] = e.z[i];
        e.z_bar[NODES + i] = e.z_bar[i];
    }
    for (size_t c = 0; c < b->of->species->count[b->way]; c++)
        TRY(fill_channel(b, &b->of->species->channels[b->way][c], &e, heights + c * CELLS));
    return MECS_OK;
}

mecs_status mecs_build_hat(mecs_shower *s, const rule *r, const hat_class *of, uint64_t key,
                           const hat **made) {
    builder b = {s->model, r, of, r->kind == MECS_SPACELIKE ? SPACELIKE : TIMELIKE, s->error};
    const uint32_t rows = 1 + (uint32_t)(log(of->t[1] / of->t[0]) / PDF_ROW_STEP);
    const hat_shape shape = {log(of->t[0]), PDF_ROW_STEP, rows, of->species->count[b.way],
                             CELL_BITS};
    hat *h = NULL;
    TRY(mecs_hat_create(&s->allocator, shape, fill_row, &b, &h, s->error));
    TRY(mecs_cache_keep(&s->cache, &s->allocator, key, h, s->error));
    *made = h;
    return MECS_OK;
}
