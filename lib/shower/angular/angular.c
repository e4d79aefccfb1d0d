/* The angular-ordered shower, in the variables of Gieseke, Stephens and Webber. Every leg evolves
 * on its own: first the incoming ones backward, then the outgoing ones forward. */
#include "shower/angular/angular.h"

#include "shower/jets/light_cone.h"
#include "shower/ordering.h"

static mecs_status prepare(void *self, const context *run, veto_loop *loop) {
    angular *a = self;
    /* Without beams, no leg needs more than a jet's own state. */
    mecs_prepare_jets(&a->jets, run, loop,
                      run->model->is.pdf != NULL ? sizeof(angular_leg) : sizeof(jet_leg));
    if (run->model->is.pdf != NULL)
        TRY(ALLOCATE(&run->allocator, a->backward, NO_DENSITIES, run->error));
    return ALLOCATE(&run->allocator, a->forward, 2 * run->model->species.count, run->error);
}

static void release(void *self) {
    angular *a = self;
    const mecs_allocator *allocator = &a->jets.run->allocator;
    mecs_release_jets(&a->jets);
    mecs_release(allocator, a->forward);
    mecs_release(allocator, a->backward);
    mecs_release(allocator, (void *)a->racing.at);
    mecs_release(allocator, a->boson_ratios.at);
}

static void forget_hats(angular *a) {
    memset(a->forward, 0, 2 * a->jets.run->model->species.count * sizeof *a->forward);
    if (a->backward != NULL)
        memset(a->backward, 0, NO_DENSITIES * sizeof *a->backward);
    a->age = a->jets.run->hats->now;
}

static mecs_status begin(void *self, size_t systems) {
    angular *a = self;
    if (a->age != a->jets.run->hats->now)
        forget_hats(a);
    a->racing.count = 0;
    TRY(ROOM(a->jets.run, a->racing, systems));
    TRY(ROOM(a->jets.run, a->boson_ratios, systems));
    return mecs_begin_jets(&a->jets, systems);
}

/* The hardest emission of a decay leaves the other line the share r of its momentum. That line then
 * starts at r^2 times its q~. One r keeps the angle of its cone, which would otherwise widen into
 * that of the hard jet. The other is for the phase space that is left: without it, four jets come
 * up to 15% too often at second order. This is the factor on t. */
static double room_beside(const radiating_system *system, const branching *hardest) {
    const born_line on = line_of_decay(system->born, hardest->line);
    return square(square(parent_momentum(&on, hardest->y[on.line]) / parent_momentum(&on, 0)));
}

static bool has_two_outgoing_lines(const radiating_system *system) {
    return system->born != NULL && system->state->incoming == 0 && born_lines(system->state) == 2;
}

/* A parton starts at its wider cone. The Born lines of a process with beams start at exactly Q^2,
 * as their map to first order assumes. `hardest` is the system's hardest emission, if that is
 * known. */
static mecs_status start_parton(angular *a, const radiating_system *system, uint32_t i,
                                const branching *hardest) {
    const hard_system *state = system->state;
    const parton *p = &state->partons[i];
    const species *of = species_of(a->jets.run->model, p->id, p->colour);
    jet_leg *l = root_leg(&a->jets, system, i);
    if (i < state->incoming ? !has_densities(system, i) : of->count[TIMELIKE] == 0)
        return MECS_OK;
    double cones[2];
    for (int side = 0; side < 2; side++)
        cones[side] = l->is.line < 0 || state->incoming == 0 ? cone_of(state, i, p->partner[side])
                      : p->colour[side] != 0                 ? system->born->q2
                                                             : 0;
    l->is.t = wider_side(l, p, cones);
    if (l->to_source != 0)
        l->source_cone = source_cone(plus_part(p), p->mass2);
    const uint32_t charge_partner = i >= state->incoming && of->has_partners[MECS_CHARGE_PARTNERS]
                                        ? mecs_charge_partner(state, i)
                                        : NONE;
    if (charge_partner != NONE)
        l->is.t = wider_kind(l, of, l->is.t, cone_of(state, i, charge_partner));
    if (hardest != NULL && has_two_outgoing_lines(system) && (int)i != hardest->line)
        l->is.t *= room_beside(system, hardest);
    if (state->count > 2 && l->is.line < 0) /* otherwise its partner is opposite to it */
        TRY(mecs_lean_jet(&a->jets, system, i, charge_partner));
    return i < state->incoming ? mecs_start_backward(a, (angular_leg *)l, p, system->view[i], of)
                               : queue_forward(a, l, of);
}

/* Both lines of a decay evolve at once, so the other one may turn out to have branched above its
 * true start. It then starts again from there, with nothing harder. */
static mecs_status make_way(angular *a, radiating_system *system) {
    const branching *b = &system->hardest;
    if (!has_two_outgoing_lines(system) || !(b->y[0] > 0) || has_lost(a, system))
        return MECS_OK;
    const uint32_t other = (uint32_t)(1 - b->line);
    if (!(((const jet_leg *)root_leg(&a->jets, system, other))->first_t >
          room_beside(system, b) * cone_of(system->state, other, (uint32_t)b->line)))
        return MECS_OK;
    TRY(mecs_restart_jet(&a->jets, system, other));
    leg *l = root_leg(&a->jets, system, other);
    l->limit2 = b->hardness2;
    l->after_hard = true;
    return start_parton(a, system, other, b);
}

