/* Turns kernels into channels: spells out wildcards and antiparticles, reads each kernel backward
 * for incoming partons, and routes the colour. */
#include "shower/model/kinematics.h"

#include <stdlib.h>

static colour_kind conjugate(colour_kind colour) {
    return (colour_kind)((colour & 1) << 1 | colour >> 1);
}

static int slots(colour_kind colour, int which) {
    return (int)colour >> which & 1;
}

/* A new tag joins the daughters if they have more slots than the parent; it takes daughter 0's
 * place on the side that radiates. Returns false if colour cannot flow with one new tag. */
static bool route_colour(colour_kind parent, const colour_kind daughters[2], channel *c) {
    int extra[2];
    for (int k = 0; k < 2; k++)
        extra[k] = slots(daughters[0], k) + slots(daughters[1], k) - slots(parent, k);
    if (extra[0] != extra[1] || extra[0] < 0 || extra[0] > 1)
        return false;
    for (int side = 0; side < 2; side++) {
        const bool as_asked = slots(daughters[0], side) && slots(daughters[1], 1 - side);
        const int joined = as_asked ? side : 1 - side;
        if (extra[0] == 1 && !(slots(daughters[0], joined) && slots(daughters[1], 1 - joined)))
            return false;
        for (int d = 0; d < 2; d++)
            for (int k = 0; k < 2; k++) {
                const bool fresh = extra[0] == 1 && k == (joined ^ d);
                c->flow[side].is_new[d][k] = -(slots(daughters[d], k) & fresh);
                c->flow[side].from_parent[d][k] = -(slots(daughters[d], k) & !fresh);
            }
    }
    return true;
}

/* Sets the daughters of the kernel's n-th branching of this parent; false if it has no more. */
static bool spell_out(const mecs_kernel *kernel, const species *parent, int32_t n, int32_t ids[2]) {
    const bool triplet = parent->colour == TRIPLET || parent->colour == ANTITRIPLET;
    const bool named = parent->id != 0 && abs(kernel->parent) == abs(parent->id);
    if (!(kernel->parent == MECS_ANY_TRIPLET ? triplet
          : kernel->parent == MECS_ANY_OCTET ? parent->colour == OCTET && parent->id != GLUON
                                             : named))
        return false;
    const int32_t *given = kernel->daughters;
    if (given[0] == MECS_EACH_QUARK) {
        ids[0] = n + 1;
        ids[1] = -ids[0];
        return n < TOP;
    }
    const bool keeps = given[0] == kernel->parent || given[1] == kernel->parent;
    for (int d = 0; d < 2; d++)
        ids[d] = given[d] == kernel->parent              ? parent->id
                 : keeps || kernel->parent == parent->id ? given[d]
                                                         : antiparticle(given[d]);
    return n == 0;
}

static double mass2_of(const mecs_model *model, const mecs_kernel *kernel, int32_t id) {
    if (!is_quark(id))
        return id == GLUON || id == PHOTON ? 0 : square(kernel->mass);
    return abs(id) >= CHARM ? square(model->is.quark_masses[abs(id) - CHARM]) : 0;
}

/* Whether a host's kernel takes the place of this built-in branching of a parent. */
static bool is_replaced(const mecs_model *model, size_t kernel, const species *parent,
                        const int32_t ids[2]) {
    int32_t own[2];
    for (size_t k = model->built_in_kernels;
         k < model->kernel_count && kernel < model->built_in_kernels; k++)
        for (int32_t n = 0;
             model->kernels[k].replaces != 0 && spell_out(&model->kernels[k], parent, n, own); n++)
            if (are_same_pair(own, ids))
                return true;
    return false;
}

