#include "matching/provider/reactions.h"

#include <stdlib.h>

static bool is_in_beam(const mecs_model *model, const shape *of, uint32_t i, int32_t id) {
    return of->part[i] != IN_BEAM ||
           model->pdf.threshold[pdf_column(id, of->view[i])] < model->pdf.rows;
}

/* A top is no emission. Nor can a parton come from one that its beam lacks. */
bool mecs_is_provided(const mecs_model *model, const shape *of, uint32_t i, const channel *c) {
    return (c->role == EMITS_GLUON || c->role == CONVERTS) && is_parton(c->id[1]) &&
           (c->keeps || is_in_beam(model, of, i, c->id[0]));
}

shape mecs_real_shape(const shape *born, uint32_t i, const channel *c, bool swapped) {
    shape real = *born;
    const uint32_t j = real.count++;
    if (!c->keeps) {
        real.id[i] = c->id[swapped];
        real.colour[i] = born->part[i] == IN_BEAM ? 0 : (uint8_t)colour_of_code(real.id[i]);
    }
    real.id[j] = c->id[!swapped];
    real.colour[j] = (uint8_t)colour_of_code(real.id[j]);
    real.part[j] = IN_THE_SET;
    return real;
}

mecs_status mecs_each_channel(const mecs_model *model, const shape *born, channel_fn visit,
                              void *user) {
    for (uint32_t i = 0; i < born->count; i++) {
        const species *of = species_in(model, born, i);
        const direction way = direction_in(born, i);
        for (uint32_t c = 0; c < of->count[way] && radiates(born, i); c++)
            if (mecs_is_provided(model, born, i, &of->channels[way][c]))
                TRY(visit(user, born, i, &of->channels[way][c]));
    }
    return MECS_OK;
}

reaction_name mecs_name_reaction(const shape *of) {
    reaction_name name = {""};
    for (uint32_t i = 0; i < of->count; i++) {
        mecs_error longer;
        mecs_describe(&longer, MECS_OK, "%s%s%d", name.text,
                      i == 0              ? ""
                      : i == of->incoming ? " -> "
                                          : " ",
                      of->id[i]);
        memcpy(name.text, longer.message, strlen(longer.message) + 1);
    }
    return name;
}

static void swap(uint8_t *a, uint8_t *b) {
    const uint8_t kept = *a;
    *a = *b;
    *b = kept;
}

/* Steps to the next order of the codes, as in a dictionary. After the last it returns false, and
 * they are in the first again. */
static bool next_order(const int32_t *id, uint8_t *place, int count) {
    int pivot = count - 2, next = count - 1;
    while (pivot >= 0 && id[place[pivot]] >= id[place[pivot + 1]])
        pivot--;
    while (pivot >= 0 && id[place[next]] <= id[place[pivot]])
        next--;
    if (pivot >= 0)
        swap(&place[pivot], &place[next]);
    for (int low = pivot + 1, high = count - 1; low < high; low++, high--)
        swap(&place[low], &place[high]);
    return pivot >= 0;
}

static mecs_status ask(const mecs_provider *provider, reaction *r, mecs_error *error) {
    const shape *of = &r->shape;
    double mass[MOST_LEGS];
    int32_t offered = 0;
    for (uint32_t k = 0; k < of->count; k++) {
        r->id[k] = of->id[r->place[k]];
        mass[k] = -1;
    }
    TRY(callback_status(provider->offers(provider->user,
                                         &(mecs_reaction){of->incoming, of->count, r->id}, &offered,
                                         mass),
                        "offers", error));
    for (uint32_t k = 0; k < of->count && offered != 0; k++) {
        if (!isfinite(mass[k]) || (mass[k] > 0 && r->place[k] < of->partons_in))
            return FAIL(error, MECS_ERROR_CALLBACK,
                        "the matrix element of %s gives %d the mass %g: it must be finite, and 0 "
                        "for a parton that comes in",
                        mecs_name_reaction(of).text, r->id[k], mass[k]);
        r->mass[r->place[k]] = mass[k];
        r->provider = provider;
    }
    return MECS_OK;
}

/* Every order of what comes in, and of what goes out. */
static mecs_status ask_in_any_order(const mecs_provider *provider, reaction *r, mecs_error *error) {
    const shape *of = &r->shape;
    for (uint8_t k = 0; k < of->count; k++) {
        r->place[k] = k;
        for (uint8_t *at = &r->place[k];
             at > r->place + (k < of->incoming ? 0 : of->incoming) && of->id[at[-1]] > of->id[*at];
             at--)
            swap(at - 1, at);
    }
    do
        TRY(ask(provider, r, error));
    while (r->provider == NULL &&
           (next_order(of->id, r->place, of->incoming) ||
            next_order(of->id, r->place + of->incoming, of->count - of->incoming)));
    return MECS_OK;
}

static mecs_status fill_reaction(const context *run, reaction *r) {
    const shape *of = &r->shape;
    const size_t hosts = run->model->is.provider_count;
    r->symmetry = 1;
    for (uint32_t i = of->incoming; i < of->count; i++) {
        uint32_t alike = 0;
        for (uint32_t k = of->incoming; k <= i; k++)
            alike += of->id[k] == of->id[i];
        r->symmetry *= alike;
    }
    for (size_t k = of->is_built_in ? hosts : 0; k < hosts + of->is_built_in && !r->provider; k++)
        TRY(ask_in_any_order(&run->model->providers[k], r, run->error));
    return MECS_OK;
}

