/* The rate is a Chebyshev series on each of some panels. Each series is integrated exactly, so
 * -ln Delta is a polynomial on each panel. The panels are those of the density's survey. For a
 * smooth density, they are halved until the series hold. */
#include "base/traps.h"
#include "form_factor/integral.h"

#include <mecs/form_factor.h>

#include <float.h>

enum {
    TERMS = DEGREE + 1,
    MOST_PANELS = 60000,
    DEEPEST = 400,
    MOST_STEPS = 200 /* of the root finder, which takes about ten */
};
static const double edge_inset = 1e-12; /* f may be singular on the edge itself */
/* The outer nodes leave this share of a panel unseen. An edge value this far above the rest is an
 * integrable singularity, and counts for no more. */
static const double edge_share = 0.01, singular = 1e3;
/* For a density that is declared smooth, the whole integral only sets the scale of the tolerance.
 */
static const double rough = 1e-6;
/* The shares of the tolerance for the integral over z, and for one panel. */
static const double z_share = 0.1, panel_share = 0.05;

typedef struct table_panel {
    span span;
    double above;             /* the integral over all higher panels */
    double series[TERMS + 1]; /* the integral from c in [-1, 1] up to this panel's top */
} table_panel;

struct mecs_form_table {
    mecs_allocator allocator;
    ARRAY(table_panel) panels; /* from t_max downward */
    double t_min, t_max, total;
};

/* Clenshaw's recurrence. */
static double integral_at(const table_panel *p, double c) {
    double next = 0, after = 0;
    for (int k = TERMS; k > 0; k--) {
        const double term = 2 * c * next - after + p->series[k];
        after = next;
        next = term;
    }
    return p->above + c * next - after + p->series[0];
}

/* Appends the panel below the last. Its rate per dc is a[0] / 2 + sum a[k] T_k, whose primitive has
 * the terms (a[k - 1] - a[k + 1]) / 2k. */
static mecs_status add_series(mecs_form_table *table, span s, const double a[TERMS + 2],
                              mecs_error *error) {
    table_panel p = {.span = s, .above = table->total};
    for (int k = 1; k <= TERMS; k++) {
        p.series[k] = -(a[k - 1] - a[k + 1]) / (2 * k);
        p.series[0] -= p.series[k];
    }
    TRY(RESERVE(&table->allocator, table->panels, table->panels.count + 1, error));
    table->panels.at[table->panels.count++] = p;
    table->total = larger(table->total, integral_at(&p, -1));
    return MECS_OK;
}

static mecs_status check_sign(double t, double f, double noise, mecs_error *error) {
    return f >= -noise ? MECS_OK
                       : FAIL(error, MECS_ERROR_EXCEEDED, "the density is negative at t = %g", t);
}

/* Fits a series without touching the span's ends, and estimates the error of its integral. */
static mecs_status fit(const integrand *rates, const span *s, double a[TERMS + 2],
                       double *uncertainty, mecs_error *error) {
    double t[DEGREE + 2], jacobian[DEGREE + 2], f[DEGREE + 2], noise[DEGREE + 2] = {0};
    /* Two more points at the edges show a step that lies beyond the outer nodes. */
    for (int j = 0; j < DEGREE + 2; j++) {
        const double c =
            j < DEGREE ? cos(PI * (j + 0.5) / DEGREE) : (j == DEGREE ? 1 : -1) * (1 - edge_inset);
        t[j] = clamp(mecs_span_point(s, c, &jacobian[j]), nextafter(s->a, s->b),
                     nextafter(s->b, s->a));
    }
    TRY(rates->evaluate(rates->context, DEGREE + 2, t, f, noise));
    double top = 0, bottom = 0, largest = 0;
    for (int k = 0; k < DEGREE; k++) {
        TRY(check_sign(t[k], f[k], noise[k], error));
        for (int j = 0; j < DEGREE; j++)
            a[k] += 2. / DEGREE * f[j] * jacobian[j] * cos(PI * k * (j + 0.5) / DEGREE);
        top += k == 0 ? a[k] / 2 : a[k];
        bottom += k == 0 ? a[k] / 2 : k % 2 != 0 ? -a[k] : a[k];
        largest = larger(largest, f[k] * jacobian[k]);
    }
    const double missed = fabs(f[DEGREE] * jacobian[DEGREE] - top) +
                          fabs(f[DEGREE + 1] * jacobian[DEGREE + 1] - bottom);
    *uncertainty = 2 * (fabs(a[DEGREE - 1]) + fabs(a[DEGREE - 2])) +
                   edge_share * (largest > 0 ? smaller(missed, singular * largest) : missed);
    return MECS_OK;
}

static mecs_status cover(mecs_form_table *table, const integrand *rates, span s, double allowed,
                         int depth, mecs_error *error) {
    double a[TERMS + 2] = {0}, uncertainty = 0, jacobian = 0;
    TRY(fit(rates, &s, a, &uncertainty, error));
    if (uncertainty <= allowed)
        return add_series(table, s, a, error);
    const double middle = mecs_span_point(&s, 0, &jacobian);
    if (depth == DEEPEST || table->panels.count >= MOST_PANELS || middle <= s.a || middle >= s.b)
        return FAIL(error, MECS_ERROR_ACCURACY,
                    "the form factor varies too fast near t = %g for a table of this tolerance",
                    middle);
    TRY(cover(table, rates, (span){middle, s.b, 0, s.curved}, allowed, depth + 1, error));
    return cover(table, rates, (span){s.a, middle, 0, s.curved}, allowed, depth + 1, error);
}