static role role_of(const mecs_model *model, const species *of, direction way, const channel *c) {
    for (size_t i = model->channels.count - of->count[way]; i < model->channels.count; i++) {
        const channel *other = &model->channels.at[i];
        if (other->role != NO_ROLE && other->id[0] == c->id[0] && other->id[1] == c->id[1])
            return NO_ROLE; /* the matrix element must enter only once */
    }
    if (c->partners == MECS_CHARGE_PARTNERS)
        return c->keeps && c->id[1] == PHOTON && of->colour == SINGLET ? EMITS_PHOTON : NO_ROLE;
    if (model->kernels[c->kernel].coupling != NULL)
        return NO_ROLE;
    if (c->keeps)
        return c->id[1] == GLUON && of->colour != SINGLET ? EMITS_GLUON : NO_ROLE;
    const bool has_gluon = of->id == GLUON || (way == SPACELIKE && c->id[0] == GLUON);
    return has_gluon && is_quark(c->id[1]) ? CONVERTS : NO_ROLE;
}

/* Completes a channel whose codes, kernel, `swapped` and `twins` are set. */
static mecs_status add_channel(mecs_model *model, species *of, direction way, channel c,
                               mecs_error *error) {
    const mecs_kernel *kernel = &model->kernels[c.kernel];
    c.kernel_list = (uint8_t)(2 * c.kernel + c.swapped);
    c.keeps = c.id[0] == of->id;
    c.factor = kernel->factor * (c.twins ? 2 : 1);
    c.partners = (uint8_t)kernel->partners;
    /* Parton densities are tabulated only down to the shower's cutoff. */
    c.cutoff2 = kernel->cutoff > 0 ? square(kernel->cutoff) : model->cutoff2;
    c.cutoff2 = way == SPACELIKE ? larger(c.cutoff2, model->cutoff2) : c.cutoff2;
    colour_kind colours[2];
    for (int d = 0; d < 2; d++) {
        const bool same = c.id[d] == of->id;
        c.species[d] = same ? of : find_species(model, c.id[d], colour_of_code(c.id[d]));
        c.mass2[d] = way == SPACELIKE && d == 0 ? 0 : mass2_of(model, kernel, c.id[d]);
        colours[d] = c.species[d]->colour;
    }
    colours[0] = way == SPACELIKE ? conjugate(colours[0]) : colours[0];
    if (!route_colour(way == SPACELIKE ? conjugate(of->colour) : of->colour, colours, &c)) {
        /* A code that is not a parton's is listed with every colour, and some may not fit. */
        REQUIRE(of->index >= PARTONS, error, "the kernel of %d, %d and %d does not conserve colour",
                of->id, c.id[0], c.id[1]);
        return MECS_OK;
    }
    c.role = (uint8_t)role_of(model, of, way, &c);
    c.is_heavy_pair = way == TIMELIKE && c.role == CONVERTS && c.mass2[1] > 0;
    c.least_pt2 = c.is_heavy_pair ? larger(c.cutoff2 - c.mass2[1], 0) : c.cutoff2;
    TRY(RESERVE(&model->allocator, model->channels, model->channels.count + 1, error));
    c.index = (uint32_t)model->channels.count;
    model->channels.at[model->channels.count++] = c;
    of->count[way]++;
    model->has_massive_kernel |= emitted_mass2(&c) > 0;
    if (way == TIMELIKE) {
        of->cutoff2 = of->count[way] == 1 ? c.cutoff2 : smaller(c.cutoff2, of->cutoff2);
        of->has_partners[c.partners] = true;
    }
    return MECS_OK;
}

static mecs_status list_timelike(mecs_model *model, species *of, uint8_t kernel,
                                 mecs_error *error) {
    int32_t ids[2];
    for (int32_t n = 0; spell_out(&model->kernels[kernel], of, n, ids); n++) {
        const bool swapped = ids[1] == of->id && ids[0] != of->id;
        const channel c = {.id = {ids[swapped], ids[!swapped]},
                           .kernel = kernel,
                           .swapped = swapped,
                           .twins = ids[0] == ids[1]};
        if (!is_replaced(model, kernel, of, ids))
            TRY(add_channel(model, of, TIMELIKE, c, error));
    }
    return MECS_OK;
}

