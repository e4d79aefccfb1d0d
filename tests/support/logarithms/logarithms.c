/* The jets lie along z, and angles come from cross products, so that k_T / Q can be 1e-12. */
#include "logarithms.h"

#include "reference.h"
#include "shower/nll/nll.h"

#include <stdlib.h>
#include <string.h>

const char *const resummed_names[RESUMMED] = {"Cambridge", "Durham", "thrust", "Drell-Yan pT"};

enum {
    MOST = 2000 /* partons */
};
static const double q = LARGE_MASS, x_born = BORN_X, euler = 0.5772156649015329;
/* R' = -dR / d ln v, at which F is tested. Durham's value is known for 0.4 in ln y. */
static const double slopes[RESUMMED] = {0.8, 0.8, 0.6, 0.6};
/* Emissions count down to this many e-folds below v. */
static const double depth = 6.5;

mecs_event *born_along_z(bool in_production) {
    const mecs_particle all[] = {
        {{0, 0, 0, q}, q, 0, 9, 23, MECS_INCOMING, {0, 0}, {0, 0}},
        {{0, 0, q / 2, q / 2}, 0, 0, 9, 2, MECS_FINAL, {1, 1}, {501, 0}},
        {{0, 0, -q / 2, q / 2}, 0, 0, 9, -2, MECS_FINAL, {1, 1}, {0, 501}}};
    return in_production ? annihilation_event(2, -2, 23, q, q / x_born, x_born)
                         : event_of(all, 3, 0, 0, 0, 0);
}

setup bare_setup(mecs_ordering shower, const mecs_pdf *pdf, const mecs_event *born, double alpha_s,
                 double cutoff) {
    setup s = with_ordering(dy_setup(pdf), shower);
    fix_coupling(&s, alpha_s);
    s.fixed = born;
    s.model.cutoff = cutoff;
    return s;
}

static size_t final_partons(const mecs_event *showered, vector *p) {
    size_t count = 0, n = 0;
    const mecs_particle *all = mecs_event_particles(showered, &count);
    for (size_t i = 0; i < count && n < MOST; i++)
        if (all[i].status == MECS_FINAL && (all[i].colour[0] | all[i].colour[1]) != 0)
            p[n++] = vector_of(&all[i]);
    return n;
}

/* 2 (1 - cos). */
static double chord2(vector a, vector b) {
    const vector d = plus(plus((vector){0, 0, 0, 0}, 1 / length_of(a), a), -1 / length_of(b), b);
    return space_product(d, d);
}

/* What clustering finds: the largest k_T that it merged, and the largest such share of 1 - T. */
typedef struct clustered {
    double merged, deficit;
} clustered;

typedef struct pseudojet {
    vector p;
    size_t nearest;
    double distance;
} pseudojet;

static double distance_of(vector a, vector b, bool by_kt) {
    return chord2(a, b) * (by_kt ? pow(fmin(a.e, b.e), 2) : 1);
}

static void find_nearest(pseudojet *all, size_t count, size_t i, bool by_kt) {
    all[i].distance = HUGE_VAL;
    for (size_t j = 0; j < count; j++) {
        const double d = j != i ? distance_of(all[i].p, all[j].p, by_kt) : HUGE_VAL;
        all[i].nearest = d < all[i].distance ? j : all[i].nearest;
        all[i].distance = fmin(d, all[i].distance);
    }
}

/* Durham's order is by k_T, and Cambridge's by angle. */
static clustered cluster_partons(const vector *p, size_t count, bool by_kt) {
    static pseudojet all[MOST];
    clustered found = {0, 0};
    for (size_t i = 0; i < count; i++)
        all[i].p = p[i];
    for (size_t i = 0; i < count; i++)
        find_nearest(all, count, i, by_kt);
    while (count > 2) {
        size_t best = 0;
        for (size_t i = 1; i < count; i++)
            best = all[i].distance < all[best].distance ? i : best;
        const size_t other = all[best].nearest, kept = best < other ? best : other,
                     gone = best + other - kept;
        const vector a = all[kept].p, b = all[gone].p;
        const double kt = sqrt(distance_of(a, b, true)) / q;
        found.merged = fmax(found.merged, kt);
        found.deficit = fmax(found.deficit, a.e * b.e * chord2(a, b) / (q * q));
        all[kept].p = plus(a, 1, b);
        all[gone] = all[--count];
        for (size_t i = 0; i < count; i++)
            if (i == kept || all[i].nearest == kept || all[i].nearest == gone)
                find_nearest(all, count, i, by_kt);
            else if (all[i].nearest == count)
                all[i].nearest = gone;
    }
    return found;
}

/* The sum of E - |p.n| about the axis of the forward hemisphere. */
static double thrust_deficit(const vector *p, size_t count) {
    vector axis = {0, 0, 0, 0};
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        axis = plus(axis, p[i].z > 0 ? 1 : -1, p[i]);
    const vector back = plus((vector){0, 0, 0, 0}, -1, axis);
    for (size_t i = 0; i < count; i++)
        sum += length_of(p[i]) * fmin(chord2(p[i], axis), chord2(p[i], back)) / 2;
    return sum / q;
}

