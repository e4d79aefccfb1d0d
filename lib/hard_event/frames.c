#include "hard_event/frames.h"

#include "hard_event/balance.h"
#include "hard_event/beams.h"
#include "hard_event/clusters.h"

#include <stdlib.h>

/* A cluster's own system comes later, so this runs backward. */
VECTORISED static bool gather_systems(hard_batch *batch, const hard_event *event) {
    const mecs_particle *all = event->record->particles.at;
    hard_system *first = batch->systems.at + event->first;
    vec4 produced = {0, 0, 0, 0};
    bool has_frames = true;
    for (hard_system *system = first + event->count; system-- > first;) {
        parton *partons = partons_of(batch, system);
        vec4 total = {0, 0, 0, 0};
        for (parton *p = partons + system->incoming; p < partons + system->count; p++) {
            if (p->particle >= 0) {
                p->p = vec4_of(all[p->particle].p);
                p->mass2 = mass2_of_outgoing(&all[p->particle]);
            } else {
                p->p = system[p->decay].listed;
                p->mass2 = dot(p->p, p->p);
                has_frames &= has_rest_frame(p->p);
            }
            total = sum(total, p->p);
        }
        system->listed = total;
        if (!system->is_decay)
            produced = sum(produced, total);
    }
    return has_frames && is_balanced(total_coming_in(event, produced), produced);
}

bool mecs_gather_momenta(hard_batch *batch, const hard_event *event) {
    return gather_systems(batch, event);
}

/* The m^2 that a parton is to have. A file's rounding leaves a massless quark far below a tenth of
 * its mass, and a running mass is far above. */
INLINE double physical_mass2(const parton *p, const double *quark_masses) {
    const double least_share = 0.1;
    const int32_t flavour = abs(p->id);
    return (flavour == CHARM || flavour == BOTTOM) &&
                   p->mass2 < square(least_share * quark_masses[flavour - CHARM])
               ? square(quark_masses[flavour - CHARM])
               : p->mass2;
}

/* Gives each massless c and b its mass, if all then fit into `room`. */
INLINE void give_masses(parton *out, uint32_t count, const double *quark_masses, double room) {
    bool any = false;
    for (uint32_t i = 0; i < count; i++)
        any |= physical_mass2(&out[i], quark_masses) != out[i].mass2;
    for (uint32_t i = 0; i < count && any; i++)
        room -= sqrt(physical_mass2(&out[i], quark_masses));
    for (uint32_t i = 0; i < count && any && room > 0; i++)
        out[i].mass2 = physical_mass2(&out[i], quark_masses);
}

/* `light_cone_part` is twice the parton's energy in the system's frame. */
static mecs_status bring_in(const hard_event *event, const hard_system *system, parton *in,
                            double light_cone_part, mecs_error *error) {
    const double energy = light_cone_part / 2;
    in->p = (vec4){0, 0, in == system->partons ? energy : -energy, energy};
    return mecs_take_from_beam(event, in->particle != event->incoming[0], system, in, error);
}

static mecs_status frame_annihilation(const hard_event *event, hard_system *system, parton *in,
                                      mecs_error *error) {
    const mecs_particle *all = event->record->particles.at;
    const vec4 given[2] = {vec4_of(all[in[0].particle].p), vec4_of(all[in[1].particle].p)};
    TRY(mecs_annihilation_frame(given, system, error));
    TRY(bring_in(event, system, &in[0], system->mass, error));
    return bring_in(event, system, &in[1], system->mass, error);
}

/* q is what the other incoming particle has beyond the spectators. */
static mecs_status frame_scattering(const hard_event *event, hard_system *system, parton *in,
                                    mecs_error *error) {
    const mecs_particle *all = event->record->particles.at,
                        *other = &all[event->incoming[in->particle == event->incoming[0]]];
    const hard_system *spectators = system - 1;
    vec4 q = repaired(other);
    double plus = 0;
    for (uint32_t i = 0; i < spectators->count; i++)
        q = difference(q, spectators->partons[i].p);
    TRY(mecs_breit_frame(vec4_of(all[in->particle].p), q, vec4_of(other->p), system->count - 1,
                         system, &plus, error));
    return bring_in(event, system, in, plus, error);
}