static mecs_status fill_plainly(mecs_form_table *table, const mecs_density *density,
                                double tolerance, double whole, mecs_error *error) {
    const integrand rates = {mecs_rate_values, &(rate){density, error, z_share * tolerance, 0}};
    double high = table->t_max;
    for (size_t i = density->is.t_break_count + 1; i-- > 0;) {
        const double low = i > 0 ? larger(density->is.t_breaks[i - 1], table->t_min) : table->t_min;
        if (low < high)
            TRY(cover(table, &rates, (span){low, high, 0, axis_of_t(low, high).logarithmic},
                      panel_share * tolerance * larger(1, whole), 0, error));
        high = smaller(low, high);
    }
    return MECS_OK;
}

static mecs_status take_panel(mecs_form_table *table, const panel *p, mecs_error *error) {
    double t[SPAN_NODES], value[SPAN_NODES], a[TERMS + 2] = {0};
    mecs_span_nodes(&p->span, t, value);
    for (int j = 0; j < SPAN_NODES; j++) {
        TRY(check_sign(t[j], p->f[j], p->estimate.noise / (p->span.b - p->span.a), error));
        value[j] *= p->f[j];
    }
    for (int k = 0; k < TERMS; k++)
        a[k] = mecs_chebyshev_term(value, k) * (k == 0 ? 2 : 1);
    return add_series(table, p->span, a, error);
}

static mecs_status fill_from_survey(mecs_form_table *table, survey *s) {
    estimate whole = s->total;
    whole.magnitude = larger(1, whole.magnitude);
    TRY(mecs_check_accuracy(&whole, s->tolerance, s->error));
    table->panels.count = 0;
    table->total = 0;
    for (size_t i = s->rates.count; i-- > 0;) {
        const panel *p = &s->rates.at[i];
        if (p->kind != CLOSED)
            TRY(cover(table, &(integrand){mecs_surveyed_rates, s}, p->span,
                      panel_share * s->tolerance * whole.magnitude, 0, s->error));
        else if (p->span.b > p->span.a)
            TRY(take_panel(table, p, s->error));
    }
    return MECS_OK;
}

/* A plain table of an undeclared density stands if it has the integral that the first look saw. */
static mecs_status fill(mecs_form_table *table, const mecs_density *density, double tolerance,
                        mecs_error *error) {
    const axis t = axis_of_t(table->t_min, table->t_max);
    const bool declared = density->is.smooth != 0;
    const double aim = declared ? larger(tolerance, rough) : tolerance / 2;
    estimate whole = {0};
    uint64_t evaluations = 0;
    bool stands = false;
    TRY(mecs_try_plain_integral(density, t, aim, &whole, &stands, &evaluations, error));
    if (stands) {
        TRY(mecs_check_accuracy(&whole, aim, error));
        TRY(fill_plainly(table, density, tolerance, whole.value, error));
        if (declared || fabs(table->total - whole.value) <= aim * larger(1, whole.value))
            return MECS_OK;
    }
    survey s;
    mecs_status status = mecs_survey(&s, density, t, tolerance, error);
    if (status == MECS_OK)
        status = fill_from_survey(table, &s);
    mecs_free_survey(&s);
    return status;
}

UNTRAPPED static mecs_status tabulate(const mecs_density *density, double tolerance,
                                      mecs_form_table **table, mecs_error *error) {
    REQUIRE(density != NULL, error, "the density is NULL");
    REQUIRE(tolerance >= 1e-12 && tolerance <= 0.1, error,
            "the tolerance %g must lie between 1e-12 and 0.1", tolerance);
    mecs_form_table *made = NULL;
    TRY(ALLOCATE(&density->allocator, made, 1, error));
    *made = (mecs_form_table){
        .allocator = density->allocator, .t_min = density->is.t_min, .t_max = density->is.t_max};
    const mecs_status status = fill(made, density, tolerance, error);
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

/* The last panel that starts above t and after less than `integral`. */
static const table_panel *find(const mecs_form_table *table, double t, double integral) {
    size_t first = 0, end = table->panels.count;
    while (end - first > 1) {
        const size_t middle = (first + end) / 2;
        const table_panel *p = &table->panels.at[middle];
        if (p->span.b > t && p->above < integral)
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
        const table_panel *p = find(table, t[i], HUGE_VAL);
        const double c = mecs_span_place(&p->span, clamp(t[i], p->span.a, p->span.b));
        delta[i] = exp(-larger(integral_at(p, c), 0));
    }
    return MECS_OK;
}

/* False position with the Illinois rule, which keeps the root bracketed. */
static double solve(const table_panel *p, double integral) {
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
        const table_panel *p = find(table, -HUGE_VAL, integral);
        double jacobian = 0;
        t[i] = mecs_span_point(&p->span, solve(p, integral), &jacobian);
    }
    return MECS_OK;
}
