/* The rate is fitted by Chebyshev series on panels, which are halved until the fit holds. Each
 * series is integrated exactly, so -ln Delta is a polynomial on each panel. */
#include "base/maths.h"
#include "base/memory.h"
#include "base/traps.h"
#include "form_factor/rate.h"

#include <mecs/form_factor.h>

#include <float.h>

enum {
    TERMS = 16,
    MOST_PANELS = 20000,
    DEEPEST = 400,
    MOST_STEPS = 200 /* of the root finder, which takes about ten */
};
static const double edge_inset = 1e-12; /* f may be singular on the edge itself */
/* The outer nodes leave this share of a panel unseen. An edge value this far above the rest is an
 * integrable singularity, and counts for no more. */
static const double edge_share = 0.01, singular = 1e3;
static const double rough = 1e-6; /* the whole integral only sets the scale of the tolerance */
/* The shares of the tolerance for the integral over z, and for one panel. */
static const double z_share = 0.1, panel_share = 0.05;

typedef struct panel {
    double low, high;
    double above;             /* the integral over all higher panels */
    double series[TERMS + 1]; /* the integral from x in [-1, 1] up to this panel's top */
} panel;

struct mecs_form_table {
    mecs_allocator allocator;
    ARRAY(panel) panels; /* from t_max downward */
    double t_min, t_max, total;
    bool logarithmic;
};

/* Clenshaw's recurrence. */
static double integral_at(const panel *p, double x) {
    double next = 0, after = 0;
    for (int k = TERMS; k > 0; k--) {
        const double term = 2 * x * next - after + p->series[k];
        after = next;
        next = term;
    }
    return p->above + x * next - after + p->series[0];
}

/* Fits a panel, and estimates the error of its integral. */
static mecs_status fit(rate *r, panel *p, double *uncertainty) {
    const double half = (p->high - p->low) / 2;
    double s[TERMS + 2], f[TERMS + 2], noise[TERMS + 2] = {0}, c[TERMS + 2] = {0};
    for (int j = 0; j < TERMS; j++)
        s[j] = p->low + half * (1 + cos(PI * (j + 0.5) / TERMS));
    /* Two more points at the edges show a step that lies beyond the outer nodes. */
    s[TERMS] = p->high - edge_inset * half;
    s[TERMS + 1] = p->low + edge_inset * half;
    TRY(mecs_rate_values(r, TERMS + 2, s, f, noise));
    double top = 0, bottom = 0, largest = 0;
    for (int k = 0; k < TERMS; k++) {
        if (f[k] < -noise[k])
            return FAIL(r->error, MECS_ERROR_EXCEEDED, "the density is negative at t = %g",
                        r->logarithmic ? exp(s[k]) : s[k]);
        for (int j = 0; j < TERMS; j++)
            c[k] += 2. / TERMS * f[j] * cos(PI * k * (j + 0.5) / TERMS);
        top += k == 0 ? c[k] / 2 : c[k];
        bottom += k == 0 ? c[k] / 2 : k % 2 != 0 ? -c[k] : c[k];
        largest = larger(largest, f[k]);
    }
    p->series[0] = 0;
    for (int k = 1; k <= TERMS; k++) {
        p->series[k] = -half * (c[k - 1] - c[k + 1]) / (2 * k);
        p->series[0] -= p->series[k];
    }
    const double missed = fabs(f[TERMS] - top) + fabs(f[TERMS + 1] - bottom);
    *uncertainty =
        half * (2 * (fabs(c[TERMS - 1]) + fabs(c[TERMS - 2])) +
                edge_share * (largest > 0 ? smaller(missed, singular * largest) : missed));
    return MECS_OK;
}

static mecs_status cover(mecs_form_table *table, rate *r, double low, double high, double allowed,
                         int depth) {
    panel p = {.low = low, .high = high, .above = table->total};
    double uncertainty = 0;
    TRY(fit(r, &p, &uncertainty));
    if (uncertainty <= allowed) {
        TRY(RESERVE(&table->allocator, table->panels, table->panels.count + 1, r->error));
        table->panels.at[table->panels.count++] = p;
        table->total = larger(table->total, integral_at(&p, -1));
        return MECS_OK;
    }
    const double middle = low + (high - low) / 2;
    if (depth == DEEPEST || table->panels.count >= MOST_PANELS || middle <= low || middle >= high)
        return FAIL(r->error, MECS_ERROR_ACCURACY,
                    "the form factor varies too fast near t = %g for a table of this tolerance",
                    r->logarithmic ? exp(middle) : middle);
    TRY(cover(table, r, middle, high, allowed, depth + 1));
    return cover(table, r, low, middle, allowed, depth + 1);
}