static mecs_status list_spacelike(mecs_model *model, species *of, uint8_t kernel,
                                  mecs_error *error) {
    if (model->kernels[kernel].mass > 0 || model->kernels[kernel].partners != MECS_COLOUR_PARTNERS)
        return MECS_OK;
    for (size_t i = 0; i < PARTONS && is_parton(of->id); i++) {
        const species *parent = &model->species.at[i];
        int32_t ids[2];
        for (int32_t n = 0;
             is_parton(parent->id) && spell_out(&model->kernels[kernel], parent, n, ids); n++) {
            const bool swapped = ids[0] != of->id;
            const channel c = {.id = {parent->id, ids[!swapped]},
                               .kernel = kernel,
                               .swapped = swapped,
                               .twins = ids[0] == ids[1]};
            if (ids[swapped] == of->id && !is_replaced(model, kernel, parent, ids))
                TRY(add_channel(model, of, SPACELIKE, c, error));
        }
    }
    return MECS_OK;
}

static bool same_rates(const species *a, const species *b) {
    bool same = a->count[TIMELIKE] == b->count[TIMELIKE] &&
                (a->colour == OCTET) == (b->colour == OCTET) &&
                (a->colour == SINGLET) == (b->colour == SINGLET);
    for (uint32_t i = 0; same && i < a->count[TIMELIKE]; i++) {
        const channel *c = &a->channels[TIMELIKE][i], *d = &b->channels[TIMELIKE][i];
        same = c->kernel == d->kernel && c->keeps && d->keeps && c->mass2[1] == d->mass2[1];
    }
    return same;
}

static void add_species(mecs_model *model, int32_t id, colour_kind colour) {
    const uint32_t index = (uint32_t)model->species.count++;
    model->species.at[index] =
        (species){.index = index, .cutoff2 = model->cutoff2, .id = id, .colour = colour};
}

static mecs_status name_species(mecs_model *model, mecs_error *error) {
    TRY(RESERVE(&model->allocator, model->species, NAMED + 8 * model->kernel_count, error));
    for (int32_t id = -TOP; id <= TOP; id++)
        add_species(model, id == 0 ? GLUON : id, colour_of_code(id == 0 ? GLUON : id));
    for (colour_kind colour = SINGLET; colour <= OCTET; colour++)
        add_species(model, 0, colour);
    for (size_t k = 0; k < model->kernel_count; k++) {
        const int32_t id = model->kernels[k].parent;
        if (id == MECS_ANY_TRIPLET || id == MECS_ANY_OCTET ||
            find_species(model, id, SINGLET)->id != 0)
            continue;
        for (colour_kind colour = SINGLET; colour <= OCTET; colour++) {
            add_species(model, id, colour);
            add_species(model, -id, colour);
        }
    }
    return MECS_OK;
}

mecs_status mecs_list_species(mecs_model *model, mecs_error *error) {
    TRY(name_species(model, error));
    TRY(RESERVE(&model->allocator, model->channels, 128U, error));
    species *all = model->species.at;
    for (size_t i = 0; i < model->species.count; i++) {
        for (size_t k = 0; k < model->kernel_count; k++)
            TRY(list_timelike(model, &all[i], (uint8_t)k, error));
        for (size_t k = 0; k < model->kernel_count; k++)
            TRY(list_spacelike(model, &all[i], (uint8_t)k, error));
    }
    channel *next = model->channels.at;
    for (size_t i = 0; i < model->species.count; i++) {
        for (direction way = TIMELIKE; way <= SPACELIKE; way++) {
            all[i].channels[way] = next;
            next += all[i].count[way];
        }
        while (all[i].like < i && !same_rates(&all[all[i].like], &all[i]))
            all[i].like++;
    }
    return MECS_OK;
}
