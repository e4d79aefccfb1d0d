/* The dipole cascade. Every end draws its next branching; in each subsystem the hardest happens,
 * and the ends whose dipoles it has changed draw again from there. */
#include "correction/rules.h"
#include "shower/born_class.h"
#include "shower/correct.h"
#include "shower/dipole.h"
#include "shower/steps.h"

static uint32_t merge_heaps(candidate *all, uint32_t a, uint32_t b) {
    uint32_t top = NONE, *place = &top;
    while (a != NONE && b != NONE) {
        const uint32_t harder = all[a].is.t > all[b].is.t ? a : b;
        b = a ^ b ^ harder;
        *place = harder;
        a = all[harder].below[1];
        all[harder].below[1] = all[harder].below[0];
        place = &all[harder].below[0];
    }
    *place = a != NONE ? a : b;
    return top;
}

mecs_status mecs_offer_candidate(mecs_shower *s, leg *end, choice *c) {
    TRY(ROOM(s, candidates, 1));
    subsystem *system = system_of(s, end);
    end->last = (uint32_t)s->candidates.count++;
    s->candidates.at[end->last] = (candidate){*c, end->index, {NONE, NONE}};
    system->candidates = merge_heaps(s->candidates.at, system->candidates, end->last);
    return MECS_OK;
}

/* Drops an end's candidate, and queues it to draw another below t. */
static mecs_status redraw(mecs_shower *s, uint32_t system, uint32_t index, int side, double t) {
    parton *p = &s->partons.at[index];
    if (p->end[side] != NONE)
        s->legs.at[p->end[side]].last = NONE;
    if (p->is.partner[side] == NONE)
        return MECS_OK;
    if (p->end[side] == NONE)
        p->end[side] = leg_of_member(s, system, &p->is)->index;
    const member *spectator = &s->partons.at[p->is.partner[side]].is;
    const vec4 total = sum(p->is.p, spectator->p);
    leg *l = &s->legs.at[p->end[side]];
    /* The Born lines last until the first emission that a matrix element describes. */
    const subsystem *of = &s->systems.at[system];
    const bool born = of->stage == BORN && of->process != NULL && of->hardest.hardness2 == 0 &&
                      p->is.particle >= 0;
    const int line = born ? (int)(index - of->partons) : -1;
    l->line = (int8_t)line;
    l->enhancement =
        born ? line_enhancement(s, of, line, of->born_class->enhancement[line]) : s->enhancement;
    l->id = p->is.id;
    l->mass2 = p->is.mass2;
    l->origin = (int16_t)(p->is.particle + 1);
    l->colour[0] = p->is.colour[0];
    l->colour[1] = p->is.colour[1];
    l->side = (uint8_t)side;
    l->parton = index;
    l->w2 = dot(total, total);
    l->spectator_mass2 = spectator->mass2;
    l->spectator_is_gluon = spectator->id == GLUON;
    l->spectator_is_octet = spectator->species->colour == OCTET;
    if (!(l->w2 > 1e-12 * square(total.e))) /* its mass is lost in the rounding */
        return MECS_OK;
    l->t = smaller(t, l->w2 / 4);
    return enter_timelike(s, &mecs_dipole_rule, l, p->is.species, s->model->cutoff2, l->w2);
}

static mecs_status start_cascade(mecs_shower *s, uint32_t index) {
    subsystem *system = &s->systems.at[index];
    TRY(ROOM(s, partons, system->count));
    TRY(make_room(s, 2 * (size_t)system->count));
    const uint32_t first = (uint32_t)s->partons.count;
    for (uint32_t i = 0; i < system->count; i++) {
        parton *p = &s->partons.at[s->partons.count++];
        *p = (parton){members_of(s, system)[i],
                      {NONE, NONE},
                      i + 1 < system->count ? first + i + 1 : NONE,
                      NONE};
        for (int side = 0; side < 2; side++)
            p->is.partner[side] += p->is.partner[side] != NONE ? first : 0;
    }
    system->partons = first;
    system->candidates = NONE;
    forget_attempt(s, system);
    for (uint32_t i = 0; i < system->count; i++)
        for (int side = 0; side < 2; side++)
            TRY(redraw(s, index, first + i, side,
                       system->stage == AFTER ? HUGE_VAL : system->limit2));
    return MECS_OK;
}

