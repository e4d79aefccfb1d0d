#include "run/beams.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_HADRON = 100,
    NEUTRON = 2112,
    PROTON = 2212,
    FIRST_NUCLEUS = 1000000000
};

static int32_t nucleus_of(int32_t id) {
    return llabs(id) >= FIRST_NUCLEUS && id != INT32_MIN ? abs(id) : 0;
}

static bool holds_nucleons(int32_t id) {
    return llabs(id) == PROTON || llabs(id) == NEUTRON || nucleus_of(id) != 0;
}

/* The code 0 is an unnamed hadron, unless that beam has no energy, as beside a decay. */
static bool is_hadron(const mecs_run *run, int beam) {
    const int32_t id = run->beam_id[beam];
    return llabs(id) >= FIRST_HADRON || (id == 0 && run->beam_energy[beam] > 0);
}

/* With no name, a hadron takes the set of its file if that is installed. */
static bool find_set(beams *b, int beam, const char *name, const mecs_run *run) {
    char number[16];
    if (name != NULL)
        return find_densities(&b->sets[beam], name) || lack_densities(name);
    (void)snprintf(number, sizeof number, "%d", run->pdf_set[beam]);
    if (is_hadron(run, beam) && run->pdf_set[beam] > 0 && !find_densities(&b->sets[beam], number))
        b->missing[beam] = run->pdf_set[beam];
    return true;
}

static bool share_grid(const beams *b) {
    const buffer *first = &b->sets[0].grid, *second = &b->sets[1].grid;
    return first->count == second->count &&
           (first->count == 0 || strcmp(first->at, second->at) == 0);
}

bool load_beams(beams *b, const char *const names[2], mecs_run *run) {
    *b = (beams){.id = {run->beam_id[0], run->beam_id[1]}};
    if (!find_set(b, 0, names[0], run) || !find_set(b, 1, names[names[1] != NULL], run))
        return false;
    for (int k = 0; k < 2; k++) {
        const density_set *set = &b->sets[k];
        if (!is_hadron(run, k) && (set->particle == 0 || llabs(set->particle) != llabs(b->id[k])))
            continue;
        /* A set that does not name its particle is a proton's, if it serves any nucleon. */
        const bool of_proton =
            holds_nucleons(b->id[k]) || (share_grid(b) && holds_nucleons(b->id[1 - k]));
        b->pdf[k] = k == 1 && b->pdf[0] != NULL && share_grid(b) &&
                            nucleus_of(b->id[0]) == nucleus_of(b->id[1])
                        ? b->pdf[0]
                        : load_density_set(set, of_proton ? PROTON : 0, nucleus_of(b->id[k]));
        if (b->pdf[k] == NULL)
            return false;
        if (set->number > 0) {
            run->pdf_group[k] = 0;
            run->pdf_set[k] = set->number;
        }
    }
    return true;
}

void free_beams(beams *b) {
    if (b->pdf[1] != b->pdf[0])
        mecs_pdf_destroy(b->pdf[1]);
    mecs_pdf_destroy(b->pdf[0]);
    for (int k = 0; k < 2; k++)
        free_density_set(&b->sets[k]);
}

bool has_demonstration_proton(const beams *b, int beam) {
    return b->pdf[beam] != NULL && b->sets[beam].grid.count == 0;
}

/* Without its folder and its packing, so that shards from other machines agree. */
static void print_set(buffer *out, const beams *b, int beam) {
    if (has_demonstration_proton(b, beam)) {
        print(out, "the built-in proton, a demonstration only: give --pdf for physics");
        return;
    }
    const char *name = last_part(b->sets[beam].grid.at);
    print(out, "%.*s", (int)(strlen(name) - (ends_with(name, ".gz") ? strlen(".gz") : 0)), name);
}

void print_densities(buffer *out, const beams *b) {
    const bool differ = b->pdf[0] != NULL && b->pdf[1] != NULL && !share_grid(b);
    buffer text = {0};
    if (b->pdf[0] == NULL && b->pdf[1] == NULL)
        return;
    print_set(&text, b, b->pdf[0] == NULL);
    if (differ) {
        print(&text, "; for the second beam, ");
        print_set(&text, b, 1);
    }
    print_row(out, "parton densities", text.at);
    free(text.at);
}

void print_beam_notes(buffer *out, const beams *b, const uint64_t partons[2]) {
    for (int k = 0; k < 2; k++) {
        const int32_t particle = b->sets[k].particle;
        if (partons[k] == 0)
            continue;
        if (b->pdf[k] == NULL)
            print(out,
                  "note\tBeam %d, with the code %d, has no parton densities, so its partons get no "
                  "backward evolution.\n",
                  k + 1, b->id[k]);
        else if (nucleus_of(b->id[k]) != 0 && nucleus_of(particle) == 0)
            print(out,
                  "note\tBeam %d is a nucleus. It has the mean densities of free protons and "
                  "neutrons, unless its grid names it.\n",
                  k + 1);
        if (b->missing[k] != 0 && (k == 0 || b->missing[0] != b->missing[1]))
            print(out, "note\tThe file names the LHAPDF set %d, which is not installed.\n",
                  b->missing[k]);
    }
}
