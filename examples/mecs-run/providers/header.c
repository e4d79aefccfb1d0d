#include "providers/header.h"

#include "providers/card.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *line_after(const char *line) {
    line += strcspn(line, "\r\n");
    return line + strspn(line, "\r\n \t");
}

/* A line of the run card is "20.0 = ptj ! a comment". */
static double setting(const char *header, const char *name, double otherwise) {
    for (const char *line = header; *line != '\0'; line = line_after(line)) {
        const char *rest = NULL;
        const double value = fortran_number(line, &rest);
        if (rest == line || *(rest += strspn(rest, " \t")) != '=')
            continue;
        rest += 1 + strspn(rest + 1, " \t");
        if (starts_with(rest, name) && strcspn(rest, " \t\r\n!#") == strlen(name))
            return value;
    }
    return otherwise;
}

jet_cuts jet_cuts_of(const char *header) {
    return (jet_cuts){setting(header, "ptj", 0),  setting(header, "ptjmax", 0),
                      setting(header, "etaj", 0), setting(header, "drjj", 0),
                      setting(header, "mmjj", 0), setting(header, "maxjetflavor", 4)};
}

bool print_jet_cuts(buffer *out, const jet_cuts *cuts) {
    static const char *const names[] = {"ptj", "ptjmax", "etaj", "drjj", "mmjj"};
    const double values[] = {cuts->least_pt, cuts->most_pt, cuts->most_eta, cuts->least_distance,
                             cuts->least_mass};
    bool any = false;
    for (size_t k = 0; k < sizeof values / sizeof *values; k++)
        if (values[k] > 0) {
            print(out, "%s%s %.12g", any ? ", " : "the sample's cuts\t", names[k], values[k]);
            any = true;
        }
    print(out, "%s", any ? "\n" : "");
    return any;
}

static bool is_jet(const jet_cuts *cuts, int32_t id) {
    return id == 21 || fabs((double)id) <= cuts->heaviest;
}

static double eta_of(const double *p) {
    return asinh(p[2] / hypot(p[0], p[1]));
}

static bool pair_passes(const jet_cuts *cuts, const double *a, const double *b) {
    const double phi = atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
    double mass2 = pow(a[3] + b[3], 2);
    for (int k = 0; k < 3; k++)
        mass2 -= pow(a[k] + b[k], 2);
    return hypot(eta_of(a) - eta_of(b), phi) >= cuts->least_distance &&
           sqrt(fmax(mass2, 0)) >= cuts->least_mass;
}

int passes_jet_cuts(void *user, const mecs_reaction *r, size_t count, const double *p,
                    double *values) {
    const jet_cuts *cuts = user;
    for (size_t n = 0; n < count; n++, p += 4 * r->count) {
        bool passes = true;
        for (size_t i = r->incoming; i < r->count; i++) {
            const double *jet = p + 4 * i;
            if (!is_jet(cuts, r->id[i]))
                continue;
            const double pt = hypot(jet[0], jet[1]);
            passes &= pt >= cuts->least_pt && (cuts->most_pt <= 0 || pt <= cuts->most_pt) &&
                      (cuts->most_eta <= 0 || fabs(eta_of(jet)) <= cuts->most_eta);
            for (size_t k = r->incoming; k < i; k++)
                passes &= !is_jet(cuts, r->id[k]) || pair_passes(cuts, jet, p + 4 * k);
        }
        values[n] = passes;
    }
    return 0;
}

void print_command(buffer *out, const char *header, const char *start) {
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 \t+-~_=<>$/^,()@";
    const char *found = "";
    for (const char *line = header; *line != '\0'; line = line_after(line))
        found = starts_with(line, start) ? line + strlen(start) : found;
    size_t length = strcspn(found, "#\r\n");
    while (length > 0 && strchr(" \t", found[length - 1]) != NULL)
        length--;
    append(out, found, strspn(found, allowed) >= length ? length : 0);
}
