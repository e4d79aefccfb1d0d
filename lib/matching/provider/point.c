#include "matching/provider/point.h"

#include "hard_event/inspect.h"

#include <stdlib.h>

typedef struct lister {
    listing *made;
    const hard_system *state;
    bool with_decays, has_decays;
} lister;

static bool add(lister *l, int32_t id, standing is, vec4 p, double mass2) {
    listing *made = l->made;
    const uint32_t i = made->shape.count++;
    if (i >= MOST_LEGS - 1)
        return false;
    made->shape.id[i] = id;
    made->shape.part[i] = (uint8_t)is;
    made->event.p[i] = p;
    made->event.mass2[i] = made->given_mass2[i] = mass2;
    made->parton[i] = -1;
    made->is_resonance[i] = false;
    return true;
}

static bool is_colourless(const hard_system *state) {
    for (const parton *p = state->partons; p < state->partons + state->count; p++)
        if (p->decay != 0 && !is_colourless(state + p->decay))
            return false;
    return !has_colour(state);
}

/* A cluster is no particle, so it must be colourless throughout its own partons. */
static bool add_outgoing(lister *l, const mecs_event *record, const hard_system *from,
                         standing is) {
    for (uint32_t i = from->incoming; i < from->count; i++) {
        const parton *p = &from->partons[i];
        const uint32_t place = l->made->shape.count;
        const bool opens =
            p->particle >= 0 && p->decay != 0 && l->with_decays && is_colourless(from + p->decay);
        l->has_decays |= opens;
        if (p->particle < 0 || opens) {
            if (has_colour(from + p->decay) || !add_outgoing(l, record, from + p->decay, is))
                return false;
            continue;
        }
        if (!add(l, p->id, is,
                 from == l->state ? p->p : seen_from(&l->state->frame, apply(&from->frame, p->p)),
                 p->mass2))
            return false;
        if (abs(p->id) == CHARM || abs(p->id) == BOTTOM)
            l->made->given_mass2[place] = mass2_of_particle(&record->particles.at[p->particle]);
        l->made->shape.colour[place] = (uint8_t)colour_of_tags(p->colour);
        l->made->parton[place] = (int8_t)(from == l->state ? (int)i : -1);
        l->made->is_resonance[place] = p->decay != 0;
    }
    return true;
}

static void add_beam(lister *l, const hard_event *event, int which) {
    const mecs_particle *beam = &event->record->particles.at[event->incoming[which]];
    add(l, beam->id, STAYS, seen_from(&l->state->frame, repaired(beam)), mass2_of_particle(beam));
}

/* Whether a system with no incoming partons is all that two beams made. */
static bool comes_from_beams(const radiating_system *system) {
    const hard_event *event = system->event->hard;
    const hard_system *outer = system->state - (system->index - event->first);
    while (outer != system->state && outer->count == 1 && !outer->is_spectator &&
           outer->partons->decay != 0)
        outer += outer->partons->decay;
    return outer == system->state && event->incoming[1] >= 0;
}

static bool add_incoming(lister *l, const radiating_system *system, bool with_beams) {
    const hard_event *event = system->event->hard;
    const hard_system *state = system->state;
    for (uint32_t i = 0; i < state->incoming; i++) {
        const parton *in = &state->partons[i];
        add(l, in->id, has_densities(system, i) ? IN_BEAM : STAYS, in->p, 0);
        l->made->parton[i] = (int8_t)i;
        l->made->shape.view[i] = system->view[i];
    }
    if (state->incoming == 1)
        add_beam(l, event, event->incoming[0] == state->partons->particle);
    if (state->incoming > 0)
        return with_beams;
    if (!with_beams) {
        add(l, state->source_id, STAYS, (vec4){0, 0, 0, state->mass}, square(state->mass));
        l->made->is_resonance[0] = state->is_decay;
        return state->source >= 0;
    }
    for (int k = 0; k < 2 && comes_from_beams(system); k++)
        add_beam(l, event, k);
    return l->made->shape.count == 2;
}

/* Gives a set at rest, of this mass, what must come in. In a scattering q stays, and so the set
 * moves along the beam. */