/* Sets the momenta of daughter 0, daughter 1 and the spectator. Of two alike, one keeps its
 * direction by Kleiss's rule; beside a quark, the gluon keeps it. */
static mecs_status radiate(mecs_shower *s, subsystem *system, const member *own,
                           const member *other, const choice *c, vec4 out[3], bool *fits) {
    const vec4 total = sum(own->p, other->p);
    const double w2 = dot(total, total), w = sqrt(w2), q2 = own->mass2 + c->extra * w2;
    const double share =
        mecs_dipole_share(c->channel, own->mass2, other->mass2, w2, c->z_bar, c->extra);
    *fits = dipole_fits(c->channel, own->mass2, other->mass2, w2, c->extra * w2, share);
    if (!*fits)
        return MECS_OK;
    const double momentum = sqrt(kallen(w2, q2, other->mass2)) / (2 * w),
                 plus = sqrt(square(momentum) + q2) + momentum;
    const double pt2 = true_pt2(c->channel, own->mass2, c->extra * w2, 1 - share, share),
                 pt = sqrt(pt2);
    out[0] = light_cone((1 - share) * plus,
                        (first_mass2(c->channel, own->mass2) + pt2) / ((1 - share) * plus), pt, 0);
    out[1] = light_cone(share * plus, (c->channel->mass2[1] + pt2) / (share * plus), -pt, 0);
    out[2] = (vec4){0, 0, -momentum, w - out[0].e - out[1].e};
    bool own_keeps = c->channel->keeps && own->id == GLUON;
    if (c->channel->keeps && (own->id == GLUON) == (other->id == GLUON)) {
        double u[4];
        TRY(mecs_draw_four(&s->is.random, &system->stream, u, s->error));
        own_keeps = u[0] * (dot3(out[0], out[0]) + square(momentum)) < dot3(out[0], out[0]);
    }
    const vec4 kept = own_keeps ? direction_of(out[0]) : (vec4){0, 0, 1, 0};
    const lorentz boost = boost_to(total, w),
                  turn = rotation_to(direction_of(seen_from(&boost, own->p)));
    double cosine = 0, sine = 0;
    fast_sincos(c->turn, &cosine, &sine);
    const vec4 x = apply(&boost, sum(times(cosine, turn.x), times(sine, turn.y))),
               z = apply(&boost, turn.z);
    for (int i = 0; i < 3; i++)
        out[i] = sum(sum(times(out[i].x * kept.z - out[i].z * kept.x, x),
                         times(out[i].x * kept.x + out[i].z * kept.z, z)),
                     times(out[i].e, boost.e));
    return MECS_OK;
}

/* A daughter inherits the partner with the tag, and a new tag joins the two. */
static void relink(parton *all, const member *parent, const uint32_t daughters[2]) {
    for (int d = 0; d < 2; d++) {
        member *m = &all[daughters[d]].is;
        for (int side = 0; side < 2; side++) {
            const bool inherited = m->colour[side] != 0 && m->colour[side] == parent->colour[side];
            m->partner[side] = inherited              ? parent->partner[side]
                               : m->colour[side] != 0 ? daughters[1 - d]
                                                      : NONE;
            if (inherited && m->partner[side] != NONE &&
                all[m->partner[side]].is.colour[1 - side] == m->colour[side])
                all[m->partner[side]].is.partner[1 - side] = daughters[d];
        }
        if (m->species->colour == SINGLET && m->species->count[TIMELIKE] > 0)
            m->partner[0] = d == 0 && m->id == parent->id ? parent->partner[0] : daughters[1 - d];
    }
}

/* Redraws the ends of the three partons that moved, and the ends that face them. */
static mecs_status redraw_around(mecs_shower *s, uint32_t system, const uint32_t moved[3],
                                 double t) {
    TRY(make_room(s, 12));
    for (int i = 0; i < 3; i++)
        for (int side = 0; side < 2; side++) {
            TRY(redraw(s, system, moved[i], side, t));
            const uint32_t other = s->partons.at[moved[i]].is.partner[side];
            if (other != NONE && other != moved[0] && other != moved[1] && other != moved[2] &&
                s->partons.at[other].is.partner[1 - side] == moved[i])
                TRY(redraw(s, system, other, 1 - side, t));
        }
    return MECS_OK;
}

