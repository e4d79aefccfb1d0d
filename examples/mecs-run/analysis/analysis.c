#include "analysis/analysis.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BINS = 100
};

typedef struct definition {
    const char *name, *title, *x_label, *y_label;
    double low, high;
    size_t bins; /* 0 for a counter */
    collision kind;
    bool log_y;
    const char *per; /* the counter that it is divided by */
} definition;

static const double atlas_edges[] = {0,  2,  4,  6,  8,  10, 12, 14, 16,  18,  22,  26,  30, 34,
                                     38, 42, 46, 50, 54, 60, 70, 80, 100, 150, 200, 300, 800};

static const definition definitions[OBSERVABLES] = {
    [THRUST] = {"thrust", "Thrust", "T", "1/σ dσ/dT", 0.5, 1, 50, LEPTONS, true, NULL},
    [C_PARAMETER] = {"c_parameter", "C parameter", "C", "1/σ dσ/dC", 0, 1, 50, LEPTONS, true, NULL},
    [LN_Y23] = {"minus_ln_y23", "Durham y23", "−ln y23", "1/σ dσ/d ln y", 1, 11, 50, LEPTONS, true,
                NULL},
    [LN_Y34] = {"minus_ln_y34", "Durham y34", "−ln y34", "1/σ dσ/d ln y", 2, 12, 50, LEPTONS, true,
                NULL},
    [BREIT_PT] = {"breit_pt", "Largest parton pT in the Breit frame", "pT / GeV", "1/σ dσ/dpT", 0,
                  50, 50, LEPTON_HADRON, true, NULL},
    [ET_FLOW] = {"et_flow", "Energy flow in the hadronic rest frame", "η*", "1/N dET/dη* / GeV", -3,
                 7, 40, LEPTON_HADRON, false, "flow_events"},
    [H1_LOW_X] = {"et_flow_low_x", "Energy flow with H1's cuts, x < 0.001", "η*",
                  "1/N dET/dη* / GeV", -3, 7, 40, LEPTON_HADRON, false, "low_x_events"},
    [H1_HIGH_X] = {"et_flow_high_x", "Energy flow with H1's cuts, x > 0.001", "η*",
                   "1/N dET/dη* / GeV", -3, 7, 40, LEPTON_HADRON, false, "high_x_events"},
    [FLOW_EVENTS] = {.name = "flow_events", .kind = LEPTON_HADRON},
    [H1_LOW_X_EVENTS] = {.name = "low_x_events", .kind = LEPTON_HADRON},
    [H1_HIGH_X_EVENTS] = {.name = "high_x_events", .kind = LEPTON_HADRON},
    [BOSON_PT] = {"boson_pt", "Boson pT", "pT / GeV", "1/σ dσ/dpT", 0, 200, 100, HADRONS, true,
                  NULL},
    [ATLAS_Z_PT] = {"z_pt", "Z pT with ATLAS's cuts", "pT / GeV", "1/σ dσ/dpT", 0, 800,
                    sizeof atlas_edges / sizeof *atlas_edges - 1, HADRONS, true, NULL},
    [BOSON_RAPIDITY] = {"boson_rapidity", "Boson rapidity", "y", "1/σ dσ/dy", -5, 5, 50, HADRONS,
                        false, NULL},
    [LEPTON_COS_THETA] = {"lepton_cos_theta", "Lepton's polar angle (Collins–Soper)", "cos θ",
                          "1/σ dσ/d cos θ", -1, 1, 40, HADRONS, false, NULL},
    [LEPTON_PHI] = {"lepton_phi", "Lepton's azimuth (Collins–Soper)", "abs(φ) / degrees",
                    "1/σ dσ/dφ", 0, 180, 36, HADRONS, false, NULL},
    [BORN_PT] = {"born_pt", "pT of the Born system", "pT / GeV", "1/σ dσ/dpT", 1, 3162.27766, 35,
                 HADRONS, true, NULL},
    [JET_PT] = {"jet_pt", "Hardest jet of the production (anti-kT, R = 0.4)", "pT / GeV",
                "1/σ dσ/dpT", 1, 3162.27766, 35, HADRONS, true, NULL},
    [MULTIPLICITY] = {"multiplicity", "Final partons", "number", "probability", -0.5, 39.5, 40,
                      ANY_COLLISION, false, NULL},
    [HARDEST_PT] = {"hardest_pt", "Hardest emission on the Born lines", "pT / GeV", "1/σ dσ/dpT", 0,
                    100, 50, ANY_COLLISION, true, NULL},
    [EVENTS] = {.name = "events", .kind = ANY_COLLISION},
};

