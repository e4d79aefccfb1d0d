/* Massless quarks i radiate gluons j toward a colour partner k, and the whole system Q recoils.
 * With gamma = 2 p.Q before the emission, p_i = z p, N = Q - (1 - z) p and v = p_i.p_j / p_i.N: t =
 * v (1 - z) gamma,   dP = alpha / 2 pi C_F (A + 1 - z) dt / t dz dphi / 2 pi, where A is this end's
 * share of the eikonal, and depends on the azimuth. */
#include "global_recoil.h"

#include "shower/history.h"
#include "shower/ordering.h"

enum {
    MOST = 64 /* partons of a system */
};
static const double first_t = 100; /* over Q^2. Only z < 0.01 lies above it. */

typedef struct end {
    leg is;
    uint32_t parton;
    vec4 gluon; /* of its latest trial */
} end;

typedef struct cloud {
    parton partons[MOST];
    uint32_t count, winner;
    branching best;
} cloud;

typedef struct state {
    const context *run;
    veto_loop *loop;
    leg_pool ends;
    ARRAY(cloud) clouds;
} state;

static vec4 partner_of(const cloud *c, const parton *quark) {
    const int side = quark->id < 0;
    uint32_t k = 0;
    while (c->partons[k].colour[1 - side] != quark->colour[side])
        k++;
    return c->partons[k].p;
}

/* Sets the gluon, and returns A + 1 - z; or 0 outside phase space. */
static double try_gluon(const cloud *c, end *e, double t, double z, double z_bar, double azimuth) {
    const vec4 q = {0, 0, 0, e->is.system->state->mass}, p = c->partons[e->parton].p;
    const vec4 n = difference(q, times(z_bar, p)), k = partner_of(c, &c->partons[e->parton]);
    const double gamma = 2 * dot(p, q), mass = sqrt(dot(n, n)), energy = z_bar * gamma / (2 * mass);
    const double cosine = 1 - t / (2 * energy * energy);
    if (!(cosine > -1))
        return 0;
    const lorentz boost = boost_to(n, mass), turn = rotation_to(direction_of(seen_from(&boost, p)));
    const double across = root(1 - cosine * cosine), phi = 2 * PI * azimuth;
    const vec4 j = e->gluon =
        apply(&boost,
              apply(&turn, times(energy, (vec4){across * cos(phi), across * sin(phi), cosine, 1})));
    return z_bar + 2 * z * dot(p, k) * dot(p, n) / (dot(p, j) * dot(k, n) + dot(j, k) * dot(p, n));
}

static mecs_status weigh(void *self, trials *t) {
    const state *s = self;
    for (size_t k = 0; k < t->count; k++) {
        end *e = (end *)t->leg[k];
        double u[4];
        TRY(mecs_draw_four(&s->run->random, &e->is.stream, u, s->run->error));
        t->scale2[k] = t->hardness2[k] = t->pt2[k] = t->t[k];
        t->mass_term[k] = t->offshell[k] = 0;
        t->weight[k] =
            try_gluon(&s->clouds.at[e->is.system->index], e, t->t[k], t->z[k], t->z_bar[k], u[0]) *
            t->z_bar[k] / (1 + square(t->z[k]));
    }
    return MECS_OK;
}

static mecs_status accept(void *self, leg *l, branching *b) {
    cloud *c = &((state *)self)->clouds.at[l->system->index];
    if (b->t > c->best.t) {
        c->best = *b;
        c->winner = l->index;
    }
    return MECS_OK;
}

/* Phase space lies within z (1 - z)^-2 < Q^2 / t. Below z = 1e-4 there is nothing to speak of. */
static void range(const mecs_model *model, const leg_class *of, const double t[2], double y[2]) {
    (void)model;
    y[0] = log(1e-4);
    y[1] = log(of->reach / t[0]) / 2;
}

/* A < 4 z / (1 - z). */
static void bound(const mecs_model *model, const leg_class *of, const channel *c,
                  const points_at_t *at, trial_bounds *bounds) {
    (void)model, (void)of, (void)c;
    for (size_t i = 0; i < at->count; i++)
        bounds[i] = (trial_bounds){at->t, 2, 0, true, 1};
}

static const evolution of_ends = {
    .weigh = weigh, .accept = accept, .range = range, .bound = bound, .kind = MECS_TIMELIKE};