static void supply_set(const shape *of, const hard_system *state, double mass, point *at) {
    if (of->partons_in == 1) {
        const double plus = square(mass) / state->q_minus;
        const lorentz boost = boost_along_z(mass / state->q_minus);
        for (uint32_t i = of->incoming; i < of->count; i++)
            if (of->part[i] == IN_THE_SET)
                at->p[i] = members_of(of) > 1 ? apply(&boost, at->p[i])
                                              : light_cone(plus, state->q_minus, 0, 0);
        at->p[0] = light_cone(plus - state->q_plus, 0, 0, 0);
    } else if (of->incoming == 2) {
        const double size = root(kallen(square(mass), at->mass2[0], at->mass2[1])) / (2 * mass);
        const vec4 along = direction_of(at->p[0]);
        at->p[0] = on_shell(times(size, along), at->mass2[0]);
        at->p[1] = on_shell(times(-size, along), at->mass2[1]);
    } else {
        at->p[0] = (vec4){0, 0, 0, mass};
    }
}

/* A matched sample holds its hard parton. */
bool mecs_list_system(const radiating_system *system, int which, listing *made) {
    const mecs_event *record = system->event->hard->record;
    const hard_system *state = system->state;
    lister l = {made, state, (which & WITHOUT_DECAYS) == 0, false};
    if (state->may_be_scattered || state->limit2 > 0 ||
        (record->info.has_emission != 0 && state->takes_scale) || !has_colour(state))
        return false;
    made->shape = (shape){.partons_in = (uint8_t)state->incoming};
    if (!add_incoming(&l, system, (which & WITHOUT_BEAMS) == 0))
        return false;
    made->shape.incoming = made->shape.count;
    if (!add_outgoing(&l, record, state, IN_THE_SET))
        return false;
    const uint32_t first = made->shape.incoming;
    const bool is_struck = state->incoming == 1 && state->count == 2;
    supply_set(&made->shape, state, is_struck ? sqrt(made->event.mass2[first]) : state->mass,
               &made->event);
    return (state->incoming != 1 || add_outgoing(&l, record, state - 1, STAYS)) &&
           l.has_decays == l.with_decays;
}

/* The three-momenta stay as they are in the set's rest frame, unless a decay's mass is given. */
bool mecs_with_masses(const shape *of, const hard_system *state, const point *from,
                      const double mass2[MOST_LEGS], point *to) {
    const uint32_t first = of->incoming, count = members_of(of);
    parton members[MOST_LEGS];
    double mass = 0;
    *to = *from;
    memcpy(to->mass2, mass2, of->count * sizeof *mass2);
    for (uint32_t i = 0; i < count; i++)
        members[i].p = from->p[first + i];
    const double factor = count == 1 ? 0
                          : of->incoming == 2
                              ? 1
                              : mecs_rescaling(members, mass2 + first, count, sqrt(mass2[0]));
    for (uint32_t i = first; i < first + count; i++) {
        to->p[i] = on_shell(times(factor, from->p[i]), mass2[i]);
        mass += to->p[i].e;
    }
    supply_set(of, state, mass, to);
    return factor >= 0;
}

/* A lone parton of a scattering has no rest frame, and the Breit frame stands for that. */
emitter mecs_emitter(const shape *of, const point *at, uint32_t place) {
    const vec4 set = set_of(of, at);
    const bool is_struck = of->partons_in == 1 && members_of(of) == 1;
    const double mass = is_struck ? set.e - set.z : sqrt(dot(set, set));
    const vec4 rest = is_struck ? (vec4){0, 0, 0, mass} : set;
    emitter made = {start_of_map(map_of(of, place), at->p[place], at->mass2[place], rest, mass),
                    set, rest, place};
    if (is_struck)
        made.start.set[0] = at->mass2[of->incoming] / mass;
    return made;
}

map_move mecs_emit(const shape *of, const point *born, const emitter *from, const map_point *at,
                   double azimuth, point *real) {
    const map_axes axes =
        axes_of_map(&from->start, born->p[from->place], from->rest, from->start.set[1]);
    map_result made;
    double c = 0, sine = 0;
    fast_sincos(azimuth, &c, &sine);
    mecs_map_forward(&from->start, &axes, at, against_azimuth(&axes, c, sine), from->set, false,
                     &made);
    for (uint32_t i = 0; i < of->count; i++) {
        real->p[i] = of->part[i] == IN_THE_SET ? moved_by(&made.move, born->p[i]) : born->p[i];
        real->mass2[i] = born->mass2[i];
    }
    real->p[from->place] = made.daughters[0];
    real->p[of->count] = made.daughters[1];
    return made.move;
}