static bool has_log_bins(observable of) {
    return of == BORN_PT || of == JET_PT;
}

/* Two ranges follow the energy. */
static void set_edges(observable of, collision kind, double energy, definition *d, double *edges) {
    const double octaves = fmin(fmax(ceil(log2(energy / 100)), -6), 16);
    if (of == HARDEST_PT && kind == LEPTONS)
        d->high = 50 * exp2(octaves);
    if (of == MULTIPLICITY && kind == LEPTONS && octaves > 2)
        d->high = d->low + (double)(d->bins = MOST_BINS) * ceil(octaves / 4);
    for (size_t i = 0; i <= d->bins && d->bins > 0; i++) {
        const double even = has_log_bins(of)
                                ? d->low * pow(d->high / d->low, (double)i / (double)d->bins)
                                : d->low + (d->high - d->low) * (double)i / (double)d->bins;
        edges[i] = of == ATLAS_Z_PT ? atlas_edges[i] : round(1e6 * even) / 1e6;
    }
}

/* A weight's name becomes one word with no brackets. An empty or repeated one gets its place as a
 * suffix, as in the event files. */
static void print_path(buffer *path, const book *b, const char *name, const char *weight,
                       size_t place) {
    print(path, "/MECS/%s", name);
    if (weight == NULL)
        return;
    print(path, "[");
    for (const char *c = weight; *c != '\0'; c++)
        append(path, (unsigned char)*c <= ' ' || strchr("[]\x7f", *c) != NULL ? "_" : c, 1);
    print(path, "]");
    while (ends_with(path->at, "[]") || find_histogram(b, path->at) != NULL) {
        path->count--;
        print(path, "_%zu]", place);
    }
}

void start_analysis(analysis *a, collision kind, double energy, const char *const *names,
                    size_t count) {
    *a = (analysis){.weight_count = count};
    for (observable of = 0; of < OBSERVABLES; of++) {
        definition d = definitions[of];
        const bool wanted = d.kind == kind || d.kind == ANY_COLLISION;
        double edges[MOST_BINS + 1];
        set_edges(of, kind, energy, &d, edges);
        a->first[of] = wanted ? a->book.count : SIZE_MAX;
        for (size_t w = 0; w < count && wanted; w++) {
            buffer path = {0};
            print_path(&path, &a->book, d.name, w > 0 ? names[w] : NULL, w);
            histogram *h = add_histogram(&a->book, path.at, d.bins > 0 ? edges : NULL, d.bins);
            print(&h->notes, "Path: %s\n", path.at);
            free(path.at);
            if (d.bins > 0)
                print(&h->notes, "Title: %s\nXLabel: %s\nYLabel: %s\nLogY: %d\n", d.title,
                      d.x_label, d.y_label, d.log_y);
            if (of == ATLAS_Z_PT || has_log_bins(of))
                print(&h->notes, "LogX: 1\n");
            if (d.per != NULL)
                print(&h->notes, "Per: /MECS/%s\n", d.per);
        }
    }
}

void fill_analysis(analysis *a, const buffer *entries, const double *weights) {
    for (size_t i = 0; i < entries->count; i += sizeof(entry)) {
        entry e;
        memcpy(&e, entries->at + i, sizeof e);
        if (a->first[e.of] != SIZE_MAX)
            fill_bins(&a->book.at[a->first[e.of]], a->weight_count, e.x, e.amount, weights);
        weights += e.of == EVENTS ? a->weight_count : 0;
    }
}

double norm_of(const book *b, const histogram *h) {
    char per[256];
    buffer path = {0};
    print(&path, "%s%s", note_of(h, "Per", per, sizeof per), h->path + strcspn(h->path, "["));
    const histogram *counter = per[0] != '\0' ? find_histogram(b, path.at) : NULL;
    free(path.at);
    return total_of(counter != NULL ? counter : h).sum[SUM_W];
}