static mecs_status branch(mecs_shower *s, leg *end, choice c) {
    subsystem *system = system_of(s, end);
    const uint32_t index = end->system;
    parton *all = s->partons.at, *own = &all[end->parton];
    const member parent = own->is;
    const uint32_t moved[3] = {end->parton, (uint32_t)s->partons.count, parent.partner[end->side]};
    const channel *via = c.channel;
    vec4 momenta[3];
    bool fits = false;
    TRY(radiate(s, system, &parent, &all[moved[2]].is, &c, momenta, &fits));
    if (!fits) /* its spectator has recoiled against another parton since */
        return redraw(s, index, end->parton, end->side, c.t);
    c.side = end->side;
    TRY(record_branching(s, end, &c));
    parton *emitted = &all[s->partons.count++];
    own->note = mecs_note_branching(s, end, &c, MECS_TIMELIKE, own->note);
    *emitted = (parton){{.mass2 = via->mass2[1],
                         .species = via->species[1],
                         .child = NONE,
                         .particle = -1,
                         .id = via->id[1]},
                        {NONE, NONE},
                        own->next,
                        own->note};
    own->next = moved[1];
    if (!via->keeps)
        own->is = (member){.mass2 = via->mass2[0],
                           .species = via->species[0],
                           .child = NONE,
                           .particle = -1,
                           .id = via->id[0]};
    split_colour(&s->slots[system->slot], &c, parent.colour, own->is.colour, emitted->is.colour);
    /* Of a quark pair, the one next to the spectator in colour counts as emitted. */
    const bool swapped =
        !via->keeps && via->mass2[0] == via->mass2[1] && own->is.colour[c.side] != 0;
    own->is.p = momenta[swapped];
    emitted->is.p = momenta[!swapped];
    all[moved[2]].is.p = momenta[2];
    relink(all, &parent, moved);
    return redraw_around(s, index, moved, c.t);
}

/* Takes the hardest candidate that is still valid, or NULL. */
static const candidate *next_candidate(mecs_shower *s, subsystem *system) {
    while (system->candidates != NONE) {
        const uint32_t top = system->candidates;
        const candidate *c = &s->candidates.at[top];
        system->candidates = merge_heaps(s->candidates.at, c->below[0], c->below[1]);
        if (s->legs.at[c->end].last == top)
            return c;
    }
    return NULL;
}

static mecs_status finish_cascade(mecs_shower *s, subsystem *system) {
    TRY(ROOM(s, members, system->products));
    system->first = (uint32_t)s->members.count;
    system->count = system->products;
    for (uint32_t i = system->partons; i != NONE; i = s->partons.at[i].next)
        s->members.at[s->members.count++] = s->partons.at[i].is;
    system->stage = AT_REST;
    return MECS_OK;
}

/* The first emission settles the competition with the hard correction, since it is the hardest. */
static mecs_status step(mecs_shower *s, subsystem *system) {
    TRY(make_room(s, 1));
    TRY(ROOM(s, partons, 1));
    const candidate *next = next_candidate(s, system);
    if (system->stage == BORN && system->hard.channel != NULL && system->hardest.hardness2 == 0) {
        if (hard_correction_wins(s->model->is.hard, system->hard.hardness2,
                                 next != NULL ? next->is.t : 0)) {
            system->stage = EMIT;
            return MECS_OK;
        }
        if (next != NULL && next->is.channel->role != NO_ROLE)
            system->hard = (choice){0};
    }
    return next != NULL ? branch(s, &s->legs.at[next->end], next->is) : finish_cascade(s, system);
}

mecs_status mecs_cascade(mecs_shower *s) {
    s->partons.count = s->candidates.count = 0;
    bool any = false;
    for (size_t i = 0; i < s->open.count; i++)
        if (is_evolving(&s->systems.at[s->open.at[i]])) {
            TRY(start_cascade(s, s->open.at[i]));
            any = true;
        }
    while (any) {
        TRY(mecs_evolve(s, &mecs_dipole_rule, TIMELIKE));
        any = false;
        for (size_t i = 0; i < s->open.count; i++)
            if (is_evolving(&s->systems.at[s->open.at[i]])) {
                TRY(step(s, &s->systems.at[s->open.at[i]]));
                any = true;
            }
    }
    return MECS_OK;
}
