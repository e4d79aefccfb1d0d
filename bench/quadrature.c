/* Evaluations of the density that reach a true relative error, beside nested QAGS of GSL. Each
 * side gets the tolerance, of a factor-10 ladder, at which it needs the fewest. */
#include "closed_forms.h"
#include "harness.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>

#include <stdio.h>

enum {
    INTERVALS = 1000
};

typedef struct nest {
    const mecs_density_config *is;
    gsl_integration_workspace *space[2];
    double tolerance, t, evaluations;
} nest;

static double over_z(double z, void *user) {
    nest *n = user;
    n->evaluations++;
    return n->is->point(n->is->user, n->t, z);
}

static double over_t(double t, void *user) {
    nest *n = user;
    double low = n->is->z_min, high = n->is->z_max, value = 0, error = 0;
    n->t = t;
    if (n->is->limits != NULL)
        n->is->limits(n->is->user, 1, &t, &low, &high);
    if (low == high)
        return over_z(0, n);
    gsl_integration_qags(&(gsl_function){over_z, n}, low, high, 0, n->tolerance, INTERVALS,
                         n->space[1], &value, &error);
    return value;
}

int main(void) {
    nest n = {.space = {gsl_integration_workspace_alloc(INTERVALS),
                        gsl_integration_workspace_alloc(INTERVALS)}};
    gsl_set_error_handler_off();
    printf("%-18s %19s %19s\n%-18s %9s %9s %9s %9s\n", "true error below", "1e-6", "1e-10", "",
           "mecs", "QAGS", "mecs", "QAGS");
    for (size_t i = 0; i < CLOSED_FORMS; i++) {
        closed_form form = closed_form_at(i);
        form.is.smooth = 1; /* QAGS makes no survey either */
        mecs_density *density = NULL;
        double least[2][2] = {{HUGE_VAL, HUGE_VAL}, {HUGE_VAL, HUGE_VAL}};
        OK(mecs_density_create(&form.is, &density, &error));
        for (int digits = 1; digits <= 13; digits++) {
            mecs_integral ours;
            double theirs = 0, error = 0;
            n = (nest){&form.is, {n.space[0], n.space[1]}, pow(10, -digits), 0, 0};
            (void)mecs_form_factor(density, form.is.t_min, form.is.t_max, n.tolerance, &ours, NULL);
            gsl_integration_qags(&(gsl_function){over_t, &n}, form.is.t_min, form.is.t_max, 0,
                                 n.tolerance, INTERVALS, n.space[0], &theirs, &error);
            for (int k = 0; k < 4; k++)
                if (fabs((k % 2 == 0 ? ours.emissions : theirs) / form.integral - 1) <
                    (k < 2 ? 1e-6 : 1e-10))
                    least[k / 2][k % 2] = fmin(
                        least[k / 2][k % 2], k % 2 == 0 ? (double)ours.evaluations : n.evaluations);
        }
        printf("%-18s %9.0f %9.0f %9.0f %9.0f\n", form.name, least[0][0], least[0][1], least[1][0],
               least[1][1]);
        mecs_density_destroy(density);
    }
    gsl_integration_workspace_free(n.space[0]);
    gsl_integration_workspace_free(n.space[1]);
    return 0;
}