/* F is the mean of (v / v1)^-R', where v1 is the largest that one emission gives. Those above a
 * limit are vetoed, so as not to wait for the form factor. */
static struct {
    resummed of;
    double limit, count, sum, squares;
} trial;

static int veto_harder(void *user, size_t count, const mecs_branching *b, int32_t *veto) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        veto[i] = trial.of != THRUST_DEFICIT
                      ? b[i].pt > trial.limit * q
                      : b[i].line > 0 && b[i].pt * b[i].pt > trial.limit * (1 - b[i].z) * q * q;
    return 0;
}

/* In the NLL shower gluons radiate for the quarks, and the callback does not know their energy. */
static mecs_status weigh_below_limit(void *self, trials *t) {
    const mecs_status status = mecs_nll_forward.weigh(self, t);
    for (size_t k = 0; k < t->count; k++)
        t->weight[k] *=
            t->offshell[k] <
            trial.limit * q * *faced_lane(self, (const nll_leg *)t->leg[k], MECS_COLOUR_PARTNERS);
    return status;
}

static void limit_thrust(mecs_model *model) {
    static evolution limited;
    static ordering changed;
    limited = mecs_nll_forward;
    limited.weigh = weigh_below_limit;
    changed = *model->ordering;
    changed.evolutions[TIMELIKE] = &limited;
    model->ordering = &changed;
}

/* v1 is the hardness of the history where the observable is a k_T, since a recoil may have changed
 * the momenta. It must lie between e^-2 and e^-0.5 of the limit. */
static void weigh_event(void *user, const mecs_event *hard, const mecs_event *showered) {
    (void)user, (void)hard;
    static vector p[MOST];
    double first = hardest_pt(showered) / q;
    const double low = trial.limit * exp(-2), high = trial.limit * exp(-0.5);
    if (trial.of != THRUST_DEFICIT && !(first > low && first < high))
        return;
    const size_t count = final_partons(showered, p);
    const double whole = trial.of == THRUST_DEFICIT ? thrust_deficit(p, count)
                         : trial.of == BOSON_KICK
                             ? pt_of(vector_of(mecs_event_particles(showered, NULL) + 2)) / q
                             : cluster_partons(p, count, trial.of == DURHAM).merged;
    if (trial.of == THRUST_DEFICIT)
        first = whole > low / 2 ? cluster_partons(p, count, false).deficit : 0;
    if (!(first > low && first < high && whole > 0))
        return;
    const double weight = pow(whole / first, -slopes[trial.of]);
    trial.count++;
    trial.sum += weight;
    trial.squares += weight * weight;
}

static double nll_multiple_emission(resummed of) {
    const double slope = slopes[of], common = exp(-euler * slope), durham = 0.9552;
    return of == CAMBRIDGE        ? 1
           : of == DURHAM         ? durham
           : of == THRUST_DEFICIT ? common / tgamma(1 + slope)
                                  : common * tgamma(1 - slope / 2) / tgamma(1 + slope / 2);
}

/* R' = 4 C_F alpha_s L / pi for a k_T, and half of that for thrust. No quark is heavy here. */
estimate multiple_emission_ratio(mecs_ordering shower, resummed of, double log, double events) {
    const double alpha_s = slopes[of] * PI / ((of == THRUST_DEFICIT ? 2 : 4) * C_F * log),
                 middle = 1.25;
    mecs_pdf *pdf = of == BOSON_KICK ? static_proton() : NULL;
    mecs_event *born = born_along_z(pdf != NULL);
    setup s = bare_setup(shower, pdf, born, alpha_s, q * exp(-log - depth));
    memset(&trial, 0, sizeof trial);
    trial.of = of;
    trial.limit = exp(middle - log);
    s.shower.veto = veto_harder;
    s.model.hard = MECS_HARD_NONE;
    s.adapt = of == THRUST_DEFICIT && shower == MECS_NLL ? limit_thrust : NULL;
    for (int k = 0; k < 3; k++)
        s.model.quark_masses[k] = 0;
    simulate(&s, (uint64_t)events, weigh_event, NULL);
    mecs_event_destroy(born);
    mecs_pdf_destroy(pdf);
    const double mean = trial.sum / trial.count, expected = nll_multiple_emission(of);
    return (estimate){mean / expected,
                      sqrt((trial.squares / trial.count - mean * mean) / trial.count) / expected};
}

estimate extrapolated(const double logs[2], const estimate at[2]) {
    const double span = logs[1] - logs[0];
    return (estimate){(logs[1] * at[1].value - logs[0] * at[0].value) / span,
                      hypot(logs[1] * at[1].error, logs[0] * at[0].error) / span};
}