INLINE mecs_status frame_final_state(const hard_event *event, hard_system *system,
                                     mecs_error *error) {
    const mecs_particle *all = event->record->particles.at;
    const int32_t *incoming = event->incoming;
    vec4 total = incoming[0] < 0 ? system->listed : repaired(&all[incoming[0]]);
    if (incoming[1] >= 0)
        total = sum(total, repaired(&all[incoming[1]]));
    TRY(check_mass(dot(total, total), error));
    system->mass = sqrt(dot(total, total));
    system->frame = boost_to(total, system->mass);
    return MECS_OK;
}

/* A decay's frame is reached from the outer one by a pure boost. */
INLINE mecs_status frame_decay(const mecs_particle *all, hard_system *outer, const parton *holder,
                               mecs_error *error) {
    hard_system *system = outer + holder->decay;
    TRY(check_mass(holder->mass2, error));
    if (system->source >= 0)
        TRY(check_balance(vec4_of(all[system->source].p), system->listed, system->source, error));
    system->mass = sqrt(holder->mass2);
    const lorentz boost = boost_to(holder->p, system->mass);
    compose(&system->frame, &outer->frame, &boost);
    return MECS_OK;
}

INLINE bool keeps_its_momenta(const hard_system *system) {
    return system->is_spectator || system->is_remnant;
}

INLINE mecs_status enter_frame(const hard_event *event, hard_system *system, parton *partons,
                               const double *quark_masses, mecs_error *error) {
    parton *out = partons + system->incoming;
    const uint32_t outgoing = system->count - system->incoming;
    if (keeps_its_momenta(system)) {
        system->frame = identity();
        for (uint32_t i = 0; i < outgoing; i++)
            out[i].p = on_shell(out[i].p, out[i].mass2);
        return MECS_OK;
    }
    if (!system->is_decay)
        TRY(system->incoming == 2   ? frame_annihilation(event, system, partons, error)
            : system->incoming == 1 ? frame_scattering(event, system, partons, error)
                                    : frame_final_state(event, system, error));
    for (uint32_t i = 0; i < outgoing; i++)
        out[i].p = seen_from(&system->frame, out[i].p);
    const bool is_struck = system->incoming == 1 && outgoing == 1; /* its beam makes room */
    if (quark_masses != NULL)
        give_masses(out, outgoing, quark_masses, is_struck ? HUGE_VAL : system->mass);
    return is_struck ? MECS_OK : mecs_repair_partons(out, outgoing, system->mass, error);
}

/* Gives the partons the scales that the event has for them. One that has none takes the largest of
 * its system's, and of the clusters within that. */
static void take_own_scales(hard_batch *batch, const hard_event *event) {
    hard_system *first = batch->systems.at + event->first;
    for (hard_system *system = first + event->count; system-- > first;) {
        parton *partons = partons_of(batch, system);
        for (parton *p = partons; p < partons + system->count && !keeps_its_momenta(system); p++) {
            p->limit2 = p->particle >= 0 ? square(event->record->scales.at[p->particle]) : 0;
            system->limit2 =
                larger(p->particle >= 0 ? p->limit2 : system[p->decay].limit2, system->limit2);
        }
    }
}

VECTORISED static mecs_status frame_systems(hard_batch *batch, const hard_event *event,
                                            const double *quark_masses, mecs_error *error) {
    hard_system *first = batch->systems.at + event->first;
    for (hard_system *system = first; system < first + event->count; system++) {
        parton *partons = partons_of(batch, system);
        TRY(enter_frame(event, system, partons, quark_masses, error));
        for (const parton *p = partons + system->incoming; p < partons + system->count; p++)
            if (p->decay != 0)
                TRY(frame_decay(event->record->particles.at, system, p, error));
    }
    return MECS_OK;
}

mecs_status mecs_enter_frames(hard_batch *batch, const hard_event *event,
                              const double *quark_masses, mecs_error *error) {
    if (event->record->scales.count > 0)
        take_own_scales(batch, event);
    return frame_systems(batch, event, quark_masses, error);
}