/* Gaussian: k_T^2 = -<k_T^2> ln u. */
static mecs_status draw_intrinsic_kt(jets *j, radiating_system *system) {
    const double spread = j->run->model->is.intrinsic_kt;
    const bool wanted = spread > 0 && is_evolving(system);
    double u[4] = {0};
    if (wanted)
        TRY(mecs_draw_four(&j->run->random, &system->stream, u, j->run->error));
    for (size_t i = 0; i < system->state->incoming; i++) {
        jet_leg *l = root_leg(j, system, (uint32_t)i);
        double *kt = jets_of(j, system)[i].kt;
        const double size =
            wanted && has_densities(system, (uint32_t)i) ? spread * sqrt(-fast_log(u[2 * i])) : 0;
        fast_sincos(u[2 * i + 1], &l->kx, &l->ky);
        kt[0] = l->kx *= size;
        kt[1] = l->ky *= size;
    }
    return MECS_OK;
}

/* The parton that leaves a beam is massless, so with plus = 1 it has minus = k_T^2. */
static mecs_status reach_beams(angular *a, radiating_system *system) {
    if (is_evolving(system) && !has_lost(a, system))
        TRY(mecs_convert_heavy_quarks(a, system));
    for (uint32_t i = 0; i < system->state->incoming; i++) {
        jet_leg *l = root_leg(&a->jets, system, i);
        l->minus = square(l->kx) + square(l->ky);
    }
    return MECS_OK;
}

static mecs_status start_system(angular *a, radiating_system *system) {
    TRY(start_jets(&a->jets, system));
    for (uint32_t i = 0; i < system->state->count && is_evolving(system); i++)
        TRY(start_parton(a, system, i, system->stage == AROUND ? &system->placed : NULL));
    return system->state->incoming > 0 ? draw_intrinsic_kt(&a->jets, system) : MECS_OK;
}

/* The races come first. */
static mecs_status start_systems(angular *a, const system_list *open) {
    a->racing.count = 0;
    for (size_t k = 0; k < open->count; k++)
        if (is_racing(open->at[k]))
            a->racing.at[a->racing.count++] = open->at[k];
    a->is_in_race = a->racing.count > 0;
    for (size_t k = 0; k < a->racing.count; k++)
        TRY(start_system(a, a->racing.at[k]));
    if (a->is_in_race)
        TRY(mecs_run_races(a));
    for (size_t k = 0; k < open->count; k++)
        if (!is_racing(open->at[k]))
            TRY(start_system(a, open->at[k]));
    return MECS_OK;
}

static mecs_status evolve(void *self, const system_list *open) {
    angular *a = self;
    jets *j = &a->jets;
    TRY(start_systems(a, open));
    if (j->run->model->is.pdf != NULL) {
        TRY(mecs_evolve_jets(j, open, SPACELIKE, &mecs_backward_evolution, a));
        TRY(mecs_evolve_ghosts(a, open));
        for (size_t k = 0; k < open->count; k++)
            TRY(reach_beams(a, open->at[k]));
    }
    TRY(mecs_evolve_jets(j, open, TIMELIKE, &mecs_forward_evolution, a));
    for (size_t k = 0; k < open->count; k++) {
        radiating_system *system = open->at[k];
        if (system->stage != BORN || system->hardest.hardness2 == 0)
            continue;
        system->is_outdated = jet_system_of(j, system)->hardest_vertex == NONE; /* a ghost's */
        TRY(make_way(a, system));
    }
    return mecs_evolve(j->loop, &j->legs, TIMELIKE, &mecs_forward_evolution, a);
}

static bool recoil(void *self, radiating_system *system) {
    return system->state->incoming == 0 ? mecs_recoil_decay(self, system)
                                        : mecs_recoil_with_beams(self, system);
}

/* The boson had no rapidity in the old frame. */
static void adopt(void *self, radiating_system *system, hard_system *after, parton *partons) {
    angular *a = self;
    const jet *in = jets_of(&a->jets, system);
    if (system->state->incoming == 2)
        a->boson_ratios.at[system->index] = square(sqrt(in[1].plus / in[0].plus));
    mecs_adopt_jets(&a->jets, system, after, partons);
}

/* A line starts at kappa = q~^2 / Q^2 = (E + |p|) / Q, which for equal masses is (1 + v) / 2. */
static double first_kappa(const born_line *on) {
    const double plus = (1 - mass_gap(on) + parent_momentum(on, 0)) / 2;
    return on->alone ? source_start(plus, on->rho) : plus;
}

static bool in_dead_zone(const born_line *on, double t, double z, double z_bar) {
    return kappa_of(on, t, z, z_bar) > first_kappa(on);
}

static const first_order_map first_order = {.point = mecs_light_cone_point,
                                            .start = first_kappa,
                                            .hardness = &mecs_light_cone_hardness,
                                            .in_dead_zone = in_dead_zone,
                                            .trial = mecs_light_cone_trial};

const ordering mecs_angular_ordering = {
    .name = "angular-ordered",
    .alpha_s = 0.1073,
    .initial_alpha_s = 0.125,
    .cutoff = 0.35,
    .events_at_once = 256,
    .evolutions = {[TIMELIKE] = &mecs_forward_evolution, [SPACELIKE] = &mecs_backward_evolution},
    .first_order = &first_order,
    .state_size = sizeof(angular),
    .prepare = prepare,
    .release = release,
    .begin = begin,
    .evolve = evolve,
    .reconstruct = mecs_reconstruct_jets,
    .recoil = recoil,
    .adopt = adopt,
    .write = mecs_write_jets};