static uint64_t key_of(const shape *of) {
    uint64_t words[sizeof *of / sizeof(uint64_t)], key = 0;
    _Static_assert(sizeof words == sizeof *of, "a shape is a whole number of words");
    memcpy(words, of, sizeof words);
    for (size_t k = 0; k < sizeof words / sizeof *words; k++)
        key = (key ^ key >> 29 ^ words[k]) * 0xd1342543de82ef95U; /* an odd number that mixes */
    return key;
}

mecs_status mecs_find_reaction(reactions *all, const shape *of, reaction **found) {
    const context *run = all->run;
    uint64_t key = key_of(of);
    while ((*found = cache_find(&all->known, key)) != NULL) {
        if (memcmp(&(*found)->shape, of, sizeof *of) == 0)
            return MECS_OK;
        key++;
    }
    TRY(ALLOCATE(&run->allocator, *found, 1, run->error));
    (*found)->shape = *of;
    const mecs_status status = fill_reaction(run, *found);
    if (status == MECS_OK)
        return mecs_cache_keep(&all->known, &run->allocator, key, *found, run->error);
    mecs_release(&run->allocator, *found);
    return status;
}

typedef struct born_check {
    reactions *all;
    const reaction *born;
} born_check;

static mecs_status check_real(void *user, const shape *of, uint32_t i, const channel *c) {
    const born_check *check = user;
    const reaction *born = check->born;
    const shape wanted = mecs_real_shape(of, i, c, false);
    reaction *real = NULL;
    TRY(mecs_find_reaction(check->all, &wanted, &real));
    bool agree = real->provider != NULL && real->provider->alpha_s == born->provider->alpha_s;
    for (uint32_t k = 0; k < of->count; k++)
        agree &= (k == i && !c->keeps) || real->mass[k] == born->mass[k];
    if (agree)
        return MECS_OK;
    return FAIL(check->all->run->error, MECS_ERROR_CALLBACK,
                real->provider == NULL
                    ? "the matrix elements lack %s, which is needed to correct %s"
                    : "the matrix elements of %s and of %s differ in alpha_s or in a mass",
                mecs_name_reaction(&wanted).text, mecs_name_reaction(of).text);
}

mecs_status mecs_find_born(reactions *all, const radiating_system *system, listing *listed,
                           const reaction **born) {
    const mecs_model *model = all->run->model;
    reaction *found = NULL;
    *born = NULL;
    for (int k = model->is.provider_count > 0 ? 0 : LISTINGS; k < 2 * LISTINGS; k++) {
        if (!mecs_list_system(system, k % LISTINGS, listed))
            continue;
        listed->shape.is_built_in = k >= LISTINGS;
        TRY(mecs_find_reaction(all, &listed->shape, &found));
        if (found->provider == NULL)
            continue;
        if (!found->has_reals)
            TRY(mecs_each_channel(model, &found->shape, check_real, &(born_check){all, found}));
        found->has_reals = true;
        *born = found;
        break;
    }
    return MECS_OK;
}

/* The shape in which i and j of a real one are a single particle, if flavour allows that. */
static bool join(const shape *real, uint32_t i, uint32_t j, shape *born) {
    const int32_t a = real->id[i], b = real->id[j];
    const bool comes_in = real->part[i] == IN_BEAM;
    *born = *real;
    if (b != GLUON) {
        if (a != (comes_in ? b : -b) && !(comes_in && a == GLUON))
            return false;
        born->id[i] = a == GLUON ? -b : GLUON;
        born->colour[i] = comes_in ? 0 : OCTET;
    }
    born->count--;
    for (uint32_t k = j; k < real->count; k++) {
        const bool is_last = k == born->count;
        born->id[k] = is_last ? 0 : born->id[k + 1];
        born->part[k] = is_last ? 0 : born->part[k + 1];
        born->colour[k] = is_last ? 0 : born->colour[k + 1];
    }
    return radiates(born, i - (i > j));
}

/* Adds the clustering of i and j, if the shower has that branching and a provider its Born. */
static mecs_status add_clustering(reactions *all, reaction *real, uint32_t i, uint32_t j,
                                  uint32_t *count) {
    const mecs_model *model = all->run->model;
    const shape *of = &real->shape;
    const uint32_t place = i - (i > j);
    shape joined;
    if (!join(of, i, j, &joined))
        return MECS_OK;
    reaction *born = NULL;
    for (uint8_t k = 0; k < 2 && (born == NULL || born->provider == NULL); k++) {
        joined.is_built_in = k;
        TRY(mecs_find_reaction(all, &joined, &born));
    }
    const species *parent = species_in(model, &joined, place);
    const direction way = direction_in(&joined, place);
    for (const channel *c = parent->channels[way]; c < parent->channels[way] + parent->count[way];
         c++)
        if (born->provider != NULL && mecs_is_provided(model, &joined, place, c) &&
            (c->id[1] == of->id[j] || (is_pair(c, way) && c->id[0] == of->id[j])))
            real->clusterings[(*count)++] =
                (clustering){born, c, (uint8_t)i, (uint8_t)j,
                             is_in_beam(model, &joined, place, joined.id[place])};
    return MECS_OK;
}

mecs_status mecs_find_real(reactions *all, const reaction *born, uint32_t i, const channel *c,
                           bool swapped, const reaction **real) {
    const shape of = mecs_real_shape(&born->shape, i, c, swapped);
    reaction *found = NULL;
    TRY(mecs_find_reaction(all, &of, &found));
    uint32_t count = 0;
    for (uint32_t j = of.incoming; j < of.count && found->clustering_count == 0; j++)
        for (uint32_t k = 0; k < of.count && of.part[j] == IN_THE_SET && is_parton(of.id[j]); k++)
            if (k != j && of.part[k] != STAYS)
                TRY(add_clustering(all, found, k, j, &count));
    found->clustering_count += count;
    *real = found;
    return MECS_OK;
}