/* Every emission moves every parton, so all ends draw again. */
static mecs_status draw_below(state *s, radiating_system *system, double t) {
    cloud *c = &s->clouds.at[system->index];
    const mecs_model *model = s->run->model;
    c->best.t = 0;
    TRY(make_room(&s->ends, s->run, 2));
    for (uint32_t i = 0; i < 2; i++) {
        const parton *p = &c->partons[i];
        end *e = (end *)leg_of_parton(&s->ends, model, system, p);
        e->parton = i;
        e->is.t = t;
        if (system->born != NULL && c->count == 2)
            make_born_line(&e->is, (int)i);
        TRY(queue_within_reach(s->run, &of_ends, &s->ends, &e->is,
                               species_of(model, p->id, p->colour), model->cutoff2,
                               4 * first_t * square(system->state->mass), 0));
    }
    return MECS_OK;
}

static mecs_status emit(state *s, radiating_system *system, cloud *c) {
    end *e = leg_at(&s->ends, c->winner);
    parton *quark = &c->partons[e->parton], *gluon = &c->partons[c->count++];
    uint32_t entry = system->last_entry;
    raise_hardest(&e->is, &c->best);
    TRY(count_branching(s->run, system));
    if (s->run->history != NULL)
        TRY(mecs_add_to_history(s->run, &e->is, &c->best, MECS_TIMELIKE, &entry));
    *gluon = (parton){.p = e->gluon, .particle = -1, .id = GLUON};
    split_colour(system->event, &c->best, quark->colour, quark->colour, gluon->colour);
    quark->p = times(c->best.z, quark->p);
    vec4 total = {0, 0, 0, 0};
    for (uint32_t i = 0; i < c->count; i++)
        total = sum(total, c->partons[i].p);
    const lorentz boost = boost_to(total, system->state->mass);
    for (uint32_t i = 0; i < c->count; i++)
        c->partons[i].p = seen_from(&boost, c->partons[i].p);
    return draw_below(s, system, c->count < MOST ? c->best.t : 0);
}

static mecs_status evolve(void *self, const system_list *open) {
    state *s = self;
    for (size_t i = 0; i < open->count; i++) {
        const hard_system *born = open->at[i]->state;
        cloud *c = &s->clouds.at[open->at[i]->index];
        c->count = 2;
        memcpy(c->partons, born->partons, 2 * sizeof *c->partons);
        TRY(draw_below(s, open->at[i], first_t * square(born->mass)));
    }
    for (size_t left = open->count; left > 0;) {
        TRY(mecs_evolve(s->loop, &s->ends, TIMELIKE, &of_ends, s));
        for (size_t i = 0; i < open->count; i++) {
            cloud *c = &s->clouds.at[open->at[i]->index];
            if (c->best.t > 0) {
                TRY(emit(s, open->at[i], c));
                c->best.t = 0;
            } else if (open->at[i]->stage != SHOWERED) {
                open->at[i]->stage = SHOWERED;
                left--;
            }
        }
    }
    return MECS_OK;
}

static void reconstruct(void *self, const system_list *open) {
    (void)self, (void)open; /* the momenta are whole after each emission */
}

static void write_cloud(const void *self, const radiating_system *system, record *to) {
    const cloud *c = &((const state *)self)->clouds.at[system->index];
    for (uint32_t i = 0; i < c->count; i++)
        write_parton(to, &c->partons[i]);
}

static mecs_status prepare(void *self, const context *run, veto_loop *loop) {
    *(state *)self = (state){.run = run, .loop = loop, .ends = {.size = sizeof(end)}};
    return MECS_OK;
}

static void release(void *self) {
    state *s = self;
    mecs_free_pool(&s->ends, &s->run->allocator);
    mecs_release(&s->run->allocator, s->clouds.at);
}

static mecs_status begin(void *self, size_t systems) {
    state *s = self;
    empty_pool(&s->ends);
    return ROOM(s->run, s->clouds, systems);
}

/* y_own = v z, and y_own + y_other = 1 - z. The two ends share the plane by its poles. */
static plane_point point(const born_line *on, double t, double z, double z_bar) {
    (void)on;
    const double own = t * z / z_bar;
    return (plane_point){own, z_bar - own, own, 1 - own / z_bar};
}

static double start(const born_line *on) {
    (void)on;
    return first_t;
}

void use_global_recoil(mecs_model *model) {
    static const first_order_map map = {.point = point, .start = start};
    static const ordering global = {.name = "global",
                                    .events_at_once = 64,
                                    .evolutions = {[TIMELIKE] = &of_ends},
                                    .first_order = &map,
                                    .state_size = sizeof(state),
                                    .prepare = prepare,
                                    .release = release,
                                    .begin = begin,
                                    .evolve = evolve,
                                    .reconstruct = reconstruct,
                                    .write = write_cloud};
    model->ordering = &global;
}