UNTRAPPED static mecs_status tabulate(const mecs_density *density, double tolerance,
                                      mecs_form_table **table, mecs_error *error) {
    REQUIRE(density != NULL, error, "the density is NULL");
    REQUIRE(tolerance >= 1e-12 && tolerance <= 0.1, error,
            "the tolerance %g must lie between 1e-12 and 0.1", tolerance);
    const double t_min = density->is.t_min, t_max = density->is.t_max;
    mecs_integral whole;
    TRY(mecs_form_factor(density, t_min, t_max, larger(tolerance, rough), &whole, error));
    rate r = mecs_rate_between(density, t_min, t_max, tolerance * z_share, error);
    mecs_form_table *made = NULL;
    TRY(ALLOCATE(&density->allocator, made, 1, error));
    *made = (mecs_form_table){.allocator = density->allocator,
                              .t_min = t_min,
                              .t_max = t_max,
                              .logarithmic = r.logarithmic};
    const mecs_status status =
        cover(made, &r, r.logarithmic ? log(t_min) : t_min, r.logarithmic ? log(t_max) : t_max,
              tolerance * panel_share * larger(1, whole.emissions), 0);
    if (status == MECS_OK)
        *table = made;
    else
        mecs_form_table_destroy(made);
    return status;
}

mecs_status mecs_form_table_create(const mecs_density *density, double tolerance,
                                   mecs_form_table **table, mecs_error *error) {
    REQUIRE(table != NULL, error, "there is no place for the new table");
    *table = NULL;
    RETURN_UNTRAPPED(tabulate(density, tolerance, table, error));
}

void mecs_form_table_destroy(mecs_form_table *table) {
    if (table == NULL)
        return;
    mecs_release(&table->allocator, table->panels.at);
    mecs_release(&table->allocator, table);
}

/* The last panel that starts above s and after less than `integral`. */
static const panel *find(const mecs_form_table *table, double s, double integral) {
    size_t first = 0, end = table->panels.count;
    while (end - first > 1) {
        const size_t middle = (first + end) / 2;
        const panel *p = &table->panels.at[middle];
        if (p->high > s && p->above < integral)
            first = middle;
        else
            end = middle;
    }
    return &table->panels.at[first];
}

mecs_status mecs_form_table_value(const mecs_form_table *table, size_t count, const double *t,
                                  double *delta, mecs_error *error) {
    REQUIRE(table != NULL && (count == 0 || (t != NULL && delta != NULL)), error,
            "mecs_form_table_value was given a NULL");
    for (size_t i = 0; i < count; i++) {
        REQUIRE(isfinite(t[i]) && t[i] >= table->t_min && t[i] <= table->t_max, error,
                "t = %g must lie between t_min = %g and t_max = %g", t[i], table->t_min,
                table->t_max);
        const double s = table->logarithmic ? log(t[i]) : t[i];
        const panel *p = find(table, s, HUGE_VAL);
        delta[i] = exp(-larger(integral_at(p, 2 * (s - p->low) / (p->high - p->low) - 1), 0));
    }
    return MECS_OK;
}

/* False position with the Illinois rule, which keeps the root bracketed. */
static double solve(const panel *p, double integral) {
    double a = -1, b = 1, fa = integral_at(p, a) - integral, fb = integral_at(p, b) - integral;
    if (fb >= 0 || fa <= 0)
        return fb >= 0 ? b : a;
    for (int step = 0; step < MOST_STEPS && fb != 0 && fabs(b - a) > 4 * DBL_EPSILON; step++) {
        const double x = b - fb * (b - a) / (fb - fa), fx = integral_at(p, x) - integral;
        if ((fx > 0) != (fb > 0)) {
            a = b;
            fa = fb;
        } else {
            fa /= 2;
        }
        b = x;
        fb = fx;
    }
    return b;
}

mecs_status mecs_form_table_inverse(const mecs_form_table *table, size_t count, const double *delta,
                                    double *t, mecs_error *error) {
    REQUIRE(table != NULL && (count == 0 || (t != NULL && delta != NULL)), error,
            "mecs_form_table_inverse was given a NULL");
    for (size_t i = 0; i < count; i++) {
        REQUIRE(isfinite(delta[i]) && delta[i] >= 0 && delta[i] <= 1, error,
                "delta = %g must lie between 0 and 1", delta[i]);
        const double integral = delta[i] > 0 ? -log(delta[i]) : table->total;
        t[i] = table->t_min;
        if (integral >= table->total)
            continue;
        const panel *p = find(table, -HUGE_VAL, integral);
        const double s = p->low + (p->high - p->low) * (1 + solve(p, integral)) / 2;
        t[i] = clamp(table->logarithmic ? exp(s) : s, table->t_min, table->t_max);
    }
    return MECS_OK;
}
